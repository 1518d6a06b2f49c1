"""The ledger of a file: what each stretch of it was taken for."""

from dataclasses import dataclass
from enum import StrEnum

from ruletrail.model.text.blocks import Block


class Role(StrEnum):
    RULE = "rule text"
    HEADING = "heading"  # of an exhibit, a chapter or a subchapter
    HISTORY = "history note"
    LETTER = "letter"
    CONTENTS = "contents"
    LEGEND = "legend or instruction"
    CLEAN_COPY = "clean copy"
    FURNITURE = "page furniture"
    SET_ASIDE = "set aside"


@dataclass(frozen=True, slots=True)
class Stretch:
    """Consecutive paragraphs and rows with one role. Every word of a file is in exactly one stretch."""

    role: Role
    rule: str  # of rule text or a clean copy, its number or name
    blocks: tuple[Block, ...]
    reason: str = ""  # why it is here, where the file's own headings do not say

    @property
    def words(self) -> int:
        return sum(len(block.text.split()) for block in self.blocks)

    @property
    def page(self) -> int | None:
        return next(filter(None, (block.page for block in self.blocks)), None)

    @property
    def marked(self) -> bool:
        return any(block.marked for block in self.blocks)


@dataclass(frozen=True, slots=True)
class Outline:
    """How one file was divided."""

    name: str
    stretches: tuple[Stretch, ...]
    file: str = ""  # its SHA-256, if it is in a library

    @property
    def totals(self) -> dict[Role, int]:
        """The words in each role that occurs."""
        totals = {role: sum(s.words for s in self.stretches if s.role is role) for role in Role}
        return {role: words for role, words in totals.items() if words}
