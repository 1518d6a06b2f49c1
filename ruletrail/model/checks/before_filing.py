"""The checks that a draft must pass as much as a filing: `exhibit` and `review` both run these."""

from ruletrail.model.checks.incomplete_letter import statement_findings
from ruletrail.model.checks.label_sequence import label_findings
from ruletrail.model.checks.lookups import Lookups
from ruletrail.model.checks.new_citations import citation_findings
from ruletrail.model.checks.placeholders import letter_placeholders, placeholder_findings
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Finding
from ruletrail.model.rules import Status
from ruletrail.model.text.blocks import Block


def letter_findings(filing: Filing) -> list[Finding]:
    """Required statements that the letter lacks, and drafting notes that it holds. None without a letter."""
    return [*statement_findings(filing), *letter_placeholders(filing.letter.text)]


def text_findings(filing: Filing, library: Lookups) -> list[Finding]:
    """Labels, drafting notes and citations in the rules as amended."""
    return [
        *(found for a in filing.changes for found in label_findings(a, _whole_texts(a, library))),
        *placeholder_findings(filing.changes),
        *citation_findings(filing, library),
    ]


def _whole_texts(
    amendment: Amendment, library: Lookups
) -> tuple[tuple[Block, ...], tuple[Block, ...]] | None:
    versions = (
        library.before_and_after(amendment) if amendment.action in (Action.AMEND, Action.RESTATE) else None
    )
    if versions and all(version.status is Status.IN_FORCE for version in versions):
        return versions[0].blocks, versions[1].blocks
    return None
