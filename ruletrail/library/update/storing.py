"""Understanding a file that was read, and putting a filing's file into the library."""

from dataclasses import replace

from ruletrail.ingest.read.verify.summary import is_from_verifying, verdict
from ruletrail.library.store.database import Connection
from ruletrail.library.store.interpreter import OF_PASSAGES, divide
from ruletrail.library.store.sources import RULEBOOK, active_corrections, find_source, store_source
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
from ruletrail.model.findings import Severity


def understand(arrival: Arrival, document: Document, *, verified: bool = False) -> None:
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
        arrival.divided = divide(document)
        refuse_rulebook(arrival.source, document, arrival.divided.as_printed.filing)


def store(db: Connection, arrival: Arrival, batch: Batch) -> Ingested:
    document, file = arrival.document, arrival.source.sha256
    assert document and arrival.divided and arrival.filing
    held = find_source(db, file)
    source = arrival.source
    if held and held.kind == source.kind:
        source = replace(held, given=source.given.over(held.given))
    deriver = Deriver(db)
    corrected = any(correction.kind in OF_PASSAGES for correction in active_corrections(db, [file]))
    deriver.interpreter.documents[file] = document
    source = admit_filing(db, arrival.path, source, arrival.filing, batch, arrival.notes)
    if not corrected:
        deriver.interpreter.divided[file] = arrival.divided
    known = db.execute("SELECT 1 FROM claims WHERE sha256 = ?", (file,)).fetchone()
    store_source(db, source, arrival.data, document)
    restore(db, file)
    deriver.update([file])
    batch.note(db, arrival.path, file)
    status = "unchanged" if known and held == source else "updated" if known else "added"
    return outcome_of(db, arrival.path, source, status, arrival.notes)
