"""How far a page's text layer is what the eye sees: hidden, doubled and covered text, and pages for OCR."""

import re
from ctypes import c_float
from itertools import pairwise
from statistics import median

from ruletrail.ingest.read.layout.drawing import Drawing, Point, Shape, is_white
from ruletrail.ingest.read.layout.geometry import area, overlap
from ruletrail.ingest.read.pdf import native
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import Rows
from ruletrail.ingest.read.pdf.text.characters import UNKNOWN, Piece
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.model.text.blocks import Box, Style

# Points. Word hides bookmarks in type of one point; nobody is meant to read anything so small.
SMALLEST = 1.6
# A chart has thousands of slanting lines; a cross over a passage has two.
MOST_SLOPES = 300
_NO_LETTER = re.compile(rf"[{UNKNOWN}\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff]")
_COMMON = re.compile(r"\b(?:the|of|and|for|with|shall|rule)\b", re.IGNORECASE)


def embolden_overprint(pieces: list[Piece], drawing: Drawing) -> None:
    """Text printed twice, a hair apart, is bold. PDFium gives it once, if one copy follows the other."""
    if len(drawing.texts) <= len(pieces):
        return
    sources = {piece.source: piece for piece in pieces}
    box, pointers = native.slots(c_float, 4)
    for first, second in pairwise(drawing.texts):
        if second not in sources and first in sources:
            native.object_bounds(native.handle(second), *pointers)
            if box[2] - box[0] > 1:
                copy = box.tolist()
                native.object_bounds(native.handle(first), *pointers)
                if 0 < max(abs(a - b) for a, b in zip(copy, box, strict=True)) < 1:
                    sources[first].style |= Style.BOLD


def without_copies(layer: TextLayer, pieces: list[Piece]) -> list[Piece]:
    """The pieces less those that repeat another at its place."""
    seen: dict[str, list[Piece]] = {}
    kept = []
    for piece in pieces:
        alike = seen.setdefault(layer.text[piece.start : piece.end].strip(), [])
        for other in alike[-200:]:
            # Ems. Less than the narrowest letter, so that "ll" stays.
            if abs(other.baseline - piece.baseline) + abs(other.left - piece.left) < 0.12 * piece.size:
                if other.left != piece.left:
                    other.style |= Style.BOLD
                break
        else:
            alike.append(piece)
            kept.append(piece)
    return kept


def part_hidden(pieces: list[Piece], layer: TextLayer, drawing: Drawing) -> tuple[list[Piece], list[Piece]]:
    """The pieces that can be seen, and those that are invisible, tiny, off the page or white on white."""
    blank = {piece for piece in pieces if piece.colour and is_white(piece.colour)}
    if blank:
        white = Rows(list(blank))
        grounds = [
            shape for shape in drawing.shapes if shape.colour is not None and not is_white(shape.colour)
        ]
        bands = [(b.start, b.at - b.thickness / 2, b.end, b.at + b.thickness / 2) for b in drawing.level]
        for box in (*(shape.box for shape in grounds + drawing.pictures), *bands):
            blank.difference_update(white.inside(box))
    seen: list[Piece] = []
    hidden: list[Piece] = []
    width, height = layer.width, layer.height
    for piece in pieces:
        on_page = piece.right > 0 and piece.left < width and 0 < piece.baseline < height + 0.5 * piece.size
        (
            seen if on_page and piece.opacity and piece.size >= SMALLEST and piece not in blank else hidden
        ).append(piece)
    return seen, hidden


def find_watermark(pieces: list[Piece]) -> list[Piece]:
    """Level text that is huge and faint, or lies across other text."""
    large = [piece for piece in pieces if piece.size > 30]  # points: larger than any title in a filing
    if not large or median(piece.size for piece in pieces) > 20:
        return []
    rows = Rows([piece for piece in pieces if piece.size <= 30])
    return [
        piece
        for piece in large
        if piece.opacity < 200
        or min(piece.colour.to_bytes(3)) > 140
        or rows.inside(
            (
                piece.left + piece.size / 2,
                piece.baseline - 0.6 * piece.size,
                piece.right - piece.size / 2,
                piece.baseline,
            )
        )
    ]


