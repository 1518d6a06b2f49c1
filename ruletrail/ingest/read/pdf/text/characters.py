"""A page's text as PDFium gives it: its characters, and the font and colour of each stretch of them."""

import re
from collections.abc import Sequence
from ctypes import c_float, c_uint, c_ushort
from dataclasses import dataclass
from itertools import pairwise, repeat
from math import hypot

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.read.pdf import native
from ruletrail.ingest.read.pdf.text.fonts import Font, read_font
from ruletrail.model.text.blocks import Box, Style

SLANTED = -1
UNKNOWN = "\ufffd"
_STRIDE = 32  # characters
_LINE_END = re.compile("\r\n")
_INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)

_Look = tuple[float, Style, int, Font, int, int]  # a piece's size, style, colour, font, turn and opacity


@dataclass(slots=True, eq=False)
class Piece:
    start: int  # in the layer's text
    end: int
    left: float
    right: float
    baseline: float
    size: float
    style: Style
    colour: int
    font: Font
    turn: int  # quarter turns clockwise of the page that make it read upright, or SLANTED
    opacity: int  # 0 to 255
    source: int  # the address of its last text object
    rise: float = 0.0  # points above `baseline`, in a superscript

    @property
    def box(self) -> Box:
        return self.left, self.baseline - 0.75 * self.size, self.right, self.baseline + 0.2 * self.size


def part(piece: Piece, start: int, end: int, left: float, right: float) -> Piece:
    look = piece.size, piece.style, piece.colour, piece.font, piece.turn, piece.opacity, piece.source
    return Piece(start, end, left, right, piece.baseline, *look, piece.rise)


def read_text(textpage: pdfium.PdfTextPage) -> str:
    """One character for each of PDFium's indexes: UNKNOWN where the font does not say which it is."""
    page = native.handle_of(textpage.raw)
    count = max(textpage.count_chars(), 0)
    buffer = (c_ushort * (2 * count + 1))()
    written = raw.FPDFText_GetText(textpage.raw, 0, count, buffer) - 1
    text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
    if len(text) != count:  # it leaves control characters out, and counts the rarest as two
        codes = map(native.char_code, repeat(page), range(count))
        text = "".join([chr(code) if 0 < code < 0x110000 else UNKNOWN for code in codes])
    # PDFium passes off a glyph's number as its character. Each distinct character is checked twice.
    samples = [index for letter in set(text) for index in (text.find(letter), text.rfind(letter))]
    if 1 in map(native.char_unmapped, repeat(page), samples):
        unmapped = map(native.char_unmapped, repeat(page), range(count))
        text = "".join(
            [UNKNOWN if flag == 1 else letter for letter, flag in zip(text, unmapped, strict=True)]
        )
    # U+FFFE and U+0002 are its signs for a hyphen at the end of a line.
    return text.replace("\ufffe", "-").replace("\x02", "-").replace("\xa0", " ").replace("\t", " ")


def read_pieces(textpage: pdfium.PdfTextPage, text: str) -> list[Piece]:
    """One piece for each text object, not yet placed."""
    page = native.handle_of(textpage.raw)
    matrix, (matrix_pointer, *_) = native.slots(c_float, 6)
    slant = matrix[:4]
    colour, (red, green, blue, alpha) = native.slots(c_uint, 4)
    fonts: dict[int, Font] = {}
    looks: dict[tuple[object, ...], _Look] = {}
    pieces = []
    for (start, source), (end, _) in pairwise(_objects(page, text)):
        if not source or text[start:end].isspace():
            continue
        item = native.handle(source)
        font, mode = native.text_font(item), native.text_mode(item)
        paint = native.stroke_colour if mode == raw.FPDF_TEXTRENDERMODE_STROKE else native.fill_colour
        painted = paint(item, red, green, blue, alpha)
        native.char_matrix(page, end - 1, matrix_pointer)
        size = native.char_size(page, start)
        key = font, mode, size, slant.tobytes(), painted and colour.tobytes()
        if not (look := looks.get(key)):
            if font not in fonts:
                fonts[font] = read_font(font)
            look = looks[key] = _look(fonts[font], mode, size, slant, colour if painted else (0, 0, 0, 255))
        pieces.append(Piece(start, end, 0.0, 0.0, 0.0, *look, source))
    return pieces


def _look(font: Font, mode: int, size: float, matrix: Sequence[float], colour: Sequence[int]) -> _Look:
    red, green, blue, opacity = colour
    turn, scale, leans = _direction(matrix, size)
    style = font.style | Style.ITALIC if leans else font.style
    if mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE:
        style |= Style.BOLD
    return scale, style, red << 16 | green << 8 | blue, font, turn, 0 if mode in _INVISIBLE else opacity


def _objects(page: native.Handle, text: str) -> list[tuple[int, int | None]]:
    """Each index at which a new text object starts, with that object; and last the end of the text.

    An object's characters stand together, so a stretch with one object at both ends is all of it. What
    PDFium makes up between objects, such as line ends, belongs to none.
    """
    if not text:
        return []
    object_at = native.char_object
    ends = (index for end in _LINE_END.finditer(text) for index in range(end.start() - 1, end.end() + 1))
    probes = sorted({*range(0, len(text), _STRIDE), len(text) - 1, *ends} - {-1, len(text)})
    found = zip(probes, map(object_at, repeat(page), probes), strict=True)
    low, last = next(found)
    starts = [(low, last)]
    for probe, goal in found:
        while low + 1 < probe and (last != goal or not last):
            # Halve the way to the end of the object. Where there is none, go one at a time.
            high, source = probe, goal
            while low + 1 < high:
                middle = (low + high) // 2 if last else low + 1
                if (there := object_at(page, middle)) == last:
                    low = middle
                else:
                    high, source = middle, there
            if source != last:
                starts.append((high, source))
            low, last = high, source
        if goal != last:
            starts.append((probe, goal))
        low, last = probe, goal
    return [*starts, (len(text), None)]


def _direction(matrix: Sequence[float], size: float) -> tuple[int, float, bool]:
    """The turn that makes text with this matrix upright, its size on the page, and whether it leans."""
    a, b, c, d = matrix
    if not b and not c and a > 0 < size and d:
        return 0, size * abs(d), False
    length = hypot(a, b) or 1.0
    height = abs(a * d - b * c) / length
    # As a slope: a scan's text layer follows the skew of its page, and a watermark is far steeper.
    if min(abs(a), abs(b)) > 0.05 * length:
        turn = SLANTED
    else:
        turn = (0 if a * size > 0 else 2) if abs(a) > abs(b) else (1 if b * size > 0 else 3)
    # As a slope: producers fake italics by shearing about 12 degrees.
    return turn, max(abs(size) * height, 0.01), abs(a * c + b * d) / length > 0.1 * height


def glyph_box(textpage: pdfium.PdfTextPage, index: int) -> Box:
    """A glyph's width and the height of its line, in the PDF's own space."""
    box, (pointer, *_) = native.slots(c_float, 4)
    native.char_box(native.handle_of(textpage.raw), index, pointer)
    left, top, right, bottom = box
    return left, bottom, right, top
