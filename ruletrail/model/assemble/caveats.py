"""Carrying a reader's findings over to the rules that they touch, and giving findings their ids."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ruletrail.model.checks.dismissals import finding_id
from ruletrail.model.filing import Letter
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.numbers import rule_key

_OF_READING = (
    FindingKind.UNREADABLE,
    FindingKind.DOUBTFUL_MARK,
    FindingKind.UNPLACED_TEXT,
    FindingKind.CONFLICT,
)
_WITHDRAWS = re.compile(
    r"\bwithdraw(?:s|ing)\b[^\n;]{0,200}?\b(?:[Ss]ubmission|[Ff]iling)\b[^\n;]{0,20}?\d+-\d+"
)
HEADING_ROOM = 40.0  # points above a rule's first line, where its heading stands


def identified(finding: Finding, exchange: str, filing: str | None) -> Finding:
    """With the id by which it is dismissed. Should what it says change, it is a new finding."""
    return replace(finding, exchange=exchange, filing=filing, id=finding_id(finding, filing, finding.message))


def unapplied_withdrawal(letter: Letter) -> list[Finding]:
    """A letter that withdraws something, but no whole filing that could be told, needs a person."""
    match = None if letter.notices else _WITHDRAWS.search(letter.text)
    if not match:
        return []
    message = (
        f"The letter says “{match[0]}”, but it does not clearly withdraw a whole filing, so no filing's "
        "status was changed. To record a withdrawal, use `ruletrail correct status`, with --rule for part "
        "of a filing."
    )
    return [Finding(FindingKind.UNPLACED_TEXT, Severity.WARNING, message)]


def reading_caveats(
    findings: Iterable[Finding], source: str, rule: str, blocks: Sequence[Block]
) -> tuple[str, ...]:
    """A sentence for each doubt about the pages on which a rule stands."""
    return tuple(
        f"In {source}{f', page {finding.page}' if finding.page else ''}: {finding.message}"
        for finding in findings
        if finding.kind in _OF_READING
        and finding.severity is not Severity.NOTE
        and _touches(finding, rule, blocks)
    )


def _touches(finding: Finding, rule: str, blocks: Sequence[Block]) -> bool:
    if finding.rule:
        return rule_key(finding.rule) == rule_key(rule)
    if finding.kind is FindingKind.UNPLACED_TEXT:
        return False
    places = [(span.page, span.box) for block in blocks for span in block.all_spans if span.page and span.box]
    if not finding.page or not places:
        return not finding.page
    first = min((page, box[1] - HEADING_ROOM) for page, box in places)
    last = max((page, box[3]) for page, box in places)
    if finding.box:
        return first <= (finding.page, finding.box[3]) and (finding.page, finding.box[1]) <= last
    # A page that could not be read may be the one on which the rule goes on.
    return first[0] <= finding.page <= last[0] + (finding.severity is Severity.ERROR)
