"""Which lines underline or strike which glyphs, and which only look as if they did."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from ruletrail.ingest.read.layout.drawing import Bar
from ruletrail.ingest.read.pdf.markup.descenders import Extent, breaks
from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.model.text.blocks import Box, Style

# Ems below the baseline. A strike crosses the small letters or the capitals.
STRIKE_FROM, STRIKE_TO = -0.56, -0.11
# Ems below the baseline. Fonts put their underline above this; borders clear the descenders.
SHALLOW = 0.2
# Ems below the baseline. The lower of two underlines, or one set clear of the descenders.
DEEP = 0.42
# Ems below the baseline. Even the lower of two underlines is seldom below this.
LOW = 0.3
# Ems. Wider than the tab after a label.
WIDE_GAP = 4.0
# Ems. Thicker is a highlight or a band of shading.
THICKEST = 0.2
# Ems. A speck this thick, and hardly longer, is part of a stamp or a logo.
BLOT = 0.12


class Stretch(NamedTuple):
    """Part of a line of text, and the style that something drawn there gives it."""

    start: float
    end: float
    style: Style
    at: float = 0.0


Stretches = dict[int, list[Stretch]]  # by the start of the piece


class _Fit(NamedTuple):
    """How a line lies against the text that it would mark."""

    bar: Bar
    style: Style
    pieces: list[Piece]
    depth: float  # ems below the baseline
    before: float  # ems by which it starts before the text
    after: float  # and runs on past it


class Rows:
    """Pieces by their height on the page."""

    def __init__(self, pieces: list[Piece]) -> None:
        self._pieces = sorted(pieces, key=lambda piece: piece.baseline)
        self._baselines = [piece.baseline for piece in self._pieces]
        self.tallest = max((piece.size for piece in pieces), default=0.0)

    def between(self, top: float, bottom: float) -> list[Piece]:
        return self._pieces[bisect_left(self._baselines, top) : bisect_right(self._baselines, bottom)]

    def inside(self, box: Box) -> list[Piece]:
        """Those of which the box covers some length, at the height of their small letters."""
        left, top, right, bottom = box
        return [
            piece
            for piece in self.between(top, bottom + self.tallest)
            if top <= piece.baseline - 0.3 * piece.size <= bottom
            and min(piece.right, right) - max(piece.left, left) > 0.1 * piece.size
        ]


def find_marks(
    rows: Rows, level: list[Bar], upright: list[Bar]
) -> tuple[Stretches, list[Bar], list[list[Piece]]]:
    """The marks on each piece; the level lines that are no marks; and the text over any that might be."""
    posts = sorted(upright)
    fits, others = [], []
    for bar in level:
        fit = _fit(bar, rows)
        if fit and (fit.style is Style.STRIKE or not _is_border(fit, posts)):
            fits.append(fit)
        else:
            others.append(bar)
    usual = {_manner(fit) for fit in fits if _is_snug(fit)}
    stretches: Stretches = defaultdict(list)
    doubts = []
    for fit in fits:
        if _is_snug(fit) or _is_long_mark(fit, usual):
            for piece in fit.pieces:
                stretches[piece.start].append(Stretch(fit.bar.start, fit.bar.end, fit.style, fit.bar.at))
        else:
            others.append(fit.bar)
            if fit.depth < SHALLOW:
                doubts.append(fit.pieces)
    struck = {start for start, found in stretches.items() if any(s.style is Style.STRIKE for s in found)}
    return stretches, others, [pieces for pieces in doubts if any(p.start not in struck for p in pieces)]


def _fit(bar: Bar, rows: Rows) -> _Fit | None:
    near = [
        piece
        for piece in rows.between(bar.at - rows.tallest, bar.at + rows.tallest)
        # Ems. Less is a neighbour's overhang: the narrowest glyph is twice as wide.
        if min(piece.right, bar.end) - max(piece.left, bar.start) > 0.1 * piece.size
    ]

    # The largest text decides: a strike through it passes just under a superscript.
    # One that the line only brushes, as it does a leaning letter beside a subscript, comes last.
    def rank(piece: Piece) -> tuple[bool, bool, float]:
        shared = min(piece.right, bar.end) - max(piece.left, bar.start)
        return shared < min(0.3 * piece.size, (bar.end - bar.start) / 2), bool(piece.rise), -piece.size

    for main in sorted(near, key=rank):
        depth = (bar.at - main.baseline + main.rise) / main.size
        if main.rise > 0 and bar.at > main.baseline:  # Word underlines a superscript on the line below it
            depth = (bar.at - main.baseline) / (main.size + main.rise)
        if bar.thickness > BLOT * main.size and bar.end - bar.start < 1.5 * bar.thickness:
            continue
        if STRIKE_FROM <= depth <= DEEP and bar.thickness <= THICKEST * (main.size + abs(main.rise)):
            pieces = [piece for piece in near if abs(piece.baseline - main.baseline) < 0.2 * main.size]
            before = (min(piece.left for piece in pieces) - bar.start) / main.size
            after = (bar.end - max(piece.right for piece in pieces)) / main.size
            return _Fit(
                bar, Style.STRIKE if depth <= STRIKE_TO else Style.UNDERLINE, pieces, depth, before, after
            )
    return None


def _is_border(fit: _Fit, posts: list[Bar]) -> bool:
    """Whether the line runs from one upright line to another."""
    reach = 1.6  # points: borders meet within the width of their corner
    bar = fit.bar

    def meets(x: float) -> bool:
        near = posts[bisect_left(posts, (x - reach,)) : bisect_left(posts, (x + reach,))]
        return any(post.start - reach <= bar.at <= post.end + reach for post in near)

    # In a cell without padding an underline can reach both sides too, but so does its text.
    filled = fit.depth < SHALLOW and max(fit.before, fit.after) < 0.1
    return not filled and meets(bar.start) and meets(bar.end)


def _is_snug(fit: _Fit) -> bool:
    """Whether the line starts and ends with its text, give or take a marked space or two."""
    if fit.depth > LOW and _widest_gap(fit.pieces) > WIDE_GAP:
        return False  # a rule under a letterhead or a running head, which has text at each margin
    if fit.depth > SHALLOW:
        return fit.before < 0.35 and fit.after < 0.65
    return fit.before < 1.3 and fit.after < 1.3


def _widest_gap(pieces: list[Piece]) -> float:
    """In ems, between two neighbours."""
    row = sorted(pieces, key=lambda piece: piece.left)
    return max(((b.left - a.right) / min(a.size, b.size) for a, b in pairwise(row)), default=0.0)


def _manner(fit: _Fit) -> tuple[float, float]:
    return round(fit.depth * 25), round(fit.bar.thickness * 5)


def _is_long_mark(fit: _Fit, usual: set[tuple[float, float]]) -> bool:
    """Whether a line that outruns its text is a mark that takes in a tab."""
    if fit.style is Style.STRIKE or _manner(fit) in usual:
        return True
    if (
        fit.depth < 0 and fit.before > 4
    ):  # ems; through the feet of the letters, as a picture's strike may run
        return False
    coloured = fit.bar.colour != 0 and any(piece.colour == fit.bar.colour for piece in fit.pieces)
    return fit.depth < SHALLOW and (coloured or fit.after < 1.3)


def mend_underlines(layer: TextLayer, pieces: list[Piece], stretches: Stretches) -> None:
    """Fills the breaks that underlines make for descenders, on a page where some plainly do."""
    underlined = [
        (piece, lines)
        for piece in pieces
        if (lines := [s for s in stretches.get(piece.start, ()) if s.style is Style.UNDERLINE])
    ]

    def breaks_in(piece: Piece, lines: list[Stretch]) -> tuple[list[Extent], list[Extent]]:
        text = layer.text[piece.start : piece.end]
        return breaks(text, layer.extents(piece), [line[:2] for line in lines], piece.size)

    # One could be a producer's rounding beside an unmarked letter.
    if sum(len(breaks_in(piece, lines)[0]) for piece, lines in underlined if len(lines) > 1) > 1:
        for piece, lines in underlined:
            sure, likely = breaks_in(piece, lines)
            stretches[piece.start] += [Stretch(*extent, Style.UNDERLINE) for extent in sure + likely]


def styled(layer: TextLayer, piece: Piece, stretches: list[Stretch]) -> Iterator[Piece]:
    """The piece cut where its marks change. A glyph is marked if a line passes its middle."""
    slack = 0.1 * piece.size  # less than half of any glyph
    if all(s.start <= piece.left + slack and s.end >= piece.right - slack for s in stretches):
        piece.style |= _style(stretches)
        yield piece
        return
    middles = [(left + right) / 2 for left, right in layer.extents(piece)]
    covers = (tuple(s for s in stretches if s.start <= x <= s.end) for x in middles)
    start = piece.start
    for style, same in groupby(_style(list(cover)) for cover, group in groupby(covers) for _ in group):
        end = start + len(list(same))
        cut = layer.slice(piece, start, end)
        cut.style |= style
        yield cut
        start = end


def _style(stretches: list[Stretch]) -> Style:
    style = Style.PLAIN
    heights: dict[Style, float] = {}
    for stretch in stretches:
        style |= stretch.style
        if stretch.at and heights.setdefault(stretch.style, stretch.at) != stretch.at:
            style |= Style.DOUBLE
    return style
