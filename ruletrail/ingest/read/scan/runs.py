"""Words as runs: each character with the lines, weight and colour that it is printed in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from ruletrail.ingest.read.layout.sheet import Run
from ruletrail.ingest.read.scan.ink.picture import Picture
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.typefaces import bold_words, colour, pitch, sizes
from ruletrail.model.text.blocks import Style

TIGHT = 0.2  # ems: a narrower gap beside a superscript or a symbol is no space
WIDE = 1.0  # ems: a gap left to the layout, as it may part columns
MARGIN = 1.25  # ems: wider than one space of a typewriter
SMALL = 0.65  # of the line's size: a superscript's


@dataclass(slots=True)
class Letter:
    text: str
    left: int  # columns of its row's strip
    right: int
    style: Style
    colour: int = 0
    opens: bool = False  # a word
    apart: bool = False  # it was read apart from the words around it


def runs_of(lines: Sequence[Line], picture: Picture) -> Iterator[Run]:
    for line, size, bold in zip(lines, sizes(lines), bold_words(lines), strict=True):
        weights = [Style.BOLD if heavy else Style.PLAIN for heavy in bold] + [Style.PLAIN] * len(line.symbols)
        letters = [
            letter
            for word, weight in zip(line.words + line.symbols, weights, strict=True)
            for letter in _letters(word, weight, line, picture)
        ]
        for phrase in _phrases(sorted(letters, key=lambda letter: letter.left), line):
            for (style, ink), same in groupby(phrase, key=lambda letter: (letter.style, letter.colour)):
                part = list(same)
                left, _, right, _ = picture.points(line.row.box(part[0].left, part[-1].right))
                baseline = round(line.row.baseline / picture.scale, 1)
                points = round(2 * size * (SMALL if Style.SUPERSCRIPT in style else 1) / picture.scale) / 2
                yield Run("".join(letter.text for letter in part), left, right, baseline, points, style, ink)


def _letters(word: Word, style: Style, line: Line, picture: Picture) -> list[Letter]:
    style |= Style.OCR | (Style.SUPERSCRIPT if word.raised else 0) | (Style.DOUBTFUL if word.doubtful else 0)
    shade = colour(picture, line, word.left, word.right)
    partly = any(stroke.left > word.left or stroke.right < word.right for stroke in line.crossing(word))
    if partly or line.symbols:
        places = word.letters(line.ink, line.row.em)
    else:  # all its characters are alike, so their places need not be exact
        places = list(pairwise(np.linspace(word.left, word.right, len(word.text) + 1).astype(int).tolist()))
    letters = []
    for text, (left, right) in zip(word.text, places, strict=True):
        # Thin letters show their colour poorly, so a word has one colour unless a mark parts it.
        tint = colour(picture, line, left, right) if partly else shade
        drawn = line.lines_at((left + right) / 2)
        letters.append(Letter(text, left, right, style | drawn, tint, apart=word in line.symbols))
    letters[0].opens = True
    return letters


def _phrases(letters: list[Letter], line: Line) -> Iterator[list[Letter]]:
    """The letters with their spaces, parted at wide gaps. In a phrase, each begins where the last ends."""
    wide = 2.6 * pitch(line) or WIDE * line.row.em  # a typist puts two spaces after a sentence
    phrase: list[Letter] = []
    for letter in letters:
        last = phrase[-1] if phrase else None
        gap = letter.left - last.right if last else 0
        # A number that opens the row may be the line's own, which the layout can only drop if it is apart.
        if last and (gap > wide or (gap > MARGIN * line.row.em and _is_opening_number(phrase, letters))):
            yield phrase
            phrase = []
        elif last and letter.opens and gap > (TIGHT * line.row.em if letter.apart or last.apart else 0):
            shared = last.style & letter.style & (Style.OCR | Style.BOLD)
            style = shared | line.lines_at((last.right + letter.left) / 2)
            phrase.append(Letter(" ", last.right, letter.left, style, last.colour))
        elif last:
            last.right = letter.left = (last.right + letter.left) // 2
        phrase.append(letter)
    if phrase:
        yield phrase


def _is_opening_number(phrase: list[Letter], letters: list[Letter]) -> bool:
    return phrase[0] is letters[0] and all(letter.text.isdecimal() for letter in phrase)
