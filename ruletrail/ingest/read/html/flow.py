"""The elements of a page as paragraphs and rows, in the order in which a browser shows them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ruletrail.ingest.read.cells import MAX_COLUMNS, cell_of
from ruletrail.ingest.read.grouped_findings import Place
from ruletrail.ingest.read.heading_style import HEADING_SIZES, is_bold_heading
from ruletrail.ingest.read.html import elements
from ruletrail.ingest.read.html.counters import Counters, Views, list_style, number_in
from ruletrail.ingest.read.html.css import Cascade, Css, Element
from ruletrail.ingest.read.html.footnotes import note_signs
from ruletrail.ingest.read.html.mathml import MathMl
from ruletrail.ingest.read.html.tags import STYLE_TAGS, look_inside, points, shift
from ruletrail.ingest.read.run_style import Look, label_look
from ruletrail.ingest.read.spacing import single_spaced
from ruletrail.ingest.read.symbol_fonts import has_unknown, in_font
from ruletrail.ingest.read.unread import Surroundings
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Block, Cell, Kind, Span, Style, text_of

_WIDEST = 256  # columns: far more than a page holds
_INDENT = 36.0  # points for each list or quotation, as browsers set them
_SHORT_SCRIPT = 3  # characters: longer text that is off the line was only nudged


class Page:
    """What the body and the cells of one page share."""

    def __init__(
        self, root: Element, cascade: Cascade, name: str, left_out: frozenset[Element] = frozenset()
    ) -> None:
        self.css, self.name = cascade.of, name
        self._shown = elements.formula_twins(root) | dict.fromkeys(left_out, False)
        self.counters, self.around = Counters(), Surroundings()
        self.note_signs = note_signs(root)
        self.unread: list[Place] = []
        self._has_changes = next(root.iter("ins", "del"), None) is not None

    def shows(self, element: Element) -> bool:
        if element in self._shown:
            return self._shown[element]
        return not elements.is_unseen(element, self.css(element))

    def look(self, element: Element, look: Look) -> Look:
        css = self.css(element)
        look = look_inside(look, element.tag, {str(key): str(value) for key, value in element.items()}, css)
        is_plain = element.tag in STYLE_TAGS and not look.style & (Style.SUPERSCRIPT | Style.SUBSCRIPT)
        if is_plain and (script := shift(css)) and len(elements.text_in(element)) <= _SHORT_SCRIPT:
            return look.styled(script)
        return look

    def views(self, element: Element) -> Views:
        """An element is out of a view only if it has text and none of it is in that view."""
        if not self._has_changes or not elements.text_in(element):
            return True, True
        old, new = (f"boolean(.//text()[normalize-space()][not(ancestor::{tag})])" for tag in ("ins", "del"))
        return bool(element.xpath(old)), bool(element.xpath(new))

    def count(self, element: Element, pseudo: str = "") -> None:
        css = self.css(element, pseudo)
        if not pseudo and (element.tag == "li" or element.tag in elements.LISTS):
            self.counters.count_list(element, self.views(element))
        if any(name.startswith("counter-") for name in css):
            self.counters.count(css, self.views(element), element if pseudo else element.getparent())

    def marker(self, item: Element, view: int) -> str:
        if "content" in (css := self.css(item, "marker")):
            return self.counters.content(item, css, view)
        owner = next(item.iterancestors(*elements.LISTS), item)
        style = list_style(item, self.css(item)) or list_style(owner, self.css(owner))
        return self.counters.marker(style or ("decimal" if owner.tag == "ol" else "disc"), view)


class Flow:
    """Gathers the blocks of a body or a cell."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._blocks: list[Block] = []
        self._spans: list[Span] = []
        self._labels = ["", ""]  # for the next block, in the old text and in the new
        self._unread: list[tuple[str, bool]] = []  # in this block, and whether each could be a logo
        self._is_note = False
        self._setting = Block()
        self._typed = False  # inside <pre>
        self._font = ""

    def read(self, element: Element, look: Look) -> list[Block]:
        self._walk(element, look)
        self._end_block()
        return self._blocks

    def _walk(self, element: Element, look: Look) -> None:
        page = self._page
        if not page.shows(element):
            return
        look, css = page.look(element, look), page.css(element)
        page.count(element)
        outer = self._setting, self._typed, self._font
        font = css.get("font-family") or element.get("face") or self._font
        self._font = font.partition(",")[0].strip("\"' ")
        if element.tag == "table":
            self._end_block(with_label=True)
            self._table(element, look)
        elif elements.is_block(element, css):
            self._end_block()
            self._block(element, css, look)
        else:
            parent = element.getparent()
            gap = " " * (parent is not None and elements.stands_apart(css, page.css(parent)))
            self._write(gap, look)
            self._inline(element, css, look)
            self._write(gap, look)
        self._setting, self._typed, self._font = outer
        page.counters.leave(element)

    def _block(self, element: Element, css: Css, look: Look) -> None:
        tag, outer = element.tag, self._setting
        self._typed = self._typed or tag == "pre"
        margin = points(css.get("margin-left", "")) + points(css.get("text-indent", ""))
        self._setting = Block(
            Kind.HEADING if tag in elements.HEADINGS else outer.kind,
            indent=outer.indent + (margin or _INDENT * (tag in elements.LISTS or tag == "blockquote")),
            size=HEADING_SIZES[int(tag[1]) - 1] if tag in elements.HEADINGS else outer.size,
            centered="center" in (tag, css.get("text-align"), element.get("align", "").lower()),
        )
        self._page.count(element, "before")
        own = [self._label(element, view) if shown else "" for view, shown in enumerate(self._views(element))]
        self._labels = [
            f"{outside} {label}".strip() for outside, label in zip(self._labels, own, strict=True)
        ]
        self._children(element, look)
        self._generated(element, "after", look)
        self._end_block()
        if any(own):
            self._labels = ["", ""]

    def _views(self, element: Element) -> Views:
        has_label = element.tag == "li" or "content" in self._page.css(element, "before")
        return self._page.views(element) if has_label else (False, False)

    def _label(self, element: Element, view: int) -> str:
        before = self._page.css(element, "before")
        generated = "" if elements.is_hidden(before) else self._page.counters.content(element, before, view)
        return f"{self._page.marker(element, view) if element.tag == 'li' else ''} {generated}".strip()

    def _inline(self, element: Element, css: Css, look: Look) -> None:
        tag = str(element.tag)
        if tag == "br":
            self._spans.append(look.span("\n"))
        elif element in self._page.note_signs:
            self._note_sign(self._page.note_signs[element], look)
        elif tag.rpartition(":")[2] == "math":
            unread: list[str] = []
            self._spans += MathMl(self._page.look, unread).spans(element, look, text_of(self._spans[-2:]))
            self._unread += [(what, False) for what in unread]
        elif (value := elements.field_text(element)) is not None:
            self._write(value, look)
        else:
            if what := elements.unread(element, css):
                self._unread.append((what, elements.could_be_logo(element, css)))
            if tag not in ("svg", "script", "iframe"):
                self._generated(element, "before", look)
                self._write("“" * (tag == "q"), look)
                self._children(element, look)
                self._write("”" * (tag == "q"), look)
                self._generated(element, "after", look)

    def _note_sign(self, sign: str, look: Look) -> None:
        opens = not text_of(self._spans).strip()
        self._spans.append(Look(look.mark, Style.SUPERSCRIPT).span(sign))
        if opens:
            self._is_note = True
            self._write(" ", Look(look.mark))

    def _children(self, element: Element, look: Look) -> None:
        self._write(element.text, look)
        for child in element:
            self._walk(child, look)
            self._write(child.tail, look)

    def _generated(self, element: Element, pseudo: str, look: Look) -> None:
        css = self._page.css(element, pseudo)
        if "content" in css and not elements.is_hidden(css):
            self._page.count(element, pseudo)
            self._write(self._page.counters.content(element, css, 1), look_inside(look, "span", {}, css))

    def _write(self, text: str | None, look: Look) -> None:
        if not text:
            return
        for number, part in enumerate(re.split(r"\n[ \t]*\n", text) if self._typed else [text]):
            if number:
                self._end_block()
            words = in_font(re.sub(r"\s", " ", part), self._font).replace("\u00ad", "")
            self._unread += [("a symbol", False)] * has_unknown(words)
            self._spans.append(look.span(words))

    def _end_block(self, with_label: bool = False) -> None:
        page, spans = self._page, single_spaced(self._spans)
        page.around.add(text_of(spans))
        unread = [what for what, is_small in self._unread if not (is_small and page.around.expects_picture)]
        page.unread += map(page.around.place, unread + page.counters.unread)
        if spans or (with_label and any(self._labels)):
            kind = Kind.HEADING if spans and is_bold_heading(spans) else self._setting.kind
            spans = single_spaced([*label_look(spans).label(self._labels[0], self._labels[1]), *spans])
            self._blocks.append(
                replace(self._setting, kind=Kind.FOOTNOTE if self._is_note else kind, spans=spans)
            )
            self._labels = ["", ""]
        self._spans, self._unread, self._is_note, page.counters.unread = [], [], False, []

    def _table(self, table: Element, look: Look) -> None:
        below: dict[int, tuple[int, int]] = {}  # by column: the rows still covered from above, and the width
        starts = True
        for row, row_look in self._rows(table, look):
            cells: list[Cell] = []
            contents = []
            column = 0
            for cell in [*filter(self._page.shows, row), None]:
                while below.get(column, (0, 0))[0]:
                    rows, width = below[column]
                    below[column] = rows - 1, width
                    cells.append(Cell((), width))
                    column += width
                if cell is not None:
                    width = min(max(number_in(cell, "colspan", 1), 1), MAX_COLUMNS)
                    below[column] = max(number_in(cell, "rowspan", 1) - 1, 0), width
                    contents.append(Flow(self._page).read(cell, row_look))
                    cells.append(cell_of(contents[-1], width))
                    column += width
            if len(cells) > _WIDEST:
                raise InputError(f"{self._page.name} has a table of more than {_WIDEST} columns.")
            if starts and column == len(contents) == 1 and contents[0][1:]:  # a frame around text
                self._blocks += contents[0]
            elif any(cell.spans for cell in cells):
                header = all(cell.tag == "th" for cell in row)
                self._blocks.append(Block(Kind.ROW, cells=tuple(cells), starts_table=starts, header=header))
                starts = False

    def _rows(self, parent: Element, look: Look) -> Iterator[tuple[Element, Look]]:
        for child in filter(self._page.shows, parent):
            if child.tag == "tr":
                self._page.count(child)
                yield child, self._page.look(child, look)
            elif next(child.iter("tr"), None) is not None and child.tag != "table":
                self._page.count(child)
                yield from self._rows(child, self._page.look(child, look))
                self._page.counters.leave(child)
            else:  # a caption
                self._walk(child, look)
                self._end_block()
