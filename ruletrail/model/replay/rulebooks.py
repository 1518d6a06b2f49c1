"""What a published rulebook and its history notes do to a rule's stages."""

from dataclasses import replace

from ruletrail.model.compare.origins import credit, stamp
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.replay.amend import same_title, title_mismatch
from ruletrail.model.replay.disagreements import disagreement
from ruletrail.model.replay.events import Absence, Missing, Omission, Printing
from ruletrail.model.replay.merging.merge import merge
from ruletrail.model.replay.merging.texts import Trouble
from ruletrail.model.replay.stage import Stage
from ruletrail.model.rulebook import NoteAction
from ruletrail.model.rules import Basis, Status, cite
from ruletrail.model.text.numbers import is_number, submission_key

_STEPS = {NoteAction.ADOPTED: "Adopted", NoteAction.AMENDED: "Amended", NoteAction.DELETED: "Repealed"}


def note_missing(stages: list[Stage], event: Missing) -> None:
    """A filing that the library lacks made a version. Only what follows can show its text."""
    current, entry = stages[-1], event.entry
    deleted = entry.action is NoteAction.DELETED
    if deleted and current.status is Status.NOT_IN_FORCE:
        return
    stage = current.successor(entry.day, Status.NOT_IN_FORCE if deleted else Status.UNKNOWN)
    stage.basis, stage.step, stage.source = Basis.STATED, _STEPS[entry.action], event.snapshot.name
    stage.filing = ", ".join(entry.submissions) or None
    if not deleted:
        carried = entry.action is NoteAction.AMENDED and current.blocks
        stage.unseen, stage.blocks = True, current.blocks if carried else ()
        stage.missed = (*current.missed, entry) if carried else (entry,)
    stages.append(stage)


def check_printing(stages: list[Stage], event: Printing) -> list[Finding]:
    """The printed text governs from the rulebook's date, and from earlier where its notes say so."""
    current, rule, snapshot = stages[-1], event.rule, event.snapshot
    if event.was:
        return _renumber(stages, event)
    printed = stamp(rule.blocks, snapshot.name, snapshot.file)
    findings = []
    if not printed and current.status is Status.NOT_IN_FORCE and current.start:
        current.title, current.reserved = rule.title, True
        return []
    stands = current.unseen
    if current.has_text:
        mismatches = [
            m for m in merge(current.blocks, printed).mismatches if m.trouble is not Trouble.UNPLACED
        ]
        if is_number(rule.rule) and current.title and not same_title(current.title, rule.title):
            mismatches.append(title_mismatch(current.title, rule.title))
        if mismatches and not current.missed:
            found = disagreement(rule.rule, snapshot.name, mismatches, governs=False)
            page = found.page or rule.page
            findings.append(replace(found, page=page, filing=current.filing, file=snapshot.file))
            current.caveats.append(found.message)
        else:
            stands = _notes_vouch(event, current) or not (mismatches or current.has_gaps or current.missed)
    elif current.status is Status.NOT_IN_FORCE and current.made_by:
        message = (
            f"Filing {current.filing} repeals {cite(rule.rule)}, but the {snapshot.name} prints it. Check "
            "whether the repeal took effect, or the rule was adopted again."
        )
        findings.append(_dispute(current, message, rule.page, snapshot.file))
    earlier = current.blocks
    if not stands:
        current = current.successor(event.day, Status.IN_FORCE)
        current.basis, current.caveats = Basis.APPROXIMATE, [finding.message for finding in findings]
        stages.append(current)
    if current.unseen or not stands:
        current.page, current.file, current.source = rule.page, snapshot.file, snapshot.name
    current.status, current.rule, current.title = Status.IN_FORCE, rule.rule, rule.title
    current.blocks = credit(earlier, printed) if earlier else printed
    current.unseen, current.missed, current.reserved = False, (), not printed
    current.verified, current.unplaced = bool(rule.history), ()
    return findings


def _renumber(stages: list[Stage], event: Printing) -> list[Finding]:
    """The text is dated like any other. The new number is known only from the rulebook's own day."""
    rule, snapshot = event.rule, event.snapshot
    findings = check_printing(stages, replace(event, was="", rule=replace(rule, rule=event.was)))
    if stages[-1].start != event.day or stages[-1].made_by:
        stages.append(stages[-1].restored(event.day))
        stages[-1].basis, stages[-1].filing = Basis.APPROXIMATE, None
    before, stage = stages[-2:]
    stage.rule, stage.step = rule.rule, "Renumbered"
    stage.page, stage.file, stage.source = rule.page, snapshot.file, snapshot.name
    message = (
        f"The {snapshot.name} prints {cite(event.was)} as {cite(rule.rule)}. No filing in the library "
        "renumbers it, so the new number may date from earlier. Add that filing to confirm."
    )
    before.caveats.append(message)
    return [*findings, _dispute(stage, message, rule.page, snapshot.file)]


def _notes_vouch(event: Printing, current: Stage) -> bool:
    """Whether the history note's last step is the one that made the current stage."""
    last = max(event.history, key=lambda entry: entry.day, default=None)
    if not last or not current.start:
        return False
    cited = {submission_key(submission) for submission in last.submissions}
    return last.day == current.start or submission_key(current.filing or "") in cited


def note_absence(stages: list[Stage], event: Absence) -> list[Finding]:
    """Only an emptied chapter, or contents that omit the rule too, show that it is no longer in force."""
    current, snapshot, omission = stages[-1], event.snapshot, event.omission
    unknown_already = current.status is Status.UNKNOWN and not current.unseen
    if current.status is Status.NOT_IN_FORCE or (unknown_already and omission is not Omission.SURE):
        return []
    message = _absence_message(event, cite(current.rule), current.title)
    if omission in (Omission.UNREAD, Omission.PASSED_OVER):
        current.caveats.append(message)
        return []
    findings = []
    if current.has_text:
        message += " No filing in the library repeals it." * (omission is Omission.SURE)
        findings.append(_dispute(current, message, event.chapter.page, snapshot.file))
    stage = current.successor(
        snapshot.as_of, Status.NOT_IN_FORCE if omission is Omission.SURE else Status.UNKNOWN
    )
    stage.basis, stage.source, stage.caveats = Basis.APPROXIMATE, snapshot.name, [message]
    stages.append(stage)
    return findings


def _absence_message(event: Absence, rule: str, title: str) -> str:
    book = f"The {event.snapshot.name}"
    if event.omission is Omission.UNREAD:
        return f"{book} lists {rule} in its contents, but its text was not found. Check it there."
    where = f"Chapter {event.chapter.number}" if event.chapter.number else "the rules"
    fact = f"{book} prints {where} without {rule}."
    if event.taken:
        fact = f"{book} prints another rule as {rule}, and not {f'“{title}”' if title else 'this one'}."
    if event.omission is Omission.PASSED_OVER:
        return f"{fact} A later source shows it again, so it is treated as having stayed in force."
    if event.omission is Omission.DOUBTFUL:
        return (
            f"{fact} No filing in the library repeals it: it may have been repealed or renumbered, or that "
            "book may be incomplete. Check the book, and add the filing if there is one."
        )
    return fact


def _dispute(current: Stage, message: str, page: int | None, file: str) -> Finding:
    current.caveats.append(message)
    kind = FindingKind.UNMARKED_CHANGE
    return Finding(kind, Severity.WARNING, message, page, rule=current.rule, filing=current.filing, file=file)
