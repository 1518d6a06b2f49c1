"""Home: each exchange's latest filings and what takes effect next; and the full list of its filings."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library import overview
from ruletrail.model.answers import FilingList
from ruletrail.model.docket.missing import OPEN
from ruletrail.model.filing import EffectiveDate, Filing, FilingStatus
from ruletrail.model.findings import Severity
from ruletrail.render.records import filing_dates
from ruletrail.web.request_values import download, given_number, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("home", __name__)

LATEST = 8  # filings of each exchange on the home page; each must be reviewed for its count of findings
A_PAGE = 25


class Row(NamedTuple):
    filing: Filing
    standing: str
    findings: list[tuple[Severity, int]]  # the open ones, most serious first


@pages.get("/")
def show() -> ResponseReturnValue:
    site, today = current_site(), date.today()
    filings = site.ask(site.library.filings)
    if wanted_format():
        return download(FilingList(tuple(filings), today), "Filings")
    own = {code: _of(code, filings) for code in site.exchanges()}
    return render_template(
        "home.html",
        own=own,
        latest={code: _rows(found[:LATEST]) for code, found in own.items()},
        coming=_coming(filings, today),
        books={code: site.ask(overview.contents, site.library, today, code) for code in own},
        lacking=Counter(e.exchange for e in site.ask(site.library.docket).entries if e.holding in OPEN),
        published=site.ask(overview.published, site.library),
    )


@pages.get("/filings/<exchange>")
def filings(exchange: str) -> ResponseReturnValue:
    site = current_site()
    found = site.ask(site.library.filings, exchange=exchange)
    code = exchange.strip().upper()
    if wanted_format():
        return download(FilingList(tuple(found), date.today()), f"{code} filings")
    last = max(1, -(-len(found) // A_PAGE))
    page = min(given_number("page") or 1, last)
    rows = _rows(found[::-1][(page - 1) * A_PAGE : page * A_PAGE])
    return render_template("filings.html", exchange=code, rows=rows, page=page, last=last, total=len(found))


def _of(code: str, filings: list[Filing]) -> list[Filing]:
    return [f for f in reversed(filings) if any(exchange.code == code for exchange in f.letter.exchanges)]


def _rows(filings: Iterable[Filing]) -> list[Row]:
    return [Row(f, f.standing(date.today()), _open_findings(f)) for f in filings]


def _open_findings(filing: Filing) -> list[tuple[Severity, int]]:
    site = current_site()
    findings = site.ask(site.library.review, filing.submission, exchange=filing.exchange).findings
    return list(Counter(finding.severity for finding in findings).items())


def _coming(filings: Iterable[Filing], today: date) -> list[tuple[EffectiveDate, Filing]]:
    """Soonest first, and last what has no date yet."""
    coming = {
        (effective.day, filing.exchange, filing.submission): (effective, filing)
        for filing in filings
        if filing.status is FilingStatus.CERTIFIED
        for effective in filing_dates(filing)
        if not effective.day or effective.day > today
    }
    return sorted(coming.values(), key=lambda pair: pair[0].day or date.max)
