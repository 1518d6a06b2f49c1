"""Drawing on a page of a PDF, in points from its top left as a viewer shows it."""

import ctypes
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from ruletrail.model.text.blocks import Box

Colour = tuple[int, int, int]


class Pen(NamedTuple):
    colour: Colour
    width: float = 0.0  # of the outline, in points; 0 for none
    dashes: tuple[float, ...] = ()
    tint: int = 0  # opacity of the filling, up to 255


class Canvas:
    def __init__(self, pdf: pypdfium2.PdfDocument, index: int) -> None:
        self._pdf = pdf
        self._page = pdf[index]
        self.width, self.height = self._page.get_size()
        left, bottom, right, top = self._page.get_bbox()
        self._to_page = pypdfium2.PdfMatrix(
            *{
                0: (1, 0, 0, -1, left, top),
                90: (0, 1, 1, 0, left, bottom),
                180: (-1, 0, 0, 1, right, bottom),
                270: (0, -1, -1, 0, right, top),
            }[self._page.get_rotation()]
        )

    def box(self, box: Box, pen: Pen) -> None:
        left, top, right, bottom = box
        path = pdfium.FPDFPageObj_CreateNewRect(left, top, right - left, bottom - top)
        pdfium.FPDFPageObj_SetStrokeColor(path, *pen.colour, 255)
        pdfium.FPDFPageObj_SetFillColor(path, *pen.colour, pen.tint)
        pdfium.FPDFPageObj_SetStrokeWidth(path, pen.width)
        dashes = (ctypes.c_float * len(pen.dashes))(*pen.dashes)
        pdfium.FPDFPageObj_SetDashArray(path, dashes, len(dashes), 0)
        filling = pdfium.FPDF_FILLMODE_WINDING if pen.tint else pdfium.FPDF_FILLMODE_NONE
        pdfium.FPDFPath_SetDrawMode(path, filling, pen.width > 0)
        self._add(path)

    def text(self, text: str, left: float, baseline: float, size: float, colour: Colour) -> float:
        """Returns where the text ends. The font has Western letters only."""
        words = pdfium.FPDFPageObj_NewTextObj(self._pdf, b"Helvetica-Bold", size)
        pdfium.FPDFText_SetText(words, _wide(text.encode("cp1252", "replace").decode("cp1252")))
        pdfium.FPDFPageObj_SetFillColor(words, *colour, 255)
        pdfium.FPDFPageObj_Transform(words, 1, 0, 0, -1, left, baseline)
        bounds = [ctypes.c_float() for _ in range(4)]
        pdfium.FPDFPageObj_GetBounds(words, *bounds)
        self._add(words)
        return bounds[2].value

    def note(self, text: str, box: Box) -> None:
        """A comment that a viewer opens on a click."""
        note = pdfium.FPDFPage_CreateAnnot(self._page, pdfium.FPDF_ANNOT_TEXT)
        left, bottom, right, top = self._to_page.on_rect(*box)
        pdfium.FPDFAnnot_SetRect(note, pdfium.FS_RECTF(left, top, right, bottom))
        pdfium.FPDFAnnot_SetStringValue(note, b"Contents", _wide(text))
        pdfium.FPDFPage_CloseAnnot(note)

    def finish(self) -> None:
        self._page.gen_content()
        self._page.close()

    def _add(self, drawn: Any) -> None:
        pdfium.FPDFPageObj_Transform(drawn, *self._to_page.get())
        pdfium.FPDFPage_InsertObject(self._page, drawn)


def _wide(text: str) -> Any:
    encoded = (text + "\0").encode("utf-16-le", "replace")
    return (ctypes.c_ushort * (len(encoded) // 2)).from_buffer_copy(encoded)
