"""The days, stretches of the calendar and lengths of time that a sentence names."""

import re
from calendar import monthrange
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from ruletrail.ingest.parse.letter.dates.subjects import is_past
from ruletrail.model.part40.business_days import DAY, add_business_days
from ruletrail.model.text.dates import MONTH, WEEKDAYS, FoundDate, find_dates, locate_dates
from ruletrail.model.text.patterns import Patterns, Row

_MOST_DATES = 20  # in one sentence: more is a calendar, not a statement
_SAME_PHRASE = 45  # characters between a date without a year and the one that lends it: "for trade date"
_JUST_BEFORE = 31 * DAY  # a date without a year may lie this far back and still not mean next year's
_WEEK = 7 * DAY

_WEEKDAY = rf"(?:(?:{'|'.join(WEEKDAYS)}),? )?"
_DAY_OF_MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?\b"
_YEARLESS = Patterns(
    Row(rf"{_WEEKDAY}\b(?P<month>{MONTH})\.? {_DAY_OF_MONTH}(?!,? ?\d)", "on Monday, March 23"),
    Row(
        rf"{_WEEKDAY}(?<![\w.$])(?<!Rule ){_DAY_OF_MONTH} (?:of )?(?P<month>{MONTH})\b(?!,? ?\d)", "on 1 June"
    ),
    flags=0,
)
_RANGE_OF_DAYS = Patterns(
    Row(
        rf"\b(?P<month>{MONTH})\.? \d\d?(?: ?- ?| through | to )(?P<last>\d\d?,? \d{{4}})\b",
        "April 1-30, 2026",
    ),
    flags=0,
)

_EDGE = (
    r"(?:(?:(?P<end>end|close|last day|remainder|rest|balance)|(?P<start>start|beginning|first day)) of )?"
)
_YEAR = r"(?:,? (?:of )?(?P<year>20\d\d)\b)"
_ORDINALS = ("first", "second", "third", "fourth")
_ORDINAL = rf"(?:the )?(?P<ordinal>{'|'.join(_ORDINALS)})"
_AFTER_PREPOSITION = (
    r"(?:(?<=\bin )|(?<=\bof )|(?<=through )|(?<=until )|(?<=during )|(?<=\bfor )|(?<=from ))"
)
_STRETCHES = Patterns(
    Row(rf"{_EDGE}\b(?P<month>{MONTH}){_YEAR}", "at the end of June 2026"),
    Row(rf"{_EDGE}{_AFTER_PREPOSITION}(?:early |mid-|late )?(?P<month>{MONTH})\b(?! \d)", "through June"),
    Row(rf"{_EDGE}{_ORDINAL} (?:calendar )?(?P<unit>quarter|half)\b{_YEAR}?", "the third quarter of 2026"),
    Row(rf"{_EDGE}\b(?P<unit>Q)(?P<number>[1-4])\b{_YEAR}?", "in Q3 2026"),
    Row(
        rf"{_EDGE}{_AFTER_PREPOSITION}(?:(?:the )?calendar year )?(?P<year>20\d\d)\b(?!-)", "the rest of 2026"
    ),
    Row(
        rf"(?:{_EDGE}(?<=of )th(?:e|is) (?:calendar )?year\b|(?P<year_end>year[- ]end))",
        "the end of the year",
    ),
    Row(r"\b(?:later this year|(?P<next>next) year)\b", "early next year"),
    Row(
        r"\b(?:next|this coming|in the) (?:spring|summer|fall|autumn|winter)\b|(?<!the )\bnext "
        r"(?:month|quarter)\b",
        "next spring",
    ),
    flags=0,
)

_DAYS_AGO = Patterns(
    Row(r"\b(?:yesterday|last (?:night|evening))\b", "The Board acted yesterday"),
    Row(rf"\b(?:(?P<last>last|this past)|on) (?P<weekday>{'|'.join(WEEKDAYS)})\b", "It acted on Friday"),
)
_LOOKS_AHEAD = Patterns(Row(r"\b(?:will|shall|is|are|takes?|becomes?|begins?|starts?)\b", "It will start"))
_DONE_IN = Patterns(
    Row(r"(?<!be )(?<!is )(?<!are )\b(?:met|\w+ed) (?:in|during) $", "It was announced in "), flags=0
)

# Every row of _YEARLESS and _STRETCHES has one of these. They are slow, and most sentences have none.
_CALENDAR_WORD = re.compile(
    rf"{MONTH}|20\d\d|Q[1-4]|year|half|quarter|month|spring|summer|fall|autumn|winter"
)


