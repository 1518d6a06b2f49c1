"""The docket's records with what the library holds of each, and the findings on those that it lacks."""

from dataclasses import replace
from datetime import date

from ruletrail.library.query import naming
from ruletrail.library.store import codec
from ruletrail.library.store.database import Connection
from ruletrail.library.store.docket import all_entries
from ruletrail.model.answers import Review
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.docket.missing import OPEN, finding_of
from ruletrail.model.docket.records import Coverage, Docket, Entry
from ruletrail.model.errors import NotFoundError
from ruletrail.model.filing import Filing
from ruletrail.model.findings import Finding, Severity
from ruletrail.model.text.numbers import is_under


def docket_of(db: Connection, exchange: str | None) -> Docket:
    """`exchange` is the library's code or the docket's."""
    entries = all_entries(db)
    rows = db.execute("SELECT data FROM docket_coverage ORDER BY exchange")
    coverage = [codec.load(Coverage, data) for (data,) in rows]
    if exchange:
        code, held = " ".join(exchange.upper().split()), naming.exchanges(db)
        codes = (
            {code}
            if code in held
            else {e.exchange for e in entries if code in (e.exchange, e.record.organization)}
        )
        if not codes:
            known = ", ".join(sorted({*held, *(entry.exchange for entry in entries)})) or "none"
            raise NotFoundError(f"The library has no exchange {code}. It has: {known}.")
        entries = [entry for entry in entries if entry.exchange in codes]
        coverage = [one for one in coverage if one.exchange in codes]
    entries.sort(
        key=lambda entry: (entry.record.day or date.min, entry.record.number.zfill(12)), reverse=True
    )
    return Docket(tuple(entries), tuple(coverage))


def finding_on(entry: Entry) -> Finding:
    return identified(
        finding_of(replace(entry, holding=entry.dismissed or entry.holding)), entry.exchange, None
    )


def open_entries(db: Connection, exchange: str | None = None) -> list[Entry]:
    """Those with a finding, dismissed or not. A list of everyone's filings raises none on strangers."""
    rows = db.execute(
        "SELECT data FROM docket WHERE owner IS NULL OR json_extract(data, '$.holding') != 'held' "
        "ORDER BY length(number), number"
    )
    entries = [e for e in (codec.load(Entry, data) for (data,) in rows) if e.holding in OPEN or e.dismissed]
    codes = [exchange] if exchange else list(naming.exchanges(db)) if entries else []
    return [entry for entry in entries if not codes or entry.exchange in codes]


def with_docket_findings(
    db: Connection, review: Review, exchange: str | None, *, whole_library: bool
) -> Review:
    entries = open_entries(db, exchange)
    if not whole_library:
        entries = [entry for entry in entries if any(_bears_on(entry, one.filing) for one in review.filings)]
    if not entries:
        return review
    findings = [*review.findings, *(finding_on(entry) for entry in entries if not entry.dismissed)]
    return replace(
        review,
        findings=tuple(sorted(findings, key=lambda finding: list(Severity).index(finding.severity))),
        dismissed=(*review.dismissed, *(finding_on(entry) for entry in entries if entry.dismissed)),
    )


def _bears_on(entry: Entry, filing: Filing) -> bool:
    """Whether the record may be this filing, or names a rule that it changes."""
    if entry.exchange not in {exchange.code for exchange in filing.letter.exchanges}:
        return False
    named = (
        is_under(a.rule, rule) or is_under(rule, a.rule)
        for a in filing.changes
        for rule in entry.described.rules
    )
    return filing.submission in (entry.filing, *entry.candidates) or any(named)
