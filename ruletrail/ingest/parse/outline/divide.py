"""Divides the lines of exhibits, or of a rulebook, at the headings that were solved for them."""

import re
from collections.abc import Container, Iterable, Sequence

from ruletrail.ingest.parse.outline.candidates import Evidence
from ruletrail.ingest.parse.outline.forms.contents import take_contents
from ruletrail.ingest.parse.outline.forms.definitions import (
    headed_definition,
    heads_definitions,
    run_in_definition,
)
from ruletrail.ingest.parse.outline.forms.documents import Documents, leading_titles
from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading, read_range
from ruletrail.ingest.parse.outline.forms.history_notes import (
    continues_note,
    dates_copy,
    heads_note,
    read_note,
)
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
    closes_rule,
    continues_title,
    heads_part,
    is_lone_title,
    repeats,
)
from ruletrail.ingest.parse.outline.pieces import COVER, Division, Piece, PrintedChapter, Sort
from ruletrail.ingest.parse.outline.solve import solve_headings
from ruletrail.ingest.parse.outline.trim import trim
from ruletrail.model.filing import Action
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Kind, Span, Style, text_of
from ruletrail.model.text.labels import leading_labels, part_of
from ruletrail.model.text.numbers import rule_key

_MOST_ABOVE_FIRST_RULE = 12  # lines of titles and preamble between the contents and the first rule
_CONTINUED = re.compile(r"\(cont(?:inued|[’']?d)?\.?\)$", re.IGNORECASE)


