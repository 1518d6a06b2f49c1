"""What ruletrail offers to add to a draft: relettering, and conforming amendments to what cites it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import NamedTuple

from ruletrail.drafting.amendments.cross_references import (
    CrossReference,
    Piece,
    cross_references,
    may_be_run_in,
)
from ruletrail.drafting.amendments.plan import DraftedRule, Plan
from ruletrail.drafting.amendments.relettering import Provision, Provisions, provisions_of, reletterings
from ruletrail.drafting.amendments.rewriting import marked_extract, with_edits
from ruletrail.drafting.draft.headings import heading_of
from ruletrail.drafting.draft.read import Draft, Drafted
from ruletrail.drafting.draft.write import draft_from
from ruletrail.model.filing import Action
from ruletrail.model.rules import Status, cite
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, runs_in
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.views import accept, reject


@dataclass(frozen=True, slots=True)
class Proposal:
    key: str  # the same for as long as the same change is offered
    kind: str  # "relettering" or "conforming"
    place: str  # "Rule 414(e)"
    change: str  # "(c) becomes (d)"
    extract: tuple[Span, ...] = ()  # of a conforming amendment: the words around it, marked

    def __str__(self) -> str:
        return f"{self.place}: {self.change}."


class Offer(NamedTuple):
    proposals: tuple[Proposal, ...]
    draft: Draft  # with those that were accepted
    doubts: tuple[str, ...]  # cross-references that only counsel can settle


@dataclass(eq=False, slots=True)
class _Rule:
    """A rule, drafted or not, while proposals are made in it."""

    source: DraftedRule
    marked: Sequence[Block]
    edits: dict[int, dict[Piece, str]] = field(default_factory=lambda: defaultdict(dict))  # by block
    relettered: dict[Provision, str] = field(default_factory=dict)
    _provisions: Provisions | None = None

    @property
    def provisions(self) -> Provisions:
        self._provisions = self._provisions or provisions_of(self.marked)
        return self._provisions

    @property
    def number(self) -> str:
        assert self.source.drafted
        return self.source.drafted.heading.rule

    def place(self, provision: Provision | None) -> str:
        path = provision.new_path(self.relettered) if provision else ()
        return cite(self.number) + "".join(label if label[0] == "(" else f" {label}" for label in path)


def offer(plan: Plan, accepts: Callable[[Proposal], bool] = lambda _: True) -> Offer:
    """Relettering comes first, and the conforming amendments follow from what is accepted of it."""
    drafted = [_Rule(rule, rule.marked) for rule in plan.rules if rule.drafted]
    proposals = [proposal for rule in drafted for proposal in _reletter(rule, accepts)]
    changed = {rule_key(r.source.base.rule): r for r in drafted if r.source.base and _moves_anything(r)}
    others = [
        _Rule(DraftedRule(version, Drafted(heading_of(version), None, list(version.blocks))), version.blocks)
        for version in (plan.others if changed else ())
        if version.status is Status.IN_FORCE
    ]
    doubts: list[str] = []
    for rule in (*drafted, *others) if changed else ():
        proposals += _conform(rule, changed, plan.exchange, accepts, doubts)
    added = [rule for rule in others if rule.edits]
    bases = [rule.base for rule in (*plan.rules, *(rule.source for rule in added)) if rule.base]
    draft = draft_from(plan.name, plan.exchange, plan.day, bases, map(_edited, (*drafted, *added)))
    return Offer(tuple(proposals), draft, tuple(dict.fromkeys(doubts)))


def _moves_anything(rule: _Rule) -> bool:
    revision = rule.source.revision
    if not revision or revision.amendment.action is not Action.AMEND:
        return False
    moved = any(p.old != p.typed for p in rule.provisions.every)
    return moved or bool(revision.amendment.old_rule or rule.relettered)


def _proposal(kind: str, rule: _Rule, block: int, place: str, change: str, at: object = "") -> Proposal:
    key = sha256(f"{rule.number} {block} {at} {change}".encode()).hexdigest()[:12]
    return Proposal(key, kind, place, change)


def _reletter(rule: _Rule, accepts: Callable[[Proposal], bool]) -> Iterator[Proposal]:
    for parent, labels in reletterings(rule.provisions) if rule.source.revision else ():
        first = next(iter(labels))
        proposal = _proposal("relettering", rule, first.block, rule.place(parent), _in_words(labels))
        yield proposal
        if accepts(proposal):
            rule.relettered |= labels
            for provision, label in labels.items():
                text = accept([rule.marked[provision.block]])[0].text
                rule.edits[provision.block][_label_in(text, provision.place)] = label


def _in_words(labels: dict[Provision, str]) -> str:
    (first, start), *rest = labels.items()
    if not rest:
        return f"{first.typed} becomes {start}"
    (last, end), joint = rest[-1], "and" if len(rest) == 1 else "to"
    return f"{first.typed} {joint} {last.typed} become {start} {joint} {end}"


def _label_in(text: str, place: int) -> Piece:
    piece = Piece("", 0)
    for label in leading_labels(text)[0][: place + 1]:
        bare = label if label in text[piece.end : piece.end + 30] else label.rstrip(".")  # as in "524.A"
        piece = Piece(bare, text.index(bare, piece.end))
    return piece


def _conform(
    rule: _Rule,
    changed: dict[str, _Rule],
    exchange: str,
    accepts: Callable[[Proposal], bool],
    doubts: list[str],
) -> Iterator[Proposal]:
    own = changed.get(rule_key(rule.source.base.rule)) if rule.source.base else None
    for index, block in enumerate(rule.marked):
        text = "".join(new.text for new in accept([block]) if new.kind is not Kind.GAP)
        offered: dict[Piece, str] = {}
        for reference, origin in _with_origins(block, text, exchange):
            number = (origin or reference).rule
            target = changed.get(rule_key(number.text)) if number else own
            if not target or reference.former:
                continue
            place = rule.place(rule.provisions.around[index])
            noun = "Rule" if reference.rule else "paragraph"
            citing = index if target is rule else None
            # Counsel may have conformed it already, to the labels as the draft now has them.
            if not origin or reference.texts not in (origin.texts, _cited_as(origin, target, citing, {})):
                if any(p.new_path({})[-len(reference.path) :] == reference.labels for p in target.relettered):
                    doubts.append(
                        f"Your new words in {place} cite {noun} {reference.text}, which is to be relettered. "
                        "They stay as you typed them: check that they cite what you mean."
                    )
                continue
            now = _cited_as(origin, target, citing, target.relettered)
            if not now or (now != reference.texts and may_be_run_in(reference, text)):
                doubts.append(
                    f"{place} cites {noun} {reference.text}, which the draft deletes, moves to another level "
                    "or leaves ambiguous. Amend that cross-reference yourself."
                )
                continue
            edits = {piece: to for piece, to in zip(reference.pieces, now, strict=True) if piece.text != to}
            if edits.items() - offered.items():
                offered |= edits
                change = f"{noun} {reference.text} becomes {noun} {''.join(now)}"
                proposal = _proposal("conforming", rule, index, place, change, min(e.start for e in edits))
                yield (proposal := replace(proposal, extract=marked_extract(text, edits)))
                if accepts(proposal):
                    rule.edits[index] |= edits


def _with_origins(
    block: Block, text: str, exchange: str
) -> Iterator[tuple[CrossReference, CrossReference | None]]:
    """Each cross-reference of the new text, and the one in the library's text that it stands for, if any."""
    news = cross_references(text, exchange)
    if not block.marked:
        return zip(news, news, strict=True)
    olds = [found for old in reject([block]) for found in cross_references(old.text, exchange)]
    if [(bool(r.rule), len(r.path)) for r in olds] == [(bool(r.rule), len(r.path)) for r in news]:
        return zip(news, olds, strict=True)
    # With a reference more or less, only one that no mark touches is surely the library's.
    kept = "\t".join("".join(s.text if s.mark is Mark.KEPT else "\0" for s in run) for run in runs_in(block))
    printed = (text[min(p.start for p in r.pieces) : max(p.end for p in r.pieces)] for r in news)
    return (
        (new, next((old for old in olds if old.texts == new.texts and words in kept), None))
        for new, words in zip(news, printed, strict=True)
    )


