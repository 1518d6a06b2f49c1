"""Putting the docket's pages into the library."""

import os
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ruletrail.ingest.docket.pages import read_page
from ruletrail.ingest.reader import load
from ruletrail.library.store import database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import DOCKET, Given, Source, find_source, store_source
from ruletrail.library.update.derive import Deriver
from ruletrail.library.update.docket.news import news, outline
from ruletrail.model.docket.records import Fetched, Page
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import InputError, UsageError

_ENDINGS = (".html", ".htm", ".mhtml", ".mht")


class SeenPage(NamedTuple):
    source: Source
    data: bytes
    page: Page


def add_saved_pages(
    library: Path, paths: Iterable[str | os.PathLike[str]], seen: date | None
) -> list[Fetched]:
    """A page that fails is named, and does not stop the others."""
    if seen and seen > date.today():
        raise UsageError(f"A page cannot have been seen on {seen}, which is in the future.")
    outcomes: dict[Path, Fetched | SeenPage] = {}
    for path in map(Path, paths):
        # A browser puts a page's pictures and frames in a folder beside it, so folders are not entered.
        found = [file for file in sorted(path.glob("*")) if file.suffix.lower() in _ENDINGS]
        for file in found or [path]:
            try:
                outcomes[file] = _saved(file, seen)
            except InputError as error:
                outcomes[file] = Fetched("failed", str(error))
    pages = {path: one for path, one in outcomes.items() if isinstance(one, SeenPage)}
    changes = []
    if pages:
        with database.writing(library) as db:
            before = outline(db)
            for path, one in pages.items():
                outcomes[path] = _store_saved(db, one, is_dated=bool(seen))
            Deriver(db).update(one.source.sha256 for one in pages.values())
            changes = [Fetched("changed", sentence) for sentence in news(before, outline(db))]
    return [outcome for outcome in outcomes.values() if isinstance(outcome, Fetched)] + changes


def _saved(path: Path, seen: date | None) -> SeenPage:
    data, name = load(path), path.name.encode(errors="replace").decode()
    page = read_page(data, name)
    latest = max(filter(None, (record.received for record in page.records)), default=date.min)
    if seen and seen < latest:
        raise InputError(f"{name} cannot have been seen on {seen}: it lists a filing received on {latest}.")
    day = seen or min(max(date.fromtimestamp(path.stat().st_mtime), latest), date.today())
    return SeenPage(Source(sha256(data).hexdigest(), name, DOCKET, Given(day=day)), data, page)


def _store_saved(db: Connection, one: SeenPage, *, is_dated: bool) -> Fetched:
    source, page = one.source, one.page
    held = find_source(db, source.sha256)
    if held and held.kind != DOCKET:
        return Fetched("failed", f"{source.name} is in the library already, as a {held.kind}.")
    # A later copy of the same file was not seen later.
    if held and (not is_dated or held.given.day == source.given.day):
        source = held
    keep_unread(db, source, one.data)
    count = len(page.records)
    what = f"{count} record{'s' * (count != 1)}" if page.search else f"record {page.records[0].number}"
    status = "unchanged" if source == held else "updated" if held else "added"
    return Fetched(
        status,
        f"{source.name}: {status}: {what} of the list of {page.register.subject}, seen {source.given.day}",
    )


def keep_unread(db: Connection, source: Source, data: bytes) -> None:
    """Store a source that is neither a filing nor a rulebook, and so has no reading."""
    store_source(db, source, data, Document(source.name, Medium.TEXT, ()))


def fetched_page(data: bytes, name: str, address: str, began: datetime) -> SeenPage:
    """`address` is its path and query. All the pages of one run count as seen when the run `began`."""
    page = read_page(data, name, address)
    # Two listings can be served as the same bytes, such as an empty table, and yet be two sources.
    data += f"\n<!-- Served for {address} -->\n".encode()
    given = Given(day=began.date(), addresses=(address,), fetched=began)
    return SeenPage(Source(sha256(data).hexdigest(), name, DOCKET, given), data, page)


def store_listing(db: Connection, pages: Sequence[SeenPage]) -> None:
    """A listing's pages replace those fetched for it before, so that a nightly run adds no bulk."""
    address = pages[0].source.given.addresses[0]
    rows = db.execute(
        "SELECT sha256 FROM sources, json_each(given, '$.addresses') WHERE kind = ?1 "
        "AND (value = ?2 OR substr(value, 1, length(?2) + 6) = ?2 || '&page=')",
        (DOCKET, address),
    ).fetchall()
    for table in ("contents", "sources"):
        db.executemany(f"DELETE FROM {table} WHERE sha256 = ?", rows)
    for one in pages:
        keep_unread(db, one.source, one.data)
    Deriver(db).update([*(file for (file,) in rows), *(one.source.sha256 for one in pages)])
