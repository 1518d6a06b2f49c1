"""The caveats that a rule version needs: what is unknown, incomplete, out of date or pending."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from ruletrail.model.compare.origins import sources
from ruletrail.model.filing import Action, FilingStatus
from ruletrail.model.replay.date_caveats import date_caveats, doubts_of_date
from ruletrail.model.replay.disagreements import source_name
from ruletrail.model.replay.event_order import day_of
from ruletrail.model.replay.events import Absence, Amending, Printing
from ruletrail.model.replay.lineage import Lineage
from ruletrail.model.replay.merging.fitting import omits_words
from ruletrail.model.replay.stage import Stage
from ruletrail.model.rulebook import NoteAction, NoteEntry
from ruletrail.model.rules import INCOMPLETE, Basis, Status, cite
from ruletrail.model.stored_version import Remark, holds
from ruletrail.model.text.blocks import Style
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import rule_key

STARS_AFTER = (
    "This rule may be incomplete: the filing shows * * * after it. Add the exchange's rulebook to confirm."
)
WORDS_OMITTED = (
    "Words are missing where a paragraph shows * * *. Add the exchange's rulebook to restore them."
)
MOST_NAMED = 12  # missing filings in one sentence; an old rule can lack a hundred


def remarks_on(
    lineage: Lineage, stage: Stage, end: date | None, skipped: Sequence[Stage], unread: Sequence[Amending]
) -> tuple[Remark, ...]:
    """Those that hold on only some of its days. `skipped` are the missing filings' versions in its time."""
    remarks = [Remark(_outdated(later.missed[-1:]), later.start) for later in skipped]
    remarks += _before_chapter(lineage) if stage.has_text and not stage.start else ()
    if stage.has_text and stage.start and not stage.filing and stage.basis is Basis.APPROXIMATE:
        # No doubt about any day of the version, so only its history tells of it.
        remarks.append(
            Remark(
                f"This text is dated by the {stage.source}, and may have taken effect earlier.",
                end=stage.start,
            )
        )
    remarks += _chapter_doubts(lineage, stage, end) if stage.has_text else ()
    remarks += _unread(unread, stage, end)
    remarks += dict.fromkeys(doubts_of_date(lineage, stage, end))
    remarks += _pending(lineage, stage.start, end)
    return tuple(remarks)


def caveats_on(
    stages: Sequence[Stage],
    index: int,
    end: date | None,
    source_days: Mapping[str, date],
    source_caveats: Mapping[str, tuple[str, ...]],
) -> Iterator[str]:
    """Those that hold on all of its days."""
    stage = stages[index]
    amendment = stage.made_by.amendment if stage.made_by else None
    if amendment and amendment.effective:
        yield from date_caveats(amendment.effective, stage.filing)
    if stage.status is Status.UNKNOWN:
        yield _why_unknown(stages, index)
    elif stage.status is Status.NOT_IN_FORCE and stage.step and not stage.source.startswith("filing"):
        by = (
            f"filing {stage.filing}, which is not in the library"
            if stage.filing
            else "a filing that it does not name"
        )
        yield f"The {stage.source} says that this rule was deleted by {by}."
    elif stage.missed:
        yield _outdated(stage.missed)
    names = sources(stage.blocks)
    for name in dict.fromkeys([*names, stage.filing or "", stage.source]):
        yield from source_caveats.get(name, ())
    if stage.has_text and not stage.start:
        yield (
            f"This is the old text that {stage.source} prints. No source shows when it took effect, "
            "so on a much earlier day it may have differed. Add an earlier rulebook to confirm."
        )
    later = [
        name
        for name in names
        if source_days.get(name, date.min) > (stage.start or date.min) and name != stage.filing
        if not name.startswith("rulebook") or (end and end <= source_days[name])
    ]
    if later:
        yield (
            f"Some or all of this text is known only from {' and '.join(map(source_name, later))}, which "
            "came later. It was reconstructed by undoing the known changes in between."
        )
    if stage.has_text and stage.made_by and not stage.blocks and stages[index - 1].blocks:
        yield f"Filing {stage.filing} strikes all of this rule's text, and leaves its number and title."
    if stage.open_ended and not stage.has_gaps and not _is_confirmed(stages, index):
        yield STARS_AFTER
    if not stage.in_rulebook and any(map(omits_words, stage.blocks)):
        yield WORDS_OMITTED
    if stage.has_gaps:
        yield INCOMPLETE
    styles = {span.style for block in stage.blocks for span in block.all_spans}
    if any(Style.OCR in style for style in styles):
        yield "Some of this text was read from a scan by OCR. Check its numbers against the page."


