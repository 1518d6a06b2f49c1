"""Ways around one rule: its outline, its neighbours, its defined terms, and each provision's citation."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from textwrap import shorten
from typing import NamedTuple

from markupsafe import Markup

from ruletrail.library.query.cross_references import Definition
from ruletrail.model.answers import Blame, Book, Passage
from ruletrail.model.provisions import cited_path, labels_of
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.defined_terms import term_finder
from ruletrail.model.text.labels import leading_labels, readings
from ruletrail.model.text.numbers import is_number, rule_key
from ruletrail.model.text.outline import is_title
from ruletrail.render.layout import provision_anchors
from ruletrail.render.report import Links
from ruletrail.render.reports.phrases import joined, page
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


def pinpoints(blame: Blame, day: date) -> dict[int, Pinpoint]:
    """For each block that opens a provision, that provision's citation, with its own sources and pages."""
    version = blame.version
    within: dict[tuple[str, ...], list[Passage]] = defaultdict(list)
    for passage in blame.passages:
        labels = labels_of(version.blocks[passage.block].path)
        for depth in range(len(labels)):
            within[labels[: depth + 1]].append(passage)
    found = {}
    for index, block in enumerate(version.blocks if is_number(version.rule) else ()):
        if block.kind is not Kind.GAP and readings(block.label):
            number = version.rule + cited_path(labels := labels_of(block.path))
            words = f"{version.exchange} Rule {number} as of {long_date(day)}{_sources(within[labels])}"
            found[index] = Pinpoint(f"Rule {number}", words, addresses.rule(version.exchange, number, day))
    return found


def source_words(blame: Blame) -> str:
    """What closes the citation of a whole page's text."""
    version = blame.version
    if version.provision:
        return _sources(blame.passages)
    return f" ({joined(version.source, page(version.page))})" if version.source and version.blocks else ""


def _sources(passages: Sequence[Passage]) -> str:
    """Each source of some text with its first page there, such as " (filing 26-04, page 3)"."""
    pages: dict[str, int | None] = {}
    for passage in passages:
        if passage.filing:
            pages.setdefault(passage.filing, passage.page)
    names = (joined(n if n.startswith("rulebook") else f"filing {n}", page(at)) for n, at in pages.items())
    return f" ({'; '.join(names)})" if pages else ""
