"""Laying what a filing prints over what the library holds, provision by provision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ruletrail.model.compare.align import align, between
from ruletrail.model.replay.merging.gaps import assemble
from ruletrail.model.replay.merging.paired import apply_pair, may_pair
from ruletrail.model.replay.merging.repeats import found_twice, out_of_order
from ruletrail.model.replay.merging.texts import Mismatch, Texts, Trouble
from ruletrail.model.replay.merging.unpaired import Stretch
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.outline import outline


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
    texts = Texts(held, printed, in_flux)
    with_old = [index for index, step in enumerate(texts.steps) if step.old]
    pairs = align(
        texts.held, [texts.steps[index].block for index in with_old], allowed=partial(may_pair, texts)
    )
    pairs = [pair._replace(new=range(with_old[pair.new[0]], with_old[pair.new[-1]] + 1)) for pair in pairs]
    texts.moved = out_of_order(texts, pairs)
    for block in found_twice(texts, pairs):
        texts.note(Trouble.TWICE, [], [block])
    for index, unpaired in enumerate(between(pairs, len(texts.held), len(texts.steps))):
        if unpaired.old or unpaired.new:
            Stretch(texts, unpaired.old, unpaired.new).weave(inside=0 < index < len(pairs))
        if index < len(pairs):
            apply_pair(texts, pairs[index].old, pairs[index].new)
    before, after = assemble(
        texts.entries, texts.held, [step.block for step in texts.steps], texts.open_ended
    )
    return Merged(outline(before), outline(after), _with_excerpt_seen(texts))


def _with_excerpt_seen(texts: Texts) -> tuple[Mismatch, ...]:
    """A filing that marks no omission, and leaves out as much as it prints, is an excerpt throughout."""
    unprinted = sum(len(m.held) for m in texts.mismatches if m.trouble in (Trouble.ABSENT, Trouble.PARTIAL))
    if texts.marks_omissions or unprinted < texts.shown:
        return tuple(texts.mismatches)
    return tuple(
        replace(m, trouble=Trouble.PARTIAL) if m.trouble is Trouble.ABSENT else m for m in texts.mismatches
    )
