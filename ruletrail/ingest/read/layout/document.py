"""A document's blocks from its sheets, whether those came from a text layer or from OCR."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from ruletrail.ingest.read.layout.around_body.balloon_pages import (
    complete_deletions,
    read_entries,
    take_overflow,
)
from ruletrail.ingest.read.layout.around_body.change_bars import find_change_bars
from ruletrail.ingest.read.layout.around_body.footnotes import Note, place_notes, take_notes
from ruletrail.ingest.read.layout.around_body.furniture import take_furniture
from ruletrail.ingest.read.layout.around_body.line_numbers import take_line_numbers
from ruletrail.ingest.read.layout.fractions import with_fractions_in_line
from ruletrail.ingest.read.layout.lines import Line, gather, usual_size
from ruletrail.ingest.read.layout.margins import Setting
from ruletrail.ingest.read.layout.paragraphs import block_of, split_paragraphs
from ruletrail.ingest.read.layout.sheet import Sheet
from ruletrail.ingest.read.layout.spans import Words, line_block
from ruletrail.ingest.read.layout.tables.cell_text import Table, join_tables, rows_of, take_rest_of_cell
from ruletrail.ingest.read.layout.tables.gutters import Painting
from ruletrail.ingest.read.layout.tables.ruled import take_grids
from ruletrail.ingest.read.layout.tables.unruled import find_columns
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block


def assemble(sheets: Sequence[Sheet], name: str) -> Document:
    sheets = [with_fractions_in_line(sheet) for sheet in sheets]
    pages = [gather(sheet.runs, sheet) for sheet in sheets]
    take_line_numbers(pages)
    running, overflow = take_furniture(pages), take_overflow(pages)
    entries = read_entries(overflow)
    findings = [complete_deletions(sheet, lines, entries) for sheet, lines in zip(sheets, pages, strict=True)]
    words = Words(pages)
    size = usual_size(line for lines in pages for line in lines)
    feet = _feet(pages)
    bars = [bar for sheet, lines in zip(sheets, pages, strict=True) for bar in find_change_bars(lines, sheet)]

    notes: list[Note] = []
    grids, rooms = [], []
    for sheet, lines in zip(sheets, pages, strict=True):
        rooms.append(max(feet[round(sheet.height)] - lines[-1].baseline, 0) if lines else sheet.height)
        take_notes(lines, size, notes)
        grids.append(take_grids(lines, sheet))
    setting = Setting(pages)

    flow: list[Line | Table] = []
    for sheet, lines, tables, room in zip(sheets, pages, grids, [0.0, *rooms], strict=False):
        items = _in_order(lines, tables, Painting(sheet))
        if flow and isinstance(last := flow[-1], Table):
            take_rest_of_cell(last, items, room)
            if items and isinstance(items[0], Table) and join_tables(last, items[0], room, words):
                del items[0]
        flow += items

    blocks: list[Block] = []
    for _, stretch in groupby(flow, type):
        items = list(stretch)
        prose = split_paragraphs([item for item in items if isinstance(item, Line)], setting)
        blocks += [block_of(paragraph, setting, words) for paragraph in prose]
        blocks += [row for item in items if isinstance(item, Table) for row in rows_of(item, words)]

    furniture = (*map(line_block, running + overflow), *_asides(sheets))
    return Document(
        name,
        Medium.SCAN if any(sheet.scanned for sheet in sheets) else Medium.PDF,
        tuple(place_notes(blocks, notes, words)),
        len(sheets),
        furniture,
        _grouped(finding for found in findings for finding in found),
        change_bars=tuple(bars),
    )


def _asides(sheets: Sequence[Sheet]) -> list[Block]:
    """Each distinct line of them. They have no boxes, since they do not run the way that their page does."""
    found: dict[str, Block] = {}
    for sheet in sheets:
        for _, runs in groupby(sheet.asides, lambda run: run.baseline):
            line = Line(list(runs), sheet)
            if line.text and line.text not in found:
                found[line.text] = line_block(line).map_spans(
                    lambda spans: (replace(s, box=None) for s in spans)
                )
    return list(found.values())


def _feet(pages: list[list[Line]]) -> dict[int, float]:
    """For each height of paper, how far down its text can go."""
    found: dict[int, list[float]] = defaultdict(list)
    for lines in pages:
        if lines:
            found[round(lines[0].sheet.height)].append(lines[-1].baseline)
    # Points. If no page is full, the margin is taken to be an inch and a half at most.
    return {height: max(sorted(feet)[len(feet) * 9 // 10], height - 108) for height, feet in found.items()}


def _in_order(lines: list[Line], grids: list[Table], painting: Painting) -> list[Line | Table]:
    items: list[Line | Table] = []
    for table in sorted(grids, key=lambda table: table.top):
        above = [line for line in lines if line.baseline < table.top + line.size]
        items += [*find_columns(above, painting), table]
        lines = lines[len(above) :]
    return items + find_columns(lines, painting)


def _grouped(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """One finding for each thing that is said word for word of several pages, naming them all."""
    alike: dict[tuple[object, ...], list[Finding]] = defaultdict(list)
    for finding in findings:
        alike[finding.kind, finding.message, finding.evidence].append(finding)
    grouped = []
    for first, *rest in alike.values():
        pages = sorted({finding.page for finding in rest if finding.page} - {first.page or 0})
        also = f" This also applies to page{'s' * (len(pages) > 1)} {', '.join(map(str, pages))}."
        grouped.append(replace(first, message=first.message + also) if pages else first)
    return tuple(grouped)
