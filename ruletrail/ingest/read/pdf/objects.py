"""A walk over a page's objects, through its forms and clipping paths, that fills a Drawing."""

from collections.abc import Iterable
from ctypes import c_float, c_int, c_uint
from itertools import pairwise, repeat
from math import sqrt

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.read.layout.drawing import LEVEL, THIN, Drawing, Point, Shape, is_white
from ruletrail.ingest.read.layout.geometry import Matrix, area, around, moved, overlap, then
from ruletrail.ingest.read.pdf import native
from ruletrail.model.text.blocks import Box

Figure = tuple[list[Point], list[int]]
"""An unbroken part of a path: its points, and how each is reached."""
Clip = list[Box] | None
"""The boxes within which paint shows; None where it shows everywhere."""
# More parts than this make a clipping path a drawing. The box around them then stands for it.
MOST_WINDOWS = 40


def read_drawing(page: pdfium.PdfPage, matrix: Matrix, switched_off: set[int]) -> Drawing:
    reader = _Reader(switched_off)
    count = raw.FPDFPage_CountObjects(page.raw)
    objects = map(native.page_object, repeat(native.handle_of(page.raw)), range(count))
    reader.walk(list(objects), matrix, None)
    return reader.drawing


class _Reader:
    def __init__(self, switched_off: set[int]) -> None:
        self.drawing = Drawing()
        self._switched_off = switched_off
        self._floats, self._float_pointers = native.slots(c_float, 6)
        self._modes, self._mode_pointers = native.slots(c_int, 2)
        self._colour, self._colour_pointers = native.slots(c_uint, 4)

    def walk(self, objects: list[int], matrix: Matrix, outer: Clip) -> None:
        """PDFium limits how deep forms nest."""
        drawing, order = self.drawing, self.drawing.order
        if self._switched_off:
            objects = [address for address in objects if address not in self._switched_off]
        items = list(map(native.handle, objects))
        kinds = map(native.object_type, items)
        clips = list(map(native.handle, map(native.object_clip, items)))
        counts = map(native.clip_count, clips)
        for address, item, kind, paths, count in zip(objects, items, kinds, clips, counts, strict=True):
            order[address] = len(order)
            clip = self._clip(paths, matrix, outer) if count > 0 else outer
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                drawing.texts.append(address)
                if clip is not None:
                    box = self._bounds(item, matrix)
                    if sum(area(overlap(box, window)) for window in clip) < 0.02 * area(box):
                        drawing.clipped.add(address)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                inner = [native.form_object(item, native.handle(i)) for i in range(native.form_count(item))]
                self.walk(inner, self._matrix(item, matrix), clip)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix, clip)
            else:
                for box in _shown(self._bounds(item, matrix), clip):
                    if kind != raw.FPDF_PAGEOBJ_IMAGE:  # a gradient
                        drawing.shapes.append(Shape(box, len(order), 0, opaque=False))
                    elif not drawing.add_thin(box, 0):
                        drawing.pictures.append(Shape(box, len(order)))

    def _clip(self, paths: native.Handle, matrix: Matrix, clip: Clip) -> Clip:
        """Holes do not count: a browser cuts them in an underline for the descenders."""
        for path in range(native.clip_count(paths)):
            segments = map(
                native.clip_segment, repeat(paths), repeat(path), range(native.clip_length(paths, path))
            )
            windows = [_box(points) for points, _ in self._figures(segments, matrix)]
            if not windows:
                continue
            whole = around(windows)
            if whole in windows or len(windows) * len(clip or [whole]) > MOST_WINDOWS:
                windows = [whole]
            clip = [part for window in windows for part in _shown(window, clip)]
        return clip

    def _bounds(self, item: native.Handle, matrix: Matrix) -> Box:
        native.object_bounds(item, *self._float_pointers[:4])
        return moved(self._floats[:4], matrix)

    def _matrix(self, item: native.Handle, outer: Matrix) -> Matrix:
        native.object_matrix(item, self._float_pointers[0])
        return then(self._floats.tolist(), outer)

    def _paint(self, item: native.Handle, stroke: bool) -> tuple[int, int]:
        found = (native.stroke_colour if stroke else native.fill_colour)(item, *self._colour_pointers)
        red, green, blue, alpha = self._colour[:] if found else (0, 0, 0, 255)
        return red << 16 | green << 8 | blue, alpha

    def _path(self, item: native.Handle, outer: Matrix, clip: Clip) -> None:
        drawing = self.drawing
        native.path_mode(item, *self._mode_pointers)
        filled, stroked = self._modes[:]
        fill, alpha = self._paint(item, stroke=False) if filled else (0, 0)
        count, order = native.path_count(item), len(drawing.order)
        if not stroked and count <= 5:  # a rectangle, as most paths are: its bounds say it all
            for box in _shown(self._bounds(item, outer), clip):
                if alpha and not drawing.add_thin(box, fill):
                    drawing.shapes.append(Shape(box, order, fill, alpha == 255, points=count))
            return
        matrix = self._matrix(item, outer)
        colour, ink = self._paint(item, stroke=True) if stroked else (0, 0)
        native.stroke_width(item, self._float_pointers[0])
        width = self._floats[0] * sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
        dashed = native.dash_count(item) > 0
        for points, kinds in self._figures(map(native.path_segment, repeat(item), range(count)), matrix):
            boxes = _shown(_box(points), clip) if len(points) > 2 else []
            if alpha and not is_white(fill) and sum(drawing.add_thin(box, fill) for box in boxes):
                continue
            curved = raw.FPDF_SEGMENT_BEZIERTO in kinds
            drawing.shapes += [
                Shape(box, order, fill if alpha else None, alpha == 255, curved, len(points))
                for box in boxes
                if min(box[2] - box[0], box[3] - box[1]) > THIN
            ]
            if ink and not is_white(colour):
                if curved or any(
                    min(abs(a[0] - b[0]), abs(a[1] - b[1])) > LEVEL for a, b in pairwise(points)
                ):
                    drawing.squiggles += _shown(_box(points), clip)
                for (start, end), kind in zip(pairwise(points), kinds[1:], strict=True):
                    if kind == raw.FPDF_SEGMENT_LINETO:
                        for ends in _shown_stroke(start, end, width, clip):
                            drawing.add_stroke(*ends, width, colour, dashed)

    def _figures(self, segments: Iterable[int], matrix: Matrix) -> list[Figure]:
        a, b, c, d, e, f = matrix
        x_pointer, y_pointer = self._float_pointers[:2]
        figures: list[Figure] = []
        for segment in map(native.handle, segments):
            native.segment_point(segment, x_pointer, y_pointer)
            kind = native.segment_type(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
                figures.append(([], []))
            x, y = self._floats[:2]
            figures[-1][0].append((a * x + c * y + e, b * x + d * y + f))
            figures[-1][1].append(kind)
        return figures


def _box(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _shown(box: Box, clip: Clip) -> list[Box]:
    if clip is None:
        return [box]
    parts = (overlap(box, window) for window in clip)
    return [part for part in parts if part[0] <= part[2] and part[1] <= part[3]]


def _shown_stroke(start: Point, end: Point, width: float, clip: Clip) -> list[tuple[Point, Point]]:
    """What shows of a level or upright stroke; a slanting one whole, if any of it may show."""
    if clip is None:
        return [(start, end)]
    left, top, right, bottom = box = _box([start, end])
    if min(right - left, bottom - top) > LEVEL:
        return [(start, end)] if _shown(box, clip) else []
    # A border on the edge of its window still shows by half its width.
    across, down = (0.0, width / 2) if right - left > bottom - top else (width / 2, 0.0)
    windows = [(x0 - across, y0 - down, x1 + across, y1 + down) for x0, y0, x1, y1 in clip]
    return [(part[:2], part[2:]) for part in _shown(box, windows)]
