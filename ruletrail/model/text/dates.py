"""Dates as people write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ruletrail.model.errors import UsageError

# Spelled out because strftime and the calendar module follow the machine's locale.
_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

MONTH = "(?:" + "|".join([*_MONTHS, "Sept", *(name[:3] for name in _MONTHS)]) + ")"
_WEEKDAY = "(?:" + "|".join([*WEEKDAYS, "Tues", "Thurs", "Thur", *(name[:3] for name in WEEKDAYS)]) + ")"
_DAY = r"\d{1,2}(?:\s?(?:st|nd|rd|th))?"
_YEAR = r"(?:19|2\d)\d\d"
_BEFORE_YEAR = r"(?:\s?[,.]\s{0,3}|\s{1,3})"
_FORMS = (
    rf"{MONTH}\.?\s{{0,3}}{_DAY}{_BEFORE_YEAR}{_YEAR}",  # March 10, 2021; Mar. 10th 2021
    rf"{_DAY}\s{{1,3}}(?:(?:day\s)?of\s)?{MONTH}\.?{_BEFORE_YEAR}{_YEAR}",  # 10 March 2021
    rf"\d{{1,2}}-{MONTH}-(?:{_YEAR}|\d\d)",  # 10-Mar-21
    rf"{_YEAR}(?:-\d\d?-|/\d\d?/)\d\d?",  # 2021-03-10
    rf"\d\d?/\d\d?/(?:{_YEAR}|\d\d)",  # 3/10/2021
    rf"\d\d?-\d\d?-{_YEAR}",  # 3-10-2021
)

_FIRST_LETTERS = ("".join(sorted({name[n].lower() for name in (*_MONTHS, *WEEKDAYS)})) for n in range(3))
MAY_OPEN_DATE = rf"(?=\d|(?i:[{']['.join(_FIRST_LETTERS)}]))"
"""Rules out most words at once, by their first three letters."""

DATE = rf"(?i:(?<![\w/]){MAY_OPEN_DATE}(?:{_WEEKDAY}\.?,?\s{{1,3}})?(?:{'|'.join(_FORMS)})(?!\d|/\d))"
"""A pattern, without capturing groups, for a date in any of these forms, with or without its weekday."""

_TWO_DIGITS = re.compile(r"\d\d")  # every date has them, and few sentences

# Two-digit years: the CFTC opened in 1975, so nothing here is older than this.
_FIRST_SHORT_YEAR = 70


@dataclass(frozen=True, slots=True)
class FoundDate:
    day: date
    start: int
    end: int


def parse_date(text: str) -> date:
    """The day that the text names. Numbers alone are read month first, as in the United States."""
    if not re.fullmatch(DATE, written := " ".join(text.split())):
        raise UsageError(
            f'{text!r} is not a date. Write it as 2021-03-10, "March 10, 2021", "10 March 2021" or 3/10/2021.'
        )
    if day := _day_of(written):
        return day
    raise UsageError(f"{text!r} is not a day of the calendar. Write a date as 2021-03-10 or 3/10/2021.")


def find_dates(text: str) -> list[date]:
    """Every date in the text, in order. What only looks like one (February 30) is left out."""
    return [found.day for found in locate_dates(text)]


def locate_dates(text: str) -> Iterator[FoundDate]:
    """Every date in the text, with where it stands."""
    for match in re.finditer(DATE, text) if _TWO_DIGITS.search(text) else ():
        if day := _day_of(match[0]):
            yield FoundDate(day, match.start(), match.end())


def long_date(day: date) -> str:
    """Such as "March 10, 2021"."""
    return f"{_MONTHS[day.month - 1]} {day.day}, {day.year}"


def _day_of(written: str) -> date | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", written)]
    named = next((n for n, name in enumerate(_MONTHS, 1) if name[:3].lower() in written.casefold()), None)
    if len(numbers) == 2:
        month, (day, year) = named or 0, numbers
    elif numbers[0] > 99:
        year, month, day = numbers
    else:
        month, day, year = numbers
    if year < 100:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    try:
        return date(year, month, day)
    except ValueError:
        return None
