"""Divides the lines of exhibits, or of a rulebook, at the headings that were solved for them."""

import re
from collections.abc import Container, Iterable, Sequence

from ruletrail.ingest.parse.outline.cursor import Cursor
from ruletrail.ingest.parse.outline.definition_starts import take_definition
from ruletrail.ingest.parse.outline.forms.contents import take_contents
from ruletrail.ingest.parse.outline.forms.definitions import (
    heads_definitions,
)
from ruletrail.ingest.parse.outline.forms.documents import Documents
from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading, read_range
from ruletrail.ingest.parse.outline.forms.signposts import (
    ChapterHeading,
    chapter_range,
    exhibit_title,
    is_closing,
    is_filler,
    is_group_heading,
    is_letter_prose,
    read_article,
    read_chapter,
    signs_off,
)
from ruletrail.ingest.parse.outline.levels import unnumbered_parts
from ruletrail.ingest.parse.outline.lines import Line, is_reserved, paragraph_of
from ruletrail.ingest.parse.outline.misprints import respell
from ruletrail.ingest.parse.outline.neighbours import (
    continues_title,
    heads_part,
    is_lone_title,
    repeats,
)
from ruletrail.ingest.parse.outline.note_owners import take_note
from ruletrail.ingest.parse.outline.pieces import COVER, Division, Piece, PrintedChapter, Sort
from ruletrail.ingest.parse.outline.solve import solve_headings
from ruletrail.ingest.parse.outline.surroundings import Evidence
from ruletrail.model.filing import Action
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Kind, Span, text_of
from ruletrail.model.text.labels import leading_labels, part_of
from ruletrail.model.text.numbers import rule_key

_MOST_ABOVE_FIRST_RULE = 12  # lines of titles and preamble between the contents and the first rule
_CONTINUED = re.compile(r"\(cont(?:inued|[’']?d)?\.?\)$", re.IGNORECASE)


