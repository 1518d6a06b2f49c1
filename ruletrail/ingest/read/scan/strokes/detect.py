"""Underlines and strikes in a row of text, told from the bars and tails that letters have of their own."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Floats, Ints, Mask, grow, inked, streaks, stretches, widths
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.model.text.blocks import Style

STRIKE_ZONE = (0.13, 0.40)  # ems above the baseline: clear of the serifs, and of the bars of f and t
UNDERLINE_ZONE = 0.04  # ems below the baseline: clear of round letters
HEAVIEST = 0.16  # ems: two lines that a scanner has run together
SHORTEST = 0.2  # ems: the line under a full stop or through an i
SURE = 2.2  # ems: longer than letters make by touching each other or a dash
TAILS = 1.25  # ems: longer than the tails of two letters that touch
BLANK = 1.5  # ems: more than the spaces that an underline takes in
TWO_SPACES = 2.1  # ems between the ink on each side of them, in a typewriter face
TAB = 3.5  # ems: more than a label, and more than the tab after it
LOW = 0.2  # ems below the baseline: a border clears the descenders, and most underlines do not
LOWEST = 0.35  # ems below the baseline: even the second line of a double underline lies higher
BREAK = 4  # pixels of a thin underline that a scanner may drop
BARE = 0.2  # of a line's length at least is clear of letters, even through bold type


@dataclass(frozen=True, slots=True, eq=False)
class Stroke:
    """A level line between two columns of a row's strip."""

    style: Style  # UNDERLINE or STRIKE; PLAIN for a ruling that passes close by
    left: int
    right: int
    tops: Ints  # for each column
    thickness: int
    bare: Mask  # the columns where no letter touches it

    @property
    def middle(self) -> float:
        return float(self.tops.mean()) + self.thickness / 2

    @property
    def length(self) -> int:
        return self.right - self.left

    def crosses(self, left: int, right: int) -> bool:
        return self.left < right and left < self.right

    def overlaps(self, other: Stroke) -> bool:
        return self.style is other.style and self.crosses(other.left, other.right)

    def doubles(self, other: Stroke) -> bool:
        """Whether the two are the halves of a double line."""
        shared = min(self.right, other.right) - max(self.left, other.left)
        return (
            self is not other
            and self.style is other.style
            and shared >= 0.85 * max(self.length, other.length)
        )

    def band(self, height: int, margin: int = 0) -> Mask:
        """Its pixels, in its own columns of a strip of this height."""
        rows = np.arange(height)[:, None]
        return (rows >= self.tops - margin) & (rows < self.tops + self.thickness + margin)


