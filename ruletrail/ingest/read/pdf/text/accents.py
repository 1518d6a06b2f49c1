"""Accents that are drawn as glyphs of their own, over or under a letter."""

import re
import unicodedata
from collections.abc import Callable

from ruletrail.ingest.read.pdf.text.characters import Piece
from ruletrail.model.text.blocks import Box

# A zero-width space keeps the accent's place in the page's text, and is dropped from its runs.
_VACANT = "\u200b"
_COMBINING = dict(
    zip(
        "`´ˆ^˜~¯ˉ˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_COMBINING))}\u0300-\u036f]")
_DOTTED = str.maketrans("ıȷ", "ij")  # an accent takes the place of the dot
_NEAR = 4  # characters: PDFium may put a space or a line end between an accent and its letter
_MOST_SEARCHES = 40  # accents on a page for which to search all its letters


def join_accents(text: str, pieces: list[Piece], box_of: Callable[[int], Box]) -> tuple[str, list[Piece]]:
    """The page's text and pieces, with each accent and the letter that it stands on as one character."""
    if not _ACCENT.search(text):
        return text, pieces
    letters = list(text)
    for count, accent in enumerate(_ACCENT.finditer(text)):
        at = accent.start()
        near = range(max(at - _NEAR, 0), min(at + _NEAR + 1, len(text)))
        # Some producers paint the accents after all the words.
        places = (*near, *range(len(text) if count < _MOST_SEARCHES else 0))
        mark, box = _COMBINING.get(accent[0], accent[0]), box_of(at)
        for base in places:
            if base != at and (joined := _composed(letters[base], mark)) and _stands_on(box, box_of(base)):
                first, last = sorted((at, base))
                if not text[first + 1 : last].strip():
                    letters[first:last] = _VACANT * (last - first)
                letters[at], letters[base] = _VACANT, joined
                break
    text = "".join(letters)
    for piece in pieces:
        own = text[piece.start : piece.end]
        piece.start, piece.end = piece.end - len(own.lstrip(_VACANT)), piece.start + len(own.rstrip(_VACANT))
    return text, [piece for piece in pieces if text[piece.start : piece.end].replace(_VACANT, "").strip()]


def _composed(letter: str, mark: str) -> str:
    """The one character that they make; empty if there is none."""
    joined = unicodedata.normalize("NFC", letter.translate(_DOTTED) + mark) if letter.isalpha() else ""
    return joined if len(joined) == 1 else ""


def _stands_on(accent: Box, letter: Box) -> bool:
    """Whether the middle of the accent is within the letter's width and line."""
    x, y = (accent[0] + accent[2]) / 2, (accent[1] + accent[3]) / 2
    return letter[0] < x < letter[2] and letter[1] < y < letter[3]
