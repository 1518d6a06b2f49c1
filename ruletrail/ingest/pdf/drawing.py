"""Everything on a page that is not text: lines however they are drawn, shapes and pictures."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from math import sqrt
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.pdf import native
from ruletrail.ingest.pdf.geometry import Matrix, moved, then
from ruletrail.model.text import Box

# Points. The heaviest underline, in a bold title, or cell border is no thicker.
THIN = 3.2
# Points. A line that climbs less than this from end to end is level.
LEVEL = 0.6
# Of 255. Paper, as far as the eye can tell.
WHITE = 250

Point = tuple[float, float]


class Bar(NamedTuple):
    """A level or upright line."""

    at: float  # its middle: from the top if it is level, from the left if upright
    start: float
    end: float
    thickness: float
    colour: int
    dashed: bool = False


class Shape(NamedTuple):
    box: Box
    order: int  # what has a higher one is painted later
    colour: int | None = None  # of its fill
    opaque: bool = True
    curved: bool = False
    points: int = 0


@dataclass(slots=True)
class Drawing:
    level: list[Bar] = field(default_factory=list)
    upright: list[Bar] = field(default_factory=list)
    slopes: list[tuple[Point, Point]] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    pictures: list[Shape] = field(default_factory=list)
    texts: list[int] = field(default_factory=list)  # the address of each text object
    order: dict[int, int] = field(default_factory=dict)  # of each object, by its address

    def add_thin(self, box: Box, colour: int) -> bool:
        """Adds the box as a line, if it is thin enough to be one."""
        left, top, right, bottom = box
        width, height = right - left, bottom - top
        if min(width, height) > THIN:
            return False
        if is_white(colour):
            return True
        # A speck counts both ways: it is the corner of a cell, or the underline of a comma.
        if height <= THIN and width >= 0.8 * height:
            self.level.append(Bar((top + bottom) / 2, left, right, height, colour))
        if width <= THIN and height >= 0.8 * width:
            self.upright.append(Bar((left + right) / 2, top, bottom, width, colour))
        return True

    def add_stroke(self, start: Point, end: Point, width: float, colour: int, dashed: bool = False) -> None:
        (x0, y0), (x1, y1) = start, end
        across, down = abs(x1 - x0), abs(y1 - y0)
        if down <= LEVEL and across > down:
            self.level.append(Bar((y0 + y1) / 2, min(x0, x1), max(x0, x1), width, colour, dashed))
        elif across <= LEVEL and down > across:
            self.upright.append(Bar((x0 + x1) / 2, min(y0, y1), max(y0, y1), width, colour, dashed))
        elif across or down:
            self.slopes.append((start, end))


def is_white(colour: int) -> bool:
    return min(colour >> 16, colour >> 8 & 255, colour & 255) >= WHITE


def read_drawing(page: pdfium.PdfPage, matrix: Matrix) -> Drawing:
    reader = _Reader()
    count = raw.FPDFPage_CountObjects(page.raw)
    reader.walk(list(map(native.page_object, repeat(native.handle_of(page.raw)), range(count))), matrix)
    return reader.drawing


def merged(bars: list[Bar], reach: float = 0.8) -> list[Bar]:
    """Lines drawn in pieces, or twice, made whole. Pieces up to `reach` points apart are one line."""
    whole: list[Bar] = []
    for track in _tracks(bars):
        last: Bar | None = None
        for bar in _undashed(sorted(track, key=lambda bar: bar.start)):
            if last and bar.start <= last.end + reach:
                if bar.end > last.end:
                    main = bar if bar.end - bar.start > last.end - last.start else last
                    last = whole[-1] = Bar(main.at, last.start, bar.end, *main[3:])
            else:
                whole.append(last := bar)
    return whole


def _undashed(track: list[Bar]) -> Iterator[Bar]:
    """The lines, with each row of equal dots or dashes as one."""
    at = 0
    while at < len(track):
        first, end = track[at], at + 1
        length = first.end - first.start
        # Points. Dashes are short, and closer together than the width of a space.
        while length < 5 and end < len(track) and 0 < track[end].start - track[end - 1].end < 2.6:
            end += 1
            if abs(track[end - 1].end - track[end - 1].start - length) > 0.15:  # the last may be cut short
                break
        if end - at < 5:
            end = at + 1
        yield first._replace(end=track[end - 1].end) if end > at + 1 else first
        at = end


def _tracks(bars: list[Bar]) -> Iterator[list[Bar]]:
    track: list[Bar] = []
    for bar in sorted(bars):
        # Points. Pieces of one line differ by rounding; the two of a double line lie further apart.
        if track and bar.at - track[0].at > 0.3:
            yield track
            track = []
        track.append(bar)
    yield track


class _Reader:
    def __init__(self) -> None:
        self.drawing = Drawing()
        self._floats, self._float_pointers = native.slots(c_float, 6)
        self._modes, self._mode_pointers = native.slots(c_int, 2)
        self._colour, self._colour_pointers = native.slots(c_uint, 4)

    def walk(self, objects: list[int], matrix: Matrix) -> None:
        """PDFium limits how deep forms nest."""
        order = self.drawing.order
        for address in objects:
            order[address] = len(order)
            item = native.handle(address)
            kind = native.object_type(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.drawing.texts.append(address)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                inner = [native.form_object(item, native.handle(i)) for i in range(native.form_count(item))]
                self.walk(inner, self._matrix(item, matrix))
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = self._bounds(item, matrix)
                if not self.drawing.add_thin(box, 0):
                    self.drawing.pictures.append(Shape(box, len(order)))
            elif kind == raw.FPDF_PAGEOBJ_SHADING:
                self.drawing.shapes.append(Shape(self._bounds(item, matrix), len(order), 0, opaque=False))

    def _bounds(self, item: native.Handle, matrix: Matrix) -> Box:
        native.object_bounds(item, *self._float_pointers[:4])
        return moved(self._floats[:4], matrix)

    def _matrix(self, item: native.Handle, outer: Matrix) -> Matrix:
        native.object_matrix(item, self._float_pointers[0])
        return then(self._floats[:], outer)

    def _paint(self, item: native.Handle, stroke: bool) -> tuple[int, int]:
        found = (native.stroke_colour if stroke else native.fill_colour)(item, *self._colour_pointers)
        red, green, blue, alpha = self._colour[:] if found else (0, 0, 0, 255)
        return red << 16 | green << 8 | blue, alpha

    def _path(self, item: native.Handle, outer: Matrix) -> None:
        drawing = self.drawing
        native.path_mode(item, *self._mode_pointers)
        filled, stroked = self._modes[:]
        fill, alpha = self._paint(item, stroke=False) if filled else (0, 0)
        count, order = native.path_count(item), len(drawing.order)
        if not stroked and count <= 5:  # a rectangle, as most paths are: its bounds say it all
            box = self._bounds(item, outer)
            if alpha and not drawing.add_thin(box, fill):
                drawing.shapes.append(Shape(box, order, fill, alpha == 255, points=count))
            return
        matrix = self._matrix(item, outer)
        colour, ink = self._paint(item, stroke=True) if stroked else (0, 0)
        native.stroke_width(item, self._float_pointers[0])
        width = self._floats[0] * sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
        dashed = native.dash_count(item) > 0
        for points, kinds in self._figures(item, count, matrix):
            xs, ys = zip(*points, strict=True)
            box = (min(xs), min(ys), max(xs), max(ys))
            curved = raw.FPDF_SEGMENT_BEZIERTO in kinds
            if alpha and len(points) > 2 and not is_white(fill) and drawing.add_thin(box, fill):
                continue
            if len(points) > 2 and min(box[2] - box[0], box[3] - box[1]) > THIN:
                drawing.shapes.append(
                    Shape(box, order, fill if alpha else None, alpha == 255, curved, len(points))
                )
            if ink and not is_white(colour):
                for (start, end), kind in zip(pairwise(points), kinds[1:], strict=True):
                    if kind == raw.FPDF_SEGMENT_LINETO:
                        drawing.add_stroke(start, end, width, colour, dashed)

    def _figures(
        self, item: native.Handle, count: int, matrix: Matrix
    ) -> list[tuple[list[Point], list[int]]]:
        """Each unbroken part of a path: its points, and how each is reached."""
        a, b, c, d, e, f = matrix
        x_pointer, y_pointer = self._float_pointers[:2]
        figures: list[tuple[list[Point], list[int]]] = []
        for index in range(count):
            segment = native.handle(native.path_segment(item, index))
            native.segment_point(segment, x_pointer, y_pointer)
            kind = native.segment_type(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
                figures.append(([], []))
            x, y = self._floats[:2]
            figures[-1][0].append((a * x + c * y + e, b * x + d * y + f))
            figures[-1][1].append(kind)
        return figures
