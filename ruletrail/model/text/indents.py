"""Where a paragraph is set, and so which provision an unlabelled one belongs to."""

from collections.abc import Iterable
from typing import NamedTuple

from ruletrail.model.text.blocks import Block, Span
from ruletrail.model.text.nesting import SAME_INDENT


class Indents(NamedTuple):
    """In points from the left margin."""

    first: float  # of the first line
    rest: float | None = None  # of the other lines; None if there are none, or the format does not say

    @property
    def edge(self) -> float:
        return self.first if self.rest is None else self.rest


def hang_of(block: Block) -> float | None:
    """How far to the right of its first line a paragraph's other lines start, if its page shows that."""
    if not block.spans or not (opening := block.spans[0]).box:
        return None
    # An amended paragraph has words from the pages of other files.
    boxes = (s.box for s in block.spans if s.box and s.page == opening.page and _file(s) == _file(opening))
    left = min((box[0] for box in boxes if box[1] + box[3] > 2 * opening.box[3]), default=None)
    return None if left is None else left - opening.box[0]


def _file(span: Span) -> str:
    return span.origin.file if span.origin else ""


def item_indents(item: Block, labelled: Iterable[Block]) -> Indents:
    """Of a labelled paragraph. A single line is set like the others at its indent, or hangs if all do."""
    hang = hang_of(item)
    if hang is None:
        known = [(other, found) for other in labelled if (found := hang_of(other)) is not None]
        alike = [found for other, found in known if abs(other.indent - item.indent) <= SAME_INDENT]
        all_hang = all(found > SAME_INDENT for _, found in known)
        hang = min(alike or [found for _, found in known if all_hang], default=None)
    return Indents(item.indent, None if hang is None else item.indent + hang)


def paragraph_indents(block: Block) -> Indents:
    hang = hang_of(block)
    return Indents(block.indent, None if hang is None else block.indent + hang)


def is_outside(paragraph: Indents, item: Indents, parent: Indents | None, is_clause: bool) -> bool:
    """Whether a paragraph after a list's last item is set as its parent's text, and not as the item's.

    `is_clause` says that the item only continues the sentence that opened the list.
    """
    if item.rest is not None and paragraph.edge < item.rest - SAME_INDENT:
        return True
    if not parent:
        return False
    further_out = paragraph.first < item.first - SAME_INDENT
    if item.rest is None:
        set_in = item.first > parent.first + SAME_INDENT
        return further_out or (is_clause and set_in and _same(paragraph.first, item.first))
    if is_clause and _same(paragraph.first, parent.first):
        return True
    # Where the lines of both run back to one margin, only first lines tell them apart.
    return further_out and parent.edge > item.rest - SAME_INDENT


def _same(indent: float, other: float) -> bool:
    return abs(indent - other) <= SAME_INDENT
