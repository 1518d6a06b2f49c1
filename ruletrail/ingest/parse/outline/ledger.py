"""Accounting for every line of a file. What no stage has claimed is set aside, and so cannot be lost."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ruletrail.ingest.parse.outline.forms.signposts import is_filler
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Piece
from ruletrail.model.ledger import Role, Stretch
from ruletrail.model.text.blocks import Block, Kind


class Ledger:
    def __init__(self, lines: Sequence[Line], furniture: Sequence[Block]) -> None:
        self._lines = lines
        self._furniture = tuple(furniture)
        self._entries = {line.at: (Role.FURNITURE, "") for line in lines if is_filler(line)}
        # An omission that is in no rule stands for whole rules.
        self._entries |= {line.at: (Role.LEGEND, "") for line in lines if line.block.kind is Kind.GAP}
        self.reasons: dict[int, str] = {}

    def enter(self, roles: Mapping[int, Role]) -> None:
        """Lines by their place in the file. A later entry replaces an earlier one."""
        self._entries |= {at: (role, "") for at, role in roles.items()}

    def enter_pieces(self, role: Role, pieces: Iterable[Piece]) -> None:
        for piece in pieces:
            name = "" if role is Role.SET_ASIDE else piece.rule
            self._entries |= {line.at: (role, name) for line in (*piece.head, *piece.lines)}

    def set_aside(self) -> list[Line]:
        return [line for line in self._lines if self._entry(line)[0] is Role.SET_ASIDE]

    def stretches(self) -> tuple[Stretch, ...]:
        runs = groupby(self._lines, lambda line: (*self._entry(line), self.reasons.get(line.at, "")))
        found = [Stretch(role, rule, tuple(map(_as_printed, run)), why) for (role, rule, why), run in runs]
        return (*found, *[Stretch(Role.FURNITURE, "", self._furniture)] * bool(self._furniture))

    def _entry(self, line: Line) -> tuple[Role, str]:
        return self._entries.get(line.at, (Role.SET_ASIDE, ""))


def _as_printed(line: Line) -> Block:
    return replace(line.block, kind=Kind.PARAGRAPH) if line.block.kind is Kind.GAP else line.block
