"""One page of a PDF, read into a Sheet."""

from contextlib import closing

import pypdfium2 as pdfium

from ruletrail.ingest.pdf.drawing import merged, read_drawing
from ruletrail.ingest.pdf.geometry import area
from ruletrail.ingest.pdf.glyphs import TextLayer
from ruletrail.ingest.pdf.marks import Rows, find_marks, styled
from ruletrail.ingest.pdf.sheet import Ruling, Run, Sheet


def read_sheet(pdf: pdfium.PdfDocument, index: int) -> Sheet:
    """The page's text with its lines as drawn. If `scanned` is set, the text has to come from OCR."""
    with closing(pdf[index]) as page, closing(page.get_textpage()) as textpage:
        shown_turn = page.get_rotation() // 90
        layer = TextLayer(textpage, page.get_bbox(), shown_turn)
        drawing = read_drawing(page, layer.matrix)
        pieces = [piece for piece in layer.pieces if piece.opacity]
        upright = [bar for bar in merged(drawing.upright) if bar.end - bar.start > 4]
        stretches, level, _ = find_marks(Rows(pieces), merged(drawing.level), upright)
        runs = tuple(
            Run(
                layer.words(p).translate(p.font.letters),
                p.left,
                p.right,
                p.baseline,
                p.size,
                p.style,
                p.colour,
            )
            for piece in pieces
            for p in (styled(layer, piece, stretches[piece.start]) if piece.start in stretches else [piece])
        )
        rulings = [Ruling(b.start, b.at, b.end, b.at) for b in level]
        rulings += [Ruling(b.at, b.start, b.at, b.end) for b in upright]
        scanned = not runs and any(area(p.box) > 0.5 * layer.width * layer.height for p in drawing.pictures)
        turn = (shown_turn - layer.turn) % 4
        return Sheet(index + 1, layer.width, layer.height, runs, tuple(rulings), (), scanned, turn)
