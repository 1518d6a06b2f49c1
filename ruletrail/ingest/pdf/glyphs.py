"""A page's text layer as pieces: stretches of one line in one font and colour.

A piece costs a few calls to PDFium and each of its words two more. Single glyphs are measured only
on request, where a line or a link begins or ends inside a piece.
"""

import re
from collections import Counter
from ctypes import c_double, c_float, c_uint, c_ushort
from dataclasses import dataclass
from itertools import compress, pairwise, repeat
from math import hypot
from operator import ne

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.pdf import native
from ruletrail.ingest.pdf.fonts import Font, read_font
from ruletrail.ingest.pdf.geometry import upright
from ruletrail.ingest.pdf.sheet import WIDE_GAP, WORD_GAP
from ruletrail.model.text import Box, Style

SLANTED = -1
_SPACES = re.compile(r" +")
_INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


@dataclass(slots=True)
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
    source: int  # the text object in which it starts
    rise: float = 0.0  # points above `baseline`, in a superscript


class TextLayer:
    """The pieces of one page, placed on the page turned so that most of them read upright."""

    def __init__(self, textpage: pdfium.PdfTextPage, bounds: Box, shown_turn: int) -> None:
        self._page = native.handle_of(textpage.raw)
        self._point, (self._x, self._y) = native.slots(c_double, 2)
        self._box, (self._box_pointer, *_) = native.slots(c_float, 4)
        self.text = self._read_text(textpage)
        pieces = self._read_pieces()
        lengths = Counter({shown_turn: 0})
        for piece in pieces:
            if piece.turn != SLANTED:
                lengths[piece.turn] += piece.end - piece.start
        self.turn = max(lengths, key=lengths.__getitem__)
        self.matrix, self.width, self.height = upright(bounds, self.turn)
        # Which of a point's and a box's numbers run along the line, and which way.
        self._along = self.turn % 2
        self._far = (2, 1, 0, 3)[self.turn]
        self._sign, self._shift = self.matrix[0] + self.matrix[2], self.matrix[4]
        self.askew = [piece for piece in pieces if piece.turn != self.turn]
        for piece in self.askew:
            self._place(piece)
        self.pieces = self._join([piece for piece in pieces if piece.turn == self.turn])
        _find_scripts(self.pieces)

    def words(self, piece: Piece) -> str:
        return self.text[piece.start : piece.end]

    def unmapped(self, index: int) -> bool:
        """Whether the font fails to say which character this glyph is."""
        return bool(native.char_unmapped(self._page, index) == 1)

    def middles(self, piece: Piece) -> list[float]:
        """Where the middle of each of its characters lies along the line."""
        text = self.words(piece)
        edges = [piece.left]
        for index in range(piece.start + 1, piece.end):
            # PDFium gives no true place to a space that it made up.
            after_word = self.text[index] == " " and self.text[index - 1] != " "
            edges.append(max(self._right(index - 1) if after_word else self._left(index), edges[-1]))
        edges.append(piece.right)
        middles: list[float] = []
        first = 0
        for index in range(1, len(text) + 1):
            # The letters of a ligature have one origin, and share its width.
            if index == len(text) or edges[index] > edges[first] + 0.01 or text[index - 1] == " ":
                step = (edges[index] - edges[first]) / (index - first)
                middles += [edges[first] + step * (place + 0.5) for place in range(index - first)]
                first = index
        return middles

    def extent(self, piece: Piece, start: int, end: int) -> tuple[float, float]:
        """The left and right of some of a piece's characters."""
        return self._edge(piece, start), self._edge(piece, end)

    def _edge(self, piece: Piece, index: int) -> float:
        if index in (piece.start, piece.end):
            return piece.left if index == piece.start else piece.right
        return self._right(index - 1) if self.text[index] == " " else self._left(index)

    def _left(self, index: int) -> float:
        native.char_origin(self._page, index, self._x, self._y)
        return float(self._point[self._along] * self._sign + self._shift)

    def _right(self, index: int) -> float:
        native.char_box(self._page, index, self._box_pointer)
        return float(self._box[self._far] * self._sign + self._shift)

    def _read_text(self, textpage: pdfium.PdfTextPage) -> str:
        """One character for each of PDFium's indexes."""
        count = max(textpage.count_chars(), 0)
        buffer = (c_ushort * (2 * count + 1))()
        written = raw.FPDFText_GetText(textpage.raw, 0, count, buffer) - 1
        text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
        if len(text) != count:  # it leaves control characters out, and splits the rarest in two
            codes = map(native.char_code, repeat(self._page), range(count))
            text = "".join([chr(code) if code < 0x110000 else "\ufffd" for code in codes])
            text = "".join(["-" if letter == "\x02" else letter for letter in text])
        # U+FFFE is PDFium's sign for a hyphen at the end of a line.
        return text.replace("\ufffe", "-").replace("\xa0", " ").replace("\t", " ")

    def _read_pieces(self) -> list[Piece]:
        """One for each text object, not yet placed."""
        page, text = self._page, self.text
        objects = list(map(native.char_object, repeat(page), range(len(text))))
        cuts = [0, *compress(range(1, len(text)), map(ne, objects, objects[1:])), len(text)] if text else []
        matrix, (matrix_pointer, *_) = native.slots(c_float, 6)
        colour, (red, green, blue, alpha) = native.slots(c_uint, 4)
        fonts: dict[int, Font] = {}
        pieces = []
        for start, end in pairwise(cuts):
            source = objects[start]
            if not source or text[start:end].isspace():
                continue
            item = native.handle(source)
            key = native.text_font(item)
            font = fonts.get(key) or fonts.setdefault(key, read_font(key))
            mode = native.text_mode(item)
            paint = native.stroke_colour if mode == raw.FPDF_TEXTRENDERMODE_STROKE else native.fill_colour
            r, g, b, opacity = colour[:] if paint(item, red, green, blue, alpha) else (0, 0, 0, 255)
            native.char_matrix(page, end - 1, matrix_pointer)
            size = native.char_size(page, start)
            turn, scale, leans = _direction(*matrix[:4], size)
            style = font.style | Style.ITALIC if leans else font.style
            if mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE:
                style |= Style.BOLD
            opacity = 0 if mode in _INVISIBLE else opacity
            rgb = r << 16 | g << 8 | b
            pieces.append(Piece(start, end, 0.0, 0.0, 0.0, scale, style, rgb, font, turn, opacity, source))
        return pieces

    def _place(self, piece: Piece) -> tuple[int, int]:
        """Measures its ink, and gives the indexes at which that starts and ends."""
        text, first, last = self.text, piece.start, piece.end
        while text[first].isspace():
            first += 1
        while text[last - 1].isspace():
            last -= 1
        piece.left = self._left(first)
        _, b, _, d, _, f = self.matrix
        piece.baseline = self._point[0] * b + self._point[1] * d + f
        piece.right = max(self._right(last - 1), piece.left)
        return first, last

    def _join(self, found: list[Piece]) -> list[Piece]:
        """Pieces placed, cut at wide gaps, and joined where only the text object changes."""
        text = self.text
        joined: list[Piece] = []
        for piece in found:
            owns_space = text[piece.start] == " "
            piece.start, piece.end = self._place(piece)
            parts = self._cut(piece)
            last = joined[-1] if joined else None
            # Ems. Producers round baselines; a superscript is raised far more than this.
            if last and abs(last.baseline - piece.baseline) < 0.5 * max(piece.size, last.size):
                between = text[last.end : piece.start]
                gap = (piece.left - last.right) / max(piece.size, last.size)
                spaced = between.isspace() and between[0] == " " and -WORD_GAP < gap < WIDE_GAP
                if (spaced or (not between and abs(gap) < WORD_GAP)) and _alike(last, piece):
                    last.end, last.right = piece.end, piece.right
                    del parts[0]
                elif spaced and owns_space:
                    piece.start, piece.left = piece.start - 1, last.right
                elif spaced:
                    last.end, last.right = last.end + 1, piece.left
            joined += parts
        return joined

    def _cut(self, piece: Piece) -> list[Piece]:
        """The piece, shortened to its first wide gap, and then the rest of it."""
        parts = [piece]
        wide = WIDE_GAP * piece.size
        for space in _SPACES.finditer(self.text, piece.start, piece.end):
            start, end = space.span()
            right, left = self._right(start - 1), self._left(end)
            if abs(left - right) >= wide:
                last = parts[-1]
                parts.append(part(last, end, last.end, left, last.right))
                last.end, last.right = start, right
        return parts


