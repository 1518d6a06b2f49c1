"""A rule is not its number: following each rule through renumberings to gather its events."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby

from ruletrail.model.filing import Action
from ruletrail.model.replay.event_order import PRINTING_RANK, day_of, in_order, order_key
from ruletrail.model.replay.events import (
    Amending,
    ChapterRepeal,
    Displacement,
    Event,
    Lapse,
    Printing,
    Snapshot,
)
from ruletrail.model.replay.implied_events import absences, chapter_repeals, missing_filings
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import wording


@dataclass
class Lineage:
    """One rule's events, in the order in which they apply."""

    identity: str
    events: list[Event] = field(default_factory=list)
    unapplied: list[Amending] = field(default_factory=list)  # withdrawn, stayed or without a date
    title: str = ""
    repealed: bool = False


def lineages(
    amendings: Iterable[Amending],
    printings: Iterable[Printing],
    snapshots: Sequence[Snapshot],
    repeals: Sequence[ChapterRepeal],
) -> list[Lineage]:
    events: list[Amending | Lapse | Printing] = [*amendings, *printings]
    for event in list(events):
        effective = event.amendment.effective if isinstance(event, Amending) and event.day else None
        if isinstance(event, Amending) and effective and effective.ends:
            events.append(Lapse(effective.ends + timedelta(days=1), event))
    printed = [event for event in events if isinstance(event, Printing)]
    register = _Register([event for event in printed if event.was])
    for _, together in groupby(in_order(events), lambda event: order_key(event)[:4]):
        register.enter(list(together))
    books = [
        list(files)
        for _, files in groupby(sorted(snapshots, key=lambda s: (s.as_of, s.file)), lambda s: s.as_of)
    ]
    numbers = {(event.snapshot.as_of, rule_key(event.rule.rule)) for event in printed}
    for lineage in register.lineages:
        own = lineage.events
        lineage.events += missing_filings(own) + absences(own, books, numbers) + chapter_repeals(own, repeals)
        lineage.events.sort(key=order_key)
    return register.lineages


class _Register:
    """Which rule holds each number, as the days go by."""

    def __init__(self, renumbered: Iterable[Printing]) -> None:
        self.renumbered = sorted(renumbered, key=lambda printing: printing.snapshot.as_of)
        self.lineages: list[Lineage] = []
        self.holders: dict[str, Lineage] = {}
        self.vacated: dict[str, list[tuple[date, Lineage]]] = {}
        self.of_amending: dict[int, Lineage] = {}

    def enter(self, events: list[Amending | Lapse | Printing]) -> None:
        """One source's events of one day: it frees its old numbers before it gives out new ones."""
        self._follow_rulebooks(order_key(events[0])[:2])
        moves: list[tuple[Amending | Lapse, Lineage, str, str]] = []
        for event in events:
            if isinstance(event, Lapse) and event.of.amendment.old_rule:
                amendment = event.of.amendment
                moves.append((event, self.of_amending[id(event.of)], amendment.rule, amendment.old_rule))
            elif isinstance(event, Amending) and event.amendment.old_rule and event.day:
                amendment = event.amendment
                moves.append(
                    (event, self._holder(amendment.old_rule, event), amendment.old_rule, amendment.rule)
                )
        moved = {id(event): lineage for event, lineage, _, _ in moves}
        # A rule that this filing repeals under a number is the one that held it before the moves.
        for event in events:
            if (
                isinstance(event, Amending)
                and event.amendment.action is Action.REPEAL
                and id(event) not in moved
            ):
                moved[id(event)] = self._holder(event.amendment.rule, event)
                moved[id(event)].repealed |= event.day is not None
            elif isinstance(event, Lapse) and event.of.amendment.action is Action.ADOPT:
                self.of_amending[id(event.of)].repealed = True
        for event, lineage, old, _ in moves:
            if self.holders.get(rule_key(old)) is lineage:
                del self.holders[rule_key(old)]
            self.vacated.setdefault(rule_key(old), []).append((day_of(event), lineage))
        for event, lineage, _, new in moves:
            ousted = self.holders.get(rule_key(new))
            if ousted and ousted is not lineage and not ousted.repealed and isinstance(event, Amending):
                ousted.events.append(Displacement(day_of(event), event))
            self.holders[rule_key(new)] = lineage
        for event in events:
            self._record(event, moved.get(id(event)))

    def _follow_rulebooks(self, now: tuple[date, int]) -> None:
        """Give out the numbers that rulebooks up to now show: each book's at once, whatever its files."""
        while self.renumbered and ((day := self.renumbered[0].snapshot.as_of), PRINTING_RANK) <= now:
            moves = [
                (p, self.holders.get(rule_key(p.was))) for p in self.renumbered if p.snapshot.as_of == day
            ]
            del self.renumbered[: len(moves)]
            for printing, lineage in moves:
                if lineage:
                    del self.holders[rule_key(printing.was)]
                    self.vacated.setdefault(rule_key(printing.was), []).append((day, lineage))
            self.holders |= {rule_key(printing.rule.rule): lineage for printing, lineage in moves if lineage}

    def _record(self, event: Amending | Lapse | Printing, lineage: Lineage | None) -> None:
        if isinstance(event, Lapse):
            self.of_amending[id(event.of)].events.append(event)
        elif isinstance(event, Printing):
            lineage = self._holder(event.rule.rule, event)
            lineage.events.append(event)
            lineage.title, lineage.repealed = event.rule.title, not event.rule.blocks
        elif not event.day:
            self._holder(event.amendment.old_rule or event.amendment.rule, event).unapplied.append(event)
        else:
            lineage = self.of_amending[id(event)] = lineage or self._holder(event.amendment.rule, event)
            lineage.events.append(event)
            lineage.title = event.amendment.new_title or lineage.title
            lineage.repealed = event.amendment.action is Action.REPEAL

    def _holder(self, rule: str, event: Amending | Printing) -> Lineage:
        key = rule_key(rule)
        holder = self.holders.get(key)
        if isinstance(event, Amending) and event.filed and event.amendment.action is not Action.ADOPT:
            # Filed before a renumbering took effect, it may mean the rule that has moved since.
            title = wording(event.amendment.old_title).casefold()
            fits = holder is not None and title == wording(holder.title).casefold()
            for day, former in self.vacated.get(key, ()):
                if day >= event.filed and not fits and title in ("", wording(former.title).casefold()):
                    return former
        if holder is None:
            holder = self.holders[key] = Lineage(f"{key}#{len(self.vacated.get(key, ())) + 1}")
            self.lineages.append(holder)
        return holder
