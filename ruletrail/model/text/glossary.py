"""Terms that a rule defines in its own paragraphs or rows, as a section of definitions or a glossary does."""

import re
from collections.abc import Sequence

from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.outline import is_title
from ruletrail.model.text.patterns import Patterns, Row

_QUOTED = r"(?:The (?:terms?|words?) |An? )?[“\"](?P<term>[^“”\"]{1,80})[”\"]"
_ANYWHERE = Patterns(
    Row(
        rf"{_QUOTED}[^.]{{0,100}}?\b(?:means?|meaning|refers to)\b", "The term “Order” means a bid or offer."
    ),
    flags=0,
)
_AMONG_DEFINITIONS = Patterns(
    Row(_QUOTED, "“Order” — A bid or offer."),
    Row(r"(?P<term>[A-Z][^.:;,]{0,60}?)(?:[:.] | ?[–—]| - | means\b)", "Order: A bid or offer."),
    flags=0,
)
_OF_DEFINITIONS = re.compile(
    r"\b(?:definitions?|defined terms|glossary|acronyms|abbreviations)\b", re.IGNORECASE
)


def definition_of(term: str, title: str, blocks: Sequence[Block]) -> list[Block]:
    """The blocks that define the term, in a rule with this title; none if it does not."""
    expected, key = _OF_DEFINITIONS.search(title) is not None, rule_key(term)
    terms = [_term(block, expected) for block in blocks]
    start = next((index for index, own in enumerate(terms) if own and rule_key(own) == key), None)
    if start is None:
        return []
    first, end = blocks[start], start + 1
    while end < len(blocks) and _goes_on(first, blocks[end], terms[end], expected):
        end += 1
    return list(blocks[start:end])


def _goes_on(first: Block, block: Block, term: str, expected: bool) -> bool:
    if not expected:  # only a list that the definition opens is surely part of it
        return first.text.endswith(":") and not term and len(block.path) > len(first.path)
    if first.label:
        return block.path[: len(first.path)] == first.path
    return (
        block.kind is not Kind.HEADING
        and bool(block.cells) >= bool(first.cells)
        and not (term and not block.label)
    )


def _term(block: Block, expected: bool) -> str:
    if block.cells:
        return block.cells[0].text.strip() if expected and block.cells[1:] else ""
    text = leading_labels(block.text)[1]
    if block.kind is Kind.HEADING:
        return text if expected else ""
    if match := _ANYWHERE.match(text):
        return match["term"]
    match = _AMONG_DEFINITIONS.match(text) if expected else None
    return match["term"] if match and (match.start("term") or is_title(match["term"])) else ""
