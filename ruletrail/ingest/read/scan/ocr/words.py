"""Rows shown to Tesseract, and its words set back on their ink."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import Image

from ruletrail.ingest.read.scan.ink.pixels import Grey, Ints, Mask, find_blots, grow, inked, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.ocr.character_boxes import locate, part
from ruletrail.ingest.read.scan.ocr.tesseract import Guess, Tesseract

GAP = 1.0  # ems: a wider gap is shown to Tesseract at this width, as it makes up letters for blank paper
MARGIN = 0.08  # ems of paper at either end of a line: with more, a lone 0 is read as "oO"
UP, DOWN = 0.9, 0.35  # ems shown around the baseline
CONFIDENT = 80  # of 100: Tesseract is seldom wrong above this, and often below

# Between which heights above the baseline, in ems, a mark of punctuation has its ink.
PUNCTUATION = {
    ".,_": (-0.4, 0.24),
    "'‘’": (0.3, 1.0),
    "—–-=~": (0.1, 0.55),
    ":": (1.0, 0.0),
}  # a colon must be blots of its own


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    left: int  # columns of its row's strip
    right: int
    confidence: float  # 0 to 100
    rival: str = ""  # what another reading made of it, if that differs
    agreed: bool = False  # another reading made the same of it
    raised: bool = False
    doubtful: bool = False

    def letters(self, ink: Mask, em: float) -> list[tuple[int, int]]:
        """The columns of each character."""
        found = locate(self.text, ink[:, self.left : self.right], em)
        return [(self.left + start, self.left + end) for start, end in found]


class View(NamedTuple):
    """One way of showing a row: this much of its ink, stretched so much in width."""

    row: Row
    ink: Mask
    stretch: float = 1.0


def read_views(tesseract: Tesseract, views: Sequence[View]) -> list[list[Word]]:
    shown = {number: _show(view) for number, view in enumerate(views) if view.ink.any()}
    guesses = dict(zip(shown, tesseract.read([image for image, _ in shown.values()]), strict=True))
    return [_place(guesses[n], shown[n][1], view) if n in shown else [] for n, view in enumerate(views)]


def _show(view: View) -> tuple[Grey, Ints]:
    """The image for Tesseract, and the column of the strip that each of its columns comes from."""
    row, ink = view.row, view.ink
    # The grey fringe of the letters helps on a coarse scan; that of a lifted line does not.
    visible = ink | grow(ink) & ~grow(row.ink & ~ink)
    filled = np.flatnonzero(inked(ink))
    near = np.flatnonzero(grow(inked(ink)[None], round(GAP * row.em / 2), 0))
    columns = near[(near >= filled[0] - MARGIN * row.em) & (near <= filled[-1] + MARGIN * row.em)]
    top, bottom = max(row.base - round(UP * row.em), 0), row.base + round(DOWN * row.em)
    image = np.where(visible, row.grey, np.uint8(255))[top:bottom, columns]
    if view.stretch != 1:
        width = round(len(columns) * view.stretch)
        image = np.asarray(Image.fromarray(image).resize((width, len(image)), Image.Resampling.BILINEAR))
        columns = columns[np.arange(width) * len(columns) // width]
    return image, columns


def _place(guesses: list[Guess], columns: Ints, view: View) -> list[Word]:
    """Words set on the pieces of ink, parted at gaps."""
    pieces = np.array(stretches(inked(view.ink)))
    while len(guesses) > len(pieces):  # it has seen a space where the ink has no gap
        at = min(range(1, len(guesses)), key=lambda n: guesses[n].left - guesses[n - 1].left)
        one, other = guesses[at - 1 : at + 1]
        guesses[at - 1 : at + 1] = [
            Guess(one.text + other.text, one.left, min(one.confidence, other.confidence))
        ]
    if not guesses:
        return []
    shown = np.searchsorted(columns, pieces) / (view.row.em * view.stretch)
    hints = [guess.left / (view.row.em * view.stretch) for guess in guesses]
    firsts = part([guess.text for guess in guesses], shown, hints)
    words = [
        Word(guess.text, int(pieces[first, 0]), int(pieces[after - 1, 1]), guess.confidence)
        for guess, (first, after) in zip(guesses, pairwise(firsts), strict=True)
    ]
    real = [guess._replace(text=_trimmed(word, view)) for guess, word in zip(guesses, words, strict=True)]
    return words if real == guesses else _place([guess for guess in real if guess.text], columns, view)


def _trimmed(word: Word, view: View) -> str:
    """A word without the punctuation at its ends for which there is no ink. Tesseract makes some up."""
    text, row = word.text, view.row
    for end in 0, -1:
        heights = next((span for marks, span in PUNCTUATION.items() if text and text[end] in marks), None)
        if not heights:
            continue
        ink = view.ink[:, word.left : word.right][:, :: 1 if end == 0 else -1]
        rises = (row.base - np.flatnonzero(ink[:, : round(0.13 * row.em)].any(axis=1))) / row.em
        if (rises.min() < heights[0] or rises.max() > heights[1]) and not _ends_in_a_mark(ink, row.em):
            text = text[1:] if end == 0 else text[:-1]
    return text


def _ends_in_a_mark(ink: Mask, em: float) -> bool:
    """Whether a low blot stands at the left end, if only under the overhang of a letter."""
    blots = find_blots(ink[:, : round(em)])
    return bool(((blots.left < 0.1 * em) & (blots.height < 0.36 * em) & (blots.right < 0.3 * em)).any())
