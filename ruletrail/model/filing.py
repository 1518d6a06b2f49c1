"""A filing: what its letter says, and the amendments in its exhibits."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from ruletrail.model.docket.records import Record
from ruletrail.model.findings import Finding
from ruletrail.model.rules import Basis, cite
from ruletrail.model.text.blocks import Block, Span, text_of
from ruletrail.model.text.views import accept_spans, reject_spans


@dataclass(frozen=True, slots=True)
class Exchange:
    code: str  # "IFUS": upper case, the same in every letter of one exchange
    name: str = ""


@dataclass(frozen=True, slots=True)
class Provision:
    """A part of a rule, as a letter cites it."""

    rule: str
    labels: tuple[str, ...]  # "(b)", "(ii)"; or "A.", for 524.A

    def __str__(self) -> str:
        return self.rule + "".join(x if x.startswith("(") else f".{x.rstrip('.')}" for x in self.labels)

    @property
    def cited(self) -> str:
        return cite(self.rule) + str(self).removeprefix(self.rule)


@dataclass(frozen=True, slots=True)
class DateDoubt:
    """A date, period or condition that a letter ties to its change, and that was not read with certainty."""

    sentence: str
    page: int | None = None
    day: date | None = None  # the day that it speaks of, if it names one
    ending: bool = False  # it is about when the change ends
    topic: str = ""  # it speaks of only the changes on this topic: "fee" for "the fee change"
    rules: tuple[str, ...] = ()  # the changed rules that it cites

    def told(self, submission: str) -> str:
        if self.ending:
            risk = "may be temporary, and it is not certain what ends or when"
        else:
            risk = "may take effect, in whole or in part, on a different day from the one shown"
        return f"The change made by filing {submission} {risk}. The filing says: “{self.sentence}”"


@dataclass(frozen=True, slots=True)
class MonthLimit:
    """A sentence by which a change applies to only some contract months."""

    sentence: str
    rules: tuple[str, ...] = ()  # those that it cites


@dataclass(frozen=True, slots=True)
class EffectiveDate:
    day: date | None  # None: on a date to be announced
    basis: Basis
    sentence: str = ""  # the words that gave it, or how it was computed
    page: int | None = None
    rules: tuple[str, ...] = ()  # with `chapters` and `provisions`, what it is for
    chapters: tuple[str, ...] = ()
    trade_date: date | None = None  # "effective Sunday, for trade date Monday"
    later: date | None = None  # a computed date if closures in its window are not business days
    ends: date | None = None  # the last day in force of a temporary amendment
    provisions: tuple[Provision, ...] = ()
    doubts: tuple[DateDoubt, ...] = ()
    earlier: date | None = None  # a computed date if the closures that stopped its clock are business days
    record: str = ""  # the number of the record of the CFTC's docket that set it
    narrated: bool = False  # `sentence` is our account of a source, and not the letter's own words

    @property
    def scope(self) -> tuple[str, ...]:
        """What it is for, as each would be cited."""
        chapters = (f"Chapter {chapter}" for chapter in self.chapters)
        return (*map(cite, self.rules), *(provision.cited for provision in self.provisions), *chapters)

    @property
    def is_general(self) -> bool:
        """Whether it is for all of the filing that has no date of its own."""
        return not self.scope

    @property
    def account(self) -> str:
        """Its sentence, in quotation marks if the words are the letter's."""
        return self.sentence if self.narrated or self.basis is Basis.COMPUTED else f"“{self.sentence}”"

    def among(self, rivals: "Iterable[EffectiveDate]") -> "EffectiveDate":
        """As one of several dates that the letter gives for the same thing."""
        said = ["The letter gives more than one date.", *dict.fromkeys(when.account for when in rivals)]
        return replace(self, basis=Basis.APPROXIMATE, sentence=" ".join(said), narrated=True)


class FilingStatus(StrEnum):
    CERTIFIED = "certified"  # stands as filed; it is pending until its date
    WITHDRAWN = "withdrawn"
    STAYED = "stayed"
    REPLACED = "replaced"


@dataclass(frozen=True, slots=True)
class Notice:
    """What a letter does to an earlier filing: withdraws it, replaces it or gives it a new date."""

    submission: str
    status: FilingStatus = FilingStatus.CERTIFIED
    effective: EffectiveDate | None = None
    ends: date | None = None  # a new last day for a temporary amendment


@dataclass(frozen=True, slots=True)
class Letter:
    exchanges: tuple[Exchange, ...] = ()  # several in a joint filing
    submission: str = ""  # as printed, without "(1 of 3)"
    part: tuple[int, int] | None = None  # (1, 3)
    filed: date | None = None
    regulations: tuple[str, ...] = ()  # the Part 40 routes, such as "40.6(a)"
    subject: str = ""
    dates: tuple[EffectiveDate, ...] = ()
    # The filer's own rules and chapters, written out in full and without provisions.
    named_rules: tuple[str, ...] = ()  # those that the letter says it changes
    mentioned_rules: tuple[str, ...] = ()  # every one that it cites, changed or not
    new_rules: tuple[str, ...] = ()
    repealed_rules: tuple[str, ...] = ()
    named_chapters: tuple[str, ...] = ()
    new_chapters: tuple[str, ...] = ()
    repealed_chapters: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    text: str = ""  # the letter's body, for checks on what it discloses
    closing: str = ""  # its signature, with the list of enclosures
    annexed: str = ""  # statements that Part 40 requires and that only an attachment makes
    received: date | None = None  # by the CFTC, if its docket says; set by the library
    month_limits: tuple[MonthLimit, ...] = ()


