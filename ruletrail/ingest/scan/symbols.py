"""What Tesseract reads badly and shape tells well: asterisks, dots, bullets, raised figures and specks."""

import numpy as np

from ruletrail.ingest.scan.pixels import Blots, Mask, find_blots, streaks, stretches
from ruletrail.ingest.scan.rows import Row
from ruletrail.ingest.scan.words import Word

DOT = 0.21  # ems: the most that a full stop measures, in bold typewriter type
STAR = (0.22, 0.58)  # ems: the heights of asterisks
BULLET = (0.22, 0.5)  # ems: the widths of bullets
RAISED = (0.35, 0.56)  # ems: the heights of superscript figures; a quotation mark is shorter
RISE = 0.18  # ems above the baseline: nothing of a line's own letters ends this high
ON_BASELINE = 0.07  # ems from the baseline to the foot of a full stop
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
        specks[index] = blots.area[index] < small or abs(bottom - row.base) > ON_BASELINE * row.em
    return ink & ~blots.mask(specks) if specks.any() else ink


def find_symbols(row: Row, ink: Mask) -> list[Word]:
    """The asterisks, the dots of leaders and ellipses, and a bullet at the start."""
    blots = find_blots(ink)
    order = np.argsort(blots.left)
    height, width = blots.height / row.em, blots.width / row.em
    rise = (row.base - blots.bottom) / row.em
    profile = np.append(0, np.cumsum(ink.sum(axis=0)))
    alone = profile[blots.right] - profile[blots.left] <= 1.15 * blots.area  # with nothing over or under it

    sized, marks = (height >= STAR[0]) & (height <= STAR[1]), height >= 0.15
    # In a row of nothing else, asterisks stand on its baseline, and one that is plain vouches for the rest.
    only = marks.any() and sized[marks].all() and np.ptp(height[marks]) < 0.1
    counts = np.where(sized & (only | (rise >= RISE) & alone), np.rint(width / height + 0.15), 0).astype(int)
    plain = np.array([bool(count) and _are_stars(blots, n, count) for n, count in enumerate(counts)], bool)
    stars = counts * (plain | (only and plain.any()))
    words = [_symbol("*" * stars[n], blots, int(n)) for n in np.flatnonzero(stars)]

    solid = (blots.area > 0.72 * blots.width * blots.height) & (np.abs(width - height) < 0.06)
    bullets = solid & (width >= BULLET[0]) & (width <= BULLET[1]) & alone & (rise > 0.03) & (stars == 0)
    words += [_symbol("•", blots, int(n)) for n in order[:1] if bullets[n]]

    dots = (np.maximum(height, width) <= DOT) & (np.abs(rise) < ON_BASELINE) & alone
    for start, end in stretches(dots[order], 3):
        words += [_symbol(".", blots, int(n)) for n in order[start:end]]
    return words


def find_superscripts(row: Row, ink: Mask) -> list[tuple[int, int]]:
    """The columns of raised figures. Read with their line, they would join the number before them."""
    pieces = stretches(ink.any(axis=0))
    raised = np.zeros(len(pieces), bool)
    for number, (left, right) in enumerate(pieces):
        rises = (row.base - np.flatnonzero(ink[:, left:right].any(axis=1))) / row.em
        raised[number] = rises[-1] > RISE and RAISED[0] <= rises[0] - rises[-1] + 1 / row.em <= RAISED[1]
    return [(pieces[start][0], pieces[end - 1][1]) for start, end in stretches(raised)]


def _symbol(text: str, blots: Blots, index: int) -> Word:
    return Word(text, int(blots.left[index]), int(blots.right[index]), SHAPED)


def _are_stars(blots: Blots, index: int, count: int) -> bool:
    """Whether a blot is so many asterisks: each about square, with a spoke from its top to its middle."""
    left, top, right, bottom = blots.box(index)
    if not 0.72 <= (right - left) / count / (bottom - top) <= 1.3:
        return False
    for star in np.array_split(blots.labels[top:bottom, left:right] == index + 1, count, axis=1):
        height, width = star.shape
        spoke = star[: round(0.55 * height), round(0.38 * width) : round(0.62 * width)].any(axis=1)
        shoulders = star[: max(height // 10, 1), [0, 1, -2, -1]]
        legs = [len(stretches(row)) for row in star[height // 2 :]]
        if spoke.mean() < 0.85 or shoulders.any() or star.mean() > 0.7 or max(legs) < 2:
            return False
        if len(find_blots(np.pad(~star, 1, constant_values=True)).area) > 1 and star.mean() < 0.45:
            return False  # it has a loop
    return True
