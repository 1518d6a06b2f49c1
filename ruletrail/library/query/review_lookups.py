"""The library's answers to what the checks ask of it about one filing."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from ruletrail.library.query.diffs import versions_across
from ruletrail.library.query.lookup import version_on
from ruletrail.library.query.search import versions_citing
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.replay.events import Snapshot
from ruletrail.model.rules import RuleVersion
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.numbers import chapter_of, rule_key

MOST_SIBLINGS = 60  # rules of a chapter; enough to find a parallel clause


class LibraryLookups:
    """`Lookups` for a filing's first exchange, on the last of its effective dates."""

    def __init__(self, db: Connection, filing: Filing, day: date | None = None) -> None:
        self.db, self.filing, self.exchange = db, filing, filing.exchange
        days = [a.effective.day for a in filing.changes if a.effective and a.effective.day]
        self.day = day or max(days, default=filing.letter.filed or date.max)
        self._rules: dict[str, RuleVersion | None] = {}

    def rule(self, number: str) -> RuleVersion | None:
        if number not in self._rules:
            query = "SELECT 1 FROM versions WHERE key = ? AND exchange = ?"
            held = self.db.execute(query, (rule_key(number), self.exchange)).fetchone()
            self._rules[number] = version_on(self.db, self.exchange, number, self.day) if held else None
        return self._rules[number]

    def has_rules_under(self, number: str) -> bool:
        # "/" sorts straight after ".". The plus keeps SQLite on the index of keys.
        query = "SELECT 1 FROM versions WHERE key > ?1 || '.' AND key < ?1 || '/' AND +exchange = ?2"
        return self.db.execute(query, (rule_key(number), self.exchange)).fetchone() is not None

    def rulebook_without(self, number: str) -> date | None:
        if any(rule_key(number) in book.listed for book in self._rulebooks):
            return None
        days = [book.as_of for book in self._rulebooks if self._would_print(book, chapter_of(number))]
        return max((day for day in days if day <= self.day), default=min(days, default=None))

    def rules_citing(self, number: str) -> list[RuleVersion]:
        return [standing.version for standing in versions_citing(self.db, self.exchange, number, self.day)]

    def rules_beside(self, amendments: Sequence[Amendment]) -> list[RuleVersion]:
        places = {("chapter", a.chapter or chapter_of(a.rule)) for a in amendments}
        places |= {("title", amendment.new_title) for amendment in amendments}
        found: dict[int, str] = {}
        for column, value in sorted(place for place in places if place[1]):
            query = (
                f"SELECT id, data FROM versions WHERE exchange = ?1 AND {column} = ?2 "
                "AND start < ?3 AND until >= ?3 ORDER BY key LIMIT ?4"
            )
            found.update(self.db.execute(query, (self.exchange, value, self.day.isoformat(), MOST_SIBLINGS)))
        return [codec.load(Standing, data).version for data in found.values()]

    def before_and_after(self, amendment: Amendment) -> tuple[RuleVersion, RuleVersion] | None:
        return self._across.get((rule_key(amendment.rule), amendment.action is Action.REPEAL))

    @cached_property
    def _across(self) -> dict[tuple[str, bool], tuple[RuleVersion, RuleVersion]]:
        return versions_across(self.db, self.filing) if self.filing.files else {}  # a draft has no files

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
