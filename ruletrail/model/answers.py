"""What the library answers with, beyond single rule versions."""

from dataclasses import dataclass
from datetime import date, datetime

from ruletrail.model.filing import Filing
from ruletrail.model.findings import Finding
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Block, Box, Span


@dataclass(frozen=True, slots=True)
class Book:
    """One exchange's rules in force on a day, in rulebook order."""

    exchange: str
    exchange_name: str
    as_of: date
    rules: tuple[RuleVersion, ...]  # includes those whose text on the day is unknown
    sources: tuple[str, ...] = ()  # what it was built from, in words
    caveats: tuple[str, ...] = ()
    chapter: str | None = None  # if it is only one chapter
    current_through: date | None = None  # the last day on which a source vouches for all its rules


@dataclass(frozen=True, slots=True)
class Repeat:
    """Another place where the same edit is made."""

    rule: str
    provision: str
    variants: tuple[str, ...] = ()  # how its wording differs: "with “Board” for “Exchange”"


@dataclass(frozen=True, slots=True)
class Change:
    """One changed provision; or one edit, made alike in several rules."""

    kind: str  # "added", "deleted", "changed", "moved", "renumbered" or "restated"
    rule: str  # empty in a comparison of two files
    provision: str  # "(b)(ii)", a heading's text, or empty
    blocks: tuple[Block, ...]  # the marked text
    old: str  # the words that go
    new: str  # the words that come
    flags: tuple[str, ...] = ()  # "money", "number", "time", "date", "obligation"
    figures: tuple[tuple[str, str], ...] = ()  # the flagged words: ("$0.25", "$0.75")
    also: tuple[str, ...] = ()  # the other rules with the same edit, each with its provision
    page: int | None = None
    box: Box | None = None
    file: str | None = None
    part: str = ""  # "text", "table" or "2 table rows", where `kind` is not true of the whole provision
    repeats: tuple[Repeat, ...] = ()  # `also`, in parts


@dataclass(frozen=True, slots=True)
class Move:
    """Text that leaves some rules and reappears in another."""

    sources: tuple[str, ...]  # the rules that lose it
    compared: str  # the one of them whose wording `blocks` start from
    rule: str
    provision: str
    blocks: tuple[Block, ...]  # marked by comparison, not by the filer
    figures: tuple[tuple[str, str], ...] = ()
    page: int | None = None  # of the new text
    file: str | None = None


@dataclass(frozen=True, slots=True)
class Redline:
    """One rule, or one whole document, marked against an earlier text."""

    heading: tuple[Span, ...]  # number and title, marked
    blocks: tuple[Block, ...]
    old: RuleVersion | None = None  # None in a comparison of two files
    new: RuleVersion | None = None
    caveats: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Comparison:
    title: str
    old_label: str  # "2020-10-01", "before 20-115" or a file's name
    new_label: str
    redlines: tuple[Redline, ...]  # for a book or chapter, only the rules that differ
    changes: tuple[Change, ...] = ()
    caveats: tuple[str, ...] = ()
    current_through: date | None = None  # the last day on which a source vouches for all the rules compared
    as_of: date | None = None  # the later of two days compared


@dataclass(frozen=True, slots=True)
class Passage:
    """A run of a rule's words that one source is behind."""

    text: str
    provision: str
    filing: str | None  # a submission number or a rulebook's name; None in a gap
    added: bool  # the filing wrote it; otherwise it is the earliest source that shows it
    effective: date | None
    page: int | None
    box: Box | None
    file: str | None
    block: int  # its index in the version's blocks


@dataclass(frozen=True, slots=True)
class Blame:
    version: RuleVersion
    passages: tuple[Passage, ...]


@dataclass(frozen=True, slots=True)
class Hit:
    version: RuleVersion
    provision: str
    passage: tuple[Span, ...]  # the words that matched are bold


@dataclass(frozen=True, slots=True)
class FilingHit:
    """A filing that a search found by its number or its letter."""

    exchange: str
    submission: str
    subject: str
    filed: date | None
    rules: tuple[str, ...]  # those that it changes
    passage: tuple[Span, ...] = ()  # of the letter; the words that matched are bold
    held: bool = True  # False if it is known only from history notes


@dataclass(frozen=True, slots=True)
class FilingReview:
    filing: Filing
    clock: tuple[str, ...]  # sentences on what Part 40 allowed and what the letter chose
    changes: tuple[Change, ...]
    purpose: str = ""  # quoted from the letter
    moves: tuple[Move, ...] = ()
    unchecked: tuple[str, ...] = ()  # rules that it amends, of which no earlier source has any text


@dataclass(frozen=True, slots=True)
class Review:
    filings: tuple[FilingReview, ...]
    findings: tuple[Finding, ...]  # most serious first
    dismissed: tuple[Finding, ...] = ()
    documents: tuple[tuple[str, str], ...] = ()  # each file's SHA-256, and its name in a page reference

    @property
    def changes(self) -> tuple[Change, ...]:
        return tuple(change for review in self.filings for change in review.changes)


@dataclass(frozen=True, slots=True)
class Correction:
    """A person's decision about a filing, as the log keeps it."""

    id: int
    kind: str  # "date", "status", "end", "exchange", "text", "assign", "aside", "dismiss" or "remove"
    filing: str
    value: str  # the date, status, code, new passage, rule number or finding id
    reason: str
    author: str
    made: datetime
    rule: str | None = None  # the one rule that it is limited to
    passage: str | None = None  # the words that "text" replaces, or at which "assign" or "aside" starts
    undone: datetime | None = None
    undone_by: str | None = None
    undone_reason: str | None = None


@dataclass(frozen=True, slots=True)
class Ingested:
    """What became of one file."""

    path: str
    status: str  # "added", "updated", "unchanged", "skipped" or "failed"
    message: str  # what it is, or why it failed
    exchange: str | None = None
    filing: str | None = None  # its submission number, or a rulebook's name
    notes: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()  # errors and warnings from reading and replay; review has all


@dataclass(frozen=True, slots=True)
class History:
    versions: tuple[RuleVersion, ...]  # oldest first


@dataclass(frozen=True, slots=True)
class RuleList:
    versions: tuple[RuleVersion, ...]
    as_of: date


@dataclass(frozen=True, slots=True)
class FilingList:
    filings: tuple[Filing, ...]
    today: date  # the day on which each is pending, effective or expired


@dataclass(frozen=True, slots=True)
class Hits:
    query: str
    hits: tuple[Hit, ...]
    caveat: str = ""
    filings: tuple[FilingHit, ...] = ()
    more: bool = False  # there is a further page


@dataclass(frozen=True, slots=True)
class CorrectionLog:
    corrections: tuple[Correction, ...]
