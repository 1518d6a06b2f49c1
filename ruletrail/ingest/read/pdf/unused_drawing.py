"""What is drawn among a page's words, and went into neither its text, its marks nor its tables."""

from collections.abc import Iterator

from ruletrail.ingest.read.layout.drawing import THIN, Bar, Drawing
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import DEEP, STRIKE_FROM, STRIKE_TO, Rows
from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.model.text.blocks import Box

# Ems. A symbol or a formula in a line of text is no smaller than a full stop, and no taller than a fraction.
SYMBOL_HEIGHTS = (0.25, 2.6)
# Ems between a symbol and the words beside it.
BESIDE = 0.8
# Ems. A wave under a word, or a stroke through it by hand, keeps within this height.
FLAT = 0.7
# Ems. It keeps to its words, where a border or a strip of shading runs on.
OVERHANG = 0.4
_PATTERN = 0xBFBFBF  # the colour that PDFium gives for a fill of repeated tiles
# More shapes than this on a page make a chart or a map, which is reported as a whole.
MOST_SHAPES = 300


def drawn_symbols(rows: Rows, drawing: Drawing) -> Iterator[tuple[Box, list[Piece]]]:
    """Shapes and pictures that stand in a line as a word would, each with the text before it."""
    # A rectangle is shading, a border or a bullet.
    shapes = [shape for shape in drawing.shapes if shape.curved or shape.points not in (0, 5)]
    shapes = [shape for shape in shapes if shape.points != 4 or shape.colour is None] + drawing.pictures
    for box, *_ in shapes if len(shapes) <= MOST_SHAPES else ():
        left, top, _, bottom = box
        line = [
            piece
            for piece in rows.between(top, bottom + rows.tallest)
            if top < piece.baseline - 0.3 * piece.size < bottom
            and SYMBOL_HEIGHTS[0] < (bottom - top) / piece.size < SYMBOL_HEIGHTS[1]
        ]
        before = [piece for piece in line if -0.2 < (left - piece.right) / piece.size < BESIDE]
        # What only opens a line is a bullet or a logo.
        if before and not rows.inside(box):
            yield box, before


def oddly_lined(rows: Rows, drawing: Drawing, rulings: list[Bar]) -> Iterator[Piece]:
    """The text with a line through or under it that is too wavy, crooked or heavy to be read as a mark."""
    # A browser paints a wave as a strip of pattern, a little too tall for a line.
    strips = drawing.pictures + [shape for shape in drawing.shapes if shape.colour in (0, _PATTERN)]
    for box in drawing.squiggles[:MOST_SHAPES] + [strip.box for strip in strips[:MOST_SHAPES]]:
        left, top, right, bottom = box
        if bottom - top > FLAT * rows.tallest:
            continue
        if pieces := list(_passed(rows, left, right, (top + bottom) / 2, DEEP)):
            size = pieces[0].size
            spare = max(min(p.left for p in pieces) - left, right - max(p.right for p in pieces))
            if bottom - top < FLAT * size < right - left and spare < OVERHANG * size:
                yield from pieces
    for bar in rulings:
        if bar.thickness <= THIN:
            yield from _passed(rows, bar.start, bar.end, bar.at, STRIKE_TO)


def _passed(rows: Rows, left: float, right: float, height: float, lowest: float) -> Iterator[Piece]:
    for piece in rows.between(height - rows.tallest, height + rows.tallest):
        is_level = STRIKE_FROM <= (height - piece.baseline) / piece.size <= lowest
        if is_level and min(piece.right, right) - max(piece.left, left) > 0.4 * piece.size:
            yield piece
