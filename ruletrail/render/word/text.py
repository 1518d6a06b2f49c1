"""Legal text as Word paragraphs and tables."""

from collections.abc import Sequence
from itertools import groupby

from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Mark, Style
from ruletrail.render.grid import fit
from ruletrail.render.layout import (
    Run,
    depth,
    heading_level,
    ink,
    is_display,
    leads_on,
    lines,
    provision_anchors,
    runs,
    split_label,
)
from ruletrail.render.report import Report, Spans, words
from ruletrail.render.tables import Table, column_count, in_bands, row_mark, with_tables
from ruletrail.render.word.footnotes import Footnote, lift_footnotes
from ruletrail.render.word.revisions import Revisions, break_marks
from ruletrail.render.word.xml import Element, add, add_paragraph, add_text, ends_in_table, root

# In twentieths of a point, as styles.xml has them.
MARGIN = 1440
_PAPER = (12240, 15840)
_STEP = 540
_TABLE_LETTER = 96  # the average letter of 10-point Times
_QUOTE = 280
_TABLE_SIZE = 20  # half points
_INNER_HEADING = 4  # the first heading style that is no larger than the text of a rule
_MOST_COLUMNS = 63  # Word opens no file with a wider table
_SCRIPTS = {Style.SUPERSCRIPT: "superscript", Style.SUBSCRIPT: "subscript"}


class TextWriter:
    """Writes marked text, and gathers the footnotes, bookmarks and revisions of one file."""

    def __init__(self, report: Report, tracked: bool) -> None:
        self.report = report
        self.tracked = tracked
        self.redline = report.marked
        self.paper = _PAPER[::-1] if report.landscape else _PAPER
        self.width = self.paper[0] - 2 * MARGIN
        self.revisions = Revisions()
        self.footnotes = root("footnotes")
        self._bookmarks: dict[str, str] = {}
        for number, kind in enumerate(("separator", "continuationSeparator"), -1):
            add(add(add(add(self.footnotes, "footnote", type=kind, id=number), "p"), "r"), kind)

    def bookmark_name(self, anchor: str) -> str:
        """Word's names are short and ignore case, so anchors are numbered."""
        return self._bookmarks.setdefault(anchor, f"_Ref{len(self._bookmarks) + 1:09}")

    def bookmark(self, paragraph: Element, anchor: str) -> None:
        number = next(self.revisions.ids)
        add(paragraph, "bookmarkStart", id=number, name=self.bookmark_name(anchor))
        add(paragraph, "bookmarkEnd", id=number)

    def blocks(self, parent: Element, blocks: Sequence[Block], level: int, anchor: str, quoted: bool) -> None:
        flow, notes = lift_footnotes(blocks)
        anchors = provision_anchors(flow, anchor if self.report.links else "")
        breaks = break_marks(flow)
        for index, item in with_tables(flow):
            if isinstance(item, list):
                cited = [note for row in range(index, index + len(item)) for note in notes.get(row, ())]
                self.table(parent, item, "TableGrid", _STEP * depth(item[0]), cited)
                continue
            label, rest = split_label(item)
            paragraph = _paragraph(
                parent, item, level, bool(label), quoted, leads_on(item, flow[index + 1 : index + 2])
            )
            self.end(paragraph, breaks[index])
            if anchors[index]:
                self.bookmark(paragraph, anchors[index])
            if item.kind is Kind.GAP:
                self.spans(paragraph, words(gap_notice(item)))
                continue
            if label:
                self.spans(paragraph, label, notes.get(index))
                add(add(self._marking(paragraph, label[-1].mark), "r"), "tab")
            self.spans(paragraph, rest, notes.get(index), linked=True)

    def end(self, paragraph: Element, mark: Mark) -> None:
        """Marks the break that ends a paragraph, once its other properties are set."""
        if self.tracked and mark is not Mark.KEPT:
            self.revisions.flag(add(paragraph[0], "rPr"), mark)

    def table(
        self,
        parent: Element,
        rows: Table,
        style: str,
        indent: int = 0,
        notes: list[Footnote] | None = None,
        even: bool = False,
    ) -> None:
        if column_count(rows) > _MOST_COLUMNS:
            for band in in_bands(rows, _MOST_COLUMNS):
                self.table(parent, band, style, indent, notes, even)
            return
        room = self.width - indent
        grid = fit(rows, room / _TABLE_LETTER, even)
        widths = [round(room * part) for part in grid.shares]
        size = round(_TABLE_SIZE * grid.scale) if grid.scale < 1 else 0
        table = open_table(parent, style, widths, indent)
        if size:
            margins = add(table[0], "tblCellMar")
            for side in ("left", "right"):
                add(margins, side, w=round(_TABLE_LETTER * grid.scale), type="dxa")
        for index, fitted in enumerate(grid.rows):
            block = fitted.block
            mark = row_mark(block)
            is_head = index < max(grid.headers, 1) and not fitted.tall  # it ends no page
            row = add(table, "tr")
            properties = add(row, "trPr")
            if not fitted.tall:
                add(properties, "cantSplit")
            if index < grid.headers:
                add(properties, "tblHeader")
            if self.tracked:
                self.revisions.flag(properties, mark)
            for cell, at, _ in fitted.cells:
                holder = open_cell(row, widths[at : at + cell.columns])
                paragraph = add_paragraph(holder, "TableHeading" if block.header else "TableText")
                if (not grid.tall or is_head) and fitted is not grid.rows[-1]:
                    add(paragraph[0], "keepNext")
                self.end(paragraph, mark)
                self.spans(paragraph, cell.spans, notes, linked=True, size=size)

    def spans(
        self,
        paragraph: Element,
        spans: Spans,
        notes: list[Footnote] | None = None,
        linked: bool = False,
        size: int = 0,
    ) -> None:
        """Adds runs. A raised number that cites one of `notes` takes that note off the list."""
        found = runs(spans, self.report.links if linked else None, self.redline)
        for (link, mark, moved), group in groupby(found, lambda r: (r.link, r.mark, Style.MOVED in r.style)):
            members = list(group)
            parent = add(paragraph, "hyperlink", anchor=self.bookmark_name(link)) if link else paragraph
            parent = self._marking(parent, mark, "".join(run.text for run in members) if moved else "")
            for run in members:
                raised = notes if notes and Style.SUPERSCRIPT in run.style else []
                if note := next((note for note in raised if note.number == run.text), None):
                    raised.remove(note)
                    self._footnote(parent, run, note)
                else:
                    self._run(parent, run, size)

    def _marking(self, parent: Element, mark: Mark, moved_text: str = "") -> Element:
        return self.revisions.wrap(parent, mark, moved_text) if self.tracked else parent

    def _footnote(self, parent: Element, number: Run, note: Footnote) -> None:
        """The note keeps its printed number, which Word would otherwise count afresh."""
        identity = len(self.footnotes) - 1
        citation = self._run(parent, number)
        citation[0].addnext(add(citation, "footnoteReference", customMarkFollows=1, id=identity))
        paragraph = add_paragraph(add(self.footnotes, "footnote", id=identity), "FootnoteText")
        opening = self._marking(paragraph, number.mark)
        for run in (citation, self._run(opening, number)):
            run[0].insert(0, add(run, "rStyle", val="FootnoteReference"))
        self._run(opening, Run(" ", number.mark))
        self.spans(paragraph, note.spans)

    def _run(self, parent: Element, run: Run, size: int = 0) -> Element:
        element = add(parent, "r")
        drawn = run._replace(mark=Mark.KEPT, style=run.style & ~Style.MOVED) if self.tracked else run
        under, through = lines(drawn, self.report.marks)
        script = next((name for style, name in _SCRIPTS.items() if style in run.style), "")
        settings = {  # in the schema's order
            "b": int(Style.BOLD in run.style),
            "i": int(Style.ITALIC in run.style),
            "dstrike" if through > 1 else "strike": min(through, 1),
            "color": ink(drawn, self.report.marks),
            "sz": size,
            "highlight": "yellow" if Style.DOUBTFUL in run.style else "",
            "u": ("", "single", "double")[under],
            "vertAlign": script,
        }
        if any(settings.values()):
            properties = add(element, "rPr")
            for name, value in settings.items():
                if value:
                    add(properties, name, **{} if value == 1 else {"val": value})
        gone = self.tracked and run.mark in (Mark.DELETED, Mark.CANCELLED)
        add_text(element, run.text, "delText" if gone else "t")
        return element


