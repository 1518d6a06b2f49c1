"""Which way up a page, or a line in its margin, reads."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.layout.sheet import Run
from ruletrail.ingest.read.scan.ink.picture import Picture
from ruletrail.ingest.read.scan.ink.pixels import PixelBox
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.tesseract import Tesseract
from ruletrail.ingest.read.scan.page_ink import Layout, lay_out
from ruletrail.ingest.read.scan.recognise import confidence, read_again, read_rows
from ruletrail.ingest.read.scan.runs import runs_of

UPRIGHT = 72  # of 100: text that is upside down or sideways reads with less confidence
LEGIBLE = 60  # of 100: sideways ink that reads worse is a picture
HEAD_START = 10  # of confidence, for the likeliest turn: a poor page reads badly any way up
TRIAL = 6  # rows are enough to tell which way up a page is
BORDER = 100  # pixels of paper around a margin's text


class Attempt(NamedTuple):
    """A first reading of a page turned one way."""

    turn: int  # quarters anticlockwise
    picture: Picture
    layout: Layout
    lines: list[Line]

    @property
    def confidence(self) -> float:
        """A page with more sideways lines than rows is turned wrongly, however well those read."""
        if len(self.layout.sideways) > len(self.layout.rows):
            return 0.0
        return confidence([word for line in self.lines for word in line.words + line.symbols])


def upright(scanned: Picture, tesseract: Tesseract) -> Attempt:
    return _best(scanned, tesseract, (1, 3, 0, 2) if scanned.sideways else (0, 2, 1, 3))


def _best(scanned: Picture, tesseract: Tesseract, turns: tuple[int, ...]) -> Attempt:
    """The first of these turns that reads well, or else the one that reads best."""
    picture = scanned.turned(turns[0])
    layout = lay_out(picture)
    # The likeliest turn is read whole, as it nearly always stands.
    best = Attempt(turns[0], picture, layout, read_rows(tesseract, layout.rows))
    if best.confidence >= UPRIGHT or not (layout.rows or layout.sideways):
        return best
    bar = max(best.confidence + HEAD_START, LEGIBLE)
    for turn in turns[1:]:
        picture = scanned.turned(turn)
        layout = lay_out(picture)
        longest = sorted(layout.rows, key=lambda row: -row.ink.sum())[:TRIAL]
        trial = Attempt(turn, picture, layout, read_rows(tesseract, longest))
        if trial.confidence > bar:
            best, bar = trial, trial.confidence
        if bar >= UPRIGHT + HEAD_START:
            break
    if len(best.lines) < len(best.layout.rows):
        return best._replace(lines=read_rows(tesseract, best.layout.rows))
    return best


def read_sideways(picture: Picture, boxes: list[PixelBox], tesseract: Tesseract) -> Iterator[Run]:
    """A stamp or a legend that runs along the margin, read as a page of its own."""
    if not boxes:
        return
    kept = np.full_like(picture.grey, 255)
    for left, top, right, bottom in boxes:
        kept[top:bottom, left:right] = picture.grey[top:bottom, left:right]
    left, top, right, bottom = around(boxes)
    grey = np.pad(kept[top:bottom, left:right], BORDER, constant_values=255)
    best = _best(Picture(grey, picture.threshold, None, picture.scale), tesseract, (3, 1))
    if best.confidence >= LEGIBLE:
        read_again(tesseract, best.lines)
        yield from runs_of(best.lines, best.picture)
