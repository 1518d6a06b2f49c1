"""Checking, rebuilding and exporting a whole library."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from hashlib import sha256
from pathlib import Path

from ruletrail.ingest.read.verify.summary import is_from_verifying
from ruletrail.ingest.reader import Progress, read_bytes
from ruletrail.library.store import codec, database, migration
from ruletrail.library.store.database import Connection
from ruletrail.library.store.output_files import portable_name
from ruletrail.library.store.sources import all_sources, bytes_of, correction_log, reading_of
from ruletrail.library.update.derive import derive_everything
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError, LibraryError
from ruletrail.model.rules import cite
from ruletrail.model.stored_version import Standing

Fingerprints = dict[str, tuple[bytes, ...]]


def check(path: Path) -> list[str]:
    """Damage to the file or to a source, or stored answers that a fresh replay does not give."""
    with database.scratch(path) as db:
        problems = [
            f"The file is damaged: {row}" for (row,) in db.execute("PRAGMA integrity_check") if row != "ok"
        ]
        for source in all_sources(db):
            if sha256(bytes_of(db, source.sha256)).hexdigest() != source.sha256:
                problems.append(f"The stored copy of {source.name} is not the file that was ingested.")
            if source.is_read and not _stored_reading(db, source.sha256):
                problems.append(f"The stored reading of {source.name} is damaged. Run rebuild.")
        if problems:
            return problems
        stored = _fingerprints(db)
        derive_everything(db)
        return [
            f"{name} is not what a fresh replay gives. Run rebuild."
            for name in _differing(stored, _fingerprints(db))
        ]


def _stored_reading(db: Connection, file: str) -> Document | None:
    try:
        return reading_of(db, file)
    except LibraryError:
        return None


def rebuild(path: Path, progress: Progress | None) -> list[str]:
    """Read every source again and replay; returns what changed. A source that fails keeps its old reading."""
    with database.reading(path, migrate=False) as db:
        sources = [source for source in all_sources(db) if source.is_read]
    report, readings = [], {}
    for source in sources:
        with database.reading(path, migrate=False) as db:
            data, earlier = bytes_of(db, source.sha256), _stored_reading(db, source.sha256)
        if sha256(data).hexdigest() != source.sha256:
            raise InputError(
                f"The stored copy of {source.name} is damaged. Ingest that file again, then rebuild."
            )
        verify = bool(earlier and any(map(is_from_verifying, earlier.findings)))
        try:
            document = read_bytes(
                data, source.name, convention=source.given.convention, verify=verify, progress=progress
            )
        except InputError as error:
            if not earlier:
                raise
            report.append(f"{error} Its earlier reading is kept.")
            continue
        if not earlier or codec.dump(document) != codec.dump(earlier):
            report.append(f"{source.name} reads differently now.")
            readings[source.sha256] = codec.pack(document)
    # An older format is left until now: deriving from a damaged reading would fail.
    with database.writing(path, migrate=False) as db:
        for file, reading in readings.items():
            db.execute("UPDATE contents SET reading = ? WHERE sha256 = ?", (reading, file))
        if migration.is_due(db):
            migration.migrate(db)
            return [*report, f"The library now has format {migration.FORMAT}."]
        stored = _fingerprints(db)
        derive_everything(db)
        return report + [f"{name} changed." for name in _differing(stored, _fingerprints(db))]


def _fingerprints(db: Connection) -> Fingerprints:
    """A digest of all that is derived, under names that a person knows."""
    found: dict[str, list[bytes]] = {}

    def add(name: str, *values: object) -> None:
        found.setdefault(name, []).append(sha256(repr(values).encode()).digest())

    query = "SELECT v.*, heading, text FROM versions v LEFT JOIN search ON search.rowid = v.id"
    for _, exchange, identity, place, key, rule, *rest in db.execute(query):
        add(f"{exchange} {cite(rule)}", identity, place, key, rest)
    for exchanges, number, summary, data in db.execute(
        "SELECT exchanges, number, summary, data FROM filings"
    ):
        add(f"{exchanges} filing {number}", summary, sha256(data).digest())
    for exchange, key, *rest in db.execute("SELECT exchange, key, owner, old_key, kind, data FROM events"):
        add(f"What the sources say of {exchange} {key or 'chapters'}", rest)
    for exchange, filing, data in db.execute("SELECT exchange, filing, data FROM findings"):
        add(f"The list of findings on {exchange} {filing or 'rulebooks'}", data)
    for table in set(migration.derived_tables()) - {"versions", "search", "filings", "events", "findings"}:
        for row in db.execute(f"SELECT * FROM {table}"):
            add(f"The index of {table}", row)
    return {name: tuple(sorted(digests)) for name, digests in found.items()}


def _differing(before: Fingerprints, after: Fingerprints) -> list[str]:
    return sorted(name for name in before | after if before.get(name) != after.get(name))


def exported(db: Connection) -> Iterator[tuple[str, bytes]]:
    """The library as plain files: each one's path within the folder, and its bytes."""
    index = []
    for source in all_sources(db):
        name = f"sources/{source.sha256[:12]}-{_safe(source.name)}"
        index.append({"file": name, **asdict(source)})
        yield name, bytes_of(db, source.sha256)
    yield "sources.json", _json(index)
    files = dict(db.execute("SELECT id, files FROM corrections"))
    yield "corrections.json", _json([{**asdict(c), "files": files[c.id].split()} for c in correction_log(db)])
    yield from _exported_versions(db)


def _exported_versions(db: Connection) -> Iterator[tuple[str, bytes]]:
    index = []
    taken: Counter[str] = Counter()
    for (data,) in db.execute("SELECT data FROM versions ORDER BY exchange, identity, place"):
        standing = codec.load(Standing, data)
        version = standing.throughout(date.min)
        name = None
        if version.blocks:
            stem = f"versions/{_safe(version.exchange)}/{_safe(version.rule)}/{version.start or 'undated'}"
            taken[stem.casefold()] += 1
            name = f"{stem}.txt" if taken[stem.casefold()] == 1 else f"{stem}-{taken[stem.casefold()]}.txt"
            yield name, f"{version.rule} {version.title}\n\n{version.text}\n".encode(errors="replace")
        keys = ("exchange", "rule", "title", "status", "filing", "page", "complete", "caveats")
        facts = {key: getattr(version, key) for key in keys}
        index.append({**facts, "from": version.start, "to": version.end, "file": name})
    yield "versions.json", _json(index)


def _safe(name: str) -> str:
    return portable_name(re.sub(r"[^\w.-]+", "_", name).strip("._")[-80:])


def _json(value: object) -> bytes:
    return json.dumps(value, indent=2, ensure_ascii=False, default=str).encode(errors="replace") + b"\n"
