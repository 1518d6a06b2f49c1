"""Light answers for someone who is browsing: contents without the texts, and the files behind them."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ruletrail.library.library import Library
from ruletrail.library.query import naming
from ruletrail.library.query.books import book_on
from ruletrail.library.query.docket import with_docket_findings
from ruletrail.library.query.reviews import review_findings
from ruletrail.library.store import database
from ruletrail.library.store.filings import list_submissions
from ruletrail.library.store.sources import reading_of
from ruletrail.model.answers import Book, Review
from ruletrail.model.document import Document
from ruletrail.model.rules import INCOMPLETE
from ruletrail.model.text.blocks import Block, Kind

# A temporary view hides the table of the same name, from this connection alone.
_WITHOUT_TEXT = (
    "CREATE TEMP VIEW versions AS SELECT exchange, identity, key, chapter, start, until, "
    "json_remove(data, '$.version.blocks') AS data FROM main.versions"
)


class Published(NamedTuple):
    """A rulebook that was ingested."""

    exchange: str
    as_of: date
    file: str


def contents(library: Library, day: date, exchange: str) -> Book:
    """As `Library.book`, but a rule has no text: only a gap, if its text has any."""
    with database.reading(library.path) as db:
        code = naming.known_exchange(db, exchange)
        db.execute(_WITHOUT_TEXT)
        book = book_on(db, day, code, None)
    rules = (replace(r, blocks=(Block(Kind.GAP),)) if INCOMPLETE in r.caveats else r for r in book.rules)
    return replace(book, rules=tuple(rules))


def findings(library: Library, exchange: str) -> tuple[Review, set[str]]:
    """As `Library.review` of one exchange, but of its filings only the numbers."""
    with database.reading(library.path) as db:
        code = naming.known_exchange(db, exchange)
        held = list_submissions(db, code)
        found = review_findings(db, list(held), whole_library=True, exchange=code)
        return with_docket_findings(db, found, code, whole_library=True), set(held.values())


def published(library: Library) -> list[Published]:
    """The latest first."""
    with database.reading(library.path) as db:
        rows = db.execute("SELECT exchange, as_of, owner FROM rulebooks ORDER BY as_of DESC, owner")
        return [Published(code, date.fromisoformat(day), file) for code, day, file in rows]


def reading(library: Library, file: str) -> Document:
    """An ingested file as it was read."""
    with database.reading(library.path) as db:
        return reading_of(db, file)


def filing_of(library: Library, file: str) -> tuple[str, str] | None:
    """The exchange and number of the filing that a file belongs to."""
    with database.reading(library.path) as db:
        row = db.execute(
            "SELECT exchanges, json_extract(summary, '$.letter.submission') "
            "FROM claims JOIN filings USING (owner) WHERE sha256 = ?",
            (file,),
        ).fetchone()
    return (row[0].split()[0], row[1]) if row else None
