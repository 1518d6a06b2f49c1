"""Where a page's text lies: pieces placed and joined, and single glyphs measured on request.

A piece costs a few calls to PDFium and each of its words two more. Glyphs are measured only where a
line or a link begins or ends inside a piece.
"""

import re
from collections.abc import Sequence
from ctypes import c_double, c_float

import pypdfium2 as pdfium

from ruletrail.ingest.read.layout.geometry import upright
from ruletrail.ingest.read.layout.sheet import WIDE_GAP, WORD_GAP, Run
from ruletrail.ingest.read.pdf.native import char_box, char_generated, char_origin, handle_of, slots
from ruletrail.ingest.read.pdf.text.characters import UNKNOWN, Piece, part
from ruletrail.model.text.blocks import Box

# Ems for each character. Digits take about half an em, and only a few capitals take more than this.
SPREAD = 0.75
_SPACES = re.compile(r" +")
_LIGATURES = re.compile(r"[\ufb00-\ufb06]")  # all else that a font translates is unprintable
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\uffff]")


class TextLayer:
    """Places pieces on the page turned so that they read upright."""

    def __init__(self, textpage: pdfium.PdfTextPage, text: str, bounds: Box, turn: int) -> None:
        self.text = text
        self.matrix, self.width, self.height = upright(bounds, turn)
        self._page = handle_of(textpage.raw)
        self._point: Sequence[float]
        self._box: Sequence[float]
        self._point, (self._x, self._y) = slots(c_double, 2)
        self._box, (self._box_pointer, *_) = slots(c_float, 4)
        # Which of a point's and a box's numbers run along the line, and which way.
        self._along = turn % 2
        self._far = (2, 1, 0, 3)[turn]
        self._sign, self._shift = self.matrix[0] + self.matrix[2], self.matrix[4]

    def run(self, piece: Piece) -> Run:
        text = self.text[piece.start : piece.end]
        if not text.isprintable() or (not text.isascii() and _LIGATURES.search(text)):
            paired = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
            text = _CONTROLS.sub(UNKNOWN, paired.translate(piece.font.letters))
        return Run(text, piece.left, piece.right, piece.baseline, piece.size, piece.style, piece.colour)

    def words(self, pieces: list[Piece]) -> str:
        """Their text, with a space wherever PDFium found one between them."""
        text, end = "", 0
        for piece in pieces:
            text += " " * (piece.start != end) + self.run(piece).text
            end = piece.end
        return " ".join(text.split())

    def split(self, piece: Piece, x: float) -> list[Piece]:
        """The piece, in two if some of its glyphs lie on each side of `x`."""
        at = piece.start + sum(left + right < 2 * x for left, right in self.extents(piece))
        if at in (piece.start, piece.end):
            return [piece]
        return [self.slice(piece, piece.start, at), self.slice(piece, at, piece.end)]

    def slice(self, piece: Piece, start: int, end: int) -> Piece:
        return part(piece, start, end, self._edge(piece, start), self._edge(piece, end))

    def is_drawn_space(self, index: int) -> bool:
        """Whether there is a space here that the file holds, and PDFium did not make up."""
        return self.text[index : index + 1] == " " and not char_generated(self._page, index)

    def extents(self, piece: Piece) -> list[tuple[float, float]]:
        """The left and right of each of its characters."""
        text = self.text[piece.start : piece.end]
        edges = [piece.left]
        for index in range(piece.start + 1, piece.end):
            # PDFium gives no true place to a space that it made up.
            after_word = self.text[index] == " " and self.text[index - 1] != " "
            edges.append(max(self._right(index - 1) if after_word else self._left(index), edges[-1]))
        edges.append(piece.right)
        extents: list[tuple[float, float]] = []
        first = 0
        for index in range(1, len(text) + 1):
            # The letters of a ligature have one origin, and share its width.
            if index == len(text) or edges[index] > edges[first] + 0.01 or text[index - 1] == " ":
                step = (edges[index] - edges[first]) / (index - first)
                extents += [
                    (edges[first] + step * n, edges[first] + step * (n + 1)) for n in range(index - first)
                ]
                first = index
        return extents

    def _edge(self, piece: Piece, index: int) -> float:
        if index in (piece.start, piece.end):
            return piece.left if index == piece.start else piece.right
        return self._right(index - 1) if self.text[index] == " " else self._left(index)

    def _left(self, index: int) -> float:
        char_origin(self._page, index, self._x, self._y)
        return self._point[self._along] * self._sign + self._shift

    def _right(self, index: int) -> float:
        char_box(self._page, index, self._box_pointer)
        return self._box[self._far] * self._sign + self._shift

    def _place(self, piece: Piece) -> None:
        """Trims it to its ink, and measures that."""
        text, first, last = self.text, piece.start, piece.end
        while text[first].isspace():
            first += 1
        while text[last - 1].isspace():
            last -= 1
        left, right = self._left(first), self._right(last - 1)
        _, b, _, d, _, f = self.matrix
        piece.baseline = self._point[0] * b + self._point[1] * d + f
        piece.start, piece.end, piece.left, piece.right = first, last, left, right if right > left else left

    def lay(self, found: list[Piece]) -> list[Piece]:
        """The pieces placed, cut at wide gaps, and joined where only the text object changes."""
        text = self.text
        joined: list[Piece] = []
        for piece in found:
            owns_space = text[piece.start] == " "
            self._place(piece)
            parts = self._cut(piece) if self._needs_cut(piece) else [piece]
            if piece.right - piece.left > SPREAD * piece.size * (piece.end - piece.start):
                parts[:1] = self._cut_spread(piece)
            last = joined[-1] if joined else piece
            size = piece.size if piece.size > last.size else last.size
            # Ems. Producers round baselines; a superscript is raised far more than this.
            if joined and abs(last.baseline - piece.baseline) < 0.5 * size:
                between = text[last.end : piece.start]
                gap = (piece.left - last.right) / size
                spaced = between.isspace() and between[0] == " " and -WORD_GAP < gap < WIDE_GAP
                # The room beside a fraction or a power belongs to neither side.
                if gap > WORD_GAP and abs(last.baseline - piece.baseline) > 0.15 * size:
                    spaced = False
                touching = not between and abs(gap) < WORD_GAP
                if (touching or (spaced and not self._is_number(last))) and _alike(last, piece):
                    last.end, last.right, last.source = piece.end, piece.right, piece.source
                    del parts[0]
                elif spaced and owns_space:
                    piece.start, piece.left = piece.start - 1, last.right
                elif spaced:
                    last.end, last.right = last.end + 1, piece.left
            joined += parts
        return joined

    def _needs_cut(self, piece: Piece) -> bool:
        """A quick test that spares most pieces `_cut`. It is the innermost loop of the reader."""
        words = self.text[piece.start : piece.end].split(" ")
        if len(words) == 1:
            return False
        if words[0].isdecimal() or "" in words:
            return True
        page, point, x, y = self._page, self._point, self._x, self._y
        box, pointer, along, far = self._box, self._box_pointer, self._along, self._far
        at, wide = piece.start, WIDE_GAP * piece.size
        for word in words[:-1]:
            at += len(word) + 1
            char_box(page, at - 2, pointer)
            char_origin(page, at, x, y)
            if not abs(point[along] - box[far]) < wide:
                return True
        return False

    def _cut(self, piece: Piece) -> list[Piece]:
        """The piece, shortened to its first wide gap, and then the rest of it."""
        parts = [piece]
        for space in _SPACES.finditer(self.text, piece.start, piece.end):
            start, end = space.span()
            right, left = self._right(start - 1), self._left(end)
            if not abs(left - right) < WIDE_GAP * piece.size:
                last = parts[-1]
                parts.append(part(last, end, last.end, left, last.right))
                last.end, last.right = start, right
            elif start - piece.start < 5 and self.text[piece.start : start].isdecimal():
                parts.append(part(piece, end, piece.end, left, piece.right))
                piece.end, piece.right = end, left
        return parts

    def _cut_spread(self, piece: Piece) -> list[Piece]:
        """Cuts figures apart that letter spacing has carried into columns. PDFium sees no space there."""
        parts = [piece]
        for index in range(piece.start + 1, piece.end):
            pair, last = self.text[index - 1 : index + 1], parts[-1]
            right, left = self._right(index - 1), self._left(index)
            # Ems. No number is spaced out by a digit's width, and no title by two.
            if " " not in pair and left - right > (0.5 if pair.isdecimal() else 1.2) * piece.size:
                parts.append(part(last, index, last.end, left, last.right))
                last.end, last.right = index, right
        return parts

    def _is_number(self, piece: Piece) -> bool:
        """A number that starts a piece is kept apart from the rest, since it may be the line's number."""
        return piece.end - piece.start < 5 and self.text[piece.start : piece.end].isdecimal()


def _alike(first: Piece, second: Piece) -> bool:
    return (
        first.style is second.style
        and first.colour == second.colour
        and first.opacity == second.opacity
        and first.font.letters == second.font.letters
        and abs(first.size - second.size) + abs(first.baseline - second.baseline) < 0.04 * first.size
    )