def part(piece: Piece, start: int, end: int, left: float, right: float) -> Piece:
    look = piece.size, piece.style, piece.colour, piece.font, piece.turn, piece.opacity, piece.source
    return Piece(start, end, left, right, piece.baseline, *look, piece.rise)


def _direction(a: float, b: float, c: float, d: float, size: float) -> tuple[int, float, bool]:
    """The turn that makes text with this matrix upright, its size on the page, and whether it leans."""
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


def _alike(first: Piece, second: Piece) -> bool:
    return (
        first.style is second.style
        and first.colour == second.colour
        and first.opacity == second.opacity
        and first.font.letters == second.font.letters
        and abs(first.size - second.size) + abs(first.baseline - second.baseline) < 0.04 * first.size
    )


def _find_scripts(pieces: list[Piece]) -> None:
    """Marks small raised or lowered pieces, and gives them the baseline of the text beside them."""
    for first, second in pairwise(pieces):
        if first.size != second.size or first.rise:
            _attach(second, first, second.left - first.right)
    for second, first in pairwise(reversed(pieces)):
        if first.size != second.size or second.rise:
            _attach(first, second, second.left - first.right)


def _attach(piece: Piece, host: Piece, gap: float) -> None:
    # Ems of the host. A script touches its neighbour, but for a footnote's number before a space.
    if piece.rise or not -0.3 < gap / host.size < 0.7:
        return
    rise = host.baseline - piece.baseline
    if host.rise:
        if abs(rise - host.rise) > 0.1 * host.size:
            return
    # Scripts are set at 58 to 80 per cent, from a third of an em below the line to 0.6 above.
    elif piece.size > 0.88 * host.size or not (
        0.15 < rise / host.size < 0.62 or -0.35 < rise / host.size < -0.06
    ):
        return
    piece.style |= Style.SUPERSCRIPT if rise > 0 else Style.SUBSCRIPT
    piece.baseline, piece.rise = host.baseline, rise
