"""Blots gathered into rows of text, each cut out as a strip with a straight baseline."""

from dataclasses import dataclass

import numpy as np

from ruletrail.ingest.scan.picture import Picture
from ruletrail.ingest.scan.pixels import Blots, Grey, Ints, Mask, PixelBox, find_blots, grow, widths
from ruletrail.ingest.scan.rulings import LONG, level_lines, lift_grid

TALL = 0.69  # ems: the height of capitals, digits and ascenders in common faces
ABOVE, BELOW = 1.0, 0.42  # ems of a strip around its baseline: room for accents and a double underline
SPECK = 0.055  # ems: the side of a square of ink smaller than any full stop
LETTER = 0.3  # ems of the body type: a lower blot is punctuation, and does not make a row
PICTURE = 5.0  # ems of the body type: a taller blot is no letter


@dataclass(frozen=True, slots=True)
class Row:
    """One line of text, across all columns. Its strip has `base` rows of pixels above the baseline."""

    grey: Grey
    ink: Mask
    left: int  # of the strip, on the page
    baseline: float  # on the page
    base: int
    em: float  # pixels

    def box(self, left: int, right: int) -> PixelBox:
        """The place on the page of the type between two columns of the strip."""
        top, bottom = self.baseline - 0.8 * self.em, self.baseline + 0.2 * self.em
        return self.left + left, round(top), self.left + right, round(bottom)


@dataclass(frozen=True, slots=True)
class Layout:
    em: float  # pixels: the size of the body type
    rows: list[Row]
    grid: list[PixelBox]
    lines: list[PixelBox]  # long level lines outside the grid: marks, or rulings
    unread: list[PixelBox]  # pictures and sideways text


def body_size(blots: Blots) -> float:
    heights = blots.height[(blots.height >= 12) & (blots.height <= 150)]  # pixels: letters of 5 to 50 points
    if len(heights) < 5:
        return 46.0  # 11 points
    usual = np.percentile(heights, 80)
    return float(np.median(heights[(heights > 0.85 * usual) & (heights < 1.1 * usual)].tolist() or usual) / TALL)


def sideways(blots: Blots, em: float) -> Mask:
    """The blots that stand in columns as letters stand in words."""
    letters = (np.maximum(blots.height, blots.width) >= LETTER * em) & (blots.width <= 1.5 * em)
    # Spreading by 0.1 em joins the letters of a word, and seldom one line of text to the next.
    words = find_blots(grow(blots.mask(letters)[::2, ::2], 0, round(0.05 * em)))
    seeds = (words.height * 2 >= 2.2 * em) & (words.height >= 2.5 * words.width)
    found = np.zeros(len(letters), bool)
    for seed in np.flatnonzero(seeds):
        left, top, right, bottom = (2 * side for side in words.box(int(seed)))
        column = (blots.left >= left - 0.3 * em) & (blots.right <= right + 0.3 * em)
        inside = column & letters & (blots.top >= top) & (blots.bottom <= bottom)
        if inside.sum() >= 4 and np.median(blots.height[inside]) < 0.6 * em:
            found |= inside
    return found


def lay_out(picture: Picture) -> Layout:
    ink = picture.ink
    em = body_size(find_blots(ink))
    ink, grid = lift_grid(ink, em)
    lines = level_lines(ink, LONG * em)
    lines &= widths(ink.T).T <= 0.16 * em  # where a letter crosses a line, it stays
    blots = find_blots(ink & ~lines)
    free = blots.area >= (SPECK * em) ** 2
    unread = _set_aside(blots, free, em)
    groups = _join(blots, _chains(blots, np.flatnonzero(free & (blots.height >= LETTER * em))), em)
    owners = _owners(blots, groups, free)
    # Asterisks and dashes may have a row to themselves.
    strays = free & (owners < 0) & (blots.width >= 0.2 * em) & (blots.height >= 0.05 * em)
    groups += _join(blots, _chains(blots, np.flatnonzero(strays & ~blots.touching(grow(lines)))), em)
    owners = _owners(blots, groups, free)
    owner_of = np.concatenate(([-1], owners))
    rows = [_cut(picture, ink, lines, blots, owner_of == n, group) for n, group in enumerate(groups)]
    whole = find_blots(level_lines(ink, LONG * em) & grow(lines, round(0.15 * em), 0))
    long = [whole.box(int(index)) for index in np.flatnonzero(whole.width >= 2 * LONG * em)]
    return Layout(em, sorted(rows, key=lambda row: row.baseline), grid, long, unread)


