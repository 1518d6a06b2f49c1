"""The order in which events apply: by day, and within a day by their kind."""

from collections.abc import Iterable
from datetime import date
from typing import TypeVar

from ruletrail.model.filing import Action
from ruletrail.model.replay.events import (
    Absence,
    Amending,
    ChapterRepeal,
    Event,
    Lapse,
    Missing,
    Printing,
)
from ruletrail.model.text.numbers import rule_order, submission_key

E = TypeVar("E", bound=Event)
PRINTING_RANK = 4  # among the events of one day


def in_order(events: Iterable[E]) -> list[E]:
    return sorted(events, key=order_key)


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


def order_key(event: Event) -> tuple[date, int, date, object, object]:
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
            return day, PRINTING_RANK, day, event.snapshot.file, rule_order(event.rule.rule)
        case Missing():
            return day, 3, day, "", ()
        case Absence():
            return day, 5, day, event.snapshot.file, ()
        case _:
            return day, 2, day, "", ()
