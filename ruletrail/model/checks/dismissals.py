"""Which findings has a person dismissed, though a later release words them otherwise?"""

import re
from collections.abc import Iterator, Sequence
from hashlib import sha256

from ruletrail.model.answers import Correction
from ruletrail.model.findings import Finding
from ruletrail.model.text.typography import wording


def finding_id(finding: Finding, filing: str | None, message: str) -> str:
    return sha256(f"{finding.kind}|{filing}|{finding.rule}|{wording(message)}".encode()).hexdigest()[:8]


def reworded(dismissals: Sequence[Correction], findings: Sequence[Finding]) -> Iterator[str]:
    """The id of each finding that is a dismissed one in other words.

    It is the only one of that kind, filing and rule with no figure or quoted word that the other lacked.
    """
    current = {finding.id for finding in findings}
    for dismissal in dismissals:
        if dismissal.value in current or not (said := dismissal.passage):
            continue
        heirs = [
            finding.id
            for finding in findings
            if (finding.filing or "", finding.rule) == (dismissal.filing, dismissal.rule)
            and finding_id(finding, finding.filing, said) == dismissal.value
            and _particulars(finding.message) <= _particulars(said)
        ]
        if len(heirs) == 1:
            yield heirs[0]


def _particulars(message: str) -> set[str]:
    quoted = " ".join(re.findall(r"“([^”]*)”", message))
    return {digits.lstrip("0") for digits in re.findall(r"\d+", message)} | set(
        re.findall(r"[^\W\d]+", quoted)
    )
