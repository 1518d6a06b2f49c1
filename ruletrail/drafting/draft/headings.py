"""The headings that divide a draft, such as "Rule 12. Title", "Definition: Term" and "Document: Title"."""

import re
from enum import StrEnum
from typing import NamedTuple

from ruletrail.ingest.parse.outline.forms.documents import name_of
from ruletrail.ingest.parse.outline.lines import LONGEST_TITLE, ends_sentence, is_reserved, line_of
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import readings
from ruletrail.model.text.numbers import RULE_NUMBER, is_number
from ruletrail.model.text.outline import is_title


class Sort(StrEnum):
    RULE = "Rule"
    DEFINITION = "Definition"
    DOCUMENT = "Document"
    CHAPTER = "Chapter"


_NUMBERED = re.compile(
    rf"(?:(?P<word>(?i:rule|chapter)) )?(?P<number>{RULE_NUMBER}|[IVXL]{{1,6}})"
    r"(?:(?P<stop>[.:]| ?[-–—](?= ))(?: |$)| |$)(?P<title>.*)"
)
_NAMED = re.compile(r"(Definition|Document): (.+)")


class Heading(NamedTuple):
    sort: Sort
    rule: str  # its number; without one, its name
    title: str

    @property
    def text(self) -> str:
        if self.sort in (Sort.DEFINITION, Sort.DOCUMENT):
            return f"{self.sort}: {self.title}"
        return f"{self.sort} {self.rule}. {self.title}".strip()


def heading_of(version: RuleVersion) -> Heading:
    if is_number(version.rule):
        return Heading(Sort.RULE, version.rule, version.title)
    defines = version.chapter or any(f"{version.rule}{quote}" in version.text[:200] for quote in '”"')
    return Heading(Sort.DEFINITION if defines else Sort.DOCUMENT, version.rule, version.title or version.rule)


def set_off_heading(block: Block) -> Heading | None:
    """The heading that a block is, if it is set as one and is no provision's heading within a rule."""
    return read_heading(block, set()) if block.kind is Kind.HEADING and not block.path else None


def read_heading(block: Block, chapters: set[str]) -> Heading | None:
    """The heading that a block is, in any type. A bare number must be in one of the draft's `chapters`."""
    text = " ".join(block.text.split())
    if block.kind not in (Kind.HEADING, Kind.PARAGRAPH) or len(text) > 2 * LONGEST_TITLE:
        return None
    set_off = block.kind is Kind.HEADING
    if (named := _NAMED.fullmatch(text)) and (set_off or is_title(named[2])):
        return Heading(Sort(named[1]), name_of(named[2]) or named[2], named[2])
    found = _NUMBERED.fullmatch(text)
    if not found:
        return None
    word, number, title = (found["word"] or "").title(), found["number"], found["title"]
    titled = is_reserved(title) or (is_title(title) and len(title) <= LONGEST_TITLE)
    if word == Sort.CHAPTER:
        return Heading(Sort.CHAPTER, number, title) if titled or (set_off and found["stop"]) else None
    if not is_number(number):
        return None
    if word:
        stopped = bool(found["stop"]) and (titled or not ends_sentence(title))
        is_heading = stopped or (set_off and (titled or not title or bool(found["stop"])))
        is_heading = is_heading or (titled and title[0] != "(" and not ends_sentence(title))
    else:
        near = any(number.startswith(chapter) for chapter in chapters)
        is_label = len(number) < 3 and bool(readings(f"{number}."))
        is_heading = near and not is_label and titled and bool(found["stop"] or line_of(block).bold)
    return Heading(Sort.RULE, number, title) if is_heading else None
