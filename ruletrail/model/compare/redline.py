"""A computed redline: align provisions and rows first, then compare their words."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.compare.align import align, between, same_wording
from ruletrail.model.compare.table_columns import square_tables
from ruletrail.model.compare.words import word_edits
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style, slice_spans, text_of, with_mark
from ruletrail.model.text.typography import wording

SHORTEST_MOVE = 20  # characters; shorter text recurs by chance, unless it is a whole row
_BREAK = Span("\u2029")  # stands for a paragraph break while several blocks are compared as one


def redline(old: Sequence[Block], new: Sequence[Block], *, exact: bool = False) -> tuple[Block, ...]:
    """Marked blocks that give `old` when rejected and `new` when accepted.

    Typography and layout are no change, and show as in `new`; a column that only one side has is left
    empty in the other. With `exact` every character and cell counts, and no paragraph break carries a
    mark of its own, as an exhibit on paper needs.
    """
    if exact:
        pairs = align(old, new, reflow=False)
    else:
        (old, old_shared), (new, new_shared) = square_tables(old, new)
        pairs = align(old_shared, new_shared)
    marked: list[Block] = []
    for index, region in enumerate(between(pairs, len(old), len(new))):
        marked += _unpaired([old[i] for i in region.old], [new[j] for j in region.new])
        if index < len(pairs):
            marked += _paired([old[i] for i in pairs[index].old], [new[j] for j in pairs[index].new], exact)
    return _with_moves(marked)


def redline_spans(old: Sequence[Span], new: Sequence[Span], *, exact: bool = False) -> tuple[Span, ...]:
    marked: list[Span] = []
    at = 0
    for edit in word_edits(text_of(old), text_of(new), exact=exact):
        marked += slice_spans(new, at, edit.new_start)
        marked += with_mark(slice_spans(old, edit.old_start, edit.old_end), Mark.DELETED)
        marked += with_mark(slice_spans(new, edit.new_start, edit.new_end), Mark.INSERTED)
        at = edit.new_end
    return (*marked, *slice_spans(new, at))


def wholly(block: Block, mark: Mark) -> Block:
    return block if block.kind is Kind.GAP else block.map_spans(lambda spans: with_mark(spans, mark))


def _unpaired(old: list[Block], new: list[Block]) -> list[Block]:
    marked = [wholly(block, Mark.DELETED) for block in old if block.kind is not Kind.GAP]
    gaps = [block for block in old if block.kind is Kind.GAP]
    if marked and new and old[0].kind is Kind.GAP and new[0].kind is Kind.GAP:
        marked.insert(0, new[0])
        new = new[1:]
    for block in new:
        gap = next((gap for gap in gaps if could_hold(gap, block)), None)
        if block.kind is Kind.GAP or not gap or _written_by_filing(block):
            marked.append(wholly(block, Mark.INSERTED))
        elif not marked or marked[-1] is not gap:
            # Text that only became known is not new, and nobody can say that it is unchanged.
            marked.append(gap)
    return marked


def could_hold(gap: Block, block: Block) -> bool:
    """Whether a block could be among the text that a gap stands for."""
    return not gap.covers or any(label in gap.covers for label in block.path + block.covers)


def _written_by_filing(block: Block) -> bool:
    return all(span.origin and span.origin.added for span in block.all_spans if span.text.strip())


def _paired(old: list[Block], new: list[Block], exact: bool) -> list[Block]:
    first, twin = old[0], new[0]
    if not exact and same_wording(old, new):
        return new
    if len(old) == len(new) == 1 and len(first.cells) == len(twin.cells):
        if not twin.cells:
            return [replace(twin, spans=redline_spans(first.spans, twin.spans, exact=exact))]
        cells = zip(first.cells, twin.cells, strict=True)
        marked = (Cell(redline_spans(a.spans, b.spans, exact=exact), b.columns) for a, b in cells)
        return [replace(twin, cells=tuple(marked))]
    if any(block.cells for block in old + new):
        return _unpaired(old, new)
    return _across_breaks(old, new)


def _across_breaks(old: list[Block], new: list[Block]) -> list[Block]:
    """Reworded and reflowed at once: the words are compared, and the breaks are the new text's."""
    old_spans, new_spans = ([s for b in side for s in (_BREAK, *b.spans)][1:] for side in (old, new))
    lines: list[list[Span]] = [[]]
    for span in redline_spans(old_spans, new_spans):
        if span.text != _BREAK.text:
            lines[-1].append(span)
        elif span.mark is Mark.DELETED:
            lines[-1].append(replace(span, text=" "))
        else:
            lines.append([])
    return [replace(block, spans=tuple(spans)) for block, spans in zip(new, lines, strict=True)]


def _with_moves(blocks: list[Block]) -> tuple[Block, ...]:
    whole: dict[Mark, dict[str, int]] = {Mark.DELETED: {}, Mark.INSERTED: {}}
    for index, block in enumerate(blocks):
        marks = {span.mark for span in block.all_spans}
        if len(marks) == 1 and (mark := marks.pop()) in whole:
            body = block.text if block.kind is Kind.HEADING else block.text.removeprefix(block.label)
            if len(body) >= SHORTEST_MOVE or (len(block.cells) > 1 and not block.header):
                whole[mark][wording(body)] = index
    for key in whole[Mark.DELETED].keys() & whole[Mark.INSERTED].keys():
        left, arrived = whole[Mark.DELETED][key], whole[Mark.INSERTED][key]
        if abs(left - arrived) > 1:
            for index in (left, arrived):
                blocks[index] = blocks[index].map_spans(
                    lambda spans: (replace(span, style=span.style | Style.MOVED) for span in spans)
                )
    return tuple(blocks)
