"""The passages that bear the sign of an addition, and what else each could be."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from ruletrail.ingest.marks.colours import hue, marked
from ruletrail.ingest.read.grouped_findings import Place
from ruletrail.ingest.read.heading_style import Heading, heading_at
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style, runs_in, text_of
from ruletrail.model.text.labels import distance, leading_labels
from ruletrail.model.text.patterns import Patterns, Row

GONE = (Mark.DELETED, Mark.CANCELLED)

_ADDRESS = re.compile(
    r"[<(]?(?:https?://|www\.|mailto:|[\w.+-]{1,64}@[\w-]{1,64}\.)\S+|\S{1,80}\.(?:com|gov|org|net)\b\S*"
)
# Underlined by the custom of legal typing.
_CITATIONS = Patterns(
    Row(r"(?:but )?see(?:,? (?:also|generally|e\.g))?|e\.g|i\.e|id|ibid|cf|supra|infra", "See also"),
    Row(r"et (?:seq|al)|available at", "et seq"),
    Row(r"provided(?:,? (?:however|further|that)){0,3}|however|inter alia", "provided, however, that"),
    Row(r"(?:in re|ex parte) .{1,80}|.{1,80} v\.? .{1,80}|federal register", "Buyer v. Seller"),
    Row(r"(?:exhibit|appendix|annex|schedule|attachment|table) [\w.()-]{1,12}", "Table 1"),
)
# Around a defined term, for which \0 stands: "Term" means, and (the "Term").
_DEFINITION = re.compile(
    r"""(?:^|["“]|[.)] )\0["”]? (?:shall )?(?:means?|refers?|ha(?:s|ve) the)\b|["“]\0["”]\)"""
)
_ADDRESS_TAIL = re.compile(r"\S*[/_.=-]\S+")  # the rest of an address, on the next line


class Sign(NamedTuple):
    """What shows an addition: an underline, italics, bold, or some colours."""

    style: Style = Style.PLAIN
    hues: frozenset[str] = frozenset()

    def is_in(self, block: Block) -> bool:
        wanted = int(self.style)  # a flag's own "&" is several times slower
        return any(int(span.style) & wanted == wanted and self.is_on(span) for span in block.all_spans)

    def is_on(self, span: Span) -> bool:
        if self.hues:
            return span.mark is Mark.KEPT and hue(span.colour) in self.hues
        can_cancel = self.style is Style.UNDERLINE and span.mark is Mark.DELETED
        return self.style in span.style and (span.mark is Mark.KEPT or can_cancel)


class Role(Enum):
    TEXT = auto()
    LINK = auto()
    HEADING = auto()
    CITATION = auto()  # or a defined term


class Ink(NamedTuple):
    colour: int = 0  # 0 for black and grey
    double: bool = False


@dataclass(slots=True)
class Passage:
    """Spans side by side in one paragraph or cell that all bear the sign."""

    block: int
    cell: int
    first: int
    end: int
    spans: tuple[Span, ...]
    role: Role = Role.TEXT
    heading: Heading | None = None
    added: bool = False
    doubtful: bool = False

    @property
    def text(self) -> str:
        return text_of(self.spans).strip()

    @property
    def place(self) -> Place:
        return self.text, self.spans[0]

    @property
    def ink(self) -> Ink:
        span = next((s for s in self.spans if s.mark is Mark.KEPT and s.text.strip()), self.spans[0])
        return Ink(
            span.colour if hue(span.colour) else 0, Style.DOUBLE in span.style and span.mark is Mark.KEPT
        )


class Passages:
    def __init__(self, blocks: Sequence[Block], sign: Sign, indexes: Iterable[int]) -> None:
        self.blocks, self.sign = blocks, sign
        self.all = [passage for at in indexes if sign.is_in(blocks[at]) for passage in self._find(at)]

    def in_text(self) -> list[Passage]:
        """The passages that nothing explains but an addition, or emphasis."""
        return [passage for passage in self.all if passage.role is Role.TEXT]

    def is_by_deletion(self, passage: Passage) -> bool:
        return any(span.mark in GONE for span in neighbours(self.blocks, passage))

    def marked_blocks(self) -> list[Block]:
        """The blocks with each passage marked as it was judged. Their spans keep their indexes."""
        units: dict[tuple[int, int], list[Span]] = {}
        for passage in self.all:
            if passage.added or passage.doubtful:
                key = passage.block, passage.cell
                if key not in units:
                    units[key] = list(_unit(self.blocks, passage))
                units[key][passage.first : passage.end] = [self._judged(s, passage) for s in passage.spans]
        found = list(self.blocks)
        for (index, cell), spans in units.items():
            block = found[index]
            if block.cells:
                cells = list(block.cells)
                cells[cell] = Cell(tuple(spans), cells[cell].columns)
                found[index] = replace(block, cells=tuple(cells))
            else:
                found[index] = replace(block, spans=tuple(spans))
        return found

    def _judged(self, span: Span, passage: Passage) -> Span:
        if not self.sign.is_on(span):
            return span
        if span.mark is Mark.DELETED:
            is_cancelled = passage.added and passage.role is not Role.LINK
            return marked(span, Mark.CANCELLED, self.sign.style) if is_cancelled else span
        if passage.doubtful:
            span = replace(span, style=span.style | Style.DOUBTFUL)
        return marked(span, Mark.INSERTED, self.sign.style) if passage.added else span

    def _find(self, index: int) -> Iterator[Passage]:
        block = self.blocks[index]
        for cell, spans in enumerate(runs_in(block)):
            for found in re.finditer(r"s(?:[s ]*s)?|l(?:[l ]*l)?", "".join(self._letters(spans))):
                passage = Passage(index, cell, *found.span(), spans[found.start() : found.end()])
                text = passage.text
                can_head = self._can_head(index) or (passage.end < len(spans) and not block.cells)
                if found[0][0] == "l" or _ADDRESS.fullmatch(text):
                    passage.role = Role.LINK
                elif can_head and (heading := heading_at(block, spans, passage.first, passage.end)):
                    passage.role, passage.heading = Role.HEADING, heading
                elif _CITATIONS.fullmatch(text.strip(" .,;:")) or _is_defined(spans, passage):
                    passage.role = Role.CITATION
                yield passage

    def _can_head(self, index: int) -> bool:
        """Whether a whole line could be a heading: text follows, and it does not carry on a list."""
        before = self.blocks[index - 1].spans[-3:] if index else ()
        is_item = text_of(before).endswith((";", "; and", "; or", ", and", ", or"))
        if index == len(self.blocks) - 1 or is_item:
            return False
        block, following = self.blocks[index : index + 2]
        if block.cells:  # a row heads only the rows under it
            return block.header or (bool(following.cells) and not following.starts_table)
        return block.kind is Kind.HEADING or not _is_next_in_list(block, following)

    def _letters(self, spans: tuple[Span, ...]) -> Iterator[str]:
        """One letter for each span: it bears the sign, is a link, is a space, or is none of these."""
        address: Span | None = None
        for span in spans:
            text = span.text.strip()
            if not text or not self.sign.is_on(span):
                address = None if text else address
                yield "-" if text else " "
                continue
            runs_on = address and address.colour == span.colour and _ADDRESS_TAIL.fullmatch(text[:300])
            address = span if runs_on or (hue(span.colour) == "blue" and _ADDRESS.fullmatch(text)) else None
            is_link = Style.LINK in span.style and (hue(span.colour) or not self._links_are_bare)
            yield "l" if is_link or address else "s"

    @cached_property
    def _links_are_bare(self) -> bool:
        """Whether the document has links with no underline, so that a black one on a link is a mark."""
        spans = (span for block in self.blocks for span in block.all_spans if span.text.strip())
        return any(
            s.style & (Style.LINK | Style.UNDERLINE) == Style.LINK and s.mark is Mark.KEPT for s in spans
        )


def neighbours(blocks: Sequence[Block], passage: Passage) -> list[Span]:
    """The nearest words before and after a passage, in its paragraph or cell."""
    spans = _unit(blocks, passage)
    sides = (range(passage.first - 1, -1, -1), range(passage.end, len(spans)))
    found = (next((spans[at] for at in side if spans[at].text.strip()), None) for side in sides)
    return [span for span in found if span]


def _is_next_in_list(block: Block, following: Block) -> bool:
    own, other = (leading_labels(each.text[:20])[0] for each in (block, following))
    steps = distance(own[-1], other[0]) if own and other else None
    return steps is not None and steps[1] == 1


def _unit(blocks: Sequence[Block], passage: Passage) -> tuple[Span, ...]:
    block = blocks[passage.block]
    return block.cells[passage.cell].spans if block.cells else block.spans


def _is_defined(spans: tuple[Span, ...], passage: Passage) -> bool:
    """Whether the passage is a term where it is defined."""
    before = "".join(span.text[-12:] for span in spans[max(passage.first - 2, 0) : passage.first])
    after = "".join(span.text[:20] for span in spans[passage.end : passage.end + 2])
    return len(passage.text) < 60 and _DEFINITION.search(f"{before}\0{after}") is not None
