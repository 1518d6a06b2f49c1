"""Leaving out unchanged provisions, so that it stays plain where each change goes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from ruletrail.drafting.amendments.relettering import provisions_of
from ruletrail.drafting.amendments.revision import has_marks
from ruletrail.drafting.exhibit.house_style import HouseStyle
from ruletrail.model.text.blocks import Block, Kind, Span
from ruletrail.model.text.labels import label_range, leading_labels, readings
from ruletrail.model.text.outline import sides
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import reject
from ruletrail.render.tables import with_tables

SHORT_TABLE = 15  # rows; a table no longer than this is shown whole
FEWEST_ROWS = 3  # to leave out; a shorter stretch takes less room than the break in the table


def abridged(blocks: Sequence[Block], style: HouseStyle, *, whole: bool) -> list[Block]:
    """The blocks to print, with the style's words for the rest. Even `whole`, a gap can only be omitted."""
    needed = set(range(len(blocks))) if whole else _Context(blocks).needed(named=bool(style.unchanged))
    printed: list[Block] = []
    for shown, run in groupby(enumerate(blocks), lambda at: at[0] in needed and at[1].kind is not Kind.GAP):
        found = [block for _, block in run]
        printed += found if shown else _omissions(found, style)
    return printed


class _Context:
    """The changed blocks, and those by which a reader finds their place."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        self.olds = ["".join(wording(old.text) for old in reject([block])) for block in blocks]
        self.counts = Counter(self.olds)
        self.paths = Counter(block.path for block in blocks if block.label)
        self.lists = provisions_of(blocks).lists
        self.tables = {
            row: range(first, first + len(item))
            for first, item in with_tables(blocks)
            if isinstance(item, list)
            for row in range(first, first + len(item))
        }

    def needed(self, *, named: bool) -> set[int]:
        """With `named`, omitted provisions are listed by their labels, so their lists need lead-ins too."""
        needed: set[int] = set()
        for index, block in enumerate(self.blocks):
            if has_marks(block):
                needed.add(index)
                if not readings(block.label) or self.paths[block.path] > 1:
                    needed.update(self._back_to_landmark(index))
        for table in sorted(set(self.tables.values()), key=lambda table: -table.start):
            if not needed.isdisjoint(table):
                needed.update(self._rows(table, needed), self._back_to_landmark(table.start))
        needed |= self._parents(needed)
        needed |= {above for index in needed for above in self._headings_above(index)}
        return needed | self._lead_ins(needed, named)

    def _headings_above(self, index: int) -> Iterator[int]:
        """The lines of one title: "Schedule A to Rule 5" says whose the "Fees" under it are."""
        while index and all(
            block.kind is Kind.HEADING and not readings(block.label)
            for block in self.blocks[index - 1 : index + 1]
        ):
            index -= 1
            yield index

    def _lead_ins(self, needed: set[int], named: bool) -> set[int]:
        """The unlabelled words that open each list of which anything is printed."""
        found = set()
        for members in self.lists:
            first, parent = members[0], members[0].parent
            if first.place or not first.block or readings(self.blocks[first.block - 1].label):
                continue
            second = any(other[0].parent is parent and other[0].block < first.block for other in self.lists)
            opens = second or self.blocks[first.block - 1].text.rstrip().endswith(":")
            listed = named and second and (not parent or parent.block in needed)
            if listed or (opens and any(member.block in needed for member in members)):
                found.add(first.block - 1)
        return found

    def _back_to_landmark(self, index: int) -> Iterator[int]:
        """The blocks before it, as far as one whose text occurs only once."""
        for before in reversed(range(index)):
            yield before
            block = self.blocks[before]
            if block.kind is Kind.GAP or (self.olds[before] and self.counts[self.olds[before]] == 1):
                return
            if readings(block.label) and self.paths[block.path] == 1:
                return

    def _rows(self, table: range, needed: set[int]) -> list[int]:
        if len(table) <= SHORT_TABLE:
            return list(table)
        rows = []
        for shown, group in groupby(
            table, lambda n: n in needed or n == table.start or self.blocks[n].header
        ):
            run = list(group)
            rows += run if shown or len(run) < FEWEST_ROWS else []
        return rows

    def _parents(self, needed: set[int]) -> set[int]:
        """The opening line of each provision that a needed block is in."""
        parents: set[int] = set()
        openers: list[int] = []
        for index, block in enumerate(self.blocks):
            depth = len(block.path) - (len(_opened(block)) or bool(block.label))
            if block.label:
                openers = openers[:depth]
                openers += [index] * (len(block.path) - len(openers))
            if index in needed:
                parents.update(openers[:depth])
        return parents


def _opened(block: Block) -> tuple[str, ...]:
    """The labels that the block starts with: two in "(c)(i) Any person"."""
    old, new = sides(block)
    return leading_labels(new or old)[0] if readings(block.label) else ()


def _omissions(blocks: Sequence[Block], style: HouseStyle) -> list[Block]:
    stars = Block(spans=(Span(style.omission),), centered=True)
    if not style.unchanged:
        return [stars]
    lines: list[Block] = []
    for parent, group in groupby(_outermost(blocks), lambda path: path[:-1] if path else None):
        labels = [path[-1] for path in group if path]
        if parent is None or tuple(labels) != label_range(labels[0], labels[-1]):
            lines += [stars] * (lines[-1:] != [stars])
        else:
            text = f"{' - '.join(dict.fromkeys([labels[0], labels[-1]]))} {style.unchanged}"
            # A lone label hangs in the margin like any other; a range only starts there.
            own = labels[0] * (len(labels) == 1)
            lines.append(Block(spans=(Span(text),), label=own, path=(*parent, own) if own else parent))
    return lines


def _outermost(blocks: Sequence[Block]) -> Iterator[tuple[str, ...]]:
    """The path of each whole provision among the blocks, and an empty one for text that is in none."""
    inside: tuple[str, ...] = ()
    for block in blocks:
        if inside and block.path[: len(inside)] == inside and not (block.label and block.path == inside):
            continue
        # With "(c)(i)", all of (c) is omitted. A heading has no label to name it by.
        opened = _opened(block)
        labels = block.covers or opened[:1]
        parent = block.path if block.covers else block.path[: -len(opened)]
        if labels and all(map(readings, labels)) and (block.covers or sides(block)[1].startswith(labels[0])):
            yield from ((*parent, label) for label in labels)
            inside = (*parent, labels[-1])
        else:
            yield ()
            inside = block.path if block.label else ()
