"""Filings as people produce them, from CriticMarkup with a line for each paragraph.

"# " makes a line bold and "^ " centres it too, "|" starts each cell of a row, and "~" turns the page.
"""

from html import escape
from itertools import groupby
from textwrap import dedent

import docx
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

from ruletrail.model.text.blocks import Mark
from ruletrail.model.text.critic_markup import from_critic


def _parts(text):
    """Each paragraph as a string, and each table as a list of rows."""
    lines = filter(None, (line.strip() for line in dedent(text).splitlines()))
    for is_table, group in groupby(lines, lambda line: line[0] == "|"):
        run = list(group)
        yield from [[row[1:].split("|") for row in run]] if is_table else run


def _runs(line):
    return from_critic(line.removeprefix("# ").removeprefix("^ "))


def word(text, path):
    """Underline and strike as formatting."""

    def fill(paragraph, line):
        paragraph.alignment = int(line.startswith("^ "))
        for span in _runs(line):
            run = paragraph.add_run(span.text)
            run.bold = line.startswith(("# ", "^ "))
            run.underline, run.font.strike = span.mark is Mark.INSERTED, span.mark is Mark.DELETED

    document = docx.Document()
    for part in _parts(text):
        if part == "~":
            document.add_page_break()
        elif isinstance(part, str):
            fill(document.add_paragraph(), part)
        else:
            table = document.add_table(len(part), len(part[0]))
            for row, texts in zip(table.rows, part, strict=True):
                for cell, line in zip(row.cells, texts, strict=True):
                    fill(cell.paragraphs[0], line)
    document.save(path := path.with_suffix(".docx"))
    return path


def pdf(text, path):
    def paragraph(line):
        forms = {Mark.KEPT: "{}", Mark.INSERTED: "<u>{}</u>", Mark.DELETED: "<strike>{}</strike>"}
        font = "Times-Bold" if line.startswith(("# ", "^ ")) else "Times-Roman"
        style = ParagraphStyle(
            "", fontName=font, fontSize=11, leading=13, spaceAfter=9, alignment=int(line.startswith("^ "))
        )
        return Paragraph("".join(forms[s.mark].format(escape(s.text, False)) for s in _runs(line)), style)

    flow = []
    for part in _parts(text):
        if isinstance(part, str):
            flow.append(PageBreak() if part == "~" else paragraph(part))
        else:
            rows = [list(map(paragraph, row)) for row in part]
            flow.append(Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")], spaceAfter=9))
    SimpleDocTemplate(str(path := path.with_suffix(".pdf")), invariant=True).build(flow)
    return path
