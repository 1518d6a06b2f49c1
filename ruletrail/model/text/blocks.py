"""Marked text: the one structure that runs from the readers to the renderers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import IntFlag, StrEnum

from ruletrail.model.text.superscripts import in_script

Box = tuple[float, float, float, float]
"""Left, top, right, bottom, in points from the top left of the page as a viewer shows it."""


class Mark(StrEnum):
    KEPT = "kept"
    INSERTED = "inserted"
    DELETED = "deleted"
    CANCELLED = "cancelled"  # added, then deleted: in neither the old text nor the new


class Style(IntFlag):
    PLAIN = 0
    BOLD = 1
    ITALIC = 2
    SUPERSCRIPT = 4
    SUBSCRIPT = 8
    # Readers report lines as drawn. The convention turns those that are marks into a Mark and
    # clears the flag, so an UNDERLINE that remains is house style or a link.
    UNDERLINE = 16
    STRIKE = 32
    DOUBLE = 64
    LINK = 128
    MOVED = 256  # with DELETED, the place it left; with INSERTED, the place it went
    OCR = 512
    DOUBTFUL = 1024
    HIGHLIGHT = 2048  # on a coloured ground, as by a marker pen; an addition only if a legend says so


EMPHASIS = Style.BOLD | Style.ITALIC | Style.SUPERSCRIPT | Style.SUBSCRIPT | Style.UNDERLINE
# As a plain int, since `&` on flags is ten times slower and this runs for every span.
_in_script = int(Style.SUPERSCRIPT | Style.SUBSCRIPT).__and__


@dataclass(frozen=True, slots=True)
class Origin:
    """The source in which a passage of a rule was read."""

    source: str  # a submission number, or a rulebook's name
    file: str  # SHA-256 of the file that the span's page and box refer to
    added: bool  # this source wrote the words, rather than only showing them


@dataclass(frozen=True, slots=True)
class Span:
    """A run of characters that share a mark and a style. From a PDF, it stays on one line."""

    text: str
    mark: Mark = Mark.KEPT
    style: Style = Style.PLAIN
    page: int | None = None  # counted from 1; None in formats without pages
    box: Box | None = None
    colour: int = 0  # 0xRRGGBB as printed; evidence for the convention only
    origin: Origin | None = None  # set by replay


@dataclass(frozen=True, slots=True)
class Cell:
    """A table cell. One merged downwards holds its text in the top row and is empty below."""

    spans: tuple[Span, ...] = ()
    columns: int = 1

    @property
    def text(self) -> str:
        return text_of(self.spans)


class Kind(StrEnum):
    PARAGRAPH = "paragraph"
    HEADING = "heading"
    ROW = "row"
    FOOTNOTE = "footnote"  # begins with its number, and follows the block that cites it
    GAP = "gap"  # in an amendment, text left out; in a rule version, text that no source shows


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph, heading, footnote, table row or gap.

    Documents and rules are flat runs of blocks: a table is its consecutive rows, and nesting is in
    `path`. A label such as "(b)" stays in the text. A newline in a span is a forced line break.
    """

    kind: Kind = Kind.PARAGRAPH
    spans: tuple[Span, ...] = ()  # empty in a row
    cells: tuple[Cell, ...] = ()  # only in a row
    starts_table: bool = False
    header: bool = False  # a table's header row
    break_mark: Mark = Mark.KEPT  # of the paragraph break that ends the block

    # How it was set: hints for the outline, 0 where the format does not say.
    indent: float = 0.0  # points from the left margin to the first line
    size: float = 0.0  # of the type, in points
    centered: bool = False

    # Set by the outline.
    label: str = ""  # "(ii)", "A." or an unnumbered heading's text, if the block opens a provision
    path: tuple[str, ...] = ()  # labels of the provision that it is in, outermost first, its own last
    covers: tuple[str, ...] = ()  # in a gap, the labels that it is known to stand for, under `path`

    @property
    def all_spans(self) -> tuple[Span, ...]:
        return self.spans or tuple(span for cell in self.cells for span in cell.spans)

    @property
    def text(self) -> str:
        """Every character, whatever its mark, with a tab between cells."""
        return "\t".join(cell.text for cell in self.cells) if self.cells else text_of(self.spans)

    @property
    def page(self) -> int | None:
        return next((span.page for span in self.all_spans if span.page), None)

    @property
    def marked(self) -> bool:
        return is_marked(self.all_spans)

    def map_spans(self, change: Callable[[tuple[Span, ...]], Iterable[Span]]) -> Block:
        """The block with `change` applied to its text, or to each of its cells."""
        cells = tuple([Cell(tuple(change(cell.spans)), cell.columns) for cell in self.cells])
        # Spelt out: dataclasses.replace takes three times as long, and this runs for every block.
        return Block(
            self.kind, () if cells else tuple(change(self.spans)), cells, self.starts_table, self.header,
            self.break_mark, self.indent, self.size, self.centered, self.label, self.path, self.covers,
        )  # fmt: skip


def text_of(spans: Iterable[Span]) -> str:
    """The spans as plain text, character for character, with what is raised or lowered still so: 10³."""
    return "".join([_scripted(span) if _in_script(span.style) else span.text for span in spans])


def _scripted(span: Span) -> str:
    return in_script(span.text, raised=Style.SUPERSCRIPT in span.style)


def is_marked(spans: Iterable[Span]) -> bool:
    return any(span.mark in (Mark.INSERTED, Mark.DELETED) and not span.text.isspace() for span in spans)


def with_mark(spans: Iterable[Span], mark: Mark) -> tuple[Span, ...]:
    return tuple(span if span.mark is mark else replace(span, mark=mark) for span in spans)


def slice_spans(spans: Iterable[Span], start: int, end: int | None = None) -> tuple[Span, ...]:
    """The characters from `start` to `end`. A cut span keeps a box in proportion to its length."""
    found, at = [], 0
    for span in spans:
        size = len(span.text)
        first, last = max(start - at, 0), size if end is None else min(end - at, size)
        at += size
        if first >= last:
            continue
        if last - first == size:
            found.append(span)
            continue
        box = span.box
        if box:
            step = (box[2] - box[0]) / size
            box = (round(box[0] + first * step, 1), box[1], round(box[0] + last * step, 1), box[3])
        found.append(
            Span(span.text[first:last], span.mark, span.style, span.page, box, span.colour, span.origin)
        )
    return tuple(found)


def strip_spans(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    text = text_of(spans)
    return slice_spans(spans, len(text) - len(text.lstrip()), len(text.rstrip()))


def runs_in(block: Block) -> list[tuple[Span, ...]]:
    """A paragraph's spans, or those of each cell of a row."""
    return [cell.spans for cell in block.cells] or [block.spans]


def one_line(blocks: Iterable[Block]) -> str:
    return " ".join(block.text for block in blocks).replace("\t", " | ")
