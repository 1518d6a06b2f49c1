"""Ways around one rule: its outline, its neighbours, its defined terms, and each provision's citation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from textwrap import shorten
from typing import NamedTuple

from markupsafe import Markup

from ruletrail.library.query.cross_references import Definition
from ruletrail.model.answers import Book, Passage
from ruletrail.model.provisions import cited_path, labels_of
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.definitions import term_finder
from ruletrail.model.text.labels import leading_labels, readings
from ruletrail.model.text.numbers import is_number, rule_key
from ruletrail.model.text.outline import is_title
from ruletrail.render.layout import provision_anchors
from ruletrail.render.report import Links
from ruletrail.web import addresses

LONG_RULE = 3000  # characters: about two screens
FEWEST_ENTRIES = 3
_TERM = "term:"  # before the target of a defined term's link, until `styled` takes it off
_CAPTION = 48  # characters: two lines of the side column


class Entry(NamedTuple):
    label: str
    caption: str
    anchor: str


class Pinpoint(NamedTuple):
    name: str  # "Rule 1202(p)(viii)"
    words: str  # the whole citation
    address: str


def outline_of(version: RuleVersion) -> list[Entry]:
    """The outermost provisions of a long rule, each by its caption or its first words."""
    anchors = provision_anchors(version.blocks, addresses.anchor(version.rule))
    openers = [(block, anchor) for block, anchor in zip(version.blocks, anchors, strict=True) if anchor]
    depth = 1 + len(labels_of(version.blocks[0].path)) if version.provision and version.blocks else 1
    entries, previous = [], None
    for block, anchor in openers:
        if len(block.path) >= depth and block.path[:depth] != previous:
            previous = block.path[:depth]
            label = previous[-1] if readings(previous[-1]) else ""
            entries.append(Entry(label, _caption(block), anchor))
    return entries if len(entries) >= FEWEST_ENTRIES and len(version.text) >= LONG_RULE else []


def _caption(block: Block) -> str:
    words = leading_labels(block.text)[1]
    run_in = re.split(r"[.:](?:\s|$)", words, maxsplit=1)[0]
    return shorten(run_in if is_title(run_in) else words, _CAPTION, placeholder=" …")


def neighbours(version: RuleVersion, contents: Book) -> tuple[RuleVersion | None, RuleVersion | None]:
    """The rules before and after it in the rulebook of the day."""
    rules: list[RuleVersion | None] = [None, *contents.rules, None]
    at = next(
        (n for n, rule in enumerate(rules) if rule and rule_key(rule.rule) == rule_key(version.rule)), None
    )
    return (rules[at - 1], rules[at + 1]) if at else (None, None)


class TermLinks:
    """A rule's citations as links, and between them each defined term as a link to its definition."""

    def __init__(
        self, version: RuleVersion, terms: Mapping[str, Definition], citations: Links, day: date | None
    ) -> None:
        self._citations = citations
        self._targets = {
            term: addresses.rule(version.exchange, found.rule, day, found.provision)
            for term, found in terms.items()
        }
        self._uses = term_finder(self._targets)
        # A term that this rule defines under no label has nowhere to lead but to the page in hand.
        self._own = {
            term for term, found in terms.items() if found.rule == version.rule and not found.provision
        }

    def __call__(self, text: str) -> Iterator[tuple[int, int, str]]:
        cited = list(self._citations(text))
        terms = [
            (start, end, _TERM + self._targets[term])
            for start, end, term in self._uses(text)
            if term not in self._own and not any(start < last and first < end for first, last, _ in cited)
        ]
        return iter(sorted([*cited, *terms]))


def styled(html: Markup) -> Markup:
    """With the links of defined terms set apart from citations. The rule's own text is escaped by now."""
    return Markup(str(html).replace(f'<a href="{_TERM}', '<a class="term" title="Its definition" href="'))


def pinpoint(version: RuleVersion, block: Block, passages: Sequence[Passage], day: date) -> Pinpoint | None:
    """The citation of the provision that a block opens, with the source and page of its own first words."""
    if block.kind is Kind.GAP or not readings(block.label) or not is_number(version.rule):
        return None
    number = version.rule + cited_path(labels_of(block.path))
    words = f"{version.exchange} Rule {number} as of {long_date(day)}{source_words(passages)}"
    return Pinpoint(f"Rule {number}", words, addresses.rule(version.exchange, number, day))


def source_words(passages: Sequence[Passage]) -> str:
    """Where the first of some passages was read, such as " (filing 26-04, page 3)"."""
    first = next((passage for passage in passages if passage.filing), None)
    if not first or not first.filing:
        return ""
    name = first.filing if first.filing.startswith("rulebook") else f"filing {first.filing}"
    return f" ({name}{f', page {first.page}' if first.page else ''})"
