"""Replay: each rule's events, in order, give its versions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from ruletrail.model.filing import Action, FilingStatus
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.replay.amend import amend, stage_before
from ruletrail.model.replay.disagreements import finding_on
from ruletrail.model.replay.events import (
    Absence,
    Amending,
    ChapterRepeal,
    Displacement,
    Event,
    Lapse,
    Missing,
    Printing,
    Snapshot,
)
from ruletrail.model.replay.lineage import Lineage, lineages
from ruletrail.model.replay.merging.merge import merge
from ruletrail.model.replay.merging.steps import inverted
from ruletrail.model.replay.merging.texts import Trouble
from ruletrail.model.replay.phases import phases
from ruletrail.model.replay.progress import Progress, Reached
from ruletrail.model.replay.rulebooks import check_printing, note_absence, note_missing
from ruletrail.model.replay.same_day import in_order_of_texts
from ruletrail.model.replay.stage import Stage
from ruletrail.model.replay.versions import finish
from ruletrail.model.rulebook import NoteAction
from ruletrail.model.rules import Status, cite
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.dates import long_date


@dataclass(frozen=True, slots=True)
class Replayed:
    versions: tuple[Standing, ...]  # rule by rule, oldest first
    findings: tuple[Finding, ...]


def replay(
    exchange: str,
    amendings: Iterable[Amending],
    printings: Iterable[Printing] = (),
    snapshots: Sequence[Snapshot] = (),
    repeals: Sequence[ChapterRepeal] = (),
    progress: Progress | None = None,
) -> Replayed:
    """The versions of the rules that these sources touch. The order of the sources does not matter."""
    versions: list[Standing] = []
    findings: list[Finding] = []
    events = [phase for event in amendings for phase in phases(event)]
    unread = [event for event in events if event.is_unread]
    for lineage in lineages((e for e in events if not e.is_unread), printings, snapshots, repeals):
        lineage.events = in_order_of_texts(lineage.events)
        stages, raised = _stages(f"{exchange} {lineage.identity}", lineage, progress or Progress())
        findings += raised
        _reach_back(stages)
        versions += finish(exchange, lineage, stages, unread)
    return Replayed(tuple(versions), tuple(findings))


def _stages(rule: str, lineage: Lineage, progress: Progress) -> tuple[list[Stage], list[Finding]]:
    turns = [(e, _rivals(e, lineage) if isinstance(e, Amending) else []) for e in lineage.events]
    done, stages, findings = progress.resume(rule, turns) or Reached((), [_first_stage(lineage)], [])
    for event, rivals in turns[len(done) :]:
        findings += _apply(stages, event, rivals)
    progress.keep(rule, Reached(turns, stages, findings))
    return stages, findings


def _first_stage(lineage: Lineage) -> Stage:
    """The time before the first event."""
    sources = [event for event in lineage.events if isinstance(event, Amending | Printing)]
    source = sources[0] if sources else lineage.unapplied[0]
    stage = stage_before(source) if isinstance(source, Amending) else None
    first = lineage.events[0] if sources else source
    if stage and (first is source or stage.status is Status.NOT_IN_FORCE) and not isinstance(first, Missing):
        return stage
    adopted = isinstance(first, Missing) and first.entry.action is NoteAction.ADOPTED
    status = Status.NOT_IN_FORCE if adopted else Status.UNKNOWN
    if isinstance(source, Printing):
        return Stage(None, status, source.rule.rule, source.rule.title)
    assert stage
    return Stage(None, status, stage.rule, stage.title)


def _apply(stages: list[Stage], event: Event, rivals: Sequence[Amending]) -> list[Finding]:
    match event:
        case Amending():
            return amend(stages, event, rivals)
        case Printing():
            findings = check_printing(stages, event)
            stages[-1].in_rulebook, stages[-1].open_ended = True, False
            return findings
        case Absence():
            return note_absence(stages, event)
        case Missing():
            note_missing(stages, event)
        case Lapse():
            return _lapse(stages, event)
        case ChapterRepeal() if stages[-1].status is not Status.NOT_IN_FORCE and event.effective.day:
            stage = stages[-1].successor(event.effective.day, Status.NOT_IN_FORCE)
            stage.basis, stage.step, stage.page = event.effective.basis, "Repealed", event.effective.page
            stage.filing, stage.source = event.submission, f"filing {event.submission}"
            stages.append(stage)
        case Displacement():
            message = (
                f"Filing {event.by.submission} gives the number {stages[-1].rule} to another rule, "
                f"and does not say what becomes of “{stages[-1].title}”, which had it. "
                "Check whether it is repealed."
            )
            stages.append(stages[-1].successor(event.day, Status.UNKNOWN))
            stages[-1].caveats.append(message)
            return [finding_on(event.by, FindingKind.CONFLICT, Severity.ERROR, message)]
    return []


def _rivals(event: Amending, lineage: Lineage) -> list[Amending]:
    """Amendments whose words this one's drafters could not take for granted, one way or the other."""
    assert event.day
    filed = event.filed or event.day
    rivals = [other for other in lineage.unapplied if (other.filed or date.min) <= filed]
    passed = False
    for other in lineage.events:
        passed = passed or other is event
        if isinstance(other, Lapse) and filed < other.day <= event.day:
            rivals.append(other.of)
        elif isinstance(other, Amending) and other is not event and other.day:
            pending_then = (other.filed or other.day) <= filed if passed else other.day >= filed
            pending_then |= not passed and not event.filed  # nothing says when this one was drafted
            rivals += [other] * pending_then
    return [rival for rival in rivals if rival.submission != event.submission]


