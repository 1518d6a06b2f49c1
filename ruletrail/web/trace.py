"""From one word of a rule to its place in the file that it was read from."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.job import run
from ruletrail.library.library import Library
from ruletrail.model.errors import NotFoundError
from ruletrail.model.text.blocks import Block, Box, Span, runs_in, slice_spans
from ruletrail.web import addresses

_PLACE = re.compile(r"(\d{1,7})-(\d{1,4})-(\d{1,7})")
_STEPS = 10  # to a point, since PDFium converts places in whole numbers


def source_of_word(library: Library, text: Sequence[Block], place: str) -> str:
    """The address of a word in its file. `place` counts blocks, cells and characters from 0: "3-0-57"."""
    match = _PLACE.fullmatch(place)
    index, cell, at = map(int, match.groups()) if match else (len(text), 0, 0)
    runs = runs_in(text[index]) if index < len(text) else []
    span, word = _word_at(runs[cell] if cell < len(runs) else (), at)
    if not span.origin:
        raise NotFoundError(
            "No source is known for that word. Perhaps the text has changed: reload its page."
        )
    box = span.box
    if span.page and word.box:
        # A span's box is for its whole line, so a word's is only a guess. The page's own text has it exactly.
        name, data = library.source(span.origin.file)
        box = run(name, data, _find, span.page, word.text, word.box) or box
    return addresses.source(span.origin.file, span.page, box, text[index].text)


def _word_at(spans: Sequence[Span], at: int) -> tuple[Span, Span]:
    """The span that has the character, and its part of the word: of "$0.75", only the 7 may be its own."""
    for span in spans:
        for word in re.finditer(r"\S+", span.text):
            if word.start() <= at < word.end():
                return span, slice_spans([span], *word.span())[0]
        at -= len(span.text)
    return Span(""), Span("")


def _find(file: File, number: int, word: str, guess: Box) -> Box | None:
    """The word's box on the guessed line, where it is nearest to the guess. Runs in a worker."""
    on_line = (
        (left, guess[1], right, guess[3])
        for left, top, right, bottom in _boxes_of(file.pdf[number - 1], word)
        if guess[1] < (top + bottom) / 2 < guess[3]
    )
    return min(on_line, key=lambda box: abs(box[0] - guess[0]), default=None)


def _boxes_of(page: Any, word: str) -> Iterator[Box]:
    from pypdfium2 import PdfPosConv

    shown = PdfPosConv(page, (0, 0, *(round(side * _STEPS) for side in page.get_size()), 0)).to_bitmap
    text = page.get_textpage()
    search = text.search(word, match_case=True)
    while found := search.get_next():
        ends = [text.get_charbox(index, loose=True) for index in (found[0], sum(found) - 1)]
        xs, ys = zip(*(shown(*corner) for box in ends for corner in (box[:2], box[2:])), strict=True)
        yield min(xs) / _STEPS, min(ys) / _STEPS, max(xs) / _STEPS, max(ys) / _STEPS
