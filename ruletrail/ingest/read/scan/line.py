"""A row of text with all that has been learnt about it."""

from dataclasses import dataclass, field

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Mask, inked, stretches
from ruletrail.ingest.read.scan.ink.rows import Row
from ruletrail.ingest.read.scan.ocr.symbols import without_specks
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.strokes.detect import Stroke
from ruletrail.ingest.read.scan.strokes.lifting import lift
from ruletrail.model.text.blocks import Style


@dataclass(slots=True)
class Line:
    row: Row
    strokes: list[Stroke]
    possible: list[Stroke]  # short lines that may be parts of letters
    ink: Mask = field(init=False)  # without the strokes
    words: list[Word] = field(default_factory=list)  # as Tesseract read them
    symbols: list[Word] = field(default_factory=list)  # read apart from the words

    def __post_init__(self) -> None:
        self.ink = self.lifted()

    def lifted(self, *, bars: bool = True) -> Mask:
        return without_specks(self.row, lift(self.row, self.strokes, bars=bars))

    def columns(self, words: list[Word]) -> Mask:
        """The columns that these words take up."""
        taken = np.zeros(self.ink.shape[1], bool)
        for word in words:
            taken[word.left : word.right] = True
        return taken

    def unread_pieces(self, word: Word) -> int:
        """How many more pieces of ink a word has than characters: Tesseract drops points and digits."""
        pieces = len(stretches(inked(self.ink[:, word.left : word.right]), 3))
        return max(pieces - len(word.text) - sum(letter in '%"“”' for letter in word.text), 0)

    def crossing(self, word: Word) -> list[Stroke]:
        return [stroke for stroke in self.strokes if stroke.crosses(word.left, word.right)]

    def lines_on(self, word: Word) -> Style:
        """The kinds of line on any part of a word."""
        return Style(sum({stroke.style for stroke in self.crossing(word)}))

    def lines_at(self, column: float) -> Style:
        """The lines at one column, as drawn."""
        styles = [
            stroke.style for stroke in self.strokes if stroke.style and stroke.left <= column <= stroke.right
        ]
        return Style(sum(set(styles))) | (Style.DOUBLE if len(styles) > len(set(styles)) else 0)
