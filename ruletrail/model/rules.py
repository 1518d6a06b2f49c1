"""A rule as it stood between two dates."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.numbers import is_number

INCOMPLETE = "Parts of this rule are not shown in any source in the library."
PREAMBLE = "Preamble"  # the name of the text above a rulebook's first section


class Basis(StrEnum):
    """Where a date comes from."""

    STATED = "stated"
    APPROXIMATE = "approximate"
    COMPUTED = "computed"
    CORRECTED = "corrected"


class Status(StrEnum):
    IN_FORCE = "in_force"
    NOT_IN_FORCE = "not_in_force"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class RuleVersion:
    exchange: str
    rule: str  # its number at the time; without a number, its name
    title: str
    status: Status
    start: date | None = None  # None if not known
    end: date | None = None  # the next version's start
    basis: Basis | None = None  # of `start`
    filing: str | None = None  # the filing that made this version, or else the one that shows it
    page: int | None = None
    blocks: tuple[Block, ...] = ()
    caveats: tuple[str, ...] = ()
    pending: tuple[str, ...] = ()  # a sentence for each change filed but not yet in force
    chapter: str = ""
    chapter_title: str = ""
    provision: str = ""  # "(b)" when only that part was asked for
    source: str = ""  # in words, where the text was read: "filing 20-115", "rulebook of 2022-10-02"
    file: str | None = None  # SHA-256 of the file that `page` refers to
    history_note: str = ""  # "Adopted March 2, 2026 (26-04). Amended ...", up to this version
    identity: str = ""  # the same in every version of a rule, through renumbering
    current_through: date | None = None  # the last day on which a source vouches that no filing is missing
    as_of: date | None = field(default=None, compare=False)  # the day asked about, if one was
    subchapter: str = ""  # the rulebook's heading over the group of rules that it is in

    @property
    def complete(self) -> bool:
        return self.status is not Status.UNKNOWN and all(b.kind is not Kind.GAP for b in self.blocks)

    @property
    def text(self) -> str:
        return plain_text(self.blocks)

    @property
    def citation(self) -> str:
        """Such as "Rule 1202(b)", or the name of what has no number."""
        return cite(self.rule) + self.provision


def opening_of(chapter: str) -> str:
    """The name of the text between a chapter's heading and its first rule."""
    return f"Chapter {chapter}"


def cite(rule: str) -> str:
    return f"Rule {rule}" if is_number(rule) else rule


def gap_notice(gap: Block) -> str:
    """What every format prints in place of unknown text."""
    ends = dict.fromkeys(gap.covers[:1] + gap.covers[-1:])
    return f"[{' to '.join(ends) or 'Text'} not shown in any source]"


def plain_text(blocks: Iterable[Block]) -> str:
    """Paragraphs between blank lines, and a line for each row with tabs between its cells."""
    parts: list[str] = []
    in_table = False
    for block in blocks:
        parts.append("\n" if block.cells and in_table and not block.starts_table else "\n\n")
        parts.append(gap_notice(block) if block.kind is Kind.GAP else block.text)
        in_table = bool(block.cells)
    return "".join(parts[1:])
