"""The library's answers to what the checks ask of it about one filing.

Each question is noted under a topic and a day, so that it is asked again when the answer may change.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from ruletrail.library.query.diffs import versions_across
from ruletrail.library.query.lookup import stored_on
from ruletrail.library.query.search import versions_citing
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.replay.events import Snapshot
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.numbers import chapter_of, rule_key

MOST_SIBLINGS = 60  # rules of a chapter; enough to find a parallel clause
ANY_DAY = "*"


class Topic(NamedTuple):
    """Something that has changed, on the days from `start` to before `until`."""

    name: str
    start: str = ""
    until: str = "~"


def as_checked(version: RuleVersion) -> RuleVersion:
    """All that a check sees of a version. The rest changes with every later filing."""
    end = None if version.status is Status.IN_FORCE else version.end
    return replace(version, end=end, caveats=(), pending=(), history_note="")


def topics_of_text(version: RuleVersion, start: str, until: str) -> set[Topic]:
    names = (f"rule {rule_key(version.rule)}", f"chapter {version.chapter}", _title(version.title), "citing")
    return {Topic(name, start, until) for name in names}


def topic_of_filing(version: RuleVersion) -> Topic:
    """The version, or the one before it, has changed."""
    return Topic(f"filing {version.filing}")


def topics_of_numbers(keys: Iterable[str]) -> set[Topic]:
    """These numbers have come into the library, or gone from it."""
    return {Topic(f"under {key[:at]}") for key in keys for at, letter in enumerate(key) if letter == "."}


def _title(title: str) -> str:
    return f"title {title.encode(errors='replace').decode()}"


class LibraryLookups:
    """`Lookups` for a filing's first exchange, on the last of its effective dates."""

    def __init__(
        self, db: Connection, filing: Filing, day: date | None = None, resumable: Resumable | None = None
    ) -> None:
        self.asked: set[tuple[str, str, str]] = set()  # the exchange, a topic, and a day
        self._load = resumable.load if resumable else codec.load
        self.db, self.filing, self.exchange = db, filing, filing.exchange
        days = [a.effective.day for a in filing.changes if a.effective and a.effective.day]
        self.day = day or max(days, default=filing.letter.filed or date.max)
        self._rules: dict[str, RuleVersion | None] = {}

    def rule(self, number: str) -> RuleVersion | None:
        if number not in self._rules:
            query = "SELECT 1 FROM versions WHERE key = ? AND exchange = ?"
            held = self.db.execute(query, (rule_key(number), self.exchange)).fetchone()
            found = (
                as_checked(stored_on(self.db, self.exchange, number, self.day, self._load)) if held else None
            )
            self._rules[number] = found
            in_force = found and found.status is Status.IN_FORCE
            self._ask(f"rule {rule_key(number)}", self.day if in_force else None)
        return self._rules[number]

    def has_rules_under(self, number: str) -> bool:
        self._ask(f"under {rule_key(number)}")
        # "/" sorts straight after ".". The plus keeps SQLite on the index of keys.
        query = "SELECT 1 FROM versions WHERE key > ?1 || '.' AND key < ?1 || '/' AND +exchange = ?2"
        return self.db.execute(query, (rule_key(number), self.exchange)).fetchone() is not None

    def rulebook_without(self, number: str) -> date | None:
        # Not noted: with any change to a rulebook, every filing is checked again.
        if any(rule_key(number) in book.listed for book in self._rulebooks):
            return None
        days = [book.as_of for book in self._rulebooks if self._would_print(book, chapter_of(number))]
        return max((day for day in days if day <= self.day), default=min(days, default=None))

    def rules_citing(self, number: str) -> list[RuleVersion]:
        self._ask("citing", self.day)
        return [as_checked(s.version) for s in versions_citing(self.db, self.exchange, number, self.day)]

    def rules_beside(self, amendments: Sequence[Amendment]) -> list[RuleVersion]:
        places = {("chapter", a.chapter or chapter_of(a.rule)) for a in amendments}
        places |= {("title", amendment.new_title) for amendment in amendments}
        found: dict[int, str] = {}
        for column, value in sorted(place for place in places if place[1]):
            self._ask(_title(value) if column == "title" else f"chapter {value}", self.day - timedelta(1))
            query = (
                f"SELECT id, data FROM versions WHERE exchange = ?1 AND {column} = ?2 "
                "AND start < ?3 AND until >= ?3 ORDER BY key, identity LIMIT ?4"
            )
            found.update(self.db.execute(query, (self.exchange, value, self.day.isoformat(), MOST_SIBLINGS)))
        return [as_checked(self._load(Standing, data).version) for data in found.values()]

    def before_and_after(self, amendment: Amendment) -> tuple[RuleVersion, RuleVersion] | None:
        self._ask(f"filing {self.filing.submission}")
        found = self._across.get((rule_key(amendment.rule), amendment.action is Action.REPEAL))
        return found and (as_checked(found[0]), as_checked(found[1]))

    def _ask(self, topic: str, day: date | None = None) -> None:
        self.asked.add((self.exchange, topic, day.isoformat() if day else ANY_DAY))

    @cached_property
    def _across(self) -> dict[tuple[str, bool], tuple[RuleVersion, RuleVersion]]:
        return (
            versions_across(self.db, self.filing, self._load) if self.filing.files else {}
        )  # a draft has none

    @cached_property
    def _rulebooks(self) -> list[Snapshot]:
        rows = self.db.execute("SELECT data FROM rulebooks WHERE exchange = ?", (self.exchange,))
        return [codec.load(Snapshot, data) for (data,) in rows]

    def _would_print(self, book: Snapshot, chapter: str) -> bool:
        """A file of some chapters says nothing of the others; one that runs on from the first is the book."""
        query = "SELECT key FROM events WHERE owner = ?"
        printed = {c.number for c in book.chapters} or {
            chapter_of(key) for (key,) in self.db.execute(query, (book.file,))
        }
        return chapter in printed or {"1", "2"} <= printed