class Divider:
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
        self.lines, contents = take_contents([line for line in lines if not is_filler(line)], kept)
        self.division = Division(contents=contents, roles=dict.fromkeys(contents.places, Role.CONTENTS))
        self.cited = tuple(cited)
        named, listed = (frozenset(map(rule_key, numbers)) for numbers in (self.cited, contents.numbers))
        self.evidence = Evidence(documents, named, listed, self.is_book, sections_are_rules)
        self.headings = solve_headings(self.lines, self.evidence)
        self.part_titles = set(unnumbered_parts(self.lines, self.headings, contents.titles))
        self.documents = documents
        self.at = 0  # the index of the line after the one in hand
        self.reserved: set[str] = set()
        self.piece: Piece | None = None
        self.chapter: PrintedChapter | None = None
        self.subchapter = ""
        self.exhibit = 0
        self.clean = self.former = False
        self.defining = False  # under a heading that says "Definitions"

    def run(self) -> Division:
        while self.at < len(self.lines):
            start, line = self.at, self.lines[self.at]
            self.at += 1
            if line is None:
                self._pass_contents()
            elif role := self.take(line):
                self._account(role, list(filter(None, self.lines[start : self.at])))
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

    def _account(self, role: Role, lines: Sequence[Line]) -> None:
        if role is Role.RULE and self.piece:
            self.piece.head += lines
        else:
            self.division.roles |= {line.at: role for line in lines}

    def take(self, line: Line) -> Role | None:
        if line.is_row:
            return self._take_note(line) if self.is_book and len(line.block.cells) == 1 else None
        if line.block.kind in (Kind.GAP, Kind.FOOTNOTE):
            return None
        return self.take_heading(line) or self.take_unnumbered(line)

    def take_heading(self, line: Line) -> Role | None:
        return (
            self._take_note(line)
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
        return self._take_definition(line) or self._take_document(line)

    @property
    def following(self) -> Line | None:
        return self.lines[self.at] if self.at < len(self.lines) else None

    @property
    def in_rule(self) -> bool:
        return self.piece is not None and self.piece.sort is not Sort.OTHER

    def add(self, line: Line) -> None:
        (self.piece or self.open(Piece(Sort.OTHER, page=line.block.page))).lines.append(line)

    def open(self, piece: Piece) -> Piece:
        self.close(at_break=piece.sort is Sort.OTHER, following=piece)
        piece.under_chapter = not self.division.pieces or self.division.pieces[-1].chapter is not self.chapter
        piece.chapter, piece.subchapter = self.chapter, self.subchapter
        piece.exhibit, piece.clean, piece.former = self.exhibit, self.clean, self.former
        self.piece = piece
        self.division.pieces.append(piece)
        return piece

    def close(self, *, at_break: bool, following: Piece | None = None) -> None:
        """Ends the open piece: `at_break` of a chapter, exhibit or document rather than at the next rule."""
        piece, self.piece = self.piece, None
        if not piece:
            return
        piece.next_rule = following.rule if following else ""
        if following and _has_title_above(following, piece):
            title = piece.lines.pop()
            following.title, following.head = title.spans, [title]
        titles = trim(piece, at_break, following)
        self.division.strays += titles
        if piece.sort is Sort.OTHER and self.chapter and all(line.is_title for line in piece.text):
            titles = titles or piece.text
        on_cover = piece.sort is Sort.OTHER and not self.chapter
        if following and following.sort is Sort.RULE and titles and not on_cover:
            self._head_subchapter(titles)
        if piece.opens_chapter and not piece.text and piece.new:
            self.division.pieces.pop()
            self._account(Role.HEADING, [*piece.head, *piece.lines])
            if self.chapter:
                self.chapter.notes += piece.notes

    def _head_subchapter(self, titles: Sequence[Line]) -> None:
        self.subchapter = " ".join(" ".join(line.text for line in titles).split())
        self._account(Role.HEADING, titles)

    def start_exhibit(self, *, keep_chapter: bool = False) -> None:
        self.close(at_break=True)
        self.exhibit, self.former = self.exhibit + 1, False
        if not keep_chapter:
            self.chapter, self.subchapter, self.defining = None, "", False

    def _take_note(self, line: Line) -> Role | None:
        if heads_note(line.text) and self.following and read_note(self.following.text):
            return Role.HISTORY
        note = read_note(line.text, closing=self.is_book and closes_rule(line, self.piece, self.following))
        piece = self.piece
        under_text = note and piece and (self.in_rule or len(piece.lines) > len(leading_titles(piece.lines)))
        if not note or not (under_text or self.chapter):
            return None  # on a cover, "Amended June 1, 2026" dates the book
        parts = [line.text]
        while (more := self.following) and continues_note(parts[-1], more.text) and not read_heading(more):
            parts.append(more.text)
            self.at += 1
        note = (read_note(" ".join(parts)) or note) if parts[1:] else note
        if piece and under_text and not (note.for_chapter and self.chapter):
            piece.notes.append(note)
        elif self.chapter and not (self.division.chapters[0] is self.chapter and dates_copy(line.text)):
            self.chapter.notes.append(note)
        return Role.HISTORY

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
        if not heading and is_group_heading(line, self.following):
            self.close(at_break=True)
            self._head_subchapter([line])
            return Role.HEADING
        numbers, rest = chapter_range(line.text)
        if numbers and self.says_no_more(line, rest):
            self.close(at_break=True)
            self.chapter = None
            self.chapters_in_range(line, numbers)
            return Role.HEADING
        if not heading:
            return None
        title = heading.title
        while (more := self.following) and continues_title(more, title, line):
            title = (*title, Span(" "), *more.spans) if title else more.spans
            self.at += 1
        verdict = Action.ADOPT if heading.announced else None
        self._open_chapter(PrintedChapter(heading.old, heading.new, title, line.block.page, verdict))
        self.defining = heads_definitions(text_of(title))
        return Role.HEADING

    def _article(self, line: Line) -> ChapterHeading | None:
        """An article is a chapter if its sections are numbered within it."""
        article = read_article(line)
        if not article:
            return None
        first = next((heading for index, heading in self.headings.items() if index >= self.at), None)
        return article if first and first.top == (article.new or article.old) else None

    def _open_chapter(self, chapter: PrintedChapter) -> None:
        self.close(at_break=True)
        self.chapter, self.subchapter, self.defining = chapter, "", False
        self.division.chapters.append(chapter)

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
                self.open(Piece(Sort.RULE, number, number, (Span("Reserved"),), line.block.page))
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
            self._open_chapter(PrintedChapter(heading.old, heading.new, heading.title, page, bare=True))
        self.open_rule(heading, line).opens_chapter = True

    def open_rule(self, heading: Heading, line: Line) -> Piece:
        title, more = heading.title, self.following
        if not title and not heading.rest and more and is_lone_title(more):
            title = more.spans
            self.at += 1
        piece = self.open(Piece(Sort.RULE, heading.old, heading.new, title, line.block.page))
        piece.verdict = Action.ADOPT if heading.announced else None
        if heading.rest:
            piece.lines.append(paragraph_of(line, heading.rest))
        return piece

    def _place_part(self, heading: Heading, line: Line) -> None:
        piece, keys = self.piece, {rule_key(heading.old), rule_key(heading.new)}
        part = paragraph_of(line, heading.rest, line.block.kind)
        if not piece or not keys & {rule_key(piece.old), rule_key(piece.new)} - {""} or repeats(part, piece):
            piece = self.open(Piece(Sort.RULE, heading.old, heading.new, page=line.block.page, excerpt=True))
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
            self._account(Role.LETTER, [self.piece.lines.pop()])
        self.close(at_break=True)
        return Role.LETTER if signs_off(line) else Role.LEGEND

    def _take_definition(self, line: Line) -> Role | None:
        piece = self.piece
        after_gap = piece is not None and bool(piece.lines) and piece.lines[-1].block.kind is Kind.GAP
        if piece and piece.sort is Sort.RULE:
            apart = after_gap and not self.defining and not heads_definitions(text_of(piece.title))
            found = headed_definition(line, self.following, False) if apart else None
        elif piece and piece.sort is Sort.OTHER and not self.defining and self._is_document(piece):
            return None
        else:
            self.defining = self.defining or (line.is_title and heads_definitions(line.text))
            found = None
            if not (line.is_title and self.following and self._opens_something(self.following, line)):
                plain = not piece or (piece.headed and not any(s.style & Style.BOLD for s in piece.title))
                found = headed_definition(line, self.following, self.defining, plain=plain)
            # Under a term that is a heading, a paragraph that opens with a term is its text.
            if not found and not (piece and piece.headed and not (after_gap and piece.lines[1:])):
                found = run_in_definition(line, self.defining)
        if not found:
            return None
        self.open(found)
        return Role.RULE

    def _opens_something(self, line: Line, title: Line) -> bool:
        """Whether the title stands over a rule, or over definitions at large."""
        over_definitions = heads_definitions(title.text) and run_in_definition(line, True)
        return bool(over_definitions or read_heading(line))

    def _is_document(self, piece: Piece) -> bool:
        return any(self.documents.is_evident(title.text) for title in leading_titles(piece.lines))

    def _take_document(self, line: Line) -> Role | None:
        piece = self.piece
        if piece and piece.lines and line.is_title and self.documents.starts(line, self.following, piece):
            self.open(Piece(Sort.OTHER, page=line.block.page))
        return None


def _has_title_above(section: Piece, before: Piece) -> bool:
    """By-laws set the title of a section such as VI.2 on the line above its number."""
    in_article = section.sort is Sort.RULE and section.rule.partition(".")[0].isalpha()
    return in_article and not section.title and any(line.is_title for line in before.lines[-1:])
