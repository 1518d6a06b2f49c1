"""Gaps that an exhibit implies without marking them, and stars that may mark none."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.ingest.parse.outline.forms.omissions import is_separator
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Block, Kind, Style
from ruletrail.model.text.labels import label_at, leading_labels, part_of, readings
from ruletrail.model.text.nesting import HEADINGS
from ruletrail.model.text.numbers import is_next
from ruletrail.model.text.outline import outline, placings, sides

GAP = Block(Kind.GAP)
_MOST_SKIPPED = 60  # labels; beyond that it is no label but a figure, such as an area code


def without_separators(blocks: Sequence[Block]) -> list[Block]:
    """The blocks without the stars after their end."""
    text = list(blocks)
    while text and text[-1].kind is Kind.GAP and is_separator(text[-1]):
        text.pop()
    return text


def is_whole(blocks: Sequence[Block]) -> bool:
    """Whether the text starts at its start and marks no omission, but for stars after its end."""
    text = without_separators(blocks)
    unbroken = all(block.kind is not Kind.GAP for block in text)
    return unbroken and not (text and with_skips(text, False)[0].kind is Kind.GAP)


def settle_tail(piece: Piece, blocks: Sequence[Block], separated: bool) -> tuple[list[Block], bool]:
    """The blocks without any last stars that stand for other rules, and whether that is in doubt."""
    text = without_separators(blocks)
    if len(text) == len(blocks) or (text and text[-1].kind is Kind.GAP):
        return text, False
    structured = any(block.label or block.kind in (Kind.GAP, Kind.ROW) for block in outline(text))
    only_tail = is_next(piece.rule, piece.next_rule) if piece.next_rule else not separated
    if structured or only_tail or piece.sort is Sort.OTHER or not any(sides(block)[1] for block in text):
        return list(blocks[: len(text) + 1]), False
    return text, True


def with_skips(blocks: Sequence[Block], excerpt: bool) -> list[Block]:
    """The blocks with a gap wherever labels were skipped in silence, and round an `excerpt`."""
    found: list[Block] = []
    reached: list[tuple[str, int, int]] = []  # for each open list: its series, new place and old place
    omitted = late = False
    for block, (stack, opens) in zip(blocks, placings(blocks), strict=True):
        old, new = sides(block)
        olds = leading_labels(old)[0]
        gaps: list[Block] = []
        for depth in range(max(len(stack) - opens, 0), len(stack)):
            level = stack[depth]
            continues = depth < len(reached) and reached[depth][0] == level.series
            at_new, at_old = reached[depth][1:] if continues else (0, 0)
            place = readings(level.label).get(level.series, 0) if level.series != HEADINGS else 0
            own = depth - len(stack) + opens
            was = readings(olds[own]).get(level.series, 0) if own < len(olds) else 0
            was = was or place * (block.kind is Kind.GAP)
            steps = [place - at_new] * bool(new or not old) + [was - at_old] * bool(was)
            missing = max(min(steps, default=0) - 1, 0)
            if 0 < missing <= _MOST_SKIPPED and not omitted:
                covers = tuple(label_at(level.series, at_new + 1 + n) for n in range(missing))
                gaps = [replace(GAP, covers=covers)] if not own else gaps or [GAP]
                late |= not continues and not depth
            more = max(len(block.covers) - 1, 0) if depth + 1 == len(stack) else 0
            reached[depth:] = [
                (
                    level.series,
                    level.new if new or not old else at_new + missing,
                    was + more if was else at_old + missing,
                )
            ]
        found += [*gaps, block]
        omitted = not opens and (omitted or block.kind is Kind.GAP)
    lone = sum(bool(part_of(block.text[:24])) for block in blocks) == 1
    if excerpt and not (found and found[0].kind is Kind.GAP):
        found.insert(0, GAP)
    if (excerpt or late or lone) and found[-1].kind is not Kind.GAP:
        found.append(GAP)
    return found


def tidy(blocks: Sequence[Block]) -> list[Block]:
    """Stars beside stars as one gap, and the rows on either side of a gap as one table."""
    found: list[Block] = []
    top: Block | None = None  # the first row of the table that the last text was in
    for block in blocks:
        last = found[-1] if found else None
        after_gap = last is not None and last.kind is Kind.GAP and not last.covers
        if block.kind is Kind.GAP and after_gap and not block.covers:
            found[-1] = last if last and last.spans else block
            continue
        if block.cells and top and after_gap and block.starts_table and _continues(block, top):
            block = replace(block, starts_table=False, header=False)
        elif block.cells and not top:
            block = replace(block, starts_table=True)
        if block.kind is not Kind.GAP:
            top = (block if block.starts_table else top) if block.cells else None
        found.append(block)
    return found


def _continues(row: Block, top: Block) -> bool:
    bold = all(span.style & Style.BOLD for span in row.all_spans if span.text.strip())
    return len(row.cells) == len(top.cells) and row.text != top.text and not bold
