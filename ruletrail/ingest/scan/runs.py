"""Words as runs: each character with the lines, weight and colour that it is printed in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from ruletrail.ingest.pdf.sheet import Run
from ruletrail.ingest.scan.faces import bold_words, colour, pitch, sizes
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.picture import Picture
from ruletrail.ingest.scan.words import Word
from ruletrail.model.text import Style

NO_SPACE = 0.03  # ems: a narrower gap is no space, whatever Tesseract says
SPACE = 0.42  # ems: a wider one is a space, even beside a 1
WIDE = 1.0  # ems: a gap left to the layout, as it may part columns
SMALL = 0.65  # of the line's size: a superscript's


@dataclass(slots=True)
class Letter:
    text: str
    left: int  # columns of its row's strip
    right: int
    style: Style
    colour: int = 0
    opens: bool = False  # a word, by Tesseract's account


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
                baseline, points = round(line.row.baseline / picture.scale, 1), round(2 * size / picture.scale) / 2
                points *= SMALL if Style.SUPERSCRIPT in style else 1
                yield Run("".join(letter.text for letter in part), left, right, baseline, points, style, ink)


def _letters(word: Word, style: Style, line: Line, picture: Picture) -> list[Letter]:
    style |= Style.OCR | (Style.SUPERSCRIPT if word.raised else 0) | (Style.DOUBTFUL if word.doubtful else 0)
    inked = line.ink[:, word.left : word.right].any(axis=0)
    gap = np.diff(np.flatnonzero(inked)).max(initial=0)
    shade = colour(picture, line, word.left, word.right)
    partly = any(stroke.left > word.left or stroke.right < word.right for stroke in line.crossing(word))
    if partly or gap > SPACE * line.row.em or picture.colours is not None:
        places = word.letters(line.ink, line.row.em)
    else:  # all its characters are alike, so their places need not be exact
        places = list(pairwise(np.linspace(word.left, word.right, len(word.text) + 1).astype(int).tolist()))
    letters = []
    for text, (left, right) in zip(word.text, places, strict=True):
        # Thin letters show their colour poorly, so only a change between black and colour parts a word.
        own = colour(picture, line, left, right)
        tint = own if (partly or not own or not shade) else shade
        letters.append(Letter(text, left, right, style | line.lines_at((left + right) / 2), tint))
    letters[0].opens = True
    return letters


def _phrases(letters: list[Letter], line: Line) -> Iterator[list[Letter]]:
    """The letters with their spaces, parted at wide gaps. Within a phrase, each begins where the last ends."""
    em, step = line.row.em, pitch(line)
    none, sure, wide = (0.85 * step, 1.5 * step, 3 * step) if step else (NO_SPACE * em, SPACE * em, WIDE * em)
    phrase: list[Letter] = []
    for letter in letters:
        last = phrase[-1] if phrase else None
        gap = letter.left - last.right if last else 0
        if last and gap > wide:
            yield phrase
            phrase = []
        elif last and gap > (none if letter.opens else sure if step or _both_letters(last, letter) else wide):
            shared = last.style & letter.style & (Style.OCR | Style.BOLD)
            style = shared | line.lines_at((last.right + letter.left) / 2)
            phrase.append(Letter(" ", last.right, letter.left, style, last.colour))
        elif last:
            last.right = letter.left = (last.right + letter.left) // 2
        phrase.append(letter)
    if phrase:
        yield phrase


def _both_letters(one: Letter, other: Letter) -> bool:
    """Digits and points stand wide in some faces, and a space put in a number would change it."""
    return one.text.isalpha() or other.text.isalpha()
