"""Text: wrapped and in colour on a terminal; in a pipe, a line for each paragraph, with CriticMarkup."""

from collections.abc import Iterator
from itertools import groupby, zip_longest

from ruletrail.model.rules import gap_notice
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, strip_spans
from ruletrail.model.text.critic_markup import BRACES
from ruletrail.render.layout import depth, split_label
from ruletrail.render.report import Facts, Listing, Note, Part, Report, Spans, Text, words
from ruletrail.render.tables import (
    Table,
    column_count,
    column_needs,
    full_rows,
    header_count,
    listing_table,
    share,
    with_tables,
)
from ruletrail.render.unsafe_characters import display_width, unstyled

# Select Graphic Rendition codes. Each mark has a line as well as a colour.
_MARKS = {Mark.KEPT: "", Mark.INSERTED: "4;32", Mark.DELETED: "9;31", Mark.CANCELLED: "4;9;31"}
_MOVES = {Mark.INSERTED: "4;36", Mark.DELETED: "9;36"}
_STYLES = {Style.BOLD: "1", Style.ITALIC: "3", Style.DOUBTFUL: "7"}
_BOLD, _DIM, _YELLOW = "1", "2", "33"
_NOTES = {"plain": "", "aside": _DIM, "caveat": _YELLOW, "pending": "36"}

_MEASURE = 100  # columns; prose any wider is hard to read
_NARROWEST = 20  # columns left for words, however deep the indent
_INDENT = 4
_GUTTER = "  "
_WIDEST_PADDED = 60  # columns; in a pipe, one long cell should not push every row apart

Painted = tuple[str, list[str]]
"""A text and the codes of each of its characters."""


def write_text(report: Report, colour: bool = False, width: int | None = None) -> bytes:
    return ("\n\n".join(filter(None, _Screen(colour, width).pieces(report))) + "\n").encode()


