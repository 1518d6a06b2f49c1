"""Word's margin balloons. Deleted text goes back to its place; comments and format notes stay out."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from ruletrail.ingest.read.layout.drawing import Drawing, Point
from ruletrail.ingest.read.layout.geometry import area, holds
from ruletrail.ingest.read.layout.sheet import WORD_GAP, Run
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import Rows
from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.model.text.blocks import Box, Mark, Style

_TITLE = re.compile(
    r"(?P<gone>(?:Deleted|(?P<moved>Moved (?:up|down) \[\d+\])):)"
    r"|Comment(?:ed)? \[|Formatted\b|Moved \(insertion\)|Field Code Changed|Style Definition"
    r"|(?:Inserted|Deleted|Merged|Split) Cells|Inserted:"
)
# "the first words ... [3]": the rest is printed after the last page, if at all.
_CUT_OFF = re.compile(r"(?:\.\.\.|…) ?(?:\[\d+\])?$")
# Points. A leader's parts meet within their line's width.
MEET = 1.5
# Points. The brackets around a commented passage are one line high.
BRACKET = 20


@dataclass(slots=True)
class Balloon:
    box: Box
    pieces: list[Piece] = field(default_factory=list)
    anchor: Point | None = None  # where its leader ends in the text
    deleted: str = ""
    moved: bool = False
    cut_off: bool = False


def take_balloons(layer: TextLayer, pieces: list[Piece], drawing: Drawing) -> list[Balloon]:
    """The page's balloons. Their text is removed from `pieces`, and their lines from the drawing."""
    boxes = []
    # Share of the page's width. Word's markup pane is about a third of it.
    wide = [
        shape
        for shape in drawing.shapes
        if shape.box[0] > layer.width / 2 and shape.box[2] - shape.box[0] > 0.1 * layer.width
    ]
    for piece in pieces if wide else ():
        if piece.left > layer.width / 2 and _TITLE.match(layer.text, piece.start):
            around = [shape for shape in wide if holds(shape.box, piece.left, piece.baseline)]
            # The smallest outline that is wider than the title, which may have shading of its own.
            around = [s for s in around if s.box[2] > piece.right + piece.size]
            shape = min(around, key=lambda shape: (not shape.curved, area(shape.box)), default=None)
            # A picture in the balloon pushes the title down.
            if shape and (
                shape.curved
                or (
                    piece.baseline - shape.box[1] < 2 * piece.size and _elbow(shape.box, drawing, sloped=True)
                )
            ):
                boxes.append(shape.box)
    balloons = [Balloon(box) for box in dict.fromkeys(boxes)]
    if not balloons:
        return []
    _follow_leaders(balloons, drawing)
    body: list[Piece] = []
    for piece in pieces:
        x, y = (piece.left + piece.right) / 2, piece.baseline - 0.3 * piece.size
        owner = next((balloon for balloon in balloons if holds(balloon.box, x, y)), None)
        (owner.pieces if owner else body).append(piece)
    pieces[:] = body
    pane = min(balloon.box[0] for balloon in balloons) - MEET
    drawing.level = [bar for bar in drawing.level if bar.start < pane]
    drawing.upright = [bar for bar in drawing.upright if bar.at < pane]
    drawing.slopes = [slope for slope in drawing.slopes if max(slope)[0] < pane]
    for balloon in balloons:
        _read(balloon, layer)
    return balloons


def _elbow(box: Box, drawing: Drawing, sloped: bool = False) -> Point | None:
    """The far end of the line that leaves the balloon's left side."""
    lines = [(min(slope), max(slope)) for slope in drawing.slopes]
    lines += [((bar.start, bar.at), (bar.end, bar.at)) for bar in drawing.level if bar.dashed or not sloped]
    leaving = (
        far for far, (x, y) in lines if abs(x - box[0]) < MEET and box[1] < y < box[3] and far[0] < x - 4
    )
    return next(leaving, None)


