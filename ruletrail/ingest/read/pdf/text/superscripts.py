"""Powers, footnote marks and indices: small pieces of text that are raised or lowered."""

from itertools import pairwise
from statistics import median_high

from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import Rows
from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.model.text.blocks import Style

# Of the size of the text beside it. Scripts are set at 58 to 80 per cent.
SMALL = 0.88
# Characters in a footnote's mark or a power.
SHORT = 4


def find_scripts(pieces: list[Piece], layer: TextLayer) -> None:
    """Gives them their style, and the baseline of the text beside them."""
    for first, second in pairwise(pieces):
        if first.size != second.size or first.rise:
            _attach(second, first, second.left - first.right)
        if first.baseline > second.baseline and not second.rise:
            _attach_raised_figure(second, first, layer.text)
    for second, first in pairwise(reversed(pieces)):
        if first.size != second.size or second.rise:
            _attach(first, second, second.left - first.right)
    _attach_strays(pieces, layer)


def _attach(piece: Piece, host: Piece, gap: float) -> None:
    # Ems of the host. A script touches its neighbour, but for a footnote's number before a space.
    if piece.rise or not -0.3 < gap / host.size < 0.7:
        return
    rise = host.baseline - piece.baseline
    if host.rise:
        if abs(rise - host.rise) > 0.1 * host.size:
            return
    # Ems. Scripts stand from a third of an em below the line to 0.7 above.
    elif piece.size > SMALL * host.size or not (
        0.15 < rise / host.size < 0.72 or -0.35 < rise / host.size < -0.06
    ):
        return
    _lift(piece, host)


def _attach_raised_figure(piece: Piece, host: Piece, text: str) -> None:
    """A figure that is raised without being made smaller is no part of the number that it touches."""
    touches = abs(piece.left - host.right) < 0.15 * host.size
    is_raised = 0.2 < (host.baseline - piece.baseline) / host.size < 0.62 and piece.size <= host.size
    if touches and is_raised and not host.rise and text[piece.start : piece.end].strip().isdecimal():
        _lift(piece, host)


def _attach_strays(pieces: list[Piece], layer: TextLayer) -> None:
    """Finds by their place the scripts that were not painted in their turn."""
    small = SMALL * median_high([piece.size for piece in pieces] or [0.0])
    strays = [p for p in pieces if p.size < small and p.end - p.start <= SHORT and not p.rise]
    rows = Rows(pieces if strays else [])
    for piece in strays:
        for host in rows.between(piece.baseline - piece.size, piece.baseline + 1.5 * piece.size):
            if piece.rise or host.rise or not host.left < piece.left < host.right + 0.15 * host.size:
                continue
            before, *after = layer.split(host, piece.left)
            if not after or layer.text[after[0].start] == " ":
                _attach(piece, before, piece.left - before.right)
            if after and piece.rise:  # the words on both sides of it came as one piece
                after[0].left = piece.right
                host.end, host.right = before.end, before.right
                pieces.insert(pieces.index(host) + 1, after[0])
                rows = Rows(pieces)


def _lift(piece: Piece, host: Piece) -> None:
    rise = host.baseline - piece.baseline
    piece.style |= Style.SUPERSCRIPT if rise > 0 else Style.SUBSCRIPT
    piece.baseline, piece.rise = host.baseline, rise
