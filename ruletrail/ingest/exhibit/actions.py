"""What a filing does to each rule that it prints."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.ingest.exhibit.gaps import GAP, settle_tail, tidy, with_skips, without_separators
from ruletrail.ingest.exhibit.lines import is_reserved
from ruletrail.ingest.exhibit.omissions import omits_words
from ruletrail.ingest.exhibit.pieces import Division, Piece, PrintedChapter, Sort
from ruletrail.model.filing import Action, Amendment, Letter
from ruletrail.model.labels import leading_labels, readings
from ruletrail.model.numbering import chapter_of, is_number, rule_key
from ruletrail.model.outline import outline, span_sides
from ruletrail.model.text import Block, Kind, Mark, Span, is_marked, with_mark
from ruletrail.model.views import accept, accept_spans

WORDS_OMITTED = "The filing prints stars in the middle of a paragraph, where it leaves out words."


class Judge:
    """Weighs a rule's marks against what the letter, the contents and the instructions say."""

    def __init__(
        self, letter: Letter, division: Division, printed: Sequence[Piece], marks_lost: bool
    ) -> None:
        self._letter = letter
        self._division = division
        self._marks_lost = marks_lost
        self._named = _keys(*letter.named_rules, *letter.new_rules, *letter.repealed_rules)
        self._named_chapters = _keys(*letter.named_chapters, *letter.new_chapters)
        self._marked_exhibits = {piece.exhibit for piece in printed if piece.marked}
        self._listed = _keys(*(entry.rule for entry in division.contents.entries))
        self._listed_chapters = {chapter_of(entry.rule) for entry in division.contents.entries}
        self._new = _keys(*letter.new_rules) | division.contents.inserted
        self._repealed = _keys(*letter.repealed_rules)
        self._new_chapters = _keys(*letter.new_chapters, *_chapters(division.chapters, Action.ADOPT))
        self.repealed_chapters = tuple(
            dict.fromkeys([*letter.repealed_chapters, *_chapters(division.chapters, Action.REPEAL, printed)])
        )
        # Chapters in which something accounts for the letter's naming them.
        self._explained = {
            _chapter_key(piece)
            for piece in printed
            if piece.marked or rule_key(piece.rule) in self._named or self._is_called_new(piece)
        }

    def amendment(self, piece: Piece) -> Amendment | None:
        """None for a heading that is printed only to say that its rule is unchanged or reserved."""
        action = self._action(piece)
        return _amendment(piece, action, self._division.separated) if action else None

    def copy(self, piece: Piece) -> Amendment | None:
        if not piece.text:
            return None
        found = _amendment(replace(piece, old=piece.rule), Action.RESTATE, self._division.separated)
        return replace(found, title=accept_spans(found.title), blocks=outline(accept(found.blocks)))

    def is_new(self, piece: Piece) -> bool:
        return bool(piece.text) and self._action(piece) is Action.ADOPT

    def _action(self, piece: Piece) -> Action | None:
        old_title, new_title = span_sides(piece.title)
        had = any(line.old and not is_reserved(line.old) for line in piece.text)
        has = any(line.new and not is_reserved(line.new) for line in piece.text)
        inserts = any(line.new and line.new != line.old and not is_reserved(line.new) for line in piece.text)
        reserved = is_reserved(new_title) or any(is_reserved(line.new) for line in piece.text if not has)
        whole = not piece.excerpt and _is_whole(piece)

        if not has and (not piece.new or (reserved and piece.marked and (had or _is_name(old_title)))):
            return Action.REPEAL
        if had and not has and whole and (len(piece.text) == len(piece.lines) or not new_title):
            return Action.REPEAL
        if self._is_called_repealed(piece) and not inserts and piece.old == piece.rule:
            return Action.REPEAL
        if not has and (reserved or not piece.old):
            named = reserved and piece.old and not piece.marked and rule_key(piece.rule) in self._named
            return Action.REPEAL if named else Action.ADOPT if _is_name(new_title) else None
        if has and piece.old in ("", piece.new) and self._is_adopted(piece, had, whole, old_title):
            return Action.ADOPT
        if piece.marked:
            return Action.RESTATE if self._marks_lost else Action.AMEND
        if not has:
            return None
        return Action.RESTATE if self._is_changed_unmarked(piece) else Action.SHOW

    def _is_adopted(self, piece: Piece, had: bool, whole: bool, old_title: str) -> bool:
        kept = any(
            span.mark is Mark.KEPT and any(map(str.isalnum, span.text))
            for line in piece.text
            if not is_reserved(line.old)
            for span in line.spans
        )
        if not kept and (not piece.old or (not had and _was_reserved(piece, old_title))):
            return True
        unmarked = not any(line.block.marked for line in piece.text)
        if self._is_called_new(piece) and _is_whole(piece):
            return not kept or unmarked or self._marks_lost or not (piece.old and had and piece.marked)
        if not piece.old:
            return unmarked and rule_key(piece.rule) not in self._named
        # No rule was ever without text, so one that is inserted from its first provision on is new.
        first = leading_labels(piece.text[0].new)[0][:1]
        from_start = (bool(first) and 1 in readings(first[0]).values()) or (
            is_marked(piece.title) and not old_title
        )
        return not had and whole and from_start and len(piece.text) == len(piece.lines)

    def _is_called_new(self, piece: Piece) -> bool:
        key = rule_key(piece.rule)
        if piece.verdict is Action.ADOPT or key in self._new or _chapter_key(piece) in self._new_chapters:
            return True
        # With its underline lost, a new rule still shows by its absence from its chapter's contents.
        unlisted = key not in self._listed and chapter_of(piece.rule) in self._listed_chapters - {""}
        lost = self._marks_lost or piece.exhibit not in self._marked_exhibits
        return lost and unlisted and not self._division.contents.partial and key not in self._named

    def _is_called_repealed(self, piece: Piece) -> bool:
        in_repealed = _chapter_key(piece) in _keys(*self.repealed_chapters) - self._new_chapters
        if piece.verdict is Action.REPEAL:
            return True
        # Marks that leave some of it standing outweigh the letter.
        spared = piece.marked and any(line.new and not is_reserved(line.new) for line in piece.text)
        called = in_repealed or rule_key(piece.rule) in self._repealed - self._new
        return called and (self._marks_lost or not spared) and not piece.clean

    def _is_changed_unmarked(self, piece: Piece) -> bool:
        """Whether text without marks is a change, rather than context."""
        if piece.exhibit in self._marked_exhibits and not self._marks_lost:
            return False
        if rule_key(piece.rule) in self._named or piece.verdict or piece.sort is Sort.OTHER:
            return True
        chapter = _chapter_key(piece)
        if chapter in self._named_chapters:
            return chapter not in self._explained
        if self._marked_exhibits and not self._marks_lost:
            return False
        return piece.sort is Sort.DEFINITION or not set(self._letter.named_rules) - set(
            self._letter.new_rules
        )


