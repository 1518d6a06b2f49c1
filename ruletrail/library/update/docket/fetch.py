"""Fetching an exchange's filings: its lists, then each record that the library lacks, oldest first.

Each list and each record is stored in one transaction, so a run that is cut short is finished by the next.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

from ruletrail.ingest.docket.descriptions import is_confidentiality_request, is_unread_format
from ruletrail.ingest.docket.organizations import exchange_for, organizations_for
from ruletrail.ingest.docket.page_html import MAX_PAGE_BYTES, UnfamiliarPageError
from ruletrail.ingest.docket.site import CFTC, AbsentError, Site, StoppedError, UnavailableError
from ruletrail.ingest.read import limits
from ruletrail.ingest.reader import Progress
from ruletrail.library.query import naming
from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import HeldFiles, all_entries, name_of
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.sources import find_source
from ruletrail.library.update.acceptance import summary
from ruletrail.library.update.derive import Deriver
from ruletrail.library.update.docket import documents
from ruletrail.library.update.docket.documents import Download, Remarks
from ruletrail.library.update.docket.lists import Lists
from ruletrail.library.update.docket.news import news, outline
from ruletrail.library.update.docket.pages import SeenPage, fetched_page, keep_unread, store_listing
from ruletrail.model.docket.records import (
    EXCHANGE_LISTS,
    FOLDER,
    Entry,
    Fetched,
    InLibrary,
    Link,
    Record,
    Register,
    Stage,
)
from ruletrail.model.errors import InputError, LibraryError, NotFoundError, UsageError

MOST_FAILURES = 5  # records in a row for which the site gave nothing; after that it is taken to be down


class Fetch:
    def __init__(
        self,
        library: Path,
        since: date | None,
        base_url: str | None,
        report: Callable[[Fetched], None],
        progress: Progress | None,
    ) -> None:
        if since and since > date.today():
            raise UsageError(f"--since {since} is in the future.")
        self.library, self.since, self.report, self.progress = library, since, report, progress
        self.site = Site(CFTC if base_url is None else base_url, self._tell)
        self.began = datetime.now().astimezone()

    def run(self, exchange: str) -> None:
        codes = self._codes(" ".join(exchange.upper().split()))
        with closing(self.site):
            wanted = self._wanted(self._read_lists(codes))
            failures = 0
            for place, entry in enumerate(wanted, 1):
                self._tell(
                    f"Record {entry.record.number} ({place} of {len(wanted)}): {entry.record.description}"
                )
                failures = 0 if self._fetch_record(entry.record) else failures + 1
                if failures == MOST_FAILURES and place < len(wanted):
                    raise StoppedError(
                        f"Nothing could be downloaded for {failures} records in a row. Try again later."
                    )

    def _tell(self, message: str) -> None:
        self.report(Fetched("progress", message))

    def _codes(self, asked: str) -> list[str]:
        """The docket's codes for an exchange that is asked for by the library's code, or by the docket's."""
        if not asked:
            raise UsageError("Name the exchange by its code, such as CFE.")
        with database.writing(self.library) as db:  # fails now, before any request, if it cannot be written
            held, entries = naming.exchanges(db), all_entries(db)
        exchange = asked if asked in held else exchange_for(asked, held)
        known = organizations_for(exchange, held)
        learned = sorted({entry.record.organization for entry in entries if entry.exchange == exchange})
        # A code of the docket's can have spaces, which the library's drop.
        return list(dict.fromkeys([*learned, *(known if known != [exchange] else [asked]), *known]))

    @contextmanager
    def _changing(self, outcomes: list[Fetched]) -> Iterator[Connection]:
        """One transaction. Once it is kept, `outcomes` are reported, and then what it did to the rules."""
        with database.writing(self.library) as db:
            before = outline(db)
            yield db
            outcomes += [Fetched("changed", sentence) for sentence in news(before, outline(db))]
        for outcome in outcomes:
            self.report(outcome)

    def _read_lists(self, codes: list[str]) -> list[Record]:
        lists = Lists(self.site, codes, self.since, self.began, self._tell)
        records: list[Record] = []
        absent: dict[Register, AbsentError] = {}
        for register in Register:
            self._tell(f"Reading {codes[0]}'s {register.subject}.")
            try:
                listings = lists.listings(register)
            except AbsentError as error:
                absent[register] = error
                continue
            with self._changing([]) as db:
                for pages in listings:
                    store_listing(db, pages)
            records += [
                r for pages in listings for one in pages for r in one.page.records if r.organization in codes
            ]
        if len(absent) == len(Register):
            raise absent[Register.EXCHANGE_RULES]
        if not records and lists.offered and not lists.offered & set(codes):
            raise NotFoundError(
                f"The docket has no organization {codes[0]}. It has: {', '.join(sorted(lists.offered))}."
            )
        is_exchange = any(record.register in EXCHANGE_LISTS for record in records)
        for register, missing in absent.items():
            matters = is_exchange and register in EXCHANGE_LISTS
            self.report(Fetched("failed" if matters else "progress", str(missing)))
        return records

    def _wanted(self, listed: list[Record]) -> list[Entry]:
        """The records whose page is new or has changed, or that have a document that the library lacks."""
        keys = {record.key for record in listed if (record.day or date.max) >= (self.since or date.min)}
        with database.reading(self.library) as db:
            entries = all_entries(db)
            files = HeldFiles(db, (link for entry in entries for link in entry.record.documents or ()))
            wanted = [
                entry
                for entry in entries
                if entry.record.key in keys and entry.record.number.isdecimal() and not entry.dismissed
                if not _is_opened(db, entry.record) or _lacking(entry.record, files)
            ]
        return sorted(wanted, key=lambda entry: (entry.record.day or date.min, entry.record.number.zfill(12)))

    def _fetch_record(self, record: Record) -> bool:
        """Returns whether the site served anything."""
        remarks = Remarks()
        with database.reading(self.library) as db:
            is_opened = _is_opened(db, record)
        try:
            page = None if is_opened else self._open(record)
        except (UnavailableError, UnfamiliarPageError) as error:
            self.report(Fetched("failed", f"{record.cited}: {error}", record.number))
            return isinstance(error, AbsentError)
        record = replace(record, documents=page.page.records[0].documents) if page else record
        with database.reading(self.library) as db:
            links = _lacking(record, HeldFiles(db, record.documents or ()))
        downloads = [one for link in links if (one := self._download(link, remarks))]
        remarks.notes += _passed_over(record) if page else []
        outcomes: list[Fetched] = []
        with self._changing(outcomes) as db:
            if page:
                keep_unread(db, page.source, page.data)
                Deriver(db).update([page.source.sha256])
            documents.store_documents(db, _entry(db, record)[1], downloads, remarks)
            Deriver(db).update([])  # a file that was held may have gained its address
            outcomes += _outcomes(db, record, remarks, is_new=bool(downloads))
        return True

    def _open(self, record: Record) -> SeenPage:
        address, name = f"{FOLDER}{record.register}/{record.number}", f"The page of record {record.number}"
        one = fetched_page(self.site.get(address, MAX_PAGE_BYTES).data, name, address, self.began)
        if one.page.search or one.page.records[0].key != record.key:
            raise UnfamiliarPageError(name, "it is not the page that was asked for")
        return one

    def _download(self, link: Link, remarks: Remarks) -> Download | None:
        try:
            answer = self.site.get(link.address, limits.MAX_BYTES)
            if answer.is_html and not name_of(link.address).lower().endswith((".htm", ".html")):
                raise InputError(f"{link.address} is served as a web page, not as a document.")
            download = documents.downloaded(link, answer.data)
            with database.reading(self.library) as db:
                is_held = find_source(db, download.arrival.source.sha256)
            if not is_held:
                documents.read(download, self.progress)
        except (StoppedError, LibraryError):
            raise
        except Exception as error:
            remarks.failures.append(documents.failure(link.label, error))
            return None
        return download


