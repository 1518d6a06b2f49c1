"""Events that no source prints for a rule: missing filings, absences from a rulebook, and chapter repeals."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.filing import Action
from ruletrail.model.replay.absences import absence_from
from ruletrail.model.replay.event_order import day_of
from ruletrail.model.replay.events import (
    Amending,
    ChapterRepeal,
    Event,
    Missing,
    Printing,
    Snapshot,
)
from ruletrail.model.rulebook import NoteAction
from ruletrail.model.text.numbers import chapter_of, rule_key, submission_key
from ruletrail.model.text.typography import wording


def missing_filings(events: Sequence[Event]) -> list[Event]:
    """The steps of the rule's history notes that no filing in the library accounts for."""
    amendings = [event for event in events if isinstance(event, Amending)]
    changes = [event for event in amendings if event.amendment.action is not Action.SHOW]
    held, days = {submission_key(event.submission) for event in changes}, {event.day for event in changes}
    held |= {key.removesuffix("R") for key in held}  # a note may cite a corrected filing either way
    found: dict[tuple[date, NoteAction], Missing] = {}
    for printing in (event for event in events if isinstance(event, Printing)):
        for entry in printing.history:
            earlier = found.get((entry.day, entry.action))
            cited = (*(earlier.entry.submissions if earlier else ()), *entry.submissions)
            lacking = {submission_key(s): s for s in cited if submission_key(s) not in held}
            if lacking or not (entry.submissions or entry.day in days):
                entry = replace(entry, submissions=tuple(lacking.values()))
                found[entry.day, entry.action] = Missing(entry, printing.snapshot)
    return list(found.values())


def absences(
    events: Sequence[Event], books: Sequence[Sequence[Snapshot]], numbers: set[tuple[date, str]]
) -> list[Event]:
    """The rulebooks that do not print the rule. `numbers` are those that each day's book does print."""
    found: list[Event] = []
    shown = [event for event in events if isinstance(event, Amending | Printing)]
    printed = {event.snapshot.as_of for event in shown if isinstance(event, Printing)}
    filings = {submission_key(event.submission) for event in shown if isinstance(event, Amending)}
    for book in books:
        if (day := book[0].as_of) in printed:
            continue
        key, chapter = _place_on(events, day)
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


def chapter_repeals(events: Sequence[Event], repeals: Sequence[ChapterRepeal]) -> list[Event]:
    """The repeals of the rule's chapter."""
    filings = {event.submission for event in events if isinstance(event, Amending)}
    return [
        repeal
        for repeal in repeals
        if repeal.submission not in filings and _place_on(events, day_of(repeal))[1] == repeal.chapter
    ]


def _place_on(events: Sequence[Event], day: date) -> tuple[str, str]:
    """The rule's key and chapter on a day."""
    rule = chapter = ""
    for event in events:
        if isinstance(event, Amending | Printing):
            source = event.amendment if isinstance(event, Amending) else event.rule
            if day_of(event) <= day:
                rule, chapter = source.rule, source.chapter or (chapter if source.rule == rule else "")
            elif not rule:
                old_rule = event.amendment.old_rule if isinstance(event, Amending) else ""
                rule, chapter = old_rule or source.rule, "" if old_rule else source.chapter
    return rule_key(rule), chapter or chapter_of(rule)
