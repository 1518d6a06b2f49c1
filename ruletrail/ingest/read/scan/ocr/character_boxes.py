"""Where each word of a row lies, and each character of a word. Tesseract's own boxes stray too far."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Floats, Mask, stretches

# Advances in ems, midway between Times and Helvetica. Other characters take a default by their case.
ADVANCES = {
    "'’‘|": 0.22,
    ".,:;!ijl/\\": 0.26,
    'ft()[]{}-rI“”"': 0.33,
    "sJ*": 0.44,
    "acez?": 0.48,
    "w&": 0.72,
    "mM%": 0.83,
    "W@—": 0.96,
}
LONGEST = 90  # characters: a longer word is shared out evenly, as is one with no room for its characters
BEARING = 0.05  # ems of paper that a character has on either side
ADVANCE = {letter: advance for letters, advance in ADVANCES.items() for letter in letters}


def _advance(letter: str) -> float:
    return ADVANCE.get(letter, 0.68 if letter.isupper() else 0.52)


def part(words: Sequence[str], pieces: Floats, hints: Sequence[float]) -> list[int]:
    """Which piece of ink each word starts with, and lastly the number of pieces.

    `pieces` holds the start and end of each, and `hints` where Tesseract says that the words start, in ems.
    """
    starts, ends = pieces.T
    gaps = np.append(starts[1:] - ends[:-1], 0)
    inked = ends[-1] - starts[0] - np.sort(gaps)[::-1][: len(words) - 1].sum()
    spans = ends[None, :] - starts[:, None]  # from one piece to another
    fits = []
    for advances in [sum(map(_advance, word)) for word in words], [0.6 * len(word) for word in words]:
        scale = inked / (sum(advances) - 2 * BEARING * len(words))
        steps = [
            np.where(
                spans > 0, 4 * np.square(spans - scale * (advance - 2 * BEARING)) / (1 + advance), np.inf
            )
            + 0.3 * np.minimum(np.abs(starts - hint), 1)[:, None]
            - 5 * np.minimum(gaps, 0.7)
            for advance, hint in zip(advances, hints, strict=True)
        ]
        fits.append(_cheapest(np.pad(step, ((0, 1), (1, 0)), constant_values=np.inf) for step in steps))
    return min(fits)[1]


def _cheapest(steps: Iterable[Floats]) -> tuple[float, list[int]]:
    """The cheapest way from the first place to the last, where each step has a cost from any place to any."""
    costs, came = None, []
    for step in steps:
        totals = step[:1] if costs is None else costs[:, None] + step
        came.append(totals.argmin(axis=0))
        costs = totals.min(axis=0)
    assert costs is not None
    path = [len(costs) - 1]
    for choice in reversed(came):
        path.append(int(choice[path[-1]]))
    return float(costs[-1]), path[::-1]


def locate(text: str, ink: Mask, em: float) -> list[tuple[int, int]]:
    """The columns of each character's ink, in the image of a word."""
    profile = ink.sum(axis=0)
    pieces = stretches(profile > 0)
    natural = np.array([_advance(letter) for letter in text])
    if 2 * len(text) > len(profile) or len(text) > LONGEST:
        return list(pairwise(np.linspace(0, len(profile), len(text) + 1).astype(int).tolist()))
    if len(pieces) == len(text) and all(
        advance / 6 < (end - start) / em < max(advance, 0.5) + 0.25
        for (start, end), advance in zip(pieces, natural, strict=True)
    ):
        return pieces
    # The type may be proportional or a typewriter's; the better fit says which.
    fits = [_cuts(advances, profile / em, em) for advances in (natural, np.ones(len(text)))]
    cuts = min(fits)[1]
    found = []
    for start, end in pairwise(cuts):
        inside = [(max(a, start), min(b, end)) for a, b in pieces if a < end and b > start]
        found.append((inside[0][0], inside[-1][1]) if inside else (start, end))
    return found


def _cuts(advances: Floats, profile: Floats, em: float) -> tuple[float, list[int]]:
    """The cost and the columns of the cuts that part the least ink and best keep these proportions."""
    width, bearing = len(profile), round(BEARING * em)
    step = width // 200 + 1  # a long word is cut more coarsely, to bound the work
    places = np.append(np.arange(0, width, step), width)
    through = np.append(np.minimum.reduceat(profile, places[:-1]), 0)
    parted = np.where(through > 0, 0.25 + 3 * through, 0)
    edges = places + np.where(places == 0, -bearing, 0) + np.where(places == width, bearing, 0)
    spans = (edges[None, :] - edges[:, None]) / em
    inked = np.append(0, np.cumsum(profile))[places]
    blank = np.where(spans <= 0, np.inf, np.where(inked[None, :] == inked[:, None], 2.0, 0.0))
    shares = advances * spans[0, -1] / advances.sum()
    cost, path = _cheapest(blank + 12 * np.square(spans - share) + parted for share in shares)
    return cost, places[path].tolist()
