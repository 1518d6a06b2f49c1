"""A stretch between two pairs: what only the library holds, woven with what only the filing prints."""

from collections.abc import Sequence
from itertools import takewhile

from ruletrail.model.compare.align import overlap, same_wording, words_of
from ruletrail.model.compare.origins import credit
from ruletrail.model.compare.redline import could_hold
from ruletrail.model.replay.merging.gaps import Entry
from ruletrail.model.replay.merging.order import address, alphabetical, is_open_gap, place, within
from ruletrail.model.replay.merging.paired import apply_pair
from ruletrail.model.replay.merging.texts import DISTINCTIVE, Mismatch, Texts, Trouble
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import readings

AKIN = 0.3  # share of words in common for an unlabelled paragraph to replace one of several in its place


class Stretch:
    def __init__(self, texts: Texts, held_at: Sequence[int], steps_at: Sequence[int]) -> None:
        self.texts, self.steps_at = texts, steps_at
        held = [texts.held[i] for i in held_at]
        self.gaps = [block for block in held if block.kind is Kind.GAP]
        self.omitted = [texts.steps[j].block for j in steps_at if texts.omits_at(j)]
        self.labels = {block.label for block in held} | {label for gap in self.gaps for label in gap.covers}
        # The library's blocks that are still to be placed. A gap goes where the filing prints its provision.
        self.waiting = [
            i for i in held_at if not (texts.held[i].covers and address(texts.held[i]) in texts.printed_paths)
        ]
        self.replaced = {} if any(map(is_open_gap, self.omitted + self.gaps)) else self._replacements()

    def weave(self, *, inside: bool) -> None:
        """`inside` is whether a pair stands on both sides of the stretch."""
        texts = self.texts
        if not self.omitted:
            printed = {*self.replaced.values(), *texts.moved.values()}
            unprinted = [texts.held[i] for i in self.waiting if i not in printed]
            _note_absent(texts, unprinted, inside)
        for step_at in self.steps_at:
            if is_open_gap(texts.steps[step_at].block):
                continue
            if self._omits_what_is_held(step_at):
                texts.entries.append(Entry((), (), printed=step_at))
            elif step_at in self.replaced:
                self._carry(self.waiting.index(self.replaced[step_at]))
                apply_pair(texts, [self.waiting.pop(0)], [step_at])
            else:
                self._insert(step_at)
        self._carry(len(self.waiting))

    def _replacements(self) -> dict[int, int]:
        """For old text too unlike the library's to pair, but in its very place, what it replaces."""
        texts, found = self.texts, {}
        free = [
            i for i in self.waiting if texts.held[i].kind is not Kind.GAP and i not in texts.moved.values()
        ]
        olds = {j: old for j in self.steps_at if (old := texts.steps[j].old) and j not in texts.moved}
        one_for_one = len(free) == len(olds)
        for step_at, old in olds.items():
            fitting = (i for i in free if self._takes_place_of(old, texts.held[i], one_for_one))
            if old.kind is not Kind.GAP and (held_at := next(fitting, None)) is not None:
                found[step_at] = held_at
                free = [later for later in free if later > held_at]
        return found

    def _takes_place_of(self, old: Block, held: Block, one_for_one: bool) -> bool:
        if (held.path, held.label, bool(held.cells)) != (old.path, old.label, bool(old.cells)):
            return False
        if self.texts.in_flux(held) != self.texts.in_flux(old):
            return False
        return bool(old.label) or one_for_one or overlap(words_of(held.text), words_of(old.text)) >= AKIN

    def _omits_what_is_held(self, step_at: int) -> bool:
        step = self.texts.steps[step_at]
        if step.changed or not step.block.covers:
            return False
        if address(step.block) in self.texts.held_paths or step.block.covers[0] in self.labels:
            return True
        # A label that the filing merely skips need not exist: some lists begin at (ii).
        return not step.block.spans and self.texts.held_is_whole

    def _insert(self, step_at: int) -> None:
        texts, block = self.texts, self.texts.steps[step_at].block
        count, sure = self._place(step_at)
        if not sure:
            texts.note(Trouble.UNPLACED, [], [block])
        self._carry(count)
        twin = next((i for i in self.waiting if self._is_held_already(step_at, i)), None)
        if twin is None:
            _add(texts, step_at, fills_gap=any(could_hold(gap, block) for gap in self.gaps))
            return
        self._carry(self.waiting.index(twin) + 1)
        texts.entries.append(Entry((), (), printed=step_at))
        if not texts.in_flux(block):
            texts.note(Trouble.DIFFERS, [texts.held[twin]], [])

    def _place(self, step_at: int) -> tuple[int, bool]:
        """Insertions in a row go together, unless each has its own place in an alphabetical list."""
        texts, steps = self.texts, self.texts.steps
        stop = next((n for n, i in enumerate(self.waiting) if i in self.replaced.values()), None)
        ahead = [texts.held[i] for i in self.waiting[:stop]]
        block = steps[step_at].block
        first, last = texts.with_insertions(step_at, step_at)
        if rows := self._rows_under_bare_header(first, last, ahead):
            count = alphabetical(block, rows)
            return (len(rows), False) if count is None else (count, True)
        among_gaps = texts.omits_at(first - 1) and texts.omits_at(last + 1)
        if among_gaps and not readings(block.label) and (count := alphabetical(block, ahead)) is not None:
            return count, True
        before_gap = texts.omits_at(step_at + 1) or among_gaps
        return place(block, ahead, after_gap=texts.omits_at(step_at - 1), before_gap=before_gap)

    def _rows_under_bare_header(self, first: int, last: int, ahead: Sequence[Block]) -> list[Block]:
        """The table's rows, if the filing prints only its header over the inserted steps."""
        steps = self.texts.steps
        header = steps[first - 1].old if first else None
        later = next((s.old for s in steps[last + 1 :] if s.old and s.old.kind is not Kind.GAP), None)
        if not (header and header.starts_table and all(step.block.cells for step in steps[first : last + 1])):
            return []
        return [] if later and _is_body_row(later) else list(takewhile(_is_body_row, ahead))

    def _is_held_already(self, step_at: int, held_at: int) -> bool:
        texts = self.texts
        step, held = texts.steps[step_at], texts.held[held_at]
        if step.old or not step.new or held.kind is Kind.GAP or not same_wording([held], [step.new]):
            return False
        # Beside an omission, a short line such as a table's header can well occur again.
        omits = any(map(texts.omits_at, range(len(texts.steps))))
        return bool(held.label) or len(held.text) > DISTINCTIVE or not omits

    def _carry(self, count: int) -> None:
        """So many of the waiting blocks stay as they are."""
        for held_at in self.waiting[:count]:
            if not is_open_gap(block := self.texts.held[held_at]):
                stays = held_at not in self.texts.moved.values()
                self.texts.entries.append(Entry([block], [block] * stays, held=held_at))
        del self.waiting[:count]


