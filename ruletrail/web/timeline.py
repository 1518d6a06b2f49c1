"""A rule's versions along a line of time, in percentages of its width."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby, pairwise

from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import holds
from ruletrail.model.text.dates import long_date

_BEFORE, _AFTER = 0.05, 0.16  # of the days shown: room before the first version, and for the last one's date
_SHORTEST = 120  # days that the line stands for, at least
_ROOM = 6.3  # percent of the width that a version's number needs, on a phone
_DATE_ROOM = 12.5  # percent that its date needs beside it, on a laptop
_MOST_YEARS = 6  # labels along the line
_EDGE = 4.0  # percent; a year's label nearer to an end would be cut off


@dataclass(frozen=True, slots=True)
class Period:
    """One version; or a run of them of which no text is known, since those would crowd out the rest."""

    number: int
    versions: tuple[RuleVersion, ...]

    @property
    def first(self) -> RuleVersion:
        return self.versions[0]

    @property
    def end(self) -> date | None:
        return self.versions[-1].end

    @property
    def day(self) -> date:
        return day_in(self.first)

    def __contains__(self, day: date) -> bool:
        return holds(self.first.start, self.end, day)


@dataclass(frozen=True, slots=True)
class Stretch:
    period: Period
    left: float
    width: float
    label: float  # where its number stands: above its start, unless a neighbour's is in the way
    dated: bool  # there is room for its date too


@dataclass(frozen=True, slots=True)
class Timeline:
    stretches: tuple[Stretch, ...]
    years: tuple[tuple[int, float], ...]
    markers: tuple[tuple[date, float], ...]
    numbered: bool  # there is room for every version's number
    vouched: float  # how far along the line a source vouches for the rule
    lacking: tuple[tuple[date, float], ...] = ()  # amendments that are known, but not held


def day_in(version: RuleVersion) -> date:
    """A day on which the version is the answer."""
    return version.start or (version.end - timedelta(1) if version.end else date.today())


def short_date(day: date) -> str:
    """Such as "Mar 10, 2021"."""
    month, rest = long_date(day).split(" ", 1)
    return f"{month[:3]} {rest}"


def periods(versions: Sequence[RuleVersion]) -> list[Period]:
    runs: list[tuple[RuleVersion, ...]] = []
    for unknown, group in groupby(versions, lambda version: version.status is Status.UNKNOWN):
        run = tuple(group)
        runs += [run] if unknown else [(version,) for version in run]
    return [Period(number, run) for number, run in enumerate(runs, 1)]


def draw(shown: Sequence[Period], marked: Sequence[date], lacking: Sequence[date] = ()) -> Timeline:
    """`marked` are the days that the page is about; `lacking`, those of amendments that are not held."""
    through = shown[-1].first.current_through
    days = [day.toordinal() for day in (*marked, *lacking, through, *(period.day for period in shown)) if day]
    shown_days = max(max(days) - min(days), _SHORTEST)
    first, length = min(days) - _BEFORE * shown_days, (_BEFORE + 1 + _AFTER) * shown_days

    def at(day: date) -> float:
        return round(100 * (day.toordinal() - first) / length, 2)

    lefts = [at(period.first.start) if period.first.start else 0.0 for period in shown]
    rights = [min(at(period.end), 100) if period.end else 100.0 for period in shown]
    numbered = len(shown) * _ROOM <= 100
    labels = pairwise([*(_spread(lefts) if numbered else lefts), 100.0])
    stretches = (
        Stretch(period, left, round(right - left, 2), label, following - label >= _DATE_ROOM)
        for period, left, right, (label, following) in zip(shown, lefts, rights, labels, strict=True)
    )
    years = range(date.fromordinal(min(days)).year, date.fromordinal(max(days)).year + 2)
    step = -(-len(years) // _MOST_YEARS)
    ticks = ((year, at(date(year, 1, 1))) for year in years if year % step == 0)
    return Timeline(
        tuple(stretches),
        tuple(tick for tick in ticks if _EDGE <= tick[1] <= 100 - _EDGE),
        tuple((day, at(day)) for day in marked),
        numbered,
        at(through) if through else 0.0,
        tuple((day, at(day)) for day in dict.fromkeys(lacking)),
    )


def _spread(places: Sequence[float]) -> list[float]:
    """The places, moved apart as far as their labels need, and kept on the line."""
    spread = [-_ROOM / 2]
    for place in places:
        spread.append(max(place, spread[-1] + _ROOM))
    return [round(min(place, 100 - _ROOM * (len(places) - n + 0.5)), 2) for n, place in enumerate(spread)][1:]
