"""One page of a PDF, read into a Sheet."""

import re
from collections import Counter
from contextlib import closing
from dataclasses import replace

import pypdfium2 as pdfium

from ruletrail.ingest.pdf import visibility
from ruletrail.ingest.pdf.annotations import Annotations, read_annotations
from ruletrail.ingest.pdf.balloons import put_back, take_balloons
from ruletrail.ingest.pdf.drawing import Bar, Drawing, merged, read_drawing
from ruletrail.ingest.pdf.geometry import around
from ruletrail.ingest.pdf.glyphs import TextLayer
from ruletrail.ingest.pdf.lines import gather
from ruletrail.ingest.pdf.marks import Rows, Stretch, find_marks, styled
from ruletrail.ingest.pdf.pieces import SLANTED, UNKNOWN, Piece, read_pieces, read_text
from ruletrail.ingest.pdf.sheet import Ruling, Run, Sheet, turned
from ruletrail.ingest.pdf.spans import line_block
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text import Block, Box, Span

# A signature is a picture, and often strays over the lines around it.
_CLOSING = re.compile(r"\b(?:sincerely|regards|truly|respectfully|by:)", re.IGNORECASE)
_SIGNATURE = re.compile(r"/s/|^(?:by|name|title|date|signature|signed)\b", re.IGNORECASE)