class Divider(Cursor):
    """Each `_take` method gives the role of the lines that it takes, or None if they are not its kind."""

    is_book = True

    def __init__(
        self,
        lines: Sequence[Line],
        cited: Iterable[str],
        documents: Documents,
        kept: Container[int] = (),
        *,
        sections_are_rules: bool = False,
    ) -> None:
        body, contents = take_contents([line for line in lines if not is_filler(line)], kept)
        super().__init__(
            body, Division(contents=contents, roles=dict.fromkeys(contents.places, Role.CONTENTS))
        )
        self.cited = tuple(cited)
        named, listed = (frozenset(map(rule_key, numbers)) for numbers in (self.cited, contents.numbers))
        self.evidence = Evidence(documents, named, listed, self.is_book, sections_are_rules)
        self.headings = solve_headings(self.lines, self.evidence)
        self.part_titles = set(unnumbered_parts(self.lines, self.headings, contents.titles))
        self.documents = documents
        self.reserved: set[str] = set()

    def run(self) -> Division:
        while self.at < len(self.lines):
            start, line = self.at, self.lines[self.at]
            self.at += 1
            if line is None:
                self._pass_contents()
            elif role := self.take(line):
                self.account(role, list(filter(None, self.lines[start : self.at])))
            else:
                self.add(line)
        self.close(at_break=True)
        respell(self.division, self.cited)
        return self.division

    def _pass_contents(self) -> None:
        """All above a table of contents is a cover, if the exhibit's rules are still to come."""
        self.close(at_break=True)
        above = [piece for piece in self.division.pieces if piece.exhibit == self.exhibit]
        next_heading = min((index for index in self.headings if index >= self.at), default=len(self.lines))
        leads_to_rules = next_heading - self.at <= _MOST_ABOVE_FIRST_RULE and next_heading < len(self.lines)
        if leads_to_rules and all(piece.sort is Sort.OTHER and not piece.chapter for piece in above):
            for piece in above:
                piece.aside = COVER

    def take(self, line: Line) -> Role | None:
        if line.is_row:
            return (
                take_note(self, line, in_book=True) if self.is_book and len(line.block.cells) == 1 else None
            )
        if line.block.kind in (Kind.GAP, Kind.FOOTNOTE):
            return None
        return self.take_heading(line) or self.take_unnumbered(line)

    def take_heading(self, line: Line) -> Role | None:
        return (
            take_note(self, line, in_book=self.is_book)
            or self._take_exhibit(line)
            or self._take_chapter(line)
            or self._take_range(line)
            or self._take_rule(line)
            or self._take_closing(line)
        )

    def take_unnumbered(self, line: Line) -> Role | None:
        if self.at - 1 in self.part_titles:
            self.close(at_break=True)
            self.chapter = self.chapter if self.chapter and not self.chapter.bare else None
        return take_definition(self, line, self.documents) or self._take_document(line)

    def _take_exhibit(self, line: Line) -> Role | None:
        title = exhibit_title(line)
        if title is None:
            return None
        self.start_exhibit()
        self.head_exhibit(line, title)
        return Role.HEADING

    def head_exhibit(self, line: Line, title: tuple[Span, ...]) -> None:
        evident = self.documents.is_evident(text_of(title))
        self.add(paragraph_of(line, title if evident else line.spans, Kind.HEADING))

    def _take_chapter(self, line: Line) -> Role | None:
        heading = read_chapter(line) or self._article(line)
        numbers, rest = chapter_range(line.text)
        if not heading and is_group_heading(line, self.following):
            self.close(at_break=True)
            self.head_subchapter([line])
        elif numbers and self.says_no_more(line, rest):
            self.close(at_break=True)
            self.chapter = None
            self.chapters_in_range(line, numbers)
        elif heading:
            self._head_chapter(heading, line)
        else:
            return None
        return Role.HEADING

    def _head_chapter(self, heading: ChapterHeading, line: Line) -> None:
        title = heading.title
        while (more := self.following) and continues_title(more, title, line):
            title = (*title, Span(" "), *more.spans) if title else more.spans
            self.at += 1
        verdict = Action.ADOPT if heading.announced else None
        self.open_chapter(PrintedChapter(heading.old, heading.new, title, line.block.page, verdict))
        self.defining = heads_definitions(text_of(title))

    def _article(self, line: Line) -> ChapterHeading | None:
        """An article is a chapter if its sections are numbered within it."""
        article = read_article(line)
        if not article:
            return None
        first = next((heading for index, heading in self.headings.items() if index >= self.at), None)
        return article if first and first.top == (article.new or article.old) else None

    def chapters_in_range(self, line: Line, numbers: Sequence[str]) -> None:
        self.division.chapters += [
            PrintedChapter(n, n, (Span("Reserved"),), line.block.page) for n in numbers
        ]

    def _take_range(self, line: Line) -> Role | None:
        numbers, rest = read_range(line.text) if any(map(str.isdigit, line.text[:8])) else ((), "")
        if not numbers or not self.says_no_more(line, rest):
            return None
        self.close(at_break=False, following=Piece(Sort.RULE, new=numbers[0]))
        self.rules_in_range(line, numbers)
        return Role.HEADING

    def rules_in_range(self, line: Line, numbers: Sequence[str]) -> None:
        for number in numbers:
            if number not in self.reserved:
                self.begin(Piece(Sort.RULE, number, number, (Span("Reserved"),), line.block.page))
        self.reserved.update(numbers)

    def says_no_more(self, line: Line, rest: str) -> bool:
        """Whether all that is said of a range, on its line or the next, is that it is reserved."""
        if not rest and self.following and is_reserved(self.following.text):
            self.at += 1
            return True
        return is_reserved(rest)

    def _take_rule(self, line: Line) -> Role | None:
        if heading := self.headings.get(self.at - 1):
            if heading.is_section:
                self._open_section(heading, line)
            elif not (self.piece and self.piece.rule == heading.number and _CONTINUED.search(line.text)):
                self.open_rule(heading, line)
            return Role.RULE
        heading = read_heading(line)
        if heading and heading.part and heads_part(heading, line, self.piece, self.evidence.names(heading)):
            self._place_part(heading, line)
            return Role.RULE
        return None

    def _open_section(self, heading: Heading, line: Line) -> None:
        """ "8. AUDITS" heads a chapter, and any text before 8.1 is Rule 8."""
        if not self.chapter or self.chapter.number != heading.number:
            page = line.block.page
            self.open_chapter(PrintedChapter(heading.old, heading.new, heading.title, page, bare=True))
        self.open_rule(heading, line).opens_chapter = True

    def open_rule(self, heading: Heading, line: Line) -> Piece:
        title, more = heading.title, self.following
        if not title and not heading.rest and more and is_lone_title(more):
            title = more.spans
            self.at += 1
        piece = self.begin(Piece(Sort.RULE, heading.old, heading.new, title, line.block.page))
        piece.verdict = Action.ADOPT if heading.announced else None
        if heading.rest:
            piece.lines.append(paragraph_of(line, heading.rest))
        return piece

    def _place_part(self, heading: Heading, line: Line) -> None:
        piece, keys = self.piece, {rule_key(heading.old), rule_key(heading.new)}
        part = paragraph_of(line, heading.rest, line.block.kind)
        if not piece or not keys & {rule_key(piece.old), rule_key(piece.new)} - {""} or repeats(part, piece):
            piece = self.begin(Piece(Sort.RULE, heading.old, heading.new, page=line.block.page, excerpt=True))
        # "Rule 402(b)" is a signpost where (b) itself follows.
        (labels, words), more = leading_labels(part.text), self.following
        opening = more and more.block.kind is Kind.PARAGRAPH and not leading_labels(more.text)[0]
        if more and opening and labels and not words and not part_of(part.text):
            part = paragraph_of(more, (*part.spans, Span(" "), *more.spans))  # the label's own text follows
            self.at += 1
        if heading.stopped or not more or not set(leading_labels(more.text)[0]) & set(labels):
            self.add_part(part)

    def add_part(self, part: Line) -> None:
        self.add(part)

    def _take_closing(self, line: Line) -> Role | None:
        if not is_closing(line):
            return None
        # Before a signature, the letter may have gone on after the rule.
        while signs_off(line) and self.piece and any(map(is_letter_prose, self.piece.lines[-1:])):
            self.account(Role.LETTER, [self.piece.lines.pop()])
        self.close(at_break=True)
        return Role.LETTER if signs_off(line) else Role.LEGEND

    def _take_document(self, line: Line) -> Role | None:
        piece = self.piece
        if piece and piece.lines and line.is_title and self.documents.starts(line, self.following, piece):
            self.begin(Piece(Sort.OTHER, page=line.block.page))
        return None
