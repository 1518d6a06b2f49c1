"""How a run of text is set, as the Word, HTML and Markdown readers inherit it down their trees."""

from typing import NamedTuple

from ruletrail.model.text import Mark, Span, Style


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
