"""The order of amendments that take effect on one day: each follows the one whose new text it prints."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby

from ruletrail.model.filing import Action
from ruletrail.model.replay.events import Amending, Event, Printing
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept, reject


def in_order_of_texts(events: Sequence[Event]) -> list[Event]:
    """One rule's events. Where the texts do not settle a day's order, it stays that of filing."""
    ordered: list[Event] = []
    for day, run in groupby(events, lambda event: event.day if isinstance(event, Amending) else None):
        if day is None:
            ordered += run
            continue
        waiting = [_Texts(event) for event in run if isinstance(event, Amending)]
        while waiting:
            first = _first_of(waiting, ordered)
            waiting.remove(first)
            ordered.append(first.event)
    return ordered


class _Texts:
    """The wording of an amendment's paragraphs, before it and after."""

    def __init__(self, event: Amending) -> None:
        self.event = event

    @cached_property
    def old(self) -> set[str]:
        return _wordings(reject(self.event.amendment.blocks))

    @cached_property
    def new(self) -> set[str]:
        return _wordings(accept(self.event.amendment.blocks))

    def must_precede(self, other: "_Texts") -> bool:
        ours, theirs = self.event.amendment, other.event.amendment
        if self.event.submission == other.event.submission or Action.RESTATE in (ours.action, theirs.action):
            return False
        builds_on_ours = (self.new - self.old) & other.old
        # We print, unchanged, words that the other takes away.
        outdates_ours = self.old & self.new & (other.old - other.new)
        return bool(builds_on_ours or outdates_ours)


def _first_of(waiting: Sequence[_Texts], earlier: Sequence[Event]) -> _Texts:
    for texts in waiting:
        if not any(other.must_precede(texts) for other in waiting if other is not texts):
            return texts
    # Each builds on another, as when one undoes the other: the first starts from what the rule last said.
    for event in reversed(earlier):
        said = _wordings(_text_after(event))
        if fitting := [texts for texts in waiting if (texts.old - texts.new) & said]:
            return fitting[0]
    return waiting[0]


def _text_after(event: Event) -> Sequence[Block]:
    if isinstance(event, Amending):
        return accept(event.amendment.blocks)
    return event.rule.blocks if isinstance(event, Printing) else ()


def _wordings(blocks: Iterable[Block]) -> set[str]:
    return {wording(block.text) for block in blocks if block.kind is not Kind.GAP}