def needs_ocr(layer: TextLayer, pieces: list[Piece], hidden: list[Piece], drawing: Drawing) -> bool:
    """Whether the words that the page shows are missing from its text layer, or not to be trusted there."""
    letters = sum(piece.end - piece.start for piece in pieces)
    page = (0.0, 0.0, layer.width, layer.height)
    share = sum(area(overlap(picture.box, page)) for picture in drawing.pictures) / (area(page) or 1)
    if share > 0.2:
        unseen = sum(piece.end - piece.start for piece in hidden if not piece.opacity)
        large = [picture for picture in drawing.pictures if area(picture.box) > 0.7 * area(page)]
        beneath = any(
            all(drawing.order.get(p.source, 0) < picture.order for p in pieces) for picture in large
        )
        # A scan may bear a stamp or a Bates number as real text; a letter on printed paper has far more.
        if unseen > letters or letters < 20 or (share > 0.7 and letters < 150) or (beneath and letters < 150):
            return True
    return count_outlines(drawing) > max(letters / 2, 25) or _is_garbage(layer.text)


def count_outlines(drawing: Drawing) -> int:
    """How many shapes and pictures could be single letters."""
    filled = [shape for shape in drawing.shapes if shape.colour is not None and shape.points > 8]
    return sum(s.box[3] - s.box[1] < 20 and s.box[2] - s.box[0] < 20 for s in filled + drawing.pictures)


def _is_garbage(text: str) -> bool:
    if len(_NO_LETTER.findall(text)) > max(0.25 * len(text), 10):
        return True
    # A font with a wrong table of characters gives "7KH ([FKDQJH".
    if len(text) < 200 or _COMMON.search(text):
        return False
    letters = "".join(re.findall(r"[a-z]{4,}", text.lower()))
    # Prose in any language has a third of vowels, or more.
    return len(letters) > 120 and sum(map(letters.count, "aeiou")) < 0.2 * len(letters)


def find_covered(rows: Rows, drawing: Drawing, layer: TextLayer) -> list[Piece]:
    """The pieces over which a picture, a patch or a long slanting line has been laid."""
    covered: list[Piece] = []
    patches = [
        shape for shape in drawing.shapes if shape.colour is not None and shape.opaque and shape.points <= 5
    ]
    for shape in drawing.pictures + patches:
        covered += [piece for piece in rows.inside(shape.box) if _covers(shape, piece, drawing)]
    for start, end in drawing.slopes[:MOST_SLOPES]:
        # Share of the page's width. Arrows in a figure are shorter, or pass between the words.
        if abs(end[0] - start[0]) > 0.1 * layer.width:
            top, bottom = sorted((start[1], end[1]))
            covered += [p for p in rows.between(top, bottom + rows.tallest) if _crosses(start, end, p)]
    return covered


def _covers(shape: Shape, piece: Piece, drawing: Drawing) -> bool:
    left, top, right, bottom = overlap(shape.box, piece.box)
    later = shape.order > drawing.order.get(piece.source, 0)
    return later and right - left > 0.6 * piece.size and bottom - top > 0.5 * piece.size


def _crosses(start: Point, end: Point, piece: Piece) -> bool:
    y = piece.baseline - 0.3 * piece.size
    share = (y - start[1]) / (end[1] - start[1])
    return 0 <= share <= 1 and piece.left < start[0] + share * (end[0] - start[0]) < piece.right


def unread_pictures(rows: Rows, drawing: Drawing, layer: TextLayer, first: bool) -> list[Box]:
    """Pictures large enough to hold a table or a paragraph, with no text on them."""
    return [
        box
        for box, *_ in drawing.pictures
        # Shares of the page. Logos and signatures are narrower, and a seal or letterhead is high or low.
        if box[2] - box[0] > 0.45 * layer.width
        and box[3] - box[1] > 0.06 * layer.height
        and (0.45 if first else 0.12) * layer.height < (box[1] + box[3]) / 2 < 0.88 * layer.height
        and not rows.inside(box)
    ]
