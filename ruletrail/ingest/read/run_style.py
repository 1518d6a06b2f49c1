"""How a run of text is set, as the Word, HTML and Markdown readers inherit it down their trees."""

from collections.abc import Iterable
from typing import NamedTuple

from ruletrail.model.text.blocks import Mark, Span, Style


class Look(NamedTuple):
    mark: Mark = Mark.KEPT
    style: Style = Style.PLAIN
    colour: int = 0

    def marked(self, mark: Mark) -> "Look":
        """With a further mark: a deletion inside an insertion cancels it."""
        if mark in (Mark.KEPT, self.mark):
            return self
        return self._replace(mark=mark if self.mark is Mark.KEPT else Mark.CANCELLED)

    def styled(self, style: Style) -> "Look":
        return self._replace(style=self.style | style)

    def span(self, text: str, page: int | None = None) -> Span:
        return Span(text, self.mark, self.style, page, None, self.colour)

    def label(self, old: str, new: str, page: int | None = None) -> list[Span]:
        """An automatic number as the old text and the new have it, with a space after it."""
        if old == new:
            return [self.span(new + " ", page)] if new else []
        if old and new:
            labels = [self.marked(Mark.DELETED).span(old, page), self.marked(Mark.INSERTED).span(new, page)]
            return [*labels, self.span(" ", page)]
        return [self.marked(Mark.INSERTED if new else Mark.DELETED).span((old or new) + " ", page)]


def label_look(spans: Iterable[Span]) -> Look:
    """An automatic number shows no line, yet shares one that runs through its whole paragraph."""
    words = [span for span in spans if span.text.strip()]
    lines = Style.UNDERLINE | Style.STRIKE | Style.DOUBLE if words else Style.PLAIN
    for span in words:
        lines &= span.style
    return Look(Mark.KEPT, lines, words[0].colour if lines else 0)
