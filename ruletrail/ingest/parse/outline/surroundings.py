"""What is known around a line that could be a heading: from the whole file, and from the lines above it."""

import re
from dataclasses import dataclass, field

from ruletrail.ingest.parse.outline.forms.documents import Documents, is_notice, names_manual
from ruletrail.ingest.parse.outline.forms.headings import Heading
from ruletrail.ingest.parse.outline.forms.signposts import (
    is_schedule,
    read_chapter,
)
from ruletrail.ingest.parse.outline.lines import Line, Setting
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key, rule_order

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
class Surroundings:
    """What has gone by since the exhibit or chapter began."""

    evidence: Evidence
    chapter: str = ""
    in_document: bool = False  # under the title of a notice, a fee schedule or the like
    in_schedule: bool = False  # one of the rulebook's, in an exhibit: it numbers its own paragraphs
    in_rule: bool = False  # under a sure heading such as 402, whose own sections may be 1 and 1.1
    last_rule: str = ""  # the number of the last sure heading
    annexed_to: str = ""  # in a book's appendix or schedule, the last rule before it
    item: str = ""  # the last label such as "4."
    items: dict[tuple[int, Setting], int] = field(default_factory=dict)  # the line of each such label
    labels: set[str] = field(default_factory=set)
    seen: set[str] = field(default_factory=set)  # keys of the numbers that could head rules

    def after_break(self, title: Line | None) -> "Surroundings":
        """Those under an exhibit's title; with none, those after a table of contents."""
        if not title:
            return Surroundings(self.evidence, self.chapter)
        last_rule = self.last_rule if self.evidence.is_book else ""
        return Surroundings(self.evidence, last_rule=last_rule, annexed_to=last_rule)

    def is_annexed(self, heading: Heading) -> bool:
        """Whether it is in an appendix's own numbering, which starts again below the book's."""
        if not self.annexed_to:
            return False
        goes_on = self.item != "" and heading.top in (self.item, str(int(self.item) + 1))
        is_later = rule_order(heading.number) > rule_order(self.annexed_to)
        return not is_later or (goes_on and rule_key(heading.number) not in self.evidence.listed)

    def pass_sure_heading(self, heading: Heading) -> None:
        """Rule 402 or 102.01 may have its own 1 and 1.1. After 4.1, those are rules like it."""
        self.last_rule, self.annexed_to = heading.number, ""
        self.in_rule |= not heading.is_section and (heading.depth == 1 or len(heading.top) > 2)

    def pass_line(self, index: int, line: Line, heading: Heading | None) -> None:
        if line.is_row:
            return
        if number := _item_number(line, heading):
            self.item = number
            self.items[int(number), line.setting] = index
        elif heading:
            self._pass_heading(heading, line)
        elif labels := leading_labels(line.text)[0]:
            self.labels.add(labels[0])
        elif chapter := read_chapter(line):
            self.chapter, self.in_document, self.in_rule = chapter.new or chapter.old, False, False
            self.annexed_to = ""
        elif self.evidence.is_book and is_schedule(line):
            self.annexed_to, self.item = self.last_rule, ""
        elif self._titles_document(line) and not self._sections_are_rules(line.text):
            self.in_document = True

    def _pass_heading(self, heading: Heading, line: Line) -> None:
        self.seen.add(rule_key(heading.number))
        if heading.word == "rule" or (self.evidence.names(heading) and (line.bold or not self.in_schedule)):
            self.in_document = self.in_schedule = False
        if not self.is_under_item(heading):
            self.item = ""
        self.items.clear()

    def is_under_item(self, heading: Heading) -> bool:
        """Whether it is 4.1, and stands under a line that begins "4."."""
        return self.item != "" and heading.number.startswith(f"{self.item}.")

    def _titles_document(self, line: Line) -> bool:
        stands_out = not self.seen or line.block.centered or line.text.isupper()
        if not (stands_out and line.is_title):
            return False
        return is_notice(line.text) or self.evidence.documents.is_evident(line.text)

    def _sections_are_rules(self, title: str) -> bool:
        """Whether the numbers under a document's title head rules all the same."""
        # A book that opens with a manual's title is that manual.
        is_whole_book = self.evidence.is_book and not (self.seen or self.chapter) and names_manual(title)
        held_as_rules = self.evidence.sections_are_rules and not is_notice(title)
        return is_whole_book or held_as_rules or any("." in key for key in self.seen)


def _item_number(line: Line, heading: Heading | None) -> str:
    if item := _ITEM.match(line.text):
        return item[1]
    return heading.number if heading and heading.is_section else ""
