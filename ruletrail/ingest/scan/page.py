"""One scanned page, read into a Sheet."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pypdfium2

from ruletrail.ingest.pdf.sheet import Ruling, Run, Sheet
from ruletrail.ingest.scan.doubts import NOTHING, PICTURE, Doubt, drop_gibberish, flag_words, grouped
from ruletrail.ingest.scan.layout import Layout, lay_out
from ruletrail.ingest.scan.line import Line
from ruletrail.ingest.scan.picture import Picture, render
from ruletrail.ingest.scan.pixels import PixelBox, around
from ruletrail.ingest.scan.reading import confidence, read_again, read_rows
from ruletrail.ingest.scan.runs import runs_of
from ruletrail.ingest.scan.tesseract import Tesseract
from ruletrail.ingest.scan.words import CONFIDENT
from ruletrail.model.findings import Finding

UPRIGHT = 72  # of 100: text that is upside down or sideways reads with less confidence
TRIAL = 6  # rows are enough to tell which way up a page is


class _Attempt(NamedTuple):
    """A first reading of a page turned one way."""

    turn: int
    picture: Picture
    layout: Layout
    lines: list[Line]

    @property
    def confidence(self) -> float:
        return confidence([word for line in self.lines for word in line.words + line.symbols])


def recognise_sheet(pdf: pypdfium2.PdfDocument, index: int, name: str) -> Sheet:
    """The text and lines in a page's pixels. Raises InputError if Tesseract is missing or fails."""
    tesseract = Tesseract(name, index + 1)
    with closing(pdf[index]) as page:
        scanned = render(page)
    turn, picture, layout, lines = _upright(
        scanned, tesseract, (1, 3, 0, 2) if scanned.sideways else (0, 2, 1, 3)
    )
    read_again(tesseract, lines)
    doubts = [doubt for line in lines for doubt in drop_gibberish(line, layout.em, tesseract.lexicon)]
    doubts += flag_words(lines, tesseract.lexicon)
    runs = tuple(runs_of(lines, picture))
    asides = tuple(_asides(picture, layout.sideways, tesseract))
    doubts += [Doubt(PICTURE, box) for box in layout.pictures + ([] if asides else layout.sideways)]
    if doubts and not runs:
        doubts = [doubt._replace(topic=NOTHING) for doubt in doubts]
    _, _, width, height = picture.points((0, 0, *picture.grey.shape[::-1]))
    rulings = tuple(_ruling(picture, box) for box in layout.grid + _not_marks(layout.lines, lines))
    sheet = Sheet(index + 1, width, height, runs, rulings, scanned=True, turn=turn, asides=asides)
    findings = (
        Finding(topic.kind, topic.severity, message, sheet.number, sheet.shown(picture.as_scanned(box)))
        for topic, message, box in grouped(doubts, sheet.number)
    )
    return replace(sheet, findings=tuple(findings))


def _upright(scanned: Picture, tesseract: Tesseract, turns: tuple[int, ...]) -> _Attempt:
    """The first of these turns that reads well, or else the one that reads best."""
    attempts: list[_Attempt] = []
    for turn in turns:
        picture = scanned.turned(turn)
        layout = lay_out(picture)
        # The likeliest turn is read whole, as it nearly always stands.
        rows = sorted(layout.rows, key=lambda row: -row.ink.sum())[:TRIAL] if attempts else layout.rows
        attempts.append(_Attempt(turn, picture, layout, read_rows(tesseract, rows)))
        if attempts[-1].confidence >= UPRIGHT and not layout.sideways[len(layout.rows) :]:
            break
        if not (layout.rows or layout.sideways):
            break
    best = max(attempts, key=lambda attempt: attempt.confidence + (10 if attempt is attempts[0] else 0))
    if len(best.lines) < len(best.layout.rows):
        return best._replace(lines=read_rows(tesseract, best.layout.rows))
    return best


def _asides(picture: Picture, boxes: list[PixelBox], tesseract: Tesseract) -> Iterator[Run]:
    """Sideways lines, such as a stamp or a legend in the margin. They have their text, and roughly a place."""
    if not boxes:
        return
    kept = np.full_like(picture.grey, 255)
    for left, top, right, bottom in boxes:
        kept[top:bottom, left:right] = picture.grey[top:bottom, left:right]
    left, top, right, bottom = around(boxes)
    margin = Picture(
        np.pad(kept[top:bottom, left:right], 100, constant_values=255), picture.threshold, None, picture.scale
    )
    best = _upright(margin, tesseract, (3, 1))
    if best.confidence >= CONFIDENT - 20:
        start, _, end, baseline = picture.points((left, top, right, bottom))
        for run in runs_of(best.lines, best.picture):
            yield run._replace(left=start, right=end, baseline=baseline)


def _not_marks(boxes: list[PixelBox], lines: list[Line]) -> list[PixelBox]:
    """The long lines that were not taken for an underline or a strike."""
    marks = [
        (
            line.row.left + stroke.left,
            line.row.left + stroke.right,
            line.row.baseline - line.row.base + stroke.middle,
            line.row.em,
        )
        for line in lines
        for stroke in line.strokes
        if stroke.style
    ]
    return [
        (left, top, right, bottom)
        for left, top, right, bottom in boxes
        if not any(
            start < right and end > left and top - 0.15 * em <= level <= bottom + 0.15 * em
            for start, end, level, em in marks
        )
    ]


def _ruling(picture: Picture, box: PixelBox) -> Ruling:
    """A line without its thickness."""
    left, top, right, bottom = picture.points(box)
    if right - left > bottom - top:
        return Ruling(left, (top + bottom) / 2, right, (top + bottom) / 2)
    return Ruling((left + right) / 2, top, (left + right) / 2, bottom)
