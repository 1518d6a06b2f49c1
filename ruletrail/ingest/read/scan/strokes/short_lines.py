"""A line through or under a character or two, told from a bar or tail that they have of their own."""

import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.spelling import is_english
from ruletrail.ingest.read.scan.ocr.words import CONFIDENT, Word
from ruletrail.ingest.read.scan.strokes.detect import Stroke, stubs
from ruletrail.model.text.blocks import Style

BARRED = set("eHAEFBGPR46-–—~")  # characters with a bar where a strike would be
CROSSED = set("=+±÷¥£€#†‡*{}<>«»")  # those whose bar sticks out on both sides
TAILED = set("gjpqyfJQ@§$¢ç_,;()[]{}/|")  # those that reach down to where an underline would be
BRACKETED = re.compile(r"\[.\]\W*$")  # [e], us[e]
TALL = 0.62  # ems: a digit is taller, and a plus sign is not
SAME_HEIGHT = 0.05  # ems: the strikes on one page lie this close to one height
HIGHEST = 0.34  # ems above the baseline: strikes lie lower, and the top of an r lies higher
LETTER = 0.6  # ems: wider than an e or an r, whose own bars may end in the open on a rough scan
COMMA = 0.23  # ems: wider than the tail of a comma
WORD = 0.8  # ems: wider than one character
ABUTS = 0.12  # ems between a strike and the underline of the characters that replace it
CLEAR = 0.06  # ems: an end that sticks out this far is not the edge of a round letter


class _Evidence(NamedTuple):
    """What the first reading, with the line left on, says about it."""

    touched: set[str]  # the characters that it covers for the most part
    spanned: str  # those that it covers from side to side
    sure: bool  # of the words
    bracketed: bool  # they end in one character between square brackets, as a deletion may


def usual_rise(lines: Sequence[Line]) -> float | None:
    """How far above the baseline the page's long single strikes lie, in ems."""
    rises = [
        _rise(stroke, line)
        for line in lines
        for stroke in line.strokes
        if stroke.style is Style.STRIKE and not any(stroke.doubles(other) for other in line.strokes)
    ]
    return median(rises) if rises else None


def _rise(stroke: Stroke, line: Line) -> float:
    return (line.row.base - stroke.middle) / line.row.em


def _is_at(rise: float | None, stroke: Stroke, line: Line) -> bool:
    return rise is not None and abs(_rise(stroke, line) - rise) <= SAME_HEIGHT


def unsettled(line: Line, rise: float | None) -> list[Stroke]:
    """The bars that were not confirmed, and yet stick out at the height of the page's strikes."""
    return [
        stroke
        for stroke in line.possible
        if stroke.style is Style.STRIKE
        and not any(stroke.overlaps(other) for other in line.strokes)
        and _is_at(rise, stroke, line)
        and stubs(line.row, stroke)
        and not _is_bar_of_four(stroke, line)
    ]


def confirmed(line: Line, rise: float | None, lexicon: Lexicon) -> list[Stroke]:
    """Those of a line's possible marks that its characters do not explain."""
    evidence = {stroke: _gather(stroke, line, lexicon) for stroke in line.possible}
    found: list[Stroke] = []
    for _ in range(2):  # a line that is plain on its own vouches for the one beside it
        known = line.strokes + found
        found = []
        for stroke in line.possible:
            partners = [other for other in known if _abuts(stroke, other, line.row.em)]
            if stroke.style is Style.STRIKE:
                is_mark = _is_strike(stroke, line, evidence[stroke], partners, rise)
            else:
                is_mark = _is_underline(stroke, line, evidence[stroke], partners)
            if is_mark:
                found.append(stroke)
    return [stroke for stroke in found if not any(_yields(stroke, other, line) for other in found)]


def _abuts(stroke: Stroke, other: Stroke, em: float) -> bool:
    """Whether a line of the other kind begins where this one ends, or ends where it begins."""
    near = min(abs(other.left - stroke.right), abs(other.right - stroke.left)) <= ABUTS * em
    return near and other.style not in (stroke.style, Style.PLAIN)


def _yields(stroke: Stroke, other: Stroke, line: Line) -> bool:
    """Of two lines across the same characters, one may be their own; a double line has two alike."""
    if not stroke.overlaps(other) or stroke.doubles(other):
        return False
    if max(stroke.length, other.length) > 1.5 * min(stroke.length, other.length):
        return other.length > stroke.length
    return (stubs(line.row, other), other.length) > (stubs(line.row, stroke), stroke.length)


