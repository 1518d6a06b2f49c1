"""Does a filing leave a label doubled, skipped or out of order?"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ruletrail.model.filing import Action, Amendment
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.provisions import cited_path, labels_of
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import insertion, label_at, leading_labels, readings
from ruletrail.model.text.outline import outline
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept, reject

LATEST_START = 3  # a list that opens further on than (c) is more likely an initial or a figure than a list
LONGEST_SKIP = 5  # labels; a longer jump is more likely a line that only starts like a label
MOST_TOLD = 3  # faults of one rule


class Fault(Enum):
    DOUBLED = auto()
    SKIPPED = auto()
    OUT_OF_ORDER = auto()


@dataclass(frozen=True, slots=True)
class Item:
    """One member of a list of provisions."""

    label: str
    block: Block
    after_gap: bool  # text that is not shown may lie between it and the member before
    led_in: bool  # words of their own come before it, so it may open a second list


@dataclass(frozen=True, slots=True)
class Break:
    fault: Fault
    parent: tuple[str, ...]
    item: Item
    other: Item | None  # the first bearer of a doubled label; else the member before
    missing: tuple[str, ...] = ()

    @property
    def place(self) -> tuple[object, ...]:
        return self.fault, self.parent, self.item.label

    @property
    def words(self) -> tuple[object, ...]:
        """What identifies it if the provisions are relettered."""
        return self.fault, wording(leading_labels(self.item.block.text)[1])


def label_findings(
    amendment: Amendment, whole: tuple[Sequence[Block], Sequence[Block]] | None = None
) -> list[Finding]:
    """Only the breaks that the amendment makes. `whole` is the library's text before and after it."""
    if amendment.action is Action.REPEAL:
        return []
    old = () if amendment.action is Action.RESTATE else outline(reject(amendment.blocks))
    made = _new_breaks(old if amendment.action is Action.AMEND else (), outline(accept(amendment.blocks)))
    if whole:
        # What an excerpt seems to skip may be in the rule, and what was there already is not this filing's.
        known = _new_breaks(*whole)
        before = {found.place for found in _breaks(whole[0])} if made else set()
        own = [found for found in made if found.fault is not Fault.SKIPPED and found.place not in before]
        made = list({found.place: found for found in [*known, *own]}.values())
    return [_finding(amendment, found) for found in made[:MOST_TOLD]]


def _new_breaks(old: Sequence[Block], new: Sequence[Block]) -> list[Break]:
    found = _breaks(new)
    before = {key for earlier in _breaks(old) for key in (earlier.place, earlier.words)} if found else set()
    return [one for one in found if one.place not in before and one.words not in before]


def _breaks(blocks: Sequence[Block]) -> list[Break]:
    return [found for parent, items in _lists(blocks) for found in _breaks_in(parent, items)]


def _lists(blocks: Sequence[Block]) -> list[tuple[tuple[str, ...], list[Item]]]:
    """The members under each provision, with that provision's labels."""
    lists: list[tuple[tuple[str, ...], list[Item]]] = []
    open_lists: list[list[Item]] = []  # by depth
    path: tuple[str, ...] = ()
    after_gap = led_in = False
    for block in blocks:
        if not block.label and not block.covers:
            after_gap, led_in = after_gap or block.kind is Kind.GAP, True
            continue
        for opened in [(*block.path, label) for label in block.covers] or [block.path]:
            if len(open_lists) < len(opened) and _continues_parent(opened):
                opened = (*opened[:-2], opened[-1])
            shared = next((n for n, label in enumerate(opened[:-1]) if path[n : n + 1] != (label,)), None)
            for depth in range(len(opened) - 1 if shared is None else shared, len(opened)):
                del open_lists[depth + 1 :]
                if len(open_lists) == depth:
                    open_lists.append([])
                    lists.append((labels_of(opened[:depth]), open_lists[depth]))
                open_lists[depth].append(Item(opened[depth], block, after_gap, led_in))
            path = opened
        after_gap, led_in = False, block.text.rstrip().endswith(":") or not readings(path[-1])
    return lists


