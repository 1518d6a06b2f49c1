"""Headings at the end of a rule that belong to what comes next."""

import re
from itertools import takewhile

from ruletrail.ingest.parse.outline.forms.documents import is_book_title
from ruletrail.ingest.parse.outline.lines import Line, ends_sentence, is_reserved
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Kind, Style

_TERM = re.compile(r": ?\w|[$%]")  # "Symbol: HGX" and "Friday 9:00" are terms, however like titles they look
_MOST_LINES = 4  # of titles in plain type; more are a list


def trim(piece: Piece, at_break: bool, following: Piece | None) -> list[Line]:
    """Takes off the piece the titles that have no text under them, and returns them."""
    lines = piece.lines
    if piece.sort is Sort.OTHER and not any(line.is_prose or line.is_row for line in lines):
        return []
    end = len(lines)
    while end:
        line = lines[end - 1]
        if line.block.kind is Kind.GAP and (count := _between_stars(lines, end - 1)):
            end -= count + 1
        elif _could_head(line) and _goes_with_next(line, following):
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
    # What a colon introduces, or all that a rule says, is its text: "March, May and July".
    lead = next((line.text for line in reversed(lines[:end]) if not (line.is_title and _is_plain(line))), ":")
    if piece.sort is not Sort.OTHER and lead.endswith(":"):
        end += len(list(takewhile(_is_plain, lines[end:])))
    piece.lines = lines[:end]
    return [line for line in lines[end:] if line.block.kind is not Kind.GAP]


def _could_head(line: Line) -> bool:
    return (
        line.is_title and not is_reserved(line.text) and (line.block.centered or not _TERM.search(line.text))
    )


def _between_stars(lines: list[Line], stars: int) -> int:
    """How many lines of a book's title stand between these stars and the ones before."""
    for start in range(stars - 1, max(stars - _MOST_LINES, 0), -1):
        if not lines[start].is_title:
            break
        if lines[start - 1].block.kind is Kind.GAP:
            return (stars - start) * (is_book_title(lines[start]) and lines[start].text.count(" ") > 1)
    return 0


def _is_set_off(line: Line) -> bool:
    return line.block.kind in (Kind.HEADING, Kind.GAP) or line.block.centered or is_book_title(line)


def _is_plain(line: Line) -> bool:
    """Nothing but its capitals makes it a title."""
    return not (line.block.centered or any(span.style & Style.BOLD for span in line.spans))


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
