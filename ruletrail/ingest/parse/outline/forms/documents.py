"""Amended documents without numbers, such as fee schedules: where one starts, and what it is called."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile

from ruletrail.ingest.parse.outline.forms.omissions import ends_rule
from ruletrail.ingest.parse.outline.lines import SAME_SIZE, Line, paragraph_of
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.filing import Exchange
from ruletrail.model.text.blocks import Block, Kind, text_of
from ruletrail.model.text.dates import DATE, MONTH
from ruletrail.model.text.patterns import Patterns, Row

_WHEN = rf"{DATE}|\b{MONTH}\.?,? (?:19|20)\d\d\b"
_DATED = re.compile(
    r"[\[(]?(?:\b(?:as of|as at|effective|last|updated|revised|amended|issued?"
    r"|dated?|trade|on|from|for):? ){0,5}"
    rf"(?:{_WHEN}|(?<![\w.-])(?:19|20)\d\d(?![\w.-]))[\])]?"
    r"|\(rules? \d[^()]{0,80}(?:\(\w+\)[^()]{0,80}){0,9}\)$"
    r"|[\[(]?\b(?:version|v\.?|rev\.?) ?\d+(?:\.\d+){0,3}\b[\])]?",
    re.IGNORECASE,
)
_AS_OF = re.compile(
    rf"\b(?:as of|as at|effective|updated|revised|dated)\b[^.]{{0,30}}?(?:{_WHEN})", re.IGNORECASE
)
_MANUAL = Patterns(Row(r"\b(?:manual|handbook|by-?laws)\W*$", "Operations Manual"))
# Titles that only a document has.
_DOCUMENT_TITLE = Patterns(
    Row(r"\bFAQs?\b|frequently asked questions", "Block Trade FAQs"),
    Row(r"\bfees? schedule|schedule of (?:\w+ )?(?:fees|charges)", "Schedule of Clearing Fees"),
    *_MANUAL.rows,
    Row(r"^interpretations? (?:and|&) special notices", "Interpretations & Special Notices"),
    Row(r"^(?:policy|procedure)(?: and procedure)? [IVXL\d]+\b|^resolution no\b", "Resolution No. 4"),
)
_KINDS = r"table|schedule|faq|policy|policies|procedure|manual|guide|calendar"
_LESSER_KINDS = r"list|program|agreement|advisory|range|limit|level|fee|threshold"
_KIND = re.compile(rf"\b(?:{_KINDS}|{_LESSER_KINDS})s?\b", re.IGNORECASE)
_NAMED = re.compile(rf"\b(?:{_KINDS})s?\b(?! (?:in|of|under) (?:\w+ )?rule)")
_NAME_WORDS = re.compile(r"(?:[a-z][a-z-]* ){1,3}$")
_NOT_OF_A_NAME = re.compile(
    r"the|an?|and|or|of|to|in|its|this|that|s|exchange|new|amended|revised|relevant|for"
)
_AMENDMENTS_TO = re.compile(
    r"^(?:proposed )?(?:amendments?|changes|revisions?) (?:to|of) (?:the )?", re.IGNORECASE
)
# Titles of the exhibit, the book or the filer.
_BOOK_TITLE = Patterns(
    Row(
        r"\b(?:rules|rule ?book|inc|llc|l\.l\.c|ltd|limited|l\.?p|corporation|exchange)\W*$", "Acme Rulebook"
    ),
)
_NO_NAME = Patterns(
    *_BOOK_TITLE.rows,
    Row(
        r"^\W*(?:(?:proposed|text of|rule|and|additions?|amendments?|changes?)\W*)+$", "Proposed Rule Changes"
    ),
    Row(r"\b(?:chapters?|rules?) \d", "Amendments to Chapter 5"),
    Row(r"\bconfidential|\bcore principle|separate cover", "Core Principle Analysis"),
)
_COMPANY = re.compile(r"^(?:Group|Inc|LLC|Ltd|Limited)\b[.,]* (?=\w+ \w)", re.IGNORECASE)
_ELSEWHERE = Patterns(
    Row(r"separate(?:ly| cover| file| attachment)", "(attached under separate cover)"),
    Row(r"confidential treatment|redacted", "[Redacted]"),
    Row(r"^\W*(?:see )?attached", "See attached."),
)
_NOTICE = Patterns(
    Row(r"\bnotice (?:no\b|to\b|#|\d)", "Notice to Members"),
    Row(r"\bcircular\b|\bexecutive report\b", "Circular 26/04"),
)
_SUMMARY_TERMS = Patterns(
    Row(r"contract (?:size|unit|months|series)|listing cycle|symbol", "Contract Size"),
    Row(r"tick|minimum price|price quotation|final settlement", "Tick Size"),
    Row(r"trading hours|last trading day", "Trading Hours"),
)
_FEWEST_SUMMARY_TERMS = 4
_MOST_TITLES = 8  # lines at the top of a document
_LONGEST_DATELINE = 80  # characters


class Documents:
    """Knows the documents that a letter speaks of: "the Interval Price Limit table"."""

    def __init__(self, letter: str) -> None:
        text = " ".join(letter.casefold().split())
        self._phrases: dict[str, str] = {}  # by their stems
        for kind in _NAMED.finditer(text):
            before = _NAME_WORDS.search(text, max(kind.start() - 60, 0), kind.start())
            words = before[0].split()[::-1] if before else []
            words = list(takewhile(lambda word: not _NOT_OF_A_NAME.fullmatch(word), words))[::-1]
            if words:
                name = [*words, kind[0]]
                self._phrases[stems(" ".join(words if len(words) > 1 else name))] = " ".join(name)

    def named(self, title: str) -> set[str]:
        words = stems(title)
        return {phrase for phrase in self._phrases if phrase in words}

    def starts(self, line: Line, following: Line | None, piece: Piece) -> bool:
        """Whether a title begins a document, rather than a section of the piece before it."""
        text, last = line.text, piece.lines[-1].block
        if is_book_title(line) or (is_dateline(line) and not _KIND.search(text)):
            return False
        if piece.sort is Sort.OTHER:
            titles = leading_titles(piece.lines)
            if len(piece.lines) <= _MOST_TITLES and len(titles) == len(piece.text):
                return False
            current = " ".join(title.text for title in titles)
            own = [title.block for title in [self._naming_title(titles)] if title]
            if any(
                line.block.size < block.size - SAME_SIZE or line.block.centered < block.centered
                for block in own
            ):
                return False
            named = bool(self.named(text) - self.named(current)) or _is_peer(line, own, piece)
        elif last.kind is Kind.GAP and (ends_rule(last) or (line.block.centered and _KIND.search(text))):
            return True
        else:
            # A letter also speaks of "the trading schedule" within a rule.
            current = text_of(piece.title)
            named = (line.block.centered or not line.old) and bool(self.named(text))
        if name_of(text) == name_of(current):
            return False
        if named or _AS_OF.search(text) or (following and is_dateline(following)):
            return True
        apart = line.block.centered or text.isupper() or not _same_matter(text, current)
        return apart and bool(_DOCUMENT_TITLE.search(text))

    def unprinted(self, names: Iterable[str]) -> list[str]:
        """The documents that the letter speaks of and that none of these names fits."""
        printed = {phrase for name in names for phrase in self.named(name)}
        return sorted(self._phrases[phrase] for phrase in self._phrases.keys() - printed)

    def is_evident(self, title: str) -> bool:
        return bool(self.named(title) or _DOCUMENT_TITLE.search(title))

    def amended(self, piece: Piece, any_title: bool) -> Piece | None:
        """The piece with its name, if it is a document that the filing amends.

        With `any_title`, marks suffice: it need not be called or shaped like a document.
        """
        found = self.titled(piece)
        if not found or all(_ELSEWHERE.search(line.text) and not line.block.marked for line in found.text):
            return None
        changed = any(line.block.marked and not line.is_title for line in found.lines)
        changed = changed or (found.marked and bool(found.old and found.new))
        likely = any(line.is_row for line in found.lines) or bool(_KIND.search(found.rule))
        likely = likely or (any_title and not piece.chapter)
        return found if (changed and likely) or self.is_evident(found.rule) else None

    def _naming_title(self, titles: Sequence[Line]) -> Line | None:
        def rank(line: Line) -> tuple[bool, bool]:
            return self.is_evident(line.text), bool(_KIND.search(line.text))

        return max(filter(_can_name, titles), key=rank, default=None)

    def titled(self, piece: Piece) -> Piece | None:
        """The piece as a document with its name and title, if a line at its top can name it."""
        titles = leading_titles(piece.lines)
        title = self._naming_title(titles)
        if not title or _is_summary(piece.lines) or any(is_notice(line.text) for line in titles):
            return None
        start = next(index for index, line in enumerate(piece.lines) if line is title) + 1
        old, new = name_of(title.old), name_of(title.new)
        # A line that only gives the date heads no provision, or its name would change with each filing.
        lines = [
            paragraph_of(line, line.spans) if is_dateline(line) else line for line in piece.lines[start:]
        ]
        return replace(
            piece, old=old, new=new, title=title.spans, page=title.block.page, head=[title], lines=lines
        )


def _is_peer(line: Line, own: Sequence[Block], piece: Piece) -> bool:
    """Whether it is set like the document's title, where that has smaller headings under it."""
    if not own or not line.bold or abs(line.block.size - own[0].size) > SAME_SIZE:
        return False
    return any(t.bold and t.is_title and 0 < t.block.size < own[0].size - SAME_SIZE for t in piece.lines)


