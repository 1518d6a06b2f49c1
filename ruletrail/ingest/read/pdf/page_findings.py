"""What the reader has to say about a page: where its text and what the eye sees may differ."""

import re
from contextlib import closing
from enum import Enum

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.read.layout.drawing import Bar, Drawing
from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.layout.sheet import LONGEST_EVIDENCE, Run, Sheet
from ruletrail.ingest.read.pdf import native, visibility
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import Rows
from ruletrail.ingest.read.pdf.text.characters import UNKNOWN, Piece, read_pieces, read_text
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.ingest.read.pdf.unused_drawing import drawn_symbols, oddly_lined
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Box

# A signature is a picture, and often strays over the lines around it.
_CLOSING = re.compile(r"\b(?:sincerely|regards|truly|respectfully|by:)", re.IGNORECASE)
_SIGNATURE = re.compile(r"/s/|^(?:by|name|title|date|signature|signed)\b", re.IGNORECASE)
_SPANNING_SIGN = re.compile("[√∑∏∫]")
_HOLDERS = (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_FORM)  # objects that may well paint nothing


class Doubt(Enum):
    ANNOTATION = (
        "A comment, shape or form field was added to the finished PDF, and was not read. "
        "Check on the page that it changes nothing."
    )
    COVERED = (
        "A picture or drawing lies over text, and may cancel or replace it. "
        "The text beneath was read as it stands. Check the page."
    )
    CUT_OFF = (
        "A margin balloon shows only part of what was deleted. The old text is incomplete there. Check the "
        "page."
    )
    FORMULA = (
        "A formula with a root, sum or integral was read as one line, which may not show what the sign "
        "applies to. Read it on the page."
    )
    HIDDEN = "The page has hidden text: white, invisible or cropped off. It is left out."
    LAYERED = (
        "An annotation belongs to a layer that may be switched off. It was read as visible. Check on the "
        "page that it is."
    )
    LONG_LINE = (
        "A line under this text runs on well past it. "
        "It was taken for a border or a blank to fill in, not for an underline."
    )
    NO_LEADER = (
        "A margin balloon holds deleted text, but no line shows where it belongs. It is missing from the "
        "old text. Check the page."
    )
    ODD_LINE = (
        "A wavy, crooked or heavy line runs through or under this text, and was not read as a mark. "
        "Check on the page whether it adds or deletes anything."
    )
    OUTLINES = "Some of the page's letters are drawn as shapes, and were not read. Check the page."
    PART_OF_FRACTION = "Only part of a stacked fraction is marked. Check its old and new values on the page."
    PICTURE = "The page holds a large picture. Any text in it was not read. Check the page."
    SIDEWAYS = "A long passage runs sideways or at a slant to the rest of the page. It is left out."
    SWITCHED_OFF = "The page has a layer that is switched off, so that no viewer shows it. It is left out."
    SYMBOL = (
        "A symbol or formula in this line is drawn as a picture or shape, and is missing from the text. "
        "Read it on the page."
    )
    TYPED = "Text was typed onto the finished PDF as an annotation. It is left out."
    UNMAPPED = (
        f"Some characters in the PDF cannot be identified. Each is shown as {UNKNOWN}. Read them on the page."
    )


_KINDS = {
    Doubt.LONG_LINE: FindingKind.DOUBTFUL_MARK,
    Doubt.ODD_LINE: FindingKind.DOUBTFUL_MARK,
    Doubt.PART_OF_FRACTION: FindingKind.DOUBTFUL_MARK,
    Doubt.NO_LEADER: FindingKind.UNPLACED_TEXT,
}
_NOTES = (Doubt.ANNOTATION, Doubt.HIDDEN, Doubt.LONG_LINE, Doubt.SWITCHED_OFF)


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
        if len(covered) > 5 or not _is_signed(rows, box, layer):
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
    if not layer.text.isascii() and _SPANNING_SIGN.search(layer.text):
        signs = [run for run in runs if _SPANNING_SIGN.search(run.text) and not _is_tick(run, runs)]
        found += [finding(Doubt.FORMULA, sheet, around(run.box for run in signs))] if signs else []
    if unknown := [run for run in runs if UNKNOWN in run.text]:
        found.append(finding(Doubt.UNMAPPED, sheet, around(run.box for run in unknown)))
    return found


def check_long_lines(sheet: Sheet, layer: TextLayer, texts: list[list[Piece]]) -> list[Finding]:
    """One finding for all the text over lines that might be underlines, signature lines aside."""
    pieces = [piece for above in texts if not _SIGNATURE.search(layer.words(above)) for piece in above]
    if not pieces:
        return []
    return [finding(Doubt.LONG_LINE, sheet, around(piece.box for piece in pieces), layer.words(pieces))]


def check_odd_lines(
    sheet: Sheet, layer: TextLayer, rows: Rows, drawing: Drawing, rulings: list[Bar]
) -> list[Finding]:
    pieces = list(dict.fromkeys(oddly_lined(rows, drawing, rulings)))
    if not pieces:
        return []
    box = around(piece.box for piece in pieces)
    return [] if _is_signed(rows, box, layer) else [finding(Doubt.ODD_LINE, sheet, box, layer.words(pieces))]


def check_unused(sheet: Sheet, layer: TextLayer, pieces: list[Piece], drawing: Drawing) -> list[Finding]:
    if not (drawing.shapes or drawing.pictures):
        return []
    found = [
        (box, beside)
        for box, beside in drawn_symbols(Rows(pieces), drawing)
        if not _SIGNATURE.search(layer.words(beside))
    ]
    if not found:
        return []
    words = layer.words(list(dict.fromkeys(piece for _, beside in found for piece in beside)))
    return [finding(Doubt.SYMBOL, sheet, around(box for box, _ in found), words)]


def check_switched_off(page: pdfium.PdfPage, number: int, off: set[int]) -> list[Finding]:
    """A note, unless all that is off would be invisible anyway."""
    with closing(page.get_textpage()) as textpage:
        text = read_text(textpage)
        pieces = [piece for piece in read_pieces(textpage, text) if piece.source in off and piece.opacity]
    if not pieces and all(native.object_type(native.handle(item)) in _HOLDERS for item in off):
        return []
    words = " ".join(" ".join(text[piece.start : piece.end] for piece in pieces).split())
    return [finding(Doubt.SWITCHED_OFF, Sheet(number, 0, 0, ()), text=words)]


def _is_tick(sign: Run, runs: list[Run]) -> bool:
    """Whether it is a root sign with nothing after it, as tables use for "yes"."""
    follows = (
        run is not sign and abs(run.left - sign.right) + abs(run.baseline - sign.baseline) < 1.5 * sign.size
        for run in runs
    )
    return sign.text.strip() == "√" and not any(follows)


def _is_signed(rows: Rows, box: Box, layer: TextLayer) -> bool:
    # Points. A letter's closing stands no further above the signature.
    return _CLOSING.search(layer.words(rows.between(box[1] - 50, box[3]))) is not None