def _follow_leaders(balloons: list[Balloon], drawing: Drawing) -> None:
    sharing: dict[tuple[float, float], list[Balloon]] = defaultdict(list)
    for balloon in sorted(balloons, key=lambda balloon: balloon.box[1]):
        if elbow := _elbow(balloon.box, drawing):
            sharing[round(elbow[0], 1), round(elbow[1], 1)].append(balloon)
    for (x, y), group in sharing.items():
        leaders = [bar for bar in drawing.level if abs(bar.at - y) < 0.4 and abs(bar.end - x) < MEET]
        # Balloons for one line stand in the order of their places in it.
        starts = sorted(bar.start for bar in leaders) or [x]
        for index, balloon in enumerate(group):
            balloon.anchor = starts[min(index, len(starts) - 1)], y
        # Brackets in the leader's colour enclose what a comment is about. They would pass for cell borders.
        inks = {bar.colour for bar in leaders} - {0}
        drawing.upright = [b for b in drawing.upright if b.colour not in inks or b.end - b.start > BRACKET]
        drawing.level = [
            bar
            for bar in drawing.level
            if bar not in leaders
            and not (abs(bar.at - y) < 0.4 and bar.end > x + MEET)
            # The small arrowhead is centred on the anchor, as the underline of a comma beside it is not.
            and not (
                abs(bar.at - y) < 4
                and bar.end - bar.start < 5
                and any(abs(bar.start + bar.end - 2 * s) < 0.8 for s in starts)
            )
        ]


def _read(balloon: Balloon, layer: TextLayer) -> None:
    title = _TITLE.match(layer.text, balloon.pieces[0].start) if balloon.pieces else None
    if not title or not title["gone"]:
        return
    text, last = "", None
    for piece in balloon.pieces:
        if last and piece.baseline - last.baseline > 0.5 * piece.size:
            text += "" if text.endswith("-") else " "
        elif last and piece.left - last.right > WORD_GAP * piece.size:
            text += " "
        text, last = text + layer.run(piece).text, piece
    # Word shows paragraph marks, and tabs as arrows.
    text = re.sub(r"[ →\ue000-\uf8ff]+", " ", text[len(title[0]) :]).lstrip()
    text = re.sub(r" ?[¶↵] ?", "\n", text)
    balloon.cut_off = bool(_CUT_OFF.search(text)) or "…" in text
    before = " " * _starts_with_space(balloon, layer, title.end())
    balloon.deleted = (
        before + text + " " * bool(last and text[-1:].strip() and layer.is_drawn_space(last.end)) or " "
    )
    balloon.moved = bool(title["moved"])


def _starts_with_space(balloon: Balloon, layer: TextLayer, colon: int) -> bool:
    """PDFium gives two spaces as one, but the room after the title shows them."""
    title = balloon.pieces[0]
    first = next(
        (piece for piece in balloon.pieces if layer.text[max(piece.start, colon) : piece.end].strip()), None
    )
    if not first or colon > title.end or first.baseline - title.baseline > 1:
        return False
    start = next(index for index in range(max(first.start, colon), first.end) if layer.text[index] != " ")
    gap = layer.slice(first, start, first.end).left - layer.slice(title, title.start, colon).right
    return gap > 0.42 * title.size  # ems: more than one space in any face that Word uses here


def put_back(balloon: Balloon, layer: TextLayer, pieces: list[Piece]) -> Run | None:
    """The deleted text as a run of no width at its place, where the piece that it falls in is cut."""
    if not balloon.anchor:
        return None
    x, y = balloon.anchor
    rows = Rows(pieces)
    # Ems. The leader runs along the foot of its line.
    line = [
        piece for piece in rows.between(y - rows.tallest, y + 1) if y - piece.baseline < 0.75 * piece.size
    ]
    near = min(line, key=lambda piece: max(piece.left - x, x - piece.right), default=None)
    size = near.size if near else balloon.pieces[0].size
    if near and near.left - size < x < near.right + 0.1 * size:
        parts = layer.split(near, x)
        index = pieces.index(near)
        pieces[index : index + 1] = parts
        x = min((parts[0].left, parts[-1].left, parts[-1].right), key=lambda edge: abs(edge - x))
        x = min((piece.left for piece in line if abs(piece.left - x) < 0.1 * size), default=x)
    style = Style.MOVED if balloon.moved else Style.PLAIN
    return Run(
        balloon.deleted, x, x, near.baseline if near else y - 0.25 * size, size, style, 0, Mark.DELETED
    )
