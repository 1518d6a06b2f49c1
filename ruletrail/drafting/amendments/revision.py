"""One rule's marks: the library's text against the draft's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest

from ruletrail.drafting.amendments.keep_typography import restored, restored_spans
from ruletrail.drafting.draft.headings import Heading, heading_of
from ruletrail.drafting.draft.read import Drafted, holds_place
from ruletrail.ingest.parse.outline.forms.omissions import read_omission
from ruletrail.ingest.parse.outline.lines import line_of
from ruletrail.model.compare.align import align, between, overlap, words_of
from ruletrail.model.compare.redline import redline, redline_spans
from ruletrail.model.errors import InputError
from ruletrail.model.filing import Action, Amendment
from ruletrail.model.rules import RuleVersion, cite, gap_notice
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, is_marked
from ruletrail.model.text.labels import leading_labels, readings
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.outline import outline
from ruletrail.model.text.typography import plain
from ruletrail.model.text.views import accept
from ruletrail.render.report import words

_NOTICE = re.compile(r"\[[^\[\]]{1,60} not shown in any source\]")
_SAME_WORDS = 0.8  # share in common; a relettered paragraph may have a cross-reference conformed as well
_STAND_IN = "\ufffc"  # opens a paragraph that stands for a gap, and that has no word to be aligned by


@dataclass(frozen=True, slots=True)
class Revision:
    base: RuleVersion | None  # None for a new rule
    heading: Heading  # the new one; of a rule that is deleted, the old
    amendment: Amendment  # the whole rule, marked
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return cite(self.amendment.rule)

    @property
    def old(self) -> tuple[Block, ...]:
        return self.base.blocks if self.base else ()

    @property
    def new(self) -> tuple[Block, ...]:
        return accept(self.amendment.blocks)


def revise(base: RuleVersion | None, drafted: Drafted | None) -> Revision | None:
    """None if nothing changes."""
    if base and holds_place(base.title, base.blocks):
        base = None
    if not base and (not drafted or drafted.reserved):
        return None
    old = heading_of(base) if base else None
    heading = drafted.heading if drafted else old
    assert heading
    old_title, title = (old.title if old else ""), (heading.title if drafted else "")
    if old and title.rstrip(".") == old_title.rstrip("."):
        title = old_title
    marked_title = redline_spans(words(old_title), restored_spans(words(old_title), words(title)), exact=True)
    blocks, lost = _marked(base.blocks if base else (), drafted.blocks if drafted else (), cite(heading.rule))

    action = Action.ADOPT if not base else Action.AMEND if drafted and not drafted.reserved else Action.REPEAL
    renumbered = base is not None and rule_key(base.rule) != rule_key(heading.rule)
    if base and not renumbered:
        heading = heading._replace(rule=base.rule)
    if action is Action.AMEND and not (renumbered or is_marked(marked_title) or any(map(has_marks, blocks))):
        return None
    amendment = Amendment(
        action, heading.rule, marked_title, blocks, base.rule if base and renumbered else ""
    )
    warnings = [
        f"The draft of {cite(heading.rule)} lacks the notice {gap_notice(gap)}. Text that the library has "
        "never seen cannot be marked, so the exhibit leaves it as it is."
        for gap in lost
        if action is Action.AMEND
    ]
    return Revision(base, heading, amendment, tuple(warnings))


def unchanged(version: RuleVersion) -> Revision:
    """A rule that is printed as it stands."""
    heading = heading_of(version)
    amendment = Amendment(
        Action.SHOW,
        version.rule,
        words(heading.title),
        version.blocks,
        "",
        version.chapter,
        version.chapter_title,
    )
    return Revision(version, heading, amendment)


def has_marks(block: Block) -> bool:
    """Unlike in a filing that is read, a space that comes or goes is a change."""
    return any(span.mark is not Mark.KEPT for span in block.all_spans)


def _marked(
    base: Sequence[Block], draft: Sequence[Block], name: str
) -> tuple[tuple[Block, ...], list[Block]]:
    """The marked blocks, with every gap of the base; and the gaps whose notices were deleted."""
    old = [_stand_in(gap_notice(b)) if b.kind is Kind.GAP else b for b in base]
    new = [_stand_in(b.text) if _NOTICE.fullmatch(plain(b.text)) else b for b in draft]
    gaps = (block for block in base if block.kind is Kind.GAP)
    blocks, lost = [], []
    for block in _rows_with_their_table(list(_compared(old, outline(new)))):
        is_gap = block.text.startswith(_STAND_IN)
        if (is_gap and _mark_of(block) is Mark.INSERTED) or _writes_notice(block):
            raise InputError(
                f"The draft of {name} has a notice of text “not shown in any source” where the library has "
                "no such gap. Leave each notice as it was, on a line of its own, or make a new draft."
            )
        if _mark_of(block) is Mark.INSERTED and not block.cells and read_omission(line_of(block)):
            raise InputError(
                f"The draft of {name} has the line “{block.text}”. Text that a draft leaves out counts as "
                "deleted. Put the unchanged text back: ruletrail omits it from the exhibit for you."
            )
        if is_gap:
            blocks.append(next(gaps))
            lost += blocks[-1:] * has_marks(block)
        else:
            blocks.append(block)
    return outline(_indented(blocks)), lost


def _compared(old: Sequence[Block], new: Sequence[Block]) -> Iterator[Block]:
    """The redline. A relettered paragraph goes by its words, however like them those at its old label are."""
    anchors = [
        pair
        for pair in align(*([_unlabelled(block) for block in side] for side in (old, new)), reflow=False)
        if _is_relettered(old[pair.old.start], new[pair.new.start])
    ]
    for region, anchor in zip_longest(between(anchors, len(old), len(new)), anchors):
        was, now = old[region.old.start : region.old.stop], new[region.new.start : region.new.stop]
        yield from redline(was, restored(was, now), exact=True)
        if anchor:
            before = old[anchor.old.start]
            after = restored_spans(before.spans, new[anchor.new.start].spans)
            yield replace(before, spans=redline_spans(before.spans, after, exact=True))


def _unlabelled(block: Block) -> Block:
    labels, rest = leading_labels(block.text) if not block.cells else ((), "")
    return Block(spans=(Span(rest),)) if labels else block


def _is_relettered(old: Block, new: Block) -> bool:
    (olds, was), (news, now) = leading_labels(old.text), leading_labels(new.text)
    if old.cells or new.cells or not (olds and news) or olds == news:
        return False
    return overlap(words_of(was), words_of(now)) >= _SAME_WORDS


def _stand_in(notice: str) -> Block:
    return Block(spans=(Span(_STAND_IN + plain(notice).encode().hex()),))


def _writes_notice(block: Block) -> bool:
    return has_marks(block) and any(_NOTICE.search(plain(new.text)) for new in accept([block]))


def _mark_of(block: Block) -> Mark:
    """The mark of a block that comes or goes whole."""
    marks = {span.mark for span in block.all_spans}
    return marks.pop() if len(marks) == 1 else Mark.KEPT


def _rows_with_their_table(blocks: Sequence[Block]) -> list[Block]:
    """Rows added to a table come before a deleted paragraph under it, which would cut them off."""
    found: list[Block] = []
    for changed, group in groupby(blocks, lambda block: _mark_of(block) is not Mark.KEPT):
        run = list(group)
        if changed:
            ended: set[Mark] = set()
            tails = []
            for block in run:
                if not block.cells or block.starts_table:
                    ended.add(_mark_of(block))
                tails.append(_mark_of(block) not in ended)
            run = [block for _, block in sorted(zip(tails, run, strict=True), key=lambda item: not item[0])]
        found += run
    return found


def _indented(blocks: Sequence[Block]) -> list[Block]:
    """New paragraphs at the indents of their like in the library, by which the outline goes."""
    known: dict[str, float] = {}
    for block in blocks:
        if _mark_of(block) is not Mark.INSERTED and (series := _series(block)):
            known.setdefault(series, block.indent)
    found: list[Block] = []
    last = 0.0
    for block in blocks:
        if _mark_of(block) is Mark.INSERTED and not block.cells:
            block = replace(block, indent=known.get(_series(block), last), size=0.0)
        last = block.indent if block.kind is Kind.PARAGRAPH else last
        found.append(block)
    return found


def _series(block: Block) -> str:
    """The likeliest series of the block's label: "(i)" and "(v)" are numerals, and "(c)" is a letter."""
    labels = leading_labels(block.text)[0] if not block.cells else ()
    places = readings(labels[0]) if labels else {}
    return min(places, key=places.__getitem__, default="")
