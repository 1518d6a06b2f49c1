"""Tables of patterns for legal wording, in which every row carries an example that a test runs."""

import re
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple


class Row(NamedTuple):
    pattern: str
    example: str  # words in which the pattern is found


class Patterns:
    """The ways of saying one thing. It is used like a compiled pattern that has the rows as alternatives.

    Rows are compiled apart, and on first use, so several may name the same group.
    """

    def __init__(self, *rows: Row, flags: int = re.IGNORECASE) -> None:
        self.rows = rows
        self.flags = flags

    @cached_property
    def compiled(self) -> tuple[re.Pattern[str], ...]:
        return tuple(re.compile(row.pattern, self.flags) for row in self.rows)

    @property
    def pattern(self) -> str:
        """Any of the rows, as a part of a longer pattern, whose flags it then takes."""
        return f"(?:{'|'.join(row.pattern for row in self.rows)})"

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        """The match that starts first; of two that start together, the earlier row's."""
        return _first([row.search(text, start, end) for row in self.compiled])

    def match(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        return _first([row.match(text, start, end) for row in self.compiled])

    def fullmatch(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        return _first([row.fullmatch(text, start, end) for row in self.compiled])

    def finditer(self, text: str, start: int = 0, end: int = sys.maxsize) -> Iterator[re.Match[str]]:
        """The matches in order, less any that starts inside an earlier one."""
        found = (match for row in self.compiled for match in row.finditer(text, start, end))
        for match in sorted(found, key=re.Match.start):
            if match.start() >= start:
                start = match.end()
                yield match


def _first(matches: list[re.Match[str] | None]) -> re.Match[str] | None:
    return min(filter(None, matches), key=re.Match.start) if any(matches) else None
