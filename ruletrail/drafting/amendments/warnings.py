"""What counsel should know of a draft before filing: pending filings, gaps and stale references."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.drafting.amendments.revision import Revision
from ruletrail.library.library import Library
from ruletrail.library.query.reviews import draft_findings
from ruletrail.model.checks.stale_references import stale_findings, vacated_by
from ruletrail.model.compare.origins import stamp
from ruletrail.model.filing import Action, Amendment, Exchange, Filing, FilingStatus, Letter
from ruletrail.model.provisions import labels_of
from ruletrail.model.replay.merging.order import within
from ruletrail.model.replay.merging.steps import steps_of
from ruletrail.model.rules import RuleVersion, Status, gap_notice
from ruletrail.model.text.blocks import Kind, is_marked
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.views import accept

_DRAFT = "draft"  # stands for the submission number that the draft does not have yet


def pending(library: Library, exchange: str, revisions: Sequence[Revision], today: date) -> Iterator[str]:
    """Filings that are not yet in force and that change what the draft changes."""
    ours = set().union(*(_numbers(revision.amendment) for revision in revisions))
    for listed in library.filings(exchange=exchange):
        if listed.standing(today) not in ("pending", "stayed") or not any(
            _numbers(a) & ours for a in listed.changes
        ):
            continue
        filing = library.filing(listed.submission, exchange=exchange)
        for theirs in filing.changes:
            day = theirs.effective.day if theirs.effective else None
            if filing.status is FilingStatus.STAYED:
                when = "is stayed"
            elif day and day <= today:
                continue
            else:
                when = f"takes effect on {long_date(day) if day else 'a date to be announced'}"
            for revision in revisions:
                if _numbers(theirs) & _numbers(revision.amendment) and (shared := _shared(revision, theirs)):
                    yield (
                        f"Filing {filing.submission} is pending and also changes {', '.join(shared)}. "
                        f"It {when}, and the exhibit does not show its changes."
                    )


def _numbers(amendment: Amendment) -> set[str]:
    return {rule_key(rule) for rule in (amendment.rule, amendment.old_rule) if rule}


def _shared(revision: Revision, theirs: Amendment) -> list[str]:
    """The provisions that both change."""
    both = (revision.amendment, theirs)
    if any(a.action is not Action.AMEND or a.old_rule for a in both) or all(is_marked(a.title) for a in both):
        return [revision.name]
    ours, others = (
        [labels_of(b.path) for step in steps_of(a.blocks) if step.changed for b in (step.old, step.new) if b]
        for a in both
    )
    shared = (a for a in ours for b in others if a == b or (a and b and (within(a, b) or within(b, a))))
    return list(dict.fromkeys(revision.name + "".join(path) for path in shared))


def gaps(revisions: Iterable[Revision]) -> Iterator[str]:
    for revision in revisions:
        notices = dict.fromkeys(gap_notice(block) for block in revision.old if block.kind is Kind.GAP)
        if notices:
            yield (
                f"The library's text of {revision.name} has a gap: {', '.join(notices)}. The exhibit cannot "
                "show that text, and nothing in it was checked against your changes."
            )


def stale(exchange: str, revisions: Sequence[Revision], others: Iterable[RuleVersion]) -> list[str]:
    """References, in the draft or in other rules, to what the draft renumbers, reletters or deletes."""
    filing = Filing(Letter(submission=_DRAFT), tuple(revision.amendment for revision in revisions))
    vacated = vacated_by(filing)
    blank = RuleVersion(exchange, "", "", Status.IN_FORCE)
    own = [replace(blank, rule=a.rule, blocks=accept(stamp(a.blocks, _DRAFT, ""))) for a in filing.changes]
    findings = stale_findings(filing, vacated, [*own, *others], "the draft") if vacated else []
    return [f"Stale reference: {finding.message}" for finding in findings]


def as_in_review(library: Library, exchange: str, revisions: Sequence[Revision], day: date) -> list[str]:
    """Labels out of order, drafting notes, and new citations of what does not exist."""
    letter = Letter(exchanges=(Exchange(exchange),), filed=day)
    filing = Filing(letter, tuple(revision.amendment for revision in revisions))
    return [finding.message for finding in draft_findings(library.path, filing, day)]
