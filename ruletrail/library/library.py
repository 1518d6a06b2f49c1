"""The public face of a library file.

Each method loads what it needs when it is called, so that asking for one rule starts quickly.
"""

from __future__ import annotations

import os
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ruletrail.library.query import naming
from ruletrail.library.query.show import whole_history, whole_version
from ruletrail.library.store import database
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.citations import split_citation

if TYPE_CHECKING:
    from collections.abc import Callable

    from ruletrail.model.answers import Blame, Book, Comparison, Correction, Hit, Ingested, Review
    from ruletrail.model.docket.records import Docket, Fetched
    from ruletrail.model.filing import Filing

Day = date | str
PathLike = str | os.PathLike[str]
Outcome = TypeVar("Outcome", "Ingested", "Fetched")


class Library:
    """Filings, rulebooks and corrections in one SQLite file, and the rule versions that they give.

    The file is made by the first ingest; until then the library is empty. No connection is held between
    calls, so threads and processes can share a library and there is nothing to close.

    A day is a `date`, or text such as "2021-03-10" or "March 10, 2021"; it defaults to today. `exchange`
    is a code, needed only where a number is ambiguous. Every error is a `RuletrailError`.
    """

    def __init__(self, path: PathLike = "ruletrail.db") -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Library({str(self.path)!r})"

    def __enter__(self) -> Library:
        return self

    def __exit__(self, *error: object) -> None:
        return None

    def ingest(
        self,
        *paths: PathLike,
        rulebook: bool = False,
        exchange: str | None = None,
        submission: str | None = None,
        effective: Day | None = None,
        as_of: Day | None = None,
        convention: str | None = None,
        verify: bool = False,
        progress: Callable[[str, int, int], None] | None = None,
        report: Callable[[Ingested], None] | None = None,
    ) -> list[Ingested]:
        """Add files and folders of filings or, with `rulebook`, published rulebooks.

        `exchange`, `submission` and `effective` supply what a filing lacks; `as_of` dates a rulebook.
        `progress` gets a file's name, pages read and pages in all. A file that fails does not stop the
        others: `report` gets each outcome as it comes, and without it failures are raised at the end.
        """
        from ruletrail.ingest.read.workers.pool import start_workers

        start_workers()
        from ruletrail.library.store.sources import FILING, RULEBOOK, Given, checked_codes
        from ruletrail.library.update.ingest import Intake

        if (rulebook and (effective or submission)) or (as_of and not rulebook):
            raise UsageError("--as-of dates a rulebook, and --effective and --submission belong to a filing.")
        day = effective or as_of
        given = Given(
            exchange and checked_codes(exchange), submission, day_or_today(day) if day else None, convention
        )
        outcomes: list[Ingested] = []

        def collect(outcome: Ingested) -> None:
            outcomes.append(outcome)
            if report:
                report(outcome)

        Intake(self.path, RULEBOOK if rulebook else FILING, given, verify, progress).run(paths, collect)
        return _checked(outcomes, report)

    def add_docket(
        self, *pages: PathLike, seen: Day | None = None, report: Callable[[Fetched], None] | None = None
    ) -> list[Fetched]:
        """Add pages that were saved from the CFTC's docket on the day `seen`, or else on each file's date.

        Failures are reported or raised as by `ingest`.
        """
        from ruletrail.library.update.docket.pages import add_saved_pages

        outcomes = add_saved_pages(self.path, pages, day_or_today(seen) if seen else None)
        if report:
            for outcome in outcomes:
                report(outcome)
        return _checked(outcomes, report)

    def fetch(
        self,
        exchange: str,
        *,
        since: Day | None = None,
        base_url: str | None = None,
        progress: Callable[[str, int, int], None] | None = None,
        report: Callable[[Fetched], None] | None = None,
    ) -> list[Fetched]:
        """Read an exchange's docket on cftc.gov, or a mirror, and ingest the filings that the library lacks.

        No other method uses the network. Failures are reported or raised as by `ingest`, but a block or
        an unfamiliar list is raised at once.
        """
        from ruletrail.library.update.docket.fetch import Fetch

        outcomes: list[Fetched] = []

        def collect(outcome: Fetched) -> None:
            outcomes.append(outcome)
            if report:
                report(outcome)

        Fetch(self.path, day_or_today(since) if since else None, base_url, collect, progress).run(exchange)
        return _checked([outcome for outcome in outcomes if outcome.status != "progress"], report)

    def docket(self, *, exchange: str | None = None) -> Docket:
        """The docket's records, each with the filing that it is, and the days that were seen whole."""
        from ruletrail.library.query.docket import docket_of

        with database.reading(self.path) as db:
            return docket_of(db, exchange)

    def exchanges(self) -> dict[str, str]:
        """Each exchange's code, with its name where a source gives it."""
        with database.reading(self.path) as db:
            return naming.exchanges(db)

    def filings(self, *, exchange: str | None = None) -> list[Filing]:
        """Every filing, as filed, without the text of its letter and amendments. `filing` has that."""
        from ruletrail.library.store.filings import list_filings

        with database.reading(self.path) as db:
            return [filing for _, filing in list_filings(db, naming.known_exchange(db, exchange))]

    def filing(self, submission: str, *, exchange: str | None = None) -> Filing:
        from ruletrail.library.store.filings import find_filing, load_filing

        with database.reading(self.path) as db:
            return load_filing(db, find_filing(db, submission, naming.known_exchange(db, exchange)))

    def source(self, sha256: str) -> tuple[str, bytes]:
        """The name and bytes of the ingested file that an answer's `file` refers to."""
        from ruletrail.library.store.sources import bytes_of, find_source

        with database.reading(self.path) as db:
            data, source = bytes_of(db, sha256), find_source(db, sha256)
            return source.name if source else sha256, data

    def rules(
        self, as_of: Day | None = None, *, exchange: str | None = None, chapter: str | None = None
    ) -> list[RuleVersion]:
        """The rules in force on a day, with those whose text on that day is unknown."""
        from ruletrail.library.query.books import rules_on

        with database.reading(self.path) as db:
            exchange = naming.known_exchange(db, exchange)
            return rules_on(db, day_or_today(as_of), exchange, naming.known_chapter(db, chapter, exchange))

    def book(
        self, as_of: Day | None = None, *, exchange: str | None = None, chapter: str | None = None
    ) -> Book:
        """The same rules as a rulebook, with its sources and coverage."""
        from ruletrail.library.query.books import book_on

        with database.reading(self.path) as db:
            exchange = naming.known_exchange(db, exchange)
            return book_on(db, day_or_today(as_of), exchange, naming.known_chapter(db, chapter, exchange))

    def show(
        self, rule: str, as_of: Day | None = None, *, known_on: Day | None = None, exchange: str | None = None
    ) -> RuleVersion:
        """A rule, or a provision such as "1202(b)", on a day. `known_on` ignores what was filed later.

        Rule 4.1 comes with 4.1.1 and 4.1.2, here and in `history`, `blame` and `diff`.
        """
        known = day_or_today(known_on) if known_on else None
        with database.reading(self.path) as db:
            return whole_version(db, rule, day_or_today(as_of), exchange, known)

    def history(
        self, rule: str, as_of: Day | None = None, *, exchange: str | None = None
    ) -> list[RuleVersion]:
        """Every version, oldest first, of the rule that has this number on a day."""
        with database.reading(self.path) as db:
            return whole_history(db, rule, day_or_today(as_of), exchange, date.today())

    def blame(self, rule: str, as_of: Day | None = None, *, exchange: str | None = None) -> Blame:
        """A rule on a day, passage by passage, with the filing and page behind each."""
        from ruletrail.library.query.books import blame_of

        with database.reading(self.path) as db:
            day = day_or_today(as_of)
            return blame_of(db, whole_version(db, rule, day, exchange), day)

    def diff(
        self,
        rule: str | None = None,
        start: Day | None = None,
        end: Day | None = None,
        *,
        chapter: str | None = None,
        filing: str | None = None,
        exchange: str | None = None,
    ) -> Comparison:
        """The redline of a rule, a chapter or the whole book from one day to another, or across a filing."""
        from ruletrail.library.query import diffs

        if filing and (start or end or chapter):
            raise UsageError("Give either a filing or two days, not both.")
        if filing:
            found = self.filing(filing, exchange=exchange)
            with database.reading(self.path) as db:
                return diffs.diff_filing(
                    db,
                    found,
                    rule and split_citation(rule)[0],
                    naming.known_exchange(db, exchange),
                    date.today(),
                )
        if not start or (rule and chapter):
            raise UsageError("Give --from (and --to) with a rule, a chapter or neither; or give --filing.")
        first, last = day_or_today(start), day_or_today(end)
        if first > last:
            raise UsageError(f"The first day, {first}, is after the second, {last}.")
        with database.reading(self.path) as db:
            if rule:
                return diffs.diff_rule(db, rule, exchange, first, last)
            exchange = naming.known_exchange(db, exchange)
            return diffs.diff_book(db, exchange, naming.known_chapter(db, chapter, exchange), first, last)

    def search(
        self,
        words: str,
        as_of: Day | None = None,
        *,
        exchange: str | None = None,
        limit: int = 50,
        offset: int = 0,
    ) -> list[Hit]:
        """Rules with all the words or "quoted phrases": as in force on a day, or else in any version."""
        from ruletrail.library.query.search import search

        with database.reading(self.path) as db:
            day = day_or_today(as_of) if as_of else None
            return search(db, words, day, naming.known_exchange(db, exchange), limit, date.today(), offset)

    def review(self, filing: str | None = None, *, exchange: str | None = None) -> Review:
        """The changes and findings of one filing, or of the whole library."""
        from ruletrail.library.query.docket import with_docket_findings
        from ruletrail.library.query.reviews import review_filings
        from ruletrail.library.store.filings import find_filing, list_submissions

        with database.reading(self.path) as db:
            exchange = naming.known_exchange(db, exchange)
            owners = [find_filing(db, filing, exchange)] if filing else list(list_submissions(db, exchange))
            found = review_filings(db, owners, whole_library=not filing, exchange=exchange)
            return with_docket_findings(db, found, exchange, whole_library=not filing)

    def review_file(
        self,
        *paths: PathLike,
        exchange: str | None = None,
        effective: Day | None = None,
        convention: str | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> Review:
        """Review a filing, in one file or several, against the library without storing it."""
        from ruletrail.library.query.reviews import review_filings
        from ruletrail.library.store.sources import Given, checked_codes
        from ruletrail.library.update.dry_run import trial

        given = Given(
            exchange and checked_codes(exchange),
            None,
            day_or_today(effective) if effective else None,
            convention,
        )
        with trial(self.path, paths, given, progress) as (db, owners):
            return review_filings(db, owners)

    def correct(
        self,
        filing: str,
        kind: str,
        value: Day,
        *,
        reason: str,
        author: str | None = None,
        rule: str | None = None,
        passage: str | None = None,
        exchange: str | None = None,
    ) -> Correction:
        """Overrule what was read in a filing. The author defaults to this account's name.

        `kind` says what `value` is: the effective "date", or the last day ("end"), of the filing or one
        `rule`; its "status"; its "exchange"; the "text", in CriticMarkup, for a misread `passage`; or the
        rule to "assign" the text to that starts at `passage`. "aside" takes that text out of every rule,
        and needs no value.
        """
        from ruletrail.library.store.filings import find_owner
        from ruletrail.library.update.corrections import correct, new_correction

        with database.changing(self.path) as db:
            owner, name = find_owner(db, filing, naming.known_exchange(db, exchange))
            text = value if isinstance(value, str) else day_or_today(value).isoformat()
            return correct(
                db,
                owner,
                replace(new_correction(kind, name, text, reason, author), rule=rule, passage=passage),
            )

    def dismiss(self, finding: str, *, reason: str, author: str | None = None) -> Correction:
        """Set aside the finding with this id. Reviews then list it apart."""
        from ruletrail.library.update.corrections import dismiss

        with database.changing(self.path) as db:
            return dismiss(db, finding.strip().lower(), reason, author)

    def remove(
        self, filing: str, *, reason: str = "Removed.", author: str | None = None, exchange: str | None = None
    ) -> Correction:
        """Take a filing, or a rulebook by its date, out of every answer. Its files stay, for `undo`."""
        from ruletrail.library.store.filings import files_of, find_owner
        from ruletrail.library.update.corrections import new_correction, record

        with database.changing(self.path) as db:
            owner, name = find_owner(db, filing, naming.known_exchange(db, exchange))
            return record(db, files_of(db, owner), new_correction("remove", name, "", reason, author))[0]

    def undo(self, correction: int, *, reason: str = "", author: str | None = None) -> Correction:
        """Reverse a correction, dismissal or removal. It stays in the log."""
        from ruletrail.library.update.corrections import undo

        with database.changing(self.path) as db:
            return undo(db, correction, reason, author)

    def corrections(self) -> list[Correction]:
        """The log, oldest first."""
        from ruletrail.library.store.sources import correction_log

        with database.reading(self.path) as db:
            return correction_log(db)

    def check(self) -> list[str]:
        """The faults found in the file, in each source's hash, and by a fresh replay. None if it is sound."""
        from ruletrail.library.update.upkeep import check

        return check(self.path)

    def rebuild(self, *, progress: Callable[[str, int, int], None] | None = None) -> list[str]:
        """Read the stored files again with today's reader, keeping corrections. Returns what changed."""
        from ruletrail.library.update.upkeep import rebuild

        return rebuild(self.path, progress)

    def export(self, folder: PathLike) -> int:
        """Write sources, corrections and versions as plain files in a new folder. Returns their count."""
        from ruletrail.library.store.output_files import write_folder
        from ruletrail.library.update.upkeep import exported

        with database.reading(self.path) as db:
            return write_folder(Path(folder), exported(db))


def _checked(outcomes: list[Outcome], report: object) -> list[Outcome]:
    """Failures are raised, unless the caller was told of each as it came."""
    if not report and (failures := [o.message for o in outcomes if o.status == "failed"]):
        raise InputError("\n".join(failures))
    return outcomes


def day_or_today(day: Day | None) -> date:
    if isinstance(day, datetime):
        return day.date()
    if isinstance(day, str):
        from ruletrail.model.text.dates import parse_date

        return parse_date(day)
    return day or date.today()
