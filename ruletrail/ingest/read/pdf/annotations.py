"""A page's annotations: links, marks, drawn lines, typed notes and filled-in fields."""

from collections.abc import Iterator
from ctypes import c_ushort
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.read.layout.drawing import LEVEL, Drawing, Point, Shape
from ruletrail.ingest.read.layout.geometry import Matrix, around, moved
from ruletrail.model.text.blocks import Box, Style

_STYLES = {
    raw.FPDF_ANNOT_LINK: Style.LINK,
    raw.FPDF_ANNOT_UNDERLINE: Style.UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY: Style.UNDERLINE,
    raw.FPDF_ANNOT_STRIKEOUT: Style.STRIKE,
    raw.FPDF_ANNOT_HIGHLIGHT: Style.HIGHLIGHT,
}
_TYPED = (raw.FPDF_ANNOT_CARET, raw.FPDF_ANNOT_FREETEXT)
# These show nothing of their own: the window of another annotation, and a printer's marks.
_EMPTY = (raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_PRINTERMARK, raw.FPDF_ANNOT_TRAPNET)
_COVERS = (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_REDACT)
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


@dataclass(slots=True)
class Annotations:
    styles: list[tuple[Box, Style]] = field(default_factory=list)
    typed: list[tuple[Box, str]] = field(default_factory=list)  # text that someone added to the finished PDF
    fields: list[tuple[Box, str]] = field(default_factory=list)
    layered: list[Box] = field(default_factory=list)  # PDFium does not tell whether their layers are on
    unread: list[tuple[Box, str]] = field(default_factory=list)  # all others, each with its comment


def read_annotations(page: pdfium.PdfPage, matrix: Matrix, drawing: Drawing) -> Annotations:
    """Lines and stamps among them are added to the drawing."""
    found = Annotations()
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        if not (note := raw.FPDFPage_GetAnnot(page.raw, index)):
            continue
        try:
            if not raw.FPDFAnnot_GetFlags(note) & _UNSEEN:
                _read(note, matrix, drawing, found)
        finally:
            raw.FPDFPage_CloseAnnot(note)
    return found


def _read(note: Any, matrix: Matrix, drawing: Drawing, found: Annotations) -> None:
    kind = raw.FPDFAnnot_GetSubtype(note)
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(note, rect)
    box = moved((rect.left, rect.bottom, rect.right, rect.top), matrix)
    if kind != raw.FPDF_ANNOT_LINK and raw.FPDFAnnot_HasKey(note, b"OC"):
        found.layered.append(box)
    if kind in _STYLES:
        found.styles += [(quad, _STYLES[kind]) for quad in list(_quads(note, matrix)) or [box]]
    elif kind in _TYPED and (text := _string(note, b"Contents")):
        found.typed.append((box, text))
    elif kind == raw.FPDF_ANNOT_WIDGET:
        _read_field(note, box, found)
    elif kind in _COVERS or (kind == raw.FPDF_ANNOT_SQUARE and raw.FPDFAnnot_HasKey(note, b"IC")):
        drawing.pictures.append(Shape(box, len(drawing.order) + 1))
    elif kind in (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_INK):
        for points in _strokes(note, matrix):
            for start, end in pairwise(_straightened(points)):
                drawing.add_stroke(start, end, 0.5, 0)
                if min(abs(start[0] - end[0]), abs(start[1] - end[1])) > LEVEL:
                    drawing.squiggles.append(around([(*start, *start), (*end, *end)]))
    elif kind not in _EMPTY:
        found.unread.append((box, _string(note, b"Contents")))


def _read_field(note: Any, box: Box, found: Annotations) -> None:
    if raw.FPDFAnnot_GetValueType(note, b"V") == raw.FPDF_OBJECT_STRING:
        found.fields.append((box, _string(note, b"V")))
    elif state := _string(note, b"AS"):  # only a check box or a radio button has a state
        found.fields.append((box, "☐" if state == "Off" else "☒"))
    elif raw.FPDFAnnot_HasKey(note, b"Parent") and _shows_text(note):  # its value is kept elsewhere
        found.unread.append((box, ""))


def _shows_text(note: Any) -> bool:
    objects = (raw.FPDFAnnot_GetObject(note, index) for index in range(raw.FPDFAnnot_GetObjectCount(note)))
    return any(raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_TEXT for item in objects)


def _string(note: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(note, key, None, 0)
    buffer = (c_ushort * (size // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(note, key, buffer, size)
    words = bytes(buffer).decode("utf-16-le", "replace").split()
    return "".join(filter(str.isprintable, " ".join(words))).strip()


def _quads(note: Any, matrix: Matrix) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(note)):
        raw.FPDFAnnot_GetAttachmentPoints(note, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        yield moved((min(xs), min(ys), max(xs), max(ys)), matrix)


def _strokes(note: Any, matrix: Matrix) -> Iterator[list[Point]]:
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    paths: list[Any] = [(start, end)] if raw.FPDFAnnot_GetLine(note, start, end) else []
    for index in range(raw.FPDFAnnot_GetInkListCount(note)):
        paths.append((raw.FS_POINTF * raw.FPDFAnnot_GetInkListPath(note, index, None, 0))())
        raw.FPDFAnnot_GetInkListPath(note, index, paths[-1], len(paths[-1]))
    for path in paths:
        yield [moved((point.x, point.y, point.x, point.y), matrix)[:2] for point in path]


def _straightened(points: list[Point]) -> list[Point]:
    """A stroke made by hand, as the line that was meant."""
    if not points:
        return []
    xs, ys = zip(*points, strict=True)
    if max(ys) - min(ys) < 4:  # points: it keeps to one line of text
        return [(min(xs), sum(ys) / len(ys)), (max(xs), sum(ys) / len(ys))]
    return [(min(xs), min(ys)), (max(xs), max(ys))]
