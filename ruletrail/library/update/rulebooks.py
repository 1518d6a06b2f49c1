"""Putting rulebooks into the library: the files of one book together, so that its rules are replayed once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from ruletrail.library.store import database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import (
    RULEBOOK,
    active_corrections,
    find_source,
    reading_of,
    store_source,
)
from ruletrail.library.update.acceptance import admit_rulebook, outcome_of
from ruletrail.library.update.chapters import BookFile, share_exchange_and_day
from ruletrail.library.update.corrections import restore
from ruletrail.library.update.derive import Deriver
from ruletrail.library.update.incoming import Arrival
from ruletrail.model.answers import Ingested

Failure = Callable[[Arrival, Exception], Ingested]


def store_rulebooks(library: Path, arrivals: Sequence[Arrival], failure: Failure) -> Iterator[Ingested]:
    """An outcome for each file. Those that have no document are in the library already."""
    files: list[BookFile] = []
    failed: list[Ingested] = []
    with database.reading(library) as db:
        for arrival in arrivals:
            try:
                files.append(_opened(db, arrival))
            except Exception as error:
                failed.append(failure(arrival, error))
        share_exchange_and_day(db, files)
    yield from failed
    books: dict[date | None, list[BookFile]] = {}
    for file in files:
        if file.is_cover and any(other.book.rules and other.day == file.day for other in files):
            yield Ingested(file.arrival.path, "skipped", "a cover or table of contents, with no rule text")
            continue
        try:
            admit_rulebook(file.arrival.source, file.book, file.arrival.notes)
            books.setdefault(file.day, []).append(file)
        except Exception as error:
            yield failure(file.arrival, error)
    for book in books.values():
        yield from _stored(library, book, failure)


def _opened(db: Connection, arrival: Arrival) -> BookFile:
    source = arrival.source
    held = find_source(db, source.sha256)
    asked = source.given
    if held and held.kind == RULEBOOK:
        arrival.source = replace(held, given=asked.over(held.given))
    document = arrival.document or reading_of(db, source.sha256)
    return BookFile(arrival, document, read_rulebook(document), asked)


def _stored(library: Path, files: Sequence[BookFile], failure: Failure) -> list[Ingested]:
    try:
        with database.writing(library) as db:
            return _store(db, files)
    except Exception as error:
        outcome = failure(files[0].arrival, error)
    # One file's failure does not keep the others out.
    return [outcome] if len(files) == 1 else [o for file in files for o in _stored(library, [file], failure)]


def _store(db: Connection, files: Sequence[BookFile]) -> list[Ingested]:
    deriver, statuses = Deriver(db), []
    for file in files:
        source = file.arrival.source
        known = db.execute("SELECT 1 FROM claims WHERE sha256 = ?", (source.sha256,)).fetchone()
        twin = source.sha256 in deriver.interpreter.documents
        same = twin or (known and find_source(db, source.sha256) == source)
        statuses.append("unchanged" if same else "updated" if known else "added")
        if twin:
            continue
        deriver.interpreter.documents[source.sha256] = file.document
        if not (source.given.shared_names or active_corrections(db, [source.sha256])):
            deriver.interpreter.rulebooks[source.sha256] = file.book
        store_source(db, source, file.arrival.data, file.document)
        restore(db, source.sha256)
    deriver.update(deriver.interpreter.documents)
    return [
        outcome_of(db, file.arrival.path, file.arrival.source, status, file.arrival.notes)
        for file, status in zip(files, statuses, strict=True)
    ]
