"""Does the letter make the statements that Part 40 requires?"""

from ruletrail.model.filing import Filing
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.required_statements import missing_statements
from ruletrail.model.text.phrasing import clause_series


def statement_findings(filing: Filing) -> list[Finding]:
    """One finding for all that is lacking. The effective date has findings of its own."""
    letter = filing.letter
    only_a_notice = letter.notices and not filing.changes
    if not letter.text or only_a_notice:
        return []
    missing = missing_statements(f"{letter.text}\n\n{letter.annexed}", letter.regulations, letter.filed)
    if not missing:
        return []
    items = [f"{statement.name} (17 CFR {paragraph})" for statement, paragraph in missing]
    if len(items) == 1:
        message = f"The letter lacks {items[0]}. Add it, or confirm that it was filed separately."
    else:
        message = (
            f"The letter lacks statements that Part 40 requires: {clause_series(items)}. "
            "Add them, or confirm that they were filed separately."
        )
    return [Finding(FindingKind.INCOMPLETE_LETTER, Severity.WARNING, message)]