def _set_aside(blots: Blots, free: Mask, em: float) -> list[PixelBox]:
    """The boxes of pictures and sideways text, whose blots are no longer free."""
    boxes = []
    turned = sideways(blots, em)
    while turned.any():
        left, top, right, bottom = blots.box(int(turned.argmax()))
        column = free & (blots.left >= left - 0.45 * em) & (blots.right <= right + 0.45 * em)
        while True:  # the rest of the line: whatever follows in the same column, word by word
            near = column & (blots.bottom >= top - 1.5 * em) & (blots.top <= bottom + 1.5 * em)
            if not near.any() or blots.box(near)[1::2] == (top, bottom):
                break
            _, top, _, bottom = blots.box(near)
        turned[turned.argmax()] = False
        if near.any() and (turned & near).sum() >= 0.25 * near.sum():
            boxes.append(blots.box(near))
            free &= ~near
        turned &= ~near
    for index in np.flatnonzero(free & (blots.height > PICTURE * em)):
        boxes.append(blots.box(int(index)))
        free[index] = False
    return boxes


def _chains(blots: Blots, chosen: Ints) -> list[Ints]:
    """Blots that follow each other from left to right at one height."""
    chains: list[list[int]] = []
    tops, bottoms, rights = (np.zeros(len(chosen)) for _ in range(3))
    for index in chosen[np.argsort(blots.left[chosen])].tolist():
        left, top, right, bottom = blots.left[index], blots.top[index], blots.right[index], blots.bottom[index]
        count, height = len(chains), bottom - top
        heights = bottoms[:count] - tops[:count]
        shared = np.minimum(bottoms[:count], bottom) - np.maximum(tops[:count], top)
        fits = (shared >= 0.5 * np.minimum(heights, height)) & (left - rights[:count] <= 2.2 * heights)
        if fits.any():
            best = int(np.argmax(fits * shared / np.maximum(heights, height)))
            chains[best].append(index)
            tops[best] += (top - tops[best]) / 3
            bottoms[best] += (bottom - bottoms[best]) / 3
            rights[best] = max(rights[best], right)
        else:
            chains.append([index])
            tops[count], bottoms[count], rights[count] = top, bottom, right
    return [np.array(chain) for chain in chains]


@dataclass(slots=True)
class _Group:
    """The letters of a row, and the baseline that they stand on."""

    members: Ints
    level: float  # of the baseline, at column 0 of the page
    slope: float
    em: float

    def baseline(self, across: Ints) -> Ints:
        return np.rint(self.level + self.slope * across).astype(np.intp)


