"""The rows of a page read, twice where a strike or a number makes one reading unsafe."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ruletrail.ingest.read.scan.baselines import TALL
from ruletrail.ingest.read.scan.ink.pixels import grow, inked, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.shapes import reshape
from ruletrail.ingest.read.scan.ocr.spelling import is_english, respell
from ruletrail.ingest.read.scan.ocr.symbols import find_superscripts, find_symbols
from ruletrail.ingest.read.scan.ocr.tesseract import Tesseract
from ruletrail.ingest.read.scan.ocr.words import CONFIDENT, GAP, View, Word, read_views
from ruletrail.ingest.read.scan.strokes.detect import find_strokes
from ruletrail.ingest.read.scan.strokes.overprints import overprinted, struck_fours
from ruletrail.ingest.read.scan.strokes.short_lines import confirmed, unsettled, usual_rise
from ruletrail.ingest.read.scan.word_gaps import respace
from ruletrail.model.text.blocks import Style

STRETCH = 1.2  # a second reading sees the type this much wider, so that it errs differently
ENGLISH = 30  # of confidence: what it counts for a reading that it is a word
NUMBER = re.compile(
    r"[(\[$]*\d(?:[\d.,:/-]|(?<![A-Z])[A-H]\b)*[%)\];]?[.,]?"
)  # is a word too: $2,500, 7.A.01
DROPPED = 15  # what each piece of ink that it leaves unread counts against it
CONTEXT = 3  # what it counts for the first reading that it saw the whole line
CLOSE = 30  # a reading that loses by more is no rival


def read_rows(tesseract: Tesseract, rows: Sequence[Row]) -> list[Line]:
    """A first reading, with the sure lines lifted."""
    lines = [Line(row, *find_strokes(row)) for row in rows]
    raised: list[tuple[Line, View]] = []
    views = []
    for line in lines:
        line.symbols = find_symbols(line.row, line.ink)
        apart = line.columns(line.symbols)
        for left, right in find_superscripts(line.row, line.ink & ~apart):
            raised.append((line, _superscript(line, left, right)))
            apart[left:right] = True
        line.possible = [stroke for stroke in line.possible if not apart[stroke.left : stroke.right].any()]
        views.append(View(line.row, line.ink & ~apart))
    answers = read_views(tesseract, views + [view for _, view in raised])
    for line, words in zip(lines, answers, strict=False):
        line.words = words
    for (line, view), words in zip(raised, answers[len(lines) :], strict=True):
        pieces = stretches(inked(view.ink))
        unread = Word("?", pieces[0][0], pieces[-1][1], 0)
        line.symbols += [
            replace(word, text=word.text.replace("T™", "™"), raised=True)  # it reads the T twice
            for word in words or [unread]
        ]
    return lines


def _superscript(line: Line, left: int, right: int) -> View:
    ink = np.zeros_like(line.ink)
    ink[:, left:right] = line.ink[:, left:right]
    rows = np.flatnonzero(ink.any(axis=1))
    return View(replace(line.row, base=int(rows[-1]) + 1, em=len(rows) / TALL), ink)


def confidence(words: Sequence[Word]) -> float:
    """The mean over the characters read, or 0 for none."""
    return sum(word.confidence * len(word.text) for word in words) / max(sum(len(w.text) for w in words), 1)


def read_again(tesseract: Tesseract, lines: Sequence[Line]) -> None:
    """Settle the short lines, and take a second reading of marked words, numbers and unsure words."""
    lexicon, rise = tesseract.lexicon, usual_rise(lines)
    changed: list[Line] = []
    passages: list[tuple[Line, View]] = []
    for line in lines:
        known = len(line.strokes)
        line.strokes += confirmed(line, rise, lexicon)
        line.strokes += list(overprinted(line, rise))
        if len(line.strokes) > known:
            line.ink = line.lifted()
            changed.append(line)
        line.possible = unsettled(line, rise)
        passages += [(line, view) for view in _second_views(line)]
    anew = [View(line.row, line.ink & ~line.columns(line.symbols)) for line in changed]
    answers = iter(read_views(tesseract, anew + [view for _, view in passages]))
    for line in changed:
        line.words = next(answers)
    for line in lines:
        line.words = _mended(line.words, line, lexicon)
    for line, _ in passages:
        line.words = _better(line, _mended(next(answers), line, lexicon), lexicon)
    for line in lines:
        line.words = respace(line, lexicon)
        line.strokes += list(struck_fours(line))


def _second_views(line: Line) -> Iterator[View]:
    """Each stretch of unsure words on its own, wider, and without the bars guessed to lie under a strike."""
    unsure = [word for word in line.words if _unsure(word, line)]
    if not unsure:
        return
    struck = any(Style.STRIKE in line.lines_on(word) for word in unsure)
    ink = (line.lifted(bars=False) if struck else line.ink) & ~line.columns(line.symbols)
    reach = round(GAP * line.row.em / 2)
    near = grow(line.columns(unsure)[None], reach, 0)[0]
    for start, end in stretches(near & ~line.columns([word for word in line.words if word not in unsure])):
        passage = np.zeros_like(ink)
        passage[:, start:end] = ink[:, start:end]
        yield View(line.row, passage, STRETCH)


def _mended(words: list[Word], line: Line, lexicon: Lexicon) -> list[Word]:
    return [respell(reshape(word, line.row, line.ink), line.lines_on(word), lexicon) for word in words]


def _unsure(word: Word, line: Line) -> bool:
    if word.confidence < CONFIDENT or any(letter.isdigit() for letter in word.text):
        return True
    return Style.STRIKE in line.lines_on(word) or line.unread_pieces(word) > 0


def _better(line: Line, second: list[Word], lexicon: Lexicon) -> list[Word]:
    """For each stretch of a row, the likelier reading. It remembers the other, if that came close."""

    def merit(words: list[Word]) -> float:
        scores = [
            w.confidence
            + ENGLISH * (is_english(w.text, lexicon) or bool(NUMBER.fullmatch(w.text)))
            - DROPPED * line.unread_pieces(w)
            for w in words
        ]
        return min(scores, default=-math.inf)

    def dropped(words: list[Word]) -> int:
        return sum(line.unread_pieces(word) for word in words)

    groups: list[tuple[list[Word], list[Word]]] = []
    end = -1
    for which, word in sorted(
        [(0, w) for w in line.words] + [(1, w) for w in second], key=lambda pair: pair[1].left
    ):
        if word.left >= end:
            groups.append(([], []))
        groups[-1][which].append(word)
        end = max(end, word.right)
    chosen: list[Word] = []
    for first, again in groups:
        best, other = (again, first) if merit(again) > merit(first) + CONTEXT else (first, again)
        if "".join(word.text for word in first) == "".join(word.text for word in again):
            # The first saw the spaces at their true width.
            chosen += [
                replace(word, confidence=max(word.confidence, confidence(again)), agreed=True)
                for word in first
            ]
        elif merit(best) - merit(other) < CLOSE and dropped(other) <= dropped(best):
            chosen += [replace(word, rival=" ".join(w.text for w in other)) for word in best]
        else:
            chosen += best
    return chosen
