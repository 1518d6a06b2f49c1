"""Table grids, frames and change bars, taken off the page before its text is looked for."""

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import (
    Blots,
    Mask,
    PixelBox,
    find_blots,
    grow,
    inked,
    streaks,
    stretches,
    widths,
)

UPRIGHT = 1.05  # ems: taller than a bracket, and no taller than the side of a one-line cell
ALONE = 2.5  # ems: an upright line that meets no other must be taller than a letter of a title
SLENDER = 15  # times as tall as wide: the change bar of one line, and not the l of a title
LONG = 1.5  # ems: wider than any letter
THICK = 0.3  # ems: a heavier stroke is a letter of a logo, or a bar
HAIR = 3  # pixels: a thicker line does not break up
# Ems: the longest gap in a broken border, and the least that its longest piece measures.
LEVEL_BREAK = (1.0, 0.5)  # the dots of a leader are shorter
UPRIGHT_BREAK = (0.3, 1.0)  # stems above each other are farther apart, and shorter
DIGIT = 0.45  # ems: the underline of one digit
CLEAR = 0.3  # ems: an underline or a strike has letters closer than this
MERGED = 1.2  # pixels: more than a border's ragged edge adds to it
SMOOTH = 7  # pixels over which that edge is evened out
FLUSH = 0.13  # ems between the end of an underline and that of its letters
REACH = 3  # pixels by which two borders may miss each other at a corner


def level_lines(ink: Mask, length: float) -> Mask:
    """The ink in level streaks of this length, which may waver by a pixel."""
    return ink & (widths(grow(ink, 0, 1)) >= length)


def lift_grid(ink: Mask, blots: Blots, em: float) -> tuple[Mask, list[PixelBox]]:
    """The page without its upright lines and the level ones that meet them, and those lines."""
    gaps = _gaps(ink, em, *LEVEL_BREAK) | _gaps(np.ascontiguousarray(ink.T), em, *UPRIGHT_BREAK).T
    if gaps.any():
        blots = find_blots(ink | gaps)
    if blots.height.max(initial=0) < UPRIGHT * em:
        return ink, []
    tall = blots.mask(blots.height >= UPRIGHT * em)
    uprights = find_blots(level_lines(np.ascontiguousarray(tall.T), UPRIGHT * em).T)
    levels = find_blots(level_lines(tall, LONG * em))
    standing = uprights.area <= THICK * em * uprights.height
    lying = levels.area <= THICK * em * levels.width
    meets = _meetings(uprights, standing, levels, lying)
    slender = uprights.height**2 >= SLENDER * uprights.area
    standing &= (
        (meets.sum(axis=1) >= 2) | (uprights.height >= ALONE * em) | (slender & _are_whole(uprights, blots))
    )
    lying &= meets[standing].sum(axis=0) >= 2  # an underline may touch one side of its cell
    grid = grow(uprights.mask(standing)) | grow(levels.mask(lying))
    for index in np.flatnonzero(lying):
        _spare_underlines(grid, ink, levels, int(index), em)
    return ink & ~grid, uprights.boxes(standing) + levels.boxes(lying)


def _gaps(ink: Mask, em: float, dropped: float, piece: float) -> Mask:
    """What a scanner has dropped of thin level lines that stand clear of text, and so mark none."""
    thin = np.zeros_like(ink)
    thin[HAIR:-HAIR] = ink[HAIR:-HAIR] & ~ink[: -2 * HAIR] & ~ink[2 * HAIR :]
    rows, starts, ends = streaks(grow(thin, 0, 1))
    gaps = np.zeros_like(ink)
    if not len(rows):
        return gaps
    firsts = np.flatnonzero(
        np.append(True, (rows[1:] != rows[:-1]) | (starts[1:] - ends[:-1] > dropped * em))
    )
    lefts, rights = starts[firsts], np.maximum.reduceat(ends, firsts)
    filled, longest = np.add.reduceat(ends - starts, firsts), np.maximum.reduceat(ends - starts, firsts)
    broken = (longest >= piece * em) & (filled > 0.4 * (rights - lefts)) & (filled < rights - lefts)
    broken &= rights - lefts >= UPRIGHT * em
    for y, left, right in zip(rows[firsts][broken], lefts[broken], rights[broken], strict=True):
        near = ink[max(y - round(CLEAR * em), 0) : y + round(CLEAR * em), left:right].copy()
        middle = min(y, round(CLEAR * em))
        near[max(middle - HAIR, 0) : middle + HAIR + 1] = False
        if inked(near).mean() < 0.2:
            gaps[y, left:right] |= ~inked(ink[max(y - 1, 0) : y + 2, left:right])
    return gaps


def _spare_underlines(grid: Mask, ink: Mask, levels: Blots, index: int, em: float) -> None:
    """Where a border is thicker for just the length of the words over it, an underline has run into it."""
    left, top, right, bottom = levels.box(index)
    own = levels.labels[top:bottom, left:right] == index + 1
    depths = np.convolve(own.sum(axis=0), np.ones(SMOOTH) / SMOOTH, "same")
    flush = round(FLUSH * em)
    for start, end in stretches(depths >= np.percentile(depths, 15) + MERGED, round(DIGIT * em)):
        level = top + int(np.median(own[:, start:end].argmax(axis=0)))
        above = slice(max(level - round(0.6 * em), 0), max(level - HAIR, 0))
        letters = np.pad(inked((ink[above] & ~grid[above])[:, left:right]), 2 * flush)
        # From two flushes before its start, to two after its end.
        found = np.flatnonzero(letters[start : end + 4 * flush])
        if len(found) and flush <= found[0] <= 3 * flush and flush <= found[-1] - (end - start) <= 3 * flush:
            grid[level - 1 : level + 2, left + start : left + end] = False


def _are_whole(parts: Blots, blots: Blots) -> Mask:
    """The parts that make up nearly all of their blots."""
    inside = parts.labels > 0
    areas = np.zeros(len(parts.area), np.intp)
    areas[parts.labels[inside] - 1] = blots.area[blots.labels[inside] - 1]
    return parts.area >= 0.9 * areas


def _meetings(uprights: Blots, standing: Mask, levels: Blots, lying: Mask) -> Mask:
    """For each upright line, the level lines that it meets."""
    meets = np.zeros((len(standing), len(lying)), bool)
    for index in np.flatnonzero(standing):
        left, top, right, bottom = uprights.box(int(index))
        across = (levels.left <= right + REACH) & (levels.right >= left - REACH)
        meets[index] = lying & across & (levels.top <= bottom + REACH) & (levels.bottom >= top - REACH)
    return meets
