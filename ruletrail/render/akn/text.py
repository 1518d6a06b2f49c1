"""A rule's flat blocks as nested provisions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Style, slice_spans, strip_spans
from ruletrail.render.akn.xml import Element, add, add_text
from ruletrail.render.layout import depth, is_label, outer_labels, provision_anchors, runs, split_label
from ruletrail.render.report import Links, Note, Spans, words
from ruletrail.render.tables import Table, with_tables

_LEVELS = ("subsection", "paragraph", "subparagraph", "clause", "subclause", "point")
_INLINE = {
    Style.BOLD: "b",
    Style.ITALIC: "i",
    Style.UNDERLINE: "u",
    Style.SUPERSCRIPT: "sup",
    Style.SUBSCRIPT: "sub",
}

Content = Block | Table | Note


@dataclass
class _Provision:
    opening: Block
    anchor: str = ""
    items: list["_Provision | Content"] = field(default_factory=list)


def add_provisions(
    rule: Element, blocks: Sequence[Block], links: Links, before: Sequence[Note], after: Sequence[Note]
) -> None:
    """Fills a rule's element with its text, between ruletrail's own remarks."""
    blocks = [part for block in blocks for part in _unfolded(block)]
    top = _Provision(Block(), items=[*before])
    anchors = provision_anchors(blocks, rule.get("eId", ""))
    stack = [top]
    for index, item in with_tables(blocks):
        block = blocks[index]
        inside = block.path[:-1] if anchors[index] else block.path
        while (path := stack[-1].opening.path) != inside[: len(path)]:
            stack.pop()
        if anchors[index]:
            provision = _Provision(block, anchors[index])
            stack[-1].items.append(provision)
            stack.append(provision)
        else:
            stack[-1].items.append(item)
    _fill(rule, [*top.items, *after], links)


def _unfolded(block: Block) -> Iterator[Block]:
    """A block for each provision that "(c)(i) Any person" opens."""
    outer = outer_labels(block)
    for length, label in enumerate(outer, len(block.path) - len(outer)):
        yield Block(spans=words(f"{label} "), label=label, path=block.path[:length])
        rest = strip_spans(slice_spans(block.spans, block.text.find(label) + len(label)))
        block = replace(block, spans=rest, label=block.path[-1])
    yield block


def add_remark(parent: Element, note: Note) -> None:
    add(add(parent, "p"), "remark", note.label + note.text, status="editorial")


def _fill(element: Element, items: Sequence[_Provision | Content], links: Links) -> None:
    groups = [list(group) for _, group in groupby(items, lambda item: isinstance(item, _Provision))]
    for group in groups:
        holder = None
        for item in group:
            if isinstance(item, _Provision):
                _provision(element, item, links)
                continue
            if holder is None:
                holder = _holder(element, first=group is groups[0], last=group is groups[-1])
            _content(holder, item, links)


def _holder(element: Element, first: bool, last: bool) -> Element:
    """Text has a different wrapper when it stands alone, before, after or between provisions."""
    if first or last:
        return add(element, "content" if first and last else "intro" if first else "wrapUp")
    return add(add(element, "hcontainer", name="text"), "content")


def _provision(parent: Element, provision: _Provision, links: Links) -> None:
    opening, items = provision.opening, provision.items
    labelled = is_label(opening.label)
    element = add(parent, _LEVELS[depth(opening) - 1] if labelled else "division", eId=provision.anchor)
    label, rest = split_label(opening)
    if label:
        _inline(add(element, "num"), strip_spans(label), None)
    if opening.kind is Kind.HEADING:
        _inline(add(element, "heading"), rest, None)
    elif rest:
        items = [Block(spans=rest), *items]
    _fill(element, items, links)


def _content(parent: Element, item: Content, links: Links) -> None:
    if isinstance(item, Note):
        add_remark(parent, item)
    elif isinstance(item, list):
        table = add(parent, "table")
        for block in item:
            row = add(table, "tr")
            for cell in block.cells:
                holder = add(
                    row, "th" if block.header else "td", colspan=str(cell.columns) * (cell.columns > 1)
                )
                _inline(add(holder, "p"), cell.spans, links)
    elif item.kind is Kind.GAP:
        add(add(parent, "p", status="unknown"), "remark", gap_notice(item), status="editorial")
    else:
        kind = "" if item.kind is Kind.PARAGRAPH else item.kind.value
        _inline(add(parent, "p", **{"class": kind}), item.spans, links)


def _inline(parent: Element, spans: Spans, links: Links | None) -> None:
    for run in runs(spans, links):
        inner = add(parent, "ref", href=f"#{run.link}") if run.link else parent
        for style, tag in _INLINE.items():
            if style in run.style:
                inner = add(inner, tag)
        add_text(inner, run.text)
