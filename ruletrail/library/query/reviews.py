"""Review: each filing checked against itself and against all else that the library knows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.library.query.review_lookups import LibraryLookups
from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import BookFindings
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.sources import dismissed_ids
from ruletrail.model.answers import FilingReview, Review
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.checks.before_filing import letter_findings, text_findings
from ruletrail.model.checks.disclosure import disclosure_findings
from ruletrail.model.checks.every_check import check_filing
from ruletrail.model.checks.filing_changes import filing_changes
from ruletrail.model.checks.notes import Cited, missing_findings
from ruletrail.model.checks.purpose import stated_purpose
from ruletrail.model.filing import Filing
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.clock import clock_sentences
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import rule_order


def review_filings(
    db: Connection, owners: Sequence[str], *, whole_library: bool = False, exchange: str | None = None
) -> Review:
    filings = [load_filing(db, owner) for owner in owners]
    findings = [finding for filing in filings for finding in findings_on(db, filing)]
    if whole_library:
        findings += _rulebook_findings(db, exchange)
    ranked = sorted({finding.id: finding for finding in findings}.values(), key=_seriousness)
    dismissed = dismissed_ids(db, ranked)
    return Review(
        tuple(_reviewed(db, filing) for filing in filings),
        tuple(finding for finding in ranked if finding.id not in dismissed),
        tuple(finding for finding in ranked if finding.id in dismissed),
        tuple(_documents(db, filings, ranked).items()),
    )


def all_findings(db: Connection) -> Iterator[Finding]:
    yield from _rulebook_findings(db, None)
    for (owner,) in db.execute("SELECT owner FROM filings ORDER BY filed DESC").fetchall():
        yield from findings_on(db, load_filing(db, owner))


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


def _reviewed(db: Connection, filing: Filing) -> FilingReview:
    changes, moves = filing_changes(filing, LibraryLookups(db, filing))
    return FilingReview(filing, clock_sentences(filing), changes, stated_purpose(filing.letter.text), moves)


def findings_on(db: Connection, filing: Filing) -> list[Finding]:
    """All that is wrong or doubtful in one filing, dismissed or not."""
    own = (f for exchange in filing.letter.exchanges for f in _findings_at(db, filing.at(exchange.code)))
    of_letter = [
        _placed(finding, filing) for finding in (*disclosure_findings(filing), *letter_findings(filing))
    ]
    return list({finding.id: finding for finding in reversed([*filing.findings, *of_letter, *own])}.values())[
        ::-1
    ]


def _placed(finding: Finding, filing: Filing) -> Finding:
    located = replace(finding, file=finding.file or filing.files[0].sha256)
    return identified(located, filing.exchange, filing.submission)


def _findings_at(db: Connection, filing: Filing) -> list[Finding]:
    """Those on the rules of its first exchange: what the checks find, and what replay found."""
    found = check_filing(filing, LibraryLookups(db, filing))
    query = "SELECT data FROM findings WHERE filing = ? AND exchange = ? ORDER BY key"
    replayed = [
        codec.load(Finding, data) for (data,) in db.execute(query, (filing.submission, filing.exchange))
    ]
    return [*(_placed(finding, filing) for finding in found), *replayed]


def draft_findings(library: Path, draft: Filing, day: date) -> list[Finding]:
    """The checks that `exhibit` shares with `review`, on a filing that is not in the library."""
    with database.reading(library) as db:
        lookups = LibraryLookups(db, replace(draft, files=()), day)
        return [*letter_findings(draft), *text_findings(draft, lookups)]


def _rulebook_findings(db: Connection, exchange: str | None) -> list[Finding]:
    books = db.execute(
        "SELECT exchange, findings FROM rulebooks WHERE exchange = coalesce(?, exchange) ORDER BY owner",
        (exchange,),
    ).fetchall()
    findings = [finding for _, data in books for finding in codec.load(BookFindings, data).findings]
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
