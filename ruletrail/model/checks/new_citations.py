"""Does a filing's new text cite a rule or a paragraph that does not exist?"""

import re
from collections.abc import Iterator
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
_LABEL_LIKE = re.compile(r"(?<!\w)(\w{1,7}(?:-\w{1,2})?)[.)]")  # a citation puts (2) where a rule prints “2.”
_NEARBY = 80  # characters before a citation in which its owner may be named
_OWN_NAMES = ("Exchange", "Rulebook")
_MORE_NUMBERS = r"(?:\d[\w.()-]*+|,|and|or|through|to| ){0,16}?"
_NAMED_OWNER = Patterns(
    Row(rf"[\w,;)] \(?(?P<owner>[A-Z][\w&]*) Rules? {_MORE_NUMBERS}$", "as in Midland Rules 12 and "), flags=0
)
_OF_ANOTHER_TEXT = Patterns(
    Row(
        rf"{_MORE_NUMBERS} (?:under|of) (?:the )?(?!(?:Rule|Exchange(?! Act)))[A-Z]",
        " through 9 under the Exchange Act",
    ),
    flags=0,
)


def citation_findings(filing: Filing, library: Lookups) -> list[Finding]:
    """What the filing itself renumbers or repeals is the business of `stale_findings`."""
    vacated = {
        rule_key(a.old_rule or a.rule) for a in filing.changes if a.old_rule or a.action is Action.REPEAL
    }
    targets = _Targets(filing, library)
    findings: dict[tuple[str, str], Finding] = {}
    for amendment in filing.changes:
        for block, reference, spans in _citations(amendment, filing.exchange):
            rule = reference.rule or amendment.rule
            if rule_key(rule) in vacated:
                continue
            is_new = amendment.action is Action.ADOPT or any(s.mark is Mark.INSERTED for s in spans)
            fault = targets.fault(rule, reference.provision, is_new=is_new)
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
                looks_back = LOOKS_BACK.search(text, max(reference.start - _NEARBY, 0), reference.start)
                if not looks_back and not _may_be_anothers(text, reference, exchange):
                    yield block, reference, slice_spans(new, reference.start, reference.end)


def _may_be_anothers(text: str, reference: Reference, exchange: str) -> bool:
    """To say that a rule does not exist takes more certainty than to link to one that does."""
    named = _NAMED_OWNER.search(text, max(reference.start - _NEARBY, 0), reference.start)
    if named and named["owner"] not in (*_OWN_NAMES, exchange):
        return True
    return _OF_ANOTHER_TEXT.match(text, reference.end) is not None


class _Targets:
    """The rules that a filing may cite: those that it prints, and the library's."""

    def __init__(self, filing: Filing, library: Lookups) -> None:
        self.filing, self.library = filing, library
        self.printed = {rule_key(amendment.rule): amendment for amendment in filing.amendments}
        self._labels: dict[str, set[str] | None] = {}

    def fault(self, rule: str, provision: str, *, is_new: bool) -> tuple[Severity, str] | None:
        """Why a citation leads nowhere. Of old text, only one to a rule that is known to have gone."""
        if rule_key(rule) not in self.printed:
            held = self.library.rule(rule)
            if not held:
                return _absent(rule, self.filing, self.library) if is_new else None
            if held.status is Status.NOT_IN_FORCE and not self.library.has_rules_under(rule):
                return _not_in_force(held, is_new=is_new)
        if not (is_new and provision):
            return None
        if rule not in self._labels:
            self._labels[rule] = self._labels_in(rule)
        known, cited = self._labels[rule], split_citation(f"1{provision}")[1]
        lacking = [
            label for label in cited if known is not None and label.strip("().").casefold() not in known
        ]
        return (Severity.WARNING, f"that rule has no paragraph {lacking[0]}") if lacking else None

    def _labels_in(self, rule: str) -> set[str] | None:
        """All that could be a label, even inside a sentence; None unless the whole rule is known."""
        printed, held = self.printed.get(rule_key(rule)), self.library.rule(rule)
        own = printed.blocks if printed else ()
        is_held = held and held.status is Status.IN_FORCE and held.complete
        is_new = printed and printed.action is Action.ADOPT and all(b.kind is not Kind.GAP for b in own)
        if not (is_held or is_new) or self.library.has_rules_under(rule):
            return None
        # With the old text too: a paragraph that the filing removes is the business of `stale_findings`.
        text = one_line([*accept(own), *reject(own), *(held.blocks if held else ())])
        cited = {at for found in find_references(text) for at in range(found.start, found.end)}
        return {match[1].casefold() for match in _LABEL_LIKE.finditer(text) if match.start() not in cited}


def _not_in_force(held: RuleVersion, *, is_new: bool) -> tuple[Severity, str] | None:
    if held.start:
        return Severity.WARNING, f"no rule has had that number since {long_date(held.start)}"
    if is_new and held.end:
        return Severity.WARNING, f"that rule is not in force until {long_date(held.end)}"
    return None


def _absent(rule: str, filing: Filing, library: Lookups) -> tuple[Severity, str] | None:
    """A number that no source has is known not to exist only if a rulebook would have printed it."""
    if any(is_under(a.rule, rule) or is_under(rule, a.rule) for a in filing.amendments):
        return None
    as_of = library.rulebook_without(rule)
    if not as_of or library.has_rules_under(rule) or _is_part_of_a_rule(rule, library):
        return None
    book = f"the rulebook of {long_date(as_of)} has no such rule"
    if as_of > (filing.letter.filed or date.max):
        return (
            Severity.NOTE,
            f"{book}. That rulebook is later than the filing, so the rule may have been removed since",
        )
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
