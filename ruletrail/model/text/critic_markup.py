"""CriticMarkup for one run of spans: `{++new++}` and `{--old--}`."""

import re
from collections.abc import Iterable
from itertools import groupby

from ruletrail.model.text.blocks import Mark, Span, text_of

_MARKED = re.compile(r"\{\+\+(.*?)\+\+\}|\{--(.*?)--\}", re.DOTALL)
BRACES = {
    Mark.KEPT: ("", ""),
    Mark.INSERTED: ("{++", "++}"),
    Mark.DELETED: ("{--", "--}"),
    Mark.CANCELLED: ("{--", "--}"),
}


def from_critic(text: str) -> tuple[Span, ...]:
    spans, at = [], 0
    for match in _MARKED.finditer(text):
        spans.append(Span(text[at : match.start()]))
        spans.append(Span(match[2], Mark.DELETED) if match[1] is None else Span(match[1], Mark.INSERTED))
        at = match.end()
    spans.append(Span(text[at:]))
    return tuple(span for span in spans if span.text)


def to_critic(spans: Iterable[Span]) -> str:
    return "".join(text_of(run).join(BRACES[mark]) for mark, run in groupby(spans, lambda span: span.mark))
