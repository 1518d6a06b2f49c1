"""Definitions without numbers, which go by their terms."""

import re
from dataclasses import replace

from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Kind, Mark, Span, Style, strip_spans
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.outline import is_title, span_sides
from ruletrail.model.text.patterns import Patterns, Row

_DEFINITIONS = re.compile(r"\b(?:definitions|defined terms|glossary)\b", re.IGNORECASE)
_DEFINING = Patterns(
    Row(r"(?:shall )?means?\b", "shall mean"),
    Row(r"(?:shall have|has|have) the (?:same )?meaning\b", "has the meaning"),
    Row(r"refers to\b", "refers to"),
)
_MEANS = _DEFINING.pattern
_QUOTED = r"(?:The (?:terms?|words?) |An? )?[“\"]([^“”\"]{1,80}?)[,.:]?[”\"]"
_DEFINES = re.compile(rf"{_QUOTED}[^.]{{0,100}}?\b{_MEANS}")  # “Order” means
# Under a heading that says "Definitions", less will do.
_RUN_IN = (
    re.compile(_QUOTED),  # An “Affiliate” of a Person is
    re.compile(
        rf"(?!The |An? )([A-Z][^.:;,]{{0,60}}?)(?:[:.] +(?=[A-Z“\"])| ?[–—] ?| - | {_MEANS})"
    ),  # Order: A bid
)


def heads_definitions(title: str) -> bool:
    return _DEFINITIONS.search(title) is not None


def headed_definition(
    line: Line, following: Line | None, expected: bool, *, plain: bool = False
) -> Piece | None:
    """A definition whose term is its heading. Unless one is `expected`, the text must define the term.

    Where terms are in `plain` type, a sentence under the title is enough.
    """
    if not following or not line.is_title or following.is_row:
        return None
    defines = _DEFINES.match(following.text)
    if not (defines and defines[1].casefold() == _term(line.text).casefold()):
        names_it = line.bold or line.text.isupper() or line.text.casefold() in following.text.casefold()
        names_it = names_it or (plain and following.is_prose and not run_in_definition(following, True))
        if not (expected and names_it and not following.is_title):
            return None
    return Piece(Sort.DEFINITION, _term(line.old), _term(line.new), line.spans, line.block.page, headed=True)


def run_in_definition(line: Line, expected: bool) -> Piece | None:
    """A definition whose paragraph opens with its term, quoted or bold."""
    if line.block.kind is not Kind.PARAGRAPH or leading_labels(line.text)[0]:
        return None
    old, new = (_run_in_term(text, expected) for text in (line.old, line.new))
    if expected and not (old or new):
        old, new = map(_term, span_sides(_bold_start(line.spans)))
    if not (old or new):
        return None
    old, new = old or (new if line.old else ""), new or (old if line.new else "")
    title = [Span(new)] if old == new else [Span(old, Mark.DELETED), Span(new, Mark.INSERTED)]
    spans = tuple(replace(span, page=line.block.page) for span in title if span.text)
    return Piece(Sort.DEFINITION, old, new, spans, line.block.page, [line])


def _run_in_term(text: str, expected: bool) -> str:
    if match := _DEFINES.match(text) or (expected and _RUN_IN[0].match(text)):
        return _term(match[1])
    match = _RUN_IN[1].match(text) if expected else None
    return _term(match[1]) if match and is_title(match[1]) else ""


def _bold_start(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    end = next((n for n, span in enumerate(spans) if span.text.strip() and not span.style & Style.BOLD), 0)
    return strip_spans(spans[:end])


def _term(text: str) -> str:
    return " ".join(text.strip(' “”":.–—-').split())
