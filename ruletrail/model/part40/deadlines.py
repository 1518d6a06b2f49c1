"""Deadlines: the earliest effective date for a day of filing, and the reverse, with the reasons in words."""

from dataclasses import dataclass
from datetime import date, time

from ruletrail.model.part40.business_days import (
    DAY,
    add_business_days,
    closures,
    is_business_day,
)
from ruletrail.model.part40.periods import last_filing_day, period_end
from ruletrail.model.part40.routes import (
    EMERGENCY,
    RULE,
    WEEKLY,
    Count,
    Regime,
    regime,
)
from ruletrail.model.text.dates import long_date

_OPENS, _CLOSES = time(8, 15), time(16, 45)  # in Washington, 17 CFR 40.1
_UNVERIFIED = "It has not been verified that this requirement applied on that day."


@dataclass(frozen=True, slots=True)
class Deadline:
    """A day of receipt and an effective date that are as close together as a route allows."""

    route: str
    filed: date
    effective: date
    cautious: date | None = None  # in place of the date asked for, if every doubt goes against the filer
    sentences: tuple[str, ...] = ()


def earliest_effective(filed: date, route: str = RULE, received_at: time | None = None) -> Deadline:
    """When a filing received on a day, at a Washington time if that is known, may take effect."""
    rules = regime(route, filed)
    cutoff = _OPENS if rules.by_opening else _CLOSES
    late = not is_business_day(filed) or (received_at is not None and received_at > cutoff)
    maybe_late = late or (received_at is None and rules.by_opening)
    # The statute counts its 10 days from the day of receipt, whatever the hour: only the regulation
    # minds the hour there, so it moves the cautious date alone.
    effective = period_end(rules, filed, late=late and rules.count is Count.DAY_BEFORE)
    strict = period_end(rules, filed, late=maybe_late and rules.by_opening)
    cautious = max(effective, period_end(rules, filed, late=maybe_late and rules.by_opening, cautious=True))
    sentences = requirement(rules)
    if strict > effective:
        sentences.append(
            "Read strictly, a filing that is not in by 8:15 a.m. Washington time on a business day counts "
            f"from the next one, which gives {long_date(strict)}."
        )
    if cautious > max(strict, effective):
        also = " as well" if strict > effective else ""
        sentences.append(f"{if_clock_stops(filed, cautious)}{also}, the date is {long_date(cautious)}.")
    if (
        earlier := period_end(rules, filed, late=late and rules.count is Count.DAY_BEFORE, statutory=True)
    ) < effective:
        sentences.append(f"{if_clock_runs(filed, effective)}, the date is {long_date(earlier)}.")
    return Deadline(rules.route, filed, effective, cautious if cautious > effective else None, (*sentences,))


def latest_filing(effective: date, route: str = RULE) -> Deadline:
    """The last day on which the CFTC may receive a filing that is to take effect on a day."""
    rules = regime(route, effective)
    if rules.count is Count.NONE:
        due = {
            EMERGENCY: effective + DAY,
            WEEKLY: add_business_days(effective + (12 - effective.weekday()) * DAY, -1),  # next Friday
        }
        return Deadline(rules.route, due.get(rules.route, effective), effective, None, (*requirement(rules),))
    filed, cautious = (last_filing_day(route, effective, cautious=care) for care in (False, True))
    rules = regime(route, filed)
    sentences = requirement(rules)
    if cautious < filed:
        sentences.append(f"{if_clock_stops(cautious, effective)}, file by {long_date(cautious)}.")
    if (later := last_filing_day(route, effective, cautious=False, statutory=True)) > filed:
        sentences.append(f"{if_clock_runs(filed, effective)}, the last day is {long_date(later)}.")
    if rules.by_opening:
        cautious = add_business_days(cautious, -1, cautious=True)
        sentences.append(
            "On the last day it must be in by 8:15 a.m. Washington time. "
            f"To be safe at any hour, file by {long_date(cautious)}."
        )
    return Deadline(rules.route, filed, effective, cautious if cautious < filed else None, (*sentences,))


def requirement(rules: Regime) -> list[str]:
    return [rules.rule] if rules.verified else [rules.rule, _UNVERIFIED]


def if_clock_stops(first: date, last: date) -> str:
    return f"If the clock stops for {' and '.join(closures(first, last)) or 'a closure'}"


def if_clock_runs(first: date, last: date) -> str:
    stopped = " and ".join(closures(first, last)) or "a closure"
    return f"By the CFTC's practice since December 2024, the clock stops for {stopped}. If it does not stop"