def _is_confirmed(stages: Sequence[Stage], index: int) -> bool:
    """Whether a rulebook bears out a later version that was made from this one."""
    closed = next((stage for stage in stages[index:] if not stage.open_ended), None)
    return bool(closed and closed.in_rulebook and closed.made_by)


def _why_unknown(stages: Sequence[Stage], index: int) -> str:
    lacking: list[NoteEntry] = []
    for stage in stages[index:]:
        if not stage.unseen and stage.start and stage is not stages[index]:
            if not stage.made_by and stage.filing and stage.start:
                lacking.append(NoteEntry(NoteAction.AMENDED, stage.start, tuple(stage.filing.split(", "))))
            break
        lacking += stage.missed[-1:]
    if lacking:
        return f"No source shows the text on these days. To see it, add {_named(lacking)}."
    following = stages[index + 1] if index + 1 < len(stages) else None
    if following and following.start and following.source:
        return (
            f"No source shows this rule, or whether it was in force, before {long_date(following.start)}. "
            f"Its earliest source is {source_name(following.source.removeprefix('filing '))}."
        )
    return "No source shows the text of this rule on these days."


def _outdated(missed: Sequence[NoteEntry]) -> str:
    return (
        f"This text may be out of date. The rulebook's history note cites a change that the library lacks: "
        f"{_named(missed)}."
    )


def _before_chapter(lineage: Lineage) -> Iterator[Remark]:
    """A rulebook that no longer prints the rule can still say when its chapter began."""
    for event in lineage.events:
        first = event.chapter.history[0] if isinstance(event, Absence) and event.chapter.history else None
        if isinstance(event, Absence) and first and first.action is NoteAction.ADOPTED:
            yield Remark(
                f"The rule was probably not in force before {long_date(first.day)}: the "
                f"{event.snapshot.name} says that Chapter {event.chapter.number} was adopted on that day.",
                end=first.day,
            )
            return


def _named(entries: Sequence[NoteEntry]) -> str:
    return "; ".join(
        f"filing {', '.join(entry.submissions)} ({long_date(entry.day)})"
        if entry.submissions
        else f"the filing of {long_date(entry.day)}"
        for entry in entries[:MOST_NAMED]
    ) + f"; and {len(entries) - MOST_NAMED} later ones, which the rule's history lists" * (
        len(entries) > MOST_NAMED
    )


def _chapter_doubts(lineage: Lineage, stage: Stage, end: date | None) -> Iterator[Remark]:
    """A note on the whole chapter cites a missing filing, and does not say which rules it changed."""
    told = {day_of(event) for event in lineage.events if not isinstance(event, Printing)}
    printings = [event for event in lineage.events if isinstance(event, Printing)]
    for printing in printings:
        for entry in (
            e for c in printing.snapshot.chapters if c.number == printing.rule.chapter for e in c.history
        ):
            if entry.day not in told and (stage.start or date.min) < entry.day < (end or date.max):
                told.add(entry.day)
                text = (
                    f"The chapter's history note cites {_named([entry])}, which may have changed this rule."
                )
                # A filing's new text holds up to that day; a text that later sources show, from it on.
                yield Remark(text, start=entry.day) if stage.made_by else Remark(text, end=entry.day)


def _unread(events: Sequence[Amending], stage: Stage, end: date | None) -> Iterator[Remark]:
    for event in events:
        during = event.day and holds(stage.start, end, event.day)
        if during and rule_key(event.amendment.rule) == rule_key(stage.rule):
            yield Remark(
                f"This text may be out of date. Filing {event.submission} says that it changes this rule, "
                "but the change was not found in its exhibits. Check the filing.",
                event.day,
            )


def _pending(lineage: Lineage, start: date | None, end: date | None) -> Iterator[Remark]:
    """Changes that are filed during this version and not yet in force."""
    for event in [*lineage.events, *lineage.unapplied]:
        if not isinstance(event, Amending) or event.amendment.action is Action.SHOW or not event.filed:
            continue
        overlaps = (not end or event.filed < end) and (
            not event.day or event.day > max(start or date.min, event.filed)
        )
        if not overlaps or event.status in (FilingStatus.WITHDRAWN, FilingStatus.REPLACED):
            continue
        verb = {Action.ADOPT: "adopts", Action.REPEAL: "repeals"}.get(event.amendment.action, "changes")
        when = f"from {long_date(event.day)}" if event.day else "on a date to be announced"
        when = "but is stayed" if event.status is FilingStatus.STAYED else when
        provisions = event.amendment.effective.provisions if event.amendment.effective else ()
        rule = ", ".join(p.cited for p in provisions) or cite(
            event.amendment.old_rule or event.amendment.rule
        )
        text = f"Filing {event.submission}, filed {long_date(event.filed)}, {verb} {rule} {when}."
        yield Remark(text, event.filed, event.day, pending=True)
