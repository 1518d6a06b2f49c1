"""A rule's versions along a line of time, in percentages of its width."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from ruletrail.model.rules import RuleVersion, Status

_MARGIN = 0.06  # of the days shown: room before the first version and after the last
_SHORTEST = 120  # days that the line stands for, at least
_ROOM = 4.5  # percent of the width that a version's number needs, on a phone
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
        return (self.first.start or date.min) <= day < (self.end or date.max)


@dataclass(frozen=True, slots=True)
class Stretch:
    period: Period
    left: float
    width: float
    label: float  # where its number stands: above its start, unless a neighbour's is in the way


@dataclass(frozen=True, slots=True)
class Timeline:
    stretches: tuple[Stretch, ...]
    years: tuple[tuple[int, float], ...]
    markers: tuple[tuple[date, float], ...]


def day_in(version: RuleVersion) -> date:
    """A day on which the version is the answer."""
    return version.start or (version.end - timedelta(1) if version.end else date.today())


def periods(versions: Sequence[RuleVersion]) -> list[Period]:
    runs: list[tuple[RuleVersion, ...]] = []
    for unknown, group in groupby(versions, lambda version: version.status is Status.UNKNOWN):
        run = tuple(group)
        runs += [run] if unknown else [(version,) for version in run]
    return [Period(number, run) for number, run in enumerate(runs, 1)]


def draw(shown: Sequence[Period], marked: Sequence[date]) -> Timeline:
    """`marked` are the days that the page is about."""
    days = [day.toordinal() for day in (*marked, *(period.day for period in shown))]
    length = max(max(days) - min(days), _SHORTEST) * (1 + 2 * _MARGIN)
    first = (min(days) + max(days) - length) / 2

    def at(day: date) -> float:
        return round(100 * (day.toordinal() - first) / length, 2)

    lefts = [at(period.first.start) if period.first.start else 0.0 for period in shown]
    rights = [min(at(period.end), 100) if period.end else 100.0 for period in shown]
    stretches = (
        Stretch(period, left, round(right - left, 2), label)
        for period, left, right, label in zip(shown, lefts, rights, _spread(lefts), strict=True)
    )
    years = range(date.fromordinal(min(days)).year, date.fromordinal(max(days)).year + 2)
    step = -(-len(years) // _MOST_YEARS)
    ticks = ((year, at(date(year, 1, 1))) for year in years if year % step == 0)
    return Timeline(
        tuple(stretches),
        tuple(tick for tick in ticks if _EDGE <= tick[1] <= 100 - _EDGE),
        tuple((day, at(day)) for day in marked),
    )


def _spread(places: Sequence[float]) -> list[float]:
    """The places, moved apart as far as their labels need, and kept on the line."""
    room = min(_ROOM, 100 / len(places))
    spread = [-room / 2]
    for place in places:
        spread.append(max(place, spread[-1] + room))
    return [round(min(place, 100 - room * (len(places) - n + 0.5)), 2) for n, place in enumerate(spread)][1:]
