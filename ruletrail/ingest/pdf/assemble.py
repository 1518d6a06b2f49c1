"""A document's blocks from its sheets."""

from collections.abc import Sequence

from ruletrail.ingest.pdf.sheet import Run, Sheet
from ruletrail.model.document import Document, Medium
from ruletrail.model.text import Block, Span


def assemble(sheets: Sequence[Sheet], name: str) -> Document:
    paragraphs: list[list[Span]] = []
    for sheet in sheets:
        lines: list[list[Run]] = []
        for run in sorted(sheet.runs, key=lambda run: run.baseline):
            if not lines or run.baseline - lines[-1][0].baseline > 0.4 * run.size:
                lines.append([])
            lines[-1].append(run)
        last = None
        for line in lines:
            if not last or line[0].baseline - last.baseline > 1.45 * last.size:
                paragraphs.append([])
            for run in sorted(line, key=lambda run: run.left):
                if last and paragraphs[-1] and abs(run.left - last.right) > 0.14 * run.size:
                    paragraphs[-1].append(Span(" ", style=run.style & last.style, page=sheet.number))
                box = sheet.shown((run.left, run.baseline - run.size, run.right, run.baseline))
                paragraphs[-1].append(Span(run.text, run.mark, run.style, sheet.number, box, run.colour))
                last = run
    medium = Medium.SCAN if any(sheet.scanned for sheet in sheets) else Medium.PDF
    findings = tuple(finding for sheet in sheets for finding in sheet.findings)
    return Document(name, medium, tuple(Block(spans=tuple(p)) for p in paragraphs), len(sheets), (), findings)
