"""Marked text under a title that the library lacks, though a rule in force has all of its old text."""

from dataclasses import replace
from itertools import takewhile

from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText, old_words
from ruletrail.ingest.parse.outline.forms.documents import leading_titles
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.holdings import Holding, designation, title_words, words_in
from ruletrail.model.text.numbers import is_number

_LEAST_SHARE = 0.8  # of its old paragraphs and rows; a few may have changed without marks


def rules_with_its_text(piece: Piece, known: KnownText) -> list[Holding]:
    if piece.sort is not Sort.OTHER or not piece.old or known.knows(piece.old):
        return []
    lines = [line for line in piece.text if old_words(line) and not line.is_title]
    amended = next((line for line in lines if line.block.marked), None)
    return [
        held
        for held in (known.rules_with(amended) if amended else ())
        if sum(known.has_exactly(held.rule, line) for line in lines) >= _LEAST_SHARE * len(lines)
    ]


def as_named_rule(piece: Piece, known: KnownText, letter: str) -> Piece:
    """The piece as that rule, if its title or the letter names it. A sister document has like text too."""
    named = [held for held in rules_with_its_text(piece, known) if _is_named(held, piece, letter)]
    if len(named) != 1:
        return piece
    rule = named[0].rule
    titles = list(takewhile(lambda line: line.is_title and not known.has(rule, line), piece.lines))
    sort, head = Sort.RULE if is_number(rule) else Sort.PART, [*piece.head, *titles]
    return replace(
        piece, sort=sort, old=rule, new=rule, title=(), head=head, lines=piece.lines[len(titles) :]
    )


def _is_named(held: Holding, piece: Piece, letter: str) -> bool:
    headed = (*piece.head, *leading_titles(piece.lines))
    title = title_words(held.title) if is_number(held.rule) else ""
    in_title = title and any(f" {title} " in f" {' '.join(words_in(line.text))} " for line in headed)
    part = designation(held.rule)
    return bool(in_title or (part and f" {part} " in f" {' '.join(words_in(letter))} "))
