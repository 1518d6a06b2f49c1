"""Redlines between two days, or across one filing."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ruletrail.library.query import naming
from ruletrail.library.query.current_through import Currencies
from ruletrail.library.query.lookup import Load, book_order, lineage, standings_on, version_on
from ruletrail.library.query.other_names import own_citation
from ruletrail.library.query.show import as_cited, cited_version, whole_version
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.answers import Comparison, Redline
from ruletrail.model.compare.comparison import amendment_redline, comparison_of, differs, version_redline
from ruletrail.model.errors import NotFoundError
from ruletrail.model.filing import Action, Filing
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.stored_version import Standing, holder_on
from ruletrail.model.text.blocks import Span
from ruletrail.model.text.numbers import is_under, rule_key


def diff_rule(db: Connection, citation: str, code: str | None, start: date, end: date) -> Comparison:
    """Of the rule that has the number at the end, or else at the start, with the rules under it."""
    citation, code = own_citation(db, citation, end, code)
    number, code, under = naming.subrules(db, citation, code)
    if under and not naming.has_rule(db, number, code):
        old, new = (whole_version(db, number, day, code) for day in (start, end))
        return _comparison(old, new, start, end)
    exchange, rule, path = naming.locate(db, citation, code)
    if path:
        cited_version(db, citation, end, exchange)  # raises if no version has that provision
    candidates = [version_on(db, exchange, rule, day) for day in (end, start)]
    identity = next((v for v in candidates if v.status is Status.IN_FORCE), candidates[0]).identity
    currencies = Currencies(db)
    old, new = (as_cited(db, _on(currencies, exchange, identity, day), path, day) for day in (start, end))
    caveats = [
        f"On {start} this number belonged to another rule, “{other.title}”, which is not compared here."
        for other in candidates[1:]
        if other.identity != identity and other.status is Status.IN_FORCE
    ]
    return _comparison(old, new, start, end, caveats)


def _comparison(
    old: RuleVersion, new: RuleVersion, start: date, end: date, caveats: Sequence[str] = ()
) -> Comparison:
    title = f"{new.exchange} {new.citation}"
    found = comparison_of(title, start.isoformat(), end.isoformat(), [version_redline(old, new)], caveats)
    return replace(found, current_through=new.current_through, as_of=end)


def diff_book(
    db: Connection, exchange: str | None, chapter: str | None, start: date, end: date
) -> Comparison:
    currencies = Currencies(db)
    sides = [
        {
            (s.version.exchange, s.version.identity): currencies.on(s.on(day), day)
            for s in standings_on(db, day, exchange, chapter)
        }
        for day in (start, end)
    ]
    pairs = [
        (sides[0].get(key) or _on(currencies, *key, start), sides[1].get(key) or _on(currencies, *key, end))
        for key in sides[0] | sides[1]
    ]
    pairs.sort(key=lambda pair: book_order(pair[1]))
    # Within one version nothing changes, unless a filing that the library lacks did it.
    changed = [
        (old, new)
        for old, new in pairs
        if (old.start, old.end) != (new.start, new.end) or old.caveats != new.caveats
    ]
    known = [(old, new) for old, new in changed if Status.UNKNOWN not in (old.status, new.status)]
    redlines = [redline for old, new in known if differs(redline := version_redline(old, new))]
    unknown = [new.rule for old, new in pairs if Status.UNKNOWN in (old.status, new.status)]
    caveats = [
        f"These rules could not be compared, because their text on one of the days is not known: "
        f"{', '.join(unknown)}. The history of each names the filings that the library lacks."
    ] * bool(unknown)
    codes = ", ".join(dict.fromkeys(code for code, _ in sorted(sides[0] | sides[1])))
    title = f"{exchange or codes} {f'Chapter {chapter}' if chapter else 'rulebook'}".strip()
    found = comparison_of(title, start.isoformat(), end.isoformat(), redlines, caveats)
    live = (new for old, new in pairs if {old.status, new.status} != {Status.NOT_IN_FORCE})
    return replace(found, current_through=currencies.of_all(live), as_of=end)


def _on(currencies: Currencies, exchange: str, identity: str, day: date) -> RuleVersion:
    standing = holder_on(lineage(currencies.db, exchange, identity), day)
    assert standing
    return currencies.on(standing.on(day), day)


def versions_across(
    db: Connection, filing: Filing, load: Load = codec.load
) -> dict[tuple[str, bool], tuple[RuleVersion, RuleVersion]]:
    """Each version that a filing made, with the one before it, by rule key and whether it is a repeal."""
    rows = db.execute(
        "SELECT old.data, new.data FROM versions new INDEXED BY versions_by_filing JOIN versions old "
        "ON (old.exchange, old.identity, old.place) = (new.exchange, new.identity, new.place - 1) "
        "WHERE new.filing = ? AND new.exchange = ? ORDER BY new.identity, new.place",
        (filing.submission, filing.exchange),
    )
    found: dict[tuple[str, bool], tuple[RuleVersion, RuleVersion]] = {}
    for row in rows:
        old, new = (load(Standing, data).version for data in row)
        found.setdefault((rule_key(new.rule), new.status is Status.NOT_IN_FORCE), (old, new))
    return found


def _redlines_at(db: Connection, filing: Filing) -> list[Redline]:
    currencies = Currencies(db)
    across = {
        key: (currencies.dated(old), currencies.dated(new))
        for key, (old, new) in versions_across(db, filing).items()
    }
    redlines = []
    for amendment in filing.changes:
        versions = across.pop((rule_key(amendment.rule), amendment.action is Action.REPEAL), None)
        # No two versions show all of an amendment whose provisions take effect on several days.
        comparable = versions and versions[0].status is not Status.UNKNOWN and not amendment.later_phases
        redlines.append(
            version_redline(*versions) if versions and comparable else amendment_redline(filing, amendment)
        )
    return redlines + [version_redline(*versions) for versions in across.values()]


def diff_filing(
    db: Connection, filing: Filing, rule: str | None, exchange: str | None, today: date
) -> Comparison:
    """What it did to the library's text; where it is not in force, its own marks."""
    codes = [exchange] if exchange else [filer.code for filer in filing.letter.exchanges]
    distinct = any(amendment.exchanges for amendment in filing.changes)
    redlines = []
    for code in codes if distinct else codes[:1]:
        whose = (Span(f"{code} "),) * (distinct and len(codes) > 1)
        redlines += [replace(r, heading=whose + r.heading) for r in _redlines_at(db, filing.at(code))]
    if rule:
        redlines = [r for r in redlines if any(v and is_under(v.rule, rule) for v in (r.old, r.new))]
        if not redlines:
            raise NotFoundError(f"Filing {filing.submission} does not change {cite(rule)}.")
    standing = filing.standing(today)
    caveats: Sequence[str] = [] if standing == "effective" else [f"Filing {filing.submission} is {standing}."]
    title = f"{'/'.join(codes)} filing {filing.submission}"
    found = comparison_of(
        title, f"before {filing.submission}", f"after {filing.submission}", redlines, caveats
    )
    return replace(found, current_through=Currencies(db).of_all(r.new for r in redlines if r.old and r.new))
