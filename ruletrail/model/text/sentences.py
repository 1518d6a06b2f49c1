"""Where the sentences of a paragraph begin and end."""

import re
from collections.abc import Iterator

_STOP = re.compile(r"[.?!][\"”)]{0,2}\s+(?=[\"“]?[A-Z])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:Mrs?|Ms|Dr|Nos?|Regs?|Sec|St|vs?|Fed|Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec|Sun|Mon|Inc"
    r"|Ltd|Co|Corp)|\b[A-Za-z]\.[A-Za-z]|(?<![\w.])(?<!Exhibit )(?<!Appendix )[A-Z])$"
)
# After an abbreviation, only a word like these starts a new sentence.
_OPENER = re.compile(r"(?:The|These|This|It|They|We|In|On|As|All|Each|If|Pursuant|Effective|Rules?) ")
_LOOK_BACK = 12  # characters: the longest abbreviation, with the word that may excuse it


def sentence_ranges(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each. Together they cover the text."""
    start = 0
    for stop in _STOP.finditer(text):
        before = text[max(start, stop.start() - _LOOK_BACK) : stop.start()]
        if not _ABBREVIATION.search(before) or _opens(text, stop.end(), before):
            yield start, stop.end()
            start = stop.end()
    yield start, len(text)


def sentences_of(text: str) -> list[str]:
    return [text[start:end].strip() for start, end in sentence_ranges(text)]


def _opens(text: str, at: int, before: str) -> bool:
    match = _OPENER.match(text, at)
    return match is not None and not (match[0].startswith("Rule") and before.endswith(("U.S", "Inc")))
