"""A block with its old and new text, and the small judgements that every later step makes of one."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, slice_spans, strip_spans, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.outline import is_title, span_sides

LONGEST_TITLE = 200  # characters: three lines of capitals
_LONGEST_PLAIN_TITLE = 130  # the same without bold to vouch for it
SAME_SIZE = 0.5  # points; type that differs by less is of one size
_ABBREVIATION = re.compile(r"(?:\b(?:Inc|Ltd|Corp|Co|No|Ex|vs?)|\b[A-Z]|\.[A-Za-z])\.$", re.IGNORECASE)
_RESERVED = re.compile(
    r"\W*(?:(?:rule|chapter|section) )?(?:reserved(?: for future use)?|deleted|repealed|rescinded|removed"
    r"|not used|intentionally (?:omitted|left blank))\W*",
    re.IGNORECASE,
)


class Setting(NamedTuple):
    """How a line is set, so far as that tells the level of a heading."""

    bold: bool
    size: float  # points; 0 where the format does not say
    centered: bool
    indent: int  # half inches

    def is_like(self, other: "Setting") -> bool:
        return self.bold == other.bold and abs(self.size - other.size) <= SAME_SIZE


@dataclass(frozen=True, slots=True)
class Line:
    block: Block
    spans: tuple[Span, ...]  # in a row, those of its cells with a space between
    old: str
    new: str
    text: str  # the new text; of what is wholly deleted, the old
    at: int = -1  # its place among the file's lines, for the ledger; the parts of a line share it

    @property
    def setting(self) -> Setting:
        block = self.block
        indent = 0 if block.centered else round(block.indent / 36)
        return Setting(self.bold, round(block.size * 2) / 2, block.centered, indent)

    @property
    def is_row(self) -> bool:
        return self.block.kind is Kind.ROW

    @property
    def bold(self) -> bool:
        """Set as a heading, or beginning in bold."""
        first = next((span for span in self.spans if span.text.strip(" []")), None)
        return self.block.kind is Kind.HEADING or bool(first and first.style & Style.BOLD)

    @property
    def is_title(self) -> bool:
        """A heading without a label, by its type or by its capitals."""
        text = self.text
        if self.block.kind not in (Kind.HEADING, Kind.PARAGRAPH) or not 0 < len(text) <= LONGEST_TITLE:
            return False
        if leading_labels(text)[0] or text[-1] in ",;":
            return False
        if self.block.kind is Kind.HEADING:
            return not ends_sentence(text) or is_title(text)
        return len(text) <= _LONGEST_PLAIN_TITLE and not ends_sentence(text) and is_title(text)

    @property
    def is_prose(self) -> bool:
        """A sentence, rather than a title or a row."""
        if self.is_row or self.text.count(" ") < 3:
            return False
        return len(self.text) > LONGEST_TITLE or not is_title(self.text)


def line_of(block: Block, at: int = -1) -> Line:
    spans = block.spans
    for cell in block.cells:
        if cell.text.strip():
            spans += (Span(" "), *cell.spans) if spans else cell.spans
    old, new = span_sides(spans)
    return Line(block, spans, old, new, new or old, at)


def numbered(lines: Iterable[Line], start: int = 0) -> list[Line]:
    return [Line(t.block, t.spans, t.old, t.new, t.text, at) for at, t in enumerate(lines, start)]


def paragraph_of(line: Line, spans: Iterable[Span], kind: Kind = Kind.PARAGRAPH) -> Line:
    """Part of a line, or a whole row, as a paragraph in the same place."""
    spans = strip_spans(tuple(spans))
    block = replace(line.block, kind=kind, spans=spans, cells=(), starts_table=False, header=False)
    return line_of(block, line.at)


def split_breaks(line: Line) -> Iterator[Line]:
    """A paragraph for each part between forced line breaks."""
    at = 0
    for part in text_of(line.spans).split("\n"):
        if part.strip():
            yield paragraph_of(line, slice_spans(line.spans, at, at + len(part)), line.block.kind)
        at += len(part) + 1


def drop_start(spans: Sequence[Span], old: int, new: int) -> tuple[Span, ...]:
    """The spans without so many first characters of the old text, and so many of the new."""
    left: list[Span] = []
    for span in spans:
        in_old, in_new = span.mark in (Mark.KEPT, Mark.DELETED), span.mark in (Mark.KEPT, Mark.INSERTED)
        cut = max(old * in_old, new * in_new, 0)
        # In "5.04 {++Listed++} Months" the old text's match runs on over a space that the new text needs.
        left += [span] if left and span.text[:cut].isspace() else slice_spans([span], cut)
        old -= len(span.text) * in_old
        new -= len(span.text) * in_new
    return strip_spans(tuple(left))


def ends_sentence(text: str) -> bool:
    text = text.rstrip("”’\"') ]")
    return text.endswith((".", ":", ";", "?")) and not _ABBREVIATION.search(text[-8:])


def is_reserved(text: str) -> bool:
    """Whether the text only holds a place: "[Reserved]", "Deleted", "Intentionally omitted"."""
    return len(text) < 50 and _RESERVED.fullmatch(text) is not None
