"""Underlines and strikes in a row of text, told from the bars and tails that letters have of their own."""

from dataclasses import dataclass

import numpy as np

from ruletrail.ingest.scan.pixels import Floats, Ints, Mask, streaks, stretches, widths
from ruletrail.ingest.scan.rows import Row
from ruletrail.model.text import Style

STRIKE_ZONE = (0.13, 0.40)  # ems above the baseline: clear of the serifs, and of the bars of f and t
UNDERLINE_ZONE = 0.04  # ems below the baseline: clear of round letters
HEAVIEST = 0.16  # ems: two lines that a scanner has run together
SHORTEST = 0.2  # ems: the line under a full stop or through an i
SURE = 2.2  # ems: longer than letters make by touching each other or a dash
BARE = 0.2  # of a line's length at least is clear of letters, even through bold type


@dataclass(frozen=True, slots=True, eq=False)
class Stroke:
    """A level line between two columns of a row's strip."""

    style: Style  # UNDERLINE or STRIKE
    left: int
    right: int
    tops: Ints  # for each column
    thickness: int
    bare: Mask  # the columns where no letter touches it

    @property
    def middle(self) -> float:
        return float(self.tops.mean()) + self.thickness / 2

    def band(self, height: int, margin: int = 0) -> Mask:
        """Its pixels, in its own columns of a strip of this height."""
        rows = np.arange(height)[:, None]
        return (rows >= self.tops - margin) & (rows < self.tops + self.thickness + margin)


def find_strokes(row: Row) -> tuple[list[Stroke], list[Stroke]]:
    """The lines that are surely marks, and short strikes that only the letters under them can confirm."""
    low, high = (row.base - round(rise * row.em) for rise in STRIKE_ZONE)
    under = row.base + round(UNDERLINE_ZONE * row.em)
    depths = widths(row.ink.T).T.astype(np.intp)
    taken = np.zeros_like(row.ink)
    sure: list[Stroke] = []
    possible: list[Stroke] = []
    for style, top, bottom in (Style.STRIKE, high, low), (Style.UNDERLINE, under, len(row.ink) - 1):
        # Two rows of pixels at a time, because a thin line wavers.
        pairs = row.ink[top:bottom] | row.ink[top + 1 : bottom + 1]
        ys, starts, ends = streaks(pairs)
        for index in np.argsort(starts - ends, kind="stable")[: (ends - starts >= SHORTEST * row.em).sum()]:
            y, left, right = int(ys[index]) + top, int(starts[index]), int(ends[index])
            if taken[y : y + 2, left:right].any(axis=0).mean() > 0.5:
                continue
            if style is Style.STRIKE and not _sticks_out(row, y, left, right):
                continue
            stroke = _trace(row, depths, style, y, left, right)
            if stroke is None:
                continue
            if _is_strike(row, stroke) if style is Style.STRIKE else _is_underline(row, stroke):
                sure.append(stroke)
            elif style is Style.STRIKE and _may_be_strike(row, stroke):
                possible.append(stroke)
            else:
                continue
            taken[:, left:right] |= stroke.band(len(taken))
    return sure, possible


def _sticks_out(row: Row, y: int, left: int, right: int) -> bool:
    """A quick test that spares tracing most letters: is it long, tall or free at an end?"""
    if right - left >= 0.55 * row.em or row.ink[: row.base - round(0.56 * row.em), left:right].any():
        return True
    reach = round(0.1 * row.em)
    return not row.ink[[y - reach, y + 1 + reach]][:, [left, right - 1]].any()


