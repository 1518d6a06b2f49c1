"""Running the checks on one filing, against all else that the library knows."""

from dataclasses import replace
from typing import NamedTuple

from ruletrail.library.query.review_lookups import LibraryLookups
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import Resumable
from ruletrail.library.store.reviews import Account, Findings
from ruletrail.model.assemble.caveats import identified
from ruletrail.model.checks.before_filing import letter_findings
from ruletrail.model.checks.disclosure import disclosure_findings
from ruletrail.model.checks.every_check import check_filing
from ruletrail.model.checks.filing_changes import filing_changes
from ruletrail.model.checks.purpose import stated_purpose
from ruletrail.model.filing import Filing
from ruletrail.model.findings import Finding
from ruletrail.model.part40.clock import clock_sentences


class Checked(NamedTuple):
    findings: Findings
    account: Account
    asked: set[tuple[str, str, str]]


def checked(db: Connection, filing: Filing, resumable: Resumable) -> Checked:
    of_letter = (*disclosure_findings(filing), *letter_findings(filing))
    findings = [*filing.findings, *(_placed(finding, filing) for finding in of_letter)]
    lookups = [LibraryLookups(db, filing, resumable=resumable)]
    changes, moves = filing_changes(filing, lookups[0])
    for own in (filing.at(exchange.code) for exchange in filing.letter.exchanges):
        lookups.append(LibraryLookups(db, own, resumable=resumable))
        findings += [_placed(finding, own) for finding in check_filing(own, lookups[-1])]
    return Checked(
        Findings(tuple(findings)),
        Account(clock_sentences(filing), changes, stated_purpose(filing.letter.text), moves),
        {question for one in lookups for question in one.asked},
    )


def _placed(finding: Finding, filing: Filing) -> Finding:
    located = replace(finding, file=finding.file or filing.files[0].sha256)
    return identified(located, filing.exchange, filing.submission)
