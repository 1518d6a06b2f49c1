"""What an exhibit has that a rulebook lacks: legends, instructions, omitted rules and assignments."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest

from ruletrail.ingest.marks.legend import read_legend
from ruletrail.ingest.parse.exhibit.printed_dates import day_on
from ruletrail.ingest.parse.outline.divide import Divider
from ruletrail.ingest.parse.outline.forms.documents import Documents, name_of
from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading, read_range, without_brackets
from ruletrail.ingest.parse.outline.forms.instructions import Instruction, read_instruction
from ruletrail.ingest.parse.outline.forms.omissions import read_omission
from ruletrail.ingest.parse.outline.forms.signposts import (
    adds_or_drops_part,
    calls_clean,
    calls_former,
    is_schedule,
    names_copy,
    read_chapter,
)
from ruletrail.ingest.parse.outline.levels import trailers
from ruletrail.ingest.parse.outline.lines import (
    LONGEST_TITLE,
    Line,
    is_reserved,
    line_of,
    paragraph_of,
    split_breaks,
)
from ruletrail.ingest.parse.outline.pieces import Division, Piece, PrintedChapter, PrintedDay, Sort
from ruletrail.model.filing import Action
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Block, Kind, Span, slice_spans, strip_spans, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import is_number, rule_key
from ruletrail.model.text.outline import span_sides

TRAILER = "The fields of a form, after the last rule."
BY_CORRECTION = "By a correction."
_REMARK_START = re.compile(r"^|[.:–—-]? (?=[\[(*]|No |NO |Unchanged)")


class ExhibitDivider(Divider):
    is_book = False

    def __init__(
        self,
        lines: Sequence[Line],
        cited: Iterable[str],
        documents: Documents,
        assigned: Mapping[int, str],
        *,
        sections_are_rules: bool = False,
    ) -> None:
        """`assigned` gives, by a line's place, the rule that a person says it is in; "" sets it aside."""
        super().__init__(lines, cited, documents, assigned.keys(), sections_are_rules=sections_are_rules)
        self.assigned = assigned
        self.trailers = set(trailers(self.lines, self.headings))
        self.in_row: Piece | None = None
        self.announced: Action | None = None  # by an instruction, for the rules that follow it
        self.once = False  # for the next of them only
        self.day: PrintedDay | None = None  # for the rules that follow
        self.day_heads_exhibit = False
        self.said = ""  # of the range just read

    def run(self) -> Division:
        division = super().run()
        division.pieces = list(_with_headings_joined(division.pieces))
        return division

    def take(self, line: Line) -> Role | None:
        if line.at in self.assigned:
            return self._assign(line, self.assigned[line.at])
        if line.block.kind is Kind.GAP:
            started = any(piece.sort is not Sort.OTHER for piece in self.division.pieces[-2:])
            self.division.separated |= not started and not line.block.covers
            return None
        if line.is_row or line.block.kind is Kind.FOOTNOTE:
            return self._take_row(line)
        if self.piece and (self.piece.by_person or self.piece.aside):
            return self.take_heading(line)
        if self._take_day(line):
            return Role.LEGEND
        if adds_or_drops_part(line, self.following) and not self.documents.is_evident(line.text):
            self.close(at_break=True)
            self.chapter = None
            self.begin(Piece(Sort.PART, name_of(line.old), name_of(line.new), line.spans, line.block.page))
            return Role.RULE
        if is_schedule(line) and self.piece and not self._is_amid_rule():
            self.close(at_break=True)
        if self.at - 1 in self.trailers:
            self.begin(Piece(Sort.OTHER, page=line.block.page, aside=TRAILER))
            return None
        return self.take_heading(line) or self._take_remark(line) or self.take_unnumbered(line)

    def start_exhibit(self, *, keep_chapter: bool = False) -> None:
        super().start_exhibit(keep_chapter=keep_chapter)
        self.day = self.day if keep_chapter else None

    def begin(self, piece: Piece) -> Piece:
        piece.day = self.day
        # Amid an exhibit, a date may be meant for the next rule alone.
        if self.day and piece.sort is not Sort.OTHER and not self.day_heads_exhibit:
            self.day = self.day._replace(sure=False)
        return super().begin(piece)

    def _take_day(self, line: Line) -> bool:
        """Notes a line that dates the rules after it. It is taken, unless it may be a document's dateline."""
        day = day_on(line.text) if line.old == line.new or not self.in_rule else None
        over_heading = self.at in self.headings or bool(self.following and read_chapter(self.following))
        is_note = line.text[:1] in "[(" and "follow" not in line.text
        if not day or (self.in_rule and not (over_heading and (self.after_gap or line.text.endswith(":")))):
            return False
        is_dateline = bool(self.piece and not self.in_rule and not over_heading and self.piece.lines)
        self.day, self.day_heads_exhibit = PrintedDay(day, not is_dateline), not self.in_rule
        if self.piece and self.in_rule and is_note:  # it may as well close the rule above
            self.day = self.piece.day = PrintedDay(day, False)
        return self.in_rule

    def head_exhibit(self, line: Line, title: tuple[Span, ...]) -> None:
        self.clean, self.announced = bool(calls_clean(line.text)), None
        rest = paragraph_of(line, title, Kind.HEADING)
        heading = read_heading(rest)
        if heading and heading.word == "rule" and not heading.part:
            self.open_rule(heading, rest).head.append(line)
        elif rest.text and not self.take(rest):
            self.add(rest)
        elif not rest.text and self.following and self.following.is_row:
            self.begin(Piece(Sort.OTHER, page=line.block.page))
        if self.piece and self.piece.sort is Sort.OTHER:
            self.piece.head.append(line)

    def open_rule(self, heading: Heading, line: Line) -> Piece:
        piece = super().open_rule(heading, line)
        piece.verdict = piece.verdict or self.announced
        self.announced = None if self.once else self.announced
        if piece.lines and (gap := read_omission(piece.lines[0])):
            piece.lines[0] = line_of(gap, line.at)
        elif not piece.lines and (remark := _remark_after(piece.title)):
            piece.title, said = remark
            gap = read_omission(paragraph_of(line, said))
            instruction = read_instruction(text_of(said))
            piece.lines += [line_of(gap, line.at)] if gap else []
            piece.verdict = instruction.action if instruction else piece.verdict
        return piece

    def add_part(self, part: Line) -> None:
        gap = read_omission(part)
        self.add(line_of(gap, part.at) if gap else part)

    def says_no_more(self, line: Line, rest: str) -> bool:
        self.said = rest
        if not rest and (more := self.following) and more.block.kind is Kind.GAP:
            self.said = more.text
            self.at += 1
            return True
        return (
            super().says_no_more(line, rest) or read_omission(line_of(Block(spans=(Span(rest),)))) is not None
        )

    def chapters_in_range(self, line: Line, numbers: Sequence[str]) -> None:
        self._omitted(line)

    def rules_in_range(self, line: Line, numbers: Sequence[str]) -> None:
        """Unchanged rules yield nothing, unless marks give them new numbers."""
        olds, news = (read_range(side)[0] for side in span_sides(without_brackets(line.spans)))
        if not self.said or is_reserved(self.said):
            return
        if olds == news or len(olds) != len(news):
            self._omitted(line)
            return
        for old, new in zip(olds, news, strict=True):
            self.begin(Piece(Sort.RULE, old, new, page=line.block.page, excerpt=True))
        self.close(at_break=True)

    def _omitted(self, line: Line) -> None:
        spans = line.spans if self.said in line.text else (*line.spans, Span(f" {self.said}"))
        self.division.strays.append(paragraph_of(line, spans, Kind.GAP))

    def _assign(self, line: Line, rule: str) -> Role:
        heading, page = read_heading(line), line.block.page
        if not rule:
            piece = self.begin(Piece(Sort.OTHER, page=page, lines=[line], aside=BY_CORRECTION))
        elif self.piece and rule_key(self.piece.rule) == rule_key(rule):
            piece = self.piece
            piece.lines.append(line)
        elif heading and heading.title and not heading.part and (line.bold or self.at - 1 in self.headings):
            old, new = (rule if side == heading.number else side for side in (heading.old, heading.new))
            piece = self.open_rule(heading, line)
            piece.old, piece.new = old, new
        elif line.is_title and not is_number(rule):
            piece = self.begin(Piece(Sort.DEFINITION, rule, rule, line.spans, page))
        else:
            piece = self.begin(Piece(Sort.RULE, rule, rule, (), page, [line], excerpt=True))
        piece.by_person = True
        return Role.RULE

    def _take_row(self, line: Line) -> Role | None:
        """Outside any rule, a row that sets a cited rule's number beside its marked text."""
        if (
            len(line.block.cells) != 2
            or not line.block.marked
            or (self.in_rule and self.piece is not self.in_row)
        ):
            return None
        head, text = (paragraph_of(line, cell.spans) for cell in line.block.cells)
        heading = read_heading(head)
        if not (heading and not heading.part and heading.number in self.cited and text.is_prose):
            return None
        self.in_row = self.open_rule(heading, head)
        self.in_row.lines += split_breaks(text)
        return Role.RULE

    def _is_amid_rule(self) -> bool:
        return self.in_rule and bool(self.piece and self.piece.lines) and not self.after_gap

    def _take_remark(self, line: Line) -> Role | None:
        """A legend, an instruction or the name of a copy. Amid a rule's text it must stand out as one."""
        amid = self._is_amid_rule()
        aside = line.text.startswith(("[", "(")) and not leading_labels(line.text)[0]
        if names_copy(line) and (aside or not amid or " " in line.text):
            self.start_exhibit(keep_chapter=not self.in_rule)
            self.clean = bool(calls_clean(line.text))
            return Role.LEGEND
        former = calls_former(line)
        if former is not None and (
            self.former or (former and self.following and read_heading(self.following))
        ):
            self.start_exhibit(keep_chapter=True)
            self.former = former
            return Role.LEGEND
        if not self.in_rule and not line.is_prose and (clean := calls_clean(line.text)) is not None:
            self.clean = clean
        instruction = read_instruction(line.text)
        if instruction and (instruction.numbers or aside or not amid) and (line.old or line.bold or not amid):
            self._follow(instruction, line)
            return Role.LEGEND
        apart = not amid and not leading_labels(line.text)[0] and len(line.text) <= LONGEST_TITLE
        whole = text_of(line.spans)  # a legend's sample word is struck
        return Role.LEGEND if (aside or apart or not self.in_rule) and read_legend(whole) else None

    def _follow(self, instruction: Instruction, line: Line) -> None:
        action, page = instruction.action, line.block.page
        if instruction.chapters and instruction.numbers:
            self.close(at_break=True)
            self.division.chapters += [PrintedChapter(n, n, (), page, action) for n in instruction.numbers]
        elif instruction.numbers:
            for number, new in zip(instruction.numbers, instruction.to or instruction.numbers, strict=True):
                self.begin(Piece(Sort.RULE, number, new, page=page, excerpt=True, verdict=action))
        elif self.piece and self.in_rule and not instruction.chapters and not instruction.ahead:
            self.piece.verdict = action
        elif self.chapter and not instruction.ahead and (instruction.chapters or not self.in_rule):
            self.chapter.verdict = action
        else:
            self.announced, self.once = action, action is not Action.ADOPT or self.in_rule


def _with_headings_joined(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """A struck heading and an inserted one on two lines are one heading, if the text under them stays."""
    for first, second in zip_longest(pieces, pieces[1:]):
        halves = second and {(not first.old, not first.new), (not second.old, not second.new)}
        if (
            halves == {(True, False), (False, True)}
            and not first.lines
            and second.had_text
            and second.has_text
        ):
            second.old, second.new = first.old or second.old, first.new or second.new
            second.title, second.page = first.title + second.title, first.page
            second.head[:0] = first.head
        else:
            yield first


def _remark_after(title: tuple[Span, ...]) -> tuple[tuple[Span, ...], tuple[Span, ...]] | None:
    """A title apart from the "No changes" or "[Deleted in its entirety]" that ends its line."""
    text = text_of(title)
    for start in reversed(list(_REMARK_START.finditer(text))):
        said = slice_spans(title, start.end())
        words = text_of(said)
        gap = read_omission(line_of(Block(spans=said)))
        if gap or (words[:1] in "[(" and read_instruction(words)):
            return strip_spans(slice_spans(title, 0, start.start())), said
    return None
