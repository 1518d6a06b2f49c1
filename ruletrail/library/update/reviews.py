"""Keeping each filing's review stored, and doing it again when what its checks asked for changes."""

from collections.abc import Iterable, Iterator

from ruletrail.library.query.review_lookups import ANY_DAY, Topic
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable
from ruletrail.model.filing import Filing


def store_review(db: Connection, owner: str, filing: Filing, resumable: Resumable) -> None:
    from ruletrail.library.query.checking import checked  # slow to load, and a rulebook alone needs none

    findings, account, asked = checked(db, filing, resumable)
    forget_review(db, owner)
    db.execute("INSERT INTO reviews VALUES (?, ?, ?)", (owner, codec.dump(findings), codec.dump(account)))
    db.executemany("INSERT INTO consulted VALUES (?, ?, ?, ?)", ((*question, owner) for question in asked))


def forget_review(db: Connection, owner: str) -> None:
    for table in ("reviews", "consulted"):
        db.execute(f"DELETE FROM {table} WHERE owner = ?", (owner,))


def reviews_reached(db: Connection, exchange: str, changed: Iterable[Topic]) -> Iterator[str]:
    """The filings whose checks asked about any of these."""
    query = (
        "SELECT owner FROM consulted WHERE exchange = ?1 AND topic = ?2 AND day >= ?3 AND day < ?4 "
        "UNION ALL SELECT owner FROM consulted WHERE exchange = ?1 AND topic = ?2 AND day = ?5"
    )
    for topic in changed:
        yield from (owner for (owner,) in db.execute(query, (exchange, *topic, ANY_DAY)))


def reviews_of(db: Connection, exchange: str) -> list[str]:
    rows = db.execute("SELECT owner, exchanges FROM filings")
    return [owner for owner, codes in rows if exchange in codes.split()]
