"""Tracked changes, made so that Word's accept and reject agree with the model's."""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import count, zip_longest

from ruletrail.model.text.blocks import Block, Kind, Mark
from ruletrail.render.word.xml import Element, add, w

_AUTHOR = "ruletrail"
_TAGS = {Mark.KEPT: (), Mark.INSERTED: ("ins",), Mark.DELETED: ("del",), Mark.CANCELLED: ("ins", "del")}
_BY_SURVIVAL = {  # (in the old text, in the new)
    (True, True): Mark.KEPT,
    (False, True): Mark.INSERTED,
    (True, False): Mark.DELETED,
    (False, False): Mark.CANCELLED,
}


class Revisions:
    def __init__(self) -> None:
        self.ids = count(1)  # shared with bookmarks, as Word shares them
        self._moved: dict[Mark, list[tuple[str, Element]]] = defaultdict(list)

    def wrap(self, parent: Element, mark: Mark, moved_text: str = "") -> Element:
        """The element in which runs with this mark belong."""
        for tag in _TAGS[mark]:
            parent = add(parent, tag, id=next(self.ids), author=_AUTHOR)
        if moved_text.strip():
            self._moved[mark].append((moved_text.strip(), parent))
        return parent

    def flag(self, properties: Element, mark: Mark) -> None:
        """Marks a paragraph break or a row, given its properties."""
        for tag in _TAGS[mark]:
            add(properties, tag, id=next(self.ids), author=_AUTHOR)

    def pair_moves(self) -> None:
        """Word knows a move only as two ends with the same words. Any other stays deleted or inserted."""
        arrivals: dict[str, deque[Element]] = defaultdict(deque)
        for text, element in self._moved[Mark.INSERTED]:
            arrivals[text].append(element)
        for text, departure in self._moved[Mark.DELETED]:
            if arrivals[text]:
                name = f"move{next(self.ids)}"
                self._as_move(departure, "moveFrom", name)
                self._as_move(arrivals[text].popleft(), "moveTo", name)

    def _as_move(self, element: Element, tag: str, name: str) -> None:
        element.tag = w(tag)
        for text in element.iter(w("delText")):
            text.tag = w("t")
        number = next(self.ids)
        # The schema wants a date here alone. A fixed one keeps the bytes the same.
        start = add(
            element, f"{tag}RangeStart", id=number, name=name, author=_AUTHOR, date="1970-01-01T00:00:00Z"
        )
        element.addprevious(start)
        element.addnext(add(element, f"{tag}RangeEnd", id=number))


def break_marks(blocks: Sequence[Block]) -> list[Mark]:
    """The mark of each paragraph's break, which must go wherever all of its words do."""
    old, new = _surviving_breaks(blocks, Mark.DELETED), _surviving_breaks(blocks, Mark.INSERTED)
    return [_BY_SURVIVAL[pair] for pair in zip(old, new, strict=True)]


def _surviving_breaks(blocks: Sequence[Block], stays: Mark) -> list[bool]:
    survives = []
    runs_on = False
    for block, following in zip_longest(blocks, blocks[1:]):
        seen = (Mark.KEPT, stays)
        has_words = runs_on or any(span.mark in seen and span.text.strip() for span in block.spans)
        can_join = following is not None and following.kind not in (Kind.ROW, Kind.GAP)
        runs_on = has_words and can_join and block.break_mark not in seen
        survives.append(not block.text.strip() or (has_words and not runs_on))
    return survives
