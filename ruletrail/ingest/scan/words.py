"""Rows shown to Tesseract, and its words set back on their ink."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from ruletrail.ingest.scan.letters import locate
from ruletrail.ingest.scan.pixels import Grey, Ints, Mask, grow, stretches
from ruletrail.ingest.scan.rows import Row
from ruletrail.ingest.scan.tesseract import Guess, Tesseract

GAP = 0.7  # ems: a wider gap is shown to Tesseract at this width, as it makes up letters for blank paper
MARGIN = 0.25  # ems of paper at either end of a line


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    left: int  # columns of its row's strip
    right: int
    confidence: float  # 0 to 100
    rival: str = ""  # what another reading made of it, if that differs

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
    shown = [_show(view) if view.ink.any() else None for view in views]
    answers = iter(tesseract.read([pair[0] for pair in shown if pair]))
    return [_place(next(answers), pair[1], view) if pair else [] for view, pair in zip(views, shown, strict=True)]


import os
UP, DOWN = float(os.environ.get("UP", .9)), float(os.environ.get("DOWN", .35))


def _show(view: View) -> tuple[Grey, Ints]:
    """The image for Tesseract, and the column of the strip that each of its columns comes from."""
    row, ink = view.row, view.ink
    # The grey fringe of the letters helps on a coarse scan; that of a lifted line does not.
    visible = ink | grow(ink) & ~grow(row.ink & ~ink)
    inked = np.flatnonzero(ink.any(axis=0))
    near = np.flatnonzero(grow(ink.any(axis=0)[None], round(GAP * row.em / 2), 0))
    columns = near[(near >= inked[0] - MARGIN * row.em) & (near <= inked[-1] + MARGIN * row.em)]
    image = np.where(visible, row.grey, np.uint8(255))[row.base - round(UP * row.em) : row.base + round(DOWN * row.em), columns]
    if view.stretch != 1:
        width = round(len(columns) * view.stretch)
        image = np.asarray(Image.fromarray(image).resize((width, len(image)), Image.Resampling.BILINEAR))
        columns = columns[np.arange(width) * len(columns) // width]
    return image, columns


def _place(guesses: list[Guess], columns: Ints, view: View) -> list[Word]:
    """Words parted at the gaps in the ink. Tesseract's boxes only say roughly where to look."""
    pieces = np.array(stretches(view.ink.any(axis=0)))
    starts, ends = np.searchsorted(columns, pieces[:, 0]), np.searchsorted(columns, pieces[:, 1])
    words: list[Word] = []
    first, text, confidence = 0, "", 100.0
    for guess, following in zip(guesses, [*guesses[1:], None], strict=False):
        text, confidence = text + guess.text, min(confidence, guess.confidence)
        last = len(pieces) - 1
        if following and first < last:
            # Each gap scores its width, less its distance from where the next word is said to start.
            gaps = starts[first + 1 :] - ends[first:-1]
            misses = np.maximum(starts[first + 1 :] - following.left, following.left - ends[first:-1]) - gaps
            last = first + int(np.argmax(gaps - 0.4 * misses))
        elif following:
            continue
        words.append(Word(text, int(pieces[first, 0]), int(pieces[last, 1]), confidence))
        first, text, confidence = last + 1, "", 100.0
    return words


def joined(one: Word, other: Word) -> Word:
    return replace(one, text=one.text + other.text, right=other.right, confidence=min(one.confidence, other.confidence))
