"""Full-text search of rule versions and of cover letters."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.library.query.current_through import Currencies
from ruletrail.library.query.naming import known_exchange
from ruletrail.library.query.search_terms import Query, best_line, parse_query, passage, quoted
from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.model.answers import FilingHit, Hit, Hits
from ruletrail.model.compare.changes import provision_name
from ruletrail.model.filing import Filing
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.numbers import submission_key

MOST_RANKED = 1000  # matching versions; words that common rank nothing, and scoring them all is slow

_FOUND = "SELECT v.id, v.exchange, v.identity, v.place FROM "
_IN_SCOPE = (
    "v.exchange = coalesce(:exchange, v.exchange) AND (:day IS NULL OR (v.start <= :day AND v.until > :day))"
)


def search_page(
    library: Path, words: str, day: date | None, exchange: str | None, size: int, page: int = 1
) -> Hits:
    """One page of the rules that match, and of the filings. Pages count from 1."""
    offset = (page - 1) * size
    with database.reading(library) as db:
        code = known_exchange(db, exchange)
        rules = search(db, words, day, code, size + 1, date.today(), offset)
        filings = search_filings(db, words, day, code, size + 1, offset)
    more = bool(rules[size:] or filings[size:])
    return Hits(words, tuple(rules[:size]), unsearched(library, day, code), tuple(filings[:size]), more)


def search(
    db: Connection,
    words: str,
    day: date | None,
    exchange: str | None,
    limit: int,
    today: date,
    offset: int = 0,
) -> list[Hit]:
    """The best matches first, each rule once: its version of the day, or else its latest that matches."""
    query = parse_query(words)
    matches, given = query.condition(db, "search")
    given |= {"exchange": exchange, "day": day and day.isoformat(), "most": MOST_RANKED}
    many = db.execute(f"SELECT 1 FROM search WHERE {matches} LIMIT 1 OFFSET :most", given).fetchone()
    where = f"ON v.id = search.rowid WHERE {matches} AND {_IN_SCOPE} ORDER BY"
    if many:
        found = f"{_FOUND} versions v CROSS JOIN search {where} v.exchange, v.identity, v.place"
    else:
        order = f"{_rank(query, 'search')}, v.exchange, v.key, v.place"
        found = f"{_FOUND} search CROSS JOIN versions v {where} {order}"
    latest: dict[tuple[str, str], tuple[int, int]] = {}
    for row_id, code, identity, place in db.execute(found, given):
        if (code, identity) in latest or len(latest) < offset + limit:
            latest[code, identity] = max(latest.get((code, identity), (0, 0)), (place, row_id))
        elif many:
            break
    hits = [_hit(db, query, row_id, day, today) for _, row_id in list(latest.values())[offset:]]
    currencies = Currencies(db)
    return [
        replace(hit, version=currencies.on(hit.version, day) if day else currencies.throughout(hit.version))
        for hit in hits
    ]


def _rank(query: Query, table: str) -> str:
    """A match in a heading counts for more. Prefixes alone have no score, so there it only comes first."""
    return f"bm25({table}, 4.0, 1.0)" if query.match else f"NOT has_prefixes({table}.heading, '')"


def search_filings(
    db: Connection, words: str, day: date | None, exchange: str | None, limit: int, offset: int = 0
) -> list[FilingHit]:
    """Those whose number is the words, then those filed by the day whose letter or subject has them."""
    query = parse_query(words)
    matches, given = query.condition(db, "letters")
    number = submission_key(words.encode(errors="replace").decode().strip('"“” '))
    given |= {"exchange": exchange, "day": day and day.isoformat(), "number": number}
    own = "(:exchange IS NULL OR instr(' ' || exchanges || ' ', ' ' || :exchange || ' '))"
    numbered = f"SELECT owner, NULL FROM filings WHERE number = :number AND {own} ORDER BY owner"
    worded = (
        "SELECT f.owner, letters.rowid FROM letters CROSS JOIN filings f ON f.owner = letters.owner "
        f"WHERE {matches} AND {own} AND number != :number AND (:day IS NULL OR coalesce(filed, '') <= :day) "
        f"ORDER BY {_rank(query, 'letters')}, filed DESC, f.owner"
    )
    rows = db.execute(numbered, given).fetchall()
    lacking = [] if rows else _cited_only(db, number, exchange)
    found = [*lacking, *rows, *db.execute(worded, given)][offset : offset + limit]
    return [item if isinstance(item, FilingHit) else _filing_hit(db, query, *item) for item in found]


def _filing_hit(db: Connection, query: Query, owner: str, row: int | None) -> FilingHit:
    (summary,) = db.execute("SELECT summary FROM filings WHERE owner = ?", (owner,)).fetchone()
    filing = codec.load(Filing, summary)
    text = query.highlighted(db, "letters", row)[1] if row else ""
    best = best_line(text)
    return FilingHit(
        filing.exchange,
        filing.submission,
        filing.letter.subject,
        filing.letter.filed,
        tuple(amendment.rule for amendment in filing.changes),
        () if best is None else passage(text.split("\n")[best]),
    )


def _cited_only(db: Connection, number: str, exchange: str | None) -> list[FilingHit]:
    """A filing that the library lacks, with the rules whose history notes cite it."""
    rows = db.execute(
        "SELECT exchange, cited, rule FROM citations WHERE number = ? AND exchange = coalesce(?, exchange) "
        "ORDER BY exchange, page, rule",
        (number, exchange),
    )
    cited: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for code, submission, rule in rows:
        cited[code].append((submission, rule))
    return [
        FilingHit(code, own[0][0], "", None, tuple(dict.fromkeys(rule for _, rule in own)), held=False)
        for code, own in cited.items()
    ]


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
    """Those in force on a day whose text holds a rule's number, or other words."""
    rows = db.execute(
        "SELECT v.data FROM search JOIN versions v ON v.id = search.rowid WHERE search MATCH ?1 "
        "AND v.exchange = ?2 AND v.start <= ?3 AND v.until > ?3 ORDER BY v.key, v.identity",
        (quoted(rule), exchange, day.isoformat()),
    )
    return [codec.load(Standing, data) for (data,) in rows]


def _hit(db: Connection, query: Query, row_id: int, day: date | None, today: date) -> Hit:
    heading, text = query.highlighted(db, "search", row_id)
    standing = codec.load(
        Standing, db.execute("SELECT data FROM versions WHERE id = ?", (row_id,)).fetchone()[0]
    )
    version = standing.on(day) if day else standing.throughout(today)
    if (best := best_line(text)) is None:
        return Hit(version, "", passage(heading))
    return Hit(version, provision_name(version.blocks[best].path), passage(text.split("\n")[best]))
