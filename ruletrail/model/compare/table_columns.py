"""Which columns of a table answer to which of its other version, so that an added one marks only itself."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ruletrail.model.compare.align import ALIKE, overlap
from ruletrail.model.compare.sequences import best_chain
from ruletrail.model.text.blocks import Block, Cell
from ruletrail.model.text.typography import wording

_SAME_TABLE = 0.3  # share of cells in common from which two tables are one, amended
_NEAREST = 20  # tables; its other version is looked for no further from its own place


class Squared(NamedTuple):
    """One text, ready to be compared with another."""

    blocks: list[Block]  # with an empty column wherever only the other text has one
    shared: list[Block]  # with only the columns that both have, to align its rows by


class _Table:
    def __init__(self, blocks: Sequence[Block], rows: range) -> None:
        self.rows = rows
        self.columns: list[list[str]] = [[] for _ in range(max(_width(blocks[at]) for at in rows))]
        for at in rows:
            for column, cell in _placed(blocks[at]):
                if cell.columns == 1 and (text := wording(cell.text)):
                    self.columns[column].append(text)
        self.values = frozenset(text for column in self.columns for text in column)


def square_tables(old: Sequence[Block], new: Sequence[Block]) -> tuple[Squared, Squared]:
    sides = Squared(list(old), list(old)), Squared(list(new), list(new))
    olds, news = list(_tables(old)), list(_tables(new))
    reach = _NEAREST + abs(len(olds) - len(news))
    alike = (
        (i, j, score)
        for i, table in enumerate(olds)
        for j in range(max(i - reach, 0), min(i + reach + 1, len(news)))
        if (score := overlap(table.values, news[j].values)) >= _SAME_TABLE
    )
    for i, j in best_chain(alike):
        layout = _layout(olds[i].columns, news[j].columns)
        shared = [None not in pair for pair in layout]
        if all(shared) or not any(shared):
            continue
        for side, table, places in zip(sides, (olds[i], news[j]), zip(*layout, strict=True), strict=True):
            for at in table.rows:
                row = side.blocks[at] = _spread(side.blocks[at], places)
                cells = tuple(cell for column, cell in _placed(row) if shared[column] or cell.columns > 1)
                side.shared[at] = replace(row, cells=cells or row.cells)
    return sides


def _tables(blocks: Sequence[Block]) -> Iterator[_Table]:
    start = 0
    for at in range(len(blocks) + 1):
        is_row = at < len(blocks) and bool(blocks[at].cells)
        if not is_row or blocks[at].starts_table:
            if at - start > 1:  # one row alone does not show what its columns are
                yield _Table(blocks, range(start, at))
            start = at if is_row else at + 1


def _layout(old: list[list[str]], new: list[list[str]]) -> list[tuple[int | None, int | None]]:
    """The columns of both in order, each with its place in the old table and in the new."""
    scores = (
        (i, j, overlap(frozenset(a), frozenset(b)) + (a[0] == b[0]))  # the first is usually its heading
        for i, a in enumerate(old)
        for j, b in enumerate(new)
        if a and b
    )
    layout: list[tuple[int | None, int | None]] = []
    i = j = 0
    for i_end, j_end in [*best_chain(s for s in scores if s[2] >= ALIKE), (len(old), len(new))]:
        if i_end - i == j_end - j:  # rewritten in place
            layout += zip(range(i, i_end), range(j, j_end), strict=True)
        else:
            layout += [*((at, None) for at in range(i, i_end)), *((None, at) for at in range(j, j_end))]
        layout.append((i_end, j_end))
        i, j = i_end + 1, j_end + 1
    return layout[:-1]


def _spread(row: Block, places: Sequence[int | None]) -> Block:
    """The row with an empty cell at each place that it lacks. A merged cell grows over those inside it."""
    if len(row.cells) == 1 and row.cells[0].columns > 1:
        return replace(row, cells=(Cell(row.cells[0].spans, len(places)),))
    cells: list[Cell] = []
    end = 0
    for column, cell in _placed(row):
        first, last = places.index(column), places.index(column + cell.columns - 1)
        cells += [*[Cell()] * (first - end), Cell(cell.spans, last - first + 1)]
        end = last + 1
    return replace(row, cells=(*cells, *[Cell()] * (len(places) - end)))


def _placed(row: Block) -> Iterator[tuple[int, Cell]]:
    column = 0
    for cell in row.cells:
        yield column, cell
        column += cell.columns


def _width(row: Block) -> int:
    return sum(cell.columns for cell in row.cells)
