"""Provisions that a filing reletters without printing them: "{--(c)-(e)--}{++(d)-(f)++} No changes"."""

import re
from collections.abc import Iterable

from ruletrail.model.text.blocks import Block, Kind, Span, text_of
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL, label_range, readings
from ruletrail.model.text.views import accept_spans, reject_spans

_LABEL = re.compile(rf"{BRACKETED_LABEL}|\b{OPEN_LABEL}")


def relettering(gap: Block) -> dict[str, str]:
    """The new label for each old one; empty unless the gap's marks do just that."""
    if gap.kind is not Kind.GAP or not gap.marked:
        return {}
    old, new = _covered(reject_spans(gap.spans)), _covered(accept_spans(gap.spans))
    return dict(zip(old, new, strict=True)) if len(old) == len(new) and old != new else {}


def _covered(spans: Iterable[Span]) -> tuple[str, ...]:
    """The last label, or the range that ends in it. Any before those name its parents."""
    text = text_of(spans)
    labels = [match for match in _LABEL.finditer(text) if readings(match[0])]
    if len(labels) > 1 and text[labels[-2].end() : labels[-1].start()].strip():
        return label_range(labels[-2][0], labels[-1][0])
    return tuple(match[0] for match in labels[-1:])