def _continues_parent(path: tuple[str, ...]) -> bool:
    """The outline may put a stray (c) under (a), to keep (a) and (b) together. It belongs beside them."""
    own = readings(path[-1])
    return len(path) > 1 and bool(own) and 1 not in own.values() and own.keys() <= readings(path[-2]).keys()


def _breaks_in(parent: tuple[str, ...], items: Sequence[Item]) -> Iterator[Break]:
    counts = Counter(series for item in items for series in readings(item.label))
    if not counts:
        return
    # Of two series that fit as many labels, the one in which they come sooner: (i) is the first numeral.
    series = min(counts, key=lambda s: (-counts[s], min(readings(i.label).get(s, 1000) for i in items)))
    run: list[tuple[int, Item]] = []
    for item in items:
        place = readings(item.label).get(series)
        if place is None or (place == 1 and item.led_in and not insertion(item.label)):
            yield from _breaks_in_run(parent, series, run)
            run = []
        if place is not None:
            run.append((place, item))
    yield from _breaks_in_run(parent, series, run)


def _breaks_in_run(parent: tuple[str, ...], series: str, run: Sequence[tuple[int, Item]]) -> Iterator[Break]:
    present = {place for place, _ in run}
    seen: dict[int, Item] = {}
    previous: Item | None = None
    doubled = False
    for place, item in run:
        highest = max(seen, default=0)
        missing = [label_at(series, n) for n in range(highest + 1, place) if n not in present]
        if place in seen:
            doubled = doubled or not insertion(item.label)  # (b-1) shares the place of (b)
            first = next(other for _, other in run if other.label == item.label)
            # An exhibit may name a label in an omission and then print it.
            if first is not item and Kind.GAP not in (item.block.kind, first.block.kind):
                yield Break(Fault.DOUBLED, parent, item, first)
        elif place < highest:
            yield Break(Fault.OUT_OF_ORDER, parent, item, seen[highest])
        elif missing and not doubled and _is_skip(previous, item, len(missing)):  # (a), (a), (c) is one slip
            yield Break(Fault.SKIPPED, parent, item, previous, tuple(missing))
        seen.setdefault(place, item)
        previous = item


def _is_skip(previous: Item | None, item: Item, missing: int) -> bool:
    if item.after_gap or (previous and previous.block.kind is item.block.kind is Kind.GAP):
        return False
    return missing <= LONGEST_SKIP if previous else missing < LATEST_START and not item.led_in


def _finding(amendment: Amendment, found: Break) -> Finding:
    where = cite(amendment.rule) + cited_path(found.parent)
    label, other = found.item.label, found.other
    missing = " to ".join(dict.fromkeys(found.missing[:1] + found.missing[-1:]))
    if found.fault is Fault.DOUBLED:
        message = f"{where} is left with two paragraphs labelled {label}. Reletter one of them."
    elif found.fault is Fault.OUT_OF_ORDER and other:
        message = f"In {where}, paragraph {label} comes after {other.label}. Reorder or reletter them."
    else:
        jump = f"goes from {other.label} to {label}" if other else f"starts at {label}"
        message = f"{where} {jump}, with no {missing}. Reletter, or mark {missing} as reserved."
    spans = [span for item in (found.item, other) if item for span in item.block.all_spans[:1]]
    at = next((s for s in spans if not s.origin or s.origin.file == amendment.file), None)
    sides = [("Earlier paragraph", other), ("Later paragraph", found.item)] if other else []
    return Finding(
        FindingKind.LABEL_SEQUENCE,
        Severity.WARNING,
        message,
        at.page if at else amendment.page,
        at.box if at else None,
        amendment.rule,
        tuple(Evidence(name, item.block.text) for name, item in sides if item.block.kind is not Kind.GAP),
        file=amendment.file,
    )
