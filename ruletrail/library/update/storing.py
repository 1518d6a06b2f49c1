"""Understanding a file that was read, and putting a filing's file into the library."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ruletrail.ingest.read.verify.summary import is_from_verifying, verdict
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable
from ruletrail.library.store.interpreter import OF_PASSAGES, divide
from ruletrail.library.store.sources import RULEBOOK, Source, active_corrections, find_source, store_source
from ruletrail.library.update.acceptance import (
    admit_filing,
    outcome_of,
    refuse_draft,
    refuse_filing,
    refuse_rulebook,
)
from ruletrail.library.update.corrections import restore
from ruletrail.library.update.derive import Deriver
from ruletrail.library.update.incoming import Arrival, Batch
from ruletrail.model.answers import Ingested
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError
from ruletrail.model.findings import Severity

if TYPE_CHECKING:
    from ruletrail.ingest.parse.filing import DividedFiling


def understand(
    arrival: Arrival, document: Document, divided: "DividedFiling | None" = None, *, verified: bool = False
) -> None:
    """`divided` is the document as a filing, if a worker has parsed it already."""
    if verified:
        arrival.notes.append(verdict(document))
        # That a page could not be read twice is news of this run, and no doubt about the file.
        kept = (f for f in document.findings if not (is_from_verifying(f) and f.severity is Severity.NOTE))
        document = replace(document, findings=tuple(kept))
    arrival.document = document
    refuse_draft(arrival.source, document, arrival.data)
    if arrival.source.kind == RULEBOOK:
        refuse_filing(arrival.source, document)
    else:
        arrival.divided = divided or divide(document)
        refuse_rulebook(arrival.source, document, arrival.divided.as_printed.filing)


def store(db: Connection, arrival: Arrival, batch: Batch) -> Ingested:
    [outcome] = store_together(db, [arrival], batch, Resumable())
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def store_together(
    db: Connection, arrivals: Sequence[Arrival], batch: Batch, resumable: Resumable
) -> list[Ingested | InputError]:
    """For each file, its outcome or why it is refused. The rules that they touch are replayed once."""
    deriver = Deriver(db, resumable)
    entered = [_enter(deriver, arrival, batch) for arrival in arrivals]
    deriver.finish()
    return [
        one if isinstance(one, InputError) else outcome_of(db, arrival.path, *one, arrival.notes)
        for arrival, one in zip(arrivals, entered, strict=True)
    ]


def _enter(deriver: Deriver, arrival: Arrival, batch: Batch) -> tuple[Source, str] | InputError:
    """The source as it is stored, and whether it is new."""
    db, document, file = deriver.db, arrival.document, arrival.source.sha256
    assert document and arrival.divided and arrival.filing
    held = find_source(db, file)
    source = arrival.source
    if held and held.kind == source.kind:
        source = replace(held, given=source.given.over(held.given))
    try:
        source = admit_filing(db, arrival.path, source, arrival.filing, batch, arrival.notes)
    except InputError as refusal:
        return refusal
    corrected = any(correction.kind in OF_PASSAGES for correction in active_corrections(db, [file]))
    deriver.interpreter.take(file, document, None if corrected else arrival.divided)
    known = db.execute("SELECT 1 FROM claims WHERE sha256 = ?", (file,)).fetchone()
    store_source(db, source, arrival.data, document)
    restore(db, file)
    deriver.enter([file])
    batch.note(db, arrival.path, file)
    return source, "unchanged" if known and held == source else "updated" if known else "added"
