"""Characters that a filing may hold but that no output should carry as they are."""

import re
from unicodedata import combining, east_asian_width

from ruletrail.model.text.blocks import Span, text_of

_CONTROLS = (*range(0x09), *range(0x0E, 0x20), *range(0x7F, 0xA0))  # a terminal obeys them; XML forbids most
_REORDERING = (*range(0x202A, 0x202F), *range(0x2066, 0x206A))  # these can make 12 read as 21
_NOT_TEXT = (*range(0xD800, 0xE000), 0xFFFE, 0xFFFF)
UNSAFE = _CONTROLS + _REORDERING + _NOT_TEXT
_PRINTABLE = dict.fromkeys(UNSAFE, "\ufffd") | dict.fromkeys((0x09, 0x0B, 0x0C, 0x0D, 0x2028, 0x2029), " ")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def printable(text: str) -> str:
    """The text, at the same length, with a visible stand-in for each control character."""
    return text if text.isprintable() else text.translate(_PRINTABLE)


def unstyled(span: Span) -> str:
    """A span for plain text."""
    return printable(text_of([span]))


def display_width(text: str) -> int:
    """Columns on a terminal, where an accent takes none and an ideograph two."""
    if text.isascii():
        return len(text)
    others = _NOT_ASCII.findall(text)
    return len(text) + sum(-1 if combining(letter) else east_asian_width(letter) in "WF" for letter in others)
