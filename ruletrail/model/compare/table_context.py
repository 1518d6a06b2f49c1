"""A changed table row with what a reader needs to understand it: the table's lead-in and its headers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, with_mark
from ruletrail.model.text.views import accept, reject

LONGEST_LEAD_IN = 200  # characters; a longer paragraph is about more than the table under it


def with_table_context(blocks: Sequence[Block], chosen: Sequence[int]) -> list[Block]:
    """The chosen blocks of a rule, in order. What is added to them carries no marks."""
    shown: list[Block] = []
    told: set[int] = set()
    for index in chosen:
        block = blocks[index]
        if not block.cells:
            shown.append(block)
            continue
        start = _table_start(blocks, index)
        if start not in told:
            told.add(start)
            shown += (_unmarked(blocks[n]) for n in _lead_in(blocks, start) if n not in chosen)
            headers = [
                _unmarked(blocks[n]) for n in header_rows(blocks, start) if n < index and n not in chosen
            ]
            rows = [*(replace(header, header=True) for header in headers), _named(blocks, start, index)]
            shown += (replace(row, starts_table=not n) for n, row in enumerate(rows))
        else:
            shown.append(replace(_named(blocks, start, index), starts_table=False))
    return shown


def _table_start(blocks: Sequence[Block], index: int) -> int:
    """Its first row. Rows of the same width after an omission are more of the same table."""
    while index:
        if blocks[index - 1].cells and not blocks[index].starts_table:
            index -= 1
        elif (
            index > 1
            and blocks[index - 1].kind is Kind.GAP
            and _width(blocks[index - 2]) == _width(blocks[index])
        ):
            index -= 2
        else:
            break
    return index


def _width(block: Block) -> int:
    return sum(cell.columns for cell in block.cells)


def header_rows(blocks: Sequence[Block], start: int) -> Iterator[int]:
    """The rows that are set as headers; else the first that names every column, if it holds no figure."""
    rows = []
    for index in range(start, len(blocks)):
        if not blocks[index].cells or (index > start and blocks[index].starts_table):
            break
        rows.append(index)
        if not blocks[index].header and len(blocks[index].cells) > 1:
            break
    flagged = [index for index in rows if blocks[index].header]
    cells = blocks[rows[-1]].cells
    yield from flagged or (rows if not any(cell.text.lstrip("$€£¥ ")[:1].isdigit() for cell in cells) else ())


def _lead_in(blocks: Sequence[Block], start: int) -> list[int]:
    before = blocks[start - 1] if start else None
    if not before or before.kind not in (Kind.PARAGRAPH, Kind.HEADING) or len(before.text) > LONGEST_LEAD_IN:
        return []
    return [start - 1] if before.kind is Kind.HEADING or not before.text.rstrip().endswith(".") else []


def _named(blocks: Sequence[Block], start: int, index: int) -> Block:
    """The row, with the first cell that it shares with rows above, if that is merged downwards."""
    row = blocks[index]
    if row.cells[0].text.strip():
        return row
    above = (blocks[n] for n in range(index - 1, start, -1) if blocks[n].cells and not blocks[n].header)
    named = next((other for other in above if other.cells[0].text.strip()), None)
    if not named or named.marked:
        return row
    return replace(row, cells=(Cell(named.cells[0].spans, row.cells[0].columns), *row.cells[1:]))


def _unmarked(block: Block) -> Block:
    seen = accept([block]) or reject([block])
    return seen[0] if seen else block.map_spans(lambda spans: with_mark(spans, Mark.KEPT))