def _trace(row: Row, depths: Ints, style: Style, y: int, left: int, right: int) -> Stroke | None:
    """The line that runs through two rows of pixels, if enough of it is thin and on one course."""
    depth = np.maximum(depths[y, left:right], depths[y + 1, left:right])
    enough = max(BARE * len(depth), 3)
    thin = np.sort(depth[depth <= HEAVIEST * row.em])
    if len(thin) < enough:
        return None
    bare = depth <= thin[len(thin) // 3] + 1
    columns = np.flatnonzero(bare)
    middles = (y + 1 - np.argmin(row.ink[y::-1, left:right], axis=0) + depth / 2)[columns]
    course = _course(columns, middles, row.em)
    bare[columns[np.abs(middles - course) > 1]] = False
    if bare.sum() < enough:
        return None
    thickness = round(float(depth[bare].mean()))
    tops = np.floor(np.interp(np.arange(len(depth)), columns, course) - thickness / 2 + 0.5).astype(np.intp)
    return Stroke(style, left, right, np.clip(tops, 2, len(row.ink) - thickness - 1), thickness, bare)


def _course(columns: Ints, middles: Floats, em: float) -> Floats:
    """The median height of a line, over an em of bare columns at a time."""
    parts = np.array_split(np.arange(len(columns)), max(len(columns) // round(em), 1))
    medians = [np.sort(middles[part])[len(part) // 2] for part in parts]
    return np.interp(columns, [columns[part[len(part) // 2]] for part in parts], medians)


def _beside(row: Row, stroke: Stroke) -> tuple[Mask, Mask]:
    """The columns with ink over the line, and those with ink under it."""
    ink, rows = row.ink[:, stroke.left : stroke.right], np.arange(len(row.ink))[:, None]
    return (ink & (rows < stroke.tops - 1)).any(axis=0), (ink & (rows > stroke.tops + stroke.thickness)).any(axis=0)


def stubs(row: Row, stroke: Stroke) -> int:
    """How many of a line's ends stop in the open, rather than in a letter or by curving away."""
    count = 0
    for end, columns in (0, slice(stroke.left - 2, stroke.left + 1)), (-1, slice(stroke.right - 1, stroke.right + 2)):
        top, bottom = stroke.tops[end], stroke.tops[end] + stroke.thickness
        around = row.ink[top - 3 : top - 1, columns].any() or row.ink[bottom + 1 : bottom + 3, columns].any()
        count += bool(stroke.bare[end] and not around)
    return count


def _is_strike(row: Row, stroke: Stroke) -> bool:
    if stroke.right - stroke.left < SURE * row.em:
        return False
    _, beneath = _beside(row, stroke)
    return len(stretches(beneath)) >= 3 or beneath.mean() > 0.6


def _may_be_strike(row: Row, stroke: Stroke) -> bool:
    over, beneath = _beside(row, stroke)
    length = (stroke.right - stroke.left) / row.em
    if not beneath.any() or stroke.middle < row.base - STRIKE_ZONE[1] * row.em:
        return False  # a dash, or the top of a letter
    if stubs(row, stroke) == 2:
        return True
    # A strike spans its characters, where the bar of an A or the waist of an 8 does not.
    beyond = row.ink[: row.base, [max(stroke.left - 2, 0), min(stroke.right + 1, row.ink.shape[1] - 1)]]
    tall = row.ink[: row.base - round(0.56 * row.em), stroke.left : stroke.right].any()
    return bool(over.any() and not beyond.any(axis=0).all() and length >= (0.38 if tall else 0.55))


def _is_underline(row: Row, stroke: Stroke) -> bool:
    """The tail of a g and the foot of a p are level too, but short and joined on."""
    over, beneath = _beside(row, stroke)
    length, ends = (stroke.right - stroke.left) / row.em, stubs(row, stroke)
    if not row.ink[: row.base, stroke.left : stroke.right].any(axis=0).mean() > (0 if length > 1.2 else 0.15):
        return False  # an underscore, or a blank to fill in
    if length >= 1.2:
        return True
    if ends == 2:
        return bool(stroke.bare.mean() > 0.9 or beneath.any() or length >= 0.48)
    return bool(length >= 0.55 and stroke.bare.mean() > 0.45 and (ends or length >= 0.8))
