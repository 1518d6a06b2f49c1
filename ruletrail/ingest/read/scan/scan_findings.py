"""What a reader of the scan should check against the page, as a few findings for each page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.scan.ink.pixels import PixelBox
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.spelling import is_english
from ruletrail.ingest.read.scan.ocr.words import CONFIDENT, Word
from ruletrail.ingest.read.scan.strokes.lifting import neck
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text.blocks import Style
from ruletrail.model.text.phrasing import first_few

AGREED = 50  # of 100: enough where two readings agree
CODE = 10  # of 100: the same for a number with a letter in it, which Tesseract always distrusts
BAR = 0.75  # ems: a bar that sticks out of a word, and is longer than one letter's, may be a strike
BLURRED = (40, 85)  # of 255: a comma pales less on its way to an underline, and a point more
QUOTED = 8  # words in a message
MANY = 0.1  # of a page's words in doubt make the page itself doubtful

# Letters that are likelier to be misread digits, or the reverse.
CONFUSED = (
    re.compile(r"\d[.,:]?[OoIl|](?![A-Za-z]{2})"),  # 1O, 2.l5
    re.compile(r"(?<![A-Za-z])[OoIl|S][.,:]?\d|O\d"),  # l5, S50, HBO44
    re.compile(r"\d[BGSZ]\d"),  # 1B0
    re.compile(r"(?<![\d.])\d+,\d\d?\b"),  # 7,12: a point that touched something
    re.compile(r"[a-z][015][a-z]"),  # sha1l
)
SEPARATOR = re.compile(r"(?<=\d)[.,](?=\d)")
LIKE_DIGITS = {"O", "o", "oO", "l", "ll", "|"}  # standing alone
STRUCK_DIGITS = {"#", "¥", "£"}  # what one may be read as, with its strike left on
UNDERLINED_LIKE = re.compile(r"I|\([a-z]?q\)")  # a 1 or a (g) that has lost its foot to an underline
HIDDEN_LABEL = re.compile(r"[(\[][ce][a-z]?[)\]]")  # a strike hides what tells (c) from (e)
# Old and new side by side, so one should be struck and the other underlined.
REPLACED = re.compile(r"\((?![ivx]+\))([a-zA-Z])(?!\1)[a-zA-Z]\)|[a-z][:;,][.:;,]$")  # (ed), term:;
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
POOR = Topic("is of poor quality, and many words may be misread: {}")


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
    if (bars and word.text in STRUCK_DIGITS) or (
        Style.UNDERLINE in line.lines_on(word) and UNDERLINED_LIKE.fullmatch(word.text)
    ):
        return MARKED
    if REPLACED.search(word.text) and _is_half_marked(word, line):
        return MARKED
    if struck and _ends_in_a_bar(word, line):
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
    confused |= _is_point_or_comma(word, line)
    return word.confidence < enough or confused or _is_disputed(word) or line.unread_pieces(word) > 0


def _is_point_or_comma(word: Word, line: Line) -> bool:
    """Whether a separator is so blurred into its underline that it may be either."""
    return any(
        BLURRED[0]
        <= neck(line.row, stroke, *word.letters(line.ink, line.row.em)[match.start()])[0]
        < BLURRED[1]
        for stroke in line.crossing(word)
        if stroke.style is Style.UNDERLINE
        for match in SEPARATOR.finditer(word.text)
    )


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


def _ends_in_a_bar(word: Word, line: Line) -> bool:
    """A strike that stops inside a word at an e, whose own bar may be all that strikes it."""
    if "e" not in word.text or all(
        s.left <= word.left and word.right <= s.right for s in line.crossing(word)
    ):
        return False
    places = zip(word.text, word.letters(line.ink, line.row.em), strict=True)
    drawn = [(letter, line.lines_at(sum(place) / 2)) for letter, place in places if letter.isalpha()]
    return any(
        letter == "e" and Style.STRIKE in lines and not beside
        for pair in pairwise(drawn)
        for (letter, lines), (_, beside) in (pair, pair[::-1])
    )


def _is_half_marked(word: Word, line: Line) -> bool:
    """One kind of line on a part of it, and none of the other kind."""
    lines = {line.lines_at(sum(place) / 2) for place in word.letters(line.ink, line.row.em)}
    return len(lines) == 2 and Style.PLAIN in lines


def grouped(doubts: Sequence[Doubt], page: int) -> Iterator[tuple[Topic, str, PixelBox]]:
    """For each topic, its message and the box around all that it is about."""
    for topic in dict.fromkeys(doubt.topic for doubt in doubts):
        own = [doubt for doubt in doubts if doubt.topic is topic]
        texts = list(dict.fromkeys(doubt.text for doubt in own))
        most = len(texts) if topic in (NUMBER, MARKED) else QUOTED  # every number has to be checked
        says = topic.says.format(first_few(texts, most))
        yield topic, f"Scanned page {page} {says}.", around([doubt.box for doubt in own])
