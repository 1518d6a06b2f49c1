"""Which text stays unknown when two partial texts are laid over each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ruletrail.model.replay.merging.order import address, is_open_gap, within
from ruletrail.model.text.blocks import Block, Kind, Span

UNKNOWN = Block(Kind.GAP)
STARS = Block(Kind.GAP, (Span("* * *"),))


@dataclass(frozen=True, slots=True)
class Entry:
    """A piece of the merged text: what it was before the amendment, and what it is after."""

    before: Sequence[Block]
    after: Sequence[Block]
    held: int | None = None  # the index of its last block in the library's text, if it is there
    printed: int | None = None  # and of its last step in the filing


def one_for_each_label(gap: Block) -> list[Block]:
    return [Block(Kind.GAP, gap.spans, path=gap.path, covers=(label,)) for label in gap.covers] or [gap]


def assemble(
    entries: Sequence[Entry], held: Sequence[Block], printed: Sequence[Block], open_ended: bool
) -> tuple[list[Block], list[Block]]:
    """The text before and after, with a gap wherever both texts allow that something is missing."""
    printed = [*printed, UNKNOWN] if open_ended else printed
    sides = [_Omissions(held, {e.held for e in entries}), _Omissions(printed, {e.printed for e in entries})]
    before: list[Block] = []
    after: list[Block] = []
    last: Block | None = None
    for entry in [*entries, Entry((), ())]:
        if all(side.allow(last) for side in sides):
            gap = replace(UNKNOWN, path=last.path if last else ())
            before.append(gap)
            after.append(gap)
        before += entry.before
        after += entry.after
        last = [None, *entry.after, *entry.before][-1]
        sides[0].passed(entry.held)
        sides[1].passed(entry.printed)
    return joined(before), joined(after)


class _Omissions:
    """Follows one text through the merge, to say where it leaves room for more."""

    def __init__(self, blocks: Sequence[Block], entered: set[int | None]) -> None:
        self.blocks, self.entered = blocks, entered
        self.omitted = {address(block) for block in blocks if block.covers}
        self.next, self.last_is_own = 0, False

    def passed(self, index: int | None) -> None:
        self.last_is_own = index is not None
        if index is not None:
            self.next = index + 1

    def allow(self, last: Block | None) -> bool:
        others = last and last.kind is not Kind.GAP and not self.last_is_own
        if last and others and any(within(last.path, path) for path in self.omitted):
            return True
        for index in range(self.next, len(self.blocks)):
            if index in self.entered or not self.blocks[index].covers:
                return is_open_gap(self.blocks[index])
        return False


def joined(blocks: Iterable[Block]) -> list[Block]:
    """Neighbouring gaps as one, where they are of one sort and under one provision."""
    result: list[Block] = []
    for block in blocks:
        last = result[-1] if result else None
        if last and is_open_gap(last) and is_open_gap(block):
            continue
        if last and last.covers and block.covers and last.path == block.path:
            result[-1] = replace(last, covers=last.covers + block.covers)
        else:
            result.append(replace(block, spans=()) if block.kind is Kind.GAP else block)
    return result