def _measure(blots: Blots, members: Ints, body: float) -> _Group:
    across, bottoms = (blots.left[members] + blots.right[members]) / 2, blots.bottom[members]
    # Most letters stand on the baseline; of two equal parties, as in "(a)" or "by", the upper one does.
    votes = (np.abs(bottoms[:, None] - bottoms) <= 0.06 * body).sum(axis=1)
    level, slope = float(bottoms[votes == votes.max()].min()), 0.0
    if len(members) <= 5 and blots.height[members[[0, -1]]].min() > 0.8 * body > blots.height[members].min():
        level = float(bottoms[1:-1].min()) if len(members) > 2 else level
    standing = np.abs(bottoms - level) <= 0.09 * body
    level = float(np.median(bottoms[standing]))
    if standing.sum() >= 12:  # paper stretches in the feeder, so each long row has a slope of its own
        for reach in (0.09, 0.04):
            standing = np.abs(bottoms - level - slope * across) <= max(reach * body, 1.5)
            if standing.sum() >= 6:
                slope, level = np.polyfit(across[standing], bottoms[standing], 1)
    rises = level + slope * across - blots.top[members]
    high = np.sort(rises)[-1 - len(rises) // 16]  # all but the odd bracket or accent
    em = float(np.mean(rises[(rises >= 0.88 * high) & (rises <= 1.08 * high)].tolist() or high)) / TALL
    if em < 0.78 * body and len(members) < 12:  # a few small letters, or asterisks, show no size
        em = body
    return _Group(members, level, slope, max(em, LETTER * body))


def _join(blots: Blots, chains: list[Ints], body: float) -> list[_Group]:
    """Chains on one baseline as one row, so that a label or a cell is read in context."""
    groups: list[_Group] = []
    for chain in sorted(chains, key=len, reverse=True):
        part = _measure(blots, chain, body)
        left, top, right, bottom = blots.box(chain)
        for group in groups:
            baseline = group.level + group.slope * left
            if abs(baseline - bottom) > group.em:
                continue
            level = abs(baseline - part.level - part.slope * left) <= 0.13 * group.em
            within = top >= baseline - 0.95 * group.em and bottom <= baseline + 0.33 * group.em
            start, _, end, _ = blots.box(group.members)
            amid = left < end + group.em and right > start - group.em
            if within and (amid or (level and part.em > 0.75 * group.em)):
                group.members = np.concatenate((group.members, chain))
                break
        else:
            groups.append(part)
    return groups


def _owners(blots: Blots, groups: list[_Group], free: Mask) -> Ints:
    """For each blot, the row that it belongs to, or -1. Punctuation goes to the nearest row."""
    owners, nearest = np.full(len(free), -1), np.full(len(free), np.inf)
    middles = (blots.top + blots.bottom) / 2
    for number, group in enumerate(groups):
        left, _, right, _ = blots.box(group.members)
        rise = (group.baseline(blots.left) - middles) / group.em
        distance = np.abs(rise - 0.27)  # ems from the middle of the line, underline included
        beside = (blots.right >= left - 1.5 * group.em) & (blots.left <= right + 1.5 * group.em)
        taken = free & beside & (distance < np.minimum(nearest, 0.62))
        owners[taken], nearest[taken] = number, distance[taken]
    for number, group in enumerate(groups):
        owners[group.members] = number
    return owners


def _cut(picture: Picture, ink: Mask, lines: Mask, blots: Blots, owned: Mask, group: _Group) -> Row:
    em, (height, width) = group.em, ink.shape
    left, _, right, _ = blots.box(owned[1:])
    across = np.arange(max(left - round(2 * em), 0), min(right + round(2 * em), width))
    base = round(ABOVE * em)
    down = np.clip(group.baseline(across) + np.arange(-base, round(BELOW * em))[:, None], 0, height - 1)
    # A letter that touches one in the next row belongs to both.
    shared = np.concatenate(([False], (blots.height > 1.2 * em) & (blots.height < 2.4 * em)))
    labels = blots.labels[down, across]
    own = owned[labels]
    core = slice(base - round(0.75 * em), base + round(0.22 * em))
    if shared[labels].any():
        own &= ~shared[labels]
        own[core] |= (shared & (owned | (np.bincount(labels[base - 3], minlength=len(shared)) > 0)))[labels[core]]
    # The underline of the row above is not this row's; a line along the tops of its letters is.
    own[core.start :] |= lines[down, across][core.start :]
    baseline = group.level + group.slope * (left + right) / 2
    return Row(picture.grey[down, across], own & ink[down, across], int(across[0]), baseline, base, em)
