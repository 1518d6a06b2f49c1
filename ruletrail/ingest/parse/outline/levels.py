"""Where a rule ends although no number says so: at a heading of its own level or higher, or at a trailer."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import pairwise

from ruletrail.ingest.parse.outline.forms.headings import Heading
from ruletrail.ingest.parse.outline.forms.signposts import exhibit_title, read_chapter
from ruletrail.ingest.parse.outline.lines import SAME_SIZE, Line, Setting
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.patterns import Patterns, Row

_BACK_MATTER = Patterns(
    Row(r"(?:glossary|bibliography|index)(?: of [\w ]{3,30})?", "Glossary of Terms"),
    Row(r"appendices|annexes|attachments|exhibits|schedules", "APPENDICES"),
    Row(r"(?:schedule|addendum|supplement) (?:[A-Z]|\d\d?|[IVX]{2,4})\b.{0,100}", "Schedule 2: Warehouses"),
    Row(r"(?:revision|version|change|document) (?:history|log)", "Revision History"),
    Row(r"acknowledge?ments|(?:acronyms and )?abbreviations|acronyms", "Acronyms and Abbreviations"),
)
_FIELD = re.compile(r"([A-Z][\w’'/ -]{2,60}):(?:\s|$)")
# What a form says about an amendment, and a rule does not say about itself.
_ABOUT_THE_CHANGE = Patterns(
    Row(r"\b(?:estimated|implementation) cost|\bcost of (?:the )?change", "Estimated cost"),
    Row(r"\bapproval (?:and \w+ )?dates?\b|\bdate (?:of approval|approved)", "Approval dates"),
    Row(r"\b(?:prepared|submitted|approved|reviewed) by$", "Prepared by"),
    Row(r"^(?:rationale|reason for (?:the )?(?:change|amendment)|change (?:summary|impact))$", "Rationale"),
)
_FEWEST_FIELDS = 3  # above the first rule, to show that the file is a form


def unnumbered_parts(
    lines: Sequence[Line | None], headings: Mapping[int, Heading], listed: Container[str]
) -> Iterator[int]:
    """The titles that head a part of their own after a chapter's last rule. `listed` has the contents' keys.

    Between two rules of one chapter, even a large title is far likelier to be the first one's subheading.
    """
    chapters = {line.setting for line in _chapter_lines(lines, headings)}
    for start, end in pairwise([*headings, len(lines)]):
        if end in headings and _chapter(headings[start]) == _chapter(headings[end]):
            continue
        rule = lines[start]
        assert rule
        for index, line in _text_under(lines, start, end):
            if index > start + 1 and line.is_title and _outranks(line, rule.setting, chapters, listed):
                yield index


def _chapter(heading: Heading) -> str:
    return heading.number if heading.is_section else chapter_of(heading.number)


def _chapter_lines(lines: Sequence[Line | None], headings: Mapping[int, Heading]) -> Iterator[Line]:
    for index, line in enumerate(lines):
        if line and (headings[index].is_section if index in headings else line.bold and read_chapter(line)):
            yield line


def _text_under(lines: Sequence[Line | None], start: int, end: int) -> Iterator[tuple[int, Line]]:
    for index in range(start + 1, end):
        line = lines[index]
        if line is None or exhibit_title(line) is not None or read_chapter(line):
            return
        yield index, line


def _outranks(title: Line, rule: Setting, chapters: set[Setting], listed: Container[str]) -> bool:
    own = title.setting
    if own.size < rule.size - SAME_SIZE or own.bold < rule.bold:
        return False
    if _BACK_MATTER.fullmatch(title.text) or rule_key(title.text) in listed:
        return True
    if not (rule.size and rule.bold and own.bold):
        return False
    return own.size > rule.size + SAME_SIZE or (own in chapters and own.centered and not rule.centered)


def trailers(lines: Sequence[Line | None], headings: Mapping[int, Heading]) -> Iterator[int]:
    """Where the fields of a form, such as "Estimated cost:", resume after an exhibit's last mark."""
    above = [line for line in lines[: min(headings, default=0)] if line and field_name(line)]
    marked = [index for index, line in enumerate(lines) if line and line.block.marked]
    if not marked:
        return
    for index, line in _text_under(lines, marked[-1], len(lines)):
        name = field_name(line)
        if name and index > max(headings, default=0):
            like_the_cover = sum(line.setting.is_like(other.setting) for other in above) >= _FEWEST_FIELDS
            if like_the_cover or _ABOUT_THE_CHANGE.search(name):
                yield index
                return


def field_name(line: Line) -> str:
    """The name of a form's field, in bold and before a colon, if the line opens with one."""
    match = _FIELD.match(line.text) if line.bold and not line.is_row else None
    return match[1] if match and not leading_labels(line.text)[0] else ""
