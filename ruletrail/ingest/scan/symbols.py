"""What Tesseract reads badly and shape tells well: asterisks, dots, bullets, raised figures and specks."""

import numpy as np

from ruletrail.ingest.scan.pixels import Blots, Mask, find_blots, grow, streaks, stretches
from ruletrail.ingest.scan.rows import Row
from ruletrail.ingest.scan.words import Word

DOT = 0.21  # ems: the most that a full stop measures, in bold typewriter type
STAR = (0.22, 0.58)  # ems: the heights of asterisks
BULLET = (0.22, 0.5)  # ems: the widths of bullets
RAISED = (0.35, 0.56)  # ems: the heights of superscript figures; a quotation mark is shorter
RISE = 0.18  # ems above the baseline: nothing of a line's own letters ends this high
SHAPED = 90.0  # the confidence given to a symbol that is known by its shape


def stem_width(ink: Mask, row: Row) -> float:
    """The usual width of the upright strokes, in pixels; 0 where there are none."""
    _, starts, ends = streaks(ink[row.base - round(0.42 * row.em) : row.base - round(0.08 * row.em)])
    lengths = np.sort(ends - starts)
    return float(lengths[len(lengths) // 4 : len(lengths) * 7 // 10 + 1].mean()) if len(lengths) else 0.0


def without_specks(row: Row, ink: Mask) -> Mask:
    """The ink without the dots that are too small for a full stop, or stand where no letter has one."""
    blots = find_blots(ink)
    small = 0.45 * stem_width(ink, row) ** 2
    specks = np.zeros(len(blots.area), bool)
    for index in np.flatnonzero(np.maximum(blots.width, blots.height) <= 0.14 * row.em):
        left, top, right, bottom = blots.box(int(index))
        around = ink[max(top - 2, 0) : bottom + 2, max(left - 2, 0) : right + 2]
        if around.sum() > blots.area[index] or ink[bottom : row.base, max(left - 3, 0) : right + 1].any():
            continue  # a piece of a broken letter, or the dot of an i or a colon
        specks[index] = blots.area[index] < small or abs(bottom - row.base) > 0.07 * row.em
    return ink & ~blots.mask(specks) if specks.any() else ink


def find_symbols(row: Row, ink: Mask) -> tuple[list[Word], list[tuple[int, int]]]:
    """The symbols of a row, and the columns of its superscripts, which have to be read on their own."""
    blots = find_blots(ink)
    order = np.argsort(blots.left)
    height, width = blots.height / row.em, blots.width / row.em
    rise = (row.base - blots.bottom) / row.em
    alone = np.zeros(len(order), bool)  # nothing over or under it, bar a kerned neighbour's edge
    profile = np.append(0, np.cumsum(ink.sum(axis=0)))
    alone[:] = profile[blots.right] - profile[blots.left] <= 1.15 * blots.area

    sized = (height >= STAR[0]) & (height <= STAR[1]) & alone
    eligible = sized if sized.all() else sized & (rise >= RISE)
    stars = np.array([_stars(blots, int(n)) if eligible[n] else 0 for n in range(len(order))], int)
    if not stars.all():
        stars[rise < RISE] = 0
    round_ = (width >= BULLET[0]) & (width <= BULLET[1]) & (np.abs(width - height) < 0.06)
    bullets = round_ & alone & (blots.area > 0.72 * blots.width * blots.height) & (stars == 0)
    words = [_symbol("*" * stars[n], blots, int(n)) for n in np.flatnonzero(stars)]
    words += [_symbol("•", blots, int(n)) for n in order[:1] if bullets[n] and rise[n] > 0.03]

    dots = (np.maximum(height, width) <= DOT) & (np.abs(rise) < 0.07) & alone
    for start, end in stretches(dots[order]):
        if end - start >= 3:
            words += [_symbol(".", blots, int(n)) for n in order[start:end]]

    raised = (height >= RAISED[0]) & (height <= RAISED[1]) & (rise >= RISE) & alone & (stars == 0)
    return words, [blots.box(order[start:end])[::2] for start, end in stretches(raised[order])]


def _symbol(text: str, blots: Blots, index: int) -> Word:
    return Word(text, int(blots.left[index]), int(blots.right[index]), SHAPED)


def _stars(blots: Blots, index: int) -> int:
    """How many asterisks this blot is: each about square, solid in the middle and open at the top corners."""
    left, top, right, bottom = blots.box(index)
    count = round((right - left) / (bottom - top) + 0.15)
    if not count or not 0.72 <= (right - left) / count / (bottom - top) <= 1.3:
        return 0
    for star in np.array_split(blots.labels[top:bottom, left:right] == index + 1, count, axis=1):
        height, width = star.shape
        corner = max(round(0.13 * height), 1)
        middle = star[round(0.4 * height) : round(0.6 * height), round(0.4 * width) : round(0.6 * width)]
        spike = star[:corner, width // 3 : -(width // 3)]
        if middle.mean() < 0.7 or not spike.any() or star[:corner, [0, -1]].any() or star.mean() > 0.68:
            return 0
        if not grow(star)[height // 2 :, : width // 4].any() or _hollow(star):
            return 0
    return count


def _hollow(star: Mask) -> bool:
    """Whether the middle column leaves the ink and meets it again, as in an e, an s or an 8."""
    return len(stretches(star[:, star.shape[1] // 2])) > 1 and not star[:, star.shape[1] // 2].mean() > 0.75
