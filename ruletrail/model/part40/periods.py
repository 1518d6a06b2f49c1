"""Counting a route's waiting period: where it ends, and the last day on which it may begin."""

from datetime import date

from ruletrail.model.part40.business_days import (
    DAY,
    add_business_days,
    business_day_from,
    in_lapse,
)
from ruletrail.model.part40.routes import (
    Count,
    Regime,
    regime,
)


def period_end(
    rules: Regime, filed: date, *, late: bool = False, cautious: bool = False, statutory: bool = False
) -> date:
    """The first day after a route's period. A late filing counts from the next business day."""
    if rules.count is Count.NONE:
        return filed
    if rules.count is Count.DAYS:
        day = (
            add_business_days(filed, rules.starts_after, cautious=cautious, statutory=statutory)
            if rules.starts_after
            else filed
        )
        left = rules.length
        while left:
            day += DAY
            left -= not (cautious and in_lapse(day))
        return business_day_from(day, cautious=cautious, statutory=statutory) if rules.rolls else day
    if late or rules.count is Count.DAY_BEFORE:
        filed = business_day_from(filed + late * DAY, cautious=cautious, statutory=statutory)
    return add_business_days(filed, rules.length, cautious=cautious, statutory=statutory)


def is_in_time(
    rules: Regime, filed: date, effective: date, *, cautious: bool = False, statutory: bool = False
) -> bool:
    # The business day before a Sunday or a holiday is as good as the one before a weekday.
    if rules.count is Count.DAY_BEFORE:
        return business_day_from(filed, cautious=cautious, statutory=statutory) < effective
    return (
        rules.count is Count.NONE
        or period_end(rules, filed, cautious=cautious, statutory=statutory) <= effective
    )


def last_filing_day(route: str, effective: date, *, cautious: bool, statutory: bool = False) -> date:
    day = add_business_days(effective, -1, cautious=cautious, statutory=statutory)
    while not is_in_time(regime(route, day), day, effective, cautious=cautious, statutory=statutory):
        day = add_business_days(day, -1, cautious=cautious, statutory=statutory)
    return day
