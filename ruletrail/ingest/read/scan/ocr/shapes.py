"""Characters that Tesseract confuses, settled by their shape."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ruletrail.ingest.read.scan.ink.pixels import Mask, inked, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.ocr.symbols import DOT, ON_BASELINE
from ruletrail.ingest.read.scan.ocr.words import CONFIDENT, Word

STUTTER = re.compile(r"\([\[{]|[\[{]\(|\[\{|\{\[|\)[\]}]|[\]}]\)|\]\}|\}\]")  # one bracket read as two: ([
INITIALS = re.compile(r"\(?[A-Z][A-Z.]{1,6}[,;)]?")  # US, U.S
DOTTED = re.compile(r"\(?([A-Z]\.)+[A-Z]\.?[,;)]?")  # U.S.; any other point is a piece of a letter
ROMAN_LABEL = re.compile(r"\(?[ilt1Ivx|]{1,5}[).]")  # (iii), vii.


class Glyph(NamedTuple):
    """The ink of one character. Its measures are in ems."""

    ink: Mask
    row: Row

    @property
    def width(self) -> float:
        return float(self.ink.shape[1] / self.row.em)

    @property
    def parts(self) -> list[tuple[float, float]]:
        """The top and foot of each part, above the baseline, from the highest down."""
        base, em = self.row.base, self.row.em
        return [((base - top) / em, (base - foot) / em) for top, foot in stretches(inked(self.ink.T))]

    @property
    def is_dotted(self) -> bool:
        return len(self.parts) == 2 and self.parts[0][0] - self.parts[0][1] < 0.2

    @property
    def is_capital_stem(self) -> bool:
        """Upright from the baseline, below which a bracket would hang."""
        return len(self.parts) == 1 and self.parts[0][0] > 0.6 and abs(self.parts[0][1]) < 0.04

    @property
    def has_left_foot(self) -> bool:
        return bool(self.ink[self.row.base - round(0.08 * self.row.em) :, : self.ink.shape[1] // 5].any())

    def back(self, side: int) -> float:
        """How much of its height its left (1) or right (-1) third fills."""
        third = self.ink[:, ::side][:, : max(self.ink.shape[1] // 3, 2)]
        return float(inked(third.T).sum() / inked(self.ink.T).sum())


def _bracket(glyph: Glyph, side: int) -> str:
    """A square bracket has a straight back, a round one a bulge, and a brace a point."""
    back = glyph.back(side)
    return ("[]" if back > 0.8 else "()" if back > 0.35 else "{}")[side < 0]


class Confusion(NamedTuple):
    read: re.Pattern[str]  # matches the one character
    really: Callable[[Glyph], str | None]
    below: float = 101  # only in a word read with less confidence


CONFUSIONS = (
    Confusion(re.compile(r"\{"), lambda glyph: _bracket(glyph, 1)),  # {old]
    Confusion(re.compile(r"\}"), lambda glyph: _bracket(glyph, -1)),  # [old}
    Confusion(re.compile(r"\["), lambda glyph: _bracket(glyph, 1), CONFIDENT),  # [a)
    Confusion(re.compile(r"\]"), lambda glyph: _bracket(glyph, -1), CONFIDENT),  # (a]
    Confusion(re.compile(r"[ij]$"), lambda glyph: ";" if glyph.parts[0][0] < 0.56 else None),  # agreedi
    Confusion(re.compile(r"(?<=[A-Z])L\b"), lambda glyph: "I" if glyph.width < 0.36 else None),  # HAWAIL
    Confusion(re.compile(r"^\|$"), lambda glyph: "I" if glyph.parts[-1][1] > -0.06 else None),  # | agree
    Confusion(re.compile(r"(?<=[A-Z])[)\]|]"), lambda glyph: "I" if glyph.is_capital_stem else None),  # NAV)
    Confusion(re.compile(r"^§$"), lambda glyph: "5" if glyph.parts[-1][1] > -0.06 else None),  # line §
    Confusion(re.compile(r"(?<=\.)4(?=\.)"), lambda glyph: "A" if glyph.has_left_foot else None),  # 7.4.01
    Confusion(  # Rule 908
        re.compile(r"(?<=\d)8\b"),
        lambda glyph: "B" if glyph.back(1) > 0.95 and glyph.back(-1) < 0.9 else None,
        CONFIDENT,
    ),
)
ROMAN = Confusion(re.compile(r"[lt1I|]"), lambda glyph: "i" if glyph.is_dotted else None)  # (ili)


def _with_points(word: Word, row: Row, ink: Mask) -> Word:
    """Initials with the points that stand among them in the ink. Tesseract drops some."""
    letters = list(word.text.replace(".", ""))
    pieces = stretches(inked(ink[:, word.left : word.right]))
    shapes = [Glyph(ink[:, word.left + start : word.left + end], row).parts for start, end in pieces]
    points = [parts[0][0] < DOT and abs(parts[-1][1]) < ON_BASELINE for parts in shapes]
    if len(pieces) - sum(points) != len(letters) or sum(points) <= word.text.count("."):
        return word
    text = "".join("." if point else letters.pop(0) for point in points)
    return replace(word, text=text) if DOTTED.fullmatch(text) else word


def reshape(word: Word, row: Row, ink: Mask) -> Word:
    if STUTTER.search(word.text) and len(stretches(inked(ink[:, word.left : word.right]))) < len(word.text):
        word = replace(word, text=STUTTER.sub(lambda pair: "{}"[pair[0][0] in ")]}"], word.text))
    if INITIALS.fullmatch(word.text):
        word = _with_points(word, row, ink)
    suspects = [
        (match.start(), confusion)
        for confusion in CONFUSIONS + ((ROMAN,) if ROMAN_LABEL.fullmatch(word.text) else ())
        if word.confidence < confusion.below
        for match in confusion.read.finditer(word.text)
    ]
    if not suspects:
        return word
    letters, places = list(word.text), word.letters(ink, row.em)
    for index, confusion in suspects:
        glyph = Glyph(ink[:, slice(*places[index])], row)
        if glyph.ink.any():
            letters[index] = confusion.really(glyph) or letters[index]
    return replace(word, text="".join(letters))
