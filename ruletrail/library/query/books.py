"""The point-in-time rulebook, and the source behind each passage of a rule."""

from dataclasses import replace
from datetime import date
from itertools import groupby

from ruletrail.library.query.current_through import Currencies
from ruletrail.library.query.lookup import lineage, standings_on
from ruletrail.library.query.naming import exchanges
from ruletrail.library.query.show import versions_under
from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import source_names
from ruletrail.model.answers import Blame, Book, Passage
from ruletrail.model.compare.changes import provision_name
from ruletrail.model.rules import RuleVersion, Status, gap_notice
from ruletrail.model.text.blocks import Kind, Span, text_of


def rules_on(db: Connection, day: date, exchange: str | None, chapter: str | None) -> list[RuleVersion]:
    standings, currencies = standings_on(db, day, exchange, chapter), Currencies(db)
    listed = (s for s in standings if s.version.status is not Status.NOT_IN_FORCE or s.reserved)
    rules = [currencies.on(standing.on(day), day) for standing in listed]
    titles = {(rule.exchange, rule.chapter): rule.chapter_title for rule in rules if rule.chapter_title}
    return [replace(rule, chapter_title=titles.get((rule.exchange, rule.chapter), "")) for rule in rules]


def book_on(db: Connection, day: date, exchange: str | None, chapter: str | None) -> Book:
    rules, names = rules_on(db, day, exchange, chapter), exchanges(db)
    codes = list(dict.fromkeys(rule.exchange for rule in rules)) or ([exchange] if exchange else list(names))
    return Book(
        ", ".join(codes),
        "; ".join(names[code] or code for code in codes),
        day,
        tuple(rules),
        tuple(name for code in codes for name in source_names(db, code)),
        tuple(filter(None, (_coverage(db, code, day) for code in codes))),
        chapter,
        current_through=Currencies(db).of_all(rules),
    )


def _coverage(db: Connection, exchange: str, day: date) -> str:
    first, last = db.execute(
        "SELECT min(as_of), max(as_of) FROM rulebooks WHERE exchange = ?", (exchange,)
    ).fetchone()
    if not first:
        return (
            f"The library holds no published {exchange} rulebook. This book has only the rules that its "
            f"{exchange} filings print, and does not reflect filings that the library lacks."
        )
    if last <= day.isoformat():
        return ""  # what may have changed since is for `current_through` to say
    return (
        f"This day is before the {exchange} rulebook of {last}. A rule that was deleted in between, and "
        "that no source in the library prints, is not in this book."
    )


def blame_of(db: Connection, version: RuleVersion, day: date) -> Blame:
    parts = [version, *versions_under(db, version.exchange, version.rule, day)]
    versions = [standing.version for part in parts for standing in lineage(db, part.exchange, part.identity)]
    starts = {other.filing: other.start for other in reversed(versions) if other.start}
    passages = []
    for index, block in enumerate(version.blocks):
        provision = provision_name(block.path)
        if block.kind is Kind.GAP:
            passages.append(Passage(gap_notice(block), provision, None, False, None, None, None, None, index))
            continue
        spans = [span for cell in block.cells for span in (Span("\t"), *cell.spans)][1:] or list(block.spans)
        for origin, run in groupby(_with_spaces_attached(spans), lambda span: span.origin):
            own = list(run)
            first = next((span for span in own if span.page), own[0])
            source, added, file = (
                (origin.source, origin.added, origin.file) if origin else (None, False, None)
            )
            effective = starts.get(source) if added else None
            passages.append(
                Passage(text_of(own), provision, source, added, effective, first.page, first.box, file, index)
            )
    return Blame(version, tuple(passages))


def _with_spaces_attached(spans: list[Span]) -> list[Span]:
    """White space goes with the words before it, so that it makes no passage of its own."""
    origin = next((span.origin for span in spans if span.text.strip()), None)
    attached = []
    for span in spans:
        origin = span.origin if span.text.strip() else origin
        attached.append(span if span.origin == origin else replace(span, origin=origin))
    return attached
