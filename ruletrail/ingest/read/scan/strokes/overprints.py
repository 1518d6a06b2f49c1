"""Lines that merge with the one character that they mark, found by its shape once it has been read."""

from collections.abc import Iterator

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import stretches
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.strokes.detect import HEAVIEST, SHORTEST, Stroke
from ruletrail.ingest.read.scan.strokes.short_lines import SAME_HEIGHT
from ruletrail.model.text.blocks import Style

# Ems above the baseline between which no character but these has a bar from edge to edge.
THROUGH, OWN_BAR = (0.17, 0.34), set("4eHAEFBP-–—~=+±÷¥£€#†‡*<>«»")
UNDER, TAILED = (-0.17, -0.06), set("gpqy")  # where the tails of these have none
POINT = 0.18  # ems: the strike over a full stop, less what blur takes off its ends
ROUND = 0.36  # ems: a narrower digit is a 1, which may be all stem
FOUR = (0.1, 0.36)  # ems above the baseline that hold the bar of a 4 and a strike over it
HEAVIER = 0.04  # ems by which a strike makes that bar thicker than the stem, as it is in no face


def overprinted(line: Line, rise: float | None) -> Iterator[Stroke]:
    """A line from edge to edge through a digit or the letter before an addition, or under a tail."""
    em = line.row.em
    through = THROUGH if rise is None else (rise - SAME_HEIGHT, rise + SAME_HEIGHT)
    additions = [stroke.left for stroke in line.strokes if stroke.style is Style.UNDERLINE]
    for word in line.words:
        edited = [start for start in additions if word.left < start < word.right]
        tailed = TAILED & set(word.text) and any(
            stroke.style is Style.UNDERLINE and stroke.crosses(word.left, word.right)
            for stroke in line.possible
        )
        if not (edited or tailed or any(letter.isdigit() for letter in word.text)):
            continue
        for letter, (left, right) in zip(word.text, word.letters(line.ink, em), strict=True):
            if line.lines_at((left + right) / 2):
                continue
            if letter in TAILED:
                yield from _bar(line, Style.UNDERLINE, left, right, UNDER)
            replaced = any(abs(start - right) < SHORTEST * em for start in edited)
            if letter not in OWN_BAR and (right - left >= ROUND * em if letter.isdigit() else replaced):
                yield from _bar(line, Style.STRIKE, left, right, through)


def _bar(line: Line, style: Style, left: int, right: int, zone: tuple[float, float]) -> Iterator[Stroke]:
    row = line.row
    low, high = (row.base - rise * row.em for rise in zone)
    slack = style is Style.UNDERLINE  # pixels: the ear of a g may overhang its underline
    for top, bottom in stretches(line.ink[:, left:right].sum(axis=1) >= right - left - slack):
        thin = bottom - top <= HEAVIEST * row.em and right - left >= POINT * row.em
        # The counters of heavy type fill in too, but there the character is as wide elsewhere.
        sides = np.delete(line.ink[:, [left, right - 1]], slice(top - 2, bottom + 2), axis=0)
        if thin and high <= (top + bottom) / 2 <= low and (slack or not sides.any(axis=0).all()):
            yield _stroke(style, left, right, top, bottom)
            return


def struck_fours(line: Line) -> Iterator[Stroke]:
    """The strikes that lie along the bar of a 4. Lifting one would take that bar too, and leave a 1."""
    row = line.row
    low, high = (row.base - round(rise * row.em) for rise in FOUR)
    for word in (word for word in line.words if "4" in word.text):
        for letter, (left, right) in zip(word.text, word.letters(line.ink, row.em), strict=True):
            if letter != "4" or line.lines_at((left + right) / 2):
                continue
            filled = line.ink[:, left:right].sum(axis=1)
            bar = high + np.flatnonzero(filled[high:low] >= 0.75 * (right - left))
            stem = filled[bar[-1] + 2 : row.base - 1] if len(bar) else bar
            if stem.any() and np.ptp(bar) + 1 >= np.median(stem) + HEAVIER * row.em:
                yield _stroke(Style.STRIKE, left, right, int(bar[0]), int(bar[-1]) + 1)


def _stroke(style: Style, left: int, right: int, top: int, bottom: int) -> Stroke:
    return Stroke(style, left, right, np.full(right - left, top), bottom - top, np.zeros(right - left, bool))
