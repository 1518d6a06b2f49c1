"""How the page headers and footers of two documents differ. They are no part of the text that is compared."""

import re

from ruletrail.model.document import Document
from ruletrail.model.text.phrasing import first_few
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept

_PAGE_NUMBER = re.compile(r"(?i)\bpage \d+(?: of \d+)?|^\W*\d{1,4}(?: of \d+)?\W*$")
_QUOTED = 3  # lines from each document


def furniture_caveats(old: Document, new: Document) -> list[str]:
    """One caveat that quotes the lines which only one of them has, page numbers aside; or none."""
    was, now = _lines(old), _lines(new)
    sides = [
        f"only {document.name} has {first_few(lines, _QUOTED)}"
        for document, own, other in ((old, was, now), (new, now, was))
        if (lines := [f"“{line}”" for key, line in own.items() if key not in other])
    ]
    if not sides:
        return []
    return [f"The page headers or footers differ, and the redline does not show them: {'; '.join(sides)}."]


def _lines(document: Document) -> dict[str, str]:
    lines = (" ".join(block.text.split()) for block in accept(document.furniture))
    return {key: line for line in lines if (key := wording(_PAGE_NUMBER.sub("", line)))}
