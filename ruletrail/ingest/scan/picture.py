"""A page as clean, level pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pypdfium2
from PIL import Image, ImageChops, ImageFilter

from ruletrail.ingest.scan.pixels import Floats, Grey, Mask, PixelBox, find_blots, grow, stretches
from ruletrail.model.text import Box

DPI = 300  # what Tesseract reads best, and enough to part an underline from its letters
MAX_PIXELS = 20_000_000  # an A3 sheet at 300 dpi; a larger page is rendered more coarsely
MAX_SIDE = 16_000  # pixels; Tesseract refuses an image of about twice this
TINT = 60  # of 255, between the strongest and weakest channel: less is a scanner's cast on black or grey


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
        """Whether the letters stand closer above each other than beside, as they do on a page lying on its side."""
        ink = self.ink[::3, ::3]
        # Spreading the ink along the lines of text joins letters into a few words; across them, it joins little.
        along, across = (len(find_blots(grow(ink, *spread)).area) for spread in ((2, 0), (0, 2)))
        return across < 0.8 * along

    def turned(self, quarters: int) -> Picture:
        """Turned anticlockwise by so many quarters, then levelled."""
        grey = np.rot90(self.grey, quarters)
        skew = _skew(grey < self.threshold)
        colours = None if self.colours is None else _rotate(np.rot90(self.colours, quarters), skew)
        return Picture(
            _darken_hairlines(_rotate(grey, skew), self.threshold), self.threshold, colours, self.scale, skew
        )

    def points(self, box: PixelBox) -> Box:
        left, top, right, bottom = (round(side / self.scale, 1) for side in box)
        return left, top, right, bottom

    def as_scanned(self, box: PixelBox) -> Box:
        """Where a box lay before the page was levelled, in points."""
        middle = complex(self.grey.shape[1], self.grey.shape[0]) / 2
        turn = complex(math.cos(math.radians(self.skew)), math.sin(math.radians(self.skew)))
        corners = [(complex(x, y) - middle) * turn + middle for x in box[::2] for y in box[1::2]]
        across, down = [round(c.real) for c in corners], [round(c.imag) for c in corners]
        return self.points((min(across), min(down), max(across), max(down)))


def render(page: pypdfium2.PdfPage) -> Picture:
    width, height = page.get_size()
    scale = min(DPI / 72, math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / max(width, height))
    image = page.render(scale=scale, rev_byteorder=True).to_pil().convert("RGB")
    grey, colours = image.convert("L"), None
    if np.ptp(np.asarray(image.reduce(4)), axis=2).max() > TINT:
        red, green, blue = image.split()
        # Leaning to the weakest channel keeps orange and light green type, but not a yellow highlight.
        grey = Image.blend(grey, ImageChops.darker(red, ImageChops.darker(green, blue)), 1 / 3)
        colours = np.asarray(image)
    flat = _whiten(_undo_reversed(np.asarray(grey)))
    return Picture(flat, _threshold(flat), colours, scale)


BLOCK = 8  # pixels: the grain at which the paper's shade is judged
DARK = 100  # of 255: paper is never darker


def _blocks(grey: Grey, pick: np.ufunc) -> Grey:
    """The lightest or darkest pixel of each block."""
    padded = np.pad(grey, [(0, -side % BLOCK) for side in grey.shape], mode="edge")
    bands = pick.reduce(padded.reshape(-1, BLOCK, padded.shape[1]), axis=1)
    return np.asarray(pick.reduce([bands[:, offset::BLOCK] for offset in range(BLOCK)]))


def _undo_reversed(grey: Grey) -> Grey:
    """White type on a dark band, as in a table's head, turned to dark on white."""
    dark = _blocks(grey, np.minimum) < DARK
    solid = _blocks(grey, np.maximum) < DARK
    # A band has solid stretches 7 blocks long, which no letter has, and is dark for 5 blocks down.
    seeds = ~grow(~solid, 3, 0)
    if not seeds.any():
        return grey
    bands = find_blots(grow(~grow(~dark, 6, 2), 6, 2) & grow(seeds, 3, 5))
    lettered = bands.labels[~solid & ~grow(bands.labels == 0)]
    # A band with no type on it is a blacked-out passage or the scanner's lid, and stays black.
    band = bands.mask(np.bincount(lettered, minlength=len(bands.area) + 1)[1:] >= 8)
    inside = band.repeat(BLOCK, 0).repeat(BLOCK, 1)[: grey.shape[0], : grey.shape[1]]
    # The blocks overshoot the band, and the paper that they take in must not turn black.
    inside &= ~grow(~grow(grey < DARK, BLOCK, BLOCK), BLOCK, BLOCK)
    return np.where(inside, 255 - grey, grey)


def _whiten(grey: Grey) -> Grey:
    """Each pixel relative to the paper around it."""
    lightest = Image.fromarray(_blocks(grey, np.maximum))
    paper = lightest.filter(ImageFilter.MaxFilter(3)).filter(ImageFilter.MinFilter(3))
    if np.asarray(paper).min() > 240:
        return grey
    # Spreading a shade by a block keeps its edge from showing as a line.
    shade = np.maximum(np.asarray(paper.filter(ImageFilter.MinFilter(3))), DARK)
    gain = (255 * 255 // shade.astype(np.uint32)).repeat(BLOCK, 0).repeat(BLOCK, 1)
    return np.minimum(grey * gain[: grey.shape[0], : grey.shape[1]] // 255, 255).astype(np.uint8)


def _threshold(grey: Grey) -> int:
    """Otsu's, kept light enough for hairlines and dark enough to leave the grain of a blank page out."""
    counts = np.array(Image.fromarray(grey).histogram(), float)
    below, total = np.cumsum(counts), np.cumsum(counts * np.arange(256))
    spread = (total[-1] * below - total * below[-1]) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return int(np.clip(spread.argmax() + 1, 140, 200))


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


HAIRLINE = 36  # pixels: the shortest faint line that is told from the fringe of a word
RIDGE = 24  # of 255: how much darker than the paper 3 pixels to either side a faint line is


def _darken_hairlines(grey: Grey, threshold: int) -> Grey:
    """Thin lines come out of a grey scan paler than the type. Make ink of them."""
    grey = grey.copy()
    for view in grey, grey.T:
        middle = view[3:-3]
        paper = np.minimum(view[:-6], view[6:])
        faint = (middle >= threshold) & (middle < np.maximum(paper, RIDGE) - RIDGE)
        for row in np.flatnonzero(faint.sum(axis=1) >= HAIRLINE // 2):
            for start, end in stretches(faint[row] | (middle[row] < threshold), HAIRLINE):
                if faint[row, start:end].mean() > 0.5:
                    np.minimum(middle[row, start:end], threshold - 1, out=middle[row, start:end])
    return grey
