"""Writing a replay's versions, findings and search index."""

from collections import Counter

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.replay.timeline import Replayed
from ruletrail.model.rules import Status
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import searchable


def store_replay(db: Connection, exchange: str, family: set[str], replayed: Replayed) -> None:
    """Replace what is stored under a family of numbers. Versions that did not change are left alone."""
    stored: dict[tuple[int, str], int] = {}
    for key in family:
        rows = db.execute(
            "SELECT id, place, data FROM versions WHERE key = ? AND exchange = ?", (key, exchange)
        )
        stored |= {(place, data): row_id for row_id, place, data in rows}
        db.execute("DELETE FROM findings WHERE exchange = ? AND key = ?", (exchange, key))
    places: Counter[str] = Counter()
    for standing in replayed.versions:
        version, data = standing.version, codec.dump(standing)
        places[version.identity] += 1
        if stored.pop((places[version.identity], data), None) is not None:
            continue
        start = version.start.isoformat() if version.start else ""
        until = version.end.isoformat() if version.end else "~"
        row = (exchange, version.identity, places[version.identity], rule_key(version.rule), version.rule)
        row_id = db.execute(
            "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *row,
                _storable(version.title),
                version.chapter,
                version.filing,
                start,
                until,
                version.complete,
                data,
            ),
        ).lastrowid
        if version.status is Status.IN_FORCE:
            # A line for each block, so that a match leads back to its provision.
            lines = (
                "" if b.kind is Kind.GAP else " ".join(b.text.replace("\t", " | ").split())
                for b in version.blocks
            )
            texts = (f"{version.rule} {version.title}", "\n".join(lines))
            entry = (row_id, *(_storable(searchable(text)) for text in texts))
            db.execute("INSERT INTO search (rowid, heading, text) VALUES (?, ?, ?)", entry)
    for row_id in stored.values():
        db.execute("DELETE FROM versions WHERE id = ?", (row_id,))
        db.execute("DELETE FROM search WHERE rowid = ?", (row_id,))
    for finding in replayed.findings:
        data = codec.dump(identified(finding, exchange, finding.filing))
        db.execute("INSERT INTO findings VALUES (?, ?, ?, ?)", (exchange, min(family), finding.filing, data))


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()
