"""Finds the place that cites each footnote, so that Word can set it at the foot of the page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, slice_spans, strip_spans
from ruletrail.render.report import Spans


class Footnote(NamedTuple):
    number: str
    spans: Spans  # without the number


def lift_footnotes(blocks: Sequence[Block]) -> tuple[list[Block], dict[int, list[Footnote]]]:
    """The blocks without the footnotes whose citation was found, and those notes by the citing block.

    A note stays a paragraph if nothing cites it, or if its citation would not come and go with it.
    """
    flow: list[Block] = []
    notes: dict[int, list[Footnote]] = {}
    for block in blocks:
        citing = _citing(flow, block) if block.kind is Kind.FOOTNOTE else None
        if citing is None:
            flow.append(block)
            continue
        number = _number(block).text
        notes.setdefault(citing, []).append(
            Footnote(number, strip_spans(slice_spans(block.spans, len(number))))
        )
    return flow, notes


def _number(note: Block) -> Span:
    first = note.spans[0] if note.spans else Span("")
    return replace(first, text=first.text.partition(" ")[0])


def _citing(flow: Sequence[Block], note: Block) -> int | None:
    """The last paragraph, or a row of the last table, if it cites the note once."""
    number = _number(note)
    if number.mark is not Mark.KEPT and any(span.mark is not number.mark for span in note.spans):
        return None
    for index in reversed(range(len(flow))):
        block = flow[index]
        raised = [s for s in block.all_spans if Style.SUPERSCRIPT in s.style and s.text == number.text]
        if len(raised) == 1 and raised[0].mark is number.mark and block.kind is not Kind.FOOTNOTE:
            return index
        if not block.cells or block.starts_table:
            return None
    return None
