"""Turns drawn lines, brackets and colour into marks, by the filing's own convention."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ruletrail.ingest.marks.brackets import Brackets
from ruletrail.ingest.marks.colours import marked
from ruletrail.ingest.marks.legend import Legend, read_legend
from ruletrail.ingest.marks.names import UNDERLINES, Way, parse_convention, spell_convention
from ruletrail.ingest.marks.spacing import settle_spaces
from ruletrail.ingest.marks.underlines import Underlines
from ruletrail.model.document import Document
from ruletrail.model.text import Block, Mark, Span, Style


def apply_convention(document: Document, given: str | None = None) -> Document:
    """The document with its marks, by the convention that is `given`, stated in a legend, or inferred."""
    ways = parse_convention(given)
    legends = {n: found for n, block in enumerate(document.blocks) if (found := read_legend(block.text))}
    legend = Legend()
    for found in legends.values():
        legend |= found
    blocks: Sequence[Block] = [b.map_spans(_strike) for b in document.blocks]
    struck = any(s.mark is Mark.DELETED for b in blocks for s in b.all_spans)
    brackets = Brackets(blocks, set(legends))
    if Way.BRACKETS in legend.ways and Way.STRIKE not in legend.ways:
        brackets.delete_bare(legend.doubled_brackets)
    elif Way.BRACKETS in legend.ways or brackets.count_struck()[1]:
        brackets.drop_around_struck()
    underlines = Underlines(brackets.blocks())
    if struck or legend.ways & UNDERLINES or underlines.look_added():
        underlines.judge()
    blocks = [b.map_spans(settle_spaces) if b.marked else b for b in underlines.blocks()]
    return replace(
        document,
        blocks=tuple(blocks),
        convention=spell_convention(ways or legend.ways),
        convention_basis="inferred",
    )


def _strike(spans: Iterable[Span]) -> Iterable[Span]:
    return (marked(s, Mark.DELETED, Style.STRIKE) if Style.STRIKE in s.style else s for s in spans)
