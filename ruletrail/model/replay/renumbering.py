"""Renumberings that no filing shows: a rulebook prints a known rule's title and text under another number."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from ruletrail.model.compare.align import overlap, words_of
from ruletrail.model.filing import Action
from ruletrail.model.replay.absences import is_vacant
from ruletrail.model.replay.event_order import in_order
from ruletrail.model.replay.events import Amending, Printing
from ruletrail.model.rulebook import NoteAction
from ruletrail.model.text.blocks import Block, Kind, one_line
from ruletrail.model.text.numbers import chapter_of, is_number, rule_key
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept

# Shares of words in common. Figures do not count, since a renumbering changes a rule's citations too.
ALIKE_UNDER_ITS_TITLE = 0.6  # the title tells the rule apart, and the missing filing may have amended it
ALIKE_OTHERWISE = 0.95  # contract chapters repeat one another's rules almost word for word
FEWEST_TELLING = 8  # words; fewer, such as "No stipulation.", identify no rule without its title

TextOf = Callable[[Amending | Printing], Sequence[Block]]


@dataclass(frozen=True, slots=True)
class Renumbering:
    file: str  # the rulebook that prints the new number
    old: str
    new: str


@dataclass
class _Rule:
    """A rule as the sources have last shown it."""

    number: str
    title: str
    chapter: str
    chapter_title: str
    day: date
    sources: tuple[Amending | Printing, ...]
    text_of: TextOf

    @cached_property
    def text(self) -> tuple[frozenset[str], bool]:
        """Its words, and whether they are all of them."""
        words: frozenset[str] = frozenset()
        for source in reversed(self.sources):
            blocks = self.text_of(source)
            words |= words_of(one_line(b for b in accept(blocks) if b.kind is not Kind.GAP))
            if all(block.kind is not Kind.GAP for block in blocks):
                return words, True
        return words, False

    @cached_property
    def without_figures(self) -> frozenset[str]:
        return frozenset(word for word in self.text[0] if not word[0].isdecimal())

    @cached_property
    def key(self) -> str:
        return rule_key(self.number)


def find_renumberings(
    amendings: Iterable[Amending], printings: Iterable[Printing], text_of: TextOf
) -> list[Renumbering]:
    """Those of one exchange. The events may lack their text: `text_of` is asked for the few that matter."""
    lasting = [e for e in amendings if e.day and e.amendment.effective and not e.amendment.effective.ends]
    known: dict[str, _Rule] = {}
    found: list[Renumbering] = []
    sources: list[Amending | Printing] = [*in_order(lasting), *printings]
    for (day, _), together in groupby(sorted(sources, key=_moment), _moment):
        events = list(together)
        for _, filing in groupby((e for e in events if isinstance(e, Amending)), lambda e: e.submission):
            _enter_filing(known, list(filing), day, text_of)
        book = [e for e in events if isinstance(e, Printing) and is_number(e.rule.rule)]
        found += _enter_rulebook(known, book, text_of) if book else ()
    return sorted(found, key=lambda move: (move.file, move.new))


def _moment(event: Amending | Printing) -> tuple[date, bool]:
    if isinstance(event, Printing):
        return event.snapshot.as_of, True
    return event.day or date.max, False


def _folded(title: str) -> str:
    return wording(title).casefold().rstrip(".")


def _enter_filing(known: dict[str, _Rule], events: Sequence[Amending], day: date, text_of: TextOf) -> None:
    before = [known.pop(rule_key(e.amendment.old_rule or e.amendment.rule), None) for e in events
              if e.amendment.action is not Action.ADOPT]  # fmt: skip
    earlier = {rule.key: rule for rule in before if rule}
    for event in events:
        amendment = event.amendment
        if amendment.action is Action.REPEAL or not is_number(amendment.rule):
            continue
        was = earlier.get(rule_key(amendment.old_rule or amendment.rule))
        was = None if amendment.action is Action.ADOPT else was
        stays = was if not amendment.old_rule else None
        known[rule_key(amendment.rule)] = _Rule(
            amendment.rule,
            _folded(amendment.new_title) or (was.title if was else ""),
            amendment.chapter or (stays.chapter if stays else chapter_of(amendment.rule)),
            _folded(amendment.chapter_title) or (stays.chapter_title if stays else ""),
            day,
            (*(was.sources if was else ()), event),
            text_of,
        )


def _enter_rulebook(known: dict[str, _Rule], book: Sequence[Printing], text_of: TextOf) -> list[Renumbering]:
    printed = {rule_key(printing.rule.rule): _printed(printing, text_of) for printing in book}
    chapters = {rule.chapter for rule in printed.values()}
    titles = {rule.chapter_title for rule in printed.values()} - {""}
    # A rule of a chapter that the book leaves out has not left its number.
    covered = {key: r for key, r in known.items() if r.chapter in chapters or r.chapter_title in titles}
    staying = {key for key, rule in known.items() if key in printed and _stays(rule, printed[key])}
    left, come = (
        [rule for key, rule in side.items() if key not in staying and not is_vacant(rule.title)]
        for side in (covered, printed)
    )
    counts = Counter(r.title for r in known.values()) | Counter(r.title for r in printed.values())
    moves = [
        Renumbering(source.snapshot.file, old.number, new.number)
        for old, new in _matches(left, come, {title for title, count in counts.items() if count == 1})
        for source in new.sources
        if isinstance(source, Printing) and old.key != new.key
    ]
    for move in moves:
        del known[rule_key(move.old)]
    known.update(printed)
    return moves


def _printed(printing: Printing, text_of: TextOf) -> _Rule:
    rule, snapshot = printing.rule, printing.snapshot
    heading = next((chapter.title for chapter in snapshot.chapters if chapter.number == rule.chapter), "")
    return _Rule(
        rule.rule, _folded(rule.title), rule.chapter, _folded(heading), snapshot.as_of, (printing,), text_of
    )


def _stays(old: _Rule, new: _Rule) -> bool:
    same_chapter = old.chapter_title == new.chapter_title or not (old.chapter_title and new.chapter_title)
    return bool(old.title) and old.title == new.title and same_chapter


def _matches(left: Sequence[_Rule], come: Sequence[_Rule], unique: set[str]) -> Iterator[tuple[_Rule, _Rule]]:
    """The likest pairs first. Of equally like pairs that share a rule, none is believed."""
    scored = [
        (score, i, j)
        for i, old in enumerate(left)
        for j, new in enumerate(come)
        if (score := _likeness(old, new, old.title in unique))
    ]
    olds: set[int] = set()
    news: set[int] = set()
    for _, equal in groupby(sorted(scored, reverse=True), lambda found: found[0]):
        pairs = [(i, j) for _, i, j in equal if i not in olds and j not in news]
        old_counts, new_counts = Counter(i for i, _ in pairs), Counter(j for _, j in pairs)
        yield from ((left[i], come[j]) for i, j in pairs if old_counts[i] == new_counts[j] == 1)
        olds.update(old_counts)
        news.update(new_counts)


def _likeness(old: _Rule, new: _Rule, has_unique_title: bool) -> tuple[float, bool, bool] | None:
    """How well they match, to rank by; None if they are not one rule."""
    same_number = old.key == new.key
    same_title = bool(old.title) and old.title == new.title
    same_chapter = old.chapter == new.chapter or "" != old.chapter_title == new.chapter_title
    if not (same_title or same_chapter) or (not same_number and _adopted_after(new, old.day)):
        return None
    (before, whole), (after, _) = old.text, new.text
    told_apart = same_number or (same_title and (same_chapter or has_unique_title))
    if len(before) < FEWEST_TELLING and not (told_apart and whole):
        return None
    needed = ALIKE_UNDER_ITS_TITLE if told_apart else ALIKE_OTHERWISE
    if _share(old.without_figures, new.without_figures, whole=whole) < needed:
        return None
    return _share(before, after, whole=whole), same_title, same_number


def _share(before: frozenset[str], after: frozenset[str], *, whole: bool) -> float:
    if not before:
        return float(not after)  # a heading over sub-rules has no text of its own
    return overlap(before, after) if whole else len(before & after) / len(before)


def _adopted_after(rule: _Rule, day: date) -> bool:
    notes = (entry for source in rule.sources if isinstance(source, Printing) for entry in source.history)
    return any(entry.action is NoteAction.ADOPTED and entry.day > day for entry in notes)