def _is_body_row(block: Block) -> bool:
    return bool(block.cells) and not block.starts_table


def _add(texts: Texts, step_at: int, *, fills_gap: bool) -> None:
    step = texts.steps[step_at]
    before, after = [step.old] if step.old and fills_gap else [], [step.new] if step.new else []
    if step.old and step_at in texts.moved:
        held = texts.held[texts.moved[step_at]]
        before, after = [], list(credit([held], after))
        texts.mismatches.append(Mismatch(Trouble.DIFFERS, (held,), (step.old,), moved=True))
    elif step.old and step.old.kind is not Kind.GAP:
        if texts.in_flux(step.old):
            before, after = [], after if step.changed else []
            texts.note(Trouble.CLASH if step.changed else Trouble.REBASED, [], [step.old])
        elif not fills_gap:
            texts.note(Trouble.DIFFERS, [], [step.old])
    texts.entries.append(Entry(before, after, printed=step_at))


def _note_absent(texts: Texts, unprinted: Sequence[Block], inside: bool) -> None:
    absent = [block for block in unprinted if block.kind is not Kind.GAP and not texts.in_flux(block)]
    if not absent:
        return
    ends_excerpt = not inside and texts.open_ended
    if ends_excerpt and not any(within(absent[0].path, path) for path in texts.printed_paths):
        return
    # Of a table, filers often print only the header and the rows that change.
    rows = [step for step in texts.steps if _is_body_row(step.block)]
    only_changes = rows and all(step.changed for step in rows) and all(block.cells for block in absent)
    if only_changes and texts.marks_omissions:
        return
    is_excerpt = len(absent) >= texts.shown or ends_excerpt or only_changes
    texts.note(Trouble.PARTIAL if is_excerpt else Trouble.ABSENT, absent, [])
