"""Where each character of a word lies. Tesseract's own character boxes stray by a letter or more."""

import numpy as np

from ruletrail.ingest.scan.pixels import Floats, Mask, stretches

# Advances in ems, midway between Times and Helvetica. Other characters take a default by their case.
ADVANCES = {
    "'’‘|": 0.22,
    ".,:;!ijl/\\": 0.26,
    "ft()[]{}-rI“”\"": 0.33,
    "sJ*": 0.44,
    "acez?": 0.48,
    "w&": 0.72,
    "mM%": 0.83,
    "W@—": 0.96,
}
ADVANCE = {letter: advance for letters, advance in ADVANCES.items() for letter in letters}


def locate(text: str, ink: Mask, em: float) -> list[tuple[int, int]]:
    """The columns of each character's ink, in the image of a word."""
    profile = ink.sum(axis=0)
    pieces = stretches(profile > 0)
    natural = np.array([ADVANCE.get(letter, 0.68 if letter.isupper() else 0.52) for letter in text])
    # The type may be proportional or a typewriter's; the better fit says which.
    fits = [_cuts(advances, profile / em, em) for advances in (natural, np.ones(len(text)))]
    cuts = min(fits)[1]
    found = []
    for start, end in zip(cuts, cuts[1:], strict=False):
        inside = [(max(a, start), min(b, end)) for a, b in pieces if a < end and b > start]
        found.append((inside[0][0], inside[-1][1]) if inside else (start, end))
    return found


def _cuts(advances: Floats, profile: Floats, em: float) -> tuple[float, list[int]]:
    """The cost and the columns of the cuts that part the least ink and best keep these proportions."""
    width, bearing = len(profile), round(0.05 * em)
    step = width // 200 + 1  # a long word is cut more coarsely, to bound the work
    places = np.append(np.arange(0, width, step), width)
    through = np.append(np.minimum.reduceat(profile, places[:-1]), 0)
    parted = np.where(through > 0, 0.25 + 3 * through, 0)
    edges = places + np.where(places == 0, -bearing, 0) + np.where(places == width, bearing, 0)
    spans = (edges[None, :] - edges[:, None]) / em
    inked = np.append(0, np.cumsum(profile))[places]
    blank = np.where(spans <= 0, np.inf, np.where(inked[None, :] == inked[:, None], 2.0, 0.0))
    costs, came = np.where(places == 0, 0.0, np.inf), []
    for advance in advances * spans[0, -1] / advances.sum():
        totals = costs[:, None] + blank + 12 * np.square(spans - advance)
        came.append(totals.argmin(axis=0))
        costs = totals.min(axis=0) + parted
    path = [len(places) - 1]
    for choice in reversed(came):
        path.append(int(choice[path[-1]]))
    return float(costs[-1]), places[path[::-1]].tolist()
