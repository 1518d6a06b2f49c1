"""The library's typography and layout put back into a draft, so that only counsel's edits differ."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ruletrail.model.compare.align import align
from ruletrail.model.compare.words import word_edits
from ruletrail.model.text.blocks import Block, Cell, Span, slice_spans, text_of
from ruletrail.model.text.typography import plain


def restored(base: Sequence[Block], draft: Sequence[Block]) -> list[Block]:
    """The draft, in which whatever is not edited is the base's own."""
    blocks = list(draft)
    for pair in align(base, draft, reflow=False):
        blocks[pair.new.start] = _block(base[pair.old.start], draft[pair.new.start])
    return blocks


def restored_spans(old: Sequence[Span], new: Sequence[Span]) -> tuple[Span, ...]:
    was, now = _straight(text_of(old)), _straight(text_of(new))
    spans: list[Span] = []
    at = 0
    for i, i_end, j, j_end in word_edits(was, now, exact=True):
        # With its neighbours, since a second space is typography and a first one is not.
        before, after = was[max(i - 1, 0) : i], was[i_end : i_end + 1]
        if plain(before + was[i:i_end] + after) != plain(before + now[j:j_end] + after):
            spans += [*slice_spans(old, at, i), *slice_spans(new, j, j_end)]
            at = i_end
    return (*spans, *slice_spans(old, at))


def _straight(text: str) -> str:
    """Each character in its plain form, at the same length."""
    forms = {c: " " if c.isspace() else plain(c) for c in set(text)}
    return text.translate({ord(c): form for c, form in forms.items() if len(form) == 1})


def _block(old: Block, new: Block) -> Block:
    if not old.cells and not new.cells:
        return replace(old, spans=restored_spans(old.spans, new.spans))
    if not old.cells or not new.cells:
        return old if plain(old.text) == plain(new.text) else new
    cells = _in_columns_of(old, new)
    if cells is None:
        return replace(new, header=old.header)
    kept = (Cell(restored_spans(a.spans, b), a.columns) for a, b in zip(old.cells, cells, strict=True))
    return replace(old, cells=tuple(kept), starts_table=new.starts_table)


def _in_columns_of(old: Block, new: Block) -> list[tuple[Span, ...]] | None:
    """The new text for each old cell. Markdown cannot merge cells, and short rows get padded."""
    if len(old.cells) == len(new.cells):
        return [cell.spans for cell in new.cells]
    filled = {at: cell.spans for at, cell in zip(_starts(new), new.cells, strict=True) if cell.text.strip()}
    return [filled.get(at, ()) for at in _starts(old)] if filled.keys() <= set(_starts(old)) else None


def _starts(row: Block) -> list[int]:
    return list(accumulate((cell.columns for cell in row.cells[:-1]), initial=0))
