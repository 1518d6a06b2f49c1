"""Where a definition without a number begins, going by what it stands under."""

from ruletrail.ingest.parse.outline.cursor import Cursor
from ruletrail.ingest.parse.outline.forms.definitions import (
    headed_definition,
    heads_definitions,
    run_in_definition,
)
from ruletrail.ingest.parse.outline.forms.documents import Documents, leading_titles
from ruletrail.ingest.parse.outline.forms.headings import read_heading
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Style, text_of


def take_definition(cursor: Cursor, line: Line, documents: Documents) -> Role | None:
    piece = cursor.piece
    if piece and piece.sort is Sort.RULE:
        found = _after_rule(cursor, line, piece)
    elif piece and piece.sort is Sort.OTHER and not cursor.defining and _is_document(piece, documents):
        found = None
    else:
        cursor.defining |= line.is_title and heads_definitions(line.text)
        found = _headed(cursor, line) or _run_in(cursor, line)
    if not found:
        return None
    cursor.begin(found)
    return Role.RULE


def _after_rule(cursor: Cursor, line: Line, rule: Piece) -> Piece | None:
    """A numbered rule keeps its own definitions. Only stars can set one apart from it."""
    apart = cursor.after_gap and not cursor.defining and not heads_definitions(text_of(rule.title))
    return headed_definition(line, cursor.following, False) if apart else None


def _is_document(piece: Piece, documents: Documents) -> bool:
    return any(documents.is_evident(title.text) for title in leading_titles(piece.lines))


def _headed(cursor: Cursor, line: Line) -> Piece | None:
    piece, following = cursor.piece, cursor.following
    if line.is_title and following and _stands_over_more(line, following):
        return None
    plain = not piece or (piece.headed and not any(span.style & Style.BOLD for span in piece.title))
    return headed_definition(line, following, cursor.defining, plain=plain)


def _stands_over_more(title: Line, following: Line) -> bool:
    """Whether the title stands over a rule, or over definitions at large."""
    over_definitions = heads_definitions(title.text) and run_in_definition(following, True)
    return bool(over_definitions or read_heading(following))


def _run_in(cursor: Cursor, line: Line) -> Piece | None:
    """Under a term that is a heading, a paragraph that opens with a term is its text, until stars end it."""
    piece = cursor.piece
    if piece and piece.headed and not (cursor.after_gap and piece.lines[1:]):
        return None
    return run_in_definition(line, cursor.defining)
