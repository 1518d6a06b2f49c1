"""Where a rule ends by the library's text. Past that, what an exhibit prints joins only on evidence."""

from collections.abc import Sequence

from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText, old_words
from ruletrail.ingest.parse.outline.levels import field_name
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import chapter_of

_BULLETS = "•●○◦▪■-–—*"


def known_end(piece: Piece, known: KnownText) -> int | None:
    """The index of the first line that is no longer the rule's, if there is one."""
    if not piece.old:
        return _end_of_new_rule(piece, known) if piece.sort is Sort.RULE else None
    lines = piece.lines
    last = next((n for n in reversed(range(len(lines))) if known.has(piece.old, lines[n])), -1)
    strange = next((n for n in range(last + 1, len(lines)) if _is_unmarked_text(lines[n])), None)
    held = known.rule(piece.old) if strange is not None else None
    if (
        strange is None
        or not held
        or not held.whole
        or not any(t.block.kind is not Kind.GAP for t in lines[:strange])
    ):
        return None
    line = lines[strange]
    if _continues(line, lines[strange - 1]):
        return None
    if line.is_title or field_name(line) or line.block.starts_table:
        return strange
    at_end = last >= 0 and known.place(piece.old, lines[last]) == len(held.blocks) - 1
    is_excerpt = last >= 0 and len(piece.text) < len(lines)
    # A filer who goes on to mark text takes it for part of the rule.
    return (
        strange
        if (at_end or is_excerpt) and not any(later.block.marked for later in lines[strange:])
        else None
    )


def _is_unmarked_text(line: Line) -> bool:
    return bool(old_words(line)) and not line.block.marked and line.block.kind is not Kind.FOOTNOTE


def _continues(line: Line, before: Line) -> bool:
    """Whether it is a further provision, row or listed item, or the rest of a sentence."""
    if line.is_row:
        return before.is_row and not line.block.starts_table
    if leading_labels(line.text)[0] or line.text[0] in _BULLETS or line.text[0].islower():
        return True
    return not before.is_row and before.block.kind is not Kind.GAP and before.text.endswith((":", ","))


def _end_of_new_rule(piece: Piece, known: KnownText) -> int | None:
    """A new rule has no old text. One unmarked paragraph may have lost its underline; more have not."""
    lines = piece.lines
    strange = next((n for n, line in enumerate(lines) if _is_unmarked_text(line)), 0)
    if not strange or any(map(old_words, lines[:strange])) or _continues(lines[strange], lines[strange - 1]):
        return None
    if not known.has_chapter(chapter_of(piece.new)) or known.homes(lines[strange]):
        return None
    return strange if _runs_unmarked(lines[strange:]) else None


def _runs_unmarked(lines: Sequence[Line]) -> bool:
    return bool(field_name(lines[0])) or (len(lines) > 1 and _is_unmarked_text(lines[1]))
