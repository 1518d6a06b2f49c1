"""Stacked fractions on a page: their bar is no underline, and their figures are not one number."""

from collections.abc import Iterator
from typing import NamedTuple

from ruletrail.ingest.read.layout.drawing import Bar
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import DEEP, STRIKE_FROM, STRIKE_TO, Rows
from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.model.text.blocks import Style

# Ems from the bar to the baseline of the numerator, and of the denominator.
HIGHEST, LOWEST = 0.8, 1.15
# Ems by which a bar may outrun the wider of the two at each end.
OVERHANG = 0.4
# Ems above the baseline of the text around it. A bar is level with a minus sign.
AXIS = (0.12, 0.5)
# Ems. The text around a fraction is no further off than a space or the room around an operator.
BESIDE = 0.7
# Ems. An underline lies closer to its figure than a bar does, and further from the next line.
CLEAR_ABOVE, CLOSE_BELOW = 0.18, 1.0


class Stack(NamedTuple):
    bar: Bar
    above: list[Piece]
    below: list[Piece]
    baseline: float  # of the line that it stands in
    size: float  # of that line's type

    def holds(self, line: Bar) -> bool:
        """Whether a line lies within the fraction, and so can mark only its own figures."""
        reach = OVERHANG * self.size
        top, bottom = self.above[0].baseline - self.size, self.below[0].baseline + reach
        return (
            top < line.at < bottom and self.bar.start - reach < line.start < line.end < self.bar.end + reach
        )

    def marked_by(self, lines: list[Bar]) -> Style:
        """What the lines that run on through the text around it make of the whole fraction."""
        style = Style.PLAIN
        for line in lines:
            if line.start < (self.bar.start + self.bar.end) / 2 < line.end:
                depth = (line.at - self.baseline) / self.size
                if STRIKE_FROM <= depth <= DEEP:
                    style |= Style.STRIKE if depth <= STRIKE_TO else Style.UNDERLINE
        return style


def find_stacks(pieces: list[Piece], level: list[Bar], text: str) -> Iterator[Stack]:
    """Of a fraction within a fraction, only the outer one."""
    rows = Rows(pieces)
    taken: set[Piece] = set()
    # Of two lines between the same figures, the upper is the numerator's underline.
    for bar in sorted(level, key=lambda bar: (round(bar.start - bar.end), -bar.at)):
        stack = _stack_at(bar, rows, text)
        if stack and taken.isdisjoint(stack.above + stack.below):
            taken.update(stack.above + stack.below)
            yield stack


def _stack_at(bar: Bar, rows: Rows, text: str) -> Stack | None:
    below = _term(bar, rows, LOWEST)
    above = below and _term(bar, rows, -HIGHEST)
    if not above:
        return None
    size = max(piece.size for piece in above + below)
    if min(piece.left for piece in above + below) - bar.start > OVERHANG * size:
        return None
    for host in rows.between(bar.at, below[0].baseline - 0.1 * size):
        gap = max(bar.start - host.right, host.left - bar.end) / host.size
        if -0.2 < gap < BESIDE and AXIS[0] < (host.baseline - bar.at) / host.size < AXIS[1]:
            return Stack(bar, above, below, host.baseline, host.size)
    # Alone in a cell, it must be told from an underlined figure over another.
    top, bottom = ("".join(text[p.start : p.end] for p in term) for term in (above, below))
    is_proper = top.isdecimal() and bottom.isdecimal() and len(bottom) < 4 and float(top) < float(bottom)
    clears = (
        bar.at - above[0].baseline > CLEAR_ABOVE * size and below[0].baseline - bar.at < CLOSE_BELOW * size
    )
    return Stack(bar, above, below, bar.at + 0.3 * size, size) if is_proper and clears else None


def _term(bar: Bar, rows: Rows, reach: float) -> list[Piece]:
    """The text within so many ems below the bar, or above it if negative, that is centred and keeps to it."""
    top, bottom = sorted((bar.at, bar.at + reach * rows.tallest))
    found = []
    for piece in rows.between(top, bottom):
        if piece.left < bar.end - 1 and piece.right > bar.start + 1:
            if abs(piece.baseline - bar.at) > abs(reach) * piece.size:
                continue
            if not _is_within(piece, bar):
                return []
            found.append(piece)
    if not found:
        return []
    main = max(found, key=lambda piece: piece.size)
    # Ems. Its powers and indices may lie further from the bar.
    scripts = rows.between(main.baseline - 0.6 * main.size, main.baseline + 0.35 * main.size)
    found += [p for p in scripts if p not in found and p.size < main.size and _is_within(p, bar)]
    found.sort(key=lambda piece: piece.left)
    off_centre = abs(found[0].left - bar.start - (bar.end - found[-1].right)) / 2
    return found if off_centre < 0.15 * main.size else []


def _is_within(piece: Piece, bar: Bar) -> bool:
    return piece.left >= bar.start - 1 and piece.right <= bar.end + 1
