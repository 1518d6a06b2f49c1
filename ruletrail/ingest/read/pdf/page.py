"""One page of a PDF, read into a Sheet."""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from functools import partial

import pypdfium2 as pdfium

from ruletrail.ingest.read.layout.drawing import Bar, merged
from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.layout.lines import gather
from ruletrail.ingest.read.layout.sheet import Fraction, Ruling, Run, Sheet, turned
from ruletrail.ingest.read.pdf import layers, visibility
from ruletrail.ingest.read.pdf.annotations import Annotations, read_annotations
from ruletrail.ingest.read.pdf.markup.balloons import put_back, take_balloons
from ruletrail.ingest.read.pdf.markup.highlights import find_highlights
from ruletrail.ingest.read.pdf.markup.underlines_and_strikes import (
    Rows,
    Stretch,
    Stretches,
    find_marks,
    mend_underlines,
    styled,
)
from ruletrail.ingest.read.pdf.objects import read_drawing
from ruletrail.ingest.read.pdf.page_findings import (
    Doubt,
    check_drawing,
    check_long_lines,
    check_odd_lines,
    check_switched_off,
    check_text,
    check_unused,
    finding,
)
from ruletrail.ingest.read.pdf.text.accents import join_accents
from ruletrail.ingest.read.pdf.text.characters import SLANTED, Piece, glyph_box, read_pieces, read_text
from ruletrail.ingest.read.pdf.text.glyphs import TextLayer
from ruletrail.ingest.read.pdf.text.stacked_fractions import Stack, find_stacks
from ruletrail.ingest.read.pdf.text.superscripts import find_scripts
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Box, Style

# Characters. No watermark, stamp or legend in a margin is longer.
LONGEST_ASIDE = 300
# Points. A shorter line is the corner of a cell.
SHORTEST_RULING = 4


def read_sheet(pdf: pdfium.PdfDocument, index: int, may_have_layers: bool = True) -> Sheet:
    """The page's text with its lines as drawn. If `scanned` is set, the text has to come from OCR."""
    with closing(pdf[index]) as page:
        off = layers.find_switched_off(page) if may_have_layers else set()
        if not off:
            return _read_shown(page, index + 1, off)
        findings = check_switched_off(page, index + 1, off)
        layers.switch(off, on=False)
        sheet = _read_shown(page, index + 1, off)
        return replace(sheet, findings=(*sheet.findings, *findings))


