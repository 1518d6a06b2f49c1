"""Full-text search of rule versions."""

import re
from datetime import date
from pathlib import Path

from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.model.answers import Hit
from ruletrail.model.compare.changes import provision_name
from ruletrail.model.errors import UsageError
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.blocks import Span, Style

_OPEN, _CLOSE = "\ufdd0", "\ufdd1"  # noncharacters, which no filing holds
_TERM = re.compile(r'["“”]([^"“”]+)["“”]|(\S+)')
AROUND = 110  # characters shown on either side of the first match
MOST_RANKED = 1000  # matching versions; words that common rank nothing, and scoring them all is slow

_FOUND = "SELECT v.id, v.exchange, v.identity, v.place FROM "
_WHERE = (
    " ON v.id = search.rowid WHERE search MATCH :query AND v.exchange = coalesce(:exchange, v.exchange)"
    " AND (:day IS NULL OR (v.start <= :day AND v.until > :day)) ORDER BY "
)
_RANKED = f"{_FOUND} search JOIN versions v {_WHERE} bm25(search, 4.0, 1.0), v.exchange, v.key, v.place"
_IN_ORDER = f"{_FOUND} versions v CROSS JOIN search {_WHERE} v.exchange, v.identity, v.place"


def search(
    db: Connection, words: str, day: date | None, exchange: str | None, limit: int, today: date
) -> list[Hit]:
    """The best matches first, each rule once: its version of the day, or else its latest that matches."""
    terms = [phrase or word for phrase, word in _TERM.findall(words) if re.search(r"[^\W_]", phrase or word)]
    if not terms:
        raise UsageError("Give at least one word or number to search for.")
    query = " ".join(_quoted(term) for term in terms)
    given = {"query": query, "exchange": exchange, "day": day and day.isoformat(), "most": MOST_RANKED}
    many = db.execute("SELECT 1 FROM search WHERE search MATCH :query LIMIT 1 OFFSET :most", given).fetchone()
    latest: dict[tuple[str, str], tuple[int, int]] = {}
    for row_id, code, identity, place in db.execute(_IN_ORDER if many else _RANKED, given):
        if (code, identity) in latest or len(latest) < limit:
            latest[code, identity] = max(latest.get((code, identity), (0, 0)), (place, row_id))
        elif many:
            break
    return [_hit(db, query, row_id, day, today) for _, row_id in latest.values()]


def unsearched(library: Path, day: date | None, exchange: str | None) -> str:
    """A caveat, if some of the text of that day is not there to search."""
    with database.reading(library) as db:
        count = db.execute(
            "SELECT count(*) FROM versions WHERE NOT complete AND until > :day AND start <= :day "
            "AND exchange = coalesce(:exchange, exchange)",
            {"day": day and day.isoformat(), "exchange": exchange and exchange.upper()},
        ).fetchone()[0]
    rules = "1 rule is" if count == 1 else f"{count} rules are"
    return f"On this day {rules} unknown in whole or part, and that text was not searched." * bool(count)


def versions_citing(db: Connection, exchange: str, rule: str, day: date) -> list[Standing]:
    """Those in force on a day whose text holds a rule's number."""
    rows = db.execute(
        "SELECT v.data FROM search JOIN versions v ON v.id = search.rowid WHERE search MATCH ?1 "
        "AND v.exchange = ?2 AND v.start <= ?3 AND v.until > ?3 ORDER BY v.key",
        (_quoted(rule), exchange, day.isoformat()),
    )
    return [codec.load(Standing, data) for (data,) in rows]


def _quoted(term: str) -> str:
    """The term as an FTS5 string, so that nothing in it is query syntax. A closing * asks for a prefix."""
    text = term.encode(errors="replace").decode().replace("\0", " ")
    return '"' + text.replace('"', '""') + '"' + "*" * text.endswith("*")


def _hit(db: Connection, query: str, row_id: int, day: date | None, today: date) -> Hit:
    heading, text, data = db.execute(
        "SELECT highlight(search, 0, ?1, ?2), highlight(search, 1, ?1, ?2), v.data "
        "FROM search JOIN versions v ON v.id = search.rowid WHERE search MATCH ?3 AND search.rowid = ?4",
        (_OPEN, _CLOSE, query, row_id),
    ).fetchone()
    standing = codec.load(Standing, data)
    version = standing.on(day) if day else standing.throughout(today)
    lines = text.split("\n")
    matched = [
        len({word.casefold() for word in re.findall(f"{_OPEN}([^{_CLOSE}]*)", line)}) for line in lines
    ]
    if not any(matched):
        return Hit(version, "", _passage(heading))
    best = matched.index(max(matched))
    return Hit(version, provision_name(version.blocks[best].path), _passage(lines[best]))


def _passage(line: str) -> tuple[Span, ...]:
    first = max(line.find(_OPEN), 0)
    start = line.rfind(" ", 0, first - AROUND) + 1 if first > AROUND else 0
    end = line.find(" ", first + 2 * AROUND)
    excerpt = "… " * (start > 0) + (line[start:] if end < 0 else f"{line[start:end]}{_CLOSE} …")
    spans = []
    for piece in excerpt.split(_CLOSE):
        before, _, match = piece.partition(_OPEN)
        spans += [Span(before), Span(match, style=Style.BOLD)]
    return tuple(span for span in spans if span.text)
