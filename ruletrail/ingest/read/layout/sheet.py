"""One page as found, before any layout: the meeting point of the text-layer and scan readers."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Box, Mark, Style

# Ems. No word space is this wide unless the line is justified; a tab or a gap between cells usually is.
WIDE_GAP = 0.85
# Ems. Kerning stays below this, and the narrowest word space above it.
WORD_GAP = 0.14
# Characters of the page that a finding quotes.
LONGEST_EVIDENCE = 300


class Run(NamedTuple):
    """Characters on one baseline with one style and no wide gap, spaces included.

    Positions are points from the top left of the page, turned so that its text reads upright.
    """

    text: str
    left: float
    right: float
    baseline: float
    size: float  # of the type as it appears on the page
    style: Style = Style.PLAIN  # with UNDERLINE, STRIKE, DOUBLE and LINK as drawn
    colour: int = 0
    mark: Mark = Mark.KEPT  # only where the page says so outright, as a "Deleted:" balloon does

    @property
    def box(self) -> Box:
        """From about the top of the capitals to the foot of the descenders, an underline included."""
        return self.left, self.baseline - 0.85 * self.size, self.right, self.baseline + 0.25 * self.size


class Ruling(NamedTuple):
    """A level or upright line that is no mark: a cell border, say, or the footnote rule."""

    left: float
    top: float
    right: float
    bottom: float


class Fraction(NamedTuple):
    """A stacked fraction. Its runs are where they are drawn."""

    above: tuple[Run, ...]
    below: tuple[Run, ...]
    left: float
    right: float
    bar: float  # from the top
    baseline: float  # of the line that it stands in
    size: float  # of that line's type


@dataclass(frozen=True, slots=True)
class Sheet:
    number: int  # counted from 1
    width: float
    height: float
    runs: tuple[Run, ...]  # in any order; a word break between two runs is a space or a gap
    rulings: tuple[Ruling, ...] = ()
    findings: tuple[Finding, ...] = ()
    scanned: bool = False  # its text has to come, or came, from OCR
    turn: int = 0  # quarter turns clockwise that take this upright page to the page as a viewer shows it
    # Text that is plainly not in the flow: slanted, sideways or a watermark. Places are as it reads, and
    # runs that follow one another on one baseline are a line.
    asides: tuple[Run, ...] = ()
    skew: float = 0.0  # degrees anticlockwise by which a scan was levelled, about its middle
    fractions: tuple[Fraction, ...] = ()  # whose runs are not among `runs`

    def shown(self, box: Box) -> Box:
        """A box on the upright page, as a viewer shows it."""
        if self.skew:
            middle, back = complex(self.width, self.height) / 2, cmath.rect(1, math.radians(self.skew))
            corners = [(complex(x, y) - middle) * back + middle for x in box[::2] for y in box[1::2]]
            across, down = [corner.real for corner in corners], [corner.imag for corner in corners]
            box = min(across), min(down), max(across), max(down)
        return turned(box, self.turn, self.width, self.height)


def turned(box: Box, turn: int, width: float, height: float) -> Box:
    """Where a box lies once its page, of the given size, has had so many quarter turns clockwise."""
    left, top, right, bottom = box
    for _ in range(turn):
        left, top, right, bottom = height - bottom, left, height - top, right
        width, height = height, width
    # To a tenth of a point, in a third of the time that round() takes.
    return (
        (left * 10 + 0.5) // 1 / 10,
        (top * 10 + 0.5) // 1 / 10,
        (right * 10 + 0.5) // 1 / 10,
        (bottom * 10 + 0.5) // 1 / 10,
    )
