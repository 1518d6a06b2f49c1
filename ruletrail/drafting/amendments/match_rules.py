"""Which rule of a draft is which rule of the library. A number alone cannot say, since numbers are edited."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ruletrail.drafting.draft.headings import heading_of
from ruletrail.drafting.draft.read import Drafted
from ruletrail.model.compare.align import overlap
from ruletrail.model.replay.amend import same_title
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import plain

# Beside the share of phrases in common, which is at most 1. Text and title together outweigh a number.
SAME_TITLE = 0.6
SAME_NUMBER = 0.4
ENOUGH = 0.4


def match(
    bases: Sequence[RuleVersion], rules: Sequence[Drafted]
) -> list[tuple[RuleVersion | None, Drafted | None]]:
    """Pairs in the draft's order. A new rule has no base, and a deleted one stands where it stood."""
    olds = [(heading_of(base), _phrases(base.blocks)) for base in bases]
    scores = []
    for j, drafted in enumerate(rules):
        new, phrases = drafted.heading, _phrases(drafted.blocks)
        for i, (old, held) in enumerate(olds):
            score = SAME_NUMBER * (rule_key(old.rule) == rule_key(new.rule))
            if not drafted.reserved:
                score += overlap(held, phrases) + SAME_TITLE * bool(
                    old.title and same_title(old.title, new.title)
                )
            if score >= ENOUGH and old.sort is new.sort:
                scores.append((-score, abs(i - j), i, j))
    base_of: dict[int, int] = {}
    free = set(range(len(bases)))
    for _, _, i, j in sorted(scores):
        if i in free and j not in base_of:
            base_of[j] = i
            free.remove(i)

    pairs: list[tuple[RuleVersion | None, Drafted | None]] = []
    for j, drafted in enumerate(rules):
        gone = {i for i in free if i < base_of.get(j, 0)}
        free -= gone
        pairs += [(bases[i], None) for i in sorted(gone)]
        pairs.append((bases[base_of[j]] if j in base_of else None, drafted))
    return pairs + [(bases[i], None) for i in sorted(free)]


def _phrases(blocks: Iterable[Block]) -> frozenset[str]:
    """Pairs of words, since any two rules share most of their single words."""
    words = plain(" ".join(b.text for b in blocks if b.kind is not Kind.GAP)).casefold().split()
    return frozenset(map(" ".join, pairwise(["", *words])))
