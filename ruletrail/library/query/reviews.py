"""Review: what the checks found when each filing was derived, with what replay and the rulebooks raise."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.reviews import Account, Findings
from ruletrail.library.store.sources import dismissed_ids
from ruletrail.model.answers import FilingReview, Review
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.checks.missing_filings import Cited, missing_findings
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import rule_key, rule_order


def review_filings(
    db: Connection, owners: Sequence[str], *, whole_library: bool = False, exchange: str | None = None
) -> Review:
    found = review_findings(db, owners, whole_library=whole_library, exchange=exchange)
    reviewed = tuple(_reviewed(db, owner) for owner in owners)
    documents = _documents(db, [one.filing for one in reviewed], (*found.findings, *found.dismissed))
    return replace(found, filings=reviewed, documents=tuple(documents.items()))


def review_findings(
    db: Connection, owners: Sequence[str], *, whole_library: bool, exchange: str | None
) -> Review:
    """The findings alone, for which no filing is decoded."""
    findings = [finding for owner in owners for finding in _findings_on(db, owner)]
    if whole_library:
        findings += _rulebook_findings(db, exchange)
    ranked = sorted({finding.id: finding for finding in findings}.values(), key=_seriousness)
    dismissed = dismissed_ids(db, ranked)
    return Review(
        (),
        tuple(finding for finding in ranked if finding.id not in dismissed),
        tuple(finding for finding in ranked if finding.id in dismissed),
    )


def all_findings(db: Connection) -> Iterator[Finding]:
    yield from _rulebook_findings(db, None)
    for (owner,) in db.execute("SELECT owner FROM filings ORDER BY filed DESC").fetchall():
        yield from _findings_on(db, owner)


def _seriousness(finding: Finding) -> tuple[object, ...]:
    rank = list(Severity).index(finding.severity), list(FindingKind).index(finding.kind)
    return (
        rank,
        finding.exchange,
        finding.filing or "",
        finding.page or 0,
        rule_order(finding.rule or ""),
        finding.id,
    )


def _documents(db: Connection, filings: Sequence[Filing], findings: Sequence[Finding]) -> dict[str, str]:
    """What to call each file that a page number of the review is in."""
    names: dict[str, str] = {}
    for filing in filings:
        own = f"filing {filing.submission}"
        names |= {file.sha256: own if len(filing.files) == 1 else file.name for file in filing.files}
    query = "SELECT name, as_of FROM sources LEFT JOIN rulebooks ON owner = sha256 WHERE sha256 = ?"
    for file in sorted({finding.file for finding in findings if finding.file} - names.keys()):
        for name, as_of in db.execute(query, (file,)):
            names[file] = f"the rulebook of {long_date(date.fromisoformat(as_of))}" if as_of else name
    return names


def _reviewed(db: Connection, owner: str) -> FilingReview:
    [data] = db.execute("SELECT account FROM reviews WHERE owner = ?", (owner,)).fetchone()
    account = codec.load(Account, data)
    filing = load_filing(db, owner)
    unchecked = (a.rule for a in filing.changes if _lacks_earlier_text(db, owner, filing, a))
    return FilingReview(
        filing,
        account.clock,
        account.changes,
        account.purpose,
        account.moves,
        tuple(dict.fromkeys(unchecked)),
    )


def _lacks_earlier_text(db: Connection, owner: str, filing: Filing, amendment: Amendment) -> bool:
    """Whether it amends a rule that no rulebook or filing prints before it."""
    if amendment.action is not Action.AMEND:
        return False
    query = (
        "SELECT 1 FROM events e INDEXED BY events_by_key LEFT JOIN filings f USING (owner) "
        "LEFT JOIN rulebooks r USING (owner) WHERE e.exchange = ? AND e.key = ? AND e.owner != ? "
        "AND (f.filed <= ? OR r.as_of < ? OR coalesce(f.filed, r.as_of) IS NULL)"
    )
    effective = (amendment.effective and amendment.effective.day) or date.max
    days = (filing.letter.filed or effective).isoformat(), effective.isoformat()
    key = rule_key(amendment.old_rule or amendment.rule)
    codes = amendment.exchanges or [exchange.code for exchange in filing.letter.exchanges]
    return not all(db.execute(query, (code, key, owner, *days)).fetchone() for code in codes)


def _findings_on(db: Connection, owner: str) -> list[Finding]:
    """All that is wrong or doubtful in one filing, dismissed or not: by the checks, and by replay."""
    query = (
        "SELECT findings, exchanges, json_extract(summary, '$.letter.submission') "
        "FROM reviews JOIN filings USING (owner) WHERE owner = ?"
    )
    data, codes, submission = db.execute(query, (owner,)).fetchone()
    found = list(codec.load(Findings, data).findings)
    for code in codes.split():
        query = "SELECT data FROM findings INDEXED BY findings_by_filing WHERE filing = ? AND exchange = ?"
        found += [
            codec.load(Finding, data) for (data,) in db.execute(f"{query} ORDER BY key", (submission, code))
        ]
    return list({finding.id: finding for finding in reversed(found)}.values())


def draft_findings(library: Path, draft: Filing, day: date) -> list[Finding]:
    """The checks that `exhibit` shares with `review`, on a filing that is not in the library."""
    from ruletrail.library.query.review_lookups import LibraryLookups
    from ruletrail.model.checks.before_filing import letter_findings, text_findings

    with database.reading(library) as db:
        lookups = LibraryLookups(db, replace(draft, files=()), day)
        return [*letter_findings(draft), *text_findings(draft, lookups)]


def _rulebook_findings(db: Connection, exchange: str | None) -> list[Finding]:
    books = db.execute(
        "SELECT exchange, findings FROM rulebooks WHERE exchange = coalesce(?, exchange) ORDER BY owner",
        (exchange,),
    ).fetchall()
    findings = [finding for _, data in books for finding in codec.load(Findings, data).findings]
    for code in dict.fromkeys(code for code, _ in books):
        # Where two rulebooks disagree, the finding may belong to no filing in the library.
        findings += [
            codec.load(Finding, data)
            for (data,) in db.execute("SELECT data FROM findings WHERE exchange = ?", (code,))
        ]
        findings += _missing(db, code)
    return findings


def _missing(db: Connection, exchange: str) -> list[Finding]:
    """The filings that history notes cite and the library lacks."""
    held = {
        number.removesuffix("R"): filed
        for number, filed, codes in db.execute("SELECT number, filed, exchanges FROM filings")
        if exchange in codes.split()
    }
    lacking = defaultdict(list)
    query = (
        "SELECT number, cited, rule, day, page, owner FROM citations WHERE exchange = ? "
        "ORDER BY day, owner, page, rule"
    )
    for number, cited, rule, day, page, file in db.execute(query, (exchange,)):
        if number.removesuffix("R") not in held:
            lacking[number].append(Cited(cited, rule, date.fromisoformat(day), page, file))
    since = date.fromisoformat(min(filter(None, held.values()), default=date.max.isoformat()))
    found = missing_findings(list(lacking.values()), since)
    return [identified(finding, exchange, finding.filing) for finding in found]
