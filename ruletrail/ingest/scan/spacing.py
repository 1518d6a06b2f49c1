"""Spaces that Tesseract missed or made up, put right by the gaps in the ink."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median

from ruletrail.ingest.scan.faces import pitch
from ruletrail.ingest.scan.lexicon import Lexicon
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.pixels import stretches
from ruletrail.ingest.scan.spelling import is_english
from ruletrail.ingest.scan.words import Word

SPACE = 0.3  # ems: the usual gap between words, for a line too short to show its own
NARROW = 0.13  # ems: the gap of "of a", where the f overhangs the space
SURE = 0.5  # ems: a space even between two 1s, which stand wide


def respace(line: Line, lexicon: Lexicon) -> list[Word]:
    step = pitch(line)
    if not step:
        gaps = [b.left - a.right for a, b in pairwise(line.words) if b.left - a.right < 2 * line.row.em]
        space = median(gaps) / line.row.em if len(gaps) >= 3 else SPACE
        return [part for word in line.words for part in _split(word, line, min(space, SURE), SURE, lexicon)]
    # On a typewriter, a space leaves a gap of a whole character or more.
    words: list[Word] = []
    for word in line.words:
        if words and word.left - words[-1].right < 0.85 * step:
            last = words.pop()
            word = replace(
                min(last, word, key=lambda half: half.confidence),
                text=last.text + word.text,
                left=last.left,
                right=word.right,
            )
        words.append(word)
    wide = 1.3 * step / line.row.em
    return [part for word in words for part in _split(word, line, 2 * wide, wide, lexicon)]


def _split(word: Word, line: Line, space: float, sure: float, lexicon: Lexicon) -> Iterator[Word]:
    """A word parted at its widest gap, if that is surely a space, or nearly one and parts two words."""
    em, pieces = line.row.em, stretches(line.ink[:, word.left : word.right].any(axis=0))
    gaps = sorted(((b[0] - a[1]) / em, word.left + a[1], word.left + b[0]) for a, b in pairwise(pieces))
    if not gaps or (gaps[-1][0] < max(NARROW, 0.45 * space) and gaps[-1][0] < sure):
        yield word
        return
    gap, end, start = gaps[-1]
    at = sum(left + right < end + start for left, right in word.letters(line.ink, em))
    one, other = word.text[:at], word.text[at:]
    lettered = one[-1:].isalnum() and other[:1].isalnum() and not (one[-1].isdigit() and other[0].isdigit())
    halves = all(
        half.strip("(.,;:)") in ("a", "A", "I") or is_english(half, lexicon) for half in (one, other)
    )
    usual = median(size for size, _, _ in gaps[:-1]) if len(gaps) > 1 else 0.0
    likely = (
        lettered
        and gap >= 2.5 * usual
        and (
            gap >= max(0.8 * space, 0.22)
            or (halves and (len(other) == 1 or not is_english(word.text, lexicon)))
        )
    )
    if one and other and (gap >= sure or likely):
        yield from _split(replace(word, text=one, right=end), line, space, sure, lexicon)
        yield from _split(replace(word, text=other, left=start), line, space, sure, lexicon)
    else:
        yield word
