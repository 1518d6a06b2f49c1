"""Headings at the end of a rule that belong to what comes next."""

from ruletrail.ingest.exhibit.documents import is_book_title
from ruletrail.ingest.exhibit.lines import Line, ends_sentence, is_reserved
from ruletrail.ingest.exhibit.pieces import Piece, Sort
from ruletrail.model.text import Kind

_MOST_LINES = 4  # of titles in plain type; more are a list


def trim(piece: Piece, at_break: bool, following: Piece | None) -> list[Line]:
    """Takes off the piece the titles that have no text under them, and returns them."""
    lines = piece.lines
    if piece.sort is Sort.OTHER and not any(line.is_prose or line.is_row for line in lines):
        return []
    end = len(lines)
    while end:
        line = lines[end - 1]
        if line.block.kind is Kind.GAP and end > 2 and _between_stars(lines[end - 3], lines[end - 2]):
            end -= 2
        elif line.is_title and not is_reserved(line.text) and _goes_with_next(line, following):
            end -= 1
        else:
            break
    # Lines in plain type may be the items of a list, unless they head a new chapter or document.
    listed = not (at_break or _is_sole_heading(lines[end:])) or len(lines) - end > _MOST_LINES
    finished = end and (ends_sentence(lines[end - 1].text) and lines[end - 1].text[-1] != ":")
    if listed or not (finished or (end and lines[end - 1].block.kind in (Kind.GAP, Kind.ROW))):
        plain = [index for index in range(end, len(lines)) if not _is_set_off(lines[index])]
        end = plain[-1] + 1 if plain else end
    if not end and not following:
        return []
    piece.lines = lines[:end]
    return [line for line in lines[end:] if line.block.kind is not Kind.GAP]


def _between_stars(before: Line, line: Line) -> bool:
    return before.block.kind is Kind.GAP and is_book_title(line) and line.text.count(" ") > 1


def _is_set_off(line: Line) -> bool:
    return line.block.kind in (Kind.HEADING, Kind.GAP) or line.block.centered or is_book_title(line)


def _is_sole_heading(lines: list[Line]) -> bool:
    return len(lines) == 1 and lines[0].text.isupper()


def _goes_with_next(line: Line, following: Piece | None) -> bool:
    """A marked title is a change to this rule, unless what follows is new or struck along with it."""
    if line.old == line.new:
        return True
    return following is not None and (bool(line.old), bool(line.new)) == (
        bool(following.old),
        bool(following.new),
    ) != (True, True)
