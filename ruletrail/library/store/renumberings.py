"""The renumberings that an exchange's rulebooks show, worked out from its stored events."""

from collections.abc import Mapping, Sequence
from datetime import date

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.replay.events import Amending, Printing, Snapshot
from ruletrail.model.replay.renumbering import Renumbering, find_renumberings
from ruletrail.model.rulebook import PrintedRule
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.numbers import rule_key

# Most rules are told by number and title, so their text is left in the file.
_WITHOUT_TEXT = (
    "SELECT rowid, owner, kind, CASE kind WHEN 'amending' THEN json_remove(data, '$.amendment.blocks') "
    "ELSE json_set(json_extract(data, '$.rule'), '$.blocks', json('[[],[]]')) END "
    "FROM events WHERE exchange = ? AND kind IN ('amending', 'printing') ORDER BY owner, rowid"
)
_TEXT = "SELECT json_extract(data, ?) FROM events WHERE rowid = ?"


def snapshots_of(db: Connection, exchange: str, known_on: date = date.max) -> dict[str, Snapshot]:
    rows = db.execute(
        "SELECT owner, data FROM rulebooks WHERE exchange = ? AND as_of <= ? ORDER BY as_of, owner",
        (exchange, known_on.isoformat()),
    )
    return {owner: codec.load(Snapshot, data) for owner, data in rows}


def stored_renumberings(db: Connection, exchange: str) -> list[Renumbering]:
    query = "SELECT data FROM events WHERE exchange = ? AND old_key IS NOT NULL AND kind = 'renumbering'"
    return [codec.load(Renumbering, data) for (data,) in db.execute(query, (exchange,))]


def update_renumberings(db: Connection, exchange: str) -> set[str]:
    """Bring them in step with the other events. Returns the keys whose replay that changes."""
    now = renumberings_on(db, exchange, snapshots_of(db, exchange))
    changed = set(now) ^ set(stored_renumberings(db, exchange))
    if changed:
        db.execute("DELETE FROM events WHERE exchange = ? AND kind = 'renumbering'", (exchange,))
        db.executemany(
            "INSERT INTO events (owner, exchange, key, old_key, kind, data) "
            "VALUES (?, ?, ?, ?, 'renumbering', ?)",
            ((move.file, exchange, rule_key(move.new), rule_key(move.old), codec.dump(move)) for move in now),
        )
    return {rule_key(number) for move in changed for number in (move.old, move.new)}


def renumberings_on(
    db: Connection, exchange: str, snapshots: Mapping[str, Snapshot], known_on: date = date.max
) -> list[Renumbering]:
    """As these rulebooks show them, with the filings made up to a day."""
    if not _anything_precedes(db, exchange, {snapshot.as_of for snapshot in snapshots.values()}):
        return []
    amendings, printings, rows = [], [], {}
    for row, owner, kind, data in db.execute(_WITHOUT_TEXT, (exchange,)).fetchall():
        if kind == "amending" and ((event := codec.load(Amending, data)).filed or date.min) <= known_on:
            amendings.append(event)
            rows[id(event)] = "$.amendment.blocks", row
        elif owner in snapshots:
            printings.append(Printing(snapshots[owner], codec.load(PrintedRule, data)))
            rows[id(printings[-1])] = "$.rule.blocks", row

    def text_of(event: Amending | Printing) -> Sequence[Block]:
        [data] = db.execute(_TEXT, rows[id(event)]).fetchone()
        return codec.load(tuple[Block, ...], data) if data else ()

    return find_renumberings(amendings, printings, text_of)


def _anything_precedes(db: Connection, exchange: str, days: set[date]) -> bool:
    """False for the usual library: filings alone, or filings after one rulebook."""
    if len(days) != 1:
        return bool(days)
    query = (
        "SELECT 1 FROM events WHERE exchange = ? AND kind = 'amending' "
        "AND json_extract(data, '$.amendment.effective.day') <= ?"
    )
    return db.execute(query, (exchange, max(days).isoformat())).fetchone() is not None
