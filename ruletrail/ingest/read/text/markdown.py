"""Markdown and plain text, line by line. Labels such as "1." stay as typed, so lists are not parsed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ruletrail.ingest.read.cells import is_item
from ruletrail.ingest.read.heading_style import (
    HEADING_SIZES,
    LABEL,
    is_bold_heading,
    is_plain_heading,
    reads_as_heading,
)
from ruletrail.ingest.read.html.reader import read_html
from ruletrail.ingest.read.text.inline import Pen
from ruletrail.ingest.read.text.reflow import Wrapping
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span

_HEADING = re.compile(r"((?:<(?:ins|del)>)?) {0,3}#{1,6}(?:[ \t]+|$)")
_OMISSION = re.compile(r"(?:\*[ \t]*){3,}")
_RULE = re.compile(r"(?:-[ \t]*){3,}|={3,}|`{3,}\w*|\{\d+\}-{3,}")
_DIVIDER_CELL = re.compile(r"\s*:?-+:?\s*")
_BULLET = re.compile(r"[-+*•●▪◦][ \t]+(?=\S)")
_NOTE = re.compile(r"\[\^([\w*-]{1,20})\]:[ \t]*")
_NOTE_NUMBER = re.compile(r"(?:<sup>\d{1,3}</sup>|[⁰¹²³⁴-⁹]{1,3}) ?[^\W\d]|<sup>\d{1,3}</sup> ?<")
_PIPE = re.compile(r"\\.|\|")
_HTML_TABLE = re.compile(r"^[ \t]*<table\b|</table>", re.IGNORECASE | re.MULTILINE)
_TAGS = re.compile(r"</?[a-z]{1,6}>")
_SPACE_POINTS = 6.0  # the width of a typed space


class MarkdownReader:
    def __init__(self, text: str, name: str, exact: bool) -> None:
        """`exact`: a program wrote the text, so no heading is left to be guessed."""
        self._text, self._name = text, name
        self.pen = Pen(text, name)
        lines = text.split("\n")
        self._wrapping = Wrapping(lines)
        self._guess_headings = not exact and not any(
            line[:1] == "#" and _HEADING.match(line) for line in lines
        )
        self._exact = exact

    def blocks(self) -> Iterator[Block]:
        at, start, depth = 0, 0, 0
        for found in _HTML_TABLE.finditer(self._text):
            if found[0][1] != "/":
                start, depth = (start if depth else found.start()), depth + 1
            elif depth and not (depth := depth - 1):
                yield from self._read(self._text[at:start])
                table = read_html(self._text[start : found.end()], self._name)
                self.pen.unread += table.unread
                yield from table.blocks
                at = found.end()
        yield from self._read(self._text[at:])

    def _read(self, text: str) -> Iterator[Block]:
        for chunk in re.split(r"\n[ \t]*\n", text):
            lines = [re.sub(r"^ {0,3}(?:> ?)++(?![=\d$])", "", line) for line in chunk.split("\n")]
            blocks = list(self._read_chunk([line for line in lines if line.strip()]))
            if blocks and not blocks[-1].cells and self.pen.mark is not Mark.KEPT:
                blocks[-1] = replace(blocks[-1], break_mark=self.pen.mark)
            yield from (block for block in blocks if block.cells or block.spans)

    def _read_chunk(self, lines: list[str]) -> Iterator[Block]:
        """Lines with no blank one among them."""
        has_divider = any(map(_is_divider, lines))
        is_list = sum(line.lstrip().startswith("* ") for line in lines) > 1
        among_rows = sum("\t" in line.strip() for line in lines) > 1
        paragraph: list[str] = []
        in_table = False
        for line in lines:
            cells = _cells(line, has_divider, among_rows)
            is_rule = _RULE.fullmatch(line.strip()) is not None
            if paragraph and (cells or is_rule or self._opens_paragraph(paragraph, line)):
                is_underlined = is_rule and line[0] in "-=" and len(paragraph) == 1
                yield self._paragraph(paragraph, is_list, is_underlined, alone=False)
                paragraph = []
            if cells and not _is_divider(line):
                row = tuple(Cell(self.pen.spans(cell.strip())) for cell in cells)
                if any(cell.spans for cell in row):
                    yield Block(
                        Kind.ROW,
                        cells=row,
                        starts_table=not in_table,
                        header=has_divider and line is lines[0],
                    )
                    in_table = True
            elif not cells and not is_rule:
                paragraph.append(line)
                in_table = False
        if paragraph:
            yield self._paragraph(paragraph, is_list, False, alone=len(lines) == 1)

    def _opens_paragraph(self, paragraph: list[str], line: str) -> bool:
        last, start = paragraph[-1], line.lstrip()
        if _HEADING.match(line) or _HEADING.match(last) or _NOTE.match(start):
            return True
        if _OMISSION.fullmatch(start) or _OMISSION.fullmatch(last.strip()):
            return True
        if _breaks(last):
            return False
        return bool(_BULLET.match(start)) or not self._wrapping.runs_on(
            _TAGS.sub("", last), _TAGS.sub("", start)
        )

    def _paragraph(self, lines: list[str], is_list: bool, is_underlined: bool, alone: bool) -> Block:
        source = "\n".join(lines).strip()
        indent = _SPACE_POINTS * (len(lines[0].expandtabs(6)) - len(lines[0].expandtabs(6).lstrip()))
        kind, size = Kind.PARAGRAPH, 0.0
        if _OMISSION.fullmatch(source):
            return Block(spans=(Span(" ".join(source.split()), self.pen.mark),))
        if heading := _HEADING.match(source):
            kind, source = Kind.HEADING, heading[1] + source[heading.end() :]
            size = HEADING_SIZES[heading[0].count("#") - 1]
            source = source.rstrip("#") if source.rstrip("#").endswith(" ") else source
        elif note := _NOTE.match(source):
            kind, source = Kind.FOOTNOTE, f"<sup>{note[1]}</sup> {source[note.end() :]}"
        elif _NOTE_NUMBER.match(source):
            kind = Kind.FOOTNOTE
        elif (bullet := _BULLET.match(source)) and source[0] in "-+*":
            item = source[bullet.end() :]
            if LABEL.match(_TAGS.sub("", item[:60]).lstrip("*")):  # a converter's list, of "- (a) ..."
                source = item
            elif source[0] != "*" or is_list:  # a lone star is a footnote's sign
                source = "• " + item
        spans = self.pen.spans(source)
        block = Block(kind, spans, indent=indent, size=size)
        if kind is not Kind.PARAGRAPH or self._exact:
            return block
        is_guessed = alone and self._guess_headings and is_plain_heading(block.text)
        is_ruled = is_underlined and reads_as_heading(block.text)
        return (
            replace(block, kind=Kind.HEADING) if is_guessed or is_ruled or is_bold_heading(spans) else block
        )


def _breaks(line: str) -> bool:
    """Whether a line ends in a forced break."""
    return line.endswith("  ") or (len(line) - len(line.rstrip("\\"))) % 2 == 1


def _is_divider(line: str) -> bool:
    return "|" in line and all(_DIVIDER_CELL.fullmatch(cell) for cell in line.strip().strip("|").split("|"))


def _cells(line: str, has_divider: bool, among_rows: bool) -> list[str]:
    """The cells of a row of a pipe or tab table; none for any other line."""
    text = line.strip()
    if "|" in text and (has_divider or (text[0] == "|" and text[-1] == "|")):
        bars = [found.start() for found in _PIPE.finditer(text) if found[0] == "|"]
        edges = sorted({0 if text[0] == "|" else -1, *bars, len(text) - (bars[-1:] == [len(text) - 1])})
        if bars:
            return [text[left + 1 : right] for left, right in pairwise(edges)]
    cells = line.rstrip(" ").split("\t")
    filled = [cell for cell in cells if cell.strip()]
    if is_item([_TAGS.sub("", cell) for cell in filled], among_rows):
        return []
    if _HEADING.match(line) or _OMISSION.fullmatch(text) or (len(filled) == 1 and cells[-1].strip()):
        return []
    return cells if len(filled) > 1 or len(cells) > 2 or (len(text) < 40 and len(cells) > 1) else []
