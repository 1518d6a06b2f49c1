"""What Tesseract reads badly and shape tells well: asterisks, dots, bullets, raised figures and specks."""

from typing import NamedTuple

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Blots, Mask, find_blots, inked, streaks, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.ocr.words import Word

DOT = 0.21  # ems: the most that a full stop measures, in bold typewriter type
STEM = 0.1  # ems: the stems of regular type, for a row that is partly bold
STAR = (0.22, 0.58)  # ems: the heights of asterisks
BULLET = (0.22, 0.5)  # ems: the widths of bullets
RAISED = (0.35, 0.56)  # ems: the heights of superscript figures; a quotation mark is shorter
SMALL = 0.27  # ems: the height of those that a face has ready drawn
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
    small = (2 / 3 * min(stem_width(ink, row), STEM * row.em)) ** 2  # a full stop is as wide as a stem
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

    words = _asterisks(row, ink)
    solid = (blots.area > 0.72 * blots.width * blots.height) & (np.abs(width - height) < 0.06)
    bullets = solid & (width >= BULLET[0]) & (width <= BULLET[1]) & alone & (rise > 0.03)
    words += [_symbol("•", blots, int(n)) for n in order[:1] if bullets[n] and not words]

    dots = (np.maximum(height, width) <= DOT) & (np.abs(rise) < ON_BASELINE) & alone
    for start, end in stretches(dots[order], 3):
        words += [_symbol(".", blots, int(n)) for n in order[start:end]]
    return words


def find_superscripts(row: Row, ink: Mask) -> list[tuple[int, int]]:
    """The columns of raised figures. Read with their line, they would join the number before them."""
    pieces = _pieces(row, ink)
    raised = np.array([piece.rise >= RISE and _is_figure(piece, row, ink) for piece in pieces], bool)
    return [(pieces[start].left, pieces[end - 1].right) for start, end in stretches(raised)]


class _Piece(NamedTuple):
    """The ink between two gaps: a character, even if it is broken."""

    left: int
    right: int
    rise: float  # ems from the baseline to its foot
    height: float  # ems


def _is_figure(piece: _Piece, row: Row, ink: Mask) -> bool:
    """Of a superscript's height. The smallest are told from quotation marks by a foot with a stem on it."""
    if not SMALL <= piece.height < RAISED[0]:
        return RAISED[0] <= piece.height <= RAISED[1]
    part = ink[:, piece.left : piece.right]
    filled = part.sum(axis=1)[inked(part.T)]
    waist = filled[len(filled) * 2 // 3]
    return bool(filled[-2:].max() >= max(0.8 * part.shape[1], 1.5 * waist, 0.13 * row.em))


def _pieces(row: Row, ink: Mask) -> list[_Piece]:
    found = []
    for left, right in stretches(inked(ink)):
        rows = np.flatnonzero(ink[:, left:right].any(axis=1)).tolist()
        found.append(
            _Piece(left, right, (row.base - rows[-1] - 1) / row.em, (rows[-1] + 1 - rows[0]) / row.em)
        )
    return found


def _symbol(text: str, blots: Blots, index: int) -> Word:
    return Word(text, int(blots.left[index]), int(blots.right[index]), SHAPED)


def _asterisks(row: Row, ink: Mask) -> list[Word]:
    pieces = [piece for piece in _pieces(row, ink) if piece.height >= 0.15]
    sized = [piece for piece in pieces if STAR[0] <= piece.height <= STAR[1]]
    # In a row of nothing else they stand on its baseline, and one that is plain vouches for the rest.
    only = bool(sized) and len(sized) == len(pieces) and np.ptp([piece.height for piece in sized]) < 0.1
    counts = {
        piece: count_stars(ink[:, piece.left : piece.right]) for piece in sized if only or piece.rise >= RISE
    }
    least = int(only and any(counts.values()))
    return [
        Word("*" * max(count, least), p.left, p.right, SHAPED)
        for p, count in counts.items()
        if count or least
    ]


def count_stars(ink: Mask) -> int:
    """How many asterisks this is: each about square, with a spoke from its top to its middle, and legs."""
    rows = np.flatnonzero(ink.any(axis=1))
    ink = ink[rows[0] : rows[-1] + 1]
    height, count = len(ink), int(ink.shape[1] / len(ink) + 0.65)
    if not count or not 0.72 <= ink.shape[1] / count / height <= 1.3:
        return 0
    for star in np.array_split(ink, count, axis=1):
        width = star.shape[1]
        spoke = star[: round(0.55 * height), round(0.38 * width) : round(0.62 * width)].any(axis=1)
        shoulders = star[: max(height // 10, 1), [0, 1, -2, -1]]
        legs = max(len(stretches(line)) for line in star[height // 2 :])
        if spoke.mean() < 0.85 or shoulders.any() or star.mean() > 0.7 or legs < 2:
            return 0
    return count
