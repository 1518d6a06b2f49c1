"""Ink that is no upright text: the scanner's edges, pictures, blacked-out passages and sideways type."""

import numpy as np

from ruletrail.ingest.read.scan.ink.pixels import Blots, Mask, PixelBox, find_blots, grow

LETTER = 0.3  # ems of the body type: a lower blot is punctuation
PICTURE = 4.0  # ems: a taller blot is no letter
SOLID = 0.85  # of its box is ink in a blacked-out passage, and in no word
EDGE = 0.25  # ems from the edge of the page, where no printer reaches
SIDEWAYS = 2.2  # ems: the length of a five-letter word, and more than two touching rows are tall


def edges(blots: Blots, em: float) -> Mask:
    """The shadow of the sheet's edge, and the scanner's lid beyond it."""
    height, width = blots.labels.shape
    margin = np.minimum.reduce([blots.left, blots.top, width - blots.right, height - blots.bottom])
    long = np.maximum(blots.width, blots.height) > PICTURE * em
    # A band or a frame. A picture that runs off the page is neither.
    band = np.minimum(blots.width, blots.height) < PICTURE * em
    frame = blots.area < 0.3 * blots.width * blots.height
    return np.asarray((margin < EDGE * em) & long & (band | frame))


def pictures(blots: Blots, em: float) -> Mask:
    solid = blots.area > SOLID * blots.width * blots.height
    return (blots.height > PICTURE * em) | (solid & (blots.height > 0.6 * em) & (blots.width > 1.2 * em))


def sideways(blots: Blots, free: Mask, em: float) -> list[PixelBox]:
    """The lines of type that run up or down the page."""
    letters = free & (np.maximum(blots.height, blots.width) >= LETTER * em) & (blots.width <= 1.5 * em)
    # Spreading by 0.1 em joins the letters of a sideways word, and seldom one upright row to the next.
    words = find_blots(grow(blots.mask(letters)[::2, ::2], 0, round(0.05 * em)))
    seeds = np.flatnonzero((2 * words.height >= SIDEWAYS * em) & (words.height >= 2.5 * words.width))
    boxes: list[PixelBox] = []
    free = free.copy()
    for seed in seeds[np.argsort(-words.height[seeds])]:
        left, top, right, bottom = (2 * side for side in words.box(int(seed)))
        column = free & (blots.left >= left - 0.4 * em) & (blots.right <= right + 0.4 * em)
        word = column & letters & (blots.top >= top) & (blots.bottom <= bottom)
        if word.sum() < 4 or np.median(blots.height[word]) > 0.6 * em:
            continue
        line = _whole_line(blots, column & (word | (blots.height < 0.62 * em)), word, em)
        # Upright text would go on to the left and right of it.
        left, top, right, bottom = blots.box(line)
        beside = letters & ~line & (blots.right > left - 0.15 * em) & (blots.left < right + 0.15 * em)
        if (beside & (blots.top >= top) & (blots.bottom <= bottom)).sum() < 0.3 * line.sum():
            line = free & blots.within(
                (left - round(em / 3), top - round(em), right + round(em / 3), bottom + round(em))
            )
            boxes.append(blots.box(line))
            free &= ~line
    return boxes


def _whole_line(blots: Blots, column: Mask, line: Mask, em: float) -> Mask:
    """A sideways word with whatever follows it in its column, space by space."""
    while True:
        _, top, _, bottom = blots.box(line)
        longer = column & (blots.bottom >= top - 1.5 * em) & (blots.top <= bottom + 1.5 * em)
        if longer.sum() == line.sum():
            return line
        line = longer
