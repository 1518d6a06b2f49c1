"""Tables of contents, which repeat rule numbers and carry marks but are not rules."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading, read_range
from ruletrail.ingest.parse.outline.forms.signposts import exhibit_title, read_chapter
from ruletrail.ingest.parse.outline.lines import Line, is_reserved, paragraph_of
from ruletrail.model.filing import ContentsEntry
from ruletrail.model.text.blocks import Kind, slice_spans, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.outline import span_sides
from ruletrail.model.text.typography import wording

_TITLE = re.compile(
    r"(?:table of )?contents(?: \(continued\))?:?|index of rules"
    r"|rule(?: no\.| number)?\s+(?:subject|title)(?:\s+page)?",
    re.IGNORECASE,
)
_LEADER = re.compile(r"(?<![.…])(?:\s?[.…_]){3,400}+\s*(?:\d{1,4}(?:-\d{1,3})?|[ivx]{1,5})(?!\S)")
_PAGE = re.compile(r"\s\d{1,4}$")
_MOST_BETWEEN = 40  # lines between two entries, as where chapters or definitions are listed
_FEWEST_UNTITLED = 3  # headings in a row that make a table of contents without a title


@dataclass(slots=True)
class Contents:
    entries: list[ContentsEntry] = field(default_factory=list)
    inserted: set[str] = field(default_factory=set)  # keys of the rules whose entries are marked as new
    partial: bool = False  # it has omissions, so that a rule's absence shows nothing
    numbers: set[str] = field(default_factory=set)  # of the entries, in any form
    titles: set[str] = field(default_factory=set)  # keys of the entries that have no number
    places: list[int] = field(default_factory=list)  # of its lines in the file


def take_contents(lines: Sequence[Line], kept: Container[int] = ()) -> tuple[list[Line | None], Contents]:
    """The lines with None in place of each table of contents, and what those list.

    A table stops short of any line whose place is `kept`.
    """
    contents = Contents()
    left: list[Line | None] = []
    headings = [read_heading(line) for line in lines]
    last_printed = {rule_key(h.number): n for n, h in enumerate(headings) if h and not h.part}
    at = checked = 0
    while at < len(lines):
        line, end = lines[at], at
        if (len(line.text) < 40 and _TITLE.fullmatch(line.text)) or _has_leader(line):
            end = _end(lines, headings, at)
        elif headings[at] and at >= checked:
            checked, recurs = _bare_headings(lines, headings, at, last_printed)
            end = _end(lines, headings, at) if recurs else at
        end = next((index for index in range(at, end) if lines[index].at in kept), end)
        if end > at:
            _list(lines[at:end], contents)
        left.append(None if end > at else line)
        at = max(end, at + 1)
    return left, contents


def _has_leader(line: Line) -> bool:
    """A rule's or chapter's heading with dots and a page number, unlike "Members ..... 25" in a rule."""
    return _leads(line) and bool(read_chapter(_entries(line)[0]) or read_heading(_entries(line)[0]))


def _leads(line: Line) -> bool:
    return ("..." in line.text or ". . ." in line.text or "…" in line.text) and bool(
        _LEADER.search(line.text)
    )


def _bare_headings(
    lines: Sequence[Line], headings: Sequence[Heading | None], start: int, last_printed: dict[str, int]
) -> tuple[int, bool]:
    """Where a run of headings without text ends, and whether the rules are printed again below it."""
    end = start
    while end < len(lines) and _could_be_listed(lines[end], headings[end]):
        end += 1
    recurs = any(
        (again := last_printed.get(rule_key(heading.number), 0)) > index
        and _title(headings[again]) == _title(heading)
        and not is_reserved(text_of(heading.title))
        and any(line.is_prose for line in lines[again : again + 4])
        for index, heading in enumerate(headings[start:end], start)
        if heading and not heading.part
    )
    return end, recurs and sum(bool(h and not h.part) for h in headings[start:end]) >= _FEWEST_UNTITLED


def _could_be_listed(line: Line, heading: Heading | None) -> bool:
    if heading:
        return not line.is_prose if heading.part else bool(heading.title) and not heading.rest
    return bool(read_range(line.text)[0]) or (
        line.is_title and line.text.isupper() and not read_chapter(line)
    )


def _title(heading: Heading | None) -> str:
    return wording(span_sides(heading.title)[1]).casefold() if heading else ""


def _end(lines: Sequence[Line], headings: Sequence[Heading | None], start: int) -> int:
    """Just after the last entry: the headings that follow it belong to the text."""
    seen: set[tuple[str, str]] = set()
    ends = [start + (headings[start] is None)]  # after each entry so far
    for index in range(start, len(lines)):
        if index - ends[-1] > _MOST_BETWEEN:
            break
        line, heading = lines[index], headings[index]
        chapter = read_chapter(line)
        listed = _leads(line) or line.is_row
        key = (heading.old, heading.new) if heading and not heading.part else ("", "")
        key = ("chapter", chapter.new) if chapter else key
        if (not listed and key in seen) or (not listed and exhibit_title(line) is not None):
            break
        is_text = not listed and _is_text(line, heading)
        if is_text and index + 1 < len(lines) and _leads(lines[index + 1]) and len(line.text) < 120:
            continue  # the first line of a long entry
        if line.block.kind is Kind.GAP and index + 1 < len(lines) and lines[index + 1].is_row:
            continue
        if is_text:
            return _before_text(lines, headings, ends, index)
        if any(key):
            seen.add(key)
        if heading or _leads(line) or (line.is_row and len(ends) > 1 and lines[ends[-1] - 1].is_row):
            ends.append(index + 1)
    return ends[-1]


def _before_text(
    lines: Sequence[Line], headings: Sequence[Heading | None], ends: list[int], text: int
) -> int:
    """The end of the entries, given that the last heading before some text is usually that text's own."""
    between = lines[ends[-1] : text]
    if headings[text] or any(map(read_chapter, between)) or (between and lines[text].block.kind is Kind.GAP):
        return ends[-1]
    while len(ends) > 1 and not (lines[ends[-1] - 1].is_row or _leads(lines[ends[-1] - 1])):
        last = headings[ends.pop() - 1]
        if not (last and last.part):
            break
    return ends[-1]