def name_of(title: str) -> str:
    """A title without its date, version or list of rules, which change from filing to filing."""
    title = _DATED.sub(" ", _AMENDMENTS_TO.sub("", " ".join(title.split())))
    return " ".join(re.sub(r"\[\s*\]|\(\s*\)", "", title).split()).strip(" ,:;|–—-")


def without_filer(piece: Piece, exchange: Exchange) -> Piece:
    """A document named without its filer, whom one filing puts in the title and the next does not."""
    if piece.sort is not Sort.OTHER:
        return piece
    return replace(piece, old=_shortened(piece.old, exchange), new=_shortened(piece.new, exchange))


def _shortened(name: str, exchange: Exchange) -> str:
    words = name.split()
    for filer in (exchange.name, exchange.code):
        pairs = zip(map(stems, words), map(stems, filer.split()), strict=False)
        count = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        # One word of a longer name, as in "Grain Fee Schedule", is more likely the document's own.
        if count >= min(len(filer.split()), 2) > 0 and len(words) - count > 1:
            return _COMPANY.sub("", " ".join(words[count:])).lstrip(" :–—-")
    return name


def leading_titles(lines: Sequence[Line]) -> list[Line]:
    """The titles with which the lines open."""
    lines = lines[:_MOST_TITLES]
    top = takewhile(lambda line: line.is_title or line.block.kind is Kind.GAP or is_dateline(line), lines)
    return [line for line in top if line.block.kind is not Kind.GAP]


