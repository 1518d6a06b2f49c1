"""A paragraph's automatic number in the old text and in the new, as a marked label."""

from collections.abc import Sequence

from ruletrail.ingest.read.run_style import Look, label_look
from ruletrail.ingest.read.word.numbering import Count, Item
from ruletrail.model.text.blocks import Mark, Span, Style


class _View:
    def __init__(self, stays: Mark) -> None:
        self._shown = (Mark.KEPT, stays)
        self._runs_on = False  # the last paragraph has lost its break, so this one is part of it
        self.count = Count()

    def label(self, item: Item | None, spans: Sequence[Span], break_mark: Mark) -> str:
        has_text = any(span.mark in self._shown and span.text.strip() for span in spans)
        has_break = break_mark in self._shown
        opens = not self._runs_on and (has_text or has_break)
        self._runs_on = not has_break and (has_text or self._runs_on)
        return self.count.next(item) if item and opens else ""


class Labels:
    def __init__(self) -> None:
        self._old, self._new = _View(Mark.DELETED), _View(Mark.INSERTED)

    @property
    def unknown(self) -> list[str]:
        return self._new.count.unknown

    def spans(
        self, old_item: Item | None, item: Item | None, spans: Sequence[Span], ending: Look, page: int | None
    ) -> list[Span]:
        """The label, with a space after it. `ending` is the look of the paragraph's break."""
        old = self._old.label(old_item, spans, ending.mark)
        new = self._new.label(item, spans, ending.mark)
        return (
            label_look(spans)
            .styled(ending.style & (Style.BOLD | Style.ITALIC | Style.STRIKE))
            .label(old, new, page)
        )
