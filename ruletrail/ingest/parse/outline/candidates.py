"""Whether a line that could head a rule does, going by the letter, the contents and the rules before it."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ruletrail.ingest.parse.outline.headings import Heading, read_heading
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.misprints import series_of
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Kind, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of, is_under, rule_key, rule_order
from ruletrail.model.text.outline import is_title

_YEAR = re.compile(r"(?:19|20)\d\d(?:-\d{1,4})?")
_SHORT = 5  # characters; a longer number in the form of the last, as 1104.01 after 1102.01, is no accident
_PART_40 = re.compile(r"(?:3[789]|40)\.\d+")


class _Place(NamedTuple):
    """What the surroundings say of a line that could be a heading."""

    in_rule: bool  # straight after some of a rule's text
    cited: bool  # the letter names the number
    fits: bool  # it comes next, is in the chapter, or is in the contents
    lesser: bool  # it is in plain type, and rules here are headed in bold
    in_table: bool  # after the rows of something that is no rule
    in_section: bool  # it is 4.1, under "4. Fees"


class Candidates:
    def __init__(self, named: Iterable[str], listed: Iterable[str]) -> None:
        """Takes the rules that the letter cites, and those that the contents list."""
        self._named = {rule_key(rule) for rule in named}
        self._listed = {rule_key(rule) for rule in listed}
        self._last = ""
        self._last_bold = False
        self._seen: set[str] = set()
        self._section = ""

    def restart(self) -> None:
        """At a new exhibit."""
        self._last, self._last_bold, self._section = "", False, ""
        self._seen.clear()

    def passed(self, line: Line) -> None:
        """Takes note of text, for under "4. Fees", "4.1" is a section of it."""
        if line.text[:1].isdigit() and (labels := leading_labels(line.text)[0]) and labels[0].endswith("."):
            self._section = labels[0]

    def accept(
        self, heading: Heading, line: Line, following: Line | None, piece: Piece | None, chapter: str
    ) -> bool:
        number, key = heading.number, rule_key(heading.number)
        text = piece.lines if piece and piece.lines and piece.lines[-1].block.kind is not Kind.GAP else []
        fresh = key not in self._seen
        follows = self._follows(number) or self._follows(heading.old)
        in_rule = bool(piece and text and piece.sort is Sort.RULE)
        place = _Place(
            in_rule,
            cited=key in self._named or rule_key(heading.old) in self._named,
            fits=follows
            or (fresh and chapter != "" and chapter_of(number) == chapter)
            or (fresh and key in self._listed and not in_rule),
            lesser=in_rule and self._last_bold and not line.bold and not _starts_afresh(following, text),
            in_table=not in_rule and any(before.is_row for before in text[-3:]),
            in_section=bool(self._section) and number.startswith(self._section) and key not in self._listed,
        )
        # Outside a rule, "The following is amended:" introduces a rule if text comes next.
        introduced = not in_rule and heading.title and following and not read_heading(following)
        if text and not line.bold and not introduced and _runs_into(text[-1], heading, follows):
            return False
        if not (_is_part if heading.part else _is_rule)(heading, line, place):
            return False
        if not heading.part:
            self._last_bold, self._section = line.bold, ""
        self._last = number
        self._seen.add(key)
        return True

    def _follows(self, number: str) -> bool:
        """Whether it is a later number of the same form."""
        last = self._last
        if not last or not number or rule_order(number) <= rule_order(last):
            return False
        if is_under(number, last):
            return True
        if series_of(last) and series_of(last) == series_of(number):
            return True
        if "." in number and len(number) > _SHORT and re.sub(r"\d", "0", last) == re.sub(r"\d", "0", number):
            return True
        return chapter_of(last) == chapter_of(number) and ("." in last) == ("." in number)


def _is_rule(heading: Heading, line: Line, place: _Place) -> bool:
    number, called_rule = heading.number, heading.word == "rule"
    expected = place.cited or place.fits
    compound = heading.stopped or bool(heading.word) or not number.isdigit()
    if heading.foreign or heading.word.startswith("reg"):
        set_off = line.bold or line.is_title
        return expected or (set_off and not place.in_rule and not _PART_40.fullmatch(number))
    if number[0].isalpha() and not heading.word:
        return expected  # "A.1" is more often a paragraph's label
    if not called_rule and number.isdigit() and len(number) < 3:
        return False  # a paragraph's label
    if not called_rule and place.in_section and not place.fits:
        return place.cited and bool(heading.title)
    if heading.rest and not heading.title:
        return compound and (expected or (not place.in_rule and (called_rule or line.block.marked)))
    if expected:
        return compound or line.bold or bool(heading.title)
    if place.lesser or called_rule:
        return not place.lesser
    if place.in_table:
        return line.bold and heading.stopped
    if _YEAR.fullmatch(number) and not heading.stopped:
        return False
    if not heading.title:
        return line.bold or (heading.stopped and not place.in_rule)
    return line.bold or heading.stopped or (compound and not place.in_rule)


def _is_part(heading: Heading, line: Line, place: _Place) -> bool:
    rest = leading_labels(text_of(heading.rest))[1]
    if rest[:1].islower() or rest[:1] in (",", ";"):
        return False
    if heading.stopped:
        return True
    # "Rule 402(b) Trading Hours" may as well be an item of a list.
    set_off = line.bold and (not rest or is_title(rest))
    return (set_off and (bool(heading.word) or place.cited)) or (place.cited and not place.in_rule)


def _runs_into(before: Line, heading: Heading, follows: bool) -> bool:
    """Whether the line goes on with a sentence that a page has cut, or with a list of rules."""
    if not heading.title:
        return not heading.part and before.is_prose and before.text[-1].islower()
    listing = before.text.endswith(":") or (
        not before.is_row and not before.is_prose and bool(read_heading(before))
    )
    return listing and heading.word == "rule" and not (follows and before.text[-1] != ":")


def _starts_afresh(following: Line | None, text: Sequence[Line]) -> bool:
    """Whether the next line has the label with which the rule so far began."""
    labels = leading_labels(following.text)[0][:1] if following else ()
    return bool(labels) and any(leading_labels(line.text)[0][:1] == labels for line in text[:2])
