"""A run of Word paragraphs and tables as blocks: the body, a note, a text box or a header."""

from collections.abc import Iterator
from dataclasses import replace

from ruletrail.ingest.read.cells import MAX_COLUMNS, cell_of, rows_from_tabs, runs_on
from ruletrail.ingest.read.grouped_findings import Place
from ruletrail.ingest.read.heading_style import is_bold_heading, reads_as_heading
from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.spacing import single_spaced
from ruletrail.ingest.read.unread import Surroundings
from ruletrail.ingest.read.word.elements import contents, is_invisible, tracked, unknown
from ruletrail.ingest.read.word.footnotes import Notes
from ruletrail.ingest.read.word.labels import Labels
from ruletrail.ingest.read.word.numbering import Lists
from ruletrail.ingest.read.word.package import Element, W, integer, local, value
from ruletrail.ingest.read.word.runs import Pages, Runs, Text, shows_placeholder
from ruletrail.ingest.read.word.styles import Properties, Styles, is_on, look_of, points, properties
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style, text_of

_TAB = 36.0  # points: Word's default tab stop
_HEADING_LENGTH = 200  # characters: lawyers also number whole paragraphs with the heading styles


class Story:
    def __init__(self, styles: Styles, lists: Lists, notes: Notes, pages: Pages) -> None:
        self._styles, self._lists, self._notes, self._pages = styles, lists, notes, pages
        self._runs = Runs(styles, pages)
        self._labels = Labels()
        self._asides: list[Block] = []  # notes and text boxes, until their paragraph or table ends
        self._unread: list[Place] = []
        self._around = Surroundings()
        self.placeholders: list[Place] = []

    @property
    def unread(self) -> list[Place]:
        """What the blocks lack."""
        unclosed = ["the text after a field that never ends"] * self._runs.in_field_code
        labels = [f"the format of the number {label}" for label in self._labels.unknown]
        return [*self._unread, *((what, None) for what in unclosed + labels)]

    def read(self, parent: Element, look: Look, in_cell: bool = False) -> list[Block]:
        blocks: list[Block] = []
        for element, inner in self._within(parent, look, ("p", "tbl", "oMath", "oMathPara")):
            if local(element) == "tbl":
                blocks += self._table(element, inner)
            else:
                _append(blocks, self._paragraph(element, inner))
            if self._asides and not in_cell and not (blocks and runs_on(blocks[-1])):
                blocks += self._asides
                self._asides = []
        if not in_cell:
            blocks, self._asides = rows_from_tabs(blocks) + self._asides, []
        return [_tidy(block) for block in blocks]

    def _paragraph(self, element: Element, look: Look) -> Block:
        settings = element.find(W + "pPr")
        paragraph = self._styles.paragraph(properties(settings))
        text = self._runs.read(element, paragraph["pStyle"], look)
        page = next((span.page for span in text.spans if span.text.strip()), self._pages.number)
        for reference, cited, at in text.notes:
            text.spans[at] = self._cite(reference, Look(cited.mark), text.spans[at])
        self._account_for(text, page)

        marking = None if settings is None else settings.find(W + "rPr")
        ending = self._styles.run(paragraph["pStyle"], properties(marking))
        item = self._lists.item(paragraph)
        earlier = _earlier_settings(settings)
        old_item = item if earlier is None else self._lists.item(self._styles.paragraph(earlier))
        is_hidden = is_on(ending, "vanish") and not text.spans  # yet it counts: people skip numbers this way
        if item:
            ending = {**ending, **item.level.properties("rPr")}
            paragraph = {**paragraph, **item.level.properties("pPr"), **properties(settings)}
        end = look_of(ending, _changed(marking, look))
        label = self._labels.spans(old_item, item, text.spans, end, page)
        spans = () if is_hidden else (*label, *text.spans)

        words = text_of(spans)
        tabs = words[: len(words) - len(words.lstrip())].count("\t")
        block = Block(
            spans=tuple(span for span in spans if span.text),
            break_mark=end.mark,
            indent=_indent(paragraph) + _TAB * tabs,
            size=text.size,
            centered=paragraph.get("jc") == "center",
        )
        is_heading = _is_styled_heading(paragraph, " ".join(words.split())) or is_bold_heading(text.spans)
        return replace(block, kind=Kind.HEADING) if is_heading else block

    def _account_for(self, text: Text, page: int | None) -> None:
        """Set a paragraph's text boxes aside, and note what else in it is not plain text."""
        self._around.add(text_of(text.spans))
        for drawing, anchored in text.drawings:
            for box in drawing.boxes:
                self._asides += self._aside(box, anchored, page)
            if drawing.unread and not (drawing.could_be_logo and self._around.expects_picture):
                text.unread.append(drawing.unread)
        self._unread += [self._around.place(what, page) for what in text.unread]
        self.placeholders += [(prompt, Span("", page=page)) for prompt in text.placeholders]

    def _cite(self, reference: Element, look: Look, sign: Span) -> Span:
        """The note's sign in the text. The note itself is set aside."""
        label, note = self._notes.take(reference)
        if note is None:
            self._unread.append(self._around.place("a footnote or endnote", sign.page))
        blocks = [] if note is None else self._aside(note, look, sign.page)
        if spans := cell_of(blocks).spans:
            number = (look.styled(Style.SUPERSCRIPT).span(label, sign.page), look.span(" ", sign.page))
            self._asides.append(Block(Kind.FOOTNOTE, (*number, *spans), size=blocks[0].size))
        return replace(sign, text=label)

    def _aside(self, element: Element, look: Look, page: int | None) -> list[Block]:
        story = Story(self._styles, self._lists, Notes(), Pages(known=False))
        blocks = story.read(element, look)
        self._unread += story.unread
        self.placeholders += story.placeholders
        return [block.map_spans(lambda spans: (replace(s, page=page) for s in spans)) for block in blocks]

    def _table(self, table: Element, look: Look) -> list[Block]:
        rows = list(self._within(table, look, ("tr",)))
        blocks: list[Block] = []
        for row, outer in rows:
            settings = row.find(W + "trPr")
            found = list(self._within(row, _changed(settings, outer), ("tc",)))
            if len(rows) == len(found) == 1 and not properties(settings).keys() & {"ins", "del", "tblHeader"}:
                inside = self.read(*found[0], in_cell=True)
                if len(inside) > 1:  # a frame around text, not a table
                    return inside
                cells = [cell_of(inside)]
            else:
                cells = self._cells(found, min(integer(value(settings, "gridBefore")), MAX_COLUMNS))
            if any(cell.spans for cell in cells):
                header = is_on(properties(settings), "tblHeader")
                blocks.append(Block(Kind.ROW, cells=tuple(cells), starts_table=not blocks, header=header))
        return blocks

    def _cells(self, found: list[tuple[Element, Look]], skipped: int) -> list[Cell]:
        cells = [Cell((), skipped)] if skipped > 0 else []
        # A row that crosses a page records the break in each of its cells.
        first = last = self._pages.current()
        for element, look in found:
            self._pages.number = first
            settings = element.find(W + "tcPr")
            columns = min(max(integer(value(settings, "gridSpan")), 1), MAX_COLUMNS)
            cell = cell_of(self.read(element, _changed(settings, look), in_cell=True), columns)
            if cells and not cell.spans and value(settings, "hMerge") in ("", "continue"):
                cells[-1] = Cell(cells[-1].spans, cells[-1].columns + columns)
            else:
                cells.append(cell)
            last = last and max(last, self._pages.number or 0)
            if element is found[0][0] and cell.spans:
                first = cell.spans[0].page
        self._pages.number = last
        return cells

    def _within(self, parent: Element, look: Look, names: tuple[str, ...]) -> Iterator[tuple[Element, Look]]:
        """The elements of these names, through any content controls and tracked changes around them."""
        for child in contents(parent):
            if local(child) in names:
                yield child, look
            elif not is_invisible(child):
                self._unread += [self._around.place(what, self._pages.number) for what in unknown(child)]
                if shows_placeholder(child) and (
                    prompt := "".join(t.text or "" for t in child.iter(W + "t"))
                ):
                    self.placeholders.append((prompt, Span("", page=self._pages.number)))
                yield from self._within(child, tracked(look, local(child)), names)


