"""A stored rule version, with the remarks that hold on only some of its days."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.model.rules import RuleVersion, Status


@dataclass(frozen=True, slots=True)
class Remark:
    text: str
    start: date | None = None
    end: date | None = None
    pending: bool = False  # tells of a coming change; otherwise it is a caveat


@dataclass(frozen=True, slots=True)
class Standing:
    version: RuleVersion
    remarks: tuple[Remark, ...] = ()
    reserved: bool = False  # a rulebook prints the number with no text, so books list it

    def on(self, day: date) -> RuleVersion:
        """The version as an answer for one day."""
        return self._with([remark for remark in self.remarks if holds(remark.start, remark.end, day)])

    def throughout(self, today: date) -> RuleVersion:
        """The version as a line of a history: with every caveat, and what is pending today."""
        return self._with([r for r in self.remarks if not r.pending or holds(r.start, r.end, today)])

    def _with(self, remarks: list[Remark]) -> RuleVersion:
        if not remarks:
            return self.version
        caveats = tuple(remark.text for remark in remarks if not remark.pending)
        pending = tuple(remark.text for remark in remarks if remark.pending)
        return replace(self.version, caveats=caveats + self.version.caveats, pending=pending)


def holds(start: date | None, end: date | None, day: date) -> bool:
    """Whether the day is in a period, which excludes its end. None is an open end."""
    return (start is None or start <= day) and (end is None or day < end)


def version_of_day(history: Iterable[RuleVersion], day: date) -> RuleVersion | None:
    return next((version for version in history if holds(version.start, version.end, day)), None)


def holder_on(standings: Iterable[Standing], day: date) -> Standing | None:
    """Of the versions that ever bore one number, the one that answers to it on a day."""

    def claim(standing: Standing) -> tuple[bool, bool, date, int]:
        version = standing.version
        # Of two rules with no known start, the one whose evidence comes sooner is the likelier.
        sooner = -(version.end or date.max).toordinal()
        return (
            version.status is Status.IN_FORCE,
            version.status is Status.UNKNOWN,
            version.start or date.min,
            sooner,
        )

    return max((s for s in standings if holds(s.version.start, s.version.end, day)), key=claim, default=None)
