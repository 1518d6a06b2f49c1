"""Up to which day a source vouches that no filing on a rule is missing, and which filings are known to be.

It is worked out when asked, from a few indexed rows, so a change to the docket replays nothing.
Days are kept as the ISO text that the tables hold.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from ruletrail.library.store.database import Connection
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.numbers import is_under, rule_key, submission_key

# What the CFTC received in the 10 business days before a rulebook's date can take effect after it.
NOTICE = timedelta(days=14)


class _Period(NamedTuple):
    """One version of a rule, without its text."""

    id: int
    key: str
    rule: str
    chapter: str
    filing: str | None
    start: str
    until: str


class _Gap(NamedTuple):
    since: str
    received: str
    caveat: str

    @property
    def taken_in(self) -> str:
        """From this day a rulebook can be taken to include it. A weekly notice comes after its changes."""
        return max(self.since, self.received)


class _Vouched(NamedTuple):
    through: str  # empty if no source vouches for any day
    printed: list[str]  # the dates of the rulebooks that speak for the rule
    gaps: list[_Gap]  # the missing filings that name it


class Currency:
    """What one exchange's sources vouch for. With `known_on`, later sources are left out."""

    def __init__(self, db: Connection, exchange: str, known_on: date | None = None) -> None:
        self.db, self.exchange, self.known_on = db, exchange, (known_on or date.max).isoformat()
        self._vouched: dict[str, _Vouched] = {}
        self._periods: dict[str, list[_Period]] = defaultdict(list)
        self._latest_book, self._has_gaps, self._has_spans = db.execute(
            "SELECT (SELECT max(as_of) FROM rulebooks WHERE exchange = ?1), "
            "EXISTS (SELECT 1 FROM docket_gaps WHERE exchange = ?1), "
            "EXISTS (SELECT 1 FROM docket_spans WHERE exchange = ?1)",
            (exchange,),
        ).fetchone()

    def on(self, version: RuleVersion, day: date) -> RuleVersion:
        """The version as the answer for one day."""
        return replace(self._told(version, day.isoformat(), day.isoformat()), as_of=day)

    def throughout(self, version: RuleVersion) -> RuleVersion:
        """The version as a line of a history, with what is missing on any of its days."""
        last = version.end - timedelta(1) if version.end else date.max
        return self._told(version, (version.start or date.min).isoformat(), last.isoformat())

    def dated(self, version: RuleVersion) -> RuleVersion:
        """The version with its `current_through` alone."""
        through = self._of(version.identity).through
        return replace(version, current_through=date.fromisoformat(through) if through else None)

    def was_yet_to_come(self, version: RuleVersion, day: date) -> bool:
        """Whether the rule is known to have been adopted only after that day."""
        self._of(version.identity)
        first = self._periods[version.identity][:1]
        return any(day.isoformat() < period.until and self._is_out_of_force(period) for period in first)

    def _told(self, version: RuleVersion, first: str, last: str) -> RuleVersion:
        _, printed, gaps = self._of(version.identity)
        # A history note can carry a rulebook's text back to the missing filing itself.
        noted = version.start.isoformat() if version.start and version.source.startswith("rulebook") else ""
        caveats = [
            gap.caveat
            for gap in gaps
            if gap.since <= last and gap.received > noted
            if not any(gap.taken_in <= day <= first for day in printed)
        ]
        version = self.dated(version)
        return replace(version, caveats=(*dict.fromkeys(caveats), *version.caveats)) if caveats else version

    def _of(self, identity: str) -> _Vouched:
        if identity not in self._vouched:
            rows = self.db.execute(
                "SELECT id, key, rule, chapter, filing, start, until FROM main.versions "
                "WHERE exchange = ? AND identity = ? ORDER BY place",
                (self.exchange, identity),
            )
            periods = self._periods[identity] = [_Period(*row) for row in rows]
            printed = sorted(day for day in self._printed(periods) if day <= self.known_on)
            gaps = sorted(set(self._naming(periods))) if self._has_gaps else []
            by_docket = self._by_docket(periods, printed, gaps) if self._has_spans else ""
            self._vouched[identity] = _Vouched(max([*printed, by_docket]), printed, gaps)
        return self._vouched[identity]

    def _printed(self, periods: Sequence[_Period]) -> set[str]:
        if not self._latest_book or not periods:
            return set()
        query = (
            "SELECT as_of FROM events e CROSS JOIN rulebooks r ON r.owner = e.owner "
            "WHERE e.exchange = ? AND e.key = ? AND kind = 'printing'"
        )
        days = {
            day
            for key in {period.key for period in periods}
            for (day,) in self.db.execute(query, (self.exchange, key))
            if any(period.key == key and period.start <= day < period.until for period in periods)
        }
        last = periods[-1]
        if self._latest_book not in days and last.start and self._is_out_of_force(last):
            # A rulebook that prints its chapter without it confirms a repeal.
            rows = self.db.execute(
                "SELECT as_of FROM rulebooks, json_each(data, '$.chapters') "
                "WHERE exchange = ? AND as_of >= ? AND json_extract(value, '$.number') = ?",
                (self.exchange, last.start, last.chapter),
            )
            days.update(day for (day,) in rows)
        return days

    def _is_out_of_force(self, period: _Period) -> bool:
        query = "SELECT json_extract(data, '$.version.status') FROM main.versions WHERE id = ?"
        return bool(self.db.execute(query, (period.id,)).fetchone()[0] == Status.NOT_IN_FORCE)

    def _naming(self, periods: Sequence[_Period]) -> Iterator[_Gap]:
        """The missing filings that name the rule by the number or the chapter that it had at the time."""
        query = (
            "SELECT since, received, named, caveat FROM docket_gaps "
            "WHERE exchange = ? AND key >= ? AND key < ? AND received <= ?"
        )
        for rule, chapter in {(period.rule, period.chapter) for period in periods}:
            own = [period for period in periods if (period.rule, period.chapter) == (rule, chapter)]
            # Rule 4.1.2 is named by 4.1, and by 4.1.2.3. The keys of all three begin alike.
            for stem in (rule_key(rule).partition(".")[0], f"chapter {chapter}"):
                rows = self.db.execute(query, (self.exchange, stem, f"{stem}/", self.known_on))
                for since, received, named, caveat in rows if stem else ():
                    is_meant = named == f"chapter {chapter}" or is_under(rule, named) or is_under(named, rule)
                    if is_meant and any(p.start <= since and received < p.until for p in own):
                        yield _Gap(since, received, caveat)

    def _by_docket(self, periods: Sequence[_Period], printed: Sequence[str], gaps: Sequence[_Gap]) -> str:
        """From a day on which the text is known, the docket carries it up to the first missing filing."""
        # A rule that filings only print, and never change, has no dated version.
        first = next((p for p in periods if p.start), None) or next((p for p in periods if p.filing), None)
        if printed:
            known, received = printed[-1], _shifted(printed[-1], -NOTICE)
        elif first and (received := self._filed(first)):
            known = first.start or received
        else:
            return ""
        last, missing = self.db.execute(
            "SELECT (SELECT last FROM docket_spans WHERE exchange = ?1 AND first <= ?2 AND last >= ?2), "
            "(SELECT min(since) FROM docket_gaps WHERE exchange = ?1 AND key = '' "
            "AND max(since, received) > ?3)",
            (self.exchange, received, known),
        ).fetchone()
        # A rulebook takes in what came before it. A filing may print only a part of the rule.
        if not last or (not printed and any(gap.taken_in <= known for gap in gaps)):
            return ""
        return str(min(last, self.known_on, _shifted(missing, -timedelta(1)) if missing else last))

    def _filed(self, period: _Period) -> str:
        rows = self.db.execute(
            "SELECT exchanges, filed FROM filings WHERE number = ? AND filed IS NOT NULL",
            (submission_key(period.filing or ""),),
        )
        days = (filed for codes, filed in rows if self.exchange in codes.split())
        return str(min(days, default=period.start and _shifted(period.start, -NOTICE)))


def _shifted(day: str, by: timedelta) -> str:
    return date.fromordinal(max(1, date.fromisoformat(day).toordinal() + by.days)).isoformat()


class Currencies(dict[str, Currency]):
    """Each exchange's, made when it is first needed."""

    def __init__(self, db: Connection) -> None:
        self.db = db

    def __missing__(self, exchange: str) -> Currency:
        return self.setdefault(exchange, Currency(self.db, exchange))

    def on(self, version: RuleVersion, day: date) -> RuleVersion:
        return self[version.exchange].on(version, day)

    def throughout(self, version: RuleVersion) -> RuleVersion:
        return self[version.exchange].throughout(version)

    def dated(self, version: RuleVersion) -> RuleVersion:
        return self[version.exchange].dated(version)

    def of_all(self, versions: Iterable[RuleVersion]) -> date | None:
        """The day through which all of these are current. A rule adopted after that day does not count."""
        rules = list(versions)
        through = min(filter(None, (rule.current_through for rule in rules)), default=None)
        unvouched = (rule for rule in rules if not rule.current_through)
        if through and all(self[rule.exchange].was_yet_to_come(rule, through) for rule in unvouched):
            return through
        return None
