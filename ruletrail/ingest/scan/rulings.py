"""Table grids, frames and change bars, taken off the page before its text is looked for."""

import numpy as np

from ruletrail.ingest.scan.pixels import Blots, Mask, PixelBox, find_blots, grow, widths

UPRIGHT = 1.05  # ems: taller than a bracket, and no taller than the side of a one-line cell
ALONE = 2.5  # ems: an upright line that meets no other must be taller than a letter of a title
SLENDER = 15  # times as tall as wide: the change bar of one line, and not the l of a title
LONG = 1.5  # ems: wider than any letter
THICK = 0.3  # ems: a heavier stroke is a letter of a logo, or a bar
REACH = 3  # pixels by which two borders may miss each other at a corner


def level_lines(ink: Mask, length: float) -> Mask:
    """The ink in level streaks of this length, which may waver by a pixel."""
    return ink & (widths(grow(ink, 0, 1)) >= length)


def lift_grid(ink: Mask, blots: Blots, em: float) -> tuple[Mask, list[PixelBox]]:
    """The page without its upright lines and the level ones that meet them, and those lines."""
    if blots.height.max(initial=0) < UPRIGHT * em:
        return ink, []
    tall = ink & blots.mask(blots.height >= UPRIGHT * em)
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
    return ink & ~grid, uprights.boxes(standing) + levels.boxes(lying)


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
