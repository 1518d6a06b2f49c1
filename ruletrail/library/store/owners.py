"""Whose filing or rulebook a file is: by what it says, what was given with it, and corrections."""

import re
from dataclasses import dataclass, replace
from hashlib import sha256

from ruletrail.ingest.parse.letter.exchanges import exchange_key, is_made_up, known_exchange
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.sources import FILING, Source, active_corrections
from ruletrail.model.filing import Exchange, Letter
from ruletrail.model.text.numbers import submission_key
from ruletrail.model.text.typography import wording

# Of the codes that files give to one exchange's name, the lowest rank is used for all of them.
_DEFINED, _GIVEN, _ON_COVER, _FROM_NUMBER, _INITIALS = range(5)


@dataclass(frozen=True, slots=True)
class Claim:
    exchanges: tuple[Exchange, ...]
    submission: str = ""  # empty for a rulebook


def exchanges_from(codes: str) -> tuple[Exchange, ...]:
    return tuple(Exchange(code) for code in dict.fromkeys(codes.upper().replace(",", " ").split()))


def defines_code(letter: Letter, exchange: Exchange) -> bool:
    """Whether the code is the letter's own, rather than a guess from the name or the submission's number."""
    text = f"{letter.subject} {letter.text}"
    if known_exchange(exchange.code):
        text = f"{letter.submission} {text}".upper()
    elif is_made_up(exchange):
        text = text.replace(exchange.name, "")
        text += " ".join(re.findall(r'[("“]\w+[)"”]', text)).upper()
    else:
        text = text.upper().replace(letter.submission.upper(), "")
    return re.search(rf"(?<!\w){re.escape(exchange.code)}(?![^\W\d])", text) is not None


def _with_filer(source: Source, letter: Letter) -> Letter:
    """A chapter that does not name its exchange is that of the files that came with it."""
    return replace(letter, exchanges=(source.given.filer,)) if source.given.filer else letter


def _given_code(source: Source, letter: Letter) -> str | None:
    """What was given with --exchange, unless the file is a letter that defines its own code."""
    defined = source.kind == FILING and any(defines_code(letter, e) for e in letter.exchanges)
    return None if defined else source.given.exchange


def _ranked_code(source: Source, letter: Letter, exchange: Exchange) -> tuple[int, str]:
    """The code that this file gives to an exchange's name, and how good its word is."""
    if known_exchange(exchange.name) or (source.kind == FILING and defines_code(letter, exchange)):
        return _DEFINED, exchange.code
    given = exchanges_from(_given_code(source, letter) or "")
    if len(given) == len(letter.exchanges) == 1:
        return _GIVEN, given[0].code
    if is_made_up(exchange):
        return _INITIALS, exchange.code
    return _FROM_NUMBER if source.kind == FILING else _ON_COVER, exchange.code


def submission_of(letter: Letter, source: Source) -> str:
    """A letter without a number goes by its date and subject, so its renderings still come together."""
    if letter.submission or source.given.submission:
        return source.given.submission or letter.submission
    if letter.filed:
        subject = wording(letter.subject or letter.text[:200]).casefold()
        return f"{letter.filed.isoformat()}-{sha256(subject.encode()).hexdigest()[:4]}"
    return source.name.rsplit(".", 1)[0]


def register_filers(db: Connection, source: Source, letter: Letter | None) -> set[str]:
    """Note the file's code for each exchange, or forget it. Returns the other files whose code changes."""
    letter = _with_filer(source, letter) if letter else Letter()
    named = [(exchange_key(exchange.name), exchange) for exchange in letter.exchanges if exchange.name]
    earlier = db.execute("SELECT name_key FROM filers WHERE sha256 = ?", (source.sha256,)).fetchall()
    before = {key: _code_for(db, key) for key, *_ in [*named, *earlier]}
    db.execute("DELETE FROM filers WHERE sha256 = ?", (source.sha256,))
    for key, exchange in named:
        db.execute(
            "INSERT INTO filers VALUES (?, ?, ?, ?, ?)",
            (source.sha256, key, *_ranked_code(source, letter, exchange), exchange.name),
        )
    recoded = [key for key, code in before.items() if code and code != _code_for(db, key)]
    others = (db.execute("SELECT sha256 FROM filers WHERE name_key = ?", (key,)) for key in recoded)
    return {file for rows in others for (file,) in rows} - {source.sha256}


def _code_for(db: Connection, name_key: str) -> str | None:
    row = db.execute(
        "SELECT code FROM filers WHERE name_key = ? ORDER BY rank, code LIMIT 1", (name_key,)
    ).fetchone()
    return row[0] if row else None


def claim_of(db: Connection, source: Source, letter: Letter) -> Claim:
    letter = _with_filer(source, letter)
    exchanges = tuple(
        replace(e, code=_code_for(db, exchange_key(e.name)) or e.code) for e in letter.exchanges
    )
    if given := _given_code(source, letter):
        exchanges = _recoded(exchanges, given)
    for correction in active_corrections(db, [source.sha256]):
        if correction.kind == "exchange":
            exchanges = _recoded(exchanges, correction.value)
    return Claim(exchanges, submission_of(letter, source) if source.kind == FILING else "")


def _recoded(exchanges: tuple[Exchange, ...], codes: str) -> tuple[Exchange, ...]:
    named = {exchange.code: exchange for exchange in exchanges}
    return tuple(named.get(exchange.code, exchange) for exchange in exchanges_from(codes))


def owner_of(source: Source, claim: Claim) -> str:
    if source.kind != FILING:
        return source.sha256
    codes = " ".join(sorted(exchange.code for exchange in claim.exchanges))
    return f"{codes}:{submission_key(claim.submission)}"


def claims_of(db: Connection, owner: str) -> dict[str, Claim]:
    rows = db.execute("SELECT sha256, data FROM claims WHERE owner = ? ORDER BY sha256", (owner,))
    return {file: codec.load(Claim, data) for file, data in rows}
