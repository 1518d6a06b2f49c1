"""Ingesting the documents of one record as one filing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256

from ruletrail.ingest.docket.descriptions import labelled_numbers
from ruletrail.ingest.parse.letter.reader import is_rule_filing
from ruletrail.ingest.reader import Progress, read_bytes
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import entries_of, name_of, path_of
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.owners import submission_of
from ruletrail.library.store.sources import ATTACHMENT, FILING, Given, Source, find_source
from ruletrail.library.update.docket.pages import keep_unread
from ruletrail.library.update.incoming import Arrival, Batch, IsRulebookError, NoFilingError
from ruletrail.library.update.storing import store, understand
from ruletrail.model.docket.records import Entry, Link
from ruletrail.model.errors import InputError, LibraryError
from ruletrail.model.filing import Letter
from ruletrail.model.findings import Severity
from ruletrail.model.text.numbers import submission_key


@dataclass
class Download:
    link: Link
    arrival: Arrival

    @property
    def letter(self) -> Letter:
        return self.arrival.filing.letter if self.arrival.filing else Letter()

    @property
    def has_filing_letter(self) -> bool:
        return bool(self.letter.text) and is_rule_filing(self.letter)


@dataclass
class Remarks:
    """What there is to tell of a record's documents."""

    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def downloaded(link: Link, data: bytes) -> Download:
    name, given = name_of(link.address) or link.label, Given(addresses=(path_of(link.address),))
    return Download(link, Arrival(name, Source(sha256(data).hexdigest(), name, FILING, given), data))


def read(download: Download, progress: Progress | None) -> None:
    arrival = download.arrival
    try:
        understand(arrival, read_bytes(arrival.data, arrival.source.name, progress=progress))
    except IsRulebookError:
        return  # among a record's documents, it is the filing's clean copy


def store_documents(db: Connection, entry: Entry, downloads: Sequence[Download], remarks: Remarks) -> None:
    """Those that were read, and those that are held already. The letter goes first, and names the rest."""
    files = list(entry.files)
    ordered = sorted(
        downloads, key=lambda d: (bool(d.arrival.document), not d.has_filing_letter, not d.letter.submission)
    )
    for download in ordered:
        source = download.arrival.source
        if held := find_source(db, source.sha256):
            given = replace(
                held.given, addresses=tuple(sorted({*held.given.addresses, *source.given.addresses}))
            )
            db.execute("UPDATE sources SET given = ? WHERE sha256 = ?", (codec.dump(given), held.sha256))
        else:
            download.arrival.source = replace(source, given=_given(db, entry, download, _home(db, files)))
            _store(db, download, remarks)
        files.append(source.sha256)


def _home(db: Connection, files: Sequence[str]) -> Letter | None:
    """The letter of the filing that the record's other documents have made."""
    query = "SELECT owner FROM claims JOIN filings USING (owner) WHERE sha256 = ?"
    owner = next((owner for file in files for (owner,) in db.execute(query, (file,))), None)
    return load_filing(db, owner).letter if owner else None


def _given(db: Connection, entry: Entry, download: Download, home: Letter | None) -> Given:
    letter, given = download.letter, download.arrival.source.given
    if home:
        is_another = download.has_filing_letter and letter.submission
        if is_another and submission_key(letter.submission) != submission_key(home.submission):
            return given  # an earlier filing, attached for reference, stays itself
        return replace(given, exchange=",".join(e.code for e in home.exchanges), submission=home.submission)
    given = replace(given, exchange=entry.exchange if len(letter.exchanges) < 2 else None)
    if letter.submission:
        return given
    return replace(given, submission=entry.filing or _number(db, entry, download))


def _number(db: Connection, entry: Entry, download: Download) -> str:
    """For a filing whose letter has none. Two such letters can share a day and a subject."""
    if len(labelled := labelled_numbers(download.link)) == 1:
        return labelled[0]
    record, letter = entry.record, download.letter
    if not letter.filed:
        return f"{record.day or 'record'}-{record.number}"
    number = submission_of(letter, download.arrival.source)
    rows = db.execute("SELECT owner FROM filings WHERE number = ?", (submission_key(number),)).fetchall()
    is_taken = any(other.record.key != record.key for (owner,) in rows for other in entries_of(db, owner))
    return f"{letter.filed}-{record.number}" if is_taken else number


def _store(db: Connection, download: Download, remarks: Remarks) -> None:
    arrival = download.arrival
    db.execute("SAVEPOINT document")
    try:
        store(db, arrival, Batch())
    except LibraryError:
        raise
    except Exception as error:
        db.execute("ROLLBACK TO document")
        findings = arrival.document.findings if arrival.document else ()
        if isinstance(error, NoFilingError) and all(f.severity is not Severity.ERROR for f in findings):
            kept = replace(
                arrival.source, kind=ATTACHMENT, given=Given(addresses=arrival.source.given.addresses)
            )
            keep_unread(db, kept, arrival.data)
            remarks.notes.append(f"“{download.link.label}” has no rule text, and is set aside.")
        else:
            remarks.failures.append(failure(arrival.source.name, error))
    db.execute("RELEASE document")


def failure(name: str, error: Exception) -> str:
    """One document's failure, even by a fault of ours, does not stop the others."""
    if isinstance(error, InputError):
        return str(error)
    return f"{name} was not ingested, because of a fault in ruletrail: {error!r}."
