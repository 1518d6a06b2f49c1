"""Finding an exhibit's lines in what the library held before the filing."""

from collections.abc import Iterable, Sequence
from functools import cache

from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.model.compare.align import overlap, words_of
from ruletrail.model.holdings import (
    Holding,
    Holdings,
    of_chapter,
    of_name,
    of_opening,
    of_text,
    of_title,
    title_words,
)
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key

_REWORDED = 0.6  # share of words in common from which a paragraph is the rule's own, reworded
_SAME = 0.85  # and from which it is sure enough to take the paragraph to another rule
_FEWEST_WORDS = 6  # of a paragraph that can tell one rule from another
_FEWEST_TITLE_WORDS = 3
_MOST_HOMES = 12  # rules; text that stands in more is boilerplate, and says nothing


def old_words(line: Line) -> str:
    """A line's old text. An omission has none, nor has an insertion whose label alone is unmarked."""
    if line.block.kind is Kind.GAP or not any(map(str.isalnum, leading_labels(line.old)[1])):
        return ""
    return line.old


class KnownText:
    def __init__(self, holdings: Holdings) -> None:
        self._holdings = holdings
        self.rule = cache(self._rule)
        self._words = cache(self._words_by_block)

    def knows(self, rule: str) -> bool:
        return bool(rule) and self._holdings.holds(rule, of_name(rule))

    def has_chapter(self, chapter: str) -> bool:
        return bool(self._holdings.where(of_chapter(chapter)))

    def has_title(self, rule: str, title: str) -> bool:
        return self._holdings.holds(rule, of_title(title))

    def has_exactly(self, rule: str, line: Line) -> bool:
        return bool(rule and old_words(line)) and self._holdings.holds(rule, of_text(line.old))

    def starts_with(self, rule: str, line: Line) -> bool:
        """Whether a paragraph of the rule has the line's first words."""
        return self._holdings.holds(rule, of_text(line.old)[:1])

    def has(self, rule: str, line: Line) -> bool:
        """Whether the line's old text is in the rule, reworded or not."""
        if self.has_exactly(rule, line):
            return True
        return bool(old_words(line)) and self.knows(rule) and self.place(rule, line) is not None

    def place(self, rule: str, line: Line, least: float = _REWORDED) -> int | None:
        """The index of the rule's block that is most like the line's old text, the last among equals."""
        words = words_of(line.old)
        scores = [(_likeness(words, held), index) for index, held in enumerate(self._words(rule_key(rule)))]
        score, index = max(scores, default=(0.0, 0))
        return index if score >= least else None

    def homes(self, line: Line) -> list[Holding]:
        """The rules that have the line's old text, if that is long enough to tell them apart."""
        is_heading = line.is_title or line.block.kind is Kind.HEADING
        if len(old_words(line).split()) < (_FEWEST_TITLE_WORDS if is_heading else _FEWEST_WORDS):
            return []
        return self.rules_with(line)

    def rules_with(self, line: Line) -> list[Holding]:
        """The same for a line of any length."""
        keys = self._holdings.where(of_text(line.old))
        found = self._rules(keys) if len(keys) <= _MOST_HOMES else []
        return [held for held in found if self.place(held.rule, line, _SAME) is not None]

    def titled(self, title: str) -> list[Holding]:
        keys = self._holdings.where(of_title(title))
        found = self._rules(keys) if len(keys) <= _MOST_HOMES else []
        return [held for held in found if title_words(held.title) == title_words(title)]

    def named_like(self, name: str) -> list[Holding]:
        """The unnumbered parts whose names begin as this one does."""
        return self._rules(self._holdings.where(of_opening(name))[:_MOST_HOMES])

    def count(self, rule: str, lines: Sequence[Line]) -> int:
        """How many words of these lines the rule has."""
        return sum(len(line.old.split()) for line in lines if self.has(rule, line))

    def _rules(self, keys: Iterable[str]) -> list[Holding]:
        return list({held.rule: held for held in map(self.rule, keys) if held}.values())

    def _rule(self, rule: str) -> Holding | None:
        return self._holdings.rule(rule) if self.knows(rule) else None

    def _words_by_block(self, key: str) -> list[frozenset[str]]:
        held = self.rule(key)
        return [words_of(block.text) for block in held.blocks] if held else []


def _likeness(printed: frozenset[str], held: frozenset[str]) -> float:
    """An excerpt may print a sentence of a paragraph, and a page turn may have cut the library's."""
    shorter = min(len(printed), len(held))
    inside = len(printed & held) / shorter if shorter >= 2 * _FEWEST_WORDS else 0.0
    return max(overlap(printed, held), inside if inside >= _SAME else 0.0)
