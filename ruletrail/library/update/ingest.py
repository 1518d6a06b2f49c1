"""Ingesting: files are read, and then stored and replayed in groups, each in one transaction."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ruletrail.ingest.read.limits import MAX_BYTES
from ruletrail.ingest.read.workers.pool import worker_count
from ruletrail.ingest.reader import Progress, read_ahead
from ruletrail.ingest.steps import Reading, Wanted
from ruletrail.library.store import database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import RULEBOOK, Given, active_corrections, bytes_of, find_source
from ruletrail.library.update.incoming import Arrival, Batch, IsRulebookError, arrive, files_in
from ruletrail.model.answers import Ingested
from ruletrail.model.errors import InputError, LibraryError

if TYPE_CHECKING:
    from ruletrail.library.store.events import Resumable

GROUP_SHARE = 1 / 3  # of the files stored so far; that much of the work, at most, is done again after a kill
LARGEST_GROUP = 200  # files, which are held in memory meanwhile
LONGEST_WAIT = 10.0  # seconds of reading, after which what has been read is stored


@dataclass
class Intake:
    library: Path
    kind: str
    given: Given
    verify: bool = False
    progress: Progress | None = None
    names: Mapping[str, str] = field(default_factory=dict)  # of uploads, by path; they are only shown
    batch: Batch = field(default_factory=Batch)
    named: set[str] = field(default_factory=set)  # files that were asked for, rather than found in a folder
    mixed: bool = False  # take a published rulebook among filings as a rulebook, rather than refuse it

    def run(self, paths: Sequence[str | os.PathLike[str]], report: Callable[[Ingested], None]) -> None:
        with database.writing(self.library):
            pass  # fail now, before any reading, if the library cannot be written
        self.named = {*(str(Path(path)) for path in paths), *self.names.values()}
        queue: deque[Arrival] = deque()
        exhibits: list[Arrival] = []
        books: list[Arrival] = []
        held: list[tuple[Arrival, Ingested]] = []  # rulebook files that a new chapter may need
        unread = self._unread(paths, queue, held, report)
        # What verifying finds is sifted before the file is parsed.
        wanted = Wanted(self.given.convention, self.verify, divide=self.kind != RULEBOOK and not self.verify)
        filings = _Groups(self._store, report)
        for reading in read_ahead(unread, wanted, self._advance):
            arrival = queue.popleft()
            try:
                self._understand(arrival, reading)
            except Exception as error:
                filings.close()
                report(self._failure(arrival, error))
                continue
            if arrival.source.kind == RULEBOOK:
                books.append(arrival)  # it may be one chapter of a book
            elif not arrival.has_letter:
                exhibits.append(arrival)  # its letter may be among the files still to come
            else:
                filings.add(arrival)
        filings.close()
        for outcome in self._store_rulebooks(books, held):
            report(outcome)
        for arrival in exhibits:
            filings.add(arrival)
        filings.close()

    def _store_rulebooks(
        self, new: Sequence[Arrival], held: Sequence[tuple[Arrival, Ingested]]
    ) -> Iterable[Ingested]:
        if not new:
            return [outcome for _, outcome in held]
        from ruletrail.library.update.rulebooks import store_rulebooks

        return store_rulebooks(self.library, [*(arrival for arrival, _ in held), *new], self._failure)

    def _understand(self, arrival: Arrival, reading: Reading | InputError) -> None:
        if isinstance(reading, InputError):
            raise reading
        from ruletrail.library.update.storing import understand

        try:
            understand(arrival, *reading, verified=self.verify)
        except IsRulebookError:
            if not self.mixed:
                raise
            # A date that was given is the filings' effective date, and not the rulebook's day.
            arrival.source = replace(arrival.source, kind=RULEBOOK, given=Given(self.given.exchange))
            arrival.divided = None
            arrival.notes.append("It is a published rulebook, and was added as one.")

    def _advance(self, name: str, done: int, pages: int) -> None:
        if self.progress:
            self.progress(name, done, pages)
        if done == pages:
            # One worker now joins the pages and the other cores are idle: the time to load what comes next.
            import_module("ruletrail.library.update.storing")

    def _unread(
        self,
        paths: Iterable[str | os.PathLike[str]],
        queue: deque[Arrival],
        held: list[tuple[Arrival, Ingested]],
        report: Callable[[Ingested], None],
    ) -> Iterator[tuple[str, bytes]]:
        for path in files_in(paths, self.library):
            if isinstance(path, InputError):
                report(Ingested("", "failed", str(path)))
                continue
            try:
                arrival = arrive(path, self.kind, self.given, self.names.get(str(path)))
            except InputError as error:
                report(Ingested(self.names.get(str(path), str(path)), "failed", str(error)))
                continue
            outcome = self._unchanged(arrival)
            if outcome and self.kind == RULEBOOK:
                held.append((arrival, outcome))
            elif outcome:
                report(outcome)
            else:
                queue.append(arrival)
                yield arrival.source.name, arrival.data
                if self.kind != RULEBOOK and len(queue) > worker_count():
                    # Every worker has a file and is still loading its readers: the time to load the rest.
                    import_module("ruletrail.library.update.storing")
                    import_module("ruletrail.library.query.checking")

    def _unchanged(self, arrival: Arrival) -> Ingested | None:
        with database.reading(self.library) as db:
            if not self._is_held(db, arrival):
                return None
            from ruletrail.library.update.acceptance import outcome_of

            self.batch.note(db, arrival.path, arrival.source.sha256)
            return outcome_of(db, arrival.path, arrival.source, "unchanged")

    def _is_held(self, db: Connection, arrival: Arrival) -> bool:
        file = arrival.source.sha256
        held = find_source(db, file)
        if not held or self.verify or held.kind != self.kind or held.given != self.given.over(held.given):
            return False
        if bytes_of(db, file) != arrival.data:
            return False  # the stored copy is damaged, and this mends it
        return not any(correction.kind == "remove" for correction in active_corrections(db, [file]))

    def _store(self, arrivals: Sequence[Arrival]) -> list[Ingested]:
        from ruletrail.library.update.storing import store_together

        before = dict(self.batch.owners), [len(arrival.notes) for arrival in arrivals]
        try:
            with database.writing(self.library) as db:
                outcomes = store_together(db, arrivals, self.batch, self._resumable)
        except Exception as error:
            failure = self._failure(arrivals[0], error)
        else:
            return [
                outcome if isinstance(outcome, Ingested) else self._failure(arrival, outcome)
                for arrival, outcome in zip(arrivals, outcomes, strict=True)
            ]
        # One file's failure does not keep the others out.
        self.batch.owners = before[0]
        for arrival, count in zip(arrivals, before[1], strict=True):
            del arrival.notes[count:]
        return [failure] if len(arrivals) == 1 else [o for one in arrivals for o in self._store([one])]

    @cached_property
    def _resumable(self) -> "Resumable":
        from ruletrail.library.store.events import Resumable

        return Resumable()

    def _failure(self, arrival: Arrival, error: Exception) -> Ingested:
        """One file's failure, even by a fault of ours, does not stop a batch. The library's own does."""
        if isinstance(error, LibraryError):
            raise error
        if not isinstance(error, InputError):
            message = f"{arrival.source.name} was not ingested, because of a fault in ruletrail: {error!r}."
            return Ingested(arrival.path, "failed", message)
        if isinstance(error, IsRulebookError) and arrival.path not in self.named:
            return Ingested(arrival.path, "skipped", "a published rulebook, which needs --rulebook")
        return Ingested(arrival.path, "failed", str(error))


class _Groups:
    """Gathers files to be stored in one transaction. The groups grow, since each goes over its rules anew."""

    def __init__(
        self, store: Callable[[Sequence[Arrival]], list[Ingested]], report: Callable[[Ingested], None]
    ) -> None:
        self._store, self._report = store, report
        self._waiting: list[Arrival] = []
        self._stored = 0
        self._since = time.monotonic()

    def add(self, arrival: Arrival) -> None:
        self._waiting.append(arrival)
        is_full = len(self._waiting) > min(self._stored * GROUP_SHARE, LARGEST_GROUP)
        is_heavy = sum(len(one.data) for one in self._waiting) > MAX_BYTES
        if is_full or is_heavy or time.monotonic() - self._since > LONGEST_WAIT:
            self.close()

    def close(self) -> None:
        group, self._waiting = self._waiting, []
        for outcome in self._store(group) if group else ():
            self._report(outcome)
        self._stored += len(group)
        self._since = time.monotonic()