def _cited_as(
    old: CrossReference, target: _Rule, citing: int | None, relettered: dict[Provision, str]
) -> tuple[str, ...]:
    """What each piece of an old cross-reference is now. Empty if that cannot be said."""
    same_number = old.rule and rule_key(old.rule.text) == rule_key(target.number)
    number = old.texts[:1] if same_number else (target.number,) * bool(old.rule)
    paths = set()
    for provision, depth in _meant(old, target.provisions, citing):
        successor = target.provisions.successor(provision)
        was, now = provision.old_path, successor.new_path(relettered) if successor else ()
        if len(was) != len(now):
            return ()
        paths.add((*now[-depth:], *old.labels[depth:]))
    return () if len(paths) > 1 else (*number, *next(iter(paths), old.labels))


def _meant(
    reference: CrossReference, provisions: Provisions, citing: int | None
) -> list[tuple[Provision, int]]:
    """The provisions that it may have meant in the old text, each with how many of its labels name it.

    A label that opens no paragraph, as in a list that is run into a sentence, goes with the one before it.
    """
    scopes: list[Provision | None] = [None]
    if citing is not None and not reference.rule:
        enclosing = provisions.around[citing]
        inner: list[Provision | None] = []
        while enclosing:
            inner.append(enclosing)
            enclosing = enclosing.parent
        scopes = [None, *inner] if reference.from_top else [*inner, None]
    named = [
        (provision, depth)
        for depth in range(len(reference.path), 0, -1)
        for scope in scopes
        for provision in provisions.every
        if provision.old
        and provision.old_path == (*(scope.old_path if scope else ()), *reference.labels[:depth])
    ]
    if citing is not None and not reference.rule:
        # "Above" is sometimes a slip, so it only chooses among provisions that have the whole path.
        whole = (item for item in named if item[1] == named[0][1])
        named = [item for item in whole if _lies(item[0], reference.direction, citing)] or named
    return [(provision, depth) for provision, depth in named if provision.old_path == named[0][0].old_path]


def _lies(provision: Provision, direction: str, citing: int) -> bool:
    """A paragraph that means itself says "this"."""
    ahead = provision.block - citing
    return {"this": ahead <= 0, "above": ahead < 0, "below": ahead > 0}.get(direction, ahead != 0)


def _edited(rule: _Rule) -> Drafted:
    assert rule.source.drafted
    if not rule.edits:
        return rule.source.drafted
    blocks = (
        with_edits(new, rule.edits.get(index, {}))
        for index, block in enumerate(rule.marked)
        for new in accept([block])
    )
    return replace(rule.source.drafted, blocks=list(blocks))
