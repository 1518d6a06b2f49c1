"""Ink told from paper, whatever the shading, highlights and colours."""

import numpy as np
from PIL import Image, ImageChops, ImageFilter

from ruletrail.ingest.read.scan.ink.pixels import Grey, find_blots, grow, stretches

TINT = 60  # of 255, between the strongest and weakest channel: less is a scanner's cast on black or grey
BLOCK = 8  # pixels: the grain at which the paper's shade is judged
DARK = 100  # of 255: paper is never darker
LETTER = 20  # pixels: half the width of a letter, and less than the height of a band with type on it
PALE = 1.4  # coloured ink is darkened this much, so that it stands beside black


def separate(image: Image.Image) -> tuple[Grey, Grey | None]:
    """The page in grey with white paper, and its colours if it has any."""
    grey = image.convert("L")
    if np.asarray(_tint(image.reduce(4))).max() <= TINT:
        return _whiten(_undo_reversed(np.asarray(grey))), None
    tint = _tint(image)
    # A little of the tint keeps orange and light green type, and still leaves a yellow highlight as paper.
    grey = ImageChops.subtract(grey, tint.point(lambda value: value // 4))
    flat = Image.fromarray(_whiten(_undo_reversed(np.asarray(grey))))
    darker = flat.point(lambda value: max(round(255 - PALE * (255 - value)), 0))
    tinted = tint.point(lambda value: 255 * (value > TINT / 2))
    return np.asarray(Image.composite(darker, flat, tinted)), np.asarray(image)


def _tint(image: Image.Image) -> Image.Image:
    red, green, blue = image.split()
    strongest = ImageChops.lighter(red, ImageChops.lighter(green, blue))
    return ImageChops.subtract(strongest, ImageChops.darker(red, ImageChops.darker(green, blue)))


def _blocks(grey: Grey, pick: np.ufunc) -> Grey:
    """The lightest or darkest pixel of each block."""
    padded = np.pad(grey, [(0, -side % BLOCK) for side in grey.shape], mode="edge")
    bands = pick.reduce(padded.reshape(-1, BLOCK, padded.shape[1]), axis=1)
    return np.asarray(pick.reduce([bands[:, offset::BLOCK] for offset in range(BLOCK)]))


def _undo_reversed(grey: Grey) -> Grey:
    """White type on a dark band, as in a table's head, turned to dark type in a frame."""
    if 0.005 < (grey[::4, ::4] > 128).mean() < 0.25:  # the whole page, as from microfilm
        return 255 - grey
    # A band has solid stretches 7 blocks long, which no letter has.
    seeds = ~grow(_blocks(grey, np.maximum) >= DARK, 3, 0)
    if not seeds.any():
        return grey
    dark = grey < 128
    blots = find_blots(dark)
    dark = blots.mask(blots.touching(seeds.repeat(BLOCK, 0).repeat(BLOCK, 1)[: len(grey), : grey.shape[1]]))
    filled = ~grow(~grow(dark, LETTER, 0), LETTER, 0)
    bands = find_blots(grow(~grow(~filled, 0, LETTER // 2), 0, LETTER // 2))
    # A band with no type on it is a blacked-out passage or the scanner's lid, and stays black.
    light = np.bincount(bands.labels[grey > 255 - DARK], minlength=len(bands.area) + 1)[1:]
    inside = bands.mask((light > LETTER**2) & (light < 0.4 * bands.area))
    frame = inside & grow(~inside, 2, 2)
    return np.where(frame, 0, np.where(inside, 255 - grey, grey)).astype(np.uint8)


def _whiten(grey: Grey) -> Grey:
    """Each pixel relative to the paper around it."""
    lightest = Image.fromarray(_blocks(grey, np.maximum))
    paper = lightest.filter(ImageFilter.MaxFilter(3)).filter(ImageFilter.MinFilter(3))
    if np.asarray(paper).min() > 240:
        return grey
    # Spreading a shade by a block keeps its edge from showing as a line.
    shade = np.maximum(np.asarray(paper.filter(ImageFilter.MinFilter(3))), DARK)
    gain = (255 * 255 // shade.astype(np.uint32)).repeat(BLOCK, 0).repeat(BLOCK, 1)
    return np.asarray(np.minimum(grey * gain[: len(grey), : grey.shape[1]] // 255, 255), np.uint8)


PALEST = 165  # of 255: lighter ink is a watermark, or shows through from the back
GRAIN = 230  # of 255: anything lighter is the grain of the paper
PALER = 25  # of 255: how much lighter than the page's black a passage in grey type is


def deepen(grey: Grey) -> Grey:
    """Grey or small type made as dark as the rest, so that one threshold keeps its thin strokes too."""
    blocks = _blocks(grey, np.minimum)
    darkest = np.asarray(Image.fromarray(blocks).filter(ImageFilter.MinFilter(5))).astype(np.intp)
    if not (inked := blocks < PALEST).any():
        return grey
    black = int(np.median(darkest[inked]))
    pale = (darkest > black + PALER) & (darkest < PALEST)
    grey = grey.copy()
    for band in np.flatnonzero(pale.any(axis=1)):
        gain = np.where(pale[band], (darkest[band] - black) / np.maximum(GRAIN - darkest[band], 1), 0)
        strip = grey[band * BLOCK : (band + 1) * BLOCK]
        strip[:] = np.maximum(
            strip - (GRAIN - np.minimum(strip, GRAIN)) * gain.repeat(BLOCK)[: grey.shape[1]], 0
        )
    return grey


def ink_threshold(grey: Grey) -> int:
    """Otsu's, kept light enough for hairlines and dark enough to leave the grain of a blank page out."""
    counts = np.array(Image.fromarray(grey).histogram(), float)
    below, total = np.cumsum(counts), np.cumsum(counts * np.arange(256))
    spread = (total[-1] * below - total * below[-1]) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return int(np.clip(spread.argmax() + 1, 140, 200))


HAIRLINE = 36  # pixels: the shortest faint line that is told from the fringe of a word
RIDGE = 24  # of 255: how much darker than the paper 3 pixels to either side a faint line is


def darken_hairlines(grey: Grey, threshold: int) -> Grey:
    """Thin lines come out of a grey scan paler than the type. Make ink of them."""
    grey = grey.copy()
    for view in grey, grey.T:
        middle = view[3:-3]
        paper = np.minimum(view[:-6], view[6:])
        faint = (middle >= threshold) & (middle < np.maximum(paper, RIDGE) - RIDGE)
        for row in np.flatnonzero(faint.sum(axis=1) >= HAIRLINE // 2):
            for start, end in stretches(middle[row] < 255 - 1.5 * RIDGE, HAIRLINE):
                if faint[row, start:end].mean() > 0.45:
                    np.minimum(middle[row, start:end], threshold - 1, out=middle[row, start:end])
    return grey