def is_cover(piece: Piece) -> bool:
    """Titles with a version or a date, and nothing else."""
    lines = piece.text
    dated = any(map(is_dateline, lines))
    return dated and not piece.chapter and all(line.is_title or is_dateline(line) for line in lines)


def names_manual(title: str) -> bool:
    return _MANUAL.search(title) is not None


def is_notice(title: str) -> bool:
    return _NOTICE.search(title) is not None


def is_book_title(line: Line) -> bool:
    return line.is_title and _BOOK_TITLE.search(line.text) is not None


def _can_name(line: Line) -> bool:
    name = name_of(line.text)
    if not line.is_title or not any(map(str.isalpha, name)):
        return False
    return bool(_DOCUMENT_TITLE.search(name)) or not _NO_NAME.search(name)


def is_dateline(line: Line) -> bool:
    text = line.text
    if len(text) > _LONGEST_DATELINE or line.is_row or not any(map(str.isdigit, text[-8:])):
        return False
    return not name_of(text) or (bool(_AS_OF.search(text)) and not text.endswith("."))


def _is_summary(lines: Sequence[Line]) -> bool:
    """A sheet of one contract's terms, which restates its rules."""
    rows = [line.block.cells for line in lines if line.is_row]
    terms = sum(len(cells) == 2 and bool(_SUMMARY_TERMS.search(cells[0].text)) for cells in rows)
    return terms >= _FEWEST_SUMMARY_TERMS


def stems(text: str) -> str:
    """The words in lower case and without a plural's s, each between spaces."""
    return " " + " ".join(word.rstrip("s") for word in re.findall(r"[a-z]+", text.casefold())) + " "


def _same_matter(title: str, current: str) -> bool:
    """A rule on fees may well have a section called "Fee Schedule"."""
    return any(stem in stems(title) and stem in stems(current) for stem in (" fee ", " faq "))
