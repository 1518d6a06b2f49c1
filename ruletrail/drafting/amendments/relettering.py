"""Relettering the lists that a draft adds to or deletes from, and where each provision then stands."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ruletrail.model.provisions import labels_of
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import insertion, label_at, leading_labels, readings
from ruletrail.model.text.outline import sides
from ruletrail.model.text.typography import wording

Path = tuple[str, ...]


@dataclass(eq=False, slots=True)
class Provision:
    """One labelled provision of a marked rule."""

    block: int  # the index of the block that opens it
    place: int  # among the labels that open that block: 1 for the (i) of "(c)(i) Any person"
    old: str  # empty if the draft adds it
    typed: str  # its label in the draft; empty if the draft deletes it
    parent: "Provision | None"
    words: str  # of its first paragraph, without the label
    unseen: bool = False  # in a gap, so its label cannot be marked

    @property
    def old_path(self) -> Path:
        return (*(self.parent.old_path if self.parent else ()), *filter(None, [self.old]))

    def new_path(self, relettered: "Mapping[Provision, str]") -> Path:
        above = self.parent.new_path(relettered) if self.parent else ()
        return (*above, *filter(None, [relettered.get(self, self.typed)]))


class Relettering(NamedTuple):
    """The new labels that would put one list in order."""

    parent: Provision | None
    labels: dict[Provision, str]


@dataclass(slots=True)
class Provisions:
    """The provisions of a marked rule, in order and by list."""

    every: list[Provision] = field(default_factory=list)
    lists: list[list[Provision]] = field(default_factory=list)
    around: list[Provision | None] = field(default_factory=list)  # for each block, the innermost it is in

    def successor(self, provision: Provision) -> Provision | None:
        """Itself, or where the draft moves its words to; None if it is deleted."""
        if provision.typed:
            return provision
        twins = [p for p in self.every if not p.old and p.words and p.words == provision.words]
        if len(twins) == 1:
            return twins[0]
        # Rewritten from end to end, it is still the provision with that label.
        rewritten = (p for p in self.every if not p.old and p.parent is provision.parent)
        return next((p for p in rewritten if p.typed == provision.old), None)


def provisions_of(marked: Sequence[Block]) -> Provisions:
    """`marked` is a whole rule with its outline."""
    found = Provisions()
    stack: list[Provision] = []
    open_lists: dict[Provision | None, list[Provision]] = {}
    for index, block in enumerate(marked):
        olds, news, words = _labels(block)
        unseen, count = block.kind is Kind.GAP, len(news or olds)
        del stack[max(len(labels_of(block.path)) - count * (not unseen), 0) :]
        # An outer label that is handed from one paragraph to another, as (c) in "(c)(i)", is one provision.
        for outer, label in zip(reversed(stack), reversed(olds[:-count]), strict=False):
            outer.old = outer.old or label
        handed = count - len(olds) if olds else 0
        olds = (("",) * count + olds)[-count:]
        after_lead_in = index > 0 and not readings(marked[index - 1].label)
        for place in range(count):
            parent = stack[-1] if stack else None
            provision = Provision(
                index, place, olds[place], news[place] if news else "", parent, words, unseen
            )
            members = open_lists.get(parent)
            if place < handed and members and not members[-1].typed:
                members[-1].typed, members[-1].block = provision.typed, index
                stack.append(members[-1])
                continue
            if _starts_list(provision, members, after_lead_in):
                open_lists[parent] = []
                found.lists.append(open_lists[parent])
            open_lists[parent].append(provision)
            found.every.append(provision)
            stack += [] if unseen else [provision]
        found.around.append(stack[-1] if stack else None)
    return found


def _labels(block: Block) -> tuple[Path, Path, str]:
    """The old and the typed labels of the provisions that a block opens or stands for, and its words."""
    if block.kind is Kind.GAP:
        return labels_of(block.covers), labels_of(block.covers), ""
    if not readings(block.label):
        return (), (), ""
    (olds, old_words), (news, new_words) = map(leading_labels, sides(block))
    return olds, news, wording(new_words or old_words)


def _starts_list(provision: Provision, before: list[Provision] | None, after_lead_in: bool) -> bool:
    if not before:
        return True
    places = readings(provision.old or provision.typed)
    series = places.keys() & readings(before[0].old or before[0].typed).keys()
    if not series:
        return True
    restarts = any(places[name] == 1 for name in series)
    return restarts and any(p.old for p in before) and (bool(provision.old) or after_lead_in)


def reletterings(provisions: Provisions) -> Iterator[Relettering]:
    for members in provisions.lists:
        if labels := _in_order(members):
            yield Relettering(members[0].parent, labels)


def _in_order(members: Sequence[Provision]) -> dict[Provision, str]:
    """The labels to change, from the first provision that comes or goes. An earlier skip is deliberate."""
    first = next((at for at, p in enumerate(members) if _comes_or_goes(p)), None)
    series = _series(members)
    if first is None or not series:
        return {}
    labels: dict[Provision, str] = {}
    new = old = shift = 0
    for at, provision in enumerate(members):
        if insertion(provision.typed or provision.old):
            labels |= _after(provision, series, new) if at > first else {}
            continue
        was = readings(provision.old).get(series)
        skips, old = bool(was and was > old + 1), was or old
        if not provision.typed:
            shift -= 1
            continue
        typed = readings(provision.typed)[series]
        if at < first or (skips and typed == new + 1):
            new = typed
        elif was and skips:
            new = max(new + 1, was + shift)
        else:
            new += 1
        shift = new - was if was else shift
        if new != typed:
            labels[provision] = label_at(series, new)
    return {} if any(provision.unseen for provision in labels) else labels


def _comes_or_goes(provision: Provision) -> bool:
    """A label such as (b-1) is chosen so that no other need move."""
    return not (provision.old and provision.typed) and not insertion(provision.old or provision.typed)


def _after(provision: Provision, series: str, place: int) -> dict[Provision, str]:
    """(b-1) becomes (c-1) as (b) becomes (c)."""
    typed = readings(provision.typed).get(series)
    if not typed or not place or typed == place:
        return {}
    was, now = (label_at(series, at).strip("().") for at in (typed, place))
    return {provision: provision.typed.replace(was, now, 1)}


def _series(members: Sequence[Provision]) -> str:
    """The series in which the labels run most nearly one by one: (h), (i) are letters; (i), (ii) numerals."""
    places = [readings(label) for p in members for label in (p.old, p.typed) if label]
    shared = [name for name in places[0] if all(name in other for other in places)]

    def unevenness(name: str) -> int:
        return sum(abs(b - a) for a, b in pairwise([0, *(other[name] for other in places)]))

    return min(shared, key=unevenness, default="")
