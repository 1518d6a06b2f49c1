"""Colour laid behind some words, as by a marker pen, told from the shading of cells and paragraphs."""

from collections.abc import Iterator

from ruletrail.ingest.read.layout.drawing import THIN, Bar, Drawing, is_white
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import Rows
from ruletrail.model.text.blocks import Box

# Ems. A highlight is as tall as its line of type.
HEIGHTS = (0.6, 1.7)
# Ems. It takes in a space at most, where shading runs on to the margin or the cell's border.
OVERHANG = 0.65
# Of 255, in the strongest channel. A darker ground is a black-out, or a band with white letters.
PALE = 128


def find_highlights(rows: Rows, drawing: Drawing, upright: list[Bar]) -> Iterator[Box]:
    fills = [(shape.box, shape.colour) for shape in drawing.shapes if shape.colour]
    strokes = [
        ((bar.start, bar.at - bar.thickness / 2, bar.end, bar.at + bar.thickness / 2), bar.colour)
        for bar in drawing.level
        if bar.thickness > THIN
    ]
    for box, colour in fills + strokes:
        left, top, right, bottom = box
        if bottom - top > HEIGHTS[1] * rows.tallest or is_white(colour) or max(colour.to_bytes(3)) < PALE:
            continue
        if pieces := rows.inside(box):
            size = max(piece.size for piece in pieces)
            spare = max(min(p.left for p in pieces) - left, right - max(p.right for p in pieces))
            is_snug = spare < OVERHANG * size and HEIGHTS[0] < (bottom - top) / size < HEIGHTS[1]
            if is_snug and not _fills_cell(box, upright):
                yield box


def _fills_cell(box: Box, upright: list[Bar]) -> bool:
    left, top, right, bottom = box
    borders = [bar.at for bar in upright if bar.start < (top + bottom) / 2 < bar.end]
    # Points. Shading stops within a border's width of it.
    return all(any(abs(border - side) < 2 for border in borders) for side in (left, right))
