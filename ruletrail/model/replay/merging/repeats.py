"""Text that the alignment alone cannot settle: it stands in another order, or the rule has it twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ruletrail.model.compare.align import Pair
from ruletrail.model.replay.merging.texts import DISTINCTIVE, Texts
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.typography import wording


def out_of_order(texts: Texts, pairs: Sequence[Pair]) -> dict[int, int]:
    """For each step whose old text the library has, but in another place, the index of that block."""
    paired_held, paired_steps = {i for p in pairs for i in p.old}, {j for p in pairs for j in p.new}
    olds = {j: step.old for j, step in enumerate(texts.steps) if step.old and step.old.kind is not Kind.GAP}
    if olds.keys() <= paired_steps:
        return {}
    held_at: dict[str, list[int]] = defaultdict(list)
    steps_at: dict[str, list[int]] = defaultdict(list)
    for i, block in enumerate(texts.held):
        held_at[wording(block.text)].append(i)
    for j, old in olds.items():
        steps_at[wording(old.text)].append(j)
    moved: dict[int, int] = {}
    for text, steps in steps_at.items():
        # A short line may well stand again in a part of the rule that the library has never seen.
        is_known = texts.held_is_whole or len(text) > DISTINCTIVE
        if is_known and len(steps) == len(held_at[text]) and not texts.in_flux(olds[steps[0]]):
            free = (i for i in held_at[text] if i not in paired_held)
            moved.update(zip((j for j in steps if j not in paired_steps), free, strict=False))
    return moved


def found_twice(texts: Texts, pairs: Sequence[Pair]) -> Iterator[Block]:
    """The first block of each amended passage, between omissions, that fits two places equally well."""
    runs = _runs(pairs)
    for index, run in enumerate(runs):
        held_at = range(run[0].old[0], run[-1].old[-1] + 1)
        first, last = texts.with_insertions(run[0].new[0], run[-1].new[-1])
        floats = texts.omits_at(first - 1) and (texts.omits_at(last + 1) or not texts.marks_omissions)
        if not floats or not any(step.changed for step in texts.steps[first : last + 1]):
            continue
        start = runs[index - 1][-1].old[-1] + 1 if index else 0
        end = runs[index + 1][0].old[0] if index + 1 < len(runs) else len(texts.held)
        printed = texts.steps[run[0].new[0]].block
        others = (at for at in range(start, end - len(held_at) + 1) if at != held_at[0])
        if any(_fits_as_well(texts.held, at, held_at, printed, start) for at in others):
            yield printed


def _runs(pairs: Sequence[Pair]) -> list[list[Pair]]:
    """The pairs, grouped where the library's blocks follow one another."""
    runs: list[list[Pair]] = []
    for pair in pairs:
        if runs and runs[-1][-1].old[-1] + 1 == pair.old[0]:
            runs[-1].append(pair)
        else:
            runs.append([pair])
    return runs


def _fits_as_well(held: Sequence[Block], at: int, chosen: range, printed: Block, start: int) -> bool:
    """`start` is the first block after the passage that the filing prints before this one."""
    if any(held[at + n].text != held[i].text for n, i in enumerate(chosen)):
        return False
    if held[chosen[0]].path == printed.path != held[at].path:
        return False

    def is_under_printed_heading(index: int) -> bool:
        headings = [block.kind is Kind.HEADING for block in held[start - 1 : index]] if start else []
        return headings[:1] == [True] and not any(headings[1:])

    return is_under_printed_heading(at) or not is_under_printed_heading(chosen[0])