def _is_text(line: Line, heading: Heading | None) -> bool:
    if heading:
        return bool(heading.rest) and line.is_prose
    if line.block.kind is Kind.GAP:
        return True
    return line.is_prose and (
        line.text[-1] in ".:;" or len(line.text) > 100 or bool(leading_labels(line.text)[0])
    )


def _entries(line: Line) -> list[Line]:
    """The entries on a line, without their leaders and page numbers."""
    text = text_of(line.spans)
    cuts = [leader.span() for leader in _LEADER.finditer(text)]
    if (
        not cuts
        and line.is_row
        and line.block.cells[-1].text.strip().isdigit()
        and (page := _PAGE.search(text))
    ):
        cuts = [page.span()]
    starts = [0, *(end for _, end in cuts)]
    ends = [*(start for start, _ in cuts), len(text)]
    parts = [slice_spans(line.spans, start, end) for start, end in zip(starts, ends, strict=True)]
    return [paragraph_of(line, part, Kind.HEADING) for part in parts if part] or [line]


def _list(lines: Sequence[Line], contents: Contents) -> None:
    wrapped = False  # the last entry had no page number, so it may run on
    for line in lines:
        contents.partial |= line.block.kind is Kind.GAP
        contents.places.append(line.at)
        for entry in _entries(line):
            heading = read_heading(entry)
            if heading and not heading.is_section:
                contents.numbers.add(heading.number)
            elif not heading:
                contents.titles.add(rule_key(entry.text))
            if heading and heading.new and heading.title and (heading.word or len(heading.new) > 2):
                title = " ".join(span_sides(heading.title)[1].split())
                contents.entries.append(ContentsEntry(heading.new, title, entry.block.page))
                if not heading.old:
                    contents.inserted.add(rule_key(heading.new))
            elif wrapped and _leads(line) and not heading and not read_chapter(entry):
                last = contents.entries.pop()
                contents.entries.append(ContentsEntry(last.rule, f"{last.title} {entry.new}", last.page))
            wrapped = bool(heading and contents.entries) and not _leads(line)
