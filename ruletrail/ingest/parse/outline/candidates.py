"""Every line that could head a rule, with the evidence that the line itself and its neighbours give.

Evidence is in points, for above zero and against below. `solve.py` adds what the headings say of each other.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ruletrail.ingest.parse.outline.forms.documents import Documents, is_notice, names_manual
from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading
from ruletrail.ingest.parse.outline.forms.signposts import (
    adds_or_drops_part,
    exhibit_title,
    is_schedule,
    names_copy,
    read_article,
    read_chapter,
)
from ruletrail.ingest.parse.outline.lines import Line, Setting, is_reserved
from ruletrail.model.text.blocks import Kind, Style, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of, rule_key

_ANY_NUMBER = -2.0  # most lines that begin with a number are no headings
_SMALL_NUMBER = -4.5  # "4." is nearly always a paragraph's label
_CALLED_RULE = 3.0
_CALLED_SECTION = 1.0
_OTHER_BODY = -1.5  # "NYSE Rule 80B" and "Regulation 12" are more often cited than printed
_LETTER_FIRST = -4.0  # "A.1" is more often a paragraph's label
_LOOKS_LIKE_A_YEAR = -3.0
_BOLD = 2.5
_TITLED = 1.5
_STOPPED = 1.5
_DOTTED = 1.0
_MARKED = 1.5  # a numbered paragraph with marks has to be some rule
_WHOLLY_MARKED = 2.0  # an added or struck heading often loses the house style
_NAMED_BY_LETTER = 4.0
_IN_CONTENTS = 3.0
_IN_CHAPTER = 2.0
_AFTER_ROWS = -1.5
_RULED_OUT = -20.0
_SURE = 2.5

_YEAR = re.compile(r"(?:19|20)\d\d(?:-\d{1,4})?")
_CFTC_REGULATION = re.compile(r"(?:3[789]|40)\.\d+")
_ITEM = re.compile(r"(\d\d?)\.\s")


@dataclass(frozen=True, slots=True)
class Evidence:
    """What the rest of the file says of its headings."""

    documents: Documents
    named: frozenset[str]  # keys of the rules that the letter cites
    listed: frozenset[str]  # keys of those in the contents
    is_book: bool
    sections_are_rules: bool  # even under a document's title, since the library holds them so

    def names(self, heading: Heading) -> bool:
        return rule_key(heading.number) in self.named or rule_key(heading.old) in self.named


@dataclass(slots=True)
class Candidate:
    index: int
    heading: Heading
    setting: Setting
    points: float
    vouched: bool  # by the letter, the contents or the chapter's number
    afresh: bool  # the labels start again under it
    item_before: int | None  # the line of "3.", if this is "4." and is set like it
    in_item: bool  # it is 4.1, and stands under a line that begins "4."


@dataclass(slots=True)
class _Surroundings:
    """What has gone by since the exhibit or chapter began."""

    chapter: str = ""
    in_document: bool = False  # under the title of a notice, a fee schedule or the like
    in_schedule: bool = (
        False  # of the rulebook, which an exhibit prints: its paragraphs have their own numbers
    )
    in_rule: bool = False  # under a sure heading such as 402, whose own sections may be 1 and 1.1
    item: str = ""  # the last label such as "4."
    items: dict[tuple[int, Setting], int] = field(default_factory=dict)
    labels: set[str] = field(default_factory=set)
    seen: set[str] = field(default_factory=set)


def find_candidates(lines: Sequence[Line | None], evidence: Evidence) -> Iterator[list[Candidate]]:
    """The candidates of each exhibit, or of each stretch between tables of contents."""
    headings = list(_rule_headings(lines))
    found: list[Candidate] = []
    around = _Surroundings()
    for index, (line, heading) in enumerate(zip(lines, headings, strict=True)):
        if line is None or (not heading and (exhibit_title(line) is not None or names_copy(line))):
            yield _with_sections_supported(found, evidence)
            found, around = [], _Surroundings(around.chapter if line is None else "")
        if line is None:
            continue
        following = lines[index + 1] if index + 1 < len(lines) else None
        if not evidence.is_book and (is_schedule(line) or adds_or_drops_part(line, following)):
            around.in_schedule = True
        if heading:
            found.append(_candidate(index, lines, headings, around, evidence))
            around.in_rule |= (
                found[-1].points >= _SURE
                and not heading.is_section
                and (heading.depth == 1 or len(heading.top) > 2)
            )
        _pass(index, line, heading, around, evidence)
    yield _with_sections_supported(found, evidence)


def _rule_headings(lines: Sequence[Line | None]) -> Iterator[Heading | None]:
    """Section 2 of Article VI is Rule VI.2."""
    article = ""
    for line in lines:
        heading = read_heading(line) if line and not line.is_row else None
        if not heading or heading.part:
            found = read_article(line) if line else None
            article = found.new or found.old if found else article
            yield None
        elif heading.is_section and heading.word and article:
            old, new = (number and f"{article}.{number}" for number in (heading.old, heading.new))
            yield replace(heading, old=old, new=new, word="rule")
        else:
            yield None if heading.is_section and not heading.title else heading


def _pass(index: int, line: Line, heading: Heading | None, around: _Surroundings, evidence: Evidence) -> None:
    if line.is_row:
        return
    item = _ITEM.match(line.text)
    if number := item[1] if item else heading.number if heading and heading.is_section else "":
        around.item = number
        around.items[int(number), line.setting] = index
    elif heading:
        around.seen.add(rule_key(heading.number))
        if heading.word == "rule" or (evidence.names(heading) and (line.bold or not around.in_schedule)):
            around.in_document = around.in_schedule = False
        if not heading.number.startswith(f"{around.item}."):
            around.item = ""
        around.items.clear()
    elif labels := leading_labels(line.text)[0]:
        around.labels.add(labels[0])
    elif chapter := read_chapter(line):
        around.chapter, around.in_document, around.in_rule = chapter.new or chapter.old, False, False
    elif not around.seen or line.block.centered or line.text.isupper():
        is_document = line.is_title and (is_notice(line.text) or evidence.documents.is_evident(line.text))
        # A book that opens with a manual's title is that manual, and its sections are the rules.
        is_whole_book = evidence.is_book and not (around.seen or around.chapter) and names_manual(line.text)
        has_rules = is_whole_book or (evidence.sections_are_rules and not is_notice(line.text))
        around.in_document |= is_document and not (has_rules or _in_sections(around))


def _in_sections(around: _Surroundings) -> bool:
    return any("." in key for key in around.seen)


def _candidate(
    index: int,
    lines: Sequence[Line | None],
    headings: Sequence[Heading | None],
    around: _Surroundings,
    evidence: Evidence,
) -> Candidate:
    line, heading = lines[index], headings[index]
    assert line and heading
    before = lines[index - 1] if index else None
    following = lines[index + 1] if index + 1 < len(lines) else None
    key = rule_key(heading.number)
    fresh = key not in around.seen
    support = max(
        _NAMED_BY_LETTER
        * (
            evidence.names(heading)
            and (line.bold or not heading.is_section)
            and not (around.in_schedule and heading.is_section)
        ),
        _IN_CONTENTS * (fresh and key in evidence.listed),
        _IN_CHAPTER * (fresh and around.chapter != "" and chapter_of(heading.number) == around.chapter),
    )
    in_item = around.item != "" and heading.number.startswith(f"{around.item}.")
    points = _form_points(heading, line) + support
    if before and before.is_row and not line.bold:
        points += _AFTER_ROWS
    if _is_running_text(index, lines, headings) or _is_bare_figure(heading, line):
        points += _RULED_OUT
    is_own_section = heading.is_section or (in_item and heading.word != "rule")
    is_in_schedule = around.in_schedule and len(heading.top) < 3 and heading.word != "rule"
    is_in_other = is_own_section and (around.in_document or around.in_rule)
    if (is_in_schedule and not (support and line.bold)) or (is_in_other and not support):
        points += _RULED_OUT
    opening = leading_labels(following.text)[0][:1] if following else ()
    return Candidate(
        index,
        heading,
        line.setting,
        points,
        vouched=support > 0,
        afresh=bool(opening) and opening[0] in around.labels and opening[0].strip("().") in "aA1",
        item_before=around.items.get((int(heading.number) - 1, line.setting)) if heading.is_section else None,
        in_item=in_item,
    )


def _form_points(heading: Heading, line: Line) -> float:
    number = heading.number
    if heading.is_section:
        return _SMALL_NUMBER + _BOLD * line.bold + _TITLED / 3 * text_of(heading.title).isupper()
    points = _ANY_NUMBER + _BOLD * line.bold + _TITLED * bool(heading.title)
    points += _STOPPED if heading.stopped else _DOTTED * (not number.isdigit())
    if heading.foreign or heading.word.startswith("reg"):
        points += (
            _OTHER_BODY * (3 if _CFTC_REGULATION.fullmatch(number) else 1) + _CALLED_SECTION * line.is_title
        )
    elif heading.word:
        points += _CALLED_RULE if heading.word == "rule" else _CALLED_SECTION
    elif number[0].isalpha():
        points += _LETTER_FIRST
    elif _YEAR.fullmatch(number) and not heading.stopped:
        points += _LOOKS_LIKE_A_YEAR
    if heading.rest and not heading.title:
        points += _MARKED * line.block.marked - _STOPPED * heading.stopped / 2
    elif not (line.old and line.new) and not line.bold:
        points += _WHOLLY_MARKED
    return points


def _is_bare_figure(heading: Heading, line: Line) -> bool:
    """A whole number with neither a stop, a word nor a title, as in "100 Lots make a block"."""
    plain = heading.number.isdigit() and not (heading.stopped or heading.word or heading.title)
    return plain and (bool(heading.rest) or not line.bold)


def _is_running_text(index: int, lines: Sequence[Line | None], headings: Sequence[Heading | None]) -> bool:
    """Whether the line goes on with a sentence that a page has cut, or is an item in a list of rules."""
    line, heading = lines[index], headings[index]
    before = lines[index - 1] if index else None
    assert line and heading
    if _is_set_off(line) or not before or before.block.kind is Kind.GAP:
        return False
    if not heading.title:
        return not line.bold and before.is_prose and before.text[-1].islower()
    if not _is_list_item(heading):
        return False
    start = index
    while start and _is_list_item(headings[start - 1], heading) and not _is_set_off(lines[start - 1]):
        start -= 1
    lead = lines[start - 1] if start else None
    after = headings[index + 1] if index + 1 < len(lines) else None
    several = start < index or _is_list_item(after, heading)
    in_provision = bool(lead and leading_labels(lead.text)[0])
    return bool(lead and lead.text.endswith(":")) and (several or (in_provision and heading.word == "rule"))


def _is_set_off(line: Line | None) -> bool:
    """In bold, and not merely a short line that a reader of plain text took for a heading."""
    return line is not None and any(span.style & Style.BOLD for span in line.spans[:1])


def _is_list_item(heading: Heading | None, like: Heading | None = None) -> bool:
    if not heading or not heading.title or heading.rest or is_reserved(text_of(heading.title)):
        return False
    return not like or (heading.word, heading.depth) == (like.word, like.depth)


def _with_sections_supported(found: list[Candidate], evidence: Evidence) -> list[Candidate]:
    """Where the letter names Rule 402 and no decimal follows, "1. Scope" is a provision, and no section."""
    names_others = any(len(key) > 2 for key in evidence.named)
    if not names_others or any(candidate.heading.depth > 1 for candidate in found):
        return found
    return [candidate for candidate in found if candidate.vouched or not candidate.heading.is_section]
