"""Carrying a filing's edits over to a paragraph that another filing changed meanwhile."""

from dataclasses import replace

from ruletrail.model.compare.words import word_edits
from ruletrail.model.text.blocks import Block, Cell, Span, slice_spans, text_of
from ruletrail.model.text.typography import wording


def rebase(old: Block, new: Block, held: Block, *, side_by_side: bool = False) -> Block | None:
    """`held` with the edits that turn `old` into `new`; None if both changed the same words.

    With `side_by_side`, two sentences that are added at one place both stand.
    """
    if not len(old.cells) == len(new.cells) == len(held.cells):
        return None
    if not held.cells:
        spans = rebase_spans(old.spans, new.spans, held.spans, side_by_side)
        return None if spans is None else replace(held, spans=spans)
    cells = []
    for was, now, kept in zip(old.cells, new.cells, held.cells, strict=True):
        if (spans := rebase_spans(was.spans, now.spans, kept.spans)) is None:
            return None
        cells.append(Cell(spans, kept.columns))
    return replace(held, cells=tuple(cells))


def rebase_spans(
    old: tuple[Span, ...], new: tuple[Span, ...], held: tuple[Span, ...], side_by_side: bool = False
) -> tuple[Span, ...] | None:
    base, new_text, held_text = text_of(old), text_of(new), text_of(held)
    theirs = word_edits(base, held_text, exact=True)
    spans: list[Span] = []
    at = 0
    for ours in word_edits(base, new_text):
        touching = [e for e in theirs if e.old_start <= ours.old_end and ours.old_start <= e.old_end]
        if touching:
            first = touching[0]
            same_place = len(touching) == 1 and first[:2] == ours[:2]
            already = wording(held_text[first.new_start : first.new_end])
            if same_place and already == wording(new_text[ours.new_start : ours.new_end]):
                continue
            adds_sentence = ours.old_start == ours.old_end and base[: ours.old_start].rstrip().endswith(".")
            if not (side_by_side and same_place and adds_sentence):
                return None
        before = [e for e in theirs if e.old_end < ours.old_start]
        shift = before[-1].new_end - before[-1].old_end if before else 0
        spans += slice_spans(held, at, ours.old_start + shift)
        spans += slice_spans(new, ours.new_start, ours.new_end)
        at = ours.old_end + shift
    return (*spans, *slice_spans(held, at))
