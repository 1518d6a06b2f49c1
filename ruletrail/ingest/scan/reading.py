"""The rows of a page read, twice where a strike or a number makes one reading unsafe."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ruletrail.ingest.scan.lifting import lift
from ruletrail.ingest.scan.pixels import Mask
from ruletrail.ingest.scan.rows import Row
from ruletrail.ingest.scan.strokes import Stroke, find_strokes, stubs
from ruletrail.ingest.scan.tesseract import Tesseract
from ruletrail.ingest.scan.words import View, Word, read_views
from ruletrail.model.text import Style

CONFIDENT = 80  # of 100: Tesseract is seldom wrong above this, and often below
BARRED = set("eHAEFBPR4-–—~=+")  # characters with a bar of their own where a strike would be
CROSSED = set("+±÷¥£€#†‡*{}<>«»")  # those whose bar sticks out on both sides
STRETCH = 1.2  # a second reading sees the type this much wider, so that it errs differently


@dataclass(slots=True)
class Line:
    """A row as read."""

    row: Row
    strokes: list[Stroke]
    possible: list[Stroke]  # short strikes that may be parts of letters
    ink: Mask  # without the strokes
    words: list[Word]


def read_rows(tesseract: Tesseract, rows: Sequence[Row]) -> list[Line]:
    lines = []
    for row in rows:
        sure, possible = find_strokes(row)
        lines.append(Line(row, sure, possible, lift(row, sure), []))
    for line, words in zip(lines, read_views(tesseract, [View(x.row, x.ink) for x in lines]), strict=True):
        line.words = words
    return lines


def confidence(lines: Sequence[Line]) -> float:
    """The mean over the characters read, or 0 for none."""
    words = [word for line in lines for word in line.words]
    return sum(w.confidence * len(w.text) for w in words) / max(sum(len(w.text) for w in words), 1)


def read_again(tesseract: Tesseract, lines: Sequence[Line]) -> None:
    """Settle the short strikes, and take a second reading of struck words, numbers and unsure words."""
    views: list[View] = []
    asked: list[tuple[Line, bool]] = []
    for line in lines:
        short = [stroke for stroke in line.possible if _strikes(stroke, line)]
        if short:
            line.strokes += short
            line.ink = lift(line.row, line.strokes)
        strikes = [stroke for stroke in line.strokes if stroke.style is Style.STRIKE]
        unsure = [word for word in line.words if _unsure(word, strikes)]
        found = [View(line.row, line.ink)] if short else []
        if unsure:
            ink = lift(line.row, line.strokes, bars=False) if strikes else line.ink
            found.append(View(line.row, ink & _around(unsure, line), STRETCH))
        views += found
        asked += [(line, bool(short) and index == 0) for index in range(len(found))]
    for (line, anew), words in zip(asked, read_views(tesseract, views), strict=True):
        line.words = words if anew else _better(line.words, words)


def _strikes(stroke: Stroke, line: Line) -> bool:
    """Whether a short line is more than the characters read there would have of their own."""
    words = [word for word in line.words if word.left < stroke.right and word.right > stroke.left]
    under = {
        letter
        for word in words
        for letter, (left, right) in zip(word.text, word.letters(line.ink, line.row.em), strict=True)
        if min(right, stroke.right) - max(left, stroke.left) > 0.5 * (right - left)
    }
    sure = all(word.confidence >= CONFIDENT for word in words)
    if stubs(line.row, stroke) == 2:
        return not (under and under <= CROSSED and sure)
    return not (under <= BARRED | CROSSED) and not (sure and under & BARRED)


def _unsure(word: Word, strikes: list[Stroke]) -> bool:
    struck = any(word.left < stroke.right and word.right > stroke.left for stroke in strikes)
    return struck or word.confidence < CONFIDENT or any(letter.isdigit() for letter in word.text)


def _around(words: list[Word], line: Line) -> Mask:
    """The columns of these words."""
    columns = np.zeros(line.ink.shape[1], bool)
    for word in words:
        columns[word.left : word.right] = True
    return columns


def _better(first: list[Word], second: list[Word]) -> list[Word]:
    """For each stretch of a row, the more confident reading, which remembers the other."""
    groups: list[tuple[list[Word], list[Word]]] = []
    end = -1
    for which, word in sorted([(0, w) for w in first] + [(1, w) for w in second], key=lambda pair: pair[1].left):
        if word.left >= end:
            groups.append(([], []))
        groups[-1][which].append(word)
        end = max(end, word.right)
    chosen: list[Word] = []
    for group in groups:
        best, other = sorted(group, key=lambda words: -min((w.confidence for w in words), default=-1))
        differs = other and "".join(w.text for w in other) != "".join(w.text for w in best)
        chosen += [replace(w, rival=" ".join(w.text for w in other)) for w in best] if differs else best
    return chosen
