"""A division in the making: the line in hand, and the piece, chapter and exhibit that are open."""

import re
from collections.abc import Sequence

from ruletrail.ingest.parse.outline.lines import Line, ends_sentence
from ruletrail.ingest.parse.outline.pieces import Division, Piece, PrintedChapter, Sort
from ruletrail.ingest.parse.outline.trim import trim
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Kind, text_of


class Cursor:
    def __init__(self, lines: Sequence[Line | None], division: Division) -> None:
        self.lines = lines  # None stands for a table of contents
        self.division = division
        self.at = 0  # the index of the line after the one in hand
        self.piece: Piece | None = None
        self.chapter: PrintedChapter | None = None
        self.subchapter = ""
        self.exhibit = 0
        self.clean = self.former = False
        self.defining = False  # under a heading that says "Definitions"

    @property
    def following(self) -> Line | None:
        return self.lines[self.at] if self.at < len(self.lines) else None

    @property
    def in_rule(self) -> bool:
        return self.piece is not None and self.piece.sort is not Sort.OTHER

    @property
    def after_gap(self) -> bool:
        return bool(self.piece and self.piece.lines and self.piece.lines[-1].block.kind is Kind.GAP)

    def account(self, role: Role, lines: Sequence[Line]) -> None:
        """Records, for the ledger, what lines were taken for that are no piece's text."""
        if role is Role.RULE and self.piece:
            self.piece.head += lines
        else:
            self.division.roles |= {line.at: role for line in lines}

    def add(self, line: Line) -> None:
        (self.piece or self.begin(Piece(Sort.OTHER, page=line.block.page))).lines.append(line)

    def begin(self, piece: Piece) -> Piece:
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
        if following and following.sort is Sort.RULE:
            self._find_subchapter(piece, titles)
        if piece.opens_chapter and piece.new and not (piece.text or _says_more(piece)):
            self._drop_empty_opening(piece)

    def _find_subchapter(self, ended: Piece, titles: Sequence[Line]) -> None:
        """Titles that stand between two rules head a subchapter. On a cover they head nothing."""
        if ended.sort is Sort.OTHER and not self.chapter:
            return
        if not titles and ended.sort is Sort.OTHER and all(line.is_title for line in ended.text):
            titles = ended.text
        if titles:
            self.head_subchapter(titles)

    def _drop_empty_opening(self, piece: Piece) -> None:
        """With no text before 4.1, the line "4. COLLATERAL" is only a chapter's heading."""
        self.division.pieces.pop()
        self.account(Role.HEADING, [*piece.head, *piece.lines])
        if self.chapter:
            self.chapter.notes += piece.notes

    def head_subchapter(self, titles: Sequence[Line]) -> None:
        self.subchapter = " ".join(" ".join(line.text for line in titles).split())
        self.account(Role.HEADING, titles)

    def open_chapter(self, chapter: PrintedChapter) -> None:
        self.close(at_break=True)
        self.chapter, self.subchapter, self.defining = chapter, "", False
        self.division.chapters.append(chapter)

    def start_exhibit(self, *, keep_chapter: bool = False) -> None:
        self.close(at_break=True)
        self.exhibit, self.former = self.exhibit + 1, False
        if not keep_chapter:
            self.chapter, self.subchapter, self.defining = None, "", False


def _has_title_above(section: Piece, before: Piece) -> bool:
    """By-laws set the title of a section such as VI.2 on the line above its number."""
    in_article = section.sort is Sort.RULE and section.rule.partition(".")[0].isalpha()
    return in_article and not section.title and any(line.is_title for line in before.lines[-1:])


def _says_more(section: Piece) -> bool:
    """Whether what was taken for its title may be a title and a short text: "Refunds. None"."""
    title = text_of(section.title)
    return any(ends_sentence(title[: stop.end()]) for stop in re.finditer(r"\.(?= )", title))
