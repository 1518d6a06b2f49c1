"""A second reading of a page, through pdfminer, the parser inside pdfplumber.

It shares no code with the first reading, on purpose: a fault in shared code would be made twice and agree.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import dist, hypot
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1
from pdfminer.utils import Matrix, Point, apply_matrix_pt
from pdfplumber.pdf import PDF

from ruletrail.ingest.read.verify.optional_content import LayeredInterpreter, Layers
from ruletrail.model.text.blocks import Style

# Ems below the baseline, in which the middle of each kind of line lies.
BANDS = {Style.STRIKE: (-0.52, -0.12), Style.UNDERLINE: (-0.02, 0.33)}
MAX_THICKNESS = 0.25  # ems; more is shading
TOUCH = 1.2  # points between two lines that meet
BEND = 0.3  # points between the level and the sloping part of one line
MIN_BORDER = 5.0  # points of an upright line; less is a corner piece or the end of a level one
OVERHANG = 1.5  # ems past its glyphs, beyond which a line is a rule if it is also low or meets a border
LOW = 0.2  # ems below the baseline; few underlines are lower
MAX_RISE = 0.6  # ems by which a glyph is raised or lowered
MAX_SLOPE = 0.05  # of a level line of text
OVERPRINT = 0.07  # ems between two printings of one glyph, which is a way to fake bold
_INVISIBLE = (3, 7)  # text rendering modes
_ANNOTATED = {"Underline": Style.UNDERLINE, "Squiggly": Style.UNDERLINE, "StrikeOut": Style.STRIKE}


class Glyph(NamedTuple):
    """In points from the top left of the upright page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    style: Style = Style.PLAIN
    white: bool = False  # it shows only on a dark ground

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


class _Line(NamedTuple):
    at: float
    start: float
    end: float
    thickness: float


