"""Does a filing's new text cite a rule or a paragraph that does not exist?"""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ruletrail.model.checks.lookups import Lookups
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.provisions import cited_path, labels_of
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, one_line, runs_in, slice_spans, text_of
from ruletrail.model.text.citations import Reference, find_references, split_citation
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_under, rule_key
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.views import accept, reject

LOOKS_BACK = Patterns(
    Row(r"\b(?:former|previous|renumbered from)\w*\b[^.;]{0,30}$", "formerly known as Rule "),
)
"""Words before a citation which show that it is meant to name a number that has gone."""


def citation_findings(filing: Filing, library: Lookups) -> list[Finding]:
    """What the filing itself renumbers or repeals is the business of `stale_findings`."""
    vacated = {
        rule_key(a.old_rule or a.rule) for a in filing.changes if a.old_rule or a.action is Action.REPEAL
    }
    findings: dict[tuple[str, str], Finding] = {}
    for amendment in filing.changes:
        for block, reference, spans in _citations(amendment, filing.exchange):
            rule = reference.rule or amendment.rule
            if rule_key(rule) in vacated:
                continue
            is_new = amendment.action is Action.ADOPT or any(s.mark is Mark.INSERTED for s in spans)
            fault = _fault(rule, reference.provision, filing, library, is_new=is_new)
            if fault:
                severity, why = fault
                cited = cite(rule) + reference.provision
                where = cite(amendment.rule) + cited_path(labels_of(block.path))
                finding = Finding(
                    FindingKind.STALE_REFERENCE,
                    severity,
                    f"{where} cites {cited}, but {why}. Check the citation.",
                    spans[0].page,
                    spans[0].box,
                    amendment.rule,
                    (Evidence(where, accept([block])[0].text),),
                    file=amendment.file,
                )
                findings.setdefault((amendment.rule, cited), finding)
    return list(findings.values())


def _citations(amendment: Amendment, exchange: str) -> Iterator[tuple[Block, Reference, tuple[Span, ...]]]:
    """Each citation in the text as amended, with its own marked characters."""
    for block in amendment.blocks if amendment.action is not Action.REPEAL else ():
        for run in runs_in(block) if block.kind is not Kind.GAP else ():
            new = [span for span in run if span.mark in (Mark.KEPT, Mark.INSERTED)]
            text = text_of(new)
            for reference in find_references(text, exchange):
                if not LOOKS_BACK.search(text, 0, reference.start):
                    yield block, reference, slice_spans(new, reference.start, reference.end)


def _fault(
    rule: str, provision: str, filing: Filing, library: Lookups, *, is_new: bool
) -> tuple[Severity, str] | None:
    """Why a citation leads nowhere. Of old text, only one to a rule that is known to have gone."""
    printed = next((a for a in filing.amendments if rule_key(a.rule) == rule_key(rule)), None)
    held = library.rule(rule) if is_new or not printed else None
    if not printed and held and held.status is Status.NOT_IN_FORCE and not library.has_rules_under(rule):
        if held.start:
            return Severity.WARNING, f"no rule has had that number since {long_date(held.start)}"
        if is_new and held.end:
            return Severity.WARNING, f"that rule is not in force until {long_date(held.end)}"
    if not is_new:
        return None
    if not printed and not held:
        return _absent(rule, filing, library)
    return _lacking_paragraph(rule, provision, printed, held, library)


def _lacking_paragraph(
    rule: str, provision: str, printed: Amendment | None, held: RuleVersion | None, library: Lookups
) -> tuple[Severity, str] | None:
    """A label may stand inside a sentence, so the rule's words are searched and not its outline."""
    is_held_whole = bool(held and held.status is Status.IN_FORCE and held.complete)
    is_printed_whole = bool(printed and printed.action is Action.ADOPT and not _has_gap(printed.blocks))
    if not (is_held_whole or is_printed_whole) or library.has_rules_under(rule):
        return None
    own = printed.blocks if printed else ()
    # With the old text too: a paragraph that the filing itself removes is the business of `stale_findings`.
    text = one_line([*accept(own), *reject(own), *(held.blocks if held else ())])
    text = text.replace(f"{rule}{provision}", "").replace(f"paragraph {provision}", "")  # the citation itself
    lacking = [label for label in split_citation(f"1{provision}")[1] if not _has_label(text, label)]
    return (Severity.WARNING, f"that rule has no paragraph {lacking[0]}") if lacking else None


def _has_label(text: str, label: str) -> bool:
    """A citation puts (2) in brackets where the rule may print “2.” or “2)”."""
    return re.search(rf"(?<!\w){re.escape(label.strip('()'))}[.)]", text, re.IGNORECASE) is not None


def _has_gap(blocks: Sequence[Block]) -> bool:
    return any(block.kind is Kind.GAP for block in blocks)


def _absent(rule: str, filing: Filing, library: Lookups) -> tuple[Severity, str] | None:
    """A number that no source has is known not to exist only if a rulebook would have printed it."""
    if any(is_under(a.rule, rule) or is_under(rule, a.rule) for a in filing.amendments):
        return None
    as_of = library.rulebook_without(rule)
    if not as_of or library.has_rules_under(rule) or _is_part_of_a_rule(rule, library):
        return None
    book = f"the rulebook of {long_date(as_of)} has no such rule"
    if as_of > (filing.letter.filed or date.max):
        return Severity.NOTE, f"{book}. That rulebook is the later, so the rule may have been removed since"
    return Severity.WARNING, f"{book}, and no filing in the library adopts one"


def _is_part_of_a_rule(number: str, library: Lookups) -> bool:
    """As 4.1.2 may be a paragraph of Rule 4.1, and 588.A of Rule 588."""
    parent, _, part = number.rpartition(".")
    while parent:
        if held := library.rule(parent):
            spellings = (f"{part}.", f".{part}", f"({part})")
            return not held.complete or any(s in block.text for block in held.blocks for s in spellings)
        parent, _, part = parent.rpartition(".")
    return False