def _earlier_settings(settings: Element | None) -> Properties | None:
    """A paragraph's own properties before a tracked change to them or to its numbering, if it has one."""
    if settings is None:
        return None
    if (earlier := settings.find(f"{W}pPrChange/{W}pPr")) is not None:
        return properties(earlier)
    if settings.find(f"{W}numPr/{W}ins") is not None:
        return {name: text for name, text in properties(settings).items() if name not in ("numId", "ilvl")}
    return None


def _changed(settings: Element | None, look: Look) -> Look:
    """The look of a row, cell or paragraph break whose properties may say that it is a tracked change."""
    for child in () if settings is None else settings:
        look = tracked(look, local(child))
    return look


def _append(blocks: list[Block], block: Block) -> None:
    """Add a paragraph. An empty one only lends its break to the one before."""
    last = blocks[-1] if blocks and blocks[-1].break_mark is not Mark.KEPT else None
    if block.text.strip():
        if last and block.text[0].isspace():
            blocks[-1] = replace(last, spans=(*last.spans, replace(block.spans[0], text=" ")))
        blocks.append(block)
    elif last and block.break_mark not in (last.break_mark, Mark.CANCELLED):
        mark = block.break_mark if last.break_mark is Mark.CANCELLED else Mark.KEPT
        blocks[-1] = replace(last, break_mark=mark)


def _tidy(block: Block) -> Block:
    tidy = block.map_spans(single_spaced)
    if runs_on(tidy) and block.spans[-1].text[-1].isspace():  # the space between the two, once joined
        return replace(tidy, spans=(*tidy.spans, replace(block.spans[-1], text=" ")))
    return tidy


def _indent(paragraph: Properties) -> float:
    left = points(paragraph.get("ind.left") or paragraph.get("ind.start"), 20)
    hanging = points(paragraph.get("ind.hanging"), 20)
    return left - hanging if hanging else left + points(paragraph.get("ind.firstLine"), 20)


def _is_styled_heading(paragraph: Properties, text: str) -> bool:
    name = paragraph.get("name", "")
    is_styled = name.startswith("heading") or name == "title" or integer(paragraph.get("outlineLvl"), 9) < 9
    is_sentence = text.endswith((".", ";", ":", ",", " and", " or")) and not reads_as_heading(text)
    return is_styled and len(text) <= _HEADING_LENGTH and not is_sentence
