"""What one amendment does to a rule's stages."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.compare.align import same_wording
from ruletrail.model.compare.origins import stamp
from ruletrail.model.filing import Action, FilingStatus
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.replay.disagreements import disagreement, finding_on, side_by_side, source_name
from ruletrail.model.replay.events import Amending
from ruletrail.model.replay.merging.fitting import fitted
from ruletrail.model.replay.merging.gaps import STARS, UNKNOWN, joined
from ruletrail.model.replay.merging.merge import Merged, merge
from ruletrail.model.replay.merging.steps import settle_underlines, steps_of, touched
from ruletrail.model.replay.merging.texts import Mismatch, Trouble
from ruletrail.model.replay.stage import Stage
from ruletrail.model.rules import Status, cite
from ruletrail.model.text.blocks import Block, Kind, Span
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.outline import outline
from ruletrail.model.text.phrasing import capital, quoted
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept, reject


def amend(stages: list[Stage], event: Amending, rivals: Sequence[Amending]) -> list[Finding]:
    """Add the stage that the amendment makes, and fill in the last from its old text.

    `rivals` are the other amendments of the rule that were pending, or withdrawn, when it was filed.
    """
    applier = _Applier(stages, event, rivals)
    if event.amendment.action is Action.ADOPT:
        applier.adopt()
    else:
        applier.change()
    return applier.findings


def stage_before(event: Amending) -> Stage:
    """The time before anything else is known, as far as this amendment speaks for it."""
    amendment = event.amendment
    stage = Stage(None, Status.UNKNOWN, amendment.old_rule or amendment.rule, amendment.old_title)
    printed = stamp(amendment.blocks, event.submission, amendment.file)
    if amendment.action is Action.ADOPT:
        stage.status, stage.title = Status.NOT_IN_FORCE, amendment.new_title
    elif amendment.action is not Action.RESTATE and (
        reject(printed) or amendment.action is not Action.REPEAL
    ):
        stage.status, stage.blocks = Status.IN_FORCE, merge([UNKNOWN], printed).before
        stage.filing, stage.open_ended = event.submission, amendment.open_ended
        _read_in(stage, event)
    return stage


def same_title(a: str, b: str) -> bool:
    first, second = (wording(title.replace("&", "and")).casefold().rstrip(".") for title in (a, b))
    return first == second


def title_mismatch(held: str, printed: str) -> Mismatch:
    ours, theirs = (Block(Kind.HEADING, (Span(title),)) for title in (held, printed))
    return Mismatch(Trouble.DIFFERS, (ours,), (theirs,))


def _read_in(stage: Stage, event: Amending) -> None:
    stage.page, stage.file = event.amendment.page, event.amendment.file
    stage.source = f"filing {event.submission}"


class _Applier:
    def __init__(self, stages: list[Stage], event: Amending, rivals: Sequence[Amending]) -> None:
        self.stages, self.current, self.event, self.amendment = stages, stages[-1], event, event.amendment
        self.rivals = [(rival, touched(rival.amendment.blocks)) for rival in rivals]
        self.printed: Sequence[Block] = stamp(self.amendment.blocks, event.submission, self.amendment.file)
        self.findings: list[Finding] = []
        self.caveats: list[str] = []
        self.unplaced: list[str] = []
        self.name = cite(self.amendment.rule)

    def adopt(self) -> None:
        blocks = outline(joined(accept(self.printed)))
        if self.current.has_text and self.current.blocks and not self.current.missed:
            if same_wording(self.current.blocks, blocks):
                return
            message = (
                f"Filing {self.event.submission} adopts {self.name} as new, but a rule with that number is "
                f"in force ({self.current.source}) and is not repealed. The new text is treated as "
                "replacing it. Check whether a repeal or a renumbering is missing."
            )
            self._raise(FindingKind.CONFLICT, Severity.ERROR, message, self.current.blocks, blocks)
        self._push(Status.IN_FORCE, "Adopted", blocks, self.amendment.new_title).missed = ()

    def change(self) -> None:
        current, action = self.current, self.amendment.action
        if current.status is Status.NOT_IN_FORCE and current.start and action is not Action.RESTATE:
            if action is Action.REPEAL:
                return
            message = (
                f"Filing {self.event.submission} prints {self.name} as an existing rule, but according to "
                f"{source_name(current.source.removeprefix('filing '))} it was not in force. "
                "It is treated as in force from this filing on. Check whether its adoption is missing."
            )
            self._raise(FindingKind.CONFLICT, Severity.ERROR, message)
        if current.start is None and current.has_text:
            self._report_unmade_adoption()
        if current.unseen and action is not Action.RESTATE and self.printed:
            self._reveal()
        held = current.blocks if current.has_text or current.blocks else (UNKNOWN,)
        first = current.start is None and current.filing == self.event.submission
        self._settle_underlines([UNKNOWN] if first else held)
        if current.has_text and not first:
            # The library's text shows whether closing stars hide anything.
            self.printed = fitted([*self.printed, *[STARS] * self.amendment.open_ended], held)
        merged = merge(held, self.printed, lambda text: any(text in texts for _, texts in self.rivals))
        if action is not Action.RESTATE and current.has_text:
            current.blocks = merged.before
        title, retitled = self._title()
        differs = self._report(merged, retitled)
        if action is Action.REPEAL:
            self._push(Status.NOT_IN_FORCE, "Repealed", (), current.title or title).missed = ()
        elif self._changes or differs or not current.has_text:
            step = "Renumbered" if self.amendment.old_rule and is_number(self.amendment.rule) else "Amended"
            stage = self._push(Status.IN_FORCE, step * self._changes, merged.after, title)
            stage.unplaced = tuple(self.unplaced)
            stage.open_ended = self.amendment.open_ended and (current.open_ended or not current.has_text)
            if action is not Action.RESTATE:
                stage.printed = tuple(self.printed)
        else:
            current.caveats += [caveat for caveat in self.caveats if caveat not in current.caveats]

    @property
    def _changes(self) -> bool:
        """A rule that seemed to be shown unchanged may have marks once its underlines are settled."""
        marked = (block.marked for block in self.printed if block.kind is not Kind.GAP)
        return self.amendment.action is not Action.SHOW or any(marked)

    def _report_unmade_adoption(self) -> None:
        """Only this filing's old text says that the rule exists, and its adoption never took effect."""
        for rival, _ in self.rivals:
            if rival.amendment.action is Action.ADOPT and not rival.day:
                undated = rival.status is FilingStatus.CERTIFIED
                message = (
                    f"Filing {self.event.submission} prints {self.name} as an existing rule, but filing "
                    f"{rival.submission}, which adopts it, "
                    f"{'has no effective date' if undated else f'was {rival.status}'}. The rule is treated "
                    "as in force, but may not be. Check whether it ever took effect."
                )
                self._raise(FindingKind.CONFLICT, Severity.WARNING if undated else Severity.ERROR, message)

    def _reveal(self) -> None:
        """The old text shows what the missing filing before this one left."""
        current, old = self.current, [step.old for step in steps_of(self.printed) if step.old]
        merged = merge(current.blocks or [UNKNOWN], old)
        unprinted = any(m.trouble in (Trouble.ABSENT, Trouble.PARTIAL) for m in merged.mismatches)
        whole = not unprinted and all(block.kind is not Kind.GAP for block in old)
        if whole or not current.blocks:
            current.missed = ()
        current.status, current.blocks, current.unseen = Status.IN_FORCE, merged.after, False
        current.title = self.amendment.old_title or current.title
        _read_in(current, self.event)

    def _settle_underlines(self, held: Sequence[Block]) -> None:
        self.printed, doubtful = settle_underlines(self.printed, held)
        if doubtful:
            message = (
                f"In {self.name}, filing {self.event.submission} underlines {quoted(doubtful[0].text)}"
                f"{f' and {len(doubtful) - 1} more' if doubtful[1:] else ''}. Neither the page nor "
                "the library shows whether that marks an addition or is house style. Check the page."
            )
            self.findings.append(
                finding_on(self.event, FindingKind.DOUBTFUL_MARK, Severity.WARNING, message, doubtful)
            )
            self._caution(message)

    def _title(self) -> tuple[str, list[Mismatch]]:
        held, old, new = self.current.title, self.amendment.old_title, self.amendment.new_title
        if not held or not old or same_title(held, old):
            return (held if held and old == new else new or held), []
        if any(
            same_title(old, t) for r, _ in self.rivals for t in (r.amendment.old_title, r.amendment.new_title)
        ):
            return (held if old == new else new), []
        # The title of an unnumbered document carries its date, which changes without marks.
        return new or held, [title_mismatch(held, old)] if is_number(self.amendment.rule) else []

    def _report(self, merged: Merged, retitled: list[Mismatch]) -> bool:
        """Raise what the merge met with; and say whether the filing's text replaces other text."""

        def met(*troubles: Trouble) -> list[Mismatch]:
            return [mismatch for mismatch in [*retitled, *merged.mismatches] if mismatch.trouble in troubles]

        submission, action = self.event.submission, self.amendment.action
        comparable = action is not Action.RESTATE and not self.current.missed
        disputed = met(Trouble.DIFFERS) * comparable + met(Trouble.ABSENT) * (action is not Action.REPEAL)
        if disputed and not self.current.missed:
            found = disagreement(self.amendment.rule, submission, disputed)
            page = found.page or self.amendment.page
            self.findings.append(replace(found, page=page, filing=submission, file=self.amendment.file))
            self._caution(found.message)
        if met(Trouble.PARTIAL) and action is not Action.REPEAL:
            self.caveats.append(
                f"Filing {submission} prints only part of this rule, and marks no omission. The rest is kept."
            )
        self._report_places(met(Trouble.UNPLACED)[:1] + met(Trouble.TWICE)[:1])
        is_whole = not met(Trouble.PARTIAL) and all(block.kind is not Kind.GAP for block in self.printed)
        if not is_whole and action is not Action.REPEAL:
            self.caveats += self.current.unplaced
            self.unplaced += self.current.unplaced
        for mismatch in met(Trouble.SAME_SPOT)[:1]:
            message = (
                f"Filing {submission} adds words to {self.name} at the same place where another filing "
                "added others. Both are kept, this filing's first. Check their order."
            )
            self._raise(
                FindingKind.CONFLICT, Severity.WARNING, message, mismatch.held, mismatch.printed, both=False
            )
        self._report_rivals(met(Trouble.CLASH, Trouble.REBASED))
        return bool(met(Trouble.DIFFERS))

    def _report_places(self, mismatches: list[Mismatch]) -> None:
        submission = self.event.submission
        for mismatch in mismatches:
            words = quoted(mismatch.printed[0].text)
            message = (
                f"{capital(self.name)} has {words} more than once, and filing {submission} does not show "
                "which it amends. Check that the change is in the right place."
                if mismatch.trouble is Trouble.TWICE
                else f"Filing {submission} does not show where in {self.name} {words} belongs. It is placed "
                "after the text that the filing omits there. Check its position."
            )
            self._raise(
                FindingKind.UNPLACED_TEXT, Severity.WARNING, message, (), mismatch.printed, both=False
            )
            self.unplaced.append(message)

    def _report_rivals(self, mismatches: list[Mismatch]) -> None:
        submission = self.event.submission
        for rival, texts in self.rivals:
            theirs = [m for m in mismatches if any(wording(block.text) in texts for block in m.printed)]
            clashes = [mismatch for mismatch in theirs if mismatch.trouble is Trouble.CLASH]
            if theirs and rival.status in (FilingStatus.WITHDRAWN, FilingStatus.REPLACED):
                message = (
                    f"Filing {submission} builds on the text of {self.name} in filing {rival.submission}, "
                    f"which was {rival.status}. "
                ) + ("Its printed text is used." if clashes else "Only its own marked changes are applied.")
            elif clashes:
                theirs = clashes
                message = (
                    f"Filings {rival.submission} and {submission} change the same words of {self.name}. "
                    f"The text of {submission} governs from its own date. Check that this was intended."
                )
            else:
                continue
            held, printed = [b for m in theirs for b in m.held], [b for m in theirs for b in m.printed]
            self._raise(FindingKind.CONFLICT, Severity.ERROR, message, held, printed)

    def _raise(
        self,
        kind: FindingKind,
        severity: Severity,
        message: str,
        held: Sequence[Block] = (),
        printed: Sequence[Block] = (),
        *,
        both: bool = True,
    ) -> None:
        finding = finding_on(self.event, kind, severity, message, printed)
        if held:
            evidence = side_by_side("The library", held, f"Filing {self.event.submission}", printed)
            finding = replace(finding, evidence=evidence)
        self.findings.append(finding)
        if both:
            self._caution(message)
        else:
            self.caveats.append(message)

    def _caution(self, message: str) -> None:
        """Both the earlier version and the new one carry it."""
        self.current.caveats.append(message)
        self.caveats.append(message)

    def _push(self, status: Status, step: str, blocks: tuple[Block, ...], title: str) -> Stage:
        effective = self.amendment.effective
        assert effective and effective.day
        stage = self.current.successor(effective.day, status)
        if self.amendment.old_rule or self.amendment.action is Action.ADOPT:
            stage.rule = self.amendment.rule
        stage.title, stage.blocks, stage.step, stage.basis = title, blocks, step, effective.basis
        stage.filing, stage.made_by, stage.caveats = self.event.submission, self.event, self.caveats
        stage.missed = self.current.missed if self.current.blocks else ()
        _read_in(stage, self.event)
        self.stages.append(stage)
        return stage