def _read_shown(page: pdfium.PdfPage, number: int, off: set[int]) -> Sheet:
    with closing(page.get_textpage()) as textpage:
        text = read_text(textpage)
        text, pieces = join_accents(text, read_pieces(textpage, text), partial(glyph_box, textpage))
        by_turn: dict[int, list[Piece]] = {page.get_rotation() // 90: []}
        for piece in pieces:
            by_turn.setdefault(piece.turn, []).append(piece)
        slanted = by_turn.pop(SLANTED, [])
        main, *others = by_turn
        if others:
            main, *others = sorted(by_turn, key=lambda t: -sum(p.end - p.start for p in by_turn[t]))
        sheet = _Reader(page, textpage, text, main, number, off).read(by_turn[main], slanted)
        for turn in others:
            if by_turn[turn] and not sheet.scanned:
                sheet = _add_sideways(
                    sheet, _Reader(page, textpage, text, turn, number, off).read_marks(by_turn[turn])
                )
        return sheet


class _Reader:
    """Reads the text that runs one way on a page."""

    def __init__(
        self,
        page: pdfium.PdfPage,
        textpage: pdfium.PdfTextPage,
        text: str,
        turn: int,
        number: int,
        off: set[int],
    ) -> None:
        self._page = page
        self._layer = layer = TextLayer(textpage, text, page.get_bbox(), turn)
        self._drawing = read_drawing(page, layer.matrix, off)
        self._blank = Sheet(
            number, layer.width, layer.height, (), turn=(page.get_rotation() // 90 - turn) % 4
        )
        self._findings: list[Finding] = []

    def read(self, found: list[Piece], slanted: list[Piece]) -> Sheet:
        layer, drawing, blank = self._layer, self._drawing, self._blank
        pieces, hidden = self._lay(found)
        if visibility.needs_ocr(layer, pieces, hidden, drawing):
            return replace(blank, scanned=True)
        notes = read_annotations(self._page, layer.matrix, drawing)
        if watermark := visibility.find_watermark(pieces):
            pieces = [piece for piece in pieces if piece not in watermark]
        fractions = self._take_fractions(pieces)
        find_scripts(pieces, layer)
        restored = self._restore_deletions(pieces)
        runs, rulings = self._mark(pieces, notes)
        runs += [*restored, *(_field(box, text) for box, text in notes.fields if text)]

        asides = [layer.words(group) for group in (watermark, slanted) if group]
        findings = [finding(Doubt.SIDEWAYS, blank, text=text) for text in asides if len(text) > LONGEST_ASIDE]
        findings += [finding(Doubt.TYPED, blank, box, text) for box, text in notes.typed]
        findings += [finding(Doubt.ANNOTATION, blank, box, text) for box, text in notes.unread]
        findings += [finding(Doubt.LAYERED, blank, box) for box in notes.layered]
        findings += check_unused(blank, layer, pieces, drawing)
        findings += check_drawing(blank, layer, pieces, drawing) + check_text(blank, layer, hidden, runs)
        asides += [text for _, text in notes.typed]
        lines = tuple(Run(text, 0, 0, baseline, 1) for baseline, text in enumerate(asides))
        return replace(
            blank,
            runs=tuple(runs),
            rulings=rulings,
            findings=(*self._findings, *findings),
            asides=lines,
            fractions=fractions,
        )

    def read_marks(self, found: list[Piece]) -> Sheet:
        """Just the text and its marks, for what runs sideways to the rest."""
        pieces, _ = self._lay(found)
        find_scripts(pieces, self._layer)
        runs, _ = self._mark(pieces, Annotations())
        return replace(self._blank, runs=tuple(runs))

    def _lay(self, found: list[Piece]) -> tuple[list[Piece], list[Piece]]:
        """The pieces that can be seen, and those that cannot."""
        layer, drawing = self._layer, self._drawing
        visibility.embolden_overprint(found, drawing)
        for piece in found if drawing.clipped else ():
            if piece.source in drawing.clipped:
                piece.opacity = 0
        pieces, hidden = visibility.part_hidden(layer.lay(found), layer, drawing)
        return visibility.without_copies(layer, pieces), hidden

    def _take_fractions(self, pieces: list[Piece]) -> tuple[Fraction, ...]:
        """Removes the stacked fractions from the pieces, and their bars from the drawing."""
        stacks = list(find_stacks(pieces, self._drawing.level, self._layer.text))
        if taken := {piece for stack in stacks for piece in stack.above + stack.below}:
            pieces[:] = [piece for piece in pieces if piece not in taken]
        return tuple(map(self._fraction, stacks))

    def _fraction(self, stack: Stack) -> Fraction:
        layer, level, bar = self._layer, self._drawing.level, stack.bar
        own = [line for line in level if stack.holds(line) and abs(line.at - bar.at) > 0.1]
        level[:] = [line for line in level if not stack.holds(line)]
        whole = stack.marked_by(level)
        terms = []
        for pieces in (stack.above, stack.below):
            find_scripts(pieces, layer)
            runs = self._runs(pieces, find_marks(Rows(pieces), merged(own), [])[0])
            terms.append(tuple(run._replace(style=run.style | whole) for run in runs))
        above, below = terms
        if len({run.style & (Style.UNDERLINE | Style.STRIKE) for run in above + below}) > 1:
            box = around(run.box for run in above + below)
            text = f"{layer.words(stack.above)}/{layer.words(stack.below)}"
            self._findings.append(finding(Doubt.PART_OF_FRACTION, self._blank, box, text))
        return Fraction(above, below, bar.start, bar.end, bar.at, stack.baseline, stack.size)

    def _restore_deletions(self, pieces: list[Piece]) -> list[Run]:
        runs = []
        for balloon in take_balloons(self._layer, pieces, self._drawing):
            if not balloon.deleted:
                continue
            if run := put_back(balloon, self._layer, pieces):
                runs.append(run)
            else:
                self._findings.append(finding(Doubt.NO_LEADER, self._blank, balloon.box, balloon.deleted))
            if balloon.cut_off:
                self._findings.append(finding(Doubt.CUT_OFF, self._blank, balloon.box, balloon.deleted))
        return runs

    def _mark(self, pieces: list[Piece], notes: Annotations) -> tuple[list[Run], tuple[Ruling, ...]]:
        layer, drawing = self._layer, self._drawing
        if not (
            drawing.level
            or drawing.upright
            or drawing.shapes
            or drawing.squiggles
            or drawing.pictures
            or notes.styles
        ):
            return [layer.run(piece) for piece in pieces], ()
        upright = [bar for bar in merged(drawing.upright) if bar.end - bar.start > SHORTEST_RULING]
        pieces = _cut_at_borders(layer, pieces, upright)
        rows = Rows(pieces)
        stretches, level, doubts = find_marks(rows, merged(drawing.level), upright)
        self._findings += check_long_lines(self._blank, layer, doubts)
        self._findings += check_odd_lines(self._blank, layer, rows, drawing, level)
        mend_underlines(layer, pieces, stretches)
        highlights = [(box, Style.HIGHLIGHT) for box in find_highlights(rows, drawing, upright)]
        for box, style in notes.styles + highlights:
            for piece in rows.inside(box):
                stretches[piece.start].append(Stretch(box[0], box[2], style))
        runs = self._runs(pieces, stretches)
        rulings = [Ruling(b.start, b.at, b.end, b.at) for b in level if b.end - b.start > SHORTEST_RULING]
        return runs, (*rulings, *(Ruling(bar.at, bar.start, bar.at, bar.end) for bar in upright))

    def _runs(self, pieces: list[Piece], stretches: Stretches) -> list[Run]:
        layer = self._layer
        return [
            layer.run(part)
            for piece in pieces
            for part in (
                styled(layer, piece, stretches[piece.start]) if piece.start in stretches else (piece,)
            )
        ]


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
    runs, asides, findings = list(sheet.runs), list(sheet.asides), list(sheet.findings)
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
                asides += part.runs
                length += len(part.text)
    if length > LONGEST_ASIDE:
        findings.append(finding(Doubt.SIDEWAYS, sheet))
    return replace(sheet, runs=tuple(runs), asides=tuple(asides), findings=tuple(findings))
