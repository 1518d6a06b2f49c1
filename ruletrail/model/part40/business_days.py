"""The CFTC's business days (17 CFR 40.1), and the days on which it was shut all the same."""

from datetime import date, timedelta
from functools import cache

from ruletrail.model.text.dates import long_date

DAY = timedelta(days=1)
_SATURDAY, _SUNDAY = 5, 6

# First and last days of the long lapses in funding. In 2013 the CFTC's order tolled every clock.
_LAPSES = (
    (date(2013, 10, 1), date(2013, 10, 16)),
    (date(2018, 12, 22), date(2019, 1, 25)),
    (date(2025, 10, 1), date(2025, 11, 12)),
)


# By its docket, the CFTC counted every closure up to 2021 as a business day, and has counted none since
# that of December 24, 2024. There was none in between.
CLOSURES_STOP_THE_CLOCK = date(2024, 12, 1)


def is_business_day(day: date, *, cautious: bool = False, statutory: bool = False) -> bool:
    """As the CFTC counted at the time. If `cautious`, no closure ever counts; if `statutory`, each does."""
    if day.weekday() >= _SATURDAY or day in _calendar(day.year, "public"):
        return False
    return statutory or not ((cautious or day >= CLOSURES_STOP_THE_CLOCK) and closure(day))


def add_business_days(day: date, count: int, *, cautious: bool = False, statutory: bool = False) -> date:
    """The business day that is `count` after a day, or before it if `count` is negative."""
    for _ in range(abs(count)):
        step = DAY if count > 0 else -DAY
        day += step
        while not is_business_day(day, cautious=cautious, statutory=statutory):
            day += step
    return day


def business_day_from(day: date, *, cautious: bool = False, statutory: bool = False) -> date:
    """The day itself if it is a business day, or else the next one."""
    return add_business_days(day - DAY, 1, cautious=cautious, statutory=statutory)


def in_lapse(day: date) -> bool:
    return any(first <= day <= last for first, last in _LAPSES)


def closure(day: date) -> str:
    """In words, what shut the CFTC on a day that is no statutory holiday. Empty if nothing did."""
    for first, last in _LAPSES:
        if first <= day <= last:
            return f"the lapse in funding of {long_date(first)} to {long_date(last)}"
    if day == _inauguration(day.year):
        return f"Inauguration Day, {long_date(day)}"
    # Only its name tells a half day, on which the office did open, from a closure.
    name = _calendar(day.year, "government").get(day)
    if name and "half-day" not in name and day not in _calendar(day.year, "public"):
        return f"the federal closure of {long_date(day)}"
    return ""


def closures(first: date, last: date) -> tuple[str, ...]:
    """The closures that fall on statutory business days from `first` to `last`."""
    return tuple(dict.fromkeys(filter(None, map(closure, business_days(first, last, statutory=True)))))


def business_days(first: date, last: date, *, statutory: bool = False) -> list[date]:
    days = (first + count * DAY for count in range((last - first).days + 1))
    return [day for day in days if is_business_day(day, statutory=statutory)]


def _inauguration(year: int) -> date | None:
    """5 U.S.C. 6103(c). The package has it only together with the District's own holidays."""
    if year % 4 != 1:
        return None
    day = date(year, 1, 20)
    return day + DAY if day.weekday() == _SUNDAY else day


@cache
def _calendar(year: int, category: str) -> dict[date, str]:
    import holidays

    return dict(holidays.country_holidays("US", years=year, categories=(category,), language="en_US"))
