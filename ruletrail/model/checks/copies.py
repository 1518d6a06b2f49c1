"""Do a source's second tellings agree with its first: the clean copy, and the table of contents?"""

import re
from collections.abc import Iterable
from dataclasses import replace

from ruletrail.model.filing import Action, ContentsEntry, Filing
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.replay.amend import same_title, title_mismatch
from ruletrail.model.replay.disagreements import differences, first_span, side_by_side
from ruletrail.model.replay.merging.gaps import UNKNOWN
from ruletrail.model.replay.merging.merge import merge
from ruletrail.model.replay.merging.texts import Trouble
from ruletrail.model.rules import cite
from ruletrail.model.text.numbers import is_number, rule_key
from ruletrail.model.text.typography import plain
from ruletrail.model.text.views import accept


def clean_copy_findings(filing: Filing) -> list[Finding]:
    marked = {rule_key(a.rule): a for a in filing.amendments if a.action is not Action.REPEAL}
    findings = []
    for copy in filing.clean_copies:
        if not (amendment := marked.get(rule_key(copy.rule))):
            continue
        expected = merge([UNKNOWN], accept(amendment.blocks)).after
        mismatches = [
            m for m in merge(expected, accept(copy.blocks)).mismatches if m.trouble is not Trouble.UNPLACED
        ]
        if (
            is_number(copy.rule)
            and copy.title
            and amendment.title
            and not same_title(amendment.new_title, copy.new_title)
        ):
            mismatches.append(title_mismatch(amendment.new_title, copy.new_title))
        if not mismatches:
            continue
        held, printed = [b for m in mismatches for b in m.held], [b for m in mismatches for b in m.printed]
        message = (
            f"The clean copy of {cite(copy.rule)} does not match the blackline: {differences(mismatches)}. "
            "The blackline's text is used. Confirm which is meant."
        )
        evidence = side_by_side("The blackline, accepted", held, "The clean copy", printed)
        finding = Finding(
            FindingKind.CLEAN_COPY_MISMATCH, Severity.ERROR, message, copy.page, rule=amendment.rule
        )
        span = first_span(printed)
        finding = replace(finding, page=span.page, box=span.box) if span else finding
        findings.append(replace(finding, evidence=evidence, file=copy.file))
    return findings


def contents_findings(contents: Iterable[ContentsEntry], titles: dict[str, str]) -> list[Finding]:
    """`titles` has each printed heading, by rule."""
    headings = {rule_key(rule): title for rule, title in titles.items()}
    findings = {}
    for entry in contents:
        heading = headings.get(rule_key(entry.rule))
        if heading and entry.title and not _agree(entry.title, heading):
            findings[rule_key(entry.rule)] = Finding(
                FindingKind.CONTENTS_MISMATCH,
                Severity.NOTE,
                f"{cite(entry.rule)} is “{entry.title}” in the table of contents "
                f"but “{heading}” in its heading. The heading is used.",
                entry.page,
                rule=entry.rule,
                evidence=(Evidence("Contents", entry.title), Evidence("Heading", heading)),
            )
    return list(findings.values())


def _agree(listed: str, heading: str) -> bool:
    """Case, signs, plurals and a title cut short are how tables of contents are kept."""
    a, b = (
        [word.removesuffix("s") for word in re.findall(r"\w+", plain(re.sub("[™®℠]", "", title)).casefold())]
        for title in (listed, heading)
    )
    shared = min(len(a), len(b))
    return "".join(a) == "".join(b) or (a[:shared] == b[:shared] and 2 * shared >= max(len(a), len(b)))
