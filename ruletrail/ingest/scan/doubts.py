"""What a reader of the scan should check against the page, as a few findings for each page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ruletrail.ingest.scan.lexicon import Lexicon
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.pixels import PixelBox, around
from ruletrail.ingest.scan.spelling import is_english
from ruletrail.ingest.scan.words import CONFIDENT, Word
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text import Style

AGREED = 50  # of 100: enough where two readings agree
CODE = 10  # of 100: the same for a number with a letter in it, which Tesseract always distrusts
BAR = 0.75  # ems: a bar that sticks out of a word, and is longer than one letter's, may be a strike
QUOTED = 8  # words in a message
MANY = 0.1  # of a page's words in doubt make the page itself doubtful

# Letters that are likelier to be misread digits, or the reverse.
CONFUSED = (
    re.compile(r"\d[.,:]?[OoIl|](?![A-Za-z]{2})"),  # 1O, 2.l5
    re.compile(r"(?<![A-Za-z])[OoIl|S][.,:]?\d|O\d"),  # l5, S50, HBO44
    re.compile(r"\d[BGSZ]\d"),  # 1B0
    re.compile(r"[a-z][015][a-z]"),  # sha1l
)
LIKE_DIGITS = {"O", "o", "oO", "l", "ll", "|"}  # standing alone
HIDDEN_LABEL = re.compile(r"\([ce]\)")  # a strike hides what tells (c) from (e)
DIGIT = re.compile(r"\d")


class Topic(NamedTuple):
    says: str  # of the page, with a place for the words
    severity: Severity = Severity.WARNING
    kind: FindingKind = FindingKind.UNREADABLE


NOTHING = Topic("is not blank, but no text could be read on it")
UNREAD = Topic("has a passage or figure that could not be read and is left out")
PICTURE = Topic("has a picture, stamp, handwriting or blacked-out passage that was not read", Severity.NOTE)
SIDEWAYS = Topic("has sideways text, which is left out as a stamp or a note in the margin", Severity.NOTE)
NUMBER = Topic("has numbers that may be misread: {}")
MARKED = Topic("has amended numbers or short marks that need checking: {}", kind=FindingKind.DOUBTFUL_MARK)
WORD = Topic("has words that may be misread: {}", Severity.NOTE)
POOR = Topic("is poor, and many words may be misread: {}")


class Doubt(NamedTuple):
    topic: Topic
    box: PixelBox
    text: str = ""


def flag_words(lines: Sequence[Line], lexicon: Lexicon) -> list[Doubt]:
    """Set `doubtful` on the words that may be wrong, and list them."""
    doubts = []
    for line in lines:
        for words in line.words, line.symbols:
            for index, word in enumerate(words):
                if topic := _topic(word, line, lexicon):
                    words[index] = replace(word, doubtful=True)
                    rival = f" (or “{word.rival}”)" if topic is not WORD and _is_disputed(word) else ""
                    doubts.append(Doubt(topic, line.row.box(word.left, word.right), f"“{word.text}”{rival}"))
    if sum(doubt.topic is WORD for doubt in doubts) > max(QUOTED, MANY * sum(len(x.words) for x in lines)):
        return [doubt._replace(topic=POOR) if doubt.topic is WORD else doubt for doubt in doubts]
    return doubts


def _topic(word: Word, line: Line, lexicon: Lexicon) -> Topic | None:
    struck = Style.STRIKE in line.lines_on(word)
    bars = [stroke.length / line.row.em for stroke in line.possible if stroke.crosses(word.left, word.right)]
    if DIGIT.search(word.text):
        if struck or bars or _is_partly_underlined(word, line):
            return MARKED
        return NUMBER if _is_unsure_number(word, line) else None
    if (struck and HIDDEN_LABEL.search(word.text)) or (max(bars, default=0) > BAR and word.text.isalpha()):
        return MARKED
    if word.text in LIKE_DIGITS or (DIGIT.search(word.rival) and not is_english(word.text, lexicon)):
        return NUMBER
    return WORD if _is_unsure_word(word, struck, lexicon) else None


def _is_disputed(word: Word) -> bool:
    """Whether another reading differs in more than spaces and the punctuation around it."""
    one, other = ("".join(text.split()).strip(".,:;'\"‘’“”_") for text in (word.text, word.rival))
    return bool(other) and one != other


def _is_unsure_number(word: Word, line: Line) -> bool:
    enough = CONFIDENT if not word.agreed else CODE if any(c.isalpha() for c in word.text) else AGREED
    confused = any(pattern.search(word.text) for pattern in CONFUSED)
    return word.confidence < enough or confused or _is_disputed(word) or line.unread_pieces(word) > 0


def _is_unsure_word(word: Word, struck: bool, lexicon: Lexicon) -> bool:
    if is_english(word.text, lexicon):
        return word.confidence < CONFIDENT and _is_disputed(word) and is_english(word.rival, lexicon)
    if sum(letter.islower() for letter in word.text) > 2:  # spelt like a word, yet not one
        return struck or word.confidence < CONFIDENT
    return word.confidence < (CONFIDENT if _is_disputed(word) else CODE if word.agreed else AGREED)


def _is_partly_underlined(word: Word, line: Line) -> bool:
    """Some digits added inside a number: the strike that should go with them is easily missed."""
    if Style.UNDERLINE not in line.lines_on(word):
        return False
    places = zip(word.text, word.letters(line.ink, line.row.em), strict=True)
    return len({line.lines_at(sum(place) / 2) for letter, place in places if letter.isdigit()}) > 1


def grouped(doubts: Sequence[Doubt], page: int) -> Iterator[tuple[Topic, str, PixelBox]]:
    """For each topic, its message and the box around all that it is about."""
    for topic in dict.fromkeys(doubt.topic for doubt in doubts):
        own = [doubt for doubt in doubts if doubt.topic is topic]
        texts = list(dict.fromkeys(doubt.text for doubt in own))
        shown = texts if topic in (NUMBER, MARKED) else texts[:QUOTED]  # every number has to be checked
        more = f" and {len(texts) - len(shown)} more" if len(texts) > len(shown) else ""
        says = topic.says.format(", ".join(shown) + more)
        yield topic, f"Scanned page {page} {says}.", around([doubt.box for doubt in own])
