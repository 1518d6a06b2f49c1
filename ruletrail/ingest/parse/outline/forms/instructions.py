"""Lines that tell the reader what to do with a rule or chapter: "Rule 5 is deleted in its entirety."."""

import re
from dataclasses import dataclass

from ruletrail.ingest.parse.outline.forms.headings import read_range
from ruletrail.ingest.parse.outline.lines import LONGEST_TITLE
from ruletrail.model.filing import Action
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.numbers import RULE_NUMBER, rule_range
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.typography import plain

_NUMBERS = r"\d[\w.]*(?:(?:,? and |, | through | ?- ?)\d[\w.]*){0,30}"
_TARGET = (
    r"(?:the )?(?:(?:new|existing|current|former|exchange|entire|following|this|(?-i:[A-Z]{2,6})) ){0,3}"
    r"(?P<what>rule|section|chapter)s?"
    rf"(?: (?P<numbers>{_NUMBERS})"
    rf"(?P<labels>(?:{BRACKETED_LABEL}){{0,5}}))?"
    r"(?:,? \([^()]{3,100}\),?|,? \"[^\"]{3,100}\",?)?"
)
_IS = r"(?:(?:is|are|shall be|will be|has been|to be) )?(?:hereby |being )?"
_WHOLLY = r"(?: in (?:its|their) entirety| entirely| in full)"
_FOLLOWS = r"(?:,? (?:to read |and reads? )?(?:as follows|as (?:shown|set forth) below))"
_GONE = r"(?:deleted|repealed|rescinded|removed|eliminated|delisted)"


def _line(pattern: str, example: str) -> Row:
    """It may be numbered, bracketed and stopped."""
    return Row(rf"(?:\d{{1,2}}\. )?[\[(]?(?:{pattern})[\])\".: ]*", example)


_INSTRUCTIONS = {
    Action.REPEAL: Patterns(
        _line(rf"{_TARGET} {_IS}{_GONE}{_WHOLLY}?(?: and (?:marked )?\W?reserved)?", "Rule 5 is deleted."),
        _line(rf"(?:delete|repeal|rescind|(?:deletion|repeal) of) {_TARGET}{_WHOLLY}?", "Delete Rule 5."),
        _line(rf"(?:to be )?{_GONE}{_WHOLLY}", "[Deleted in its entirety]"),
    ),
    Action.ADOPT: Patterns(
        _line(
            rf"{_TARGET} {_IS}(?:(?:entirely |wholly |all )?new|added|adopted){_WHOLLY}?{_FOLLOWS}?",
            "Rule 5 is added as follows:",
        ),
        _line(rf"(?:add|adopt|insert) (?:a )?{_TARGET}{_FOLLOWS}?", "Add new Section 5.1:"),
        _line(r"(?:all |entirely )?new (?:rule|chapter)s?|all new(?: text| language)?", "[All new text]"),
        _line(
            r"all (?:of the )?(?:following )?(?:text|language|rules) (?:below )?(?:is|are) new",
            "All text below is new.",
        ),
    ),
    Action.AMEND: Patterns(
        _line(
            rf"{_TARGET} {_IS}(?:renumbered|redesignated) (?:as |to )?(?:rules? )?(?P<to>{_NUMBERS})"
            r"(?:,? respectively)?",
            "Rule 5 is renumbered as Rule 16.",
        ),
        _line(
            rf"{_TARGET} {_IS}(?:amended|revised)(?: and restated)?{_WHOLLY}?{_FOLLOWS}",
            "Rule 5 is amended as follows:",
        ),
        _line(rf"(?:amend|revise) {_TARGET}{_FOLLOWS}?", "Amend Rule 5(b) to read as follows:"),
    ),
}


@dataclass(frozen=True, slots=True)
class Instruction:
    action: Action
    chapters: bool  # its numbers are those of chapters
    numbers: tuple[str, ...]  # none: it is about the rule or chapter that it stands by
    to: tuple[str, ...]  # their new numbers, if it gives any
    ahead: bool  # it speaks of "the following" rule


def read_instruction(text: str) -> Instruction | None:
    """What a line tells the reader to do with a rule or chapter, if that is all that it says."""
    if len(text) > LONGEST_TITLE:
        return None
    text = plain(text)
    for action, patterns in _INSTRUCTIONS.items():
        if match := patterns.fullmatch(text):
            found = match.groupdict()
            chapters = "chapter" in (found.get("what") or text).lower()
            # An instruction about a provision changes only part of the rule.
            action = Action.AMEND if found.get("labels") else action
            numbers, to = (_numbers(found.get(name) or "") for name in ("numbers", "to"))
            if to and len(to) != len(numbers):
                return None
            return Instruction(action, chapters, numbers, to, "follow" in text.lower())
    return None


def _numbers(listed: str) -> tuple[str, ...]:
    numbers: list[str] = []
    for item in re.split(r",? and |, ", listed):
        ends = re.findall(RULE_NUMBER, item)
        numbers += read_range(item)[0] or (rule_range(ends[0], ends[-1]) if ends else ())
    return tuple(dict.fromkeys(numbers))