_CARDINALS = [
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
_COUNTS = {word: count for count, word in enumerate(_CARDINALS, 1)} | {
    "a": 1, "first": 1, "next": 1, "second": 2, "third": 3, "fifth": 5, "tenth": 10, "eleventh": 11,
    "fourteen": 14, "fifteen": 15, "eighteen": 18, "twenty": 20, "twenty-four": 24, "thirty": 30,
    "thirtieth": 30, "forty-five": 45, "sixty": 60, "ninety": 90,
}  # fmt: skip
_PERIOD = Patterns(
    Row(
        rf"(?<![\w-])(?:(?P<word>(?a:{'|'.join(_COUNTS)}))(?: \(\w+\))?"
        r"|(?:[a-z-]+ \()?(?P<digits>\d{1,3})(?:st|nd|rd|th)?\)?)"
        r"[- ](?:full |consecutive )?(?:(?P<business>business|working|trading)[- ]|calendar[- ])?"
        r"(?P<unit>day|week|month|quarter|year)s?\b",
        "ten (10) business days",
    )
)
_MONTHS_IN = {"month": 1, "quarter": 3, "Q": 3, "half": 6, "year": 12}


@dataclass(frozen=True, slots=True)
class Moment:
    """A day, or a stretch of days such as "June 2026", and where it stands in its sentence."""

    first: date
    last: date
    start: int
    end: int
    closes: bool = False  # "the end of June" is over only when its day is

    @property
    def is_day(self) -> bool:
        return self.first == self.last


@dataclass(frozen=True, slots=True)
class Period:
    count: int
    unit: str  # "day", "week", "month", "quarter" or "year"
    business: bool
    start: int
    end: int

    def after(self, day: date, *, cautious: bool = False, statutory: bool = False) -> date:
        if self.unit == "day" and self.business:
            return add_business_days(day, self.count, cautious=cautious, statutory=statutory)
        if self.unit in ("day", "week"):
            return day + self.count * (DAY if self.unit == "day" else _WEEK)
        year, month = divmod(day.year * 12 + day.month - 1 + self.count * _MONTHS_IN[self.unit], 12)
        return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def dates_in(text: str, filed: date | None) -> list[FoundDate]:
    """With those that leave out their year or their month."""
    full = list(locate_dates(text))[:_MOST_DATES]
    if not _CALENDAR_WORD.search(text):
        return full
    for match in _RANGE_OF_DAYS.finditer(text):
        full += [
            FoundDate(day, *match.span("last")) for day in find_dates(f"{match['month']} {match['last']}")
        ]
    full.sort(key=lambda found: found.start)
    found = list(full)
    for match in list(_YEARLESS.finditer(text))[:_MOST_DATES]:
        if not _overlaps(match, full) and (day := _with_year(match, full, filed)):
            found.append(FoundDate(day, *match.span()))
    return sorted(found, key=lambda found: found.start)


@lru_cache(maxsize=256)  # several passes over a letter ask it of each sentence
def moments_in(text: str, filed: date | None) -> tuple[Moment, ...]:
    days = dates_in(text, filed)
    found = [Moment(day.day, day.day, day.start, day.end) for day in days]
    for match in _STRETCHES.finditer(text) if filed and _CALENDAR_WORD.search(text) else ():
        if filed and not _overlaps(match, days) and not _is_bygone(match):
            since = max([filed, *(day.day for day in days if day.start < match.start())])
            found.append(_stretch(match, since))
    for match in _DAYS_AGO.finditer(text):
        if filed and not _overlaps(match, days) and (day := _day_before_letter(match, filed)):
            found.append(Moment(day, day, *match.span()))
    return tuple(sorted(found, key=lambda moment: moment.start))


def periods_in(text: str, start: int = 0) -> Iterator[Period]:
    for match in _PERIOD.finditer(text, start):
        count = int(match["digits"]) if match["digits"] else _COUNTS[match["word"].lower()]
        unit = match["unit"].lower()
        if unit.isascii():
            yield Period(count, unit, bool(match["business"]), *match.span())


def _day_before_letter(match: re.Match[str], filed: date) -> date | None:
    """Yesterday, or the last such weekday, unless the sentence looks ahead to the next."""
    weekday = match.groupdict().get("weekday")
    if not weekday:
        return filed - DAY
    if _LOOKS_AHEAD.search(match.string) and not match["last"]:
        return None
    return filed - ((filed.weekday() - WEEKDAYS.index(weekday.title())) % 7 or 7) * DAY


def _overlaps(match: re.Match[str], days: Sequence[FoundDate]) -> bool:
    return any(day.start < match.end() and match.start() < day.end for day in days)


def _is_bygone(stretch: re.Match[str]) -> bool:
    """As in "announced in January", which is not the January to come."""
    before = stretch.string[: stretch.start()]
    return not stretch.groupdict().get("year") and bool(is_past(before) or _DONE_IN.search(before))


def _with_year(match: re.Match[str], full: Sequence[FoundDate], filed: date | None) -> date | None:
    """It goes back from a date that follows at once, and otherwise forward from the last date before it."""
    following = next((f.day for f in full if 0 <= f.start - match.end() <= _SAME_PHRASE), None)
    anchor = following or next((f.day for f in reversed(full) if f.start < match.start()), filed)
    if not anchor:
        return None
    days = find_dates("; ".join(f"{match['month']} {match['day']}, {anchor.year + n}" for n in (-1, 0, 1)))
    if following or is_past(match.string[: match.start()]):
        return max((day for day in days if day <= anchor + _JUST_BEFORE), default=None)
    return min((day for day in days if day >= anchor - _JUST_BEFORE), default=None)


def _stretch(match: re.Match[str], since: date) -> Moment:
    """Without a year, it is the first such stretch that is not over by `since`."""
    said = match.groupdict()
    if said.get("month"):
        month, length = find_dates(f"{said['month']} 1, 2000")[0].month, 1
    elif said.get("unit"):
        length = _MONTHS_IN[said["unit"]]
        place = int(said["number"]) - 1 if said.get("number") else _ORDINALS.index(said["ordinal"])
        month = place * length % 12 + 1
    else:
        month, length = 1, 12
    final = month + length - 1
    year = (
        int(said["year"])
        if said.get("year")
        else since.year + (final < since.month or bool(said.get("next")))
    )
    first, last = date(year, month, 1), date(year, final, monthrange(year, final)[1])
    if said.get("end") or said.get("year_end"):
        return Moment(last, last, *match.span(), closes=True)
    return Moment(first, first if said.get("start") else last, *match.span())
