"""How a second reading is reported: its findings, and the sentence that sums them up."""

from collections.abc import Sequence
from itertools import groupby

from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.phrasing import count

FIRST = "First reading"
SECOND = "Second reading"
_NONE = (Evidence(SECOND, "none"),)


def unverified(name: str, why: str, pages: Sequence[int] = ()) -> Finding:
    """The note for a file, or some pages of it, that got no second reading."""
    which = f"Page{'s' * (len(pages) > 1)} {_ranges(pages)} of " if pages else ""
    message = f"{which}{name} cannot be verified: {why}."
    return Finding(FindingKind.UNREADABLE, Severity.NOTE, message, min(pages, default=None), evidence=_NONE)


def is_from_verifying(finding: Finding) -> bool:
    """Such a finding belongs to one run with `verify`, and not to the file."""
    return any(evidence.label == SECOND for evidence in finding.evidence)


def verdict(document: Document) -> str:
    """One sentence on a document that was read with `verify`."""
    findings = [finding for finding in document.findings if is_from_verifying(finding)]
    differences = [finding for finding in findings if finding.evidence != _NONE]
    if differences:
        places = count(len(differences), "place")
        return f"{document.name}: the second reading differs in {places}."
    if document.medium in (Medium.WORD, Medium.TEXT):
        return f"{document.name} was not verified."
    if findings:
        return f"{document.name} was not verified in full; no difference was found in the rest, if any."
    pages = count(document.pages, "page")
    return f"{document.name} is verified: a second reading agrees on every character and mark ({pages})."


def _ranges(pages: Sequence[int]) -> str:
    runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda at: at[1] - at[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
