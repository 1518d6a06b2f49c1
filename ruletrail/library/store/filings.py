"""Finding stored filings and rulebooks by what people call them."""

from difflib import get_close_matches

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.filing import Filing
from ruletrail.model.text.numbers import rule_order, submission_key

MOST_NAMED = 40  # filings on a book's first page


def list_filings(db: Connection, exchange: str | None) -> list[tuple[str, Filing]]:
    """Each filing's key and summary, as they were filed."""
    return [(owner, codec.load(Filing, data)) for owner, data in _as_filed(db, exchange, "summary")]


def list_submissions(db: Connection, exchange: str | None) -> dict[str, str]:
    """Each filing's key and number, in the same order."""
    return dict(_as_filed(db, exchange, "json_extract(summary, '$.letter.submission')"))


def _as_filed(db: Connection, exchange: str | None, column: str) -> list[tuple[str, str]]:
    rows = db.execute(f"SELECT owner, exchanges, filed, number, {column} FROM filings").fetchall()
    rows.sort(key=lambda row: (row[2] or "", row[1], rule_order(row[3]), row[0]))
    return [(row[0], row[4]) for row in rows if not exchange or exchange in row[1].split()]


def load_filing(db: Connection, owner: str) -> Filing:
    return codec.unpack(
        Filing, db.execute("SELECT data FROM filings WHERE owner = ?", (owner,)).fetchone()[0]
    )


def find_filing(db: Connection, submission: str, exchange: str | None) -> str:
    rows = db.execute(
        "SELECT owner, exchanges FROM filings WHERE number = ? ORDER BY owner", (submission_key(submission),)
    )
    found = {owner: codes for owner, codes in rows if not exchange or exchange in codes.split()}
    if len(found) > 1:
        raise UsageError(
            f"Filing {submission} exists at {' and '.join(found.values())}. Say which with --exchange."
        )
    if not found:
        nearest = get_close_matches(
            submission, [filing.submission for _, filing in list_filings(db, exchange)], 5, 0.5
        )
        hint = f" The nearest: {', '.join(nearest)}." if nearest else ""
        raise NotFoundError(f"The library has no filing {submission}.{hint}")
    return str(next(iter(found)))


def find_owner(db: Connection, name: str, exchange: str | None) -> tuple[str, str]:
    """A filing by its number, or a rulebook by its date or file name: its key, and its name in the log.

    The key of a rulebook in several files is theirs, between spaces.
    """
    rows = db.execute(
        "SELECT owner, as_of, exchange FROM rulebooks JOIN sources ON owner = sha256 "
        "WHERE exchange = coalesce(?1, exchange) AND ?2 IN (as_of, 'rulebook of ' || as_of, name)",
        (exchange, name.strip()),
    ).fetchall()
    if len({row[1:] for row in rows}) > 1:
        raise UsageError(
            f"Several rulebooks match {name}. Say which by its date or file name, or with --exchange."
        )
    if rows:
        return " ".join(sorted(row[0] for row in rows)), f"rulebook of {rows[0][1]}"
    owner = find_filing(db, name, exchange)
    return owner, load_filing(db, owner).submission


def files_of(db: Connection, owner: str) -> list[str]:
    if ":" not in owner:
        return owner.split()
    return [
        file for (file,) in db.execute("SELECT sha256 FROM claims WHERE owner = ? ORDER BY sha256", (owner,))
    ]


def source_names(db: Connection, exchange: str) -> list[str]:
    """In words, what the library holds for an exchange."""
    rows = db.execute("SELECT DISTINCT as_of FROM rulebooks WHERE exchange = ? ORDER BY as_of", (exchange,))
    names = [f"{exchange} rulebook of {as_of}" for (as_of,) in rows]
    rows = db.execute(
        "SELECT exchanges, json_extract(summary, '$.letter.submission') FROM filings ORDER BY filed, owner"
    )
    numbers = [number for codes, number in rows if exchange in codes.split()]
    if len(numbers) > MOST_NAMED:
        return [*names, f"{len(numbers):,} {exchange} filings, from {numbers[0]} to {numbers[-1]}"]
    return names + [f"{exchange} filing{'s' * (len(numbers) > 1)} {', '.join(numbers)}"] * bool(numbers)
