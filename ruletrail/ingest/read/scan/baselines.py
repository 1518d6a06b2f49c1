"""Blots gathered into rows of text, each with its baseline and type size."""

from dataclasses import dataclass

import numpy as np

from ruletrail.ingest.read.scan.ink.clutter import LETTER
from ruletrail.ingest.read.scan.ink.pixels import Blots, Ints, Mask
from ruletrail.ingest.read.scan.ocr.symbols import STAR, count_stars

TALL = 0.69  # ems: the height of capitals, digits and ascenders in common faces
REACH = 1.3  # ems: letters farther apart are chained separately, and joined if they share a baseline
STANDING = 0.06  # ems between the feet of letters on one baseline
SAME_LEVEL = 0.13  # ems between the baselines of two cells, or a label and its text, in one row
DESCENT = 0.28  # ems: the most that a letter hangs below the baseline
MIDDLE, SPREAD = 0.27, 0.62  # ems: a row takes in this much around this height, from accents to underlines
FEW = 12  # letters are too few to show a slope, or that the type is small


@dataclass(slots=True)
class Baseline:
    members: Ints  # the blots that were found on it
    level: float  # at column 0 of the page
    slope: float
    em: float

    def at(self, across: float) -> float:
        return float(self.level + self.slope * across)


def gather(blots: Blots, free: Mask, on_lines: Mask, em: float) -> tuple[list[Baseline], Ints]:
    """The baselines of the free blots, and for each blot the number of its baseline, or -1."""
    found = _join(blots, _chains(blots, free & (blots.height >= LETTER * em), em), em)
    # Asterisks, dots and dashes may have a row to themselves, and ragged edges of lines may not.
    strays = free & (_owners(blots, found, free) < 0) & ~on_lines & (blots.width >= 0.08 * em)
    found += _join(blots, [c for c in _chains(blots, strays, em) if _is_type(blots, c, em)], em)
    return found, _owners(blots, found, free)


def _is_type(blots: Blots, chain: Ints, em: float) -> bool:
    """Three like dots, a dash or an asterisk, rather than dirt."""
    areas = blots.area[chain]
    dots = len(chain) >= 3 and areas.max() < 2 * areas.min()
    dash = (blots.width[chain] >= 0.22 * em) & (blots.width[chain] >= 2 * blots.height[chain])
    stars = (
        count_stars(blots.labels[top:bottom, left:right] > 0)
        for left, top, right, bottom in blots.boxes(chain[blots.height[chain] >= STAR[0] * em])
    )
    return bool(dots or dash.all() or any(stars))


def _chains(blots: Blots, chosen: Mask, em: float) -> list[Ints]:
    """Blots that follow each other from left to right at one height."""
    chains: list[list[int]] = []
    tops, bottoms, rights = np.zeros((3, chosen.sum()))
    order = np.flatnonzero(chosen)[np.argsort(blots.left[chosen])]
    for index, (left, top, right, bottom) in zip(order.tolist(), blots.boxes(order), strict=True):
        count, height = len(chains), bottom - top
        heights = bottoms[:count] - tops[:count]
        shared = np.minimum(bottoms[:count], bottom) - np.maximum(tops[:count], top)
        # Small print beside a title is a row of its own, where a broken letter or a superscript is close.
        unlike = np.maximum(heights, height) > 2.2 * np.minimum(heights, height)
        reach = np.where(unlike, 0.3 * np.maximum(heights, height), REACH * np.maximum(heights / TALL, em))
        near = left - rights[:count] <= reach
        fits = near & (shared >= 0.5 * np.minimum(heights, height))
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


def _measure(blots: Blots, members: Ints, body: float) -> Baseline:
    across, bottoms = (blots.left[members] + blots.right[members]) / 2, blots.bottom[members]
    # Most letters stand on the baseline; but those that hang below it may outnumber them, as in "(a)".
    votes = (np.abs(bottoms[:, None] - bottoms) <= STANDING * body).sum(axis=1)
    likeliest = bottoms[votes.argmax()]
    higher = (likeliest - bottoms > 2 * STANDING * body) & (likeliest - bottoms < DESCENT * body)
    if (votes * higher).max() >= 0.4 * votes.max():
        likeliest = bottoms[(votes * higher).argmax()]
    standing = np.abs(bottoms - likeliest) <= STANDING * body
    level, slope = float(np.median(bottoms[standing])), 0.0
    if standing.sum() >= FEW:  # paper slips in the feeder, so each long row has a slope of its own
        for reach in 1.5 * STANDING, STANDING, 0.7 * STANDING:
            standing = np.abs(bottoms - level - slope * across) <= max(reach * body, 1.5)
            if standing.sum() >= FEW // 2 and np.ptp(across[standing]) > 4 * body:
                slope, level = np.polyfit(across[standing], bottoms[standing], 1).tolist()
    rises = level + slope * across - blots.top[members]
    tall = np.sort(rises)[-1 - len(rises) // 16]  # all but the odd bracket or accent
    em = float(np.median(rises[np.abs(rises - tall) <= 0.12 * abs(tall)])) / TALL
    short = np.median(rises) > 0.85 * tall and 0.6 * body < em < 0.82 * body  # as in "any case"
    if em < LETTER * body or (len(members) < FEW and (short or em < 0.6 * body)):
        em = body
    return Baseline(members, level, slope, em)


def _join(blots: Blots, chains: list[Ints], body: float) -> list[Baseline]:
    """Chains on one baseline as one row, so that a label or a cell is read in context."""
    found: list[Baseline] = []
    for chain in sorted(chains, key=len, reverse=True):
        part = _measure(blots, chain, body)
        left, top, right, bottom = blots.box(chain)
        for row in found:
            level = row.at(left)
            if top < level - 0.95 * row.em or bottom > level + 0.4 * row.em:
                continue
            lower = (part.at(left) - level) / row.em  # all of a short chain may hang, as "(g)" does
            even = -SAME_LEVEL <= lower <= (DESCENT if len(chain) <= 4 else SAME_LEVEL)
            if _gap(blots, row, left, right) < (1 if len(chain) <= 2 else 0.3) * row.em or (
                even and part.em > 0.75 * row.em
            ):
                row.members = np.concatenate((row.members, chain))
                break
        else:
            found.append(part)
    return found


def _owners(blots: Blots, rows: list[Baseline], free: Mask) -> Ints:
    """Punctuation goes to the nearest row that has letters near it, or on both sides."""
    owners, nearest = np.full(len(free), -1), np.full(len(free), np.inf)
    loose = free.copy()
    for number, row in enumerate(rows):
        owners[row.members], loose[row.members] = number, False
    middles = (blots.top + blots.bottom) / 2
    for number, row in enumerate(rows):
        left, _, right, _ = blots.box(row.members)
        down = np.abs(row.level + row.slope * blots.left - MIDDLE * row.em - middles)
        beside = (blots.right >= left - REACH * row.em) & (blots.left <= right + REACH * row.em)
        for index in np.flatnonzero(loose & beside & (down < SPREAD * row.em)):
            distance = down[index] + _gap(blots, row, blots.left[index], blots.right[index])
            if distance < nearest[index]:
                owners[index], nearest[index] = number, distance
    return owners


def _gap(blots: Blots, row: Baseline, left: int, right: int) -> int:
    """The pixels from something to the nearest letter of a row, across the page."""
    return max(int(np.maximum(blots.left[row.members] - right, left - blots.right[row.members]).min()), 0)
