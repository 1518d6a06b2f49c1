"""From the stored pages to each record as it was last seen, and to the days that were seen whole."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import NamedTuple

from ruletrail.ingest.docket.descriptions import describe
from ruletrail.ingest.docket.pages import read_page
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import DOCKET, Given, bytes_of, find_source
from ruletrail.model.docket.coverage import viewings
from ruletrail.model.docket.records import Entry, Page, Record, Stage
from ruletrail.model.docket.stays import stay_began

_NEVER = datetime.min.replace(tzinfo=UTC)


class _Sighting(NamedTuple):
    record: Record
    given: Given


def derive_records(db: Connection, files: Iterable[str]) -> None:
    """These pages are new, dated anew or gone."""
    touched: set[tuple[str, str]] = set()
    has_list = False
    for file in sorted(files):
        touched.update(db.execute("SELECT register, number FROM docket_sightings WHERE file = ?", (file,)))
        db.execute("DELETE FROM docket_sightings WHERE file = ?", (file,))
        has_list |= db.execute("DELETE FROM docket_lists WHERE file = ?", (file,)).rowcount > 0
        source = find_source(db, file)
        if not source or source.kind != DOCKET:
            continue
        page = read_page(bytes_of(db, file), source.name, *source.given.addresses)
        rows = [(*record.key, file, codec.dump(record)) for record in page.records]
        db.executemany("INSERT INTO docket_sightings VALUES (?, ?, ?, ?)", rows)
        touched.update(record.key for record in page.records)
        if page.search:
            db.execute("INSERT INTO docket_lists VALUES (?, ?)", (file, codec.pack(page)))
            has_list = True
    for key in sorted(touched):
        _derive_record(db, key)
    if has_list:
        _derive_viewings(db)


def _derive_record(db: Connection, key: tuple[str, str]) -> None:
    rows = db.execute(
        "SELECT data, given FROM docket_sightings JOIN sources ON file = sha256 "
        "WHERE register = ? AND number = ? ORDER BY file",
        key,
    )
    seen = sorted((_Sighting(codec.load(Record, r), codec.load(Given, g)) for r, g in rows), key=_lateness)
    if not seen:
        db.execute("DELETE FROM docket WHERE register = ? AND number = ?", key)
        return
    records = [sighting.record for sighting in reversed(seen)]
    record = replace(
        records[0],
        description=max(
            (r.description for r in records if r.description.startswith(records[0].description)), key=len
        ),
        products=next((r.products for r in records if r.products), ""),
        received=next((r.received for r in records if r.received), None),
        documents=next((r.documents for r in records if r.documents is not None), None),
        stayed=next(filter(None, map(stay_began, records)), None),
    )
    entry = Entry(record, seen[-1].given.day or date.min, describe(record))
    db.execute("INSERT OR REPLACE INTO docket VALUES (?, ?, NULL, ?)", (*key, codec.dump(entry)))


def _lateness(sighting: _Sighting) -> tuple[object, ...]:
    """Of two pages that were saved on one day, or fetched in one run, the one further along is the later."""
    record, given = sighting
    progress = list(Stage).index(record.stage), record.status_date or date.min
    return given.day, given.fetched or _NEVER, progress, record.documents is not None


def _derive_viewings(db: Connection) -> None:
    rows = db.execute("SELECT data, given FROM docket_lists JOIN sources ON file = sha256 ORDER BY file")
    pages = [(codec.unpack(Page, data), codec.load(Given, given)) for data, given in rows]
    pages.sort(key=lambda pair: pair[1].fetched or _NEVER)
    found = viewings((page, given.day or date.min) for page, given in pages)
    db.execute("DELETE FROM docket_viewings")
    db.executemany("INSERT INTO docket_viewings VALUES (?)", ((codec.dump(viewing),) for viewing in found))
