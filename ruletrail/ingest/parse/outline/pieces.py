"""The stretches into which a document divides: rules, definitions and other text, under their chapters."""

from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from ruletrail.ingest.parse.outline.forms.contents import Contents
from ruletrail.ingest.parse.outline.forms.history_notes import Note
from ruletrail.ingest.parse.outline.lines import Line, is_reserved
from ruletrail.model.filing import Action
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Kind, Span, is_marked
from ruletrail.model.text.numbers import chapter_of, is_number, rule_key
from ruletrail.model.text.outline import span_sides

COVER = "A cover, or other front matter."


class Sort(Enum):
    RULE = auto()
    DEFINITION = auto()
    PART = auto()  # a chapter's opening text, or a named part that the library knows
    OTHER = auto()  # an unnumbered document, or text that is no rule at all


class PrintedDay(NamedTuple):
    day: date
    sure: bool  # it is plainly this rule's, and not only a neighbour's


@dataclass(slots=True)
class PrintedChapter:
    old: str
    new: str
    title: tuple[Span, ...]
    page: int | None
    verdict: Action | None = None  # what an instruction says is done to it
    notes: list[Note] = field(default_factory=list)
    bare: bool = False  # headed "4. COLLATERAL", without the word

    @property
    def number(self) -> str:
        return self.new or self.old

    @property
    def name(self) -> str:
        old, new = span_sides(self.title)
        return " ".join((new or old).split()).removeprefix("(“").removesuffix("”)")


@dataclass(slots=True)
class Piece:
    """One printing of a rule, or of a part of one."""

    sort: Sort
    old: str = ""  # its number or name in the old text; empty if that is inserted
    new: str = ""
    title: tuple[Span, ...] = ()
    page: int | None = None
    lines: list[Line] = field(default_factory=list)
    chapter: PrintedChapter | None = None
    exhibit: int = 0  # counts the exhibits, so that pieces of one can be told from those of another
    clean: bool = False  # its exhibit calls itself a clean copy
    former: bool = False  # it stands under "Current Rule:"
    excerpt: bool = False  # printed without the rule's own heading
    headed: bool = False  # a definition whose term is a heading
    verdict: Action | None = None
    notes: list[Note] = field(default_factory=list)
    next_rule: str = ""  # the number of the rule that is printed after it
    head: list[Line] = field(default_factory=list)  # the lines of its heading, whole
    subchapter: str = ""
    opens_chapter: bool = False  # it is the text under "4. COLLATERAL", before 4.1
    by_person: bool = False  # a correction put it here
    aside: str = ""  # why it is no rule text, if that is settled
    reported: bool = False  # a finding of its own says that it is set aside
    day: PrintedDay | None = None  # from a line above it, such as "Effective June 2, 2026:"
    under_chapter: bool = False  # it begins straight under the chapter's heading

    @property
    def rule(self) -> str:
        return self.new or self.old

    @property
    def text(self) -> list[Line]:
        return [line for line in self.lines if line.block.kind is not Kind.GAP]

    @property
    def had_text(self) -> bool:
        return any(line.old and not is_reserved(line.old) for line in self.text)

    @property
    def has_text(self) -> bool:
        return any(line.new and not is_reserved(line.new) for line in self.text)

    @property
    def own_chapter(self) -> PrintedChapter | None:
        """The chapter heading above it, unless its number shows that it is from another chapter."""
        chapter, implied = self.chapter, chapter_of(self.rule)
        if not chapter or self.sort is Sort.OTHER:
            return None
        own = not implied or not is_number(chapter.number) or implied in (chapter.old, chapter.new)
        return chapter if own or (len(chapter.number) > 1 and self.rule.startswith(chapter.number)) else None

    @property
    def chapter_key(self) -> str:
        return rule_key(self.own_chapter.number if self.own_chapter else chapter_of(self.rule))

    @property
    def marked(self) -> bool:
        return self.old != self.new or is_marked(self.title) or any(line.block.marked for line in self.lines)


@dataclass(slots=True)
class Division:
    pieces: list[Piece] = field(default_factory=list)
    chapters: list[PrintedChapter] = field(default_factory=list)
    contents: Contents = field(default_factory=Contents)
    strays: list[Line] = field(default_factory=list)  # headings between rules, and omissions of whole rules
    separated: bool = False  # stars stand before its first rule, so the filer sets them round every rule
    roles: dict[int, Role] = field(default_factory=dict)  # of the lines that are in no piece, by place
