"""What does not count as a difference: quote style, dashes, ligatures, spacing and line breaks."""

import re
import unicodedata

_PLAIN = str.maketrans(
    dict.fromkeys("“”„″", '"')
    | dict.fromkeys("‘’‚′", "'")
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
)
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")


def plain(text: str) -> str:
    """The text with straight quotes, hyphens for dashes, and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN))
    return " ".join(text.split())


def wording(text: str) -> str:
    """Equal for two texts that differ only in typography. A space counts between digits alone."""
    return _IDLE_SPACE.sub("", plain(text))
