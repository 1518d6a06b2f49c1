"""Text that a filing deletes from one rule and adds, in the same or other words, to another."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ruletrail.model.answers import Move
from ruletrail.model.compare.changes import describe, figures_in, provision_name
from ruletrail.model.compare.redline import redline_spans
from ruletrail.model.compare.repeated_edits import without_own_names
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, one_line, slice_spans, with_mark
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of
from ruletrail.model.text.typography import plain
from ruletrail.model.text.views import accept, reject

FEWEST_WORDS = 12  # shorter paragraphs are alike by chance
SHARED_PHRASING = 0.4  # share of word pairs in common, from which one paragraph is the other reworded
MOSTLY_FROM = 0.7  # share of its word pairs that a second paragraph takes from the same old one
COMMONEST_PAIR = 200  # new paragraphs; a pair of words in more of them tells nothing, and costs time
_UNITS = "second|minute|hour|day|week|month|year|lot|contract|point"
_UNIT = rf"(?:\s+(?:business |calendar |trading )?(?:{_UNITS})s?\b)?"

Pairs = frozenset[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Paragraph:
    """One that is wholly deleted or wholly new."""

    rule: str
    block: Block
    pairs: Pairs


Route = list[tuple[Paragraph, list[Paragraph]]]
"""From one rule to another: each old paragraph, and the new ones that it became."""


def find_moves(
    redlines: Sequence[tuple[str, Sequence[Block]]], titles: Mapping[str, str]
) -> tuple[Move, ...]:
    """`redlines` has each rule's marked text. Rules that give up like text to one place make one move."""
    gone = _paragraphs(redlines, Mark.DELETED)
    come = _paragraphs(redlines, Mark.INSERTED) if gone else []
    holders: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, paragraph in enumerate(come):
        for pair in paragraph.pairs:
            holders[pair].append(index)
    routes: dict[tuple[str, str], Route] = defaultdict(list)
    for old in gone:
        if new := _successors(old, come, holders):
            routes[old.rule, new[0].rule].append((old, new))
    alike: dict[tuple[object, ...], list[Route]] = defaultdict(list)
    for (source, _), route in routes.items():
        # A rule whose figures differ from the others' is compared on its own.
        text = without_own_names(" ".join(old.block.text for old, _ in route), source, titles.get(source, ""))
        figures = frozenset(figure for flag, figure in figures_in(_body(text)) if flag != "obligation")
        alike[tuple(id(p) for _, new in route for p in new), figures].append(route)
    return tuple(_move(group) for group in alike.values())


def _paragraphs(redlines: Sequence[tuple[str, Sequence[Block]]], mark: Mark) -> list[Paragraph]:
    found = []
    for rule, blocks in redlines:
        for block in blocks:
            if block.kind is Kind.PARAGRAPH and all(s.mark is mark for s in block.spans if s.text.strip()):
                words = re.findall(r"\w+", plain(_body(block.text)).casefold())
                if len(words) >= FEWEST_WORDS:
                    found.append(Paragraph(rule, block, frozenset(pairwise(words))))
    return found


def _body(text: str) -> str:
    return leading_labels(text)[1]


def _likeness(a: Pairs, b: Pairs) -> float:
    return 2 * len(a & b) / (len(a) + len(b))


def _successors(
    old: Paragraph, come: Sequence[Paragraph], holders: Mapping[tuple[str, str], list[int]]
) -> list[Paragraph]:
    """The likeliest new paragraph, with those of the same rule into which the rest of it was split."""
    lists = (holders.get(pair, ()) for pair in old.pairs)
    shared = Counter(index for indexes in lists if len(indexes) <= COMMONEST_PAIR for index in indexes)
    near = [come[index] for index in sorted(shared) if shared[index] >= FEWEST_WORDS * SHARED_PHRASING]
    alike = [new for new in near if _likeness(old.pairs, new.pairs) >= SHARED_PHRASING]
    if not alike:
        return []
    # A rule that rewrites its own paragraph moves nothing; and parallel chapters each keep their own.
    best = max(
        alike,
        key=lambda new: (
            new.rule == old.rule,
            chapter_of(new.rule) == chapter_of(old.rule),
            _likeness(old.pairs, new.pairs),
        ),
    )
    if best.rule == old.rule:
        return []
    rest = old.pairs - best.pairs
    parts = (new for new in near if new.rule == best.rule)
    return [new for new in parts if new is best or len(new.pairs & rest) >= MOSTLY_FROM * len(new.pairs)]


def _move(routes: list[Route]) -> Move:
    phrasing = [frozenset().union(*(old.pairs for old, _ in route)) for route in routes]
    counts = Counter(pair for pairs in phrasing for pair in pairs)
    typical = max(
        zip(routes, phrasing, strict=True), key=lambda r: sum(2 * counts[p] - len(routes) for p in r[1])
    )[0]
    blocks = [_compared(old, new) for old, new in typical]
    source, target = typical[0][0], typical[0][1][0]
    paths = {new.block.path for _, news in typical for new in news}
    provision = provision_name(target.block.path) if len(paths) == 1 else ""
    first = target.block.spans[0]
    return Move(
        tuple(route[0][0].rule for route in routes),
        source.rule,
        target.rule,
        provision,
        tuple(blocks),
        _figures(blocks),
        first.page,
        first.origin.file if first.origin else None,
    )


def _figures(blocks: Sequence[Block]) -> tuple[tuple[str, str], ...]:
    """Those that are replaced, and those that only one of the two texts has."""
    if not any(block.marked for block in blocks):
        return ()
    was, now = one_line(reject(blocks)), one_line(accept(blocks))
    before, after = ({figure for _, figure in figures_in(text)} for text in (was, now))
    pairs = describe("", "", blocks).figures
    accounted = {figure for pair in pairs if all(pair) for figure in pair} | (before & after)
    told = (pair for pair in pairs if all(pair) or "".join(pair) not in accounted)
    return tuple((_in_full(old, was), _in_full(new, now)) for old, new in told)


def _compared(old: Paragraph, new: Sequence[Paragraph]) -> Block:
    """Without their labels, which a move changes as a matter of course."""
    was, *parts = (
        slice_spans(p.block.spans, len(p.block.text) - len(_body(p.block.text))) for p in (old, *new)
    )
    now = [span for part in parts for span in (Span(" "), *part)][1:]
    spans = redline_spans(with_mark(was, Mark.KEPT), with_mark(now, Mark.KEPT))
    return replace(new[0].block, spans=spans, label="", path=(), break_mark=Mark.KEPT)


def _in_full(figure: str, text: str) -> str:
    """With the word that says what it is: "Rule 80B", "10 minutes"."""
    found = re.findall(rf"(?:Rule )?(?<![\w.]){re.escape(figure)}(?!\w){_UNIT}", text) if figure else []
    return str(found[0]) if len(set(found)) == 1 else figure
