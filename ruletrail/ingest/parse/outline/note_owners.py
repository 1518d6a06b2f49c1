"""Whose history note a line is: the rule's above it, the chapter's, or nobody's."""

from ruletrail.ingest.parse.outline.cursor import Cursor
from ruletrail.ingest.parse.outline.forms.documents import leading_titles
from ruletrail.ingest.parse.outline.forms.headings import read_heading
from ruletrail.ingest.parse.outline.forms.history_notes import (
    Note,
    continues_note,
    dates_copy,
    heads_note,
    read_note,
)
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.neighbours import closes_rule
from ruletrail.model.ledger import Role


def take_note(cursor: Cursor, line: Line, *, in_book: bool) -> Role | None:
    piece, chapter, following = cursor.piece, cursor.chapter, cursor.following
    if heads_note(line.text) and following and read_note(following.text):
        return Role.HISTORY
    note = read_note(line.text, closing=in_book and closes_rule(line, piece, following))
    if not note:
        return None
    under_text = piece and (cursor.in_rule or len(piece.lines) > len(leading_titles(piece.lines)))
    if not under_text and not chapter:
        return None  # on a cover, "Amended June 1, 2026" dates the book
    note = _with_its_other_lines(cursor, line, note)
    if piece and under_text and not (note.for_chapter and chapter):
        piece.notes.append(note)
    elif chapter and not (cursor.division.chapters[0] is chapter and dates_copy(line.text)):
        chapter.notes.append(note)
    return Role.HISTORY


def _with_its_other_lines(cursor: Cursor, first: Line, note: Note) -> Note:
    parts = [first.text]
    while (more := cursor.following) and continues_note(parts[-1], more.text) and not read_heading(more):
        parts.append(more.text)
        cursor.at += 1
    return (read_note(" ".join(parts)) or note) if parts[1:] else note
