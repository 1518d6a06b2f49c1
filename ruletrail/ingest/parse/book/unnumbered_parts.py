"""The parts of a rulebook that have no number: a chapter's opening, an appendix, a preamble, a fee list."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ruletrail.ingest.parse.outline.forms.documents import Documents, is_dateline, leading_titles, name_of
from ruletrail.ingest.parse.outline.lines import ends_sentence, is_reserved
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.rules import PREAMBLE, opening_of
from ruletrail.model.text.blocks import Span


def named_parts(pieces: Sequence[Piece], first: int | None, documents: Documents) -> Iterator[Piece]:
    """Every piece with text, under a name. `first` is the first in a chapter or rule; the rest is a cover."""
    if first is None:
        yield from filter(None, (_document(piece, documents) for piece in pieces))
        return
    if first and (preamble := _preamble(pieces[first - 1], pieces[first])):
        yield preamble
    yield from filter(None, (_named(piece, documents) for piece in pieces[first:]))


def _document(piece: Piece, documents: Documents) -> Piece | None:
    """In a file with no rule, a schedule: its title says so, or it is a table."""
    titled = documents.titled(piece)
    if not titled or not titled.lines:
        return None
    return titled if documents.is_evident(titled.rule) or any(line.is_row for line in titled.lines) else None


def _preamble(front: Piece, first: Piece) -> Piece | None:
    """The sentences with which an agreement opens, straight above its section 1."""
    if not (first.chapter and first.chapter.bare and front.lines):
        return None
    start = len(front.lines)
    while (
        start
        and (line := front.lines[start - 1]).is_prose
        and ends_sentence(line.text)
        and not is_dateline(line)
    ):
        start -= 1
    lines = front.lines[start:]
    if not lines or lines[-1].spans[-1].page != first.chapter.page:
        return None
    return Piece(Sort.PART, PREAMBLE, PREAMBLE, (Span(PREAMBLE),), lines[0].block.page, lines)


def _named(piece: Piece, documents: Documents) -> Piece | None:
    """Text outside any rule goes by its title, or else by its chapter."""
    if piece.sort is not Sort.OTHER:
        return piece
    if (titled := documents.titled(piece)) and titled.lines and documents.is_evident(titled.rule):
        return titled
    titles = leading_titles(piece.lines)
    if len(titles) == len(piece.lines) or all(is_reserved(line.text) for line in piece.lines):
        return None
    if titles and name_of(titles[0].text):
        title, head = titles[0].text, titles[:1]
    elif piece.chapter and piece.under_chapter:
        title, head = opening_of(piece.chapter.number), []
    else:
        return None
    return replace(piece, new=name_of(title), title=(Span(title),), head=head, lines=piece.lines[len(head) :])
