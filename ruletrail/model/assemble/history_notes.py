"""History notes that cannot be taken at their word."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.rulebook import NoteAction, NoteEntry, PrintedRule, Rulebook
from ruletrail.model.rules import cite
from ruletrail.model.text.numbers import submission_key

History = tuple[NoteEntry, ...]


def vetted(book: Rulebook) -> Rulebook:
    """The rulebook with notes that are about an earlier rule dropped, and short ones filled out."""
    stale = [rule for rule in book.rules if rule.blocks and _ends_deleted(rule.history)]
    # The chapter's other rules may have been dated by the same note.
    untrusted = {(rule.chapter, _days(rule.history)) for rule in stale}
    lives = {chapter.number: [chapter.history] for chapter in book.chapters}
    for rule in book.rules:
        if any(entry.action is NoteAction.DELETED for entry in rule.history):
            lives.setdefault(rule.chapter, []).append(rule.history)
    rules = tuple(
        replace(rule, history=())
        if (rule.chapter, _days(rule.history)) in untrusted
        else replace(rule, history=_earlier_lives(rule, lives.get(rule.chapter, ())) + rule.history)
        for rule in book.rules
    )
    return replace(book, rules=rules, findings=(*book.findings, *map(_left_over, stale)))


def latest_note(book: Rulebook) -> date | None:
    """The last day that the notes reach. A lone later one that no cover date vouches for is a misprint."""
    days = sorted({entry.day for rule in book.rules for entry in rule.history})
    days = [day for day in days if day <= book.as_of] if book.as_of else days[:-1]
    return days[-1] if days else None


def _days(history: History) -> tuple[date, ...]:
    return tuple(entry.day for entry in history)


def _ends_deleted(history: History) -> bool:
    return bool(history) and max(reversed(history), key=lambda entry: entry.day).action is NoteAction.DELETED


def _earlier_lives(rule: PrintedRule, others: Sequence[History]) -> History:
    """If the rule came back with its whole chapter, when that chapter had come and gone before."""
    first = rule.history[0] if rule.history else None
    if not first or first.action is not NoteAction.ADOPTED:
        return ()
    cited = set(map(submission_key, first.submissions))
    for history in others:
        for index, entry in enumerate(history):
            together = entry.day == first.day or cited & set(map(submission_key, entry.submissions))
            if index and together and entry.action is NoteAction.ADOPTED:
                return tuple(
                    e for e in history[:index] if e.action is not NoteAction.AMENDED and e.day < first.day
                )
    return ()


def _left_over(rule: PrintedRule) -> Finding:
    message = (
        f"{cite(rule.rule)} is printed, but its history note ends with its deletion. The note is taken to "
        "be left over from an earlier rule, so this text is known only from the date of the rulebook."
    )
    return Finding(FindingKind.UNCERTAIN_DATE, Severity.NOTE, message, rule.page, rule=rule.rule)
