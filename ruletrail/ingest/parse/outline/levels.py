"""Where a rule ends although no number says so: at a heading of its own level or higher, or at a trailer."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import pairwise

from ruletrail.ingest.parse.outline.forms.headings import Heading
from ruletrail.ingest.parse.outline.forms.signposts import exhibit_title, is_schedule, read_chapter
from ruletrail.ingest.parse.outline.lines import SAME_SIZE, Line, Setting
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.patterns import Patterns, Row

_BACK_MATTER = Patterns(
    Row(r"(?:glossary|bibliography|index)(?: of [\w ]{3,30})?", "Glossary of Terms"),
    Row(r"appendices|annexes|attachments|exhibits|schedules", "APPENDICES"),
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
    subheadings: set[Setting] = set()
    tails = []
    for start, end in pairwise([*headings, len(lines)]):
        rule, first = lines[start], start + (1 if headings[start].rest else 2)
        titles = [(n, line) for n, line in _text_under(lines, start, end) if n >= first and line.is_title]
        if end in headings and _chapter(headings[start]) == _chapter(headings[end]) != "":
            subheadings |= {line.setting for index, line in titles if index + 1 < end}
        elif rule:
            tails += [(index, line, rule.setting) for index, line in titles]
    for index, title, setting in tails:
        own = title.setting
        if own.size < setting.size - SAME_SIZE or own.bold < setting.bold:
            continue
        is_named = _BACK_MATTER.fullmatch(title.text) or is_schedule(title) or rule_key(title.text) in listed
        if is_named or (own not in subheadings and _outranks(own, setting, chapters)):
            yield index


def _chapter(heading: Heading) -> str:
    if heading.is_section:
        return heading.number
    return chapter_of(heading.number) or heading.word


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


def _outranks(title: Setting, rule: Setting, chapters: set[Setting]) -> bool:
    if not title.bold or title == rule:
        return False
    larger = rule.bold and 0 < rule.size < title.size - SAME_SIZE
    return larger or (
        title in chapters and (title.centered > rule.centered or title.size > rule.size + SAME_SIZE)
    )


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