def _entry(db: Connection, record: Record) -> tuple[str | None, Entry]:
    owner, data = db.execute(
        "SELECT owner, data FROM docket WHERE register = ? AND number = ?", record.key
    ).fetchone()
    return owner, codec.load(Entry, data)


def _is_opened(db: Connection, record: Record) -> bool:
    """Whether the record's own page was seen since its status or its number of documents last changed."""
    rows = db.execute("SELECT data FROM docket_sightings WHERE register = ? AND number = ?", record.key)
    pages = [seen for seen in (codec.load(Record, data) for (data,) in rows) if seen.documents is not None]
    return any((seen.status, seen.count) == (record.status, record.count) for seen in pages)


def _lacking(record: Record, files: HeldFiles) -> list[Link]:
    links = {link.address: link for link in record.documents or ()}.values()
    return [
        link
        for link in links
        if not (is_confidentiality_request(link) or is_unread_format(link) or files.find(link))
    ]


def _passed_over(record: Record) -> Iterator[str]:
    for link in record.documents or ():
        if is_confidentiality_request(link):
            yield f"“{link.label}” is a request for confidential treatment, and is not downloaded."
        elif is_unread_format(link):
            yield f"“{link.label}” ({link.address}) is in a format that ruletrail does not read."
    if not record.documents:
        yield "It has no documents."


def _outcomes(db: Connection, record: Record, remarks: Remarks, *, is_new: bool) -> Iterator[Fetched]:
    owner, entry = _entry(db, record)
    if owner and is_new:
        filing = load_filing(db, owner)
        status = "" if filing.status == "certified" else f"; {filing.status}"
        yield Fetched("added", f"{record.cited}: {summary(filing)}{status}", record.number)
    # Nothing rests on the documents of a withdrawn filing.
    is_harmless = entry.record.stage is Stage.WITHDRAWN or entry.holding is InLibrary.NOT_NEEDED
    for status, messages in (
        ("noted", remarks.notes),
        ("noted" if is_harmless else "failed", remarks.failures),
    ):
        yield from (Fetched(status, f"{record.cited}: {message}", record.number) for message in messages)
