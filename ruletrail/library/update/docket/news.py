"""What a change to the library did to its filings and rules, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.model.filing import Filing
from ruletrail.model.rules import cite
from ruletrail.model.text.numbers import rule_order


class _Version(NamedTuple):
    exchange: str
    rule: str
    start: str
    filing: str


class Outline(NamedTuple):
    """Enough of the library to tell what has changed."""

    filings: dict[str, str]  # each one's summary, by its key
    versions: set[_Version]  # those that filings in the library made


def outline(db: Connection) -> Outline:
    made = db.execute(
        "SELECT exchange, rule, start, filing FROM versions WHERE start != '' "
        "AND filing IN (SELECT json_extract(data, '$.submission') FROM filing_clues)"
    )
    return Outline(dict(db.execute("SELECT owner, summary FROM filings")), {_Version(*row) for row in made})


def news(before: Outline, after: Outline) -> Iterator[str]:
    for owner, summary in sorted(after.filings.items()):
        if summary != before.filings.get(owner, summary):
            yield from _of_filing(codec.load(Filing, before.filings[owner]), codec.load(Filing, summary))
    for v in sorted(
        before.versions ^ after.versions, key=lambda v: (v.exchange, rule_order(v.rule), v.start)
    ):
        if v in after.versions:
            yield f"{v.exchange} {cite(v.rule)} changes on {v.start}, by filing {v.filing}."
        else:
            yield f"{v.exchange} {cite(v.rule)} no longer changes on {v.start} by filing {v.filing}."


def _of_filing(old: Filing, new: Filing) -> Iterator[str]:
    name = f"{new.exchange} filing {new.submission}"
    cited = f" ({', '.join(record.cited for record in new.docket)})" if new.docket else ""
    was, now = (filing.effective and filing.effective.day for filing in (old, new))
    if old.status is not new.status:
        yield f"{name} is now {new.status}{cited}."
    elif was != now:
        yield f"{name} now takes effect on {now or 'a date to be announced'}{cited}."
