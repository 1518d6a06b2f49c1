"""A rule version while replay is still working on it."""

from dataclasses import dataclass, field, replace
from datetime import date

from ruletrail.model.replay.events import Amending
from ruletrail.model.rulebook import NoteEntry
from ruletrail.model.rules import Basis, Status
from ruletrail.model.text.blocks import Block, Kind


@dataclass
class Stage:
    start: date | None
    status: Status
    rule: str
    title: str = ""
    blocks: tuple[Block, ...] = ()
    basis: Basis | None = None
    filing: str | None = None
    page: int | None = None
    file: str | None = None
    source: str = ""
    step: str = ""  # how a history note would put it: "Adopted", "Amended", "Repealed"
    caveats: list[str] = field(default_factory=list)
    unplaced: tuple[str, ...] = ()  # caveats on where text stands, which last until a source prints it whole
    made_by: Amending | None = None
    printed: tuple[Block, ...] = ()  # the marked text that turned the stage before into this one
    missed: tuple[NoteEntry, ...] = ()  # filings that the library lacks, and that this text does not reflect
    unseen: bool = False  # a missing filing made it, and no source shows what that wrote
    verified: bool = False  # a rulebook and its notes vouch for the whole text
    reserved: bool = False  # a rulebook prints the number with no text
    open_ended: bool = False  # stars follow it in the only sources that show it
    in_rulebook: bool = False  # a rulebook prints this very text

    @property
    def has_text(self) -> bool:
        return self.status is Status.IN_FORCE

    @property
    def has_gaps(self) -> bool:
        return any(block.kind is Kind.GAP for block in self.blocks)

    def successor(self, start: date, status: Status) -> "Stage":
        """The next stage, with only the number and title carried over."""
        return Stage(start, status, self.rule, self.title)

    def restored(self, start: date) -> "Stage":
        return replace(self, start=start, caveats=[], made_by=None, printed=(), verified=False)
