"""Ingesting: each file is read, understood, stored and replayed in one transaction of its own."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path

from ruletrail.ingest.reader import Progress, load, read_many
from ruletrail.ingest.rulebook import read_rulebook
from ruletrail.ingest.verdict import is_from_verifying, verdict
from ruletrail.library import database
from ruletrail.library.admission import (
    Batch,
    IsRulebookError,
    admit_filing,
    admit_rulebook,
    outcome_of,
    refuse_rulebook,
)
from ruletrail.library.corrections import restore
from ruletrail.library.database import Connection
from ruletrail.library.derive import Deriver
from ruletrail.library.interpreter import filing_in, part_of
from ruletrail.library.sources import (
    RULEBOOK,
    Given,
    Source,
    active_corrections,
    bytes_of,
    find_source,
    store_source,
)
from ruletrail.model.answers import Ingested
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError, LibraryError
from ruletrail.model.filing import Filing
from ruletrail.model.findings import Severity

_ENDINGS = {".pdf", ".docx", ".doc", ".rtf", ".txt", ".md", ".markdown", ".html", ".htm", ""}


@dataclass
class Arrival:
    """A file on its way in."""

    path: str
    source: Source
    data: bytes
    document: Document | None = None
    filing: Filing | None = None
    notes: list[str] = field(default_factory=list)


def files_in(paths: Iterable[str | os.PathLike[str]], library: Path) -> Iterator[Path | InputError]:
    """The files given, and the documents in the folders given, however deep."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.suffix.lower() in _ENDINGS and file.is_file() and file.resolve() != library.resolve()
            if not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            if file.stem.upper() not in ("README", "LICENSE")
        ]
        yield from found
        if not found:
            yield InputError(f"{path} holds no PDF, Word or text file.")


def arrive(path: Path, kind: str, given: Given, known_as: str | None = None) -> Arrival:
    data = load(path)
    name = known_as or path.name.encode(errors="replace").decode()
    return Arrival(known_as or str(path), Source(sha256(data).hexdigest(), name, kind, given), data)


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

    def run(self, paths: Sequence[str | os.PathLike[str]], report: Callable[[Ingested], None]) -> None:
        with database.writing(self.library):
            pass  # fail now, before any reading, if the library cannot be written
        self.named = {*(str(Path(path)) for path in paths), *self.names.values()}
        queue: deque[Arrival] = deque()
        exhibits: list[Arrival] = []
        unread = self._unread(paths, queue, report)
        for document in read_many(
            unread, convention=self.given.convention, verify=self.verify, progress=self.progress
        ):
            arrival = queue.popleft()
            if isinstance(document, InputError):
                report(Ingested(arrival.path, "failed", str(document)))
                continue
            try:
                understand(arrival, document, verified=self.verify)
            except Exception as error:
                report(self._failure(arrival, error))
                continue
            if arrival.filing and not arrival.filing.letter.text:
                exhibits.append(arrival)  # its letter may be among the files still to come
            else:
                report(self._store(arrival))
        for arrival in exhibits:
            report(self._store(arrival))

    def _unread(
        self,
        paths: Iterable[str | os.PathLike[str]],
        queue: deque[Arrival],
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
            if outcome := self._unchanged(arrival):
                report(outcome)
            else:
                queue.append(arrival)
                yield arrival.source.name, arrival.data

    def _unchanged(self, arrival: Arrival) -> Ingested | None:
        with database.reading(self.library) as db:
            if not self._is_held(db, arrival):
                return None
            self.batch.note(db, arrival.path, arrival.source.sha256)
            return outcome_of(db, arrival.path, arrival.source, "unchanged")

    def _is_held(self, db: Connection, arrival: Arrival) -> bool:
        file = arrival.source.sha256
        held = find_source(db, file)
        if not held or self.verify or held.kind != self.kind or held.given != _merged(held.given, self.given):
            return False
        if bytes_of(db, file) != arrival.data:
            return False  # the stored copy is damaged, and this mends it
        return not any(correction.kind == "remove" for correction in active_corrections(db, [file]))

    def _store(self, arrival: Arrival) -> Ingested:
        try:
            with database.writing(self.library) as db:
                return store(db, arrival, self.batch)
        except Exception as error:
            return self._failure(arrival, error)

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


def understand(arrival: Arrival, document: Document, *, verified: bool = False) -> None:
    if verified:
        arrival.notes.append(verdict(document))
        # That a page could not be read twice is news of this run, and no doubt about the file.
        kept = (f for f in document.findings if not (is_from_verifying(f) and f.severity is Severity.NOTE))
        document = replace(document, findings=tuple(kept))
    arrival.document = document
    if arrival.source.kind != RULEBOOK:
        arrival.filing = filing_in(document)
        refuse_rulebook(arrival.source, document, arrival.filing)


def store(db: Connection, arrival: Arrival, batch: Batch) -> Ingested:
    document, file = arrival.document, arrival.source.sha256
    assert document
    held = find_source(db, file)
    source = arrival.source
    if held and held.kind == source.kind:
        source = replace(held, given=_merged(held.given, source.given))
    deriver = Deriver(db)
    corrected = any(correction.kind in ("text", "assign") for correction in active_corrections(db, [file]))
    deriver.interpreter.documents[file] = document
    if arrival.filing:
        source = admit_filing(db, arrival.path, source, arrival.filing, batch, arrival.notes)
        if not corrected:
            deriver.interpreter.parts[file] = part_of(source, document, arrival.filing)
    else:
        book = read_rulebook(document)
        admit_rulebook(source, book, arrival.notes)
        if not corrected:
            deriver.interpreter.rulebooks[file] = book
    known = db.execute("SELECT 1 FROM claims WHERE sha256 = ?", (file,)).fetchone()
    store_source(db, source, arrival.data, document)
    restore(db, file)
    deriver.update([file])
    batch.note(db, arrival.path, file)
    status = "unchanged" if known and held == source else "updated" if known else "added"
    return outcome_of(db, arrival.path, source, status, arrival.notes)


def _merged(held: Given, given: Given) -> Given:
    """What is given now, and for the rest what was given before."""
    return Given(
        given.exchange or held.exchange,
        given.submission or held.submission,
        given.day or held.day,
        given.convention or held.convention,
    )
