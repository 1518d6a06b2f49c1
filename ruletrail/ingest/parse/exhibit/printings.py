"""One rule may be printed several times: in parts, as a blackline, and as a clean copy."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from ruletrail.ingest.parse.exhibit.gaps import GAP
from ruletrail.ingest.parse.outline.lines import Line, line_of
from ruletrail.ingest.parse.outline.pieces import Piece
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.labels import leading_labels, part_of
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import wording

_DISTINCTIVE = 40  # characters; a shorter line, such as a table's header, may recur in another part


@dataclass(slots=True)
class Printings:
    blacklines: list[Piece] = field(default_factory=list)  # one for each rule, marked or not
    copies: list[Piece] = field(default_factory=list)
    rivals: list[Piece] = field(default_factory=list)  # the same provisions, marked again in another way


def sort_printings(pieces: Iterable[Piece]) -> Printings:
    groups: dict[tuple[str, bool], list[Piece]] = {}
    for piece in pieces:
        if piece.former and not piece.marked:
            continue
        groups.setdefault((rule_key(piece.rule), bool(piece.new) or piece.has_text), []).append(piece)
    printings = Printings()
    for group in groups.values():
        parts, copies = _Parts(), _Parts()
        for piece in _blacklines_first(group):
            if piece.clean and (parts.pieces or not piece.marked):
                copies.add_if_new(piece)
            elif piece.marked or not piece.text:
                if not parts.add_if_new(piece) and not parts.has_marks_of(piece):
                    printings.rivals.append(piece)
            elif copies.pieces or parts.is_elsewhere(piece) or not parts.add_if_new(piece):
                copies.add_if_new(piece)
        order = {id(piece): index for index, piece in enumerate(group)}
        for found, kept in ((printings.blacklines, parts), (printings.copies, copies)):
            if kept.pieces:
                found.append(_joined(sorted(kept.pieces, key=lambda piece: order[id(piece)])))
    return printings


def _blacklines_first(group: Sequence[Piece]) -> list[Piece]:
    return sorted(group, key=lambda piece: (piece.clean, not piece.marked))


class _Parts:
    """Pieces of one rule that print different text."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._printed: set[str] = set()
        self._marked: set[tuple[str, str]] = set()
        self._exhibits: set[int] = set()

    def add_if_new(self, piece: Piece) -> bool:
        # Two marked parts may each repeat the same unmarked lead-in.
        own = [line for line in piece.text if line.block.marked] or piece.text
        unplaceable = piece.text and not piece.marked and not _signs(piece.text)
        if _signs(own) & self._printed or (unplaceable and any(part.text for part in self.pieces)):
            return False
        self.pieces.append(piece)
        self._printed |= _signs(piece.text)
        self._marked |= _changes(piece)
        self._exhibits |= {piece.exhibit} if piece.marked and piece.text else set()
        return True

    def has_marks_of(self, piece: Piece) -> bool:
        return _changes(piece) <= self._marked

    def is_elsewhere(self, piece: Piece) -> bool:
        """Whether it stands apart from the marked text: in another exhibit, or with no labels of its own."""
        labelled = any(leading_labels(line.text)[0] for line in piece.text[:1])
        return bool(self._exhibits) and (piece.exhibit not in self._exhibits or not labelled)


def _signs(lines: Sequence[Line]) -> set[str]:
    """What shows that two pieces print the same place: a part's number, or a long line on either side."""
    signs = {line.text.split(None, 1)[0].rstrip(".") for line in lines if part_of(line.text)}
    for line in lines:
        if len(line.text) > _DISTINCTIVE or leading_labels(line.text)[0]:
            signs |= {wording(line.old), wording(line.new)}
    return signs - {""}


def _changes(piece: Piece) -> set[tuple[str, str]]:
    return {(wording(line.old), wording(line.new)) for line in piece.text if line.block.marked}


def _joined(parts: Sequence[Piece]) -> Piece:
    """The parts as one piece, with a gap between each and the next."""
    head = next((part for part in parts if part.title), parts[0])
    renumbered = next((part for part in parts if part.old != part.new), head)
    printed = [part for part in parts if part.lines] or [head]
    lines: list[Line] = []
    for part in printed:
        shown = {(line.old, line.new) for line in lines}
        start = next(
            (n for n, line in enumerate(part.lines) if not _is_lead_in(line, shown)), len(part.lines)
        )
        if lines and Kind.GAP not in (
            lines[-1].block.kind,
            *(line.block.kind for line in part.lines[start:][:1]),
        ):
            lines.append(line_of(GAP))
        lines += part.lines[start:]
    return replace(
        head,
        old=renumbered.old,
        new=renumbered.new,
        lines=lines,
        head=[line for part in parts for line in (*part.head, *part.lines)],
        excerpt=len(printed) > 1 or printed[0].excerpt,
        verdict=next((part.verdict for part in parts if part.verdict), None),
        next_rule=printed[-1].next_rule,
    )


def _is_lead_in(line: Line, shown: set[tuple[str, str]]) -> bool:
    """Whether a later part opens with this line only to show where it belongs."""
    return bool(shown) and not line.is_row and (line.old, line.new) in shown
