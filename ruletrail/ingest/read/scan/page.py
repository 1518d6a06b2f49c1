"""One scanned page, read into a Sheet."""

from contextlib import closing
from dataclasses import replace

import pypdfium2

from ruletrail.ingest.read.layout.sheet import Ruling, Sheet
from ruletrail.ingest.read.scan.gibberish import drop_gibberish
from ruletrail.ingest.read.scan.ink.picture import Picture, render
from ruletrail.ingest.read.scan.ink.pixels import PixelBox
from ruletrail.ingest.read.scan.line import Line
from ruletrail.ingest.read.scan.ocr.tesseract import Tesseract
from ruletrail.ingest.read.scan.recognise import read_again
from ruletrail.ingest.read.scan.rotation import read_sideways, upright
from ruletrail.ingest.read.scan.runs import runs_of
from ruletrail.ingest.read.scan.scan_findings import (
    NOTHING,
    PICTURE,
    SIDEWAYS,
    UNREAD,
    Doubt,
    flag_words,
    grouped,
)
from ruletrail.model.findings import Finding

FIGURE = 120  # square ems: more than a seal or a signature, so a figure, or text under a scrawl
ON_LINE = 0.15  # ems between two sightings of one line, as rows are straightened and the page is not


def recognise_sheet(pdf: pypdfium2.PdfDocument, index: int, name: str) -> Sheet:
    """The text and lines in a page's pixels. Raises InputError if Tesseract is missing or fails."""
    tesseract = Tesseract(name, index + 1)
    with closing(pdf[index]) as page:
        scanned = render(page)
    turn, picture, layout, lines = upright(scanned, tesseract)
    read_again(tesseract, lines)
    doubts = [doubt for line in lines for doubt in drop_gibberish(line, layout.em, tesseract.lexicon)]
    doubts += flag_words(lines, tesseract.lexicon)
    runs = tuple(runs_of(lines, picture))
    asides = tuple(read_sideways(picture, layout.sideways, tesseract))
    doubts += [Doubt(UNREAD if _is_large(box, layout.em) else PICTURE, box) for box in layout.pictures]
    doubts += [Doubt(SIDEWAYS if asides else PICTURE, box) for box in layout.sideways]
    if not runs:
        doubts = [doubt._replace(topic=NOTHING) for doubt in doubts]
    height, width = (round(side / picture.scale, 1) for side in picture.grey.shape)
    ruled = layout.grid + [box for box in layout.lines if not _is_mark(box, lines)]
    rulings = tuple(_ruling(picture, box) for box in ruled)
    sheet = Sheet(
        index + 1, width, height, runs, rulings, scanned=True, turn=turn, asides=asides, skew=picture.skew
    )
    findings = (
        Finding(topic.kind, topic.severity, message, sheet.number, sheet.shown(picture.points(box)))
        for topic, message, box in grouped(doubts, sheet.number)
    )
    return replace(sheet, findings=tuple(findings))


def _is_large(box: PixelBox, em: float) -> bool:
    left, top, right, bottom = box
    return (right - left) * (bottom - top) > FIGURE * em**2


def _is_mark(box: PixelBox, lines: list[Line]) -> bool:
    """Whether a long line of the page was taken for an underline or a strike."""
    left, top, right, bottom = box
    for line in lines:
        row, reach = line.row, ON_LINE * line.row.em
        for stroke in line.strokes:
            level = top - reach <= row.baseline - row.base + stroke.middle <= bottom + reach
            if stroke.style and level and row.left + stroke.left < right and row.left + stroke.right > left:
                return True
    return False


def _ruling(picture: Picture, box: PixelBox) -> Ruling:
    """A line without its thickness."""
    left, top, right, bottom = picture.points(box)
    if right - left > bottom - top:
        return Ruling(left, (top + bottom) / 2, right, (top + bottom) / 2)
    return Ruling((left + right) / 2, top, (left + right) / 2, bottom)
