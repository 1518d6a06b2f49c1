"""From replay's stages to rule versions, each with its chapter and its history note."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from ruletrail.model.replay.event_order import day_of
from ruletrail.model.replay.events import Amending, Printing
from ruletrail.model.replay.lineage import Lineage
from ruletrail.model.replay.stage import Stage
from ruletrail.model.replay.version_caveats import caveats_on, remarks_on
from ruletrail.model.rules import RuleVersion
from ruletrail.model.stored_version import Standing
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import chapter_of


def finish(
    exchange: str, lineage: Lineage, stages: Sequence[Stage], unread: Sequence[Amending]
) -> list[Standing]:
    # A missing filing's version, where the earlier text is known, shows as that text with a caveat.
    kept = [
        index
        for index, stage in enumerate(stages)
        if not (stage.unseen and stage.blocks)
        and (stage.made_by or index + 1 == len(stages) or stages[index + 1].start != stage.start)
    ]
    read, notes = _Sources(lineage), list(_history_notes(stages))
    found = []
    for index, following in zip(kept, [*kept[1:], len(stages)], strict=True):
        stage = stages[index]
        end = stages[following].start if following < len(stages) else None
        chapter, chapter_title = read.chapter(stage.rule)
        version = RuleVersion(
            exchange,
            stage.rule,
            stage.title,
            stage.status,
            stage.start,
            end,
            stage.basis,
            stage.filing,
            stage.page,
            stage.blocks,
            tuple(dict.fromkeys([*stage.caveats, *caveats_on(stages, index, end, read.days, read.caveats)])),
            chapter=chapter,
            chapter_title=chapter_title,
            source=stage.source,
            file=stage.file,
            history_note=notes[index],
            identity=lineage.identity,
            subchapter=read.subchapters.get(stage.rule, ""),
        )
        skipped = [later for later in stages[index + 1 : following] if later.unseen and later.blocks]
        remarks = remarks_on(lineage, stage, end, skipped, unread)
        found.append(Standing(version, remarks, stage.reserved))
    return found


class _Sources:
    """What each source of one rule says about itself."""

    def __init__(self, lineage: Lineage) -> None:
        self.days: dict[str, date] = {}
        self.caveats: dict[str, tuple[str, ...]] = {}
        self.chapters: dict[str, tuple[str, str]] = {}
        self.subchapters: dict[str, str] = {}
        for event in [*lineage.unapplied, *lineage.events]:
            if isinstance(event, Amending):
                name, amendment = event.submission, event.amendment
                self.caveats[name] = amendment.caveats
                place = amendment.rule, amendment.chapter, amendment.chapter_title
            elif isinstance(event, Printing):
                name = event.snapshot.name
                self.caveats[name] = event.caveats
                self.subchapters[event.rule.rule] = event.rule.subchapter
                titles = {chapter.number: chapter.title for chapter in event.snapshot.chapters}
                place = event.rule.rule, event.rule.chapter, titles.get(event.rule.chapter, "")
            else:
                continue
            self.days[name] = day_of(event)
            if place[1] and (place[2] or place[0] not in self.chapters):
                self.chapters[place[0]] = place[1:]

    def chapter(self, rule: str) -> tuple[str, str]:
        return self.chapters.get(rule) or (chapter_of(rule), "")


def _history_notes(stages: Sequence[Stage]) -> Iterator[str]:
    """For each stage, the note on all that has happened up to it."""
    note, last = "", ""
    yield ""
    for before, stage in pairwise(stages):
        if stage.step and stage.start:
            step = f"Renumbered from {before.rule}" if stage.step == "Renumbered" else stage.step
            entry = long_date(stage.start) + (f" ({stage.filing})" if stage.filing else "")
            note += f"; {entry}" if step == last else f". {step} {entry}"
            last = step
        yield note[2:] + "." if note else ""
