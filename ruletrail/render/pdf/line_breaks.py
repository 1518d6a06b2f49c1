"""Says where a line may break: at spaces only, so that a reader can tell where each space was."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from ruletrail.model.text.labels import BRACKETED_LABEL

Look = dict[str, Any]

LONGEST_IN_PROSE = 40  # characters that fit on the most deeply indented line
_INVISIBLE = re.compile("[\u00ad\u200b\ufeff]")  # Typst would hyphenate or break a word at these
# Typst leaves such a word whole by itself. It would break 9:00-4:00, and/or or (b)(ii).
_SIMPLE = re.compile(r"""[(\[“‘"'$]{0,3}[\w.,:;'’]+[)\]”"%]{0,3}[.,:;]?""")
# A label in a sentence stays with the word before it: at the head of a line it would pass for a paragraph's.
_WORD = re.compile(rf"\S+ {BRACKETED_LABEL}(?= )|\S{{2,}}")


def unbroken(pieces: list[tuple[str, Look]], longest: int) -> list[Any]:
    """Each piece as a string, or a dictionary if it has a look; pieces that stay on one line, as a list."""
    pieces = [(_INVISIBLE.sub("", text), look) for text, look in pieces]
    text = "".join(text for text, _ in pieces)
    wholes = dict(_wholes(text, longest))
    cuts = sorted({*wholes, *wholes.values(), len(text)}, reverse=True)
    found: list[Any] = []
    at = whole_end = 0
    for piece, look in pieces:
        end = at + len(piece)
        while at < end:
            while cuts[-1] <= at:
                cuts.pop()
            if at in wholes:
                found.append([])
                whole_end = wholes[at]
            part = text[at : min(end, cuts[-1])]
            (found[-1] if at < whole_end else found).append({"text": part, **look} if look else part)
            at += len(part)
    return found


def _wholes(text: str, longest: int) -> Iterator[tuple[int, int]]:
    """The words to hold together. One that would run off the line is held in parts."""
    for word in _WORD.finditer(text):
        if len(word[0]) > longest or not _SIMPLE.fullmatch(word[0]):
            yield from (part.span() for part in _parts(longest).finditer(text, *word.span()))


@cache
def _parts(longest: int) -> re.Pattern[str]:
    return re.compile(rf".{{1,{longest}}}$|.{{0,{longest - 1}}}[-/]|.{{{longest}}}")
