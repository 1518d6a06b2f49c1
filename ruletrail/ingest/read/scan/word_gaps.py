"""Spaces that Tesseract missed or made up, put right by the gaps in the ink."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median

from ruletrail.ingest.read.scan.ink.pixels import inked, stretches
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.spelling import is_english
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.typefaces import pitch

SPACE = 0.3  # ems: the usual gap between words, for a line too short to show its own
NARROW = 0.13  # ems: the gap of "of a", where the f overhangs the space
FIGURES = 0.37  # ems: more than the gap between two 1s, which stand wide
SURE = 0.5  # ems: a space even beside a point
ADDRESS = re.compile(r"https?:|www\.")  # Tesseract often sees a space after one of its points


def respace(line: Line, lexicon: Lexicon) -> list[Word]:
    step = pitch(line) / line.row.em
    gaps = [(b.left - a.right) / line.row.em for a, b in pairwise(line.words)]
    usual = [gap for gap in gaps if gap < 2]
    space = min(median(usual), SURE) if len(usual) >= 3 else SPACE
    words = line.words[:1]
    for word, gap in zip(line.words[1:], gaps, strict=True):
        # On a typewriter, a space leaves a gap of a whole character or more.
        if gap < 0.85 * step or (gap < 0.75 * SPACE and ADDRESS.search(words[-1].text)):
            last = words.pop()
            weaker = min(last, word, key=lambda half: half.confidence)
            word = replace(weaker, text=last.text + word.text, left=last.left, right=word.right)
        words.append(word)
    space, sure = (2.6 * step, 1.3 * step) if step else (space, SURE)
    return [part for word in words for part in _split(word, line, space, sure, lexicon)]


def _split(word: Word, line: Line, space: float, sure: float, lexicon: Lexicon) -> Iterator[Word]:
    """A word parted at its widest gap, if that is a space. `space` is the usual gap between words."""
    em, pieces = line.row.em, stretches(inked(line.ink[:, word.left : word.right]))
    gaps = sorted(((b[0] - a[1]) / em, word.left + a[1], word.left + b[0]) for a, b in pairwise(pieces))
    gap, end, start = gaps.pop() if gaps else (0.0, 0, 0)
    # In letter-spaced type all the gaps are wide.
    if gap >= min(max(NARROW, 0.45 * space), sure) and (not gaps or gap >= 2 * median(g[0] for g in gaps)):
        at = sum(left + right < end + start for left, right in word.letters(line.ink, em))
        one, other = word.text[:at], word.text[at:]
        if one and other and (gap >= sure or _parts_words(one, other, gap, space, lexicon)):
            yield from _split(replace(word, text=one, right=end), line, space, sure, lexicon)
            yield from _split(replace(word, text=other, left=start), line, space, sure, lexicon)
            return
    yield word


def _parts_words(one: str, other: str, gap: float, space: float, lexicon: Lexicon) -> bool:
    if one[-1] in ",;" and other[0].isalpha():
        return gap >= 0.75 * SPACE
    if (one[-1].isalnum() and other[0] == "(") or (one == "No." and other[0].isdigit()):
        return gap >= (SPACE if one[-1] == "1" else 0.75 * SPACE)
    if not (one[-1].isalnum() and other[0].isalnum()):
        return False
    if one[-1].isdigit() and other[0].isdigit():
        return gap >= max(space, FIGURES)
    known = all(half.strip("(.,;:)") in ("a", "A", "I") or is_english(half, lexicon) for half in (one, other))
    return gap >= max(0.8 * space, 0.75 * SPACE) or (
        known and (other == "a" or not is_english(one + other, lexicon))
    )
