"""Additions that a legend says are in capital letters."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.ingest.read.heading_style import is_body, is_title
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Mark, Span, slice_spans, text_of, with_mark
from ruletrail.model.text.labels import BRACKETED_LABEL

_GONE = "\0"  # stands for each deleted character
# Words with no small letter, and the figures and stops among them.
_STRETCH = re.compile(r"(?<![^\s\0])[^\sa-zß-ÿ\0]+(?: +[^\sa-zß-ÿ\0]+)*(?![^\s\0])")
_WORD = re.compile(r"[^\W\d_]{2,}")
_LEADING_LABEL = re.compile(rf"{BRACKETED_LABEL} +")


def read_capitals(blocks: Sequence[Block], indexes: Sequence[int]) -> tuple[list[Block], tuple[Finding, ...]]:
    """The blocks with their capitals as additions, and a warning of what capitals cannot show."""
    known = {word for block in blocks for word in _WORD.findall(block.text) if not word.isupper()}
    ordinary = {word.upper() for word in known}
    found = list(blocks)
    doubtful: list[Place] = []
    for at in indexes:
        block = blocks[at]
        if not is_title(block.text):
            # A heading may be in capitals anyway, unless all that stands under it is too.
            is_text = is_body(block) or block.text.endswith(".") or _heads_capitals(blocks[at + 1 : at + 2])
            found[at] = block.map_spans(
                partial(_marked, is_text=is_text, ordinary=ordinary, doubtful=doubtful)
            )
    message = (
        "Additions are in capital letters, so an acronym, heading or figure may be old or new. "
        "These were read as old text; check them against the earlier rule."
    )
    return found, grouped(message, doubtful)


def _heads_capitals(following: Sequence[Block]) -> bool:
    return any(
        block.text.endswith(".") and _LEADING_LABEL.sub("", block.text).isupper() for block in following
    )


def _marked(
    spans: tuple[Span, ...], is_text: bool, ordinary: set[str], doubtful: list[Place]
) -> Iterator[Span]:
    text = "".join(span.text if span.mark is Mark.KEPT else _GONE * len(span.text) for span in spans)
    done = 0
    for stretch in _STRETCH.finditer(text):
        start, end = _extent(stretch)
        own, words = slice_spans(spans, start, end), _WORD.findall(text[start:end])
        replaces = text[:start].rstrip().endswith(_GONE) and any(map(str.isalnum, text[start:end]))
        if replaces or (is_text and (len(words) > 1 or not ordinary.isdisjoint(words))):
            yield from slice_spans(spans, done, start)
            yield from with_mark(own, Mark.INSERTED)
            done = end
        elif words:
            doubtful.append((text_of(own), own[0]))
    yield from slice_spans(spans, done)


def _extent(stretch: re.Match[str]) -> tuple[int, int]:
    """A paragraph's label is new only with all of its text, and a stop only with all of its sentence."""
    text, (start, end) = stretch.string, stretch.span()
    label = _LEADING_LABEL.match(text)
    opening = label.end() if label else 0
    if start <= opening and end == len(text):
        return 0, end
    before = text[opening:start].strip(" " + _GONE)
    if before and before[-1] not in ".:;":
        end = start + len(stretch[0].rstrip(".,;:"))
    return min(max(start, opening), end), end
