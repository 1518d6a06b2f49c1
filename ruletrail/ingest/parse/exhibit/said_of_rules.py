"""What the letter, the contents and the exhibit's instructions say of a rule, apart from its marks."""

import re
from collections.abc import Iterable, Sequence

from ruletrail.ingest.parse.outline.forms.documents import stems
from ruletrail.ingest.parse.outline.lines import is_reserved
from ruletrail.ingest.parse.outline.pieces import Division, Piece, PrintedChapter, Sort
from ruletrail.model.filing import Action, Letter
from ruletrail.model.part40.routes import LISTING_ROUTES
from ruletrail.model.text.blocks import text_of
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.outline import span_sides
from ruletrail.model.text.patterns import Patterns, Row

_PRODUCT = re.compile(r"\w.*?\b(?:futures?|options?|swaps?|contracts?)\b", re.IGNORECASE)
_OPENING = 1500  # characters: a letter names the product that it lists in its first paragraph
_ALL_NEW = Patterns(
    Row(r"^(?!.*\b(?:amend|revis|chang)).*\bnew rules\b", "It submits these new rules"), flags=re.DOTALL
)
_ATTACHES = Patterns(Row(r"\b(?:exhibit|appendix|attach(?:ed|ment)|enclos(?:ed|ure))", "as Exhibit A shows"))


class SaidOfRules:
    def __init__(
        self, letter: Letter, division: Division, printed: Sequence[Piece], marks_lost: bool
    ) -> None:
        self.marks_lost = marks_lost
        self._letter = letter
        self._printed = printed
        self._contents = division.contents
        self._listed = _keys(entry.rule for entry in division.contents.entries)
        self._listed_chapters = {chapter_of(entry.rule) for entry in division.contents.entries} - {""}
        self._named = _keys((*letter.named_rules, *letter.new_rules, *letter.repealed_rules))
        self._new = _keys(letter.new_rules) | division.contents.inserted
        self._repealed = _keys(letter.repealed_rules) - self._new
        self._named_chapters = _keys((*letter.named_chapters, *letter.new_chapters))
        self._new_chapters = _keys(
            (*letter.new_chapters, *(c.number for c in division.chapters if _is_new(c)))
        )
        lists = any(route.startswith(LISTING_ROUTES) for route in letter.regulations)
        self._listing = stems(f"{letter.subject} {letter.text[:_OPENING]}") if lists else ""

        # Marks that leave some of a chapter standing outweigh all else.
        spared = {piece.chapter_key for piece in printed if _stands(piece)}
        standing = {id(piece.chapter) for piece in printed if piece.has_text}
        # A struck "2. Securities" may be any list's item, so it repeals only what is printed under it.
        struck = (c.number for c in division.chapters if not c.bare and _is_repealed(c, id(c) in standing))
        called = dict.fromkeys((*letter.repealed_chapters, *struck))
        self.repealed_chapters = tuple(c for c in called if marks_lost or rule_key(c) not in spared)
        self._repealed_chapters = _keys(self.repealed_chapters) - self._new_chapters

        # A speck taken for a mark in an unmarked new chapter does not make its exhibit a blackline.
        self._marked_exhibits = {
            piece.exhibit
            for piece in printed
            if piece.marked and not (piece.had_text and self.in_new_chapter(piece))
        }
        # Chapters in which something accounts for the letter's naming them.
        self._explained = {p.chapter_key for p in printed if p.marked or self.names(p) or self.calls_new(p)}

    def names(self, piece: Piece) -> bool:
        return rule_key(piece.rule) in self._named

    def in_new_chapter(self, piece: Piece) -> bool:
        return piece.chapter_key in self._new_chapters and not self.names(piece)

    def calls_new(self, piece: Piece) -> bool:
        key = rule_key(piece.rule)
        if piece.verdict is Action.ADOPT or key in self._new or piece.chapter_key in self._new_chapters:
            return True
        if not self._could_hide_marks(piece) or piece.sort is not Sort.RULE:
            return False
        if not self._named and not self._marked_exhibits and _ALL_NEW.search(self._letter.text[:_OPENING]):
            return True
        unlisted = key not in self._listed and chapter_of(piece.rule) in self._listed_chapters
        return (unlisted and not self._contents.partial and not self.names(piece)) or self._is_listed_product(
            piece
        )

    def calls_repealed(self, piece: Piece) -> bool:
        called = piece.chapter_key in self._repealed_chapters or rule_key(piece.rule) in self._repealed
        spared = piece.clean or (_stands(piece) and not self.marks_lost)
        return piece.verdict is Action.REPEAL or (called and not spared)

    def calls_changed(self, piece: Piece) -> bool:
        """Whether text without marks is a change, rather than context."""
        if not self._could_hide_marks(piece):
            return False
        if self.names(piece) or piece.verdict or piece.sort is Sort.OTHER:
            return True
        if piece.chapter_key in self._named_chapters:
            return piece.chapter_key not in self._explained
        if self._marked_exhibits and not self.marks_lost:
            return False
        return piece.sort is Sort.DEFINITION or _keys(self._letter.named_rules) <= self._new

    def unprinted_repeals(self) -> list[str]:
        """Rules that only the letter repeals; none if its exhibits are in another file."""
        if not self._printed and _ATTACHES.search(self._letter.text):
            return []
        unprinted = self._repealed - _keys(number for p in self._printed for number in (p.old, p.new))
        return [rule for rule in self._letter.repealed_rules if rule_key(rule) in unprinted]

    def _could_hide_marks(self, piece: Piece) -> bool:
        return self.marks_lost or piece.exhibit not in self._marked_exhibits

    def _is_listed_product(self, piece: Piece) -> bool:
        """Whether the letter lists a product, and the rule or its chapter bears that product's name."""
        titles = (text_of(piece.title), piece.own_chapter.name if piece.own_chapter else "")
        products = (match[0] for title in titles if (match := _PRODUCT.match(title)))
        return not piece.marked and any(" " in name and stems(name) in self._listing for name in products)


def _stands(piece: Piece) -> bool:
    """Whether its marks leave it in force."""
    return piece.marked and piece.has_text and bool(piece.new)


def _is_new(chapter: PrintedChapter) -> bool:
    old, new = span_sides(chapter.title)
    return chapter.verdict is Action.ADOPT or not chapter.old or (is_reserved(old) and not is_reserved(new))


def _is_repealed(chapter: PrintedChapter, has_text: bool) -> bool:
    old, new = span_sides(chapter.title)
    struck = not chapter.new or (bool(old) and not is_reserved(old) and is_reserved(new))
    return chapter.verdict is Action.REPEAL or (struck and not has_text)


def _keys(rules: Iterable[str]) -> set[str]:
    return {rule_key(rule) for rule in rules}
