"""A line through or under a character or two, told from a bar or tail that they have of their own."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ruletrail.ingest.scan.lexicon import Lexicon
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.spelling import is_english
from ruletrail.ingest.scan.strokes import Stroke, stubs
from ruletrail.ingest.scan.words import CONFIDENT, Word
from ruletrail.model.text import Style

BARRED = set("eHAEFBGPR46-–—~")  # characters with a bar where a strike would be
CROSSED = set("=+±÷¥£€#†‡*{}<>«»")  # those whose bar sticks out on both sides
TAILED = set("gjpqyfJQ@§$¢ç_,;()[]{}/|")  # those that reach down to where an underline would be
SAME_HEIGHT = 0.05  # ems: the strikes on one page lie this close to one height
HIGHEST = 0.34  # ems above the baseline: strikes lie lower, and the top of an r lies higher
LETTER = 0.6  # ems: wider than an e or an r, whose own bars may end in the open on a rough scan
WORD = 0.8  # ems: wider than one character
ABUTS = 0.12  # ems between a strike and the underline of the characters that replace it
CLEAR = 0.06  # ems: an end that sticks out this far is not the edge of a round letter


class _Evidence(NamedTuple):
    """What the first reading, with the line left on, says about it."""

    touched: set[str]  # the characters that it covers for the most part
    spanned: set[str]  # those that it covers from side to side
    sure: bool  # of the words
    partners: list[Stroke]  # lines of the other kind that begin where it ends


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
    found: list[Stroke] = []
    for stroke in line.possible:
        evidence = _gather(stroke, line, found, lexicon)
        if (
            _is_strike(stroke, line, evidence, rise)
            if stroke.style is Style.STRIKE
            else _is_underline(stroke, line, evidence)
        ):
            found.append(stroke)
    # Of two lines across the same characters, one may be their own; a double line has two alike.
    ranks = {stroke: (stubs(line.row, stroke), stroke.right - stroke.left) for stroke in found}
    return [
        stroke
        for stroke in found
        if not any(
            stroke.overlaps(other) and not stroke.doubles(other) and ranks[other] > ranks[stroke]
            for other in found
        )
    ]


def _gather(stroke: Stroke, line: Line, found: list[Stroke], lexicon: Lexicon) -> _Evidence:
    words = [word for word in line.words if word.left < stroke.right and word.right > stroke.left]
    touched, spanned = set(), set()
    for word in words:
        for letter, (left, right) in zip(word.text, word.letters(line.ink, line.row.em), strict=True):
            shared = min(right, stroke.right) - max(left, stroke.left)
            if shared > 0.5 * min(right - left, stroke.right - stroke.left):
                touched.add(letter)
            if stroke.left <= left + 1 and stroke.right >= right - 1:
                spanned.add(letter)
    partners = [
        other
        for other in line.strokes + found
        if other.style not in (stroke.style, Style.PLAIN)
        and min(abs(other.left - stroke.right), abs(other.right - stroke.left)) <= ABUTS * line.row.em
    ]
    return _Evidence(touched, spanned, bool(words) and all(_is_sure(w, lexicon) for w in words), partners)


def _is_sure(word: Word, lexicon: Lexicon) -> bool:
    spelt = len(word.text) > 1 and word.text[1:].islower() and word.text.rstrip(".,;").isalpha()
    return is_english(word.text, lexicon) if spelt and word.confidence >= 50 else word.confidence >= CONFIDENT


def _is_strike(stroke: Stroke, line: Line, evidence: _Evidence, rise: float | None) -> bool:
    touched, spanned, sure, partners = evidence
    ends, clear = stubs(line.row, stroke), stubs(line.row, stroke, round(CLEAR * line.row.em))
    usual = _is_at(rise, stroke, line)
    if _rise(stroke, line) > HIGHEST and not usual and not (partners and clear == 2):
        return False
    length = (stroke.right - stroke.left) / line.row.em
    if touched in ({"e"}, {"r"}) and sure and not partners and length < LETTER:
        return False
    if _is_bar_of_four(stroke, line):
        return any(stroke.thickness >= other.thickness + 2 for other in partners)
    if not line.ink[: stroke.tops.min() - 1, stroke.left : stroke.right].any():  # over a point or a comma
        return not (sure and "=" in touched)
    if touched and touched <= CROSSED:
        return bool(partners) and not sure
    plain = spanned - BARRED - CROSSED
    if partners:
        return bool(
            ends == 2 or plain or (spanned and (ends or "".join(spanned).isdigit()) and (usual or not sure))
        )
    if ends == 2 and (spanned or not sure):
        return bool(
            (clear == 2 and touched != {"4"})
            or plain
            or (not sure and touched != {"4"} and not touched <= BARRED)
        )
    if rise is not None and not usual:
        return False
    # Short of that, it has to run the whole width of characters that have no bar.
    if length >= WORD:
        return len(plain) > 1 or (not sure and stroke.bare.mean() > 0.4)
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


def _is_underline(stroke: Stroke, line: Line, evidence: _Evidence) -> bool:
    touched, spanned, _, partners = evidence
    ends, length = stubs(line.row, stroke), (stroke.right - stroke.left) / line.row.em
    if ends and (spanned - TAILED or (spanned and partners)):
        return length >= 0.23 and (ends == 2 or length >= 0.45 or bool(partners))
    if touched and touched <= set(",;"):  # whose tails end in the line, and are narrower than it
        return length >= 0.23 and stroke.bare.mean() >= 0.5
    return ends == 2 and len(spanned) > 1 and bool(spanned & set("()[]"))
