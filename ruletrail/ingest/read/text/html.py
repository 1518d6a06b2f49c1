"""HTML, as Word, Google Docs, converters and people write it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from ruletrail.ingest.read.cells import MAX_COLUMNS, cell_of
from ruletrail.ingest.read.heading_style import is_bold_heading
from ruletrail.ingest.read.limits import MAX_NESTING
from ruletrail.ingest.read.run_style import Look, label_look
from ruletrail.ingest.read.spacing import single_spaced
from ruletrail.ingest.read.text.site import site_furniture
from ruletrail.ingest.read.text.tags import declarations, look_inside
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span
from ruletrail.model.text.labels import label_at

Element = etree._Element

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_BLOCKS = _HEADINGS | set(
    "address article aside blockquote body caption center dd details div dl dt figcaption figure footer "  # noqa: SIM905
    "form header hr li main ol p pre section summary td th tr ul".split()
)
_UNSEEN = {
    "head",
    "script",
    "style",
    "template",
    "noscript",
    "nav",
    "svg",
    "select",
    "button",
    "title",
    "xml",
}
_SIMPLE_SELECTOR = re.compile(r"([a-z]\w*)?(\.[\w-]+)?")
_LIST_TYPES = {"lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"}
_LIST_TYPES |= {"lower-roman": "i", "upper-roman": "I", **{sign: sign for sign in "aAiI"}}
_WIDEST = 256  # columns: far more than a page holds
_INDENT = 36.0  # points for each list or quotation, as browsers set them


def read_page(text: str, name: str) -> tuple[list[Block], list[Block]]:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(text.encode(), parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise InputError(f"{name} cannot be read to its end: its HTML is too deeply nested or too long.")
    if root is None:
        return [], []
    rules = _style_sheet(root)
    furniture = []
    for element in site_furniture(root):
        furniture += _Flow(rules, name).read(element, Look(), 0)
        element.clear(keep_tail=True)  # type: ignore[call-arg]
    return _Flow(rules, name).read(root, Look(), 0), furniture


def read_html(text: str, name: str) -> list[Block]:
    return read_page(text, name)[0]


def _style_sheet(root: Element) -> dict[str, dict[str, str]]:
    """The declarations for each selector that is a tag, a class or both."""
    rules: dict[str, dict[str, str]] = {}
    for sheet in root.iter("style"):
        css = "".join(part.partition("*/")[2] for part in ("*/" + (sheet.text or "")).split("/*"))
        for rule in css.replace("<!--", "").split("}"):
            selectors, _, body = rule.rpartition("{")
            for selector in selectors.rpartition(";")[2].lower().split(","):
                if _SIMPLE_SELECTOR.fullmatch(selector.strip()):
                    rules.setdefault(selector.strip(), {}).update(declarations(body))
    return rules


def _number(element: Element, attribute: str, default: int) -> int:
    value = element.get(attribute, "").strip()
    return int(value) if re.fullmatch(r"[0-9]{1,4}", value) else default


class _Flow:
    """Gathers the blocks of a body or a cell."""

    def __init__(self, rules: dict[str, dict[str, str]], name: str) -> None:
        self._rules, self._name = rules, name
        self._blocks: list[Block] = []
        self._spans: list[Span] = []
        self._setting = Block()
        self._typed = False  # inside <pre>

    def read(self, element: Element, look: Look, depth: int) -> list[Block]:
        self._walk(element, look, depth)
        self._end_block()
        return self._blocks

    def _css(self, element: Element) -> dict[str, str]:
        classes = element.get("class", "").lower().split()
        selectors = [element.tag, *(f".{c}" for c in classes), *(f"{element.tag}.{c}" for c in classes)]
        css: dict[str, str] = {}
        for selector in selectors:
            css |= self._rules.get(selector, {})
        return css | declarations(element.get("style", ""))

    def _look(self, element: Element, look: Look) -> Look:
        attributes = {str(name): str(value) for name, value in element.items()}
        return look_inside(look, element.tag, attributes, self._css(element))

    def _walk(self, element: Element, look: Look, depth: int) -> None:
        if depth > MAX_NESTING:
            raise InputError(f"{self._name} nests its HTML more than {MAX_NESTING} deep.")
        tag, css = element.tag, self._css(element)
        if tag in _UNSEEN or css.get("display") == "none" or element.get("hidden") is not None:
            return
        look = self._look(element, look)
        if tag == "table":
            self._end_block()
            self._table(element, look, depth)
            return
        outer, was_typed = self._setting, self._typed
        if tag in _BLOCKS:
            self._end_block()
            self._typed = was_typed or tag == "pre"
            self._setting = Block(
                Kind.HEADING if tag in _HEADINGS else outer.kind,
                indent=outer.indent + _INDENT * (tag in ("ol", "ul", "blockquote")) + _margin(css),
                centered="center" in (tag, css.get("text-align"), element.get("align", "").lower()),
            )
        if tag == "br":
            self._spans.append(look.span("\n"))
        self._write(element.text, look)
        counts = dict.fromkeys((Mark.DELETED, Mark.INSERTED), _number(element, "start", 1) - 1)
        for child in element:
            if child.tag == "li":
                self._end_block()
            first = len(self._blocks)
            self._walk(child, look, depth + 1)
            if child.tag == "li" and self._blocks[first:] and not self._blocks[first].cells:
                spans, labels = self._blocks[first].spans, []
                for view in counts:  # the old text, then the new
                    is_shown = any(span.mark in (Mark.KEPT, view) and span.text.strip() for span in spans)
                    counts[view] = _number(child, "value", counts[view] + is_shown)
                    labels.append(_list_label(element, css, counts[view]) if is_shown else "")
                label = label_look(spans).label(labels[0], labels[1])
                self._blocks[first] = replace(self._blocks[first], spans=(*label, *spans))
            self._write(child.tail, look)
        if tag in _BLOCKS:
            self._end_block()
            self._setting, self._typed = outer, was_typed

    def _write(self, text: str | None, look: Look) -> None:
        if not text:
            return
        for number, part in enumerate(re.split(r"\n[ \t]*\n", text) if self._typed else [text]):
            if number:
                self._end_block()
            self._spans.append(look.span(part.replace("\n", " ")))

    def _end_block(self) -> None:
        spans, self._spans = single_spaced(self._spans), []
        if spans:
            block = replace(self._setting, spans=spans)
            self._blocks.append(replace(block, kind=Kind.HEADING) if is_bold_heading(spans) else block)

    def _table(self, table: Element, look: Look, depth: int) -> None:
        below: dict[int, tuple[int, int]] = {}  # by column: the rows still covered from above, and the width
        starts = True
        for row, row_look in self._rows(table, look, depth):
            cells: list[Cell] = []
            contents = []
            column = 0
            for cell in [*row, None]:
                while below.get(column, (0, 0))[0]:
                    rows, width = below[column]
                    below[column] = rows - 1, width
                    cells.append(Cell((), width))
                    column += width
                if cell is not None:
                    width = min(max(_number(cell, "colspan", 1), 1), MAX_COLUMNS)
                    below[column] = max(_number(cell, "rowspan", 1) - 1, 0), width
                    contents.append(_Flow(self._rules, self._name).read(cell, row_look, depth + 2))
                    cells.append(cell_of(contents[-1], width))
                    column += width
            if len(cells) > _WIDEST:
                raise InputError(f"{self._name} has a table of more than {_WIDEST} columns.")
            if starts and column == len(contents) == 1 and contents[0][1:]:  # a frame around text
                self._blocks += contents[0]
            elif any(cell.spans for cell in cells):
                header = all(cell.tag == "th" for cell in row)
                self._blocks.append(Block(Kind.ROW, cells=tuple(cells), starts_table=starts, header=header))
                starts = False

    def _rows(self, parent: Element, look: Look, depth: int) -> Iterator[tuple[Element, Look]]:
        for child in parent:
            if child.tag == "tr":
                yield child, self._look(child, look)
            elif next(child.iter("tr"), None) is not None and child.tag != "table":
                yield from self._rows(child, self._look(child, look), depth)
            else:  # a caption
                self._walk(child, look, depth + 1)
                self._end_block()


def _margin(css: dict[str, str]) -> float:
    points = 0.0
    for name in ("margin-left", "text-indent"):
        if found := re.fullmatch(r"(-?\d{0,4}\.?\d{1,4})(pt|px|in|em)", css.get(name, "")):
            points += float(found[1]) * {"pt": 1, "px": 0.75, "in": 72, "em": 12}[found[2]]
    return points


def _list_label(parent: Element, css: dict[str, str], count: int) -> str:
    kind = css.get("list-style-type") or css.get("list-style") or parent.get("type", "1")
    if kind == "none":
        return ""
    if parent.tag != "ol":
        return "•"
    return label_at(_LIST_TYPES.get(kind, "1") + "." if count > 0 else "1.", count)
