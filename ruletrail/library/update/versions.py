"""Writing a replay's versions, findings and search index."""

from collections import Counter

from ruletrail.library.query.review_lookups import (
    Topic,
    as_checked,
    topic_of_filing,
    topics_of_numbers,
    topics_of_text,
)
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.replay.timeline import Replayed
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import searchable


def store_replay(
    db: Connection, exchange: str, family: set[str], replayed: Replayed, resumable: Resumable
) -> set[Topic]:
    """Replace what is stored under a family of numbers. Returns what that changes for the checks."""
    stored: dict[tuple[str, int], tuple[int, str]] = {}
    held = set()
    for key in family:
        query = "SELECT identity, place, id, data FROM versions WHERE key = ? AND exchange = ?"
        for identity, place, row_id, data in db.execute(query, (key, exchange)):
            stored[identity, place] = row_id, data
            held.add(key)
        db.execute("DELETE FROM findings WHERE exchange = ? AND key = ?", (exchange, key))
    changed = topics_of_numbers(held ^ {rule_key(standing.version.rule) for standing in replayed.versions})
    places: Counter[str] = Counter()
    follows_a_change = False
    for standing in replayed.versions:
        version = standing.version
        places[version.identity] += 1
        place = places[version.identity]
        row_id, before = stored.pop((version.identity, place), (0, ""))
        known = resumable.known(before)  # before the next line lets go of it
        data = resumable.dump(standing, place)
        if follows_a_change:
            changed.add(topic_of_filing(version))
        follows_a_change = False
        if data == before:
            continue
        old = (known or codec.load(Standing, before)).version if before else None
        if old and as_checked(old) == as_checked(version):
            # Only its end and its remarks can differ, so the search index stands.
            db.execute(
                "UPDATE versions SET until = ?, data = ? WHERE id = ?", (_period(version)[1], data, row_id)
            )
            start, until = sorted((_period(old)[1], _period(version)[1]))
            changed |= topics_of_text(version, start, until)
            continue
        _delete(db, row_id)
        _insert(db, version, place, data)
        changed |= _topics(version) | (_topics(old) if old else set())
        follows_a_change = True
    for row_id, before in stored.values():
        _delete(db, row_id)
        changed |= _topics(resumable.load(Standing, before).version)
    for finding in replayed.findings:
        data = codec.dump(identified(finding, exchange, finding.filing))
        db.execute("INSERT INTO findings VALUES (?, ?, ?, ?)", (exchange, min(family), finding.filing, data))
    return changed


def _topics(version: RuleVersion) -> set[Topic]:
    return {topic_of_filing(version), *topics_of_text(version, *_period(version))}


def _period(version: RuleVersion) -> tuple[str, str]:
    return version.start.isoformat() if version.start else "", version.end.isoformat() if version.end else "~"


def _insert(db: Connection, version: RuleVersion, place: int, data: str) -> None:
    names = (version.exchange, version.identity, place, rule_key(version.rule), version.rule)
    facts = (_storable(version.title), version.chapter, version.filing, *_period(version), version.complete)
    query = "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
    row_id = db.execute(query, (*names, *facts, data)).lastrowid
    if version.status is Status.IN_FORCE:
        # A line for each block, so that a match leads back to its provision.
        lines = (
            "" if b.kind is Kind.GAP else " ".join(b.text.replace("\t", " | ").split())
            for b in version.blocks
        )
        texts = (f"{version.rule} {version.title}", "\n".join(lines))
        entry = (row_id, *(_storable(searchable(text)) for text in texts))
        db.execute("INSERT INTO search (rowid, heading, text) VALUES (?, ?, ?)", entry)


def _delete(db: Connection, row_id: int) -> None:
    if row_id:
        db.execute("DELETE FROM versions WHERE id = ?", (row_id,))
        db.execute("DELETE FROM search WHERE rowid = ?", (row_id,))


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()
