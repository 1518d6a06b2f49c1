"""Amended documents without numbers, such as fee schedules: where one starts, and what it is called."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ruletrail.ingest.exhibit.lines import Line
from ruletrail.ingest.exhibit.pieces import Piece
from ruletrail.model.dates import DATE, MONTH
from ruletrail.model.text import Kind

_WHEN = rf"{DATE}|\b{MONTH}\.?,? (?:19|20)\d\d\b"
_DATED = re.compile(
    r"[\[(]?(?:\b(?:as of|as at|effective(?: date| as of| on| from)?|(?:last )?(?:updated|revised|amended)(?: on| as of)?"
    rf"|dated|for|trade date):? ){{0,3}}(?:{_WHEN}|(?<![\w.-])(?:19|20)\d\d(?![\w.-]))[\])]?"
    r"|[\[(]?\b(?:version|v\.?|rev\.?) ?\d+(?:\.\d+){0,3}\b[\])]?",
    re.IGNORECASE,
)
_AS_OF = re.compile(
    rf"\b(?:as of|as at|effective|updated|revised|dated)\b[^.]{{0,30}}?(?:{_WHEN})", re.IGNORECASE
)
# Titles that only a document has.
_DOCUMENT_TITLES = (
    r"\bFAQs?\b|frequently asked questions",  # Block Trade FAQs
    r"\b(?:fees?|price|pricing) (?:schedule|list)|schedule of (?:\w+ )?(?:fees|charges)",  # Fee Schedule
    r"\b(?:manual|handbook|by-?laws)\b",  # Operations Manual
    r"^interpretations? (?:and|&) special notices|^policy and procedure [IVXL\d]+\b",
)
_DOCUMENT_TITLE = re.compile("|".join(_DOCUMENT_TITLES), re.IGNORECASE)
_KINDS = (
    r"table|schedule|faq|policy|policies|procedures?|manual|guide|list|calendar|program|document|agreement"
)
_KIND = re.compile(rf"\b(?:{_KINDS}|range|limit|level|fee|threshold|advisory)s?\b", re.IGNORECASE)
_NAMED = re.compile(rf"\b(?:{_KINDS})s?\b(?! (?:in|of|under) (?:\w+ )?rule)")
_NAME_WORDS = re.compile(r"(?:[a-z][a-z-]* ){1,3}$")
_NOT_OF_A_NAME = re.compile(
    r"the|an?|and|or|of|to|in|its|this|that|s|exchange|new|amended|revised|relevant|for"
)
_AMENDMENTS_TO = re.compile(
    r"^(?:proposed )?(?:amendments?|changes|revisions?) (?:to|of) (?:the )?", re.IGNORECASE
)
# Titles of the exhibit, the book or the filer.
_NO_NAMES = (
    r"(?:\brules|\brule ?book|\b(?:inc|llc|l\.l\.c|ltd|limited|l\.?p|corporation|exchange))\W*$",  # Acme Rulebook
    r"^\W*(?:(?:proposed|text of|rule|and|additions?|amendments?|changes?)\W*)+$",  # Proposed Rule Amendments
    r"\b(?:chapters?|rules?) \d|\bnotice (?:no\b|to\b|#|\d)|\bcircular\b|\bconfidential|\bcore principle",
)
_NO_NAME = re.compile("|".join(_NO_NAMES), re.IGNORECASE)
_SUMMARY_TERMS = re.compile(
    r"contract (?:size|unit|months|series)|tick|minimum price|trading hours|last trading day|symbol"
    r"|price quotation|final settlement|listing cycle",
    re.IGNORECASE,
)
_FEWEST_SUMMARY_TERMS = 4
_LONGEST_DATELINE = 80  # characters


class Documents:
    """Knows the documents that a letter speaks of: "the Interval Price Limit table"."""

    def __init__(self, letter: str) -> None:
        text = " ".join(letter.casefold().split())
        self._phrases: set[str] = set()
        for kind in _NAMED.finditer(text):
            before = _NAME_WORDS.search(text, max(kind.start() - 60, 0), kind.start())
            words = before[0].split()[::-1] if before else []
            words = list(takewhile(lambda word: not _NOT_OF_A_NAME.fullmatch(word), words))[::-1]
            if words:
                self._phrases.add(_stems(" ".join(words if len(words) > 1 else [*words, kind[0]])))

    def named(self, title: str) -> set[str]:
        stems = _stems(title)
        return {phrase for phrase in self._phrases if phrase in stems}

    def starts(self, line: Line, following: Line | None, current: str, prominent: bool) -> bool:
        """Whether a title begins a document, rather than a section of the text called `current`."""
        if (_is_dateline(line) and not _KIND.search(line.text)) or name_of(line.text) == name_of(current):
            return False
        if _AS_OF.search(line.text) or (following and _is_dateline(following)):
            return prominent or bool(_DOCUMENT_TITLE.search(line.text))
        return prominent and bool(
            (_DOCUMENT_TITLE.search(line.text) and not _DOCUMENT_TITLE.search(current))
            or self.named(line.text) - self.named(current)
            or (_DOCUMENT_TITLE.search(line.text) and (line.block.centered or line.text.isupper()))
        )

    def is_evident(self, title: str) -> bool:
        return bool(self.named(title) or _DOCUMENT_TITLE.search(title))

    def looks_like_one(self, piece: Piece) -> bool:
        table = any(line.is_row for line in piece.lines)
        return table or self.is_evident(piece.rule) or bool(_KIND.search(piece.rule))

    def titled(self, piece: Piece) -> Piece | None:
        """The piece as a document with its name and title, if a line at its top can name it."""
        top = [line for line in leading_titles(piece.lines) if _can_name(line)]
        if not top or _is_summary(piece.lines):
            return None
        title = max(top, key=lambda line: (self.is_evident(line.text), bool(_KIND.search(line.text))))
        start = next(index for index, line in enumerate(piece.lines) if line is title) + 1
        old, new = name_of(title.old), name_of(title.new)
        return replace(
            piece, old=old, new=new, title=title.spans, page=title.block.page, lines=piece.lines[start:]
        )


def name_of(title: str) -> str:
    """A title without its date or version, which change from filing to filing."""
    title = _DATED.sub(" ", _AMENDMENTS_TO.sub("", " ".join(title.split())))
    return " ".join(re.sub(r"\[\s*\]|\(\s*\)", "", title).split()).strip(" ,:;|–—-")


def leading_titles(lines: Sequence[Line]) -> list[Line]:
    """The titles with which the lines open."""
    top = takewhile(lambda line: line.is_title or line.block.kind is Kind.GAP or _is_dateline(line), lines)
    return [line for line in top if line.block.kind is not Kind.GAP]


def is_book_title(line: Line) -> bool:
    return line.is_title and re.search(_NO_NAMES[0], line.text, re.IGNORECASE) is not None


def _can_name(line: Line) -> bool:
    name = name_of(line.text)
    if not line.is_title or not any(map(str.isalpha, name)):
        return False
    return bool(_DOCUMENT_TITLE.search(name)) or not _NO_NAME.search(name)


def _is_dateline(line: Line) -> bool:
    text = line.text
    if len(text) > _LONGEST_DATELINE or line.is_row or not any(map(str.isdigit, text[-8:])):
        return False
    return not name_of(text) or (bool(_AS_OF.search(text)) and not text.endswith("."))


def _is_summary(lines: Sequence[Line]) -> bool:
    """A sheet of one contract's terms, which restates its rules."""
    rows = [line.block.cells for line in lines if line.is_row]
    terms = sum(len(cells) == 2 and bool(_SUMMARY_TERMS.search(cells[0].text)) for cells in rows)
    return terms >= _FEWEST_SUMMARY_TERMS


def _stems(text: str) -> str:
    return " " + " ".join(word.rstrip("s") for word in re.findall(r"[a-z]+", text.casefold())) + " "
