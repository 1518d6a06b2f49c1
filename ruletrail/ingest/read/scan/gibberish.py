"""Signatures, seals and bar codes, which Tesseract reads as letters like anything else."""

from collections.abc import Iterator
from itertools import pairwise

from ruletrail.ingest.read.scan.ink.pixels import inked, stretches
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.spelling import is_english
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.recognise import confidence
from ruletrail.ingest.read.scan.scan_findings import PICTURE, UNREAD, Doubt

GIBBERISH = 45  # of 100: the most confidence that such things are read with
APART = 2.5  # ems of paper part a stamp or a signature from the text beside it
LIKE_BODY = 0.3  # of its size: type this close to the body's is text, however it reads


def drop_gibberish(line: Line, body: float, lexicon: Lexicon) -> Iterator[Doubt]:
    """Take out of a line what is no text, and say where it, and any ink that gave no word, lay."""
    words, line.words = line.words, []
    if not words:
        pieces = stretches(inked(line.ink) & ~line.columns(line.symbols))
        if pieces:
            yield _left_out(line, pieces[0][0], pieces[-1][1], body)
        return
    cuts = [n for n, (a, b) in enumerate(pairwise(words), 1) if b.left - a.right > APART * line.row.em]
    for start, end in pairwise([0, *cuts, len(words)]):
        if _is_text(words[start:end], line, body, lexicon):
            line.words += words[start:end]
        else:
            yield _left_out(line, words[start].left, words[end - 1].right, body)


def _is_text(words: list[Word], line: Line, body: float, lexicon: Lexicon) -> bool:
    if confidence(words) >= GIBBERISH or any(word.agreed and word.text.isdigit() for word in words):
        return True
    if any(
        word.confidence >= GIBBERISH and len(word.text) > 3 and is_english(word.text, lexicon)
        for word in words
    ):
        return True
    # A reference or a code reads with little confidence too, but has a character for each piece of ink.
    pieces = _pieces(line, words[0].left, words[-1].right, body)
    return abs(sum(len(word.text) for word in words) - pieces) < 0.25 * pieces


def _pieces(line: Line, left: int, right: int, body: float) -> int:
    """The separate pieces of ink between two columns; 0 unless they are of about the body type's size."""
    if abs(line.row.em / body - 1) > LIKE_BODY:
        return 0
    return len(stretches(inked(line.ink[:, left:right])))


def _left_out(line: Line, left: int, right: int, body: float) -> Doubt:
    pieces = _pieces(line, left, right, body)
    return Doubt(
        UNREAD if pieces >= 3 and right - left < 2 * pieces * body else PICTURE, line.row.box(left, right)
    )
