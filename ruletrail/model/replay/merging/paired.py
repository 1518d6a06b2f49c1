"""Paragraphs that both texts have: which may pair, and what a pair becomes."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.compare.align import overlap, same_wording, words_of
from ruletrail.model.compare.origins import credit
from ruletrail.model.replay.merging.gaps import Entry
from ruletrail.model.replay.merging.rebase import rebase
from ruletrail.model.replay.merging.texts import DISTINCTIVE, Texts, Trouble
from ruletrail.model.text.blocks import Block, slice_spans, strip_spans
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.outline import split_label
from ruletrail.model.text.typography import wording

ELSEWHERE_ALIKE = 0.8  # share of words in common to pair blocks whose labels disagree


def may_pair(texts: Texts, held: Block, printed: Block) -> bool:
    """Like text in two provisions is two texts, unless the filing's can be nowhere else."""
    ours, theirs = held.path, printed.path
    shared = min(len(ours), len(theirs))
    if not shared or ours[0] == theirs[0] or ours[-shared:] == theirs[-shared:]:
        return True
    labelled = held.label and printed.label and not held.cells
    if labelled and wording(split_label(held.text)[1]) == wording(split_label(printed.text)[1]):
        return texts.held_is_whole or len(held.text) > DISTINCTIVE
    return texts.held_is_whole and overlap(words_of(held.text), words_of(printed.text)) >= ELSEWHERE_ALIKE


def apply_pair(texts: Texts, held_at: Sequence[int], steps_at: Sequence[int]) -> None:
    """Steps whose old side answers to the library's blocks."""
    held, steps = [texts.held[i] for i in held_at], [texts.steps[j] for j in steps_at]
    old = _without_parents([step.old for step in steps if step.old], held[0])
    new = _without_parents([step.new for step in steps if step.new], held[0])
    after = _after(texts, held, old, new, changed=any(step.changed for step in steps))
    texts.entries.append(Entry(held, after, held_at[-1], steps_at[-1]))


def _after(
    texts: Texts, held: Sequence[Block], old: Sequence[Block], new: Sequence[Block], *, changed: bool
) -> Sequence[Block]:
    if same_wording(held, old) or (changed and _lacks_brackets(held, old)):
        return _as_printed(held, new) if changed else held
    if not all(map(texts.in_flux, old)):
        texts.note(Trouble.DIFFERS, held, old)
        return _as_printed(held, new)
    if not changed:
        texts.note(Trouble.REBASED, held, old)
        return held
    for side_by_side in (False, True) if len(old) == len(new) == len(held) == 1 else ():
        if rebased := rebase(old[0], new[0], held[0], side_by_side=side_by_side):
            texts.note(Trouble.SAME_SPOT if side_by_side else Trouble.REBASED, held, old)
            return [rebased]
    texts.note(Trouble.CLASH, held, old)
    return _as_printed(held, new)


def _as_printed(held: Sequence[Block], new: Sequence[Block]) -> Sequence[Block]:
    """The filing's new text. A closing paragraph stays where it was, however the filing indents it."""
    after = credit(held, new)
    if len(after) == len(held) == 1 and not (after[0].label or held[0].label):
        return [replace(after[0], indent=held[0].indent, path=held[0].path)]
    return after


def _without_parents(printed: list[Block], held: Block) -> list[Block]:
    """An excerpt opens with "(b)(2)" to say where it is; the rule itself has only "(2)" there."""
    if not printed:
        return printed
    first, *rest = printed
    theirs, ours = leading_labels(first.text)[0], leading_labels(held.text)[0]
    parents = "".join(theirs[: -len(ours)]) if ours and theirs == held.path[-len(theirs) :] else ""
    if not parents or not first.text.startswith(parents):
        return printed
    return [replace(first, spans=strip_spans(slice_spans(first.spans, len(parents)))), *rest]


def _lacks_brackets(held: Sequence[Block], old: Sequence[Block]) -> bool:
    """A struck "[Reserved]" is read without its brackets, which look like marks."""
    bare = " ".join(block.text for block in held).replace("[", "").replace("]", "")
    return not held[0].cells and wording(bare) == wording(" ".join(block.text for block in old))
