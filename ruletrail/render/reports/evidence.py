"""A finding's evidence, set so that the difference can be seen."""

import re
from difflib import SequenceMatcher

from ruletrail.model.findings import Evidence
from ruletrail.model.text.blocks import Span, Style
from ruletrail.model.text.typography import plain
from ruletrail.render.report import Spans, words

_MOST_COMPARED = 1500  # words; picking out differences takes time as the square of this
_ALIKE = 0.5  # share of words in common, below which two passages are not versions of one text
_CONTEXT = 12  # words kept on each side of a difference


def evidence_spans(evidence: tuple[Evidence, ...]) -> tuple[Spans, ...]:
    """Each side's text. Of two versions of one passage, the words that differ, in bold, and those near."""
    sides = [re.findall(r"\S+\s*", side.text) for side in evidence]
    if len(sides) == 2 and max(map(len, sides)) <= _MOST_COMPARED:
        first, second = ([plain(word) for word in side] for side in sides)
        matcher = SequenceMatcher(None, first, second, autojunk=False)
        if _ALIKE <= matcher.ratio() < 1:
            steps = matcher.get_opcodes()
            return (
                _side(sides[0], [(tag, start, end) for tag, start, end, _, _ in steps]),
                _side(sides[1], [(tag, start, end) for tag, _, _, start, end in steps]),
            )
    return tuple(words(side.text) for side in evidence)


def _side(side: list[str], steps: list[tuple[str, int, int]]) -> Spans:
    spans = []
    for index, (tag, start, end) in enumerate(steps):
        if tag != "equal":
            text = "".join(side[start:end])
            spans += [Span(text.rstrip(), style=Style.BOLD), Span(text[len(text.rstrip()) :])]
            continue
        after, before = _CONTEXT * (index > 0), _CONTEXT * (index < len(steps) - 1)
        shown = side[start:end]
        if len(shown) > after + before + _CONTEXT:  # leaving out fewer would save nothing
            shown = [*shown[:after], "… ", *shown[len(shown) - before :]]
        spans.append(Span("".join(shown)))
    return tuple(span for span in spans if span.text)