def find_strokes(row: Row) -> tuple[list[Stroke], list[Stroke]]:
    """The lines that are surely marks, and short ones that only the letters beside them can confirm."""
    low, high = (row.base - round(rise * row.em) for rise in STRIKE_ZONE)
    under = row.base + round(UNDERLINE_ZONE * row.em)
    depths = widths(row.ink.T).T.astype(np.intp)
    taken = np.zeros_like(row.ink)
    sure: list[Stroke] = []
    possible: list[Stroke] = []
    for style, top, bottom in (Style.STRIKE, high, low), (Style.UNDERLINE, under, len(row.ink) - 1):
        # Two rows of pixels at a time, because a thin line wavers.
        pairs = row.ink[top:bottom] | row.ink[top + 1 : bottom + 1]
        if style is Style.UNDERLINE:
            pairs |= ~grow(~grow(widths(pairs) >= 1.5 * SHORTEST * row.em, BREAK // 2, 0), BREAK // 2, 0)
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
                sure.append(replace(stroke, style=Style.PLAIN) if _is_ruling(row, stroke) else stroke)
            elif _may_be_strike(row, stroke) if style is Style.STRIKE else _may_be_underline(row, stroke):
                possible.append(stroke)
            else:
                continue
            taken[:, left:right] |= stroke.band(len(taken))
    # A short line along a longer one is its ragged edge: it is lifted, and means nothing.
    sure = [replace(s, style=Style.PLAIN) if _is_fringe(s, sure, row.em) else s for s in sure]
    underlines = [stroke for stroke in sure if stroke.style is Style.UNDERLINE]
    sure, possible = ([_cut_back(stroke, underlines, row.em) for stroke in each] for each in (sure, possible))
    return sure, [stroke for stroke in possible if not any(stroke.overlaps(other) for other in sure)]


def _is_fringe(stroke: Stroke, others: list[Stroke], em: float) -> bool:
    return any(
        stroke.overlaps(other)
        and stroke.length < min(other.length, SURE * em)
        and abs(stroke.middle - other.middle)
        < (HEAVIEST * em if stroke.length < 0.5 * other.length else other.thickness)
        for other in others
    )


def _cut_back(stroke: Stroke, underlines: list[Stroke], em: float) -> Stroke:
    """A strike may run on into the bar of an e or a 4 in the new text beside it. That text is underlined."""
    left, right, letter = stroke.left, stroke.right, round(0.6 * em)
    for other in underlines if stroke.style is Style.STRIKE else ():
        if max(left + SHORTEST * em, right - letter) <= other.left < right <= other.right + 2:
            right = other.left
        if other.left - 2 <= left < other.right <= min(right - SHORTEST * em, left + letter):
            left = other.right
    kept = slice(left - stroke.left, right - stroke.left)
    return replace(stroke, left=left, right=right, tops=stroke.tops[kept], bare=stroke.bare[kept])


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
    thin = np.sort(depth[(depth > 0) & (depth <= HEAVIEST * row.em)])
    if len(thin) < enough:
        return None
    bare = (depth > 0) & (depth <= thin[len(thin) // 3] + 1)
    columns = np.flatnonzero(bare)
    middles = (y + 1 - np.argmin(row.ink[y::-1, left:right], axis=0) + depth / 2)[columns]
    course = _course(columns, middles, row.em)
    bare[columns[np.abs(middles - course) > 1]] = False
    if bare.sum() < enough:
        return None
    thickness = round(float(depth[bare].mean()))
    tops = np.floor(np.interp(np.arange(len(depth)), columns, course) - thickness / 2 + 0.5).astype(np.intp)
    return Stroke(style, left, right, np.clip(tops, 3, len(row.ink) - thickness - 2), thickness, bare)


def _course(columns: Ints, middles: Floats, em: float) -> Floats:
    """The median height of a line, over an em of bare columns at a time."""
    if len(columns) < 2 * em:
        return np.full(len(columns), np.sort(middles)[len(middles) // 2])
    parts = np.array_split(np.arange(len(columns)), max(len(columns) // round(em), 1))
    medians = [np.sort(middles[part])[len(part) // 2] for part in parts]
    return np.asarray(np.interp(columns, [columns[part[len(part) // 2]] for part in parts], medians))


def _beside(row: Row, stroke: Stroke) -> tuple[Mask, Mask]:
    """The columns with ink over the line, and those with ink under it."""
    ink, rows = row.ink[:, stroke.left : stroke.right], np.arange(len(row.ink))[:, None]
    return inked(ink & (rows < stroke.tops - 1)), inked(ink & (rows > stroke.tops + stroke.thickness))


def stubs(row: Row, stroke: Stroke, length: int = 1) -> int:
    """How many of a line's ends run so many pixels in the open, and neither stop in a letter nor curve."""
    count = 0
    for end, start in (0, stroke.left - 2), (-1, stroke.right - length):
        top, bottom = stroke.tops[end], stroke.tops[end] + stroke.thickness
        near = row.ink[:, start : start + length + 2]
        count += bool(
            stroke.bare[end] and not near[top - 3 : top - 1].any() and not near[bottom + 1 : bottom + 3].any()
        )
    return count


def _is_strike(row: Row, stroke: Stroke) -> bool:
    if stroke.length < SURE * row.em:
        return False
    _, beneath = _beside(row, stroke)
    return len(stretches(beneath)) >= 3 or beneath.mean() > 0.6


def _may_be_strike(row: Row, stroke: Stroke) -> bool:
    over, beneath = _beside(row, stroke)
    ink, rise = row.ink[:, stroke.left : stroke.right], (row.base - stroke.middle) / row.em
    if not beneath.any() or rise > STRIKE_ZONE[1]:
        return False  # a dash, or the top of a letter
    if not over.any():  # as over a full stop; the arm of an r is higher, and has more under it
        return bool(stubs(row, stroke) == 2 and rise < 0.34 and beneath.mean() < 0.7)
    columns = np.arange(ink.shape[1])
    crosses = ink[stroke.tops - 2, columns].any() and ink[stroke.tops + stroke.thickness + 1, columns].any()
    if stubs(row, stroke) == 2:
        return bool(crosses or beneath.mean() < 0.7)  # a colon is not touched
    # A strike spans its characters, where the bar of an A or the waist of an 8 does not.
    beyond = row.ink[: row.base, [stroke.left - 2, stroke.right + 1]]
    tall = ink[: row.base - round(0.56 * row.em)].any()
    return bool(
        crosses and not beyond.any(axis=0).all() and len(columns) >= (0.38 if tall else 0.55) * row.em
    )


def _is_underline(row: Row, stroke: Stroke) -> bool:
    """Longer than any tail, or clear of the letters."""
    length = stroke.length / row.em
    filled = inked(row.ink[: row.base, stroke.left : stroke.right])
    if length >= SURE or (length >= TAILS and stroke.bare.mean() > 0.55):
        return bool(filled.any() or length > BLANK)
    around = row.ink[:, stroke.left - 1 : stroke.right + 1]
    top, bottom = stroke.tops.min(), stroke.tops.max() + stroke.thickness
    # With nothing over it, it is an underscore.
    return bool(
        filled.mean() >= 0.15 and not around[top - 2].any() and not around[bottom + 1 : bottom + 2].any()
    )


def _may_be_underline(row: Row, stroke: Stroke) -> bool:
    return bool(stroke.bare.mean() >= 0.35 and row.ink[: row.base, stroke.left : stroke.right].any())


def _is_ruling(row: Row, stroke: Stroke) -> bool:
    """A border or a blank to fill in runs on past the text, where an underline keeps to it."""
    if stroke.style is Style.STRIKE:
        return False
    if stroke.middle > row.base + LOWEST * row.em:
        return True
    filled = inked(row.ink[: row.base, stroke.left : stroke.right])
    blanks = [(start, end) for start, end in stretches(~filled) if end - start > BLANK * row.em]
    if sum(end - start for start, end in blanks) > 0.7 * len(filled):
        return True
    is_low = stroke.middle > row.base + LOW * row.em
    return is_low and not all(_is_within_text(start, end, len(filled), row.em) for start, end in blanks)


def _is_within_text(start: int, end: int, length: int, em: float) -> bool:
    """Whether a blank over a line is a space in a sentence, and no gap between cells or run past the end."""
    widest = TAB if start < TAB * em else TWO_SPACES
    return start > 0 and end < length and end - start < widest * em
