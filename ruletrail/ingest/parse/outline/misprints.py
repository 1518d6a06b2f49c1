"""Evident misprints in the punctuation of a number, such as 23A.024 beside 23.A.023."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ruletrail.ingest.parse.outline.pieces import Division, Sort

_STEM = re.compile(r"(\d+\.?[A-Z]{1,2}\.?)(\d+)")


def respell(division: Division, cited: Iterable[str]) -> None:
    """Gives each number the full stops that its neighbours have, where most of those have more."""
    rules = [piece for piece in division.pieces if piece.sort is Sort.RULE]
    entries = division.contents.entries
    numbers = [*(piece.rule for piece in rules), *(entry.rule for entry in entries), *cited]
    stems = Counter(match[1] for number in numbers if (match := _STEM.fullmatch(number)))

    def spelled(number: str) -> str:
        match = _STEM.fullmatch(number)
        full = re.sub(r"\.?([A-Z]+)\.?", r".\1.", match[1]) if match else ""
        return full + match[2] if match and stems[full] >= stems[match[1]] else number

    for piece in rules:
        piece.old, piece.new = spelled(piece.old), spelled(piece.new)
    entries[:] = [replace(entry, rule=spelled(entry.rule)) for entry in entries]
