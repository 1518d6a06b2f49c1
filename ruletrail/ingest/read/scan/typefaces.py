"""The type that words are set in: its size, its weight and its colour."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from ruletrail.ingest.read.scan.ink.paper import TINT
from ruletrail.ingest.read.scan.ink.picture import Picture
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.symbols import stem_width
from ruletrail.ingest.read.scan.ocr.words import Word

SAME_SIZE = 0.09  # of the size: what a pixel or two of ink adds to the height of the capitals
PITCH = 0.6  # ems that every character takes on a typewriter
BOLD = 1.25  # times the width of the page's regular stems; bold faces have about 1.6
HEAVY = 0.165  # ems: stems that no regular face has, for a page with nothing lighter to compare
CAPITALS = 1.1  # capitals have stems this much wider than small letters


def pitch(line: Line) -> float:
    """The width of each character in pixels, if the line is in typewriter type; else 0."""
    words = [word for word in line.words if len(word.text) > 2 and word.text.isalpha()]
    # A word's ink is about a fifth of a character narrower than its characters.
    pitches = [(word.right - word.left) / (len(word.text) - 0.2) for word in words]
    small = [width for word, width in zip(words, pitches, strict=True) if word.text[1:].islower()]
    if len(small) < 2 or median(small) < PITCH * line.row.em or np.std(pitches) > 0.06 * median(pitches):
        return 0.0
    return median(pitches)


def sizes(lines: Sequence[Line]) -> list[float]:
    """Each line's type size in pixels, the same for all lines that measure nearly alike."""
    ems = np.array([line.row.em for line in lines])
    letters = np.array([sum(len(word.text) for word in line.words) + 1 for line in lines])
    pitches = np.array([pitch(line) for line in lines])
    found = np.zeros(len(lines))
    while not found.all():
        alike = (np.abs(ems[:, None] - ems) <= SAME_SIZE * ems[:, None]) & (found == 0)
        group = alike[np.argmax((alike @ letters) * (found == 0))]
        typed = group & (pitches > 0)
        # A typewriter's capitals are low for its size, which its pitch gives better.
        if 2 * letters[typed].sum() > letters[group].sum():
            found[group] = np.median(pitches[typed]) / PITCH
        else:
            found[group] = np.average(ems[group], weights=letters[group])
    return [float(size) for size in found]


def bold_words(lines: Sequence[Line]) -> list[list[bool]]:
    """For each word of each line, whether its stems are clearly wider than the page's regular ones."""
    stems = [[_stem(word, line) for word in line.words] for line in lines]
    telling = [
        stem
        for line, row in zip(lines, stems, strict=True)
        for word, stem in zip(line.words, row, strict=True)
        if _tells(word)
    ]
    regular = float(np.percentile(telling, 35)) if telling else HEAVY
    limit = BOLD * regular if regular < HEAVY / BOLD or len(telling) > 30 else HEAVY
    return [
        _steady(line.words, [stem / limit for stem in row]) for line, row in zip(lines, stems, strict=True)
    ]


def _tells(word: Word) -> bool:
    return sum(letter.isalnum() for letter in word.text) >= 3


def _stem(word: Word, line: Line) -> float:
    width = stem_width(line.ink[:, word.left : word.right], line.row) / line.row.em
    return width if any(letter.islower() for letter in word.text) else width / CAPITALS


def _steady(words: list[Word], weights: list[float]) -> list[bool]:
    """Bold where the weight passes 1, with a price on each change so that one odd word makes none."""
    costs: dict[bool, tuple[float, list[bool]]] = {False: (0.0, []), True: (0.0, [])}
    for word, weight in zip(words, weights, strict=True):
        evidence = float(np.clip(weight - 1, -0.2, 0.2)) * min(sum(c.isalnum() for c in word.text), 8)
        costs = {
            bold: min(
                (cost + 0.35 * (bold != before) + (-evidence if bold else evidence), [*path, bold])
                for before, (cost, path) in costs.items()
            )
            for bold in (False, True)
        }
    return min(costs.values())[1]


def colour(picture: Picture, line: Line, left: int, right: int) -> int:
    """The ink between two columns as 0xRRGGBB, in coarse steps so that one colour keeps one value."""
    if picture.colours is None:
        return 0
    down, across = np.nonzero(line.ink[:, left:right])
    down = np.clip(down + round(line.row.baseline) - line.row.base, 0, len(picture.colours) - 1)
    pixels = picture.colours[down, across + left + line.row.left].astype(np.intp)
    if not len(pixels):
        return 0
    # The darkest pixels are the ink's own; the others are mixed with paper.
    core = pixels[np.argsort(pixels.sum(axis=1))[: len(pixels) // 3 + 1]].mean(axis=0)
    if np.ptp(core) <= TINT:
        return 0
    red, green, blue = (round((value - core.min()) / np.ptp(core) * 2) * 0x60 for value in core)
    return int(red << 16 | green << 8 | blue)
