"""Do any rules still cite what a filing renumbers, reletters or repeals?"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ruletrail.model.checks.lookups import Lookups
from ruletrail.model.checks.new_citations import LOOKS_BACK
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.provisions import labels_of
from ruletrail.model.replay.merging.order import within
from ruletrail.model.replay.merging.steps import steps_of
from ruletrail.model.rules import RuleVersion, cite
from ruletrail.model.text.blocks import Block, Kind, slice_spans
from ruletrail.model.text.citations import Reference, find_references, split_citation
from ruletrail.model.text.labels import readings
from ruletrail.model.text.numbers import is_number, rule_key


@dataclass(frozen=True, slots=True)
class Vacated:
    """A number or label that no longer leads to the text that it led to."""

    amendment: Amendment
    rule: str
    path: tuple[str, ...]
    fate: str  # "renumbers as 23.6", "repeals"
    refilled: bool = False  # another provision of the rule takes the label


def stale_references(filing: Filing, library: Lookups) -> list[Finding]:
    vacated = vacated_by(filing)
    numbers = {number for target in vacated for number in (target.rule, target.amendment.rule)}
    citing = {v.identity: v for number in sorted(numbers) for v in library.rules_citing(number)}
    found = stale_findings(filing, vacated, citing.values(), f"filing {filing.submission}")
    return [replace(f, message=f"{f.message} A conforming amendment is needed.") for f in found]


def vacated_by(filing: Filing) -> list[Vacated]:
    found = []
    for amendment in filing.changes:
        rule = amendment.old_rule or amendment.rule
        if not is_number(rule):
            continue
        if amendment.action is Action.REPEAL:
            found.append(Vacated(amendment, rule, (), "repeals"))
        elif amendment.old_rule:
            found.append(Vacated(amendment, rule, (), f"renumbers as {amendment.rule}"))
        if amendment.action is Action.AMEND:
            found += _vacated_provisions(amendment, rule)
    return found


def _vacated_provisions(amendment: Amendment, rule: str) -> Iterator[Vacated]:
    steps = steps_of(amendment.blocks)
    untouched = {
        labels_of(s.old.path) for s in steps if s.old and s.new and s.old.label and s.old.label == s.new.label
    }
    untouched |= {
        (*labels_of(s.block.path), label) for s in steps if not s.changed for label in s.block.covers
    }
    rewritten = {labels_of(s.new.path) for s in steps if s.new and s.new.label and not s.old}
    blocks = [step.new for step in steps if step.new]
    printed = {labels_of(block.path) for block in blocks}
    # A provision that is only named, as in "(b) No changes", may hold any path under it.
    named = [(*labels_of(block.path), label) for block in blocks for label in block.covers]

    def vacated(path: tuple[str, ...], fate: str) -> Vacated:
        refilled = any(within(own, path) for own in printed) or any(
            within(path, provision) for provision in named
        )
        return Vacated(amendment, rule, path, fate, refilled)

    for step in steps:
        if step.changed and step.old and step.new and step.old.covers:
            for old, new in zip(step.old.covers, step.new.covers, strict=True):
                yield vacated((*labels_of(step.old.path), old), f"reletters as {new}")
        if not step.old or not readings(step.old.label) or (path := labels_of(step.old.path)) in untouched:
            continue
        if step.new and step.new.label:
            yield vacated(path, f"reletters as {''.join(labels_of(step.new.path))}")
        elif not step.new and path not in rewritten:
            yield vacated(path, "deletes")


def stale_findings(
    filing: Filing, vacated: Sequence[Vacated], citing: Iterable[RuleVersion], called: str
) -> list[Finding]:
    """`citing` are rules as they stand once the filing is in force. The message calls it `called`."""
    stale: dict[Vacated, list[tuple[RuleVersion, Block, Reference]]] = {}
    empty = [target for target in vacated if not _reused(target, filing)]
    for version in citing:
        for block, reference in _references(version.blocks, version.exchange):
            spans = (
                slice_spans(block.all_spans, reference.start, reference.end)
                if not block.cells
                else block.all_spans
            )
            if any(s.origin and s.origin.added and s.origin.source == filing.submission for s in spans):
                # The filing wrote it, so it means the new numbering; only a number left empty is stale.
                looks_back = LOOKS_BACK.search(block.text, 0, reference.start)
                candidates = [] if looks_back else empty
            else:
                candidates = list(vacated)
            if hit := next((v for v in candidates if _points_at(reference, block, version, v)), None):
                stale.setdefault(hit, []).append((version, block, reference))
    return [_finding(called, target, places) for target, places in stale.items()]


def _reused(target: Vacated, filing: Filing) -> bool:
    holders = [
        a
        for a in filing.changes
        if a.action is not Action.REPEAL and rule_key(a.rule) == rule_key(target.rule)
    ]
    return target.refilled if target.path and target.amendment in holders else bool(holders)


def _references(blocks: Iterable[Block], exchange: str) -> Iterator[tuple[Block, Reference]]:
    for block in blocks:
        if block.kind is not Kind.GAP:
            yield from ((block, reference) for reference in find_references(block.text, exchange))


def _points_at(reference: Reference, block: Block, version: RuleVersion, target: Vacated) -> bool:
    path = split_citation(f"1{reference.provision}")[1]
    if reference.rule:
        return rule_key(reference.rule) == rule_key(target.rule) and within(path, target.path)
    if not target.path or rule_key(version.rule) != rule_key(target.amendment.rule):
        return False
    from_top = block.text.startswith(" of this Rule", reference.end)
    meant = path if from_top else _nearest(path, block, version)
    # A bare label does not spell out the provisions around it, so it is not stale when only those move.
    return within(meant, target.path) and len(target.path) > len(meant) - len(path)


def _nearest(path: tuple[str, ...], block: Block, version: RuleVersion) -> tuple[str, ...]:
    """In (n)(iii), "clause (i)" means (n)(i) if there is one, and not the rule's own (i)."""
    around, held = labels_of(block.path), {labels_of(other.path) for other in version.blocks}
    inner = (around[:depth] + path for depth in range(len(around), 0, -1))
    return next((meant for meant in inner if meant in held), path)


def _finding(called: str, target: Vacated, places: list[tuple[RuleVersion, Block, Reference]]) -> Finding:
    rules = list(dict.fromkeys(version.rule for version, _, _ in places))
    return Finding(
        FindingKind.STALE_REFERENCE,
        Severity.WARNING,
        f"{', '.join(map(cite, rules))} still {'cites' if len(rules) == 1 else 'cite'} "
        f"Rule {target.rule}{''.join(target.path)}, which {called} {target.fate}.",
        target.amendment.page,
        rule=rules[0],
        evidence=tuple(
            dict.fromkeys(Evidence(cite(version.rule), block.text) for version, block, _ in places)
        )[:4],
        file=target.amendment.file,
    )
