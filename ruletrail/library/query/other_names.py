"""What else a person may call a part of a rulebook: "Section 8", "Appendix F", its title, or a term in it."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ruletrail.library.query import naming
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.errors import NotFoundError
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.citations import split_citation, with_articles_numbered
from ruletrail.model.text.numbers import is_number, rule_key, rule_order

_QUOTES = '“”"'
_DIVISION = re.compile(r"(?:chapter|section|article|part|regulation|§) ?(?=\w)", re.IGNORECASE)
_DESIGNATION = re.compile(r"(?:appendix|annex|schedule|exhibit|attachment|chapter|part) \w{1,4}\b ?")


class _Named(NamedTuple):
    exchange: str
    citation: str
    start: str
    until: str


def own_citation(db: Connection, typed: str, day: date, exchange: str | None) -> tuple[str, str | None]:
    """The citation and exchange that the library has for what was typed; the same, if it has that or none."""
    typed = with_articles_numbered(typed.encode(errors="replace").decode().strip())
    name, exchange = split_citation(typed)[0], naming.known_exchange(db, exchange)
    if is_number(name) or not rule_key(name):
        return typed, exchange
    bare = _DIVISION.sub("", typed, count=1) if _DIVISION.match(typed) else ""
    is_held = naming.has_rule(db, name, exchange)
    number = split_citation(bare)[0]
    # "Chapter 12" may be the name of that chapter's opening text; "Section 12" is only Rule 12.
    if (not is_held or rule_key(number) == rule_key(name)) and _is_numbered(db, number, exchange):
        return bare, exchange
    finders: Sequence[Callable[[Connection, str], Iterator[_Named]]] = (_designated, _defining, _titled)
    for find in () if is_held else finders:
        if found := [named for named in find(db, name) if exchange in (None, named.exchange)]:
            return _the_one(name, found, day.isoformat())
    return typed, exchange


def _is_numbered(db: Connection, number: str, exchange: str | None) -> bool:
    return is_number(number) and (
        naming.has_rule(db, number, exchange) or bool(naming.subrules(db, number, exchange)[2])
    )


def _the_one(name: str, found: Sequence[_Named], day: str) -> tuple[str, str]:
    """That of the day; or else the nearest before it, or after it."""
    last = max((named.until for named in found if named.start <= day), default=None)
    first = min(named.start for named in found)
    nearest = [n for n in found if n.start <= day < n.until] or [
        n for n in found if (n.until == last if last else n.start == first)
    ]
    choices = sorted({(n.citation, n.exchange) for n in nearest}, key=lambda c: (c[1], rule_order(c[0])))
    if len(choices) > 1:
        listed = "; ".join(f"{code} {citation}" for citation, code in choices[: naming.MOST_SUGGESTED])
        more = "; and more" * (len(choices) > naming.MOST_SUGGESTED)
        raise NotFoundError(f"Several parts match “{name}”: {listed}{more}. Ask for one of them.")
    return choices[0]


def _designated(db: Connection, name: str) -> Iterator[_Named]:
    if _DESIGNATION.fullmatch(key := rule_key(name)):
        query = "SELECT exchange, rule, start, until FROM versions WHERE key > ?1 || ' ' AND key < ?1 || '!'"
        yield from map(_Named._make, db.execute(query, (key,)))


def _titled(db: Connection, name: str) -> Iterator[_Named]:
    key = rule_key(name)
    for _, title, *named in _with_words(db, "heading", name):
        if key in (own := rule_key(title), _DESIGNATION.sub("", own, count=1)):
            yield _Named(*named)


def _defining(db: Connection, name: str) -> Iterator[_Named]:
    from ruletrail.model.text.glossary import definition_of

    for row, title, exchange, rule, start, until in _with_words(db, "text", name):
        [data] = db.execute("SELECT data FROM versions WHERE id = ?", (row,)).fetchone()
        if definition_of(name, title, codec.load(Standing, data).version.blocks):
            yield _Named(exchange, f"{rule} “{name.strip(_QUOTES)}”", start, until)


def _with_words(db: Connection, column: str, words: str) -> list[tuple[int, str, str, str, str, str]]:
    """The versions in force that have the words in a row."""
    query = (
        "SELECT id, title, exchange, rule, start, until FROM versions "
        "WHERE id IN (SELECT rowid FROM search WHERE search MATCH ?)"
    )
    phrase = " ".join(re.findall(r"[^\W_]+", words))
    return db.execute(query, (f'{column}: "{phrase}"',)).fetchall()
