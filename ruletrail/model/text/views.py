"""The text before and after a redline's changes."""

from collections.abc import Iterable
from dataclasses import replace

from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, strip_spans, text_of


def accept(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The new text."""
    return _view(blocks, Mark.INSERTED)


def reject(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The old text."""
    return _view(blocks, Mark.DELETED)


def accept_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    return _view_spans(spans, Mark.INSERTED)


def reject_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    return _view_spans(spans, Mark.DELETED)


def _view(blocks: Iterable[Block], stays: Mark) -> tuple[Block, ...]:
    seen: list[Block] = []
    open_block: Block | None = None
    table_starts = False
    for block in blocks:
        if open_block and block.kind in (Kind.ROW, Kind.GAP):
            seen.append(_view_block(open_block, stays))
        elif open_block:
            block = replace(
                open_block, spans=_run_on(open_block.spans, block.spans), break_mark=block.break_mark
            )
        open_block = None
        shown = _view_block(block, stays)
        table_starts = table_starts or block.starts_table
        if shown.kind is not Kind.GAP and not shown.text.strip() and (block.text.strip() or not block.cells):
            continue
        if block.break_mark not in (Mark.KEPT, stays) and not block.cells:
            open_block = block
            continue
        if table_starts and shown.cells and not shown.starts_table:
            shown = replace(shown, starts_table=True)
        table_starts = False
        seen.append(shown)
    if open_block:
        seen.append(_view_block(open_block, stays))
    return tuple(seen)


def _run_on(first: tuple[Span, ...], second: tuple[Span, ...]) -> tuple[Span, ...]:
    """Readers strip the space at a paragraph's end, so one is put back where a sentence ends there."""
    apart = text_of(first)[-1:] in tuple(".;:,") and not text_of(second)[:1].isspace()
    return (*first, *[Span(" ", page=first[-1].page)] * apart, *second) if first else second


def _view_block(block: Block, stays: Mark) -> Block:
    if block.break_mark is not Mark.KEPT:
        block = replace(block, break_mark=Mark.KEPT)
    elif all(span.mark is Mark.KEPT for span in block.all_spans):
        return block
    return block.map_spans(lambda spans: _view_spans(spans, stays))


def _view_spans(spans: Iterable[Span], stays: Mark) -> tuple[Span, ...]:
    """The spans that stay, without the doubled white space that a removal leaves."""
    seen: list[Span] = []
    removed = False
    for span in spans:
        if span.mark is stays:
            style = span.style & ~Style.MOVED if Style.MOVED in span.style else span.style
            span = Span(span.text, Mark.KEPT, style, span.page, span.box, span.colour, span.origin)
        elif span.mark is not Mark.KEPT:
            removed = True
            continue
        if removed and seen and seen[-1].text[-1].isspace() and span.text[:1].isspace():
            if span.text[0] == "\n" and seen[-1].text[-1] == " ":
                seen = list(strip_spans(tuple(seen)))
            else:
                span = replace(span, text=span.text.lstrip())
        if span.text:
            seen.append(span)
            removed = False
    return strip_spans(tuple(seen))
