"""Finding the stored versions of a rule by its number, as of a day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.library.query.current_through import Currency
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.rules import PREAMBLE, RuleVersion, Status, cite, opening_of
from ruletrail.model.stored_version import Standing, holder_on
from ruletrail.model.text.numbers import rule_key, rule_order

Load = Callable[[type[Standing], str], Standing]


def version_on(db: Connection, exchange: str, rule: str, day: date) -> RuleVersion:
    return Currency(db, exchange).on(stored_on(db, exchange, rule, day), day)


def stored_on(db: Connection, exchange: str, rule: str, day: date, load: Load = codec.load) -> RuleVersion:
    rows = db.execute(
        "SELECT data FROM versions WHERE key = ?1 AND exchange = ?2 AND until > ?3 AND start <= ?3 "
        "ORDER BY identity",
        (rule_key(rule), exchange, day.isoformat()),
    )
    if holder := holder_on((load(Standing, data) for (data,) in rows), day):
        return holder.on(day)
    return unheld(
        [s for identity in _identities(db, exchange, rule) for s in lineage(db, exchange, identity)],
        rule,
        day,
    )


def unheld(standings: Sequence[Standing], rule: str, day: date) -> RuleVersion:
    """The answer for a number that, on the day, a renumbering had yet to give or had taken away."""
    bearers = [s.version for s in standings if rule_key(s.version.rule) == rule_key(rule)]
    past = [version for version in bearers if version.end and version.end <= day]
    coming = [version for version in bearers if version.start and version.start > day]
    start = max((version.end for version in past if version.end), default=None)
    end = min((version.start for version in coming if version.start), default=None)
    near = next(v for v in past if v.end == start) if past else next(v for v in coming if v.start == end)
    then = holder_on((s for s in standings if s.version.identity == near.identity), day)
    assert then
    fates = {Status.IN_FORCE: f"was {cite(then.version.rule)}", Status.NOT_IN_FORCE: "was not in force"}
    fate, when = (
        fates.get(then.version.status, "is not known then"),
        f"until {start}" if past else f"from {end}",
    )
    caveat = f"No rule had the number {near.rule} on this day. “{near.title}”, which had it {when}, {fate}."
    answer = RuleVersion(
        near.exchange, near.rule, near.title, Status.NOT_IN_FORCE, start, end, caveats=(caveat,)
    )
    return replace(answer, chapter=near.chapter, chapter_title=near.chapter_title, identity=near.identity)


def _identities(db: Connection, exchange: str, rule: str) -> list[str]:
    # Sorted here: asked to do it, SQLite walks the whole exchange in that order instead of using the key.
    rows = db.execute(
        "SELECT identity FROM versions WHERE key = ? AND exchange = ?", (rule_key(rule), exchange)
    )
    return sorted({identity for (identity,) in rows})


def lineage(db: Connection, exchange: str, identity: str) -> list[Standing]:
    """Every version of one rule, under whatever number, oldest first."""
    query = "SELECT data FROM versions WHERE exchange = ? AND identity = ? ORDER BY place"
    return [codec.load(Standing, data) for (data,) in db.execute(query, (exchange, identity))]


def history(db: Connection, exchange: str, rule: str, day: date, today: date) -> list[RuleVersion]:
    """The versions of the rule that has the number on a day."""
    identity, currency = stored_on(db, exchange, rule, day).identity, Currency(db, exchange)
    versions = [currency.throughout(s.throughout(today)) for s in lineage(db, exchange, identity)]
    if len(versions) > 1 and versions[0].status is not Status.IN_FORCE and not versions[0].start:
        del versions[0]  # the time before the rule is no version of it
    others = (lineage(db, exchange, other) for other in _identities(db, exchange, rule) if other != identity)
    notes = [note for standings in others for note in _other_bearer(standings, rule, day)]
    return [replace(versions[0], caveats=(*versions[0].caveats, *notes)), *versions[1:]]


def versions_numbered(
    db: Connection, exchange: str, rules: Iterable[str], today: date
) -> Iterator[RuleVersion]:
    """Every version that has had one of these numbers, as a line of a history."""
    currency = Currency(db, exchange)
    for rule in rules:
        rows = db.execute(
            "SELECT data FROM versions WHERE key = ? AND exchange = ?", (rule_key(rule), exchange)
        )
        for (data,) in rows.fetchall():
            yield currency.throughout(codec.load(Standing, data).throughout(today))


def _other_bearer(standings: Sequence[Standing], rule: str, day: date) -> Iterator[str]:
    versions = [s.version for s in standings if s.version.status is Status.IN_FORCE]
    if held := [version for version in versions if rule_key(version.rule) == rule_key(rule)]:
        first, last = held[0], held[-1]
        when = f"until {last.end}" if last.end and last.end <= day else f"from {first.start or 'before'}"
        yield (
            f"Another rule, “{last.title}”, has had the number {last.rule} ({when}). "
            "Ask as of such a day for its history."
        )


def standings_on(
    db: Connection, day: date, exchange: str | None, chapter: str | None = None
) -> list[Standing]:
    """What answers to each number on a day, in rulebook order."""
    conditions = "".join(
        f" AND {column} = :{column}"
        for column, value in (("exchange", exchange), ("chapter", chapter))
        if value
    )
    rows = db.execute(
        f"SELECT exchange, key, data FROM versions WHERE start <= :day AND until > :day{conditions} "
        "ORDER BY identity",
        {"day": day.isoformat(), "exchange": exchange, "chapter": chapter},
    )
    by_number = defaultdict(list)
    for code, key, data in rows:
        by_number[code, key].append(codec.load(Standing, data))
    holders = filter(None, (holder_on(standings, day) for standings in by_number.values()))
    return sorted(holders, key=lambda standing: book_order(standing.version))


def book_order(version: RuleVersion) -> tuple[object, ...]:
    chapter = version.rule != PREAMBLE, not version.chapter, rule_order(version.chapter)
    return version.exchange, chapter, version.rule != opening_of(version.chapter), rule_order(version.rule)
