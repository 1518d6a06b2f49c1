"""Finding the stored versions of a rule by its number, as of a day."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ruletrail.library import codec
from ruletrail.library.database import Connection
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.numbering import is_number, rule_key, rule_order
from ruletrail.model.references import split_citation
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.standing import Standing, holder_on

MOST_SUGGESTED = 5
_DOTTED_PART = re.compile(r"(\d\w*)\.[A-Z](?:\.\w{1,3}){0,4}\.?")


def exchanges(db: Connection) -> dict[str, str]:
    """Each code in the library, with the exchange's name where a source gives it."""
    codes = {
        code for (listed,) in db.execute("SELECT DISTINCT exchanges FROM filings") for code in listed.split()
    }
    codes |= {code for (code,) in db.execute("SELECT exchange FROM rulebooks")}
    query = "SELECT name FROM filers WHERE code = ? ORDER BY rank, name LIMIT 1"
    return {code: (db.execute(query, (code,)).fetchone() or [""])[0] for code in sorted(codes)}


def known_exchange(db: Connection, code: str | None) -> str | None:
    if not code:
        return None
    code = code.strip().upper()
    if not db.execute(
        "SELECT 1 FROM versions WHERE exchange = ?", (code,)
    ).fetchone() and code not in exchanges(db):
        raise NotFoundError(
            f"The library has no exchange {code}. It has: {', '.join(exchanges(db)) or 'none'}."
        )
    return code


def locate(db: Connection, citation: str, exchange: str | None) -> tuple[str, str, tuple[str, ...]]:
    """For "1202(b)": the one exchange that has ever had such a rule, its number, and the provision's path."""
    rule, path = split_citation(citation.encode(errors="replace").decode())
    exchange = known_exchange(db, exchange)
    codes = _holders(db, rule, exchange)
    # 35802.I.1 has the form of a number, and may yet be paragraph 1 of part I of Rule 35802.
    if (
        not codes
        and (part := _DOTTED_PART.fullmatch(rule.upper()))
        and (codes := _holders(db, part[1], exchange))
    ):
        rule, path = part[1], (*(f"{label}." for label in rule[len(part[1]) :].strip(".").split(".")), *path)
    if len(codes) > 1:
        raise _ambiguous(rule, codes)
    if not codes:
        where = f" for {exchange}" if exchange else ""
        raise NotFoundError(f"The library has no rule {rule}{where}.{_nearest(db, rule, exchange)}")
    return codes[0], rule, path


def subrules(db: Connection, citation: str, exchange: str | None) -> tuple[str, str | None, list[str]]:
    """For "4.1": that number, its exchange, and every number that has stood under it, such as 4.1.1."""
    number, path = split_citation(citation)
    if path or "." not in number or not is_number(number):
        return number, exchange, []
    key, exchange = rule_key(number), known_exchange(db, exchange)
    rows = db.execute("SELECT exchange, rule FROM versions WHERE key > ? AND key < ?", (f"{key}.", f"{key}/"))
    found = {
        (code, rule) for code, rule in rows if exchange in (None, code) and rule.startswith(f"{number}.")
    }
    codes = sorted({code for code, _ in found} | set(_holders(db, number, exchange)))
    if len(codes) > 1:
        raise _ambiguous(number, codes)
    return number, codes[0] if codes else exchange, sorted({rule for _, rule in found}, key=rule_order)


def _ambiguous(rule: str, codes: Sequence[str]) -> UsageError:
    return UsageError(f"{cite(rule)} exists at {' and '.join(codes)}. Say which with --exchange.")


def _holders(db: Connection, rule: str, exchange: str | None) -> list[str]:
    rows = db.execute(
        "SELECT DISTINCT exchange FROM versions WHERE key = ? ORDER BY exchange", (rule_key(rule),)
    )
    return [code for (code,) in rows if exchange in (None, code)]


def _nearest(db: Connection, rule: str, exchange: str | None) -> str:
    from difflib import SequenceMatcher

    rows = db.execute(
        "SELECT rule, max(title) FROM versions WHERE exchange = coalesce(?, exchange) GROUP BY rule",
        (exchange,),
    )
    asked = rule_key(rule)
    scored = []
    for number, title in rows:
        key = rule_key(number)
        named = len(asked) > 3 and asked in f"{key} {rule_key(title)}"
        score = max(
            SequenceMatcher(None, asked[:80], key[:80]).ratio(),
            0.9 * named,
            0.9 * (sorted(asked) == sorted(key)),
        )
        # Of equally like numbers, those that begin alike are in the same chapter.
        shared = next((i for i, (a, b) in enumerate(zip(asked, key, strict=False)) if a != b), len(asked))
        scored.append((-score - shared / 100, rule_order(number), number))
    nearest = [number for score, _, number in sorted(scored)[:MOST_SUGGESTED] if score <= -0.5]
    return f" The nearest: {', '.join(nearest)}." if nearest else ""


def version_on(db: Connection, exchange: str, rule: str, day: date) -> RuleVersion:
    rows = db.execute(
        "SELECT data FROM versions WHERE key = ?1 AND exchange = ?2 AND until > ?3 AND start <= ?3 "
        "ORDER BY identity",
        (rule_key(rule), exchange, day.isoformat()),
    )
    if holder := holder_on((codec.load(Standing, data) for (data,) in rows), day):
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
    identity = version_on(db, exchange, rule, day).identity
    versions = [standing.throughout(today) for standing in lineage(db, exchange, identity)]
    if len(versions) > 1 and versions[0].status is not Status.IN_FORCE and not versions[0].start:
        del versions[0]  # the time before the rule is no version of it
    for other in _identities(db, exchange, rule):
        bearers = [
            s.version for s in lineage(db, exchange, other) if rule_key(s.version.rule) == rule_key(rule)
        ] * (other != identity)
        if last := next((v for v in reversed(bearers) if v.status is Status.IN_FORCE), None):
            when = (
                f"until {last.end}"
                if last.end and last.end <= day
                else f"from {bearers[0].start or 'before'}"
            )
            note = (
                f"Another rule, “{last.title}”, has had the number {last.rule} ({when}). "
                "Ask as of such a day for its history."
            )
            versions[0] = replace(versions[0], caveats=(*versions[0].caveats, note))
    return versions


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
    return version.exchange, not version.chapter, rule_order(version.chapter), rule_order(version.rule)


def known_chapter(db: Connection, chapter: str | None, exchange: str | None) -> str | None:
    if not chapter:
        return None
    number = chapter.upper().removeprefix("CHAPTER").strip()
    rows = db.execute(
        "SELECT DISTINCT chapter FROM versions WHERE exchange = coalesce(?, exchange)", (exchange,)
    )
    chapters = sorted((found for (found,) in rows if found), key=rule_order)
    if number not in chapters:
        raise NotFoundError(f"The library has no Chapter {number}. It has: {', '.join(chapters) or 'none'}.")
    return number