def _lapse(stages: list[Stage], event: Lapse) -> list[Finding]:
    made = next((index for index, stage in enumerate(stages) if stage.made_by is event.of), None)
    current, amendment, findings = stages[-1], event.of.amendment, []
    if made is None or (current.status is Status.NOT_IN_FORCE and made < len(stages) - 1):
        return []
    if made == len(stages) - 1 or amendment.action is Action.ADOPT:
        stage = stages[made - 1].restored(event.day)
    else:
        stage = current.restored(event.day)
        stage.rule = amendment.old_rule or stage.rule
        if amendment.old_title != amendment.new_title:
            stage.title = amendment.old_title
        merged = merge(current.blocks, inverted(stages[made].printed), lambda wording: True)
        stage.blocks = merged.after if stages[made].printed else current.blocks
        if not stages[made].printed or any(m.trouble is Trouble.CLASH for m in merged.mismatches):
            message = (
                f"The temporary change to {cite(amendment.rule)} by filing {event.of.submission} cannot "
                f"be cleanly undone on {long_date(event.day)}: the same words were changed again meanwhile. "
                "Check the text from that day on."
            )
            stage.caveats.append(message)
            findings.append(finding_on(event.of, FindingKind.CONFLICT, Severity.ERROR, message))
    assert amendment.effective and event.of.status is FilingStatus.CERTIFIED
    stage.filing, stage.step, stage.basis = event.of.submission, "Lapsed", amendment.effective.basis
    stage.page, stage.file, stage.source = amendment.page, amendment.file, f"filing {event.of.submission}"
    stages.append(stage)
    return findings


def _reach_back(stages: list[Stage]) -> None:
    """Undo each known amendment to fill the gaps in the version before it."""
    for later, earlier in pairwise(reversed(stages)):
        if not (later.printed and earlier.has_text):
            continue
        outdated = later.verified and bool(earlier.missed)
        if outdated or earlier.has_gaps:
            undone = merge(later.blocks, inverted(later.printed), lambda wording: True).after
            earlier.blocks = undone if outdated else merge(earlier.blocks, undone).before
        if later.verified:
            earlier.verified, earlier.missed = True, ()