class Action(StrEnum):
    ADOPT = "adopt"  # a new rule: there is no old text
    AMEND = "amend"  # marked changes, which may include a new number or title
    REPEAL = "repeal"
    RESTATE = "restate"  # changed, but the marks are absent or lost: only the new text is known
    SHOW = "show"  # printed unchanged: evidence of the text, not a change


@dataclass(frozen=True, slots=True)
class Amendment:
    """One rule, definition or unnumbered document as an exhibit prints it."""

    action: Action
    rule: str  # its number after the change; without a number, its name less any date
    title: tuple[Span, ...] = ()  # marked, without the number
    blocks: tuple[Block, ...] = ()  # marked; a GAP wherever text is, or must be, left out
    old_rule: str = ""  # its number or name before, if that changes
    chapter: str = ""  # as a heading above it gives them; else empty
    chapter_title: str = ""
    page: int | None = None
    caveats: tuple[str, ...] = ()  # sentences for every answer that rests on this text
    exchanges: tuple[str, ...] = ()  # in a joint filing, the filers whose rule it is, if not all

    # Set by the library.
    file: str = ""
    effective: EffectiveDate | None = None  # the earliest, if its provisions have several
    later_phases: tuple[EffectiveDate, ...] = ()  # the others, in order

    open_ended: bool = False  # stars follow it, which may stand for more of it or only for other rules

    @property
    def dates(self) -> tuple[EffectiveDate, ...]:
        return (self.effective, *self.later_phases) if self.effective else ()

    @property
    def new_title(self) -> str:
        return text_of(accept_spans(self.title))

    @property
    def old_title(self) -> str:
        return text_of(reject_spans(self.title))


@dataclass(frozen=True, slots=True)
class ContentsEntry:
    """A line of a table of contents, with its marks accepted."""

    rule: str
    title: str
    page: int | None = None  # the page that the line is on


@dataclass(frozen=True, slots=True)
class SourceFile:
    sha256: str
    name: str
    medium: str
    pages: int


@dataclass(frozen=True, slots=True)
class Filing:
    letter: Letter
    amendments: tuple[Amendment, ...] = ()  # one for each rule
    clean_copies: tuple[Amendment, ...] = ()  # a check on the blackline, never a second amendment
    contents: tuple[ContentsEntry, ...] = ()
    findings: tuple[Finding, ...] = ()  # from reading it; review adds the rest

    # Set by the library.
    status: FilingStatus = FilingStatus.CERTIFIED
    files: tuple[SourceFile, ...] = ()
    docket: tuple[Record, ...] = ()  # its records on the CFTC's docket
    unshown: tuple[str, ...] = ()  # rules that the letter says it changes, and that no exhibit prints

    @property
    def exchange(self) -> str:
        """The first filer's code."""
        return self.letter.exchanges[0].code if self.letter.exchanges else ""

    @property
    def submission(self) -> str:
        return self.letter.submission

    @property
    def changes(self) -> tuple[Amendment, ...]:
        return tuple(a for a in self.amendments if a.action is not Action.SHOW)

    @property
    def dates(self) -> tuple[EffectiveDate, ...]:
        """The dates that govern it: its amendments', which carry any correction, or else its letter's."""
        return tuple(dict.fromkeys([when for a in self.changes for when in a.dates] or self.letter.dates))

    @property
    def effective(self) -> EffectiveDate | None:
        """The earliest date on which any of it takes effect."""
        return min(self.dates, key=lambda d: d.day or date.max, default=None)

    def at(self, code: str) -> "Filing":
        """A joint filing as one of its exchanges has it: with that one first, and only its own rules."""
        codes = {exchange.code for exchange in self.letter.exchanges}
        if codes == {code}:
            return self

        def own(amendments: tuple[Amendment, ...]) -> tuple[Amendment, ...]:
            return tuple(a for a in amendments if code in a.exchanges or not codes & set(a.exchanges))

        letter = replace(
            self.letter, exchanges=tuple(sorted(self.letter.exchanges, key=lambda e: e.code != code))
        )
        return replace(
            self, letter=letter, amendments=own(self.amendments), clean_copies=own(self.clean_copies)
        )

    def standing(self, day: date) -> str:
        """One of "effective", "pending", "expired", "withdrawn", "stayed" or "replaced", on a day."""
        if self.status is not FilingStatus.CERTIFIED:
            return self.status.value
        dates = self.dates
        if any(d.day is None or d.day > day for d in dates):
            is_held_back = any(d.record and d.day and d.day > day for d in dates)
            if is_held_back and any(record.stayed and record.stayed <= day for record in self.docket):
                return FilingStatus.STAYED.value
            return "pending"
        return "expired" if dates and all(d.ends and d.ends < day for d in dates) else "effective"
