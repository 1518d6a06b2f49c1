"""Tables: gathering a flat run of rows, and sharing a line's width among columns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ruletrail.model.text.blocks import Block, Cell, Kind, Mark
from ruletrail.render.report import Listing, words
from ruletrail.render.unsafe_characters import display_width

Table = list[Block]


def with_tables(blocks: Iterable[Block]) -> Iterator[tuple[int, Block | Table]]:
    """Each block that is no row and each table, as a list of rows, with the index where it starts."""
    rows: Table = []
    start = 0
    for index, block in enumerate(blocks):
        if rows and (block.starts_table or not block.cells):
            yield start, rows
            rows = []
        if not rows:
            start = index
        if block.cells:
            rows.append(block)
        else:
            yield index, block
    if rows:
        yield start, rows


def listing_table(listing: Listing) -> Table:
    head = Block(Kind.ROW, cells=tuple(Cell(words(name)) for name in listing.columns), header=True)
    return [head, *(Block(Kind.ROW, cells=tuple(map(Cell, row))) for row in listing.rows)]


def column_count(rows: Table) -> int:
    return max(sum(cell.columns for cell in row.cells) for row in rows)


def full_rows(rows: Table) -> list[tuple[Cell, ...]]:
    """Each row's cells, with empty ones to make up a short row."""
    count = column_count(rows)
    return [row.cells + (Cell(),) * (count - sum(cell.columns for cell in row.cells)) for row in rows]


def in_bands(rows: Table, width: int) -> Iterator[Table]:
    """The table as several of so many columns. A merged cell has its text in the first that it is in."""
    for start in range(0, column_count(rows), width):
        yield [
            replace(row, cells=tuple(_between(cells, start, start + width)))
            for row, cells in zip(rows, full_rows(rows), strict=True)
        ]


def _between(cells: Iterable[Cell], start: int, end: int) -> Iterator[Cell]:
    at = 0
    for cell in cells:
        if (columns := min(at + cell.columns, end) - max(at, start)) > 0:
            yield Cell(cell.spans if at >= start else (), columns)
        at += cell.columns


def header_count(rows: Table) -> int:
    """How many rows at the top repeat on each page; none if there is nothing under them."""
    return next((index for index, row in enumerate(rows) if not row.header), 0)


def row_mark(row: Block) -> Mark:
    """The mark of a row that comes or goes whole."""
    marks = {span.mark for span in row.all_spans if span.text.strip()}
    if len(marks) > 1:
        marks.discard(Mark.CANCELLED)
    return marks.pop() if len(marks) == 1 else Mark.KEPT


def column_needs(rows: Iterable[Sequence[tuple[str, int]]], count: int) -> tuple[list[int], list[int]]:
    """In characters, each column's longest word and longest line, from each cell's text and span."""
    least, most = [1] * count, [1] * count
    for row in rows:
        at = 0
        for text, columns in row:
            word = max(map(display_width, text.split()), default=0)
            line = max(map(display_width, text.split("\n")))
            for column in range(at, at + columns):
                least[column] = max(least[column], -(-word // columns))
                most[column] = max(most[column], -(-line // columns))
            at += columns
    return least, most


def share(least: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    """Column widths within `room`: short columns stay on one line, and long ones wrap."""
    if sum(least) > room:  # even words must break
        least, most = [0] * len(least), least

    def widths(level: float) -> list[float]:
        # A column grows as the root of its length, which keeps rows low without starving any column.
        return [min(max(level * high**0.5, low), high) for low, high in zip(least, most, strict=True)]

    fits, too_wide = 0.0, float(room)
    for _ in range(30):
        level = (fits + too_wide) / 2
        fits, too_wide = (level, too_wide) if sum(widths(level)) <= room else (fits, level)
    return widths(fits)
