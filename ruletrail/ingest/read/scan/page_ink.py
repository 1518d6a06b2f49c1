"""A page's ink sorted into rows of text, rulings and the rest."""

from dataclasses import dataclass, replace

import numpy as np

from ruletrail.ingest.read.scan.baselines import TALL, Baseline, gather
from ruletrail.ingest.read.scan.ink.clutter import LETTER, edges, pictures, sideways
from ruletrail.ingest.read.scan.ink.picture import Picture
from ruletrail.ingest.read.scan.ink.pixels import (
    Blots,
    Ints,
    Mask,
    PixelBox,
    find_blots,
    grow,
    inked,
    stretches,
    widths,
)
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.ink.rulings import LONG, level_lines, lift_grid
from ruletrail.ingest.read.scan.strokes.detect import HEAVIEST

SPECK = 0.055  # ems: the side of a square of ink smaller than any full stop
ABOVE, BELOW = 1.0, 0.45  # ems of a strip around its baseline: room for accents and a double underline
BEYOND = 2.0  # ems of a strip to either side of its text, to see whether a line runs on
SEAL = 10  # ems: what lies within a smaller picture is part of it; a larger one may be a frame around text
MOST_BLOTS = 15_000  # twice a page of small print: more is the grain of a picture
MOST_ROWS = 300  # three columns of small print
DARKEST = 0.35  # of the page under ink: twice as much as on a page of bold type
SUNK = 0.16  # ems: the most that an underline which touches its letters adds to their height
SPACE = 0.18  # ems: serifs that touch each other do not run across a gap this wide
SMALLEST = 14  # pixels to the em: no smaller type can be read


@dataclass(frozen=True, slots=True)
class Layout:
    em: float  # pixels: the size of the body type
    rows: list[Row]
    grid: list[PixelBox]
    lines: list[PixelBox]  # long level lines outside the grid: marks, or rulings
    pictures: list[PixelBox]
    sideways: list[PixelBox]


def lay_out(picture: Picture) -> Layout:
    ink = picture.ink
    blots = find_blots(ink)
    em = _body_size(blots)
    if (shadows := edges(blots, em)).any():
        ink &= ~blots.mask(shadows)
    if ink.mean() > DARKEST or (blots.height >= LETTER * em).sum() > MOST_BLOTS:
        return Layout(em, [], [], [], [blots.box(blots.area > 0)], [])
    ink, grid = lift_grid(ink, blots, em)
    # Long lines are left out while rows are found, but for where letters cross them.
    level = level_lines(ink, LONG * em)
    lines = level & (HEAVIEST * em >= widths(ink.T).T)
    blots = find_blots(ink & ~lines)
    free = blots.area >= (SPECK * em) ** 2
    grain = []
    if free.sum() > MOST_BLOTS:  # the dots of a screen or of heavy dirt are smaller than letters
        free &= blots.area > 4 * np.median(blots.area[free])
        grain = [blots.box(~free)]
    drawn = pictures(blots, em)
    free &= ~drawn
    for left, top, right, bottom in blots.boxes(drawn):
        if max(right - left, bottom - top) < SEAL * em:
            free &= ~blots.within((left, top, right, bottom))
    turned = sideways(blots, free, em)
    for box in turned:
        free &= ~blots.within(box)
    baselines, owners = gather(blots, free, blots.touching(grow(lines)), em)
    if len(baselines) > MOST_ROWS:
        return Layout(em, [], [], [], [blots.box(free)], [])
    # Touching letters of two rows make a blot that is too tall for its own row's type.
    sizes = np.array([*(baseline.em for baseline in baselines), np.inf])[owners]
    joint = blots.height > 1.2 * sizes
    rows = [
        _off_underline(_cut(picture, lines, blots, owners == n, joint, b))
        for n, b in enumerate(baselines)
        if b.em >= SMALLEST
    ]
    grain += [blots.box(b.members) for b in baselines if b.em < SMALLEST]
    whole = find_blots(level & grow(lines, round(HEAVIEST * em), 0))
    long = whole.boxes(whole.width >= 2 * LONG * em)
    return Layout(
        em, sorted(rows, key=lambda row: row.baseline), grid, long, blots.boxes(drawn) + grain, turned
    )


def _body_size(blots: Blots) -> float:
    """From the height of the commonest tall letters, in pixels."""
    heights: Ints = blots.height[(blots.height >= 12) & (blots.height <= 150)]  # type of 5 to 50 points
    if len(heights) < 5:
        return 46.0  # 11 points
    tall = np.sort(heights)[len(heights) * 4 // 5]
    return float(np.median(heights[(heights > 0.85 * tall) & (heights < 1.1 * tall)])) / TALL


def _cut(picture: Picture, lines: Mask, blots: Blots, owned: Mask, joint: Mask, baseline: Baseline) -> Row:
    """The strip of one row, sheared so that its baseline is straight, without the ink of other rows."""
    em, (height, width) = baseline.em, lines.shape
    left, _, right, _ = blots.box(owned)
    across = np.arange(max(left - round(BEYOND * em), 0), min(right + round(BEYOND * em), width))
    base = round(ABOVE * em)
    down = np.rint(baseline.level + baseline.slope * across).astype(np.intp)
    down = np.clip(down + np.arange(-base, round(BELOW * em))[:, None], 0, height - 1)
    labels = blots.labels[down, across]
    # A joint blot gives each row what lies between ascenders and descenders.
    top, bottom = base - round(0.75 * em), base + round(0.22 * em)
    shared = np.append(False, joint & (blots.height < 2.4 * em))
    shared &= np.bincount(labels[base - 3], minlength=len(shared)) > 0
    own = (np.append(False, owned) & ~shared)[labels]
    own[top:bottom] |= shared[labels[top:bottom]]
    own[top:] |= lines[down[top:], across]  # a higher line underlines the row above
    own[:, :3] = own[:, -3:] = False  # so that every line has paper beyond its ends
    return Row(picture.grey[down, across], own, int(across[0]), baseline.at((left + right) / 2), base, em)


def _off_underline(row: Row) -> Row:
    """Letters that are blurred into their underline seem to stand on its lower edge. Raise the baseline."""
    letters = inked(row.ink[row.base - round(0.45 * row.em) : row.base - round(SUNK * row.em)])
    for y in range(row.base - round(SUNK * row.em), row.base - 1):
        for start, end in stretches(row.ink[y], round(2 * LONG * row.em)):
            if (
                stretches(~letters[start:end], round(SPACE * row.em))
                and letters[start:end].sum() > 0.3 * letters.sum()
            ):
                rise = row.base - y + 1
                return replace(row, base=y - 1, baseline=row.baseline - rise, em=row.em - rise / TALL)
    return row
