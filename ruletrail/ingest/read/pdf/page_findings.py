"""What the reader has to say about a page: where its text and what the eye sees may differ."""

import re
from enum import Enum

from ruletrail.ingest.read.layout.drawing import Drawing
from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.layout.sheet import LONGEST_EVIDENCE, Run, Sheet
from ruletrail.ingest.read.pdf import visibility
from ruletrail.ingest.read.pdf.characters import UNKNOWN, Piece
from ruletrail.ingest.read.pdf.glyphs import TextLayer
from ruletrail.ingest.read.pdf.underlines_and_strikes import Rows
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Box

# A signature is a picture, and often strays over the lines around it.
_CLOSING = re.compile(r"\b(?:sincerely|regards|truly|respectfully|by:)", re.IGNORECASE)
_SIGNATURE = re.compile(r"/s/|^(?:by|name|title|date|signature|signed)\b", re.IGNORECASE)


class Doubt(Enum):
    COVERED = (
        "A picture or drawing lies over text, and may cancel or replace it. "
        "The text beneath was read as it stands."
    )
    CUT_OFF = "A margin balloon shows only part of what was deleted. The old text is incomplete there."
    HIDDEN = "The page holds text that it does not show: white, invisible or cropped off. It is left out."
    LONG_LINE = (
        "A line under this text runs on well past it. "
        "It was taken for a border or a blank to fill in, not for an underline."
    )
    NO_LEADER = "A margin balloon holds deleted text, but no line shows its place. The old text lacks it."
    OUTLINES = "Some of the page's letters are drawn as shapes, and were not read."
    PICTURE = "The page holds a large picture. Any text in it was not read."
    SIDEWAYS = "A long passage runs sideways or at a slant to the rest of the page. It is left out."
    TYPED = "Text was typed onto the finished PDF as an annotation. It is left out."
    UNMAPPED = f"The PDF does not say which characters some of its glyphs are. Each is given as {UNKNOWN}."


_KINDS = {Doubt.LONG_LINE: FindingKind.DOUBTFUL_MARK, Doubt.NO_LEADER: FindingKind.UNPLACED_TEXT}
_NOTES = (Doubt.HIDDEN, Doubt.LONG_LINE)


def finding(doubt: Doubt, sheet: Sheet, box: Box | None = None, text: str = "") -> Finding:
    return Finding(
        _KINDS.get(doubt, FindingKind.UNREADABLE),
        Severity.NOTE if doubt in _NOTES else Severity.WARNING,
        doubt.value,
        sheet.number,
        box and sheet.shown(box),
        evidence=(Evidence("On the page", text[:LONGEST_EVIDENCE]),) if text else (),
    )


def check_drawing(sheet: Sheet, layer: TextLayer, pieces: list[Piece], drawing: Drawing) -> list[Finding]:
    if not (drawing.pictures or drawing.shapes or drawing.slopes):
        return []
    found = []
    rows = Rows(pieces)
    if covered := visibility.find_covered(rows, drawing, layer):
        box = around(piece.box for piece in covered)
        # Points. A letter's closing stands no further above the signature.
        if len(covered) > 5 or not _CLOSING.search(layer.words(rows.between(box[1] - 50, box[3]))):
            found.append(finding(Doubt.COVERED, sheet, box))
    if pictures := visibility.unread_pictures(rows, drawing, layer, sheet.number == 1):
        found.append(finding(Doubt.PICTURE, sheet, around(pictures)))
    elif visibility.count_outlines(drawing) > 100:  # more letters than a logo has
        found.append(finding(Doubt.OUTLINES, sheet))
    return found


def check_text(sheet: Sheet, layer: TextLayer, hidden: list[Piece], runs: list[Run]) -> list[Finding]:
    found = []
    # Writers keep a place with a white letter or two.
    if unseen := [p for p in hidden if p.size >= visibility.SMALLEST and p.end - p.start > 3]:
        found.append(finding(Doubt.HIDDEN, sheet, text=layer.words(unseen)))
    if unknown := [run for run in runs if UNKNOWN in run.text]:
        found.append(finding(Doubt.UNMAPPED, sheet, around(run.box for run in unknown)))
    return found


def check_long_lines(sheet: Sheet, layer: TextLayer, texts: list[list[Piece]]) -> list[Finding]:
    """One finding for all the text over lines that might be underlines, signature lines aside."""
    pieces = [piece for above in texts if not _SIGNATURE.search(layer.words(above)) for piece in above]
    if not pieces:
        return []
    return [finding(Doubt.LONG_LINE, sheet, around(piece.box for piece in pieces), layer.words(pieces))]
