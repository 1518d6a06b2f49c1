"""A table cell from the paragraphs and tables that Word or HTML put inside it."""

from collections.abc import Iterable

from ruletrail.ingest.marks.spacing import single_spaced
from ruletrail.model.text import Block, Cell, Span

MAX_COLUMNS = 63  # that one cell can span: Word's own limit


def cell_of(blocks: Iterable[Block], columns: int = 1) -> Cell:
    """Each paragraph, and each row of an inner table, becomes a line."""
    spans: list[Span] = []
    for block in blocks:
        parts = [cell.spans for cell in block.cells if cell.spans] or [block.spans]
        for part in parts[:-1]:
            spans += [*part, Span(" ", page=block.page)]
        spans += [*parts[-1], Span("\n", block.break_mark, page=block.page)]
    return Cell(single_spaced(spans), columns)
