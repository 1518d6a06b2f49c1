"""A page as clean, level pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pypdfium2
from PIL import Image

from ruletrail.ingest.read.scan.ink.paper import darken_hairlines, deepen, ink_threshold, separate
from ruletrail.ingest.read.scan.ink.pixels import Floats, Grey, Mask, PixelBox, find_blots, grow
from ruletrail.model.text.blocks import Box

DPI = 300  # what Tesseract reads best, and enough to part an underline from its letters
MAX_PIXELS = 20_000_000  # an A3 sheet at 300 dpi; a larger page is rendered more coarsely
MAX_SIDE = 16_000  # pixels; Tesseract refuses an image of about twice this


@dataclass(frozen=True, slots=True)
class Picture:
    grey: Grey  # paper, shading and highlights are white
    threshold: int  # anything darker is ink
    colours: Grey | None  # red, green and blue; None on a page in black and grey
    scale: float  # pixels to the point
    skew: float = 0.0  # degrees anticlockwise by which it has been levelled

    @property
    def ink(self) -> Mask:
        return self.grey < self.threshold

    @property
    def sideways(self) -> bool:
        """Whether the letters stand closer above each other than beside, as on a page lying on its side."""
        ink = self.ink[::3, ::3]
        # Spreading the ink along the lines joins letters into a few words; across them, it joins little.
        along, across = (len(find_blots(grow(ink, *spread)).area) for spread in ((2, 0), (0, 2)))
        return across < 0.8 * along

    def turned(self, quarters: int) -> Picture:
        """Turned anticlockwise by so many quarters, then levelled."""
        grey = np.rot90(self.grey, quarters)
        skew = _skew(grey < self.threshold)
        colours = None if self.colours is None else _rotate(np.rot90(self.colours, quarters), skew)
        return Picture(
            darken_hairlines(_rotate(grey, skew), self.threshold), self.threshold, colours, self.scale, skew
        )

    def points(self, box: PixelBox) -> Box:
        left, top, right, bottom = (round(side / self.scale, 1) for side in box)
        return left, top, right, bottom


def render(page: pypdfium2.PdfPage) -> Picture:
    width, height = page.get_size()
    scale = min(DPI / 72, math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / max(width, height))
    image = page.render(scale=scale, rev_byteorder=True).to_pil().convert("RGB")
    grey, colours = separate(image)
    grey = deepen(grey)
    return Picture(grey, ink_threshold(grey), colours, scale)


MAX_SKEW = 6.0  # degrees: more than a sheet feeder makes
LEVEL = 0.03  # degrees: about a pixel over a line of text, not worth the blur of turning
SAMPLE = 60_000  # pixels of ink are enough to find the lines of text


def _skew(ink: Mask) -> float:
    """The angle at which the lower edges of the ink fall into the fewest rows."""
    down, across = np.divmod(np.flatnonzero(ink[:-1] & ~ink[1:]), ink.shape[1])
    if len(down) < 500:  # a word or two shows no angle
        return 0.0
    step = len(down) // SAMPLE + 1
    down, across = down[::step], across[::step] - ink.shape[1] // 2

    def best(angles: Floats, grain: int) -> float:
        scores = []
        for angle in angles:
            rows = np.rint((down - across * math.tan(math.radians(angle))) / grain).astype(np.intp)
            scores.append(np.square(np.bincount(rows - rows.min())).sum())
        return float(np.median(angles[np.array(scores) == max(scores)]))

    rough = best(np.linspace(-MAX_SKEW, MAX_SKEW, 61), 4)
    angle = best(rough + np.linspace(-0.24, 0.24, 25), 1)
    return angle if abs(angle) > LEVEL else 0.0


def _rotate(pixels: Grey, angle: float) -> Grey:
    if not angle:
        return np.ascontiguousarray(pixels)
    return np.asarray(Image.fromarray(pixels).rotate(angle, Image.Resampling.BILINEAR, fillcolor="white"))
