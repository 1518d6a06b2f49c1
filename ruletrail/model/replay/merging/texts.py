"""The two texts of a merge, and what the merge has made of them so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ruletrail.model.replay.merging.gaps import Entry, one_for_each_label
from ruletrail.model.replay.merging.order import address, is_open_gap
from ruletrail.model.replay.merging.steps import Step, spelt_out, steps_of
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.typography import wording

INDENT_STEP = 36.0  # points; the half inch by which rulebooks set each level further in
DISTINCTIVE = 80  # characters; a longer paragraph does not occur twice by chance


class Trouble(Enum):
    DIFFERS = auto()  # the filing's old text is not the library's
    ABSENT = auto()  # text that the filing neither prints nor marks as omitted; it is kept
    PARTIAL = auto()  # the same, but of so much that the filing evidently prints an excerpt
    CLASH = auto()  # it edits words that another filing changed meanwhile
    REBASED = auto()  # it prints text that another filing changes, and both edits stand
    SAME_SPOT = auto()  # it inserts words where another filing inserted others meanwhile; both stand
    UNPLACED = auto()  # nothing says where among the omitted text this goes
    TWICE = auto()  # the rule has the passage that it amends twice, and nothing says which is meant


@dataclass(frozen=True, slots=True)
class Mismatch:
    trouble: Trouble
    held: tuple[Block, ...]
    printed: tuple[Block, ...]
    moved: bool = False  # they differ only in where they stand


class Texts:
    """`held` is the library's text, and `steps` the filing's."""

    def __init__(self, held: Sequence[Block], printed: Sequence[Block], in_flux: Callable[[str], bool]):
        self.held = [part for block in held for part in one_for_each_label(block)]
        self.steps = list(spelt_out(_indented_like(held, steps_of(printed)), self.held))
        self._in_flux = in_flux
        self.held_is_whole = all(block.kind is not Kind.GAP for block in held)
        addresses = [address(block) for block in self.held if not is_open_gap(block)]
        self.held_paths = {path[:depth] for path in addresses for depth in range(len(path) + 1)}
        shown = {address(s.old) for s in self.steps if s.old and (s.changed or s.old.kind is not Kind.GAP)}
        # Where a label is doubled, the filing may print one of the two and omit the other.
        self.printed_paths = shown - {
            address(s.block) for s in self.steps if s.block.covers and not s.changed
        }
        self.shown = sum(1 for step in self.steps if step.old and step.old.kind is not Kind.GAP)
        gaps = [block for block in printed if block.kind is Kind.GAP]
        self.marks_omissions = any(gap.spans for gap in gaps)
        # An excerpt that does not mark what it skips does not mark what follows it either.
        self.open_ended = bool(gaps) and not self.marks_omissions
        self.moved: dict[int, int] = {}  # for a step, the block that has its old text in another place
        self.entries: list[Entry] = []
        self.mismatches: list[Mismatch] = []

    def in_flux(self, block: Block) -> bool:
        """Whether another filing changes this wording while this one is pending."""
        return self._in_flux(wording(block.text))

    def omits_at(self, step_at: int) -> bool:
        """Whether the step is an omission. A filing that marks none may have left out the start."""
        if not 0 <= step_at < len(self.steps):
            return step_at < 0 and not self.marks_omissions
        return self.steps[step_at].block.kind is Kind.GAP

    def with_insertions(self, first: int, last: int) -> tuple[int, int]:
        """The first and last of these steps together with the insertions next to them."""
        while first and not self.steps[first - 1].old:
            first -= 1
        while last + 1 < len(self.steps) and not self.steps[last + 1].old:
            last += 1
        return first, last

    def note(self, trouble: Trouble, held: Sequence[Block], printed: Sequence[Block]) -> None:
        self.mismatches.append(Mismatch(trouble, tuple(held), tuple(printed)))


def _indented_like(held: Sequence[Block], steps: list[Step]) -> list[Step]:
    """The steps at the library's indents, since the outline reads those and each source has its own."""
    indents = {(len(b.path), bool(b.label)): b.indent for b in reversed(held) if b.kind is Kind.PARAGRAPH}
    if not indents:
        return steps
    deepest = max(indents)

    def indented(block: Block | None) -> Block | None:
        if not block:
            return None
        depth = len(block.path)
        guess = indents[deepest] + INDENT_STEP * (depth - deepest[0]) if any(indents.values()) else 0.0
        return replace(
            block, indent=indents.get((depth, bool(block.label)), indents.get((depth, True), guess))
        )

    return [Step(indented(step.old), indented(step.new), step.changed) for step in steps]
