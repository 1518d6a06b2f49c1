"""The versions that a draft is marked against, and whether they are still the ones in force."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from ruletrail.drafting.draft.starting_note import StartingNote, fingerprint
from ruletrail.drafting.draft.write import own_versions
from ruletrail.library.library import Library
from ruletrail.library.query import lookup, naming
from ruletrail.library.store import database
from ruletrail.model.errors import InputError, NotFoundError
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.stored_version import version_of_day
from ruletrail.model.text.dates import long_date


def starting_versions(
    library: Library, note: StartingNote, name: str, as_of: date | None
) -> tuple[list[RuleVersion], list[str]]:
    """The versions that the draft started from, or the same rules as of another day; and any warnings."""
    bases, warnings = [], []
    for rule, mark in note.rules:
        try:
            versions = _own_history(library, rule, note.as_of, note.exchange)
        except NotFoundError:
            raise InputError(
                f"{name} was drafted from {note.exchange} {cite(rule)}, which this library does not hold."
            ) from None
        day = as_of or note.as_of
        same = [v for v in versions if v.status is Status.IN_FORCE and fingerprint(v) == mark and not as_of]
        base = version_of_day(same, day) or next(reversed(same), None) or version_of_day(versions, day)
        if not base or base.status is not Status.IN_FORCE:
            raise InputError(
                f"{name} amends {cite(rule)}, of which the library has no text on {long_date(day)}."
            )
        if not as_of and not same:
            warnings.append(
                f"The draft of {cite(rule)} is outdated: the library's text for {long_date(day)} has changed "
                "since. Every difference from it is marked as your change, so check each mark."
            )
        bases.append(base)
    return bases, warnings


def _own_history(library: Library, rule: str, day: date, exchange: str) -> list[RuleVersion]:
    """Without the rules that are numbered under it, which a draft holds apart."""
    with database.reading(library.path) as db:
        code, number, _ = naming.locate(db, rule, exchange)
        return lookup.history(db, code, number, day, date.today())


def in_force(library: Library, rule: str, day: date, exchange: str) -> RuleVersion | None:
    try:
        version = own_versions(library, rule, day, exchange)[0]
    except NotFoundError:
        return None
    return version if version.status is Status.IN_FORCE else None


def outdated(library: Library, bases: Iterable[RuleVersion], today: date) -> Iterator[str]:
    for base in bases:
        if base.start and base.start > today and base.filing:
            yield (
                f"The draft of {cite(base.rule)} builds on filing {base.filing}, which is pending: the marks "
                f"are against text that is not in force until {long_date(base.start)}."
            )
        last_day = base.end - timedelta(days=1) if base.end else today
        if last_day >= today:
            continue
        versions = _own_history(library, base.rule, last_day, base.exchange)
        current = version_of_day(versions, today)
        if not current or fingerprint(current) == fingerprint(base):
            continue
        later = [v for v in versions if v.start and last_day < v.start <= today]
        causes = dict.fromkeys(
            f"{f'filing {v.filing}' if v.filing else 'a change'} ({long_date(v.start)})"
            for v in later
            if v.start
        )
        fate = "repealed" if current.status is Status.NOT_IN_FORCE else "changed"
        yield (
            f"The draft of {cite(base.rule)} is outdated: the rule has since been {fate}, by "
            f"{', '.join(causes)}. The marks are against the earlier text. Make a new draft before filing."
        )