def read_sheet(pdf: pdfium.PdfDocument, index: int) -> Sheet:
    """The page's text with its lines as drawn. If `scanned` is set, the text has to come from OCR."""
    with closing(pdf[index]) as page, closing(page.get_textpage()) as textpage:
        text = read_text(textpage)
        by_turn: dict[int, list[Piece]] = {page.get_rotation() // 90: []}
        for piece in read_pieces(textpage, text):
            by_turn.setdefault(piece.turn, []).append(piece)
        slanted = by_turn.pop(SLANTED, [])
        turns = sorted(by_turn, key=lambda turn: -sum(p.end - p.start for p in by_turn[turn] if p.opacity))
        main, *others = (_Reader(page, textpage, text, turn, index + 1) for turn in turns)
        sheet = main.read(by_turn[turns[0]], slanted)
        if sheet.scanned:
            return sheet
        for turn, reader in zip(turns[1:], others, strict=True):
            if by_turn[turn]:
                sheet = _add_sideways(sheet, reader.read(by_turn[turn], [], sideways=True))
        return sheet


class _Reader:
    """Reads the text that runs one way on a page."""

    def __init__(
        self, page: pdfium.PdfPage, textpage: pdfium.PdfTextPage, text: str, turn: int, number: int
    ) -> None:
        self.page = page
        self.layer = TextLayer(textpage, text, page.get_bbox(), turn)
        self.blank = Sheet(
            number, self.layer.width, self.layer.height, (), turn=(page.get_rotation() // 90 - turn) % 4
        )
        self.findings: list[Finding] = []

    def read(self, found: list[Piece], slanted: list[Piece], sideways: bool = False) -> Sheet:
        layer = self.layer
        drawing = read_drawing(self.page, layer.matrix)
        visibility.embolden_overprint(found, drawing)
        pieces: list[Piece] = []
        hidden: list[Piece] = []
        for piece in layer.lay(found):
            (hidden if visibility.is_hidden(piece, layer, drawing) else pieces).append(piece)
        if not sideways and visibility.needs_ocr(layer, pieces, hidden, drawing):
            return replace(self.blank, scanned=True)
        notes = read_annotations(self.page, layer.matrix, drawing)
        watermark = visibility.find_watermark(pieces)
        pieces = visibility.without_copies(
            layer, [piece for piece in pieces if piece not in watermark] if watermark else pieces
        )
        restored = self._restore_deletions(pieces, drawing)
        runs, rulings = self._mark(pieces, drawing, notes)
        asides = [self._aside(group) for group in (watermark, slanted) if group]
        if not sideways:
            self._check(pieces, hidden, drawing, runs)
            self._check_slanted(asides[-1].text if slanted else "")
            runs += [_field(box, text) for box, text in notes.fields if text]
            for box, text in notes.typed:
                self._warn(
                    "Text was typed onto the finished PDF as an annotation. It is left out.", box, text
                )
                asides.append(Block(spans=(Span(text, page=self.blank.number, box=self.blank.shown(box)),)))
        return replace(
            self.blank,
            runs=(*runs, *restored),
            rulings=rulings,
            findings=tuple(self.findings),
            asides=tuple(asides),
        )

    def _warn(
        self,
        message: str,
        box: Box | None,
        text: str = "",
        kind: FindingKind = FindingKind.UNREADABLE,
        severity: Severity = Severity.WARNING,
    ) -> None:
        evidence = (Evidence("On the page", text[:300]),) if text else ()
        self.findings.append(
            Finding(
                kind, severity, message, self.blank.number, box and self.blank.shown(box), evidence=evidence
            )
        )

    def _text(self, pieces: list[Piece]) -> str:
        return " ".join(" ".join(self.layer.run(piece).text for piece in pieces).split())

    def _restore_deletions(self, pieces: list[Piece], drawing: Drawing) -> list[Run]:
        runs = []
        for balloon in take_balloons(self.layer, pieces, drawing):
            if not balloon.deleted:
                continue
            if run := put_back(balloon, self.layer, pieces):
                runs.append(run)
            else:
                message = "A margin balloon holds deleted text, but no line shows where it stood. The old text lacks it."
                self._warn(message, balloon.box, balloon.deleted, FindingKind.UNPLACED_TEXT)
            if balloon.cut_off:
                message = "A margin balloon shows only part of the text that was deleted. The old text is incomplete there."
                self._warn(message, balloon.box, balloon.deleted)
        return runs

    def _mark(
        self, pieces: list[Piece], drawing: Drawing, notes: Annotations
    ) -> tuple[list[Run], tuple[Ruling, ...]]:
        layer = self.layer
        if not (drawing.level or drawing.upright or notes.styles):
            return [layer.run(piece) for piece in pieces], ()
        # Points. Shorter is the corner of a cell.
        upright = [bar for bar in merged(drawing.upright) if bar.end - bar.start > 4]
        pieces = _cut_at_borders(layer, pieces, upright)
        rows = Rows(pieces)
        stretches, level, doubts = find_marks(rows, merged(drawing.level), upright)
        for box, style in notes.styles:
            for piece in rows.inside(box):
                stretches[piece.start].append(Stretch(box[0], box[2], style))
        for above in doubts:
            if not _SIGNATURE.search(text := self._text(above)):
                message = "A line under this text runs on well past it. It was taken for a border or a blank to fill in, not for an underline."
                self._warn(
                    message,
                    around(piece.box for piece in above),
                    text,
                    FindingKind.DOUBTFUL_MARK,
                    Severity.NOTE,
                )
        runs = [
            layer.run(part)
            for piece in pieces
            for part in (
                styled(layer, piece, stretches[piece.start]) if piece.start in stretches else (piece,)
            )
        ]
        rulings = [Ruling(bar.start, bar.at, bar.end, bar.at) for bar in level if bar.end - bar.start > 4]
        return runs, (*rulings, *(Ruling(bar.at, bar.start, bar.at, bar.end) for bar in upright))

    def _aside(self, pieces: list[Piece]) -> Block:
        text = self.layer.text
        joints = [
            " " * (" " in text[a.end : b.start])
            for a, b in zip(pieces, [*pieces[1:], pieces[-1]], strict=True)
        ]
        words = "".join(
            self.layer.run(piece).text + joint for piece, joint in zip(pieces, joints, strict=True)
        )
        return Block(spans=(Span(" ".join(words.split()), page=self.blank.number),))

    def _check_slanted(self, text: str) -> None:
        if len(text) > 150:  # characters: longer than any watermark or stamp
            self._warn(
                "A long passage is set at a slant. It was taken for a watermark and left out.", None, text
            )

    def _check(self, pieces: list[Piece], hidden: list[Piece], drawing: Drawing, runs: list[Run]) -> None:
        """Says what the page shows that the runs do not, and the other way round."""
        layer = self.layer
        if drawing.pictures or drawing.shapes or drawing.slopes:
            rows = Rows(pieces)
            covered = visibility.find_covered(rows, drawing, layer)
            if covered and not (
                len(covered) < 6
                and _CLOSING.search(self._text(rows.between(covered[0].baseline - 50, covered[-1].baseline)))
            ):
                message = "A picture or drawing lies over text, and may cancel or replace it. The text beneath was read as it stands."
                self._warn(message, around(piece.box for piece in covered))
            if pictures := visibility.unread_pictures(rows, drawing, layer, self.blank.number == 1):
                self._warn("The page holds a large picture. Any text in it was not read.", around(pictures))
            elif visibility.count_outlines(drawing) > 100:  # more letters than a logo has
                self._warn("Some of the page's letters are drawn as shapes, and were not read.", None)
        if unseen := [
            piece for piece in hidden if piece.size >= visibility.SMALLEST and piece.end - piece.start > 3
        ]:
            message = (
                "The page holds text that it does not show: white, invisible or cropped off. It is left out."
            )
            self._warn(message, None, self._text(unseen), severity=Severity.NOTE)
        if unknown := [run for run in runs if UNKNOWN in run.text]:
            message = (
                f"The PDF does not say which characters some of its glyphs are. Each is given as {UNKNOWN}."
            )
            self._warn(message, around(run.box for run in unknown))


def _cut_at_borders(layer: TextLayer, pieces: list[Piece], upright: list[Bar]) -> list[Piece]:
    """The pieces, cut wherever the text of two tight cells came as one."""
    rows = Rows(pieces)
    crossing: dict[int, list[float]] = {}
    for bar in upright:
        for piece in rows.between(bar.start, bar.end):
            if piece.left < bar.at < piece.right:
                crossing.setdefault(piece.start, []).append(bar.at)
    cut = []
    for piece in pieces:
        for x in sorted(crossing.get(piece.start, ())):
            *before, piece = layer.split(piece, x)
            cut += before
        cut.append(piece)
    return cut


def _field(box: Box, text: str) -> Run:
    """What was typed into a form's field, on the field's first line."""
    size = min(max(box[3] - box[1] - 2, 4), 10)
    return Run(text, box[0], min(box[2], box[0] + len(text) * size / 2), box[1] + size + 1, size)


def _add_sideways(sheet: Sheet, side: Sheet) -> Sheet:
    """Adds text that runs another way: to its cell if it is in a table, or else as furniture."""
    runs, asides, findings = list(sheet.runs), list(sheet.asides), [*sheet.findings, *side.findings]
    posts = [ruling for ruling in sheet.rulings if ruling.bottom > ruling.top]
    stacked: Counter[float] = Counter()
    length = 0
    for line in gather(side.runs, side):
        for part in line.parts(line.gaps):
            box = around(run.box for run in part.runs)
            left, top, right, bottom = turned(box, (side.turn - sheet.turn) % 4, side.width, side.height)
            walls = [post.left for post in posts if post.top <= top and bottom <= post.bottom]
            wall = max((x for x in walls if x <= left + 1), default=None)
            rails = [r.top for r in sheet.rulings if r.left < left and right < r.right]
            if wall is not None and max(walls) >= right - 1 and rails and min(rails) < top < max(rails):
                # As a short line in the cell, each under the last.
                baseline = top + part.size * (1 + 0.6 * stacked[wall])
                stacked[wall] += 1
                runs += [run._replace(left=left, right=left, baseline=baseline) for run in part.runs]
            else:
                asides.append(line_block(part))
                length += len(part.text)
    if length > 300:  # characters: longer than any legend or stamp in a margin
        message = "Much of the page's text runs sideways to the rest. It is left out."
        findings.append(Finding(FindingKind.UNREADABLE, Severity.WARNING, message, sheet.number))
    return replace(sheet, runs=tuple(runs), asides=tuple(asides), findings=tuple(findings))
