"""Review: each filing checked against itself and against all else that the library knows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.library.query.diffs import versions_across
from ruletrail.library.query.review_lookups import LibraryLookups
from ruletrail.library.store import codec, database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import BookFindings
from ruletrail.library.store.filings import load_filing
from ruletrail.library.store.sources import dismissed_ids
from ruletrail.model.answers import Change, FilingReview, Review
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.checks.before_filing import letter_findings, text_findings
from ruletrail.model.checks.disclosure import disclosure_findings
from ruletrail.model.checks.every_check import check_filing
from ruletrail.model.checks.notes import Cited, missing_findings
from ruletrail.model.compare.changes import list_changes
from ruletrail.model.compare.comparison import amendment_redline, version_redline
from ruletrail.model.compare.repeated_edits import group_repeats
from ruletrail.model.filing import Action, Filing
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.clock import clock_sentences
from ruletrail.model.rules import Status
from ruletrail.model.text.numbers import rule_key, rule_order


def review_filings(
    db: Connection, owners: Sequence[str], *, whole_library: bool = False, exchange: str | None = None
) -> Review:
    filings = [load_filing(db, owner) for owner in owners]
    findings = [finding for filing in filings for finding in findings_on(db, filing)]
    if whole_library:
        findings += _rulebook_findings(db, exchange)
    else:
        findings += [f for filing in filings for f in _missing(db, filing.exchange, filing)]
    ranked = sorted({finding.id: finding for finding in findings}.values(), key=_seriousness)
    dismissed = dismissed_ids(db)
    return Review(
        tuple(FilingReview(filing, clock_sentences(filing), _changes(db, filing)) for filing in filings),
        tuple(finding for finding in ranked if finding.id not in dismissed),
        tuple(finding for finding in ranked if finding.id in dismissed),
    )


def all_findings(db: Connection) -> Iterator[Finding]:
    yield from _rulebook_findings(db, None)
    for (owner,) in db.execute("SELECT owner FROM filings ORDER BY filed DESC").fetchall():
        filing = load_filing(db, owner)
        yield from findings_on(db, filing)
        yield from _missing(db, filing.exchange, filing)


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


def _changes(db: Connection, filing: Filing) -> tuple[Change, ...]:
    across = versions_across(db, filing) if any(a.action is Action.RESTATE for a in filing.changes) else {}
    changes = []
    for amendment in filing.changes:
        marked = amendment_redline(filing, amendment)
        versions = across.get((rule_key(amendment.rule), False))
        if amendment.action is not Action.RESTATE:
            whose = f" at {' and '.join(amendment.exchanges)}" * bool(amendment.exchanges)
            own = list_changes(amendment.rule, marked.heading, marked.blocks)
            changes += [replace(change, provision=(change.provision + whose).strip()) for change in own]
        elif versions and versions[0].status is Status.IN_FORCE:
            marked = version_redline(*versions)
            changes += list_changes(amendment.rule, marked.heading, marked.blocks)
        else:
            restated = Change("restated", amendment.rule, "", marked.blocks, "", "", page=amendment.page)
            changes.append(replace(restated, file=amendment.file))
    return group_repeats(changes, {amendment.rule: amendment.new_title for amendment in filing.changes})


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
        findings += _missing(db, code, None)
    return findings


def _missing(db: Connection, exchange: str, filing: Filing | None) -> list[Finding]:
    """The filings that history notes cite and the library lacks; with a filing, those on its rules since."""
    if not db.execute("SELECT 1 FROM rulebooks WHERE exchange = ?", (exchange,)).fetchone():
        return []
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
    cited = list(lacking.values())
    if filing:
        keys, since = {rule_key(amendment.rule) for amendment in filing.changes}, filing.letter.filed or since
        cited = [
            places for places in cited if any(rule_key(c.rule) in keys and c.day >= since for c in places)
        ]
    return [identified(finding, exchange, finding.filing) for finding in missing_findings(cited, since)]
