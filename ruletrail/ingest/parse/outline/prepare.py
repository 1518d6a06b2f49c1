"""Blocks as lines in which every heading and omission stands alone."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ruletrail.ingest.parse.outline.forms.headings import read_heading, read_range
from ruletrail.ingest.parse.outline.forms.history_notes import note_start
from ruletrail.ingest.parse.outline.forms.omissions import read_omission, split_stars, stated_labels
from ruletrail.ingest.parse.outline.forms.signposts import chapter_range, exhibit_title, read_chapter
from ruletrail.ingest.parse.outline.lines import (
    LONGEST_TITLE,
    SAME_SIZE,
    Line,
    line_of,
    paragraph_of,
    split_breaks,
)
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, slice_spans, text_of, with_mark
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.nesting import SAME_INDENT


def lines_of(blocks: Sequence[Block]) -> list[Line]:
    lines: list[Line] = []
    for index, block in enumerate(blocks):
        line = line_of(block)
        if line.is_row and _stands_alone(blocks, index, line) and _is_heading(line):
            bold = all(line_of(Block(spans=cell.spans)).bold for cell in block.cells if cell.spans)
            line = paragraph_of(line, line.spans, Kind.HEADING if bold else Kind.PARAGRAPH)
        if line.text or line.is_row or block.kind is Kind.GAP:
            lines += _parted(line) if "\n" in line.text and not line.is_row else [line]
    lines = _with_notes_apart(lines)
    return [_with_label_marked(line, after) for line, after in zip_longest(lines, lines[1:])]


def _with_label_marked(line: Line, following: Line | None) -> Line:
    """An automatic number is printed plain, even before a paragraph that is wholly inserted or struck."""
    label, mark = (line.old, Mark.INSERTED) if len(line.old) < len(line.new) else (line.new, Mark.DELETED)
    if line.old == line.new or line.is_row or leading_labels(label) != ((label,), ""):
        return line
    # The label stays if the text that takes the other's place follows, in a paragraph or a list.
    if (
        following
        and not leading_labels(following.text)[0]
        and not (following.old if mark is Mark.DELETED else following.new)
    ):
        return line
    if (
        following
        and following.block.indent > line.block.indent + SAME_INDENT
        and following.old
        and following.new
    ):
        return line
    return line_of(replace(line.block, spans=with_mark(line.spans, mark)))


def _with_notes_apart(lines: Sequence[Line]) -> list[Line]:
    """The lines, with a history note that ends a paragraph on a line of its own."""
    found: list[Line] = []
    for line in lines:
        start = None if line.is_row else note_start(text_of(line.spans))
        halves = (slice_spans(line.spans, 0, start), slice_spans(line.spans, start)) if start else ()
        found += [paragraph_of(line, half) for half in halves] or [line]
    return found


def with_gaps(lines: Sequence[Line]) -> list[Line]:
    """The lines with each omission as a gap. What is said of a range of rules stays text."""
    found: list[Line] = []
    for line in (part for whole in lines for part in split_stars(whole)):
        gap = None if _names_rules(line) else read_omission(line)
        if gap and found and not gap.covers and _is_bare_range(found[-1]):
            labels = found.pop()  # "(a) - (d)", with "No changes." on the next line
            gap = read_omission(paragraph_of(labels, (*labels.spans, Span(" "), *line.spans)))
            found += [] if gap else [labels]
            gap = gap or read_omission(line)
        found.append(line_of(gap) if gap else line)
    return found


def _names_rules(line: Line) -> bool:
    return bool(read_range(line.text)[0] or chapter_range(line.text)[0] or read_chapter(line)) or bool(
        (heading := read_heading(line)) and (heading.part or heading.word or len(heading.number) > 2)
    )


def _is_bare_range(line: Line) -> bool:
    covers, rest = stated_labels(line.text) if len(line.text) < 30 and not line.is_row else ((), "")
    return bool(covers) and not rest and line.block.kind is not Kind.GAP and not _names_rules(line)


def _stands_alone(blocks: Sequence[Block], index: int, line: Line) -> bool:
    """Some files set a number beside its title as a table of one row, or a heading in a table's top row."""
    after = blocks[index + 1] if index + 1 < len(blocks) else None
    first = blocks[index].starts_table or not index or not blocks[index - 1].cells
    if not (after and after.cells and not after.starts_table):
        return first
    number_and_title = sum(bool(cell.text.strip()) for cell in line.block.cells) <= 2
    return number_and_title and line.bold and line.block.size > after.size + SAME_SIZE


def _is_heading(line: Line) -> bool:
    return bool(read_heading(line) or read_chapter(line) or read_range(line.text)[0])


def _parted(line: Line) -> list[Line]:
    """Lines that forced breaks join, apart where one of them is a heading or an omission."""
    parts = list(split_breaks(line))
    signposts = [
        len(part.text) <= LONGEST_TITLE
        and bool(exhibit_title(part) is not None or _is_heading(part) or read_omission(part))
        for part in parts
    ]
    # A title in bold may run over several lines, but what stands under "Exhibit A" is something else.
    wrapped = line.block.kind is Kind.HEADING and not any(signposts[1:]) and exhibit_title(parts[0]) is None
    return parts if any(signposts) and not wrapped else [line]
