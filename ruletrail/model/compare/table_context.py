"""A changed table row with what a reader needs to understand it: the table's lead-in and its headers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ruletrail.model.text.blocks import Block, Kind, Mark, with_mark
from ruletrail.model.text.views import accept, reject

LONGEST_LEAD_IN = 200  # characters; a longer paragraph is about more than the table under it
TALLEST_CELL = 12  # rows over which a first cell is taken to be merged


def with_table_context(blocks: Sequence[Block], chosen: Sequence[int]) -> list[Block]:
    """The chosen blocks of a rule, in order. What is added to them carries no marks."""
    starts: dict[int, int] = {}
    headers: set[int] = set()
    context: set[int] = set()
    for index in (index for index in chosen if blocks[index].cells):
        start = _table_start(blocks, index, starts)
        if start not in starts:
            own = set(_header_rows(blocks, start))
            headers |= own
            context |= {*own, *_lead_in(blocks, start)}
        context.update(_naming_row(blocks, start, index))
        starts[index] = starts[start] = start
    shown: list[Block] = []
    table, marked = None, set(chosen)
    for index in sorted(marked | context):
        block = blocks[index] if index in marked else _unmarked(blocks[index])
        if block.cells:
            start = _table_start(blocks, index, starts)
            block = replace(
                block,
                starts_table=start != table,
                header=block.header or (index in headers and index not in marked),
            )
            table = start
        shown.append(block)
    return shown


def _table_start(blocks: Sequence[Block], index: int, known: Mapping[int, int]) -> int:
    """Its first row. Rows of the same width after an omission are more of the same table."""
    while index and index not in known:
        after_gap = index > 1 and blocks[index - 1].kind is Kind.GAP
        if blocks[index - 1].cells and not blocks[index].starts_table:
            index -= 1
        elif after_gap and _width(blocks[index - 2]) == _width(blocks[index]):
            index -= 2
        else:
            break
    return known.get(index, index)


def _width(block: Block) -> int:
    return sum(cell.columns for cell in block.cells)


def _header_rows(blocks: Sequence[Block], start: int) -> Iterator[int]:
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


def _naming_row(blocks: Sequence[Block], start: int, index: int) -> list[int]:
    """A row with an empty first cell goes by the name of the nearest row above that has one."""
    above = range(index, max(start - 1, index - TALLEST_CELL), -1)
    return [n for n in above if blocks[n].cells and blocks[n].cells[0].text.strip()][:1]


def _unmarked(block: Block) -> Block:
    seen = accept([block]) or reject([block])
    return seen[0] if seen else block.map_spans(lambda spans: with_mark(spans, Mark.KEPT))
