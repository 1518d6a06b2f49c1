"""An amendment's marked blocks as steps, each with an old and a new side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from ruletrail.model.replay.merging.gaps import one_for_each_label
from ruletrail.model.replay.merging.order import address, within
from ruletrail.model.replay.merging.relettering import relettering
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, slice_spans, text_of
from ruletrail.model.text.outline import outline
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept, reject, reject_spans


@dataclass(frozen=True, slots=True)
class Step:
    old: Block | None  # None if it is inserted
    new: Block | None  # None if it is deleted
    changed: bool

    @property
    def block(self) -> Block:
        """The old side, by which it is found in the library, or else the new."""
        found = self.old or self.new
        assert found
        return found


def steps_of(printed: Sequence[Block]) -> list[Step]:
    """Each side is outlined by its own labels."""
    sides = [side for unit in _units(printed) for side in _sides(unit)]
    olds = iter(outline(old for old, _, _ in sides if old))
    news = iter(outline(new for _, new, _ in sides if new))
    return [Step(old and next(olds), new and next(news), changed) for old, new, changed in sides]


def _sides(unit: list[Block]) -> list[tuple[Block | None, Block | None, bool]]:
    gap = unit[0]
    if not gap.covers:
        unit = [*unit[:-1], _with_last_stop_marked(unit[-1])]
        changed = len(unit) > 1 or (unit[0].marked and unit[0].kind is not Kind.GAP)
        return [(old, new, changed) for old, new in zip_longest(reject(unit), accept(unit))]
    [old], [new] = reject(unit), accept(unit)
    labels = relettering(gap)
    if not labels:
        return [(old, new, False)]
    return [(replace(old, covers=tuple(labels)), replace(new, covers=tuple(labels.values())), True)]


def _with_last_stop_marked(block: Block) -> Block:
    """An underline often stops short of the full stop that ends the sentence which it adds."""
    spans = block.spans
    if len(spans) < 2 or (spans[-1].text, spans[-1].mark, spans[-2].mark) != (".", Mark.KEPT, Mark.INSERTED):
        return block
    before = text_of(reject_spans(spans[:-1]))
    if before and not before.endswith("."):
        return block
    return replace(block, spans=(*spans[:-1], replace(spans[-1], mark=Mark.INSERTED)))


def spelt_out(steps: Sequence[Step], held: Sequence[Block]) -> Iterator[Step]:
    """A step for each provision that a gap names; for one that it reletters, the library's blocks."""
    for step in steps:
        if not (step.old and step.new and step.old.covers):
            yield step
            continue
        author = next((span.origin for span in step.new.spans if span.origin and span.origin.added), None)
        for old, new in zip(one_for_each_label(step.old), one_for_each_label(step.new), strict=True):
            blocks = [block for block in held if within(block.path, address(old))] if step.changed else []
            if not blocks or not blocks[0].text.startswith(old.covers[0]):
                yield Step(old, new, step.changed)
                continue
            label = replace(blocks[0].spans[0], text=new.covers[0], origin=author)
            spans = (label, *slice_spans(blocks[0].spans, len(old.covers[0])))
            yield Step(blocks[0], replace(blocks[0], spans=spans), True)
            yield from (Step(block, block, False) for block in blocks[1:])


def _units(printed: Sequence[Block]) -> Iterator[list[Block]]:
    """Each block alone, but those that a marked paragraph break joins on one side together."""
    unit: list[Block] = []
    for block in printed:
        if block.kind is Kind.GAP and unit:
            yield unit
            unit = []
        unit.append(block)
        wholly_marked = all(span.mark is block.break_mark for span in block.all_spans)
        if (
            block.break_mark is Mark.KEPT
            or not block.spans
            or block.kind is Kind.GAP
            or (wholly_marked and len(unit) == 1)
        ):
            yield unit
            unit = []
    if unit:
        yield unit


def inverted(printed: Sequence[Block]) -> tuple[Block, ...]:
    """The amendment that undoes this one."""
    other = {Mark.INSERTED: Mark.DELETED, Mark.DELETED: Mark.INSERTED}

    def swap(spans: tuple[Span, ...]) -> Iterator[Span]:
        return (replace(span, mark=other[span.mark]) if span.mark in other else span for span in spans)

    return tuple(
        replace(block.map_spans(swap), break_mark=other.get(block.break_mark, block.break_mark))
        for block in printed
    )


def touched(printed: Sequence[Block]) -> frozenset[str]:
    """The wording, old and new, of every block that the amendment changes."""
    changed = [block for block in printed if block.marked]
    return frozenset(wording(block.text) for block in (*reject(changed), *accept(changed)))


def settle_underlines(printed: Sequence[Block], held: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """The blocks with each doubtful underline decided by the earlier text, and those still in doubt."""
    if not any(_in_doubt(span) for block in printed for span in block.all_spans):
        return list(printed), []
    known = {wording(block.text) for block in held}
    whole = all(block.kind is not Kind.GAP for block in held)
    settled, open_ = [], []
    for block in printed:
        if any(_in_doubt(span) for span in block.all_spans):
            as_style, as_addition = _decided(block, Mark.KEPT), _decided(block, Mark.INSERTED)
            old_if_style, old_if_addition = reject([as_style]), reject([as_addition])
            if wording(old_if_style[0].text) in known:
                block = as_style
            elif wording(old_if_addition[0].text) in known if old_if_addition else whole:
                block = as_addition
            else:
                open_.append(block)
        settled.append(block)
    return settled, open_


def _in_doubt(span: Span) -> bool:
    underlined = span.mark is Mark.INSERTED or (span.mark is Mark.KEPT and Style.UNDERLINE in span.style)
    return underlined and Style.DOUBTFUL in span.style and Style.OCR not in span.style


def _decided(block: Block, mark: Mark) -> Block:
    def decide(span: Span) -> Span:
        style = span.style & ~(Style.DOUBTFUL | Style.UNDERLINE)
        return replace(span, mark=mark, style=style | Style.UNDERLINE if mark is Mark.KEPT else style)

    return block.map_spans(lambda spans: (decide(span) if _in_doubt(span) else span for span in spans))
