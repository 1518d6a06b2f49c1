"""A draft's text as the app's editor holds it: a ProseMirror document, as JSON. editor.js has its schema."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from ruletrail.drafting.draft.write import under_headings
from ruletrail.model.errors import InputError
from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import EMPHASIS, Block, Cell, Kind, Span, Style, strip_spans
from ruletrail.model.text.outline import outline
from ruletrail.render.layout import depth
from ruletrail.render.tables import full_rows, with_tables
from ruletrail.render.unsafe_characters import printable

Node = dict[str, Any]

_MARKS = {
    "bold": Style.BOLD,
    "italic": Style.ITALIC,
    "underline": Style.UNDERLINE,
    "superscript": Style.SUPERSCRIPT,
    "subscript": Style.SUBSCRIPT,
}
_KINDS = {"text": Kind.PARAGRAPH, "rule": Kind.HEADING, "heading": Kind.HEADING, "footnote": Kind.FOOTNOTE}
_ROLES = {Kind.HEADING: "heading", Kind.FOOTNOTE: "footnote"}
_SPACES = re.compile("[ \t\xa0]+")  # as Word pastes them after a label
_STEP = 36.0  # points of indent for each level, which is all that the outline knows of the editor's layout
_DEEPEST = 6
_MOST_MERGED = 63  # cells; Word has no more columns


def to_rich_text(blocks: Iterable[Block]) -> Node:
    nodes = []
    for heading, text in under_headings(blocks):
        nodes += [_paragraph(heading.spans, role="rule")] if heading else []
        for _, item in with_tables(outline(text)):
            if isinstance(item, list):
                nodes.append(_table(item))
            else:
                spans = (Span(gap_notice(item), style=Style.ITALIC),) if item.kind is Kind.GAP else item.spans
                nodes.append(_paragraph(spans, role=_ROLES.get(item.kind, "text"), depth=depth(item)))
    return {"type": "doc", "content": nodes or [_paragraph(())]}


def _paragraph(spans: Iterable[Span], role: str = "text", depth: int = 0) -> Node:
    content: list[Node] = []
    for style, run in groupby(spans, lambda span: span.style & EMPHASIS):
        marks = [{"type": name} for name, flag in _MARKS.items() if flag in style]
        for at, line in enumerate("".join(span.text for span in run).split("\n")):
            content += [{"type": "line_break"}] * bool(at)
            content += [{"type": "text", "text": line, "marks": marks}] * bool(line)
    return {"type": "paragraph", "attrs": {"role": role, "depth": depth}, "content": content}


def _table(rows: list[Block]) -> Node:
    def cell(own: Cell, header: bool) -> Node:
        kind = "table_header" if header else "table_cell"
        return {"type": kind, "attrs": {"colspan": own.columns}, "content": [_paragraph(own.spans)]}

    content = [
        {"type": "table_row", "content": [cell(own, row.header) for own in cells]}
        for row, cells in zip(rows, full_rows(rows), strict=True)
    ]
    return {"type": "table", "content": content}


def from_rich_text(document: Any) -> tuple[Block, ...]:
    """Anything that the schema does not have is refused, so that no words are dropped unseen."""
    try:
        nodes = _content(document, "doc")
        return tuple(
            block for node in nodes for block in (_rows(node) if node["type"] == "table" else _block(node))
        )
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise InputError("The editor sent text that cannot be read, so nothing was saved.") from None


def _content(node: Node, *kinds: str) -> Sequence[Node]:
    if node["type"] not in kinds:
        raise ValueError(node["type"])
    return list(node.get("content", ()))


def _block(node: Node) -> Iterator[Block]:
    attributes = node.get("attrs", {})
    if spans := _spans(node):
        indent = _STEP * min(max(int(attributes.get("depth", 0)), 0), _DEEPEST)
        yield Block(_KINDS[attributes.get("role", "text")], spans, indent=indent)


def _spans(paragraph: Node) -> tuple[Span, ...]:
    spans = []
    for node in _content(paragraph, "paragraph"):
        style = Style(sum({_MARKS[mark["type"]] for mark in node.get("marks", ())}))
        text = "\n" if node["type"] == "line_break" else _SPACES.sub(" ", node["text"])
        spans.append(Span("\n".join(map(printable, text.split("\n"))), style=style))
    return strip_spans(tuple(spans))


def _rows(table: Node) -> Iterator[Block]:
    merged: dict[int, tuple[int, int]] = {}  # by column: the width of a cell above, and its last row
    for number, row in enumerate(_content(table, "table")):
        nodes = _content(row, "table_row")
        waiting, cells, column = list(reversed(nodes)), [], 0
        while (below := merged.get(column, (0, -1))[1] >= number) or waiting:
            if below:
                cells.append(Cell((), merged[column][0]))
            else:
                node = waiting.pop()
                width, height = (_span_of(node, name) for name in ("colspan", "rowspan"))
                merged[column] = width, number + height - 1
                lines = filter(None, map(_spans, _content(node, "table_cell", "table_header")))
                cells.append(Cell(tuple(s for line in lines for s in (Span("\n"), *line))[1:], width))
            column += cells[-1].columns
        header = bool(nodes) and all(node["type"] == "table_header" for node in nodes)
        if cells:
            yield Block(Kind.ROW, cells=tuple(cells), starts_table=not number, header=header)


def _span_of(cell: Node, name: str) -> int:
    return min(max(int(cell.get("attrs", {}).get(name, 1)), 1), _MOST_MERGED)
