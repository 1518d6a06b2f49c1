"""What a person types, as the exchange, chapter or rule that the library has; or else the nearest."""

import re
from collections.abc import Iterator, Sequence

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.rules import cite
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.citations import split_citation
from ruletrail.model.text.labels import SUPPLEMENT_LABEL
from ruletrail.model.text.numbers import chapter_of, is_number, rule_key, rule_order

MOST_SUGGESTED = 5
_DOTTED_PART = re.compile(r"(\d\w*)\.[A-Z](?:\.\w{1,3}){0,4}\.?")
_TERM = re.compile(r'(.+) [“"]([^“”"]+)[”"]')  # 1 “Key Pair”
_SUPPLEMENT = re.compile(rf"(.+)({SUPPLEMENT_LABEL})")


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
    # 35802.I.1 and 410.01 have the form of numbers, and may yet be parts of Rules 35802 and 410.
    for number, labels in _as_parts(rule) if not codes else ():
        codes = [code for code in _holders(db, number, exchange) if _has_part(db, code, number, labels[0])]
        if codes:
            rule, path = number, (*labels, *path)
            break
    if len(codes) > 1:
        raise _ambiguous(rule, codes)
    if not codes:
        where = f" for {exchange}" if exchange else ""
        hints = _emptied(db, rule, exchange) + _nearest(db, rule, exchange)
        raise NotFoundError(f"The library has no rule {rule}{where}.{hints}")
    return codes[0], rule, path


def _as_parts(rule: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each way to read a number as a rule and the labels of a part of it."""
    if part := _DOTTED_PART.fullmatch(rule.upper()):
        first, *more = rule[len(part[1]) :].strip(".").split(".")
        yield part[1], tuple(f"{label}." for label in (first.upper(), *more))
    if part := _TERM.fullmatch(rule):
        yield part[1], (f"“{part[2]}”",)
    if part := _SUPPLEMENT.fullmatch(rule):
        yield part[1], (part[2],)


def _has_part(db: Connection, exchange: str, rule: str, label: str) -> bool:
    """4.12 is more likely a rule that the library lacks than material under a Rule 4 that shows none."""
    if not label.startswith("."):
        return True
    rows = db.execute("SELECT data FROM versions WHERE key = ? AND exchange = ?", (rule_key(rule), exchange))
    blocks = (block for (data,) in rows for block in codec.load(Standing, data).version.blocks)
    return any(re.fullmatch(SUPPLEMENT_LABEL, block.label) for block in blocks)


def subrules(db: Connection, citation: str, exchange: str | None) -> tuple[str, str | None, list[str]]:
    """For "4.1": that number, its exchange, and every number that has stood under it, such as 4.1.1."""
    number, path = split_citation(citation)
    if path or not is_number(number):
        return number, exchange, []
    key, exchange = rule_key(number), known_exchange(db, exchange)
    rows = db.execute("SELECT exchange, rule FROM versions WHERE key > ? AND key < ?", (f"{key}.", f"{key}/"))
    found = {
        (code, rule) for code, rule in rows if exchange in (None, code) and rule.startswith(f"{number}.")
    }
    holders = _holders(db, number, exchange)
    if holders and "." not in number:  # one exchange's Rule 4 is not another's Chapter 4
        found = {(code, rule) for code, rule in found if code in holders}
    codes = sorted({code for code, _ in found} | set(holders))
    if len(codes) > 1:
        raise _ambiguous(number, codes)
    return number, codes[0] if codes else exchange, sorted({rule for _, rule in found}, key=rule_order)


def has_rule(db: Connection, number: str, exchange: str | None) -> bool:
    return bool(_holders(db, number, exchange))


def _ambiguous(rule: str, codes: Sequence[str]) -> UsageError:
    return UsageError(f"{cite(rule)} exists at {' and '.join(codes)}. Say which with --exchange.")


def _holders(db: Connection, rule: str, exchange: str | None) -> list[str]:
    rows = db.execute(
        "SELECT DISTINCT exchange FROM versions WHERE key = ? ORDER BY exchange", (rule_key(rule),)
    )
    return [code for (code,) in rows if exchange in (None, code)]


def _emptied(db: Connection, rule: str, exchange: str | None) -> str:
    """A rule of a deleted chapter is no slip of the pen."""
    chapter = chapter_of(rule)
    row = db.execute(
        "SELECT exchange, cited, day FROM citations c WHERE rule = :name "
        "AND exchange = coalesce(:code, exchange) AND NOT EXISTS (SELECT 1 FROM versions v JOIN search "
        "ON search.rowid = v.id WHERE v.exchange = c.exchange AND chapter = :chapter AND until = '~') "
        "ORDER BY day DESC",
        {"name": f"Chapter {chapter}", "code": exchange, "chapter": chapter},
    ).fetchone()
    return f" {row[0]} Chapter {chapter} has had no rules since {row[2]} (filing {row[1]})." if row else ""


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