def _gather(stroke: Stroke, line: Line, lexicon: Lexicon) -> _Evidence:
    words = [word for word in line.words if stroke.crosses(word.left, word.right)]
    touched, spanned = set(), ""
    for word in words:
        for letter, (left, right) in zip(word.text, word.letters(line.ink, line.row.em), strict=True):
            if min(right, stroke.right) - max(left, stroke.left) > 0.5 * min(right - left, stroke.length):
                touched.add(letter)
            if stroke.left <= left + 1 and stroke.right >= right - 1:
                spanned += letter
    sure = bool(words) and all(_is_sure(word, lexicon) for word in words)
    return _Evidence(touched, spanned, sure, any(BRACKETED.search(word.text) for word in words))


def _is_sure(word: Word, lexicon: Lexicon) -> bool:
    spelt = len(word.text) > 1 and word.text[1:].islower() and word.text.rstrip(".,;").isalpha()
    return is_english(word.text, lexicon) if spelt and word.confidence >= 50 else word.confidence >= CONFIDENT


def _is_strike(
    stroke: Stroke, line: Line, evidence: _Evidence, partners: list[Stroke], rise: float | None
) -> bool:
    touched, spanned, sure, _ = evidence
    ends, clear = stubs(line.row, stroke), stubs(line.row, stroke, round(CLEAR * line.row.em)) == 2
    usual, length = _is_at(rise, stroke, line), stroke.length / line.row.em
    plain = sum(letter not in BARRED | CROSSED for letter in spanned)  # characters with no bar of their own
    if _rise(stroke, line) > HIGHEST and not usual and not (partners and clear):
        return False
    if evidence.bracketed and usual and ends == 2 and spanned == "e":
        return True
    if touched in ({"e"}, {"r"}) and sure and not partners and length < LETTER:
        return False
    if length < WORD and _is_bar_of_four(stroke, line):
        return False
    if not line.ink[: stroke.tops.min() - 1, stroke.left : stroke.right].any():  # over a point or a comma
        return not (sure and "=" in touched)
    if (
        touched == {"+"}
        and line.ink[: line.row.base - round(TALL * line.row.em), stroke.left : stroke.right].any()
    ):
        return clear  # a struck 1
    if touched and touched <= CROSSED:
        return bool(partners) and not sure
    if partners:
        return bool(ends == 2 or plain or (spanned and (ends or spanned.isdigit()) and (usual or not sure)))
    if ends == 2 and (spanned or not sure):
        # A struck 1 reads as a 4, whose own bar has been ruled out.
        return bool(plain or (clear and (usual or touched != {"4"})) or not (sure or touched <= BARRED))
    if rise is not None and not usual:
        return False
    if length >= WORD:
        return plain > 1 or (not sure and stroke.bare.mean() > 0.4)
    return bool(plain and ends and usual)


def _is_bar_of_four(stroke: Stroke, line: Line) -> bool:
    """A 4 is tall, with nothing under the left of its bar and a diagonal that comes down on its very end."""
    em, base, top = line.row.em, line.row.base, int(stroke.tops[0])

    def inked(width: float, rows: slice) -> bool:
        return bool(line.ink[rows, stroke.left : stroke.left + round(width * em)].any())

    return (
        _rise(stroke, line) < 0.28
        and inked(0.45, slice(base - round(0.56 * em)))
        and inked(0.14, slice(top - round(0.08 * em), top - 1))
        and not inked(0.12, slice(top - round(0.26 * em)))
        and not inked(0.16, slice(top + stroke.thickness + 2, base))
    )


def _is_underline(stroke: Stroke, line: Line, evidence: _Evidence, partners: list[Stroke]) -> bool:
    touched, spanned = evidence.touched, set(evidence.spanned)
    ends, length = stubs(line.row, stroke), stroke.length / line.row.em
    if ends and (spanned - TAILED or (spanned - set("[]") and partners)):
        return length >= COMMA and (ends == 2 or length >= 2 * COMMA or bool(partners))
    if touched and touched <= set(",;"):  # whose tails end in the line
        return bool(length >= COMMA and stroke.bare.mean() >= 0.5)
    return ends == 2 and len(spanned) > 1 and bool(spanned & set("()[]"))
