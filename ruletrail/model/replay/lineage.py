"""A rule is not its number: following each rule through renumberings to gather its events."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import groupby
from typing import TypeVar

from ruletrail.model.filing import Action
from ruletrail.model.replay.absences import absence_from
from ruletrail.model.replay.events import (
    Absence,
    Amending,
    ChapterRepeal,
    Displacement,
    Event,
    Lapse,
    Missing,
    Printing,
    Snapshot,
)
from ruletrail.model.rulebook import NoteAction
from ruletrail.model.text.numbers import chapter_of, rule_key, rule_order, submission_key
from ruletrail.model.text.typography import wording

E = TypeVar("E", bound=Event)
_PRINTINGS = 4  # their rank among the events of one day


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
    for _, together in groupby(in_order(events), lambda event: _order(event)[:4]):
        register.enter(list(together))
    books = [
        list(files)
        for _, files in groupby(sorted(snapshots, key=lambda s: (s.as_of, s.file)), lambda s: s.as_of)
    ]
    numbers = {(event.snapshot.as_of, rule_key(event.rule.rule)) for event in printed}
    for lineage in register.lineages:
        lineage.events += _missing(lineage) + _absences(lineage, books, numbers) + _swept(lineage, repeals)
        lineage.events.sort(key=_order)
    return register.lineages


def in_order(events: Iterable[E]) -> list[E]:
    return sorted(events, key=_order)


def day_of(event: Event) -> date:
    match event:
        case Amending():
            return event.day or event.filed or date.min
        case ChapterRepeal():
            return event.effective.day or date.max
        case Absence():
            return event.snapshot.as_of
        case Missing():
            return event.entry.day
        case _:
            return event.day


def _order(event: Event) -> tuple[date, int, date, object, object]:
    """By day; on one day lapses, then filings as they were filed, then notes, then rulebooks."""
    day = day_of(event)
    match event:
        case Lapse():
            # The later of two temporary amendments is undone first.
            unwinding = date.min + (date.max - day_of(event.of))
            return day, 0, unwinding, event.of.submission, rule_order(event.of.amendment.rule)
        case Amending():
            number = rule_order(submission_key(event.submission)), event.submission
            return (
                day,
                1,
                event.filed or day,
                number,
                (event.amendment.action is not Action.REPEAL, rule_order(event.amendment.rule)),
            )
        case Printing():
            return day, _PRINTINGS, day, event.snapshot.file, rule_order(event.rule.rule)
        case Missing():
            return day, 3, day, "", ()
        case Absence():
            return day, 5, day, event.snapshot.file, ()
        case _:
            return day, 2, day, "", ()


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
        self._follow_rulebooks(_order(events[0])[:2])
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
        while self.renumbered and ((day := self.renumbered[0].snapshot.as_of), _PRINTINGS) <= now:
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


def _missing(lineage: Lineage) -> list[Event]:
    """The steps of the rule's history notes that no filing in the library accounts for."""
    amendings = [event for event in lineage.events if isinstance(event, Amending)]
    changes = [event for event in amendings if event.amendment.action is not Action.SHOW]
    held, days = {submission_key(event.submission) for event in changes}, {event.day for event in changes}
    held |= {key.removesuffix("R") for key in held}  # a note may cite a corrected filing either way
    found: dict[tuple[date, NoteAction], Missing] = {}
    for printing in (event for event in lineage.events if isinstance(event, Printing)):
        for entry in printing.history:
            earlier = found.get((entry.day, entry.action))
            cited = (*(earlier.entry.submissions if earlier else ()), *entry.submissions)
            lacking = {submission_key(s): s for s in cited if submission_key(s) not in held}
            if lacking or not (entry.submissions or entry.day in days):
                entry = replace(entry, submissions=tuple(lacking.values()))
                found[entry.day, entry.action] = Missing(entry, printing.snapshot)
    return list(found.values())


def _absences(
    lineage: Lineage, books: Sequence[Sequence[Snapshot]], numbers: set[tuple[date, str]]
) -> list[Event]:
    """The rulebooks that do not print the rule. `numbers` are those that each day's book does print."""
    found: list[Event] = []
    shown = [event for event in lineage.events if isinstance(event, Amending | Printing)]
    printed = {event.snapshot.as_of for event in shown if isinstance(event, Printing)}
    filings = {submission_key(event.submission) for event in shown if isinstance(event, Amending)}
    for book in books:
        if (day := book[0].as_of) in printed:
            continue
        key, chapter = _place_on(lineage, day)
        earlier, later = [e for e in shown if day_of(e) <= day], [e for e in shown if day_of(e) > day]
        again = bool(earlier and later) and _still_stands(earlier[-1], later[0], day)
        absence = absence_from(
            book, key, chapter, taken=(day, key) in numbers, seen=bool(earlier), seen_again=again
        )
        if not absence:
            continue
        found.append(absence)
        for last in absence.chapter.history[-1:]:
            if last.action is NoteAction.DELETED and not filings & set(map(submission_key, last.submissions)):
                found.append(Missing(last, absence.snapshot))
    return found


def _still_stands(before: Amending | Printing, after: Amending | Printing, day: date) -> bool:
    """Whether the first source after a day shows the same rule as the last before it, not a new one."""
    if isinstance(after, Amending):
        return after.amendment.action is not Action.ADOPT
    title = before.rule.title if isinstance(before, Printing) else before.amendment.new_title
    readopted = any(entry.action is NoteAction.ADOPTED and entry.day > day for entry in after.history)
    return not readopted and wording(title).casefold() in ("", wording(after.rule.title).casefold())


def _swept(lineage: Lineage, repeals: Sequence[ChapterRepeal]) -> list[Event]:
    """The repeals of the rule's chapter."""
    filings = {event.submission for event in lineage.events if isinstance(event, Amending)}
    return [
        repeal
        for repeal in repeals
        if repeal.submission not in filings and _place_on(lineage, day_of(repeal))[1] == repeal.chapter
    ]


def _place_on(lineage: Lineage, day: date) -> tuple[str, str]:
    """The rule's key and chapter on a day."""
    rule = chapter = ""
    for event in lineage.events:
        if isinstance(event, Amending | Printing):
            source = event.amendment if isinstance(event, Amending) else event.rule
            if day_of(event) <= day:
                rule, chapter = source.rule, source.chapter or (chapter if source.rule == rule else "")
            elif not rule:
                old_rule = event.amendment.old_rule if isinstance(event, Amending) else ""
                rule, chapter = old_rule or source.rule, "" if old_rule else source.chapter
    return rule_key(rule), chapter or chapter_of(rule)
