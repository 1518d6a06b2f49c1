"""The reader's conclusions, drawn on the pages that it read."""

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from textwrap import shorten
from typing import NamedTuple

from ruletrail.ingest.read.file_type import is_pdf
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.pdf.pictures.canvas import Canvas, Pen
from ruletrail.ingest.read.workers.job import run
from ruletrail.model.document import Document
from ruletrail.model.errors import UsageError
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Box, Kind, Mark, Span, Style


class Look(NamedTuple):
    """Each differs from the rest in its sign, so that the overlay reads without colour."""

    meaning: str
    sign: str
    pen: Pen


WHITE = (255, 255, 255)
_OUTLINE = Pen((70, 100, 150), 0.3)
MARKS = {
    Mark.INSERTED: Look("inserted", "+", Pen((0, 125, 50), 0.6, tint=40)),
    Mark.DELETED: Look("deleted", "–", Pen((200, 20, 20), 0.6, (2, 1.5), tint=40)),
    Mark.CANCELLED: Look("added, then deleted", "±", Pen((120, 40, 160), 0.6, (4, 1, 1, 1), tint=40)),
}
DOUBT = Look("doubtful", "?", Pen((190, 110, 0), 1.2, (1.2, 1.2)))
FINDING = Look("finding", "!", Pen((190, 0, 140), 1.0))
KINDS = {
    Kind.PARAGRAPH: Look("paragraph", "P", _OUTLINE),
    Kind.HEADING: Look("heading", "H", _OUTLINE._replace(width=0.8)),
    Kind.ROW: Look("row", "R", _OUTLINE),
    Kind.FOOTNOTE: Look("footnote", "F", _OUTLINE),
    Kind.GAP: Look("omission", "O", _OUTLINE),
}
CELL = Pen(_OUTLINE.colour, 0.3, (1, 1))
FURNITURE = Look("left out", "X", Pen((110, 110, 110), 0.4, (3, 2), tint=35))

# In points.
SIGN_SIZE = 5.5  # fits between two lines of text
BADGE = 2.3  # from the middle to the edge of the square behind a mark's sign
BLOCK_MARGIN = 1.5  # keeps an outline clear of the marks inside it
EDGE = 8.0  # from the edge of the page to the key and the notes
NOTE_SIZE = 20.0  # as viewers draw a comment
KEY_WIDTH = 560.0  # of the key at full size; it shrinks on a narrower page


@dataclass
class _Drawing:
    """What goes on one page."""

    marks: list[tuple[Look, Box]] = field(default_factory=list)
    blocks: list[tuple[Look, Box, bool]] = field(default_factory=list)  # True if begun on an earlier page
    cells: list[Box] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def overlay(data: bytes, document: Document) -> bytes:
    """The PDF from which `document` was read, with what was read drawn over each page."""
    if not is_pdf(data):
        raise UsageError(f"{document.name} is not a PDF, so it has no pages to draw on.")
    return run(document.name, data, _draw_pages, document)


def _draw_pages(file: File, document: Document) -> bytes:
    drawings = _drawings(document)
    for index in range(len(file.pdf)):
        canvas = Canvas(file.pdf, index)
        _draw(canvas, drawings[index + 1])
        _draw_key(canvas)
        canvas.finish()
    drawn = io.BytesIO()
    file.pdf.save(drawn)
    return drawn.getvalue()


def _drawings(document: Document) -> defaultdict[int, _Drawing]:
    drawings: defaultdict[int, _Drawing] = defaultdict(_Drawing)

    def outline(block: Block, look: Look) -> None:
        for page, box in _extents(block.all_spans).items():
            drawings[page].blocks.append((look, _grown(box, BLOCK_MARGIN), page != block.page))

    for block in document.furniture:
        outline(block, FURNITURE)
    for block in document.blocks:
        outline(block, KINDS[block.kind])
        for cell in block.cells:
            for page, box in _extents(cell.spans).items():
                drawings[page].cells.append(box)
        for span in block.all_spans:
            if span.page and span.box and span.mark in MARKS:
                _extend(drawings[span.page].marks, MARKS[span.mark], span.box)
        for span in block.all_spans:
            if span.page and span.box and span.style & Style.DOUBTFUL:
                _extend(drawings[span.page].marks, DOUBT, _grown(span.box, 1))
    for finding in document.findings:
        drawings[finding.page or 1].findings.append(finding)
    return drawings


