"""Laying what a filing prints over what the library holds, provision by provision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ruletrail.model.compare.align import align, between, overlap, same_wording, words_of
from ruletrail.model.compare.origins import credit
from ruletrail.model.compare.redline import could_hold
from ruletrail.model.replay.merging.gaps import Entry, assemble, one_for_each_label
from ruletrail.model.replay.merging.order import address, alphabetical, is_open_gap, place, within
from ruletrail.model.replay.merging.rebase import rebase
from ruletrail.model.replay.merging.steps import Step, spelt_out, steps_of
from ruletrail.model.text.blocks import Block, Kind, slice_spans, strip_spans
from ruletrail.model.text.labels import leading_labels, readings
from ruletrail.model.text.outline import outline, split_label
from ruletrail.model.text.typography import wording

ELSEWHERE_ALIKE = 0.8  # share of words in common to pair blocks whose labels disagree
AKIN = 0.3  # the same share, for an unlabelled paragraph to replace one of several in its place
INDENT_STEP = 36.0  # points; the half inch by which rulebooks set each level further in


class Trouble(Enum):
    DIFFERS = auto()  # the filing's old text is not the library's
    ABSENT = auto()  # text that the filing neither prints nor marks as omitted; it is kept
    PARTIAL = auto()  # the same, but of so much that the filing evidently prints an excerpt
    CLASH = auto()  # it edits words that another filing changed meanwhile
    REBASED = auto()  # it prints text that another filing changes, and both edits stand
    SAME_SPOT = auto()  # it inserts words where another filing inserted others meanwhile; both stand
    UNPLACED = auto()  # nothing says where among the omitted text this goes


@dataclass(frozen=True, slots=True)
class Mismatch:
    trouble: Trouble
    held: tuple[Block, ...]
    printed: tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class Merged:
    before: tuple[Block, ...]  # the library's text, its gaps filled from the filing's old text
    after: tuple[Block, ...]
    mismatches: tuple[Mismatch, ...]


def merge(
    held: Sequence[Block], printed: Sequence[Block], in_flux: Callable[[str], bool] = lambda wording: False
) -> Merged:
    """Apply marked blocks to a text. What they do not print stays; where they differ, they govern.

    `in_flux` tells the wordings that another filing changes while this one is pending. A filing
    that prints those is not at odds with the library, and only its own edits apply to them.
    """
    return _Merger(held, printed, in_flux).run()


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


def _without_parents(printed: Block, held: Block) -> Block:
    """An excerpt opens with "(b)(2)" to say where it is; the rule itself has only "(2)" there."""
    theirs, ours = leading_labels(printed.text)[0], leading_labels(held.text)[0]
    parents = "".join(theirs[: -len(ours)]) if ours and theirs == held.path[-len(theirs) :] else ""
    if not parents or not printed.text.startswith(parents):
        return printed
    return replace(printed, spans=strip_spans(slice_spans(printed.spans, len(parents))))


def _lacks_brackets(held: Sequence[Block], old: Sequence[Block]) -> bool:
    """A struck "[Reserved]" is read without its brackets, which look like marks."""
    bare = " ".join(block.text for block in held).replace("[", "").replace("]", "")
    return not held[0].cells and wording(bare) == wording(" ".join(block.text for block in old))


def _is_akin(held: Block, printed: Block) -> bool:
    return overlap(words_of(held.text), words_of(printed.text)) >= AKIN


class _Merger:
    def __init__(self, held: Sequence[Block], printed: Sequence[Block], in_flux: Callable[[str], bool]):
        self.held = [part for block in held for part in one_for_each_label(block)]
        self.steps = list(spelt_out(_indented_like(held, steps_of(printed)), self.held))
        self.in_flux = in_flux
        self.held_is_whole = all(block.kind is not Kind.GAP for block in held)
        addresses = [address(block) for block in self.held if not is_open_gap(block)]
        self.held_paths = {path[:depth] for path in addresses for depth in range(len(path) + 1)}
        self.printed_paths = {
            address(s.old) for s in self.steps if s.old and (s.changed or s.old.kind is not Kind.GAP)
        } - {
            address(s.block) for s in self.steps if s.block.covers and not s.changed
        }  # a label may be doubled
        gaps = [block for block in printed if block.kind is Kind.GAP]
        self.marks_omissions = any(gap.spans for gap in gaps)
        # An excerpt that does not mark what it skips does not mark what follows it either.
        self.open_ended = bool(gaps) and not self.marks_omissions
        self.entries: list[Entry] = []
        self.mismatches: list[Mismatch] = []

    def run(self) -> Merged:
        with_old = [index for index, step in enumerate(self.steps) if step.old]
        pairs = align(self.held, [self.steps[index].block for index in with_old], allowed=self._may_pair)
        pairs = [p._replace(new=range(with_old[p.new[0]], with_old[p.new[-1]] + 1)) for p in pairs]
        for index, region in enumerate(between(pairs, len(self.held), len(self.steps))):
            self._weave(list(region.old), list(region.new), inside=0 < index < len(pairs))
            if index < len(pairs):
                self._apply(pairs[index].old, pairs[index].new)
        before, after = assemble(self.entries, self.held, [s.block for s in self.steps], self.open_ended)
        return Merged(outline(before), outline(after), tuple(self.mismatches))

    def _may_pair(self, held: Block, printed: Block) -> bool:
        """Like text in two provisions is two texts, unless the filing's can be nowhere else."""
        a, b = held.path, printed.path
        shared = min(len(a), len(b))
        if not shared or a[0] == b[0] or a[-shared:] == b[-shared:]:
            return True
        if held.label and printed.label and not held.cells:
            if wording(split_label(held.text)[1]) == wording(split_label(printed.text)[1]):
                return self.held_is_whole or len(held.text) > 80
        elif not self.held_is_whole:
            return False
        return self.held_is_whole and overlap(words_of(held.text), words_of(printed.text)) >= ELSEWHERE_ALIKE

    def _apply(self, held_at: Sequence[int], steps_at: Sequence[int]) -> None:
        """Steps whose old side answers to the library's blocks."""
        held, steps = [self.held[i] for i in held_at], [self.steps[j] for j in steps_at]
        old, new = [s.old for s in steps if s.old], [s.new for s in steps if s.new]
        old[:1], new[:1] = ([_without_parents(block, held[0]) for block in side[:1]] for side in (old, new))
        changed = any(step.changed for step in steps)
        after: Sequence[Block] | None = None
        if same_wording(held, old) or (changed and _lacks_brackets(held, old)):
            after = None if changed else held
        elif not all(self.in_flux(wording(block.text)) for block in old):
            self._note(Trouble.DIFFERS, held, old)
        elif not changed:
            after = held
            self._note(Trouble.REBASED, held, old)
        else:
            after = self._rebased(held, old, new)
        if after is None:
            after = credit(held, new)
            if len(after) == len(held) == 1 and not (after[0].label or held[0].label):
                after = [replace(after[0], indent=held[0].indent, path=held[0].path)]
        self.entries.append(Entry(held, after, held_at[-1], steps_at[-1]))

    def _rebased(
        self, held: Sequence[Block], old: Sequence[Block], new: Sequence[Block]
    ) -> list[Block] | None:
        """The filing's own edits on text that another filing has changed, unless the two clash."""
        for side_by_side in (False, True) if len(old) == len(new) == len(held) == 1 else ():
            if rebased := rebase(old[0], new[0], held[0], side_by_side=side_by_side):
                self._note(Trouble.SAME_SPOT if side_by_side else Trouble.REBASED, held, old)
                return [rebased]
        self._note(Trouble.CLASH, held, old)
        return None

    def _weave(self, held_at: list[int], steps_at: list[int], *, inside: bool) -> None:
        """A stretch between pairs: what only the library holds, and what only the filing prints."""
        held = [self.held[i] for i in held_at]
        omitted = [self.steps[j].block for j in steps_at if self.steps[j].block.kind is Kind.GAP]
        gaps = [block for block in held if block.kind is Kind.GAP]
        # A provision that one side omits is no longer unknown where the other prints it.
        held_at = [
            i for i in held_at if not (self.held[i].covers and address(self.held[i]) in self.printed_paths)
        ]
        labels = {block.label for block in held} | {label for gap in gaps for label in gap.covers}
        unsure = any(map(is_open_gap, omitted + gaps))
        rewordings = {} if unsure else self._rewordings(held_at, steps_at)
        taken = {i for replaced in rewordings.values() for i in replaced}
        if not omitted:
            self._note_absent([self.held[i] for i in held_at if i not in taken], inside)

        for j in steps_at:
            block = self.steps[j].block
            if is_open_gap(block):
                continue
            known = block.covers and (address(block) in self.held_paths or block.covers[0] in labels)
            # A label that the filing merely skips need not exist: some lists begin at (ii).
            only_implied = block.covers and not block.spans and self.held_is_whole
            if (known or only_implied) and not self.steps[j].changed:
                self.entries.append(Entry((), (), printed=j))
                continue
            if j in rewordings:
                self._carry([i for i in held_at if i < rewordings[j][0]])
                held_at = [i for i in held_at if i > rewordings[j][-1]]
                self._apply(rewordings[j], [j])
                continue
            ahead = [
                self.held[i] for i in held_at if i < min((t for t in taken if t in held_at), default=i + 1)
            ]
            count, sure = self._place(j, ahead)
            if not sure:
                self._note(Trouble.UNPLACED, [], [block])
            self._carry(held_at[:count])
            held_at = held_at[count:]
            twin = next((i for i in held_at if self._repeats(j, i)), None)
            if twin is None:
                self._add(j, fills_gap=any(could_hold(gap, block) for gap in gaps))
            else:
                self._carry([i for i in held_at if i <= twin])
                held_at = [i for i in held_at if i > twin]
                self.entries.append(Entry((), (), printed=j))
                if not self.in_flux(wording(block.text)):
                    self._note(Trouble.DIFFERS, [self.held[twin]], [])
        self._carry(held_at)

    def _place(self, step_at: int, ahead: Sequence[Block]) -> tuple[int, bool]:
        """Insertions in a row go together, unless each has its own place in an alphabetical list."""
        block, first, last = self.steps[step_at].block, step_at, step_at
        while first and not self.steps[first - 1].old:
            first -= 1
        while last + 1 < len(self.steps) and not self.steps[last + 1].old:
            last += 1
        among_gaps = self._is_gap(first - 1) and self._is_gap(last + 1)
        if among_gaps and not readings(block.label) and (count := alphabetical(block, ahead)) is not None:
            return count, True
        before_gap = self._is_gap(step_at + 1) or among_gaps
        return place(block, ahead, after_gap=self._is_gap(step_at - 1), before_gap=before_gap)

    def _rewordings(self, held_at: list[int], steps_at: list[int]) -> dict[int, list[int]]:
        """Old text too unlike the library's to pair, but in its very place: the blocks that it replaces."""
        found: dict[int, list[int]] = {}
        free = [i for i in held_at if self.held[i].kind is not Kind.GAP]
        one_for_one = len(free) == sum(bool(self.steps[j].old) for j in steps_at)
        for j in steps_at:
            old = self.steps[j].old
            if not old or old.kind is Kind.GAP:
                continue
            same_place = (
                i
                for i in free
                if (self.held[i].path, self.held[i].label) == (old.path, old.label)
                and bool(self.held[i].cells) == bool(old.cells)
                and (bool(old.label) or one_for_one or _is_akin(self.held[i], old))
                and self.in_flux(wording(self.held[i].text)) == self.in_flux(wording(old.text))
            )
            if (i := next(same_place, None)) is not None:
                found[j] = [i]
                free = [later for later in free if later > i]
        return found

    def _repeats(self, step_at: int, held_at: int) -> bool:
        """Whether the filing inserts what the library holds there already."""
        step, held = self.steps[step_at], self.held[held_at]
        if step.old or not step.new or held.kind is Kind.GAP or not same_wording([held], [step.new]):
            return False
        # Beside an omission, a short line such as a table's header can well occur again.
        return bool(held.label) or len(held.text) > 80 or not any(map(self._is_gap, range(len(self.steps))))

    def _is_gap(self, step_at: int) -> bool:
        if not 0 <= step_at < len(self.steps):
            return step_at < 0 and not self.marks_omissions
        return self.steps[step_at].block.kind is Kind.GAP

    def _carry(self, held_at: list[int]) -> None:
        for i in held_at:
            if not is_open_gap(block := self.held[i]):
                self.entries.append(Entry([block], [block], held=i))

    def _add(self, step_at: int, *, fills_gap: bool) -> None:
        step = self.steps[step_at]
        before, after = [step.old] if step.old and fills_gap else [], [step.new] if step.new else []
        if step.old and step.old.kind is not Kind.GAP:
            if self.in_flux(wording(step.old.text)):
                before, after = [], after if step.changed else []
                self._note(Trouble.CLASH if step.changed else Trouble.REBASED, [], [step.old])
            elif not fills_gap:
                self._note(Trouble.DIFFERS, [], [step.old])
        self.entries.append(Entry(before, after, printed=step_at))

    def _note_absent(self, held: list[Block], inside: bool) -> None:
        absent = [b for b in held if b.kind is not Kind.GAP and not self.in_flux(wording(b.text))]
        if not absent:
            return
        shown = sum(1 for step in self.steps if step.old and step.old.kind is not Kind.GAP)
        at_end_of_excerpt = not inside and self.open_ended
        if at_end_of_excerpt and not any(within(absent[0].path, path) for path in self.printed_paths):
            return
        # Of a table, filers often print only the header and the rows that change.
        rows = [step for step in self.steps if step.block.cells and not step.block.starts_table]
        only_changes = rows and all(step.changed for step in rows) and all(block.cells for block in absent)
        excerpt = len(absent) >= shown or at_end_of_excerpt or only_changes
        self._note(Trouble.PARTIAL if excerpt else Trouble.ABSENT, absent, [])

    def _note(self, trouble: Trouble, held: Sequence[Block], printed: Sequence[Block]) -> None:
        self.mismatches.append(Mismatch(trouble, tuple(held), tuple(printed)))
