"""Every check that `review` runs on the rules of one filing."""

from dataclasses import replace

from ruletrail.model.checks.before_filing import text_findings
from ruletrail.model.checks.copies import clean_copy_findings, contents_findings
from ruletrail.model.checks.lookups import Lookups
from ruletrail.model.checks.products import Sibling, may_name_a_product, product_findings
from ruletrail.model.checks.stale_references import stale_references
from ruletrail.model.document import Medium
from ruletrail.model.filing import Action, Filing, FilingStatus
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.clock import date_findings


def check_filing(filing: Filing, library: Lookups) -> list[Finding]:
    """A joint filing is checked once for each exchange, as `Filing.at` gives it."""
    titles = {a.rule: a.new_title for a in filing.amendments if a.action is not Action.REPEAL}
    beside = library.rules_beside(filing.changes) if any(map(may_name_a_product, filing.changes)) else ()
    siblings = [Sibling(v.rule, v.title, v.chapter_title, v.blocks) for v in beside if v.blocks]
    found = [
        *clean_copy_findings(filing),
        *contents_findings(filing.contents, titles),
        *product_findings(filing.changes, siblings),
        *text_findings(filing, library),
    ]
    if filing.status is FilingStatus.CERTIFIED:
        # What a letter does not say of its date is missing from its first page.
        first_page = 1 if filing.files[0].pages else None
        found += [replace(finding, page=finding.page or first_page) for finding in date_findings(filing)]
        if filing.effective and filing.effective.day:
            found += stale_references(filing, library)
    for scan in (file for file in filing.files if file.medium == Medium.SCAN):
        message = f"{scan.name} is a scan, read by OCR. Check its dates and numbers against the pages."
        found.append(Finding(FindingKind.UNREADABLE, Severity.NOTE, message, file=scan.sha256))
    return found