class _Screen:
    def __init__(self, colour: bool, width: int | None) -> None:
        self.colour = colour
        self.width = width

    def pieces(self, report: Report) -> Iterator[str]:
        if not report.plain:
            kicker = self.paragraph(words(report.kicker), _DIM) + "\n" if report.kicker else ""
            yield kicker + self.heading(words(report.title), "=")
            for part in report.front:
                yield from self.part(part)
        for section in report.sections:
            if section.heading:
                yield self.heading(section.heading, "-" if section.level == 1 else "")
            for part in section.parts:
                yield from self.part(part)

    def heading(self, spans: Spans, rule: str) -> str:
        text = self.paragraph(spans, _BOLD)
        if self.colour or not rule:
            return text
        return f"{text}\n{rule * min(max(map(display_width, text.splitlines()), default=0), _MEASURE)}"

    def part(self, part: Part) -> Iterator[str]:
        if isinstance(part, Text):
            margin = _INDENT * part.quoted
            for _, item in with_tables(part.blocks):
                yield self.table(item, margin) if isinstance(item, list) else self.block(item, margin)
        elif isinstance(part, Note):
            yield self.paragraph(words(part.label + part.text), _NOTES[part.kind], hang=len(part.label))
        elif isinstance(part, Facts):
            yield self.labelled([(label, words(value)) for label, value in part.items])
        elif part.evidence and not self.width:
            yield self.labelled(list(zip(part.columns, part.rows[0], strict=True)))
        else:
            yield self.listing(part)

    def labelled(self, items: list[tuple[str, Spans]]) -> str:
        hang = max((len(label) for label, _ in items), default=0) + 2
        return "\n".join(
            self.paragraph((Span(f"{label}:".ljust(hang), style=Style.BOLD), *value), hang=hang)
            for label, value in items
        )

    def listing(self, listing: Listing) -> str:
        """A table; or, on a terminal too narrow for its words, a paragraph for each row."""
        rows = listing_table(listing)
        least, _ = column_needs(
            ([(cell.text, 1) for cell in row.cells] for row in rows), len(listing.columns)
        )
        if not self.width or sum(least) + len(_GUTTER) * len(least) + _NARROWEST // 2 <= self.width:
            return self.table(rows, 0)
        return "\n\n".join(
            self.labelled([pair for pair in zip(listing.columns, row, strict=True) if pair[1]])
            for row in listing.rows
        )

    def block(self, block: Block, margin: int) -> str:
        steps = depth(block) if self.width else 0
        if block.kind is Kind.GAP:
            return self.paragraph(words(gap_notice(block)), _YELLOW, margin + _INDENT * steps)
        hang = _INDENT if self.width and split_label(block)[0] else 0
        code = _BOLD if block.kind is Kind.HEADING else ""
        return self.paragraph(block.spans, code, margin + _INDENT * steps - hang, hang)

    def paragraph(self, spans: Spans, code: str = "", margin: int = 0, hang: int = 0) -> str:
        room = self.width and max(min(self.width, _MEASURE) - margin, _NARROWEST)
        hang = min(hang, room // 2) if room else hang
        lines = self.lines(self.paint(spans, code), room, hang)
        return "\n".join(" " * (margin + hang * bool(n)) + line for n, (line, _) in enumerate(lines)).rstrip()

    def table(self, rows: Table, margin: int) -> str:
        painted = [
            [(self.paint(cell.spans, _BOLD if row.header else ""), cell.columns) for cell in cells]
            for row, cells in zip(rows, full_rows(rows), strict=True)
        ]
        count = column_count(rows)
        least, most = column_needs(([(text, span) for (text, _), span in row] for row in painted), count)
        if self.width:
            room = self.width - margin - len(_GUTTER) * (count - 1)
            widths = [max(int(width), 1) for width in share(least, most, max(room, count))]
        else:
            widths = [min(width, _WIDEST_PADDED) for width in most]
        lines = [self.row(row, widths) for row in painted]
        if headers := header_count(rows):
            lines.insert(headers, [_GUTTER.join("-" * width for width in widths)])
        return "\n".join((" " * margin + line).rstrip() for row in lines for line in row)

    def row(self, cells: list[tuple[Painted, int]], widths: list[int]) -> list[str]:
        columns, rooms, at = [], [], 0
        for painted, span in cells:
            rooms.append(sum(widths[at : at + span]) + len(_GUTTER) * (span - 1))
            columns.append(list(self.lines(painted, self.width and rooms[-1])))
            at += span
        return [
            _GUTTER.join(text + " " * (room - used) for (text, used), room in zip(line, rooms, strict=True))
            for line in zip_longest(*columns, fillvalue=("", 0))
        ]

    def paint(self, spans: Spans, code: str) -> Painted:
        text, codes = "", []
        for mark, group in groupby(strip_spans(spans), lambda span: span.mark):
            if not self.colour:
                text += "".join(map(unstyled, group)).join(BRACES[mark])
                continue
            for span in group:
                marking = _MOVES.get(mark) if Style.MOVED in span.style else _MARKS[mark]
                styles = (value for style, value in _STYLES.items() if style in span.style)
                text += unstyled(span)
                codes += [";".join(dict.fromkeys(filter(None, (code, marking, *styles))))] * len(span.text)
        return text, codes

    def lines(self, painted: Painted, room: int | None, hang: int = 0) -> Iterator[tuple[str, int]]:
        """Each line, ready to print, with its width."""
        text, codes = painted
        for start, end in _breaks(text, room, hang):
            line, at = "", start
            for code, group in groupby(codes[start:end]):
                piece = text[at : at + len(list(group))]
                line += f"\x1b[{code}m{piece}\x1b[0m" if code else piece
                at += len(piece)
            yield line + text[at:end], display_width(text[start:end])


def _breaks(text: str, room: int | None, hang: int) -> Iterator[tuple[int, int]]:
    """Where each line starts and ends. Only a word longer than the line is cut."""
    start = 0
    for line in text.split("\n"):
        stop = start + len(line)
        while room and stop - start > (limit := max(room - hang * bool(start), 1)):
            space = text.rfind(" ", start + 1, start + limit + 1)
            yield start, space if space > 0 else start + limit
            start = space + 1 if space > 0 else start + limit
        yield start, stop
        start = stop + 1
