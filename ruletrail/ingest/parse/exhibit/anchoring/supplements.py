"""A heading such as "Rule 410.01" over what the library holds as supplementary material .01 of Rule 410."""

import re
from dataclasses import replace

from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText
from ruletrail.ingest.parse.outline.lines import paragraph_of
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.holdings import words_in
from ruletrail.model.text.blocks import Block, Kind, Mark, Span
from ruletrail.model.text.labels import SUPPLEMENT_LABEL, leading_labels
from ruletrail.model.text.outline import span_sides

_SUPPLEMENT = re.compile(rf"(.+)({SUPPLEMENT_LABEL})")


def as_supplement(piece: Piece, known: KnownText) -> Piece:
    """The piece as an excerpt of the rule whose supplementary material it is; otherwise as it is."""
    number = _SUPPLEMENT.fullmatch(piece.rule) if piece.sort is Sort.RULE and piece.head else None
    renumbered = piece.old and piece.new and piece.old != piece.new
    if not number or renumbered or piece.verdict or not known.knows(number[1]) or known.knows(piece.rule):
        return piece
    held = known.rule(number[1])
    openers = {b.label: b for b in (held.blocks if held else ()) if re.fullmatch(SUPPLEMENT_LABEL, b.label)}
    if not held or not openers:
        return piece
    mark = Mark.KEPT if piece.old == piece.new else Mark.INSERTED if piece.new else Mark.DELETED
    spans, lines = [Span(f"{number[2]} ", mark, page=piece.page), *piece.title], piece.lines
    opener = openers.get(number[2])
    runs_in = not piece.title or (opener and not _is_title_alone(opener, piece))
    if runs_in and lines and lines[0].block.kind is Kind.PARAGRAPH:
        spans += [Span(". ", mark)] * bool(piece.title)
        first, lines = paragraph_of(lines[0], (*spans, *lines[0].spans)), lines[1:]
    else:
        first = paragraph_of(piece.head[0], spans, opener.kind if opener else piece.head[0].block.kind)
    return replace(piece, old=held.rule, new=held.rule, title=(), lines=[first, *lines], excerpt=True)


def _is_title_alone(opener: Block, piece: Piece) -> bool:
    return words_in(leading_labels(opener.text)[1]) == words_in(span_sides(piece.title)[0])