def read_glyphs(pdf: PDF, index: int, turn: int, bars: Sequence[Point]) -> tuple[list[Glyph], str]:
    """The level glyphs with their lines, and the text of all others. `turn` is as in a Sheet.

    `bars` are the middles of the lines that the first reading took for the bars of fractions.
    """
    page = pdf.pages[index].page_obj
    matrix, width, height = _upright(page, (page.rotate // 90 - turn) % 4)
    device = _Device(pdf.rsrcmgr, Layers(pdf.doc.catalog), width, height)
    LayeredInterpreter(pdf.rsrcmgr, device).render_contents(page.resources, page.contents, matrix)
    glyphs = _with_accents(device.glyphs)
    # A line that goes on at a slope leads to a balloon in the margin.
    level = [a for a in device.level if all(dist((a.end, a.at), bend) > BEND for bend in device.bends)]
    level = [a for a in level if all(dist(((a.start + a.end) / 2, a.at), bar) > BEND for bar in bars)]
    styles = _drawn_styles(glyphs, level, device.upright)
    for style, (left, top), (right, bottom) in _annotations(page, matrix, device.layers):
        for number, glyph in enumerate(glyphs):
            if left <= glyph.middle <= right and top <= glyph.baseline - 0.3 * glyph.size <= bottom:
                styles[number] |= style
    marked = [glyph._replace(style=style) for glyph, style in zip(glyphs, styles, strict=True)]
    return [glyph for glyph in marked if glyph.text.strip()], "".join(device.askew)


def _with_accents(glyphs: list[Glyph]) -> list[Glyph]:
    """The glyphs, with each accent that is printed on a letter made part of it."""
    found = list(glyphs)
    for at, accent in enumerate(glyphs):
        if mark := _as_combining(accent.text):
            for place, letter in enumerate(found):
                is_under = letter.left < accent.middle < letter.right and letter.text[:1].isalpha()
                if (
                    is_under
                    and place != at
                    and abs(letter.baseline - accent.baseline) < MAX_RISE * letter.size
                ):
                    found[place] = letter._replace(text=letter.text.replace("ı", "i") + mark)
                    found[at] = accent._replace(text="")
                    break
    return found


@cache
def _as_combining(text: str) -> str:
    """The combining form of an accent, by its name in Unicode; empty for any other text."""
    name = unicodedata.name(text, "") if len(text) == 1 else ""
    try:
        mark = unicodedata.lookup("COMBINING " + re.sub(r"^(?:MODIFIER LETTER|SMALL|COMBINING) ", "", name))
    except KeyError:
        return ""
    return mark if "\u0300" <= mark <= "\u0328" else ""


def _upright(page: PDFPage, turns: int) -> tuple[Matrix, float, float]:
    boxes = page.mediabox, page.cropbox
    left, bottom = (max(min(box[axis::2]) for box in boxes) for axis in (0, 1))
    right, top = (min(max(box[axis::2]) for box in boxes) for axis in (0, 1))
    a, b, c, d, e, f = 1.0, 0.0, 0.0, -1.0, -left, top
    width, height = right - left, top - bottom
    for _ in range(turns):
        a, b, c, d, e, f = -b, a, -d, c, height - f, e
        width, height = height, width
    return (a, b, c, d, e, f), width, height


class _Device(PDFTextDevice):
    """Collects what a viewer would show."""

    ctm: Matrix

    def __init__(self, resources: PDFResourceManager, layers: Layers, width: float, height: float) -> None:
        super().__init__(resources)
        self.layers = layers
        self.shown: list[bool] = []  # for each stretch of tagged content that is open
        self.glyphs: list[Glyph] = []
        self.askew: list[str] = []
        self.level: list[_Line] = []
        self.upright: list[_Line] = []
        self.bends: list[Point] = []  # the left ends of sloping lines
        self._width, self._height = width, height
        self._visible, self._white = True, False
        self._lefts: defaultdict[tuple[str, int], list[float]] = defaultdict(list)
        self._outside: list[Matrix] = []

    def begin_figure(self, *_: Any) -> None:
        self._outside.append(self.ctm)

    def end_figure(self, *_: Any) -> None:
        self.ctm = self._outside.pop()  # pdfminer leaves a form's matrix in force

    def render_string(self, textstate: Any, seq: Any, ncs: Any, graphicstate: Any) -> None:
        self._visible = textstate.render not in _INVISIBLE and all(self.shown)
        self._white = _is_white(graphicstate.ncolor)
        super().render_string(textstate, seq, ncs, graphicstate)
        x, y = textstate.linematrix  # pdfminer leaves out the spacing after the last character
        textstate.linematrix = x + textstate.charspace * textstate.scaling / 100, y

    def render_char(
        self, matrix: Matrix, font: Any, fontsize: float, scaling: float, rise: float, cid: int, *_: Any
    ) -> float:
        try:
            text = font.to_unichr(cid)
        except PDFUnicodeNotDefined:
            text = "\ufffd"
        advance: float = font.char_width(cid) * fontsize * scaling
        left, baseline = apply_matrix_pt(matrix, (0, rise))
        a, b, d = matrix[0], matrix[1], matrix[3]
        right, size = left + a * advance, abs(fontsize * d)
        if self._visible and 0 <= (left + right) / 2 <= self._width and 0 <= baseline <= self._height + size:
            if abs(b * fontsize) >= MAX_SLOPE * a * fontsize:
                self.askew.append(text)
            else:
                self._keep(Glyph(text, left, right, baseline, size, white=self._white))
        return advance

    def _keep(self, glyph: Glyph) -> None:
        near = OVERPRINT * glyph.size
        for row in (-1, 0, 1):
            if any(
                abs(glyph.left - left) < near for left in self._lefts[glyph.text, int(glyph.baseline) + row]
            ):
                return
        self._lefts[glyph.text, int(glyph.baseline)].append(glyph.left)
        self.glyphs.append(glyph)

    def paint_path(self, state: Any, stroke: bool, fill: bool, _: bool, path: Sequence[Any]) -> None:
        shapes: list[list[Point]] = []
        for operator, *numbers in path if all(self.shown) else ():
            if operator == "m" or not shapes:
                shapes.append([])
            closing = shapes[-1][:1]
            shapes[-1] += [apply_matrix_pt(self.ctm, (numbers[-2], numbers[-1]))] if numbers else closing
        for points in shapes:
            if not points or (len(set(points)) == 3 and (fill or points[0] == points[-1])):  # an arrowhead
                continue
            if stroke and not _is_white(state.scolor):
                for ends in pairwise(points):
                    (left, y), (right, other_y) = sorted(ends)
                    if right - left > MIN_BORDER and abs(y - other_y) > MAX_SLOPE * (right - left):
                        self.bends.append((left, y))
                    else:
                        self._add(ends, state.linewidth * hypot(*self.ctm[2:4]))
            if fill and not _is_white(state.ncolor):
                self._add(points, 0)

    def _add(self, points: Sequence[Point], pen: float) -> None:
        xs, ys = zip(*points, strict=True)
        wide, high = max(xs) - min(xs), max(ys) - min(ys)
        if wide > high and high < MIN_BORDER:
            self.level.append(_Line(min(ys) + high / 2, min(xs), max(xs), high + pen))
        elif wide < MIN_BORDER / 2:
            self.upright.append(_Line(min(xs) + wide / 2, min(ys), max(ys), wide + pen))


def _is_white(colour: Any) -> bool:
    return colour in (1, (1,), (1, 1, 1), (0, 0, 0, 0))


def _drawn_styles(glyphs: Sequence[Glyph], level: list[_Line], upright: list[_Line]) -> list[Style]:
    seats = defaultdict(list)
    host: Glyph | None = None
    for number, glyph in enumerate(glyphs):
        if not host or glyph.size >= host.size or abs(host.baseline - glyph.baseline) > MAX_RISE * host.size:
            host = glyph
        # A raised or lowered glyph has lines of its own, or shares those of the word before it.
        for seat in {glyph, host}:
            seats[round(seat.baseline, 1), round(seat.size, 1)].append(number)
    styles = [Style.PLAIN] * len(glyphs)
    borders = [line for line in _joined(upright) if line.end - line.start > MIN_BORDER]
    for line in _joined(level):
        crossed: dict[Style, list[int]] = {style: [] for style in BANDS}
        own = Style.PLAIN  # decides a tie: the underline of a raised glyph is as high as its word's strike
        for baseline, size in seats:
            for style, (high, low) in BANDS.items():
                if high * size <= line.at - baseline <= low * size and line.thickness <= MAX_THICKNESS * size:
                    found = [n for n in seats[baseline, size] if line.start <= glyphs[n].middle <= line.end]
                    crossed[style] += found
                    own = style if any(round(glyphs[n].size, 1) == size for n in found) else own
        style = max(BANDS, key=lambda style: (len(crossed[style]), style is own))
        if crossed[style] and not _is_border(line, [glyphs[number] for number in crossed[style]], borders):
            for number in crossed[style]:
                styles[number] |= style
    return styles


def _joined(pieces: list[_Line]) -> list[_Line]:
    lines: list[_Line] = []
    for piece in sorted(pieces, key=lambda piece: (round(piece.at, 1), piece.start)):
        if lines and round(lines[-1].at, 1) == round(piece.at, 1) and piece.start <= lines[-1].end + TOUCH:
            lines[-1] = lines[-1]._replace(end=max(lines[-1].end, piece.end))
        else:
            lines.append(piece)
    return lines


def _is_border(line: _Line, glyphs: Sequence[Glyph], borders: Sequence[_Line]) -> bool:
    overhang = max(min(g.left for g in glyphs) - line.start, line.end - max(g.right for g in glyphs))
    ends_met = [
        any(abs(b.at - end) <= TOUCH and b.start - TOUCH <= line.at <= b.end + TOUCH for b in borders)
        for end in (line.start, line.end)
    ]
    size = glyphs[0].size
    low = line.at - glyphs[0].baseline > LOW * size
    return all(ends_met) or ((any(ends_met) or low) and overhang > OVERHANG * size)


def _annotations(page: PDFPage, matrix: Matrix, layers: Layers) -> Iterator[tuple[Style, Point, Point]]:
    for annotation in filter(None, map(resolve1, resolve1(page.annots) or ())):
        style = _ANNOTATED.get(getattr(annotation.get("Subtype"), "name", ""))
        if style and layers.shows(annotation.get("OC")):
            numbers = resolve1(annotation.get("QuadPoints") or annotation.get("Rect"))
            points = [
                apply_matrix_pt(matrix, point) for point in zip(numbers[::2], numbers[1::2], strict=False)
            ]
            for at in range(0, len(points), 4):
                xs, ys = zip(*points[at : at + 4], strict=True)
                yield style, (min(xs), min(ys)), (max(xs), max(ys))
