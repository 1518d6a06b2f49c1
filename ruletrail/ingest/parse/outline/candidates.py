"""Every line that could head a rule, with the evidence that the line itself and its neighbours give.

Evidence is in points, for above zero and against below. `solve.py` adds what the headings say of each other.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading
from ruletrail.ingest.parse.outline.forms.signposts import (
    adds_or_drops_part,
    exhibit_title,
    is_schedule,
    names_copy,
    read_article,
)
from ruletrail.ingest.parse.outline.lines import Line, Setting
from ruletrail.ingest.parse.outline.running_text import is_running_text
from ruletrail.ingest.parse.outline.surroundings import Evidence, Surroundings
from ruletrail.model.text.blocks import text_of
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


def find_candidates(lines: Sequence[Line | None], evidence: Evidence) -> Iterator[list[Candidate]]:
    """The candidates of each exhibit, or of each stretch between tables of contents."""
    headings = list(_rule_headings(lines))
    found: list[Candidate] = []
    around = Surroundings(evidence)
    for index, (line, heading) in enumerate(zip(lines, headings, strict=True)):
        if line is None or (not heading and (exhibit_title(line) is not None or names_copy(line))):
            yield _with_sections_supported(found, evidence)
            found, around = [], around.after_break(line)
        if line is None:
            continue
        following = lines[index + 1] if index + 1 < len(lines) else None
        if not evidence.is_book and (is_schedule(line) or adds_or_drops_part(line, following)):
            around.in_schedule = True
        if heading:
            support = _support(heading, line, around)
            points = _form_points(heading, line) + support + _place_points(index, lines, headings)
            points += _RULED_OUT * _belongs_to_another(heading, line, around, vouched=support > 0)
            afresh, item_before = _starts_afresh(following, around), _item_before(heading, line, around)
            in_item = around.is_under_item(heading)
            found.append(
                Candidate(index, heading, line.setting, points, support > 0, afresh, item_before, in_item)
            )
            if points >= _SURE:
                around.pass_sure_heading(heading)
        around.pass_line(index, line, heading)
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


def _support(heading: Heading, line: Line, around: Surroundings) -> float:
    """The best of what the letter, the contents and the chapter's number say for it."""
    key = rule_key(heading.number)
    if around.evidence.names(heading) and (not heading.is_section or (line.bold and not around.in_schedule)):
        return _NAMED_BY_LETTER
    if key in around.seen:
        return 0.0
    if key in around.evidence.listed:
        return _IN_CONTENTS
    return _IN_CHAPTER if around.chapter and chapter_of(heading.number) == around.chapter else 0.0


def _place_points(index: int, lines: Sequence[Line | None], headings: Sequence[Heading | None]) -> float:
    line, before = lines[index], lines[index - 1] if index else None
    after_rows = bool(line and before and before.is_row and not line.bold)
    return _AFTER_ROWS * after_rows + _RULED_OUT * is_running_text(index, lines, headings)


def _belongs_to_another(heading: Heading, line: Line, around: Surroundings, *, vouched: bool) -> bool:
    """Whether its number is only that of a paragraph in a schedule, a document or a rule."""
    called_rule = heading.word == "rule"
    in_schedule = around.in_schedule and not (vouched and line.bold)
    if len(heading.top) < 3 and not called_rule and (in_schedule or around.is_annexed(heading)):
        return True
    is_section = heading.is_section or (around.is_under_item(heading) and not called_rule)
    return is_section and (around.in_document or around.in_rule) and not vouched


def _starts_afresh(following: Line | None, around: Surroundings) -> bool:
    labels = leading_labels(following.text)[0] if following else ()
    return bool(labels) and labels[0] in around.labels and labels[0].strip("().") in "aA1"


def _item_before(heading: Heading, line: Line, around: Surroundings) -> int | None:
    return around.items.get((int(heading.number) - 1, line.setting)) if heading.is_section else None


def _form_points(heading: Heading, line: Line) -> float:
    """What the line says for itself: its number, its words, its type and its marks."""
    number = heading.number
    if _is_bare_figure(heading, line):
        return _RULED_OUT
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


def _with_sections_supported(found: list[Candidate], evidence: Evidence) -> list[Candidate]:
    """Where the letter names Rule 402 and no decimal follows, "1. Scope" is a provision, and no section."""
    names_others = any(len(key) > 2 for key in evidence.named)
    if not names_others or any(candidate.heading.depth > 1 for candidate in found):
        return found
    return [candidate for candidate in found if candidate.vouched or not candidate.heading.is_section]
