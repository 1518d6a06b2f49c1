"""The rulebook on a day."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ruletrail.model.answers import Book
from ruletrail.model.rules import PREAMBLE, RuleVersion, Status
from ruletrail.model.text.citations import find_references
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_number, rule_key
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.layout import provision_anchors, slug, unique
from ruletrail.render.report import Facts, Links, Note, Report, Section, caveats, facts, words
from ruletrail.render.reports.current_through import currency
from ruletrail.render.reports.phrases import joined, rule_heading
from ruletrail.render.reports.rule import chapter_heading, rule_parts, warnings

_UNOFFICIAL = "Compiled by ruletrail from the sources above. It is not the exchange’s official rulebook."
_PAGE_PER_CHAPTER = 40  # rules in a book; in a smaller one, chapters run on
_NO_CHAPTER = "Texts outside any chapter"


class Chapter(NamedTuple):
    number: str  # empty for texts outside any chapter
    title: str
    anchor: str
    rules: list[tuple[RuleVersion, str]]  # each with its anchor


def book_report(book: Book) -> Report:
    anchors = rule_anchors(book.rules)
    return Report(
        book_title(book),
        tuple(_sections(book.rules, anchors)),
        kicker=book.exchange_name or book.exchange,
        front=(book_facts(book), *caveats(book.caveats), Note(_UNOFFICIAL, "aside")),
        head=f"{book.exchange} rulebook as of {long_date(book.as_of)}",
        contents=len(book.rules) > 1,
        # Among several exchanges' rules, a bare number could lead to the wrong one's.
        links=cross_references(book.rules if len(_exchanges(book.rules)) == 1 else (), anchors),
    )


def _exchanges(rules: Sequence[RuleVersion]) -> set[str]:
    return {version.exchange for version in rules}


def book_title(book: Book) -> str:
    return f"{f'Chapter {book.chapter}' if book.chapter else 'Rulebook'} as of {long_date(book.as_of)}"


def book_facts(book: Book) -> Facts:
    return facts(
        ("Exchange", book.exchange),
        currency(book.current_through, book.as_of),
        ("Coverage", _coverage(book.rules)),
        ("Gaps", _gaps(book.rules)),
        ("Sources", capital("; ".join(book.sources))),
    )


def _coverage(rules: Sequence[RuleVersion]) -> str:
    numbered = sum(is_number(version.rule) for version in rules)
    chapters = len({(version.exchange, version.chapter) for version in rules if version.chapter})
    others = len(rules) - numbered
    return joined(
        count(numbered, "numbered rule"),
        f"and {count(others, 'unnumbered text')}" if others else "",
        f"in {count(chapters, 'chapter')}" if chapters else "",
        between=" ",
    )


def _gaps(rules: Sequence[RuleVersion]) -> str:
    unknown = sum(version.status is Status.UNKNOWN for version in rules)
    partial = sum(not version.complete for version in rules) - unknown
    with_caveats = sum(bool(version.caveats) for version in rules)
    found = joined(
        f"{count(unknown, 'rule')} with no known text" if unknown else "",
        f"{count(partial, 'rule')} known only in part" if partial else "",
        f"{count(with_caveats, 'rule')} with a caveat" if with_caveats else "",
        between="; ",
    )
    return f"{found}. Each says so in its place." if found else "None in the rules shown"


def rule_anchors(rules: Sequence[RuleVersion]) -> list[str]:
    taken: set[str] = set()
    return [unique(f"rule-{slug(version.rule)}", taken) for version in rules]


def chapters(rules: Sequence[RuleVersion], anchors: Sequence[str]) -> Iterator[Chapter]:
    taken: set[str] = set()
    pairs = zip(rules, anchors, strict=True)
    for (_, number), group in groupby(pairs, lambda pair: (pair[0].exchange, pair[0].chapter)):
        members = list(group)
        title = next((version.chapter_title for version, _ in members if version.chapter_title), "")
        yield Chapter(number, title, unique(f"chapter-{slug(number) or 'none'}", taken), members)


def _sections(rules: Sequence[RuleVersion], anchors: Sequence[str]) -> Iterator[Section]:
    several = len(_exchanges(rules)) > 1
    has_chapters = several or any(version.chapter for version in rules)
    for chapter in chapters(rules, anchors):
        if has_chapters and chapter.rules[0][0].rule != PREAMBLE:
            heading = chapter_heading(chapter.number, chapter.title) if chapter.number else _NO_CHAPTER
            heading = f"{chapter.rules[0][0].exchange}: {heading}" if several else heading
            yield Section(words(heading), anchor=chapter.anchor, new_page=len(rules) >= _PAGE_PER_CHAPTER)
        starts = subchapter_starts(version for version, _ in chapter.rules)
        for version, anchor in chapter.rules:
            if version.rule in starts:
                yield Section(words(version.subchapter), level=1 + has_chapters, centered=True, listed=False)
            parts = (*warnings(version), *rule_parts(version))
            is_definition = bool(chapter.number) and not is_number(version.rule)
            yield Section(
                words(rule_heading(version)), parts, 1 + has_chapters, anchor, listed=not is_definition
            )


def subchapter_starts(rules: Iterable[RuleVersion]) -> set[str]:
    """The rules of a chapter that a subchapter's heading stands over. Rules from filings have none."""
    groups = groupby((rule for rule in rules if rule.subchapter), lambda rule: rule.subchapter)
    return {next(group).rule for _, group in groups}


def cross_references(rules: Sequence[RuleVersion], anchors: Sequence[str]) -> Links:
    """Links each citation of a rule in the book to the nearest provision that the book has."""
    targets = {
        rule_key(version.rule): (anchor, set(provision_anchors(version.blocks, anchor)))
        for version, anchor in zip(rules, anchors, strict=False)
    }

    def links(text: str) -> Iterator[tuple[int, int, str]]:
        for reference in find_references(text):
            if found := targets.get(rule_key(reference.rule)):
                anchor, provisions = found
                target = f"{anchor}--{slug(reference.provision)}"
                while target != anchor and target not in provisions:
                    target = target.rpartition("-")[0]
                yield reference.start, reference.end, target

    return links
