"""What replay works from: the things that happened to rules, each on a day."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import Enum, auto

from ruletrail.model.filing import Action, Amendment, EffectiveDate, FilingStatus
from ruletrail.model.rulebook import Chapter, NoteEntry, PrintedRule

IN_PRESS = timedelta(days=92)  # a rulebook can go to press with a change that is about to take effect


@dataclass(frozen=True, slots=True)
class Amending:
    """One amendment, with the facts of its filing."""

    submission: str
    filed: date | None
    amendment: Amendment
    status: FilingStatus = FilingStatus.CERTIFIED

    @property
    def day(self) -> date | None:
        """When it takes effect; None if it is withdrawn, stayed, undated or put off past its end."""
        effective = self.amendment.effective
        if not effective or not effective.day or self.status is not FilingStatus.CERTIFIED:
            return None
        return effective.day if effective.day <= (effective.ends or date.max) else None

    @property
    def is_unread(self) -> bool:
        """The letter says that it changes the rule, and its marks could not be placed."""
        return self.amendment.action is Action.SHOW and not self.amendment.blocks


@dataclass(frozen=True, slots=True)
class Lapse:
    """The day after a temporary amendment's last."""

    day: date
    of: Amending


@dataclass(frozen=True, slots=True)
class ChapterRepeal:
    """A filing's repeal of a chapter whose rules it does not print."""

    submission: str
    filed: date | None
    chapter: str
    effective: EffectiveDate


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A published rulebook without its text: its date, and what it covers."""

    file: str
    as_of: date
    chapters: tuple[Chapter, ...]
    listed: tuple[str, ...] = ()  # keys of the rules in its contents, which it holds even if misread

    @property
    def name(self) -> str:
        return f"rulebook of {self.as_of.isoformat()}"


@dataclass(frozen=True, slots=True)
class Printing:
    """One rule as a published rulebook prints it."""

    snapshot: Snapshot
    rule: PrintedRule
    caveats: tuple[str, ...] = ()  # from reading its pages
    was: str = ""  # its number in earlier sources, if no filing in the library renumbers it

    @property
    def day(self) -> date:
        return max([self.snapshot.as_of, *(entry.day for entry in self.history)])

    @property
    def history(self) -> tuple[NoteEntry, ...]:
        """Its note, in which a day far beyond the rulebook's own is a misprint for some day before that."""
        as_of = self.snapshot.as_of
        return tuple(replace(e, day=as_of) if e.day - as_of > IN_PRESS else e for e in self.rule.history)


class Omission(Enum):
    """What it means that a rulebook does not print a rule."""

    SURE = auto()  # its chapter is emptied, the contents omit it too, or no source has yet shown it
    DOUBTFUL = auto()  # it may be repealed, or the book may be partial or misread
    PASSED_OVER = auto()  # a later source shows it still standing
    UNREAD = auto()  # the contents list it


@dataclass(frozen=True, slots=True)
class Absence:
    """A published rulebook prints a rule's chapter without the rule."""

    snapshot: Snapshot
    chapter: Chapter
    omission: Omission = Omission.SURE
    taken: bool = False  # the book gives its number to another rule


@dataclass(frozen=True, slots=True)
class Missing:
    """A step of a history note whose filing the library does not hold for this rule."""

    entry: NoteEntry
    snapshot: Snapshot


@dataclass(frozen=True, slots=True)
class Displacement:
    """Another rule takes the number of this one, which no filing moves or repeals."""

    day: date
    by: Amending


Event = Amending | Lapse | ChapterRepeal | Printing | Absence | Missing | Displacement
