"""What a reader of the scan should check against the page, as a few findings for each page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ruletrail.ingest.scan.lexicon import Lexicon
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.pixels import PixelBox, around, stretches
from ruletrail.ingest.scan.reading import confidence
from ruletrail.ingest.scan.spelling import is_english
from ruletrail.ingest.scan.words import CONFIDENT, Word
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text import Style

GIBBERISH = 45  # of 100: the confidence of a signature, a seal or a bar code read as text
AGREED = 50  # of 100: enough where two readings agree, or the word is English
APART = 2.5  # ems of paper part a stamp or a signature from the text beside it
QUOTED = 8  # words in a message

# Letters that are likelier to be misread digits, or the reverse.
CONFUSED = re.compile(
    "|".join(
        (
            r"\d[.,:]?[OoIl|](?![A-Za-z]{2})",  # 1O, 2.l5
            r"(?<![A-Za-z])[OoIl|S][.,:]?\d",  # l5, O.25, S50
            r"\d[BGSZ]\d",  # 1B0
            r"[a-z][015][a-z]",  # sha1l
        )
    )
)
HIDDEN_LABEL = re.compile(r"\([ce]\)")  # a strike hides what tells (c) from (e)


@dataclass(frozen=True, slots=True)
class Topic:
    kind: FindingKind
    severity: Severity
    message: str  # with a place for the page and one for the words


UNREAD = Topic(
    FindingKind.UNREADABLE,
    Severity.WARNING,
    "Page {} of the scan has a passage that could not be read and is left out.",
)
PICTURE = Topic(
    FindingKind.UNREADABLE,
    Severity.NOTE,
    "Page {} of the scan has a picture, stamp or handwriting that was not read.",
)
NOTHING = Topic(
    FindingKind.UNREADABLE,
    Severity.WARNING,
    "Page {} of the scan is not blank, but no text could be read on it.",
)
NUMBER = Topic(
    FindingKind.UNREADABLE,
    Severity.WARNING,
    "On page {} of the scan, check these numbers, which may be misread: {}.",
)
MARKED = Topic(
    FindingKind.DOUBTFUL_MARK,
    Severity.WARNING,
    "On page {} of the scan, check the digits and marks of these amended numbers: {}.",
)
WORD = Topic(FindingKind.UNREADABLE, Severity.NOTE, "On page {} of the scan, these words may be misread: {}.")
POOR = Topic(
    FindingKind.UNREADABLE,
    Severity.WARNING,
    "Page {} of the scan is poor, and many words may be misread: {}.",
)


class Doubt(NamedTuple):
    topic: Topic
    box: PixelBox
    text: str = ""


def drop_gibberish(line: Line, body: float, lexicon: Lexicon) -> Iterator[Doubt]:
    """Take out of a line what is no text, and say where it and any ink that gave no word lay."""
    row, kept = line.row, []
    cuts = [n for n, (a, b) in enumerate(pairwise(line.words), 1) if b.left - a.right > APART * row.em]
    for start, end in pairwise([0, *cuts, len(line.words)] if line.words else []):
        words = line.words[start:end]
        sense = any(
            (len(w.text) > 3 and is_english(w.text, lexicon)) or (w.text.isdigit() and not w.rival)
            for w in words
        )
        pieces = len(stretches(line.ink[:, words[0].left : words[-1].right].any(axis=0)))
        lettered = (
            pieces > 3 and 0.8 < sum(len(word.text) for word in words) / pieces < 1.25 and row.em < 1.3 * body
        )
        if confidence(words) >= GIBBERISH or sense or lettered:
            kept += words
        else:
            yield _left_out(line, words[0].left, words[-1].right, body)
    if not line.words and not line.symbols and len(pieces := stretches(line.ink.any(axis=0))) > 1:
        yield _left_out(line, pieces[0][0], pieces[-1][1], body)
    line.words = kept


def _left_out(line: Line, left: int, right: int, body: float) -> Doubt:
    """Several pieces of about the size of the body type are text; anything else is taken for a picture."""
    pieces = len(stretches(line.ink[:, left:right].any(axis=0)))
    like_text = pieces >= 3 and right - left < pieces * 2 * body and 0.7 < line.row.em / body < 1.3
    return Doubt(UNREAD if like_text else PICTURE, line.row.box(left, right))


def flag_words(lines: Sequence[Line], lexicon: Lexicon) -> list[Doubt]:
    """Set `doubtful` on the words that may be wrong, and list them."""
    doubts = []
    for line in lines:
        for words in line.words, line.symbols:
            for index, word in enumerate(words):
                if topic := _topic(word, line, lexicon):
                    words[index] = replace(word, doubtful=True)
                    rival = f" (or “{word.rival}”)" if word.rival and topic is not WORD else ""
                    doubts.append(Doubt(topic, line.row.box(word.left, word.right), f"“{word.text}”{rival}"))
    unsure = sum(doubt.topic is WORD for doubt in doubts)
    if unsure > max(QUOTED, 0.1 * sum(len(line.words) for line in lines)):
        return [doubt._replace(topic=POOR) if doubt.topic is WORD else doubt for doubt in doubts]
    return doubts


def _topic(word: Word, line: Line, lexicon: Lexicon) -> Topic | None:
    struck = Style.STRIKE in line.lines_on(word)
    if struck and HIDDEN_LABEL.search(word.text):
        return MARKED
    if any(letter.isdigit() for letter in word.text + word.rival):
        if struck or _partly_underlined(word, line):
            return MARKED
        differs = _figures(word.rival) != _figures(word.text) if word.rival else False
        if (
            differs
            or word.confidence < (AGREED if word.agreed else CONFIDENT)
            or CONFUSED.search(word.text)
            or line.unread_pieces(word)
        ):
            return NUMBER
        if any(letter.isdigit() for letter in word.text):
            return None
    if not any(letter.isalnum() for letter in word.text):
        return WORD if word.confidence < AGREED and word.rival else None
    if is_english(word.text, lexicon):
        close = is_english(word.rival, lexicon) and _figures(word.rival, str.isalpha) != _figures(
            word.text, str.isalpha
        )
        return WORD if close and word.confidence < CONFIDENT else None
    spelt = sum(letter.islower() for letter in word.text) > 2
    return (
        WORD
        if word.confidence < (CONFIDENT if word.rival or spelt else AGREED) or (struck and spelt)
        else None
    )


def _figures(text: str, test=lambda letter: letter.isalnum() or letter in ".,:$%") -> str:
    return "".join(filter(test, text)).strip(".,:")


def _partly_underlined(word: Word, line: Line) -> bool:
    """Some digits added inside a number: the strike that should go with them is easily missed."""
    if Style.UNDERLINE not in line.lines_on(word):
        return False
    places = zip(word.text, word.letters(line.ink, line.row.em), strict=True)
    return (
        len({line.lines_at((left + right) / 2) for letter, (left, right) in places if letter.isdigit()}) > 1
    )


def grouped(doubts: Sequence[Doubt], page: int) -> Iterator[tuple[Topic, str, PixelBox]]:
    """For each topic, its message and the box around all that it is about."""
    for topic in dict.fromkeys(doubt.topic for doubt in doubts):
        own = [doubt for doubt in doubts if doubt.topic is topic]
        texts = list(dict.fromkeys(doubt.text for doubt in own))
        # Every number is named, as each has to be checked.
        shown = texts if topic in (NUMBER, MARKED) else texts[:QUOTED]
        more = f" and {len(texts) - len(shown)} more" if len(texts) > len(shown) else ""
        yield topic, topic.message.format(page, ", ".join(shown) + more), around([doubt.box for doubt in own])
