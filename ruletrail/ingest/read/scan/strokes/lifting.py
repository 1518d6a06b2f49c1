"""Lines taken off a row of text, and the letters that they crossed mended."""

from collections.abc import Sequence

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Mask, find_blots, grow, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.strokes.detect import Stroke
from ruletrail.model.text.blocks import Style

EYE = 0.36  # ems: the widest opening in an e, under which a strike may hide the bar
BOWL = 0.25  # ems: the farthest that the bowl of an a, or the spine of an s, runs along a strike
TAIL = 0.2  # ems: wider ink on an underline is the foot of a letter that sits on it, not a descender
CLOSE = 0.05  # ems below the baseline: only a tail reaches a lower line
THIN = 0.06  # ems: the tail of a comma is wider, and so stays even if it is pale
NECK = 60  # of 255: how much paler than the letter and the line the blur between them is
CRUMB = 5  # pixels of area: what is left of a ragged edge


def lift(row: Row, strokes: Sequence[Stroke], *, bars: bool = True) -> Mask:
    """The row's ink without these lines. With `bars`, the bars that a strike seems to hide are put back."""
    ink = row.ink.copy()
    for stroke in strokes:
        part = ink[:, stroke.left : stroke.right]
        if stroke.style is Style.UNDERLINE:
            _cut_bridges(part, row, stroke)
        part &= ~stroke.band(len(ink), 1) | _needed(part, stroke, row.em, bars)
    if strokes:
        blots = find_blots(ink)
        crumbs = blots.touching(grow(row.ink & ~ink)) & ((blots.height <= 2) | (blots.area <= CRUMB))
        ink &= ~blots.mask(crumbs)
    return ink


def _cut_bridges(part: Mask, row: Row, stroke: Stroke) -> None:
    """Blur joins letters to a close underline by pale necks. Left on, one makes a comma of a point."""
    columns = np.arange(part.shape[1])
    for start, end in stretches(part[stroke.tops - 1, columns] & part[stroke.tops - 2, columns]):
        near = slice(max(start - 2, 0), end + 2)
        paler, y = neck(row, stroke, stroke.left + start, stroke.left + end)
        if paler >= NECK and part[y, near].sum() < THIN * row.em:
            part[y : stroke.tops[start], near] = False


def neck(row: Row, underline: Stroke, left: int, right: int) -> tuple[int, int]:
    """How much paler the ink grows between a character and a close underline, and in which row of pixels."""
    top = int(underline.tops[np.clip(left - underline.left, 0, underline.length - 1)])
    if not 0 <= top - row.base <= CLOSE * row.em:
        return 0, top
    shades = row.grey[row.base - 3 : top + underline.thickness, max(left - 2, 0) : right + 2].min(axis=1)
    paler = shades - np.maximum(np.minimum.accumulate(shades), np.minimum.accumulate(shades[::-1])[::-1])
    return int(paler.max()), row.base - 3 + int(paler.argmax())


def _needed(part: Mask, stroke: Stroke, em: float, bars: bool) -> Mask:
    """The pixels of a line and its edges that belong to letters."""
    rows, columns = np.arange(len(part))[:, None], np.arange(part.shape[1])
    over, under = stroke.tops - 1, stroke.tops + stroke.thickness
    # What goes on for two pixels beyond the line is a letter; less is the line's ragged edge.
    upper = part[over, columns] & part[over - 1, columns] & ~stroke.bare
    lower = part[under, columns] & part[np.minimum(under + 1, len(part) - 1), columns] & ~stroke.bare
    needed: Mask = (rows == over) & upper | (rows == under) & lower
    entries, exits = stretches(upper), stretches(lower)
    crossings = _crossings(entries, exits, stroke.thickness)
    for entry, leaving in crossings:
        for step in range(stroke.thickness):
            share = (step + 1) / (stroke.thickness + 1)
            start, end = (round(a + (b - a) * share) for a, b in zip(entry, leaving, strict=True))
            needed[stroke.tops[start:end] + step, columns[start:end]] = True
    ending = sorted(set(entries) - {entry for entry, _ in crossings})
    starting = sorted(set(exits) - {leaving for _, leaving in crossings})
    kept = np.zeros(len(columns), bool)
    if stroke.style is Style.UNDERLINE:
        for start, end in ending:
            kept[start:end] = end - start < TAIL * em
    elif bars:
        kept = _hidden_bars(upper, lower, ending, starting, em)
    return needed | stroke.band(len(part), 1) & kept


Stretch = tuple[int, int]


def _crossings(entries: list[Stretch], exits: list[Stretch], thickness: int) -> list[tuple[Stretch, Stretch]]:
    """Where a letter goes in above the line and comes out below, upright or slanting by up to 45 degrees."""

    def pairs(reach: int) -> list[tuple[Stretch, Stretch]]:
        return [(a, b) for a in entries for b in exits if b[0] < a[1] + reach and b[1] > a[0] - reach]

    upright = pairs(0)
    entered, left = {a for a, _ in upright}, {b for _, b in upright}
    return upright + [(a, b) for a, b in pairs(thickness + 1) if a not in entered or b not in left]


def _hidden_bars(upper: Mask, lower: Mask, ending: list[Stretch], starting: list[Stretch], em: float) -> Mask:
    """A stroke that stops at a strike has turned along it: leftwards in an e, rightwards in an s or an a."""
    kept = np.zeros(len(upper), bool)
    eye, bowl = round(EYE * em), round(BOWL * em)
    for start, end in ending:
        first = max(start - eye, 0)
        back = np.flatnonzero(upper[first:start] & grow(lower[None], 2, 0)[0, first:start])
        onward = np.flatnonzero(lower[end : end + bowl])
        if len(onward) and any(begin == end + onward[0] for begin, _ in starting):
            kept[start : end + onward[0]] = True
        elif len(back):
            kept[first + back[-1] : end] = True
    for start, end in starting:
        onward = np.flatnonzero(upper[end : end + bowl] & lower[end : end + bowl])
        if len(onward) and not kept[max(start - 1, 0) : end].any():
            kept[start : end + onward[0]] = True
    return kept
