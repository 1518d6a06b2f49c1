"""A document ready to be set, in no format yet. Each format is written once, from a Report.

These are named tuples because they load several times faster than dataclasses, and `show` needs them.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from ruletrail.model.text.blocks import Block, Span, Style, is_marked

Spans = tuple[Span, ...]

Links = Callable[[str], Iterable[tuple[int, int, str]]]
"""Finds the links in a paragraph's text: the start, end and target of each, in order."""


class Text(NamedTuple):
    """Legal text, or any other paragraphs and tables."""

    blocks: tuple[Block, ...]
    quoted: bool = False  # an extract in a memo, set off from the memo's own words
    notes_at_foot: bool = (
        False  # in PDF, as a letter has them; a rule's footnote follows the text that cites it
    )


class Note(NamedTuple):
    """What ruletrail has to say about the text, set so that it cannot pass for the text."""

    text: str
    kind: Literal["plain", "aside", "caveat", "pending"] = "plain"  # an aside is small print

    @property
    def label(self) -> str:
        return {"caveat": "Caveat: ", "pending": "Pending: "}.get(self.kind, "")


class Facts(NamedTuple):
    items: tuple[tuple[str, str], ...]  # each a label and its value


class Listing(NamedTuple):
    """A table of ruletrail's own, as opposed to one in a rule."""

    columns: tuple[str, ...]
    rows: tuple[tuple[Spans, ...], ...]
    evidence: bool = False  # one row of passages to compare, in columns of equal width


Part = Text | Note | Facts | Listing


class Section(NamedTuple):
    heading: Spans = ()  # none: the parts follow on
    parts: tuple[Part, ...] = ()
    level: int = 1
    anchor: str = ""  # what links point at; its provisions get anchors that start with it
    new_page: bool = False
    centered: bool = False  # the heading
    listed: bool = True  # in the contents, if it has a heading and an anchor

    @property
    def introduction(self) -> int:
        """How many parts lead from the heading to an extract or a message, and so belong on its page."""
        first = next((n for n, part in enumerate(self.parts) if isinstance(part, Text | Listing)), 0)
        part = self.parts[first] if self.parts else None
        if isinstance(part, Text):
            return first if part.quoted else 0
        if isinstance(part, Listing):
            return first if part.evidence else 0
        return int(isinstance(part, Note) and part.kind == "aside" and len(self.parts) > 1)


class Marks(NamedTuple):
    """How Word and PDF draw marks. Brackets are text, which the caller adds."""

    inserted: Literal["underline", "double"] = "underline"
    deleted: Literal["strike", "plain"] = "strike"
    colour: bool = True  # with it, a move is green and doubly lined; without, a deletion and an addition


class Report(NamedTuple):
    title: str
    sections: tuple[Section, ...] = ()
    kicker: str = ""  # a line above the title: the exchange, or the kind of document
    front: tuple[Part, ...] = ()  # facts and caveats, under the title
    head: str = ""  # the running head
    contents: bool = False
    plain: bool = False  # the sections alone: the title is only the file's metadata
    landscape: bool = False
    marks: Marks = Marks()
    links: Links | None = None  # targets are anchors
    properties: tuple[tuple[str, str], ...] = ()  # Word's custom document properties

    def all_spans(self) -> Iterator[Span]:
        """Every span that may carry a mark."""
        for section in self.sections:
            yield from section.heading
            for part in section.parts:
                if isinstance(part, Text):
                    yield from (span for block in part.blocks for span in block.all_spans)
                elif isinstance(part, Listing):
                    yield from (span for row in part.rows for cell in row for span in cell)

    @property
    def listed(self) -> list[Section]:
        """The sections in the table of contents."""
        return [s for s in self.sections if s.listed and s.heading and s.anchor] if self.contents else []

    @property
    def marked(self) -> bool:
        return is_marked(self.all_spans())

    @property
    def legend(self) -> tuple[Note, ...]:
        """What the lines mean, for formats that draw them."""
        if self.plain or not self.marked:
            return ()
        text = "Additions are underlined and deletions are struck through."
        if any(Style.MOVED in span.style for span in self.all_spans()):
            text += " Moved text has double lines."
        return (Note(text, "aside"),)


def words(text: str) -> Spans:
    return (Span(text),) if text else ()


def facts(*items: tuple[str, str | None]) -> Facts:
    """The facts that have a value."""
    return Facts(tuple((label, value) for label, value in items if value))


def listing(columns: Iterable[str], rows: Iterable[Iterable[str | int | Spans | None]]) -> Listing:
    """A listing without the columns that are empty in every row."""
    cells = [[c if isinstance(c, tuple) else words(str(c or "")) for c in row] for row in rows]
    kept = [(name, *column) for name, *column in zip(columns, *cells, strict=True) if any(column)]
    names, *body = zip(*kept, strict=True)
    return Listing(names, tuple(body))


def caveats(sentences: Iterable[str]) -> tuple[Note, ...]:
    return tuple(Note(sentence, "caveat") for sentence in dict.fromkeys(sentences))