def open_table(parent: Element, style: str, widths: Sequence[int], indent: int = 0) -> Element:
    if ends_in_table(parent):
        add_paragraph(parent, "Spacer")  # or Word would join the two
    table = add(parent, "tbl")
    properties = add(table, "tblPr")
    add(properties, "tblStyle", val=style)
    add(properties, "tblW", w=sum(widths), type="dxa")
    add(properties, "tblInd", w=indent, type="dxa")
    add(properties, "tblLayout", type="fixed")
    grid = add(table, "tblGrid")
    for width in widths:
        add(grid, "gridCol", w=width)
    return table


def open_cell(row: Element, widths: Sequence[int]) -> Element:
    cell = add(row, "tc")
    properties = add(cell, "tcPr")
    add(properties, "tcW", w=sum(widths), type="dxa")
    if len(widths) > 1:
        add(properties, "gridSpan", val=len(widths))
    return cell


def _paragraph(parent: Element, block: Block, level: int, hangs: bool, quoted: bool, leads: bool) -> Element:
    steps = depth(block)
    style = {
        Kind.HEADING: f"Heading{max(heading_level(block, level), _INNER_HEADING)}",
        Kind.GAP: "Gap",
        Kind.FOOTNOTE: "FootnoteText",
    }.get(block.kind, f"Provision{steps}" if hangs else "BodyText")
    paragraph = add_paragraph(parent, style)
    for keep, wanted in (("keepNext", leads), ("keepLines", is_display(block))):
        if wanted:
            add(paragraph[0], keep)
    if (steps and not style.startswith("Provision")) or quoted:
        add(paragraph[0], "ind", left=_STEP * steps + _QUOTE * quoted, hanging=_STEP * hangs)
    if block.centered:
        add(paragraph[0], "jc", val="center")
    return paragraph