def _extents(spans: Iterable[Span]) -> dict[int, Box]:
    extents: dict[int, Box] = {}
    for span in spans:
        if span.page and span.box:
            extents[span.page] = _union(extents.get(span.page, span.box), span.box)
    return extents


def _extend(marks: list[tuple[Look, Box]], look: Look, box: Box) -> None:
    """A mark that runs on along the line, through a change of font say, gets one box and one sign."""
    if marks and marks[-1][0] is look:
        last = marks[-1][1]
        if abs(box[0] - last[2]) < 1 and last[1] < (box[1] + box[3]) / 2 < last[3]:
            box = _union(marks.pop()[1], box)
    marks.append((look, box))


def _union(one: Box, other: Box) -> Box:
    return min(one[0], other[0]), min(one[1], other[1]), max(one[2], other[2]), max(one[3], other[3])


def _grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _draw(canvas: Canvas, drawing: _Drawing) -> None:
    for box in drawing.cells:
        canvas.box(box, CELL)
    for look, box, continued in drawing.blocks:
        canvas.box(box, look.pen)
        sign = "…" * continued + look.sign
        canvas.text(sign, box[0] - SIGN_SIZE * len(sign), box[1] + SIGN_SIZE, SIGN_SIZE, look.pen.colour)
    for look, box in drawing.marks:
        canvas.box(box, look.pen)
    for look, box in drawing.marks:
        left, top = box[2] if look is DOUBT else box[0], box[1]
        canvas.box((left - BADGE, top - BADGE, left + BADGE, top + BADGE), Pen(look.pen.colour, tint=255))
        canvas.text(look.sign, left - 0.3 * SIGN_SIZE, top + 0.3 * SIGN_SIZE, SIGN_SIZE, WHITE)
    _draw_findings(canvas, drawing.findings)


def _draw_findings(canvas: Canvas, findings: Sequence[Finding]) -> None:
    """Each has a comment with its whole message: beside its box, or else after a line at the page's top."""
    line = EDGE
    for finding in findings:
        label = f"{FINDING.sign} {finding.kind}"
        if finding.box:
            box = _grown(finding.box, 2 * BLOCK_MARGIN)
            canvas.box(box, FINDING.pen)
            canvas.text(label, box[0], box[1] - 1.5, SIGN_SIZE, FINDING.pen.colour)
            top = box[1]
        else:
            letters = max(int(canvas.width / (0.6 * SIGN_SIZE)), 10)
            label = shorten(f"{label}: {finding.message}", letters)
            canvas.text(label, EDGE, line + SIGN_SIZE, SIGN_SIZE, FINDING.pen.colour)
            top, line = line, line + NOTE_SIZE
        right = canvas.width - EDGE
        lines = [
            f"{finding.severity}: {finding.message}",
            *(f"{e.label}: {e.text}" for e in finding.evidence),
        ]
        canvas.note("\n".join(lines), (right - NOTE_SIZE, top, right, top + NOTE_SIZE))


def _draw_key(canvas: Canvas) -> None:
    size = SIGN_SIZE * min(1, canvas.width / KEY_WIDTH)
    left, baseline = EDGE, canvas.height - EDGE
    canvas.box((0, baseline - 1.6 * size, canvas.width, baseline + size), Pen(WHITE, tint=220))
    for look in (*MARKS.values(), DOUBT, FINDING, *KINDS.values(), FURNITURE):
        canvas.box((left, baseline - 1.1 * size, left + 2 * size, baseline + 0.4 * size), look.pen)
        canvas.text(look.sign, left + 0.7 * size, baseline, size, look.pen.colour)
        left = canvas.text(look.meaning, left + 2.5 * size, baseline, size, (0, 0, 0)) + 1.2 * size