def _amendment(piece: Piece, action: Action, separated: bool) -> Amendment:
    blocks = [line.block for line in piece.lines]
    title = piece.title
    caveats: tuple[str, ...] = ()
    if action is Action.ADOPT:
        blocks = [_wholly(block, Mark.INSERTED) for block in accept(without_separators(blocks))]
        title = with_mark(accept_spans(title), Mark.INSERTED)
    elif action is Action.REPEAL:
        struck = [line.block for line in piece.lines if line.old and not is_reserved(line.old)]
        blocks = [block.map_spans(_struck) if block.kind is not Kind.GAP else block for block in struck]
        blocks = without_separators(blocks)
    else:
        blocks, caveats = settle_tail(piece, blocks, separated)
        blocks = with_skips(blocks or [GAP], piece.excerpt or _adds_unplaced(piece))
        caveats += (WORDS_OMITTED,) * any(map(omits_words, blocks))
    chapter = _chapter_over(piece)
    rule = piece.old or piece.rule if action is Action.REPEAL else piece.rule
    renumbered = action in (Action.AMEND, Action.RESTATE) and rule_key(piece.old) not in ("", rule_key(rule))
    return Amendment(
        action,
        rule,
        title,
        outline(tidy(blocks)),
        old_rule=piece.old if renumbered else "",
        chapter=chapter.number if chapter else "",
        chapter_title=chapter.name if chapter else "",
        page=piece.page,
        caveats=caveats,
    )


def _adds_unplaced(piece: Piece) -> bool:
    """All that is printed of an existing rule is inserted, so its old text was left out in silence."""
    return len(piece.text) == len(piece.lines) and not any(line.old for line in piece.lines)


def _is_whole(piece: Piece) -> bool:
    """Whether nothing is left out, but for stars after its end."""
    blocks = without_separators([line.block for line in piece.lines])
    return all(block.kind is not Kind.GAP for block in with_skips(blocks, False) if blocks)


def _wholly(block: Block, mark: Mark) -> Block:
    return block if block.kind is Kind.GAP else block.map_spans(lambda spans: with_mark(spans, mark))


def _struck(spans: Sequence[Span]) -> tuple[Span, ...]:
    return with_mark((span for span in spans if span.mark in (Mark.KEPT, Mark.DELETED)), Mark.DELETED)


def _is_name(title: str) -> bool:
    return bool(title) and not is_reserved(title)


def _was_reserved(piece: Piece, old_title: str) -> bool:
    return is_reserved(old_title) or any(is_reserved(line.old) for line in piece.text)


def _keys(*rules: str) -> set[str]:
    return {rule_key(rule) for rule in rules}


def _chapter_over(piece: Piece) -> PrintedChapter | None:
    """The chapter heading above it, unless its number shows that it is from another chapter."""
    chapter, implied = piece.chapter, chapter_of(piece.rule)
    if not chapter or piece.sort is Sort.OTHER:
        return None
    own = not implied or not is_number(chapter.number) or implied in (chapter.old, chapter.new)
    return chapter if own or (len(chapter.number) > 1 and piece.rule.startswith(chapter.number)) else None


def _chapter_key(piece: Piece) -> str:
    chapter = _chapter_over(piece)
    return rule_key(chapter.number if chapter else chapter_of(piece.rule))


def _chapters(chapters: Sequence[PrintedChapter], action: Action, printed: Sequence[Piece] = ()) -> list[str]:
    """The chapters that the exhibit adopts, or repeals, by an instruction or by the marks on their headings."""
    standing = {id(piece.chapter) for piece in printed if any(line.new for line in piece.text)}
    found = []
    for chapter in chapters:
        old, new = span_sides(chapter.title)
        if action is Action.ADOPT:
            marked = not chapter.old or (is_reserved(old) and _is_name(new))
        else:
            marked = (not chapter.new or (_is_name(old) and is_reserved(new))) and id(chapter) not in standing
        if marked or chapter.verdict is action:
            found.append(chapter.number)
    return found
