"""Everything on a page that is not text: lines however they are drawn, shapes and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ruletrail.model.text.blocks import Box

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
    squiggles: list[Box] = field(default_factory=list)  # around each path that is not all level or upright
    shapes: list[Shape] = field(default_factory=list)
    pictures: list[Shape] = field(default_factory=list)
    clipped: set[int] = field(default_factory=set)  # text objects that a clipping path hides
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
