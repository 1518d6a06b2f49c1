"""What does not count as a difference: quote style, dashes, bullets, ligatures, spacing and line breaks."""

import re
import unicodedata

from ruletrail.model.text.superscripts import LOWERED_DIGITS, RAISED_DIGITS, SCRIPT_CHARACTERS

_PLAIN = str.maketrans(
    dict.fromkeys("“”„″", '"')
    | dict.fromkeys("‘’‚′", "'")
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("●▪◦■‣⁃○▸►➢➤◆❖\uf0b7\uf0a7", "•")  # the last two are Word's, from its symbol fonts
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
)
_TYPED_BULLET = re.compile(r"\A(?:[-–—*·∙](?=\s+[^\W\d_])|o(?=\s+[A-Z]))")
_FRACTION = re.compile(rf"[¼-¾⅐-⅞]|[{RAISED_DIGITS}]+[/⁄∕][{LOWERED_DIGITS}]+")
_ORDINAL = re.compile(r"(?<=\d)(?:ˢᵗ|ⁿᵈ|ʳᵈ|ᵗʰ)")
# NFKC would make ordinary digits of raised, lowered and circled ones, and so join them to a figure.
_FOLDABLE = re.compile(rf"[^{SCRIPT_CHARACTERS}①-⑳]+")
_SCRIPT = re.compile(rf"[{SCRIPT_CHARACTERS}]+")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_SPACE_IN_FIGURES = re.compile(r"\d \d")
_SCRIPT_OR_FRACTION = re.compile(rf"[{SCRIPT_CHARACTERS}¼-¾⅐-⅞]")
WORD_BOUNDARY = "\u200b"  # takes no room, and parts two words for the search index


def plain(text: str) -> str:
    """The text with straight quotes, hyphens for dashes, and single spaces. 2½ is 2 1/2, and 10³ stays."""
    # The usual quotes first: most text is then ASCII, and is spared the rest, which is twenty times slower.
    text = text.replace("’", "'").replace("“", '"').replace("”", '"')
    if not text.isascii():
        text = _ORDINAL.sub(_folded, _FRACTION.sub(_spelt_fraction, text)).translate(_PLAIN)
        text = _FOLDABLE.sub(_folded, text)
    return " ".join(text.split())


def wording(text: str) -> str:
    """Equal for two texts that differ only in typography. A space counts between digits alone."""
    text = plain(with_plain_bullet(text))
    return _IDLE_SPACE.sub("", text) if _SPACE_IN_FIGURES.search(text) else text.replace(" ", "")


def with_plain_bullet(text: str) -> str:
    """The text, at the same length, with "•" for a dash or other sign that opens it as a bullet."""
    return _TYPED_BULLET.sub("•", text)


def searchable(text: str) -> str:
    """Text or a query for the search index: "fee" finds "fee¹", "1/2" finds "2½", and "103" no "10³"."""
    if text.isascii() or not _SCRIPT_OR_FRACTION.search(text):
        return text
    return _SCRIPT.sub(rf"{WORD_BOUNDARY}\g<0>{WORD_BOUNDARY}", _FRACTION.sub(_spelt_fraction, text))


def _folded(found: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", found[0])


def _spelt_fraction(found: re.Match[str]) -> str:
    text, (start, end) = found.string, found.span()
    before, after = (
        " " * beside.isnumeric() for beside in (text[max(start - 1, 0) : start], text[end : end + 1])
    )
    return before + _folded(found).translate(_PLAIN) + after
