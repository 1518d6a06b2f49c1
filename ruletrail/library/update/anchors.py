"""Keeping the index for anchoring, and telling which later filings a changed source may anchor anew."""

from datetime import date
from hashlib import blake2b

from ruletrail.library.store.database import Connection
from ruletrail.library.store.holdings import (
    Offer,
    StoredHoldings,
    offers_of_filing,
    offers_of_rulebook,
    turn_of_rulebook,
)
from ruletrail.model.filing import Filing
from ruletrail.model.rulebook import Rulebook

Turn = tuple[str, str]
"""A filing's turn, and its owner."""


def index_rulebook(db: Connection, owner: str, code: str, as_of: date, book: Rulebook) -> list[Turn]:
    offers = set(offers_of_rulebook(code, book))
    return _index(db, owner, turn_of_rulebook(as_of), 0, offers, reaches_all=True)


def index_filing(
    db: Connection, owner: str, filing: Filing, record: bytes, holdings: StoredHoldings
) -> list[Turn]:
    """`record` is all that is stored of the filing, and `holdings` what it was anchored in."""
    source, digest = _number(owner.encode()), _number(record)
    db.execute("DELETE FROM sought WHERE source = ?", (source,))
    db.executemany(
        "INSERT INTO sought VALUES (?, ?)", ((fingerprint, source) for fingerprint in holdings.sought)
    )
    if db.execute("SELECT turn, digest FROM turns WHERE id = ?", (source,)).fetchone() == (
        holdings.turn,
        digest,
    ):
        return []
    reaches_all = bool(filing.letter.repealed_chapters)
    return _index(db, owner, holdings.turn, digest, set(offers_of_filing(filing)), reaches_all=reaches_all)


def _index(
    db: Connection, owner: str, turn: str, digest: int, offered: set[Offer], *, reaches_all: bool
) -> list[Turn]:
    source = _number(owner.encode())
    earlier = db.execute("SELECT turn FROM turns WHERE id = ?", (source,)).fetchone()
    query = "SELECT exchange, fingerprint, key FROM anchors WHERE source = ?"
    before = set(db.execute(query, (source,))) if earlier else set()
    # What a filing found is not kept, so whatever is taken away or moved may have been what it found.
    only_adds = not reaches_all and (not earlier or (earlier[0] == turn and before <= offered))
    db.execute("DELETE FROM anchors WHERE source = ?", (source,))
    db.executemany("INSERT INTO anchors VALUES (?, ?, ?, ?)", ((*offer, source) for offer in sorted(offered)))
    db.execute("INSERT OR REPLACE INTO turns VALUES (?, ?, ?, ?)", (source, owner, turn, digest))
    if not only_adds:
        return _later(
            db, min(turn, earlier[0] if earlier else turn), {code for code, _, _ in offered | before}
        )
    return db.execute(
        "SELECT DISTINCT turn, owner FROM anchors JOIN sought USING (fingerprint) "
        "JOIN turns ON turns.id = sought.source WHERE anchors.source = ? AND turn > ?",
        (source, turn),
    ).fetchall()


def forget_source(db: Connection, owner: str) -> list[Turn]:
    source = _number(owner.encode())
    earlier = db.execute("SELECT turn FROM turns WHERE id = ?", (source,)).fetchone()
    codes = {
        code for (code,) in db.execute("SELECT DISTINCT exchange FROM anchors WHERE source = ?", (source,))
    }
    for table, column in (("anchors", "source"), ("sought", "source"), ("turns", "id")):
        db.execute(f"DELETE FROM {table} WHERE {column} = ?", (source,))
    return _later(db, earlier[0], codes) if earlier else []


def _later(db: Connection, turn: str, codes: set[str]) -> list[Turn]:
    rows = db.execute(
        "SELECT turn, owner, exchanges FROM turns JOIN filings USING (owner) WHERE turn > ?", (turn,)
    )
    return [(later, owner) for later, owner, exchanges in rows if codes.intersection(exchanges.split())]


def _number(data: bytes) -> int:
    """An id that does not depend on the order of ingestion."""
    return int.from_bytes(blake2b(data, digest_size=7).digest())
