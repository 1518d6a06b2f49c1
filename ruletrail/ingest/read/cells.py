"""Table cells from what is not plainly one: the paragraphs inside a cell, and columns set with tabs."""

import re
from collections.abc import Iterable, Sequence

from ruletrail.ingest.read.heading_style import reads_as_heading
from ruletrail.ingest.read.spacing import single_spaced
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style, slice_spans
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL

MAX_COLUMNS = 63  # that one cell can span: Word's own limit
_ROW_LENGTH = 160  # characters: columns set with tabs have to fit on a line
_RELETTERED = re.compile(rf"(?:\[?(?:{BRACKETED_LABEL}|{OPEN_LABEL})\]? ?){{1,4}}")
_LABELS_LENGTH = 30  # characters
_LABELS = re.compile(
    rf"(?:(?:{BRACKETED_LABEL}|"
    r"(?:\d{1,4}|[A-Za-z]|[ivxIVX]{2,5})[.)]|\d{1,4}\.\w[\w.]{0,20}+|[-–•●▪◦·*o]) ?){1,4}"
    r"|(?i:re|subject):|(?i:rule|section) \S{1,14}"
)


def cell_of(blocks: Iterable[Block], columns: int = 1) -> Cell:
    """Each paragraph, and each row of an inner table, becomes a line."""
    spans: list[Span] = []
    for block in blocks:
        parts = [cell.spans for cell in block.cells if cell.spans] or [block.spans]
        for part in parts[:-1]:
            spans += [*part, Span(" ", page=block.page)]
        spans += [*parts[-1], Span("\n", block.break_mark, page=block.page)]
    return Cell(single_spaced(spans), columns)


def is_item(parts: Sequence[str], among_rows: bool) -> bool:
    """Whether the tabs between these words only set off a label. Lines of contents are rows, though."""
    # An old label may stand beside the new, in brackets or not: "[(a)] (b)", "1.2.".
    labels = [" ".join(re.sub(r"[\[\]]", " ", part).split()) for part in parts[:-1]]
    if not labels or not all(len(label) < _LABELS_LENGTH and _LABELS.fullmatch(label) for label in labels):
        return False
    is_title = reads_as_heading(parts[-1].strip()) or not any(map(str.isalpha, parts[-1]))
    return not (among_rows and labels[0][0].isdigit() and is_title)


def rows_from_tabs(blocks: Sequence[Block]) -> list[Block]:
    """Each run of short paragraphs that tabs divide, as a table. One such paragraph alone is none."""
    rows = [_tabbed_cells(block) for block in blocks]
    found = list(blocks)
    for at, cells in enumerate(rows):
        follows = at > 0 and bool(rows[at - 1])
        if cells and (follows or any(rows[at + 1 : at + 2])):
            found[at] = Block(Kind.ROW, cells=cells, starts_table=not follows, size=blocks[at].size)
    return found


def _tabbed_cells(block: Block) -> tuple[Cell, ...]:
    text = block.text
    if block.cells or "\t" not in text.strip() or len(text) > _ROW_LENGTH or block.kind is Kind.FOOTNOTE:
        return ()
    if runs_on(block):
        return ()
    parts = [part for part in re.finditer(r"[^\t]+", text) if part[0].strip()]
    cells = tuple(Cell(slice_spans(block.spans, *part.span())) for part in parts)
    if is_item([cell.text for cell in cells], among_rows=block.kind is not Kind.HEADING):
        return ()
    # Marks have yet to be read, so a label may have a bracket, or a second label: "[(c)", "[(c)](d)".
    labels = [cell.text.strip() for cell in cells[:-1]]
    drawn = any(
        s.mark is not Mark.KEPT or Style.UNDERLINE in s.style or "[" in s.text for s in cells[0].spans
    )
    return () if drawn and all(map(_RELETTERED.fullmatch, labels)) else cells


def runs_on(block: Block) -> bool:
    """Whether in one view some of this paragraph joins the next."""
    return block.break_mark is not Mark.KEPT and any(s.mark is not block.break_mark for s in block.spans)
