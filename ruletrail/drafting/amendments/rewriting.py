"""Putting new labels and numbers in place of old ones, in the type of the old."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ruletrail.drafting.amendments.cross_references import Piece
from ruletrail.model.text.blocks import Block, Cell, Mark, Span, slice_spans, with_mark

_AROUND = 60  # characters to quote on each side of a cross-reference


def with_edits(block: Block, edits: dict[Piece, str]) -> Block:
    if not block.cells:
        return replace(block, spans=tuple(_replaced(block.spans, edits)))
    return replace(block, cells=tuple(_cells_with_edits(block.cells, edits)))


def _cells_with_edits(cells: Iterable[Cell], edits: dict[Piece, str]) -> Iterator[Cell]:
    at = 0
    for cell in cells:
        inside = (piece for piece in edits if at <= piece.start < at + len(cell.text))
        own = {piece._replace(start=piece.start - at): edits[piece] for piece in inside}
        yield Cell(tuple(_replaced(cell.spans, own)), cell.columns)
        at += len(cell.text) + 1  # the tab between cells


def marked_extract(text: str, edits: dict[Piece, str]) -> tuple[Span, ...]:
    first, last = min(piece.start for piece in edits), max(piece.end for piece in edits)
    start = text.rfind(" ", 0, max(first - _AROUND, 0)) + 1
    end = len(text) if (space := text.find(" ", last + _AROUND)) < 0 else space
    moved = {piece._replace(start=piece.start - start): now for piece, now in edits.items()}
    spans = _replaced((Span(text[start:end].replace("\t", " ").replace("\n", " ")),), moved, marked=True)
    return (*[Span("… ")] * (start > 0), *spans, *[Span(" …")] * (end < len(text)))


def _replaced(spans: Sequence[Span], edits: dict[Piece, str], *, marked: bool = False) -> Iterator[Span]:
    at = 0
    for piece in sorted(edits, key=lambda piece: piece.start):
        old = slice_spans(spans, piece.start, piece.end)
        yield from slice_spans(spans, at, piece.start)
        yield from with_mark(old, Mark.DELETED) if marked else ()
        yield Span(edits[piece], Mark.INSERTED if marked else Mark.KEPT, old[0].style)
        at = piece.end
    yield from slice_spans(spans, at)
