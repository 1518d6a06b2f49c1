"""How far each rule has been replayed, so that a replay can resume where nothing earlier has changed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ruletrail.model.findings import Finding
from ruletrail.model.replay.events import Amending, Event, Printing
from ruletrail.model.replay.stage import Stage

Turn = tuple[Event, Sequence[Amending]]
"""An event and its rivals: with the stages before it, all that decides what it does."""


class Reached(NamedTuple):
    turns: Sequence[Turn]
    stages: list[Stage]
    findings: list[Finding]


class Progress:
    def __init__(self) -> None:
        self._reached: dict[str, Reached] = {}

    def resume(self, rule: str, turns: Sequence[Turn]) -> Reached | None:
        """Where the rule's last replay ended, if these turns begin with all of that one's."""
        last = self._reached.get(rule)
        if last and len(last.turns) <= len(turns) and all(map(_is_same, last.turns, turns)):
            return Reached(last.turns, _copies(last.stages), list(last.findings))
        return None

    def keep(self, rule: str, reached: Reached) -> None:
        # The first stage is read from the first source, so until then it is not settled.
        if any(isinstance(event, Amending | Printing) for event, _ in reached.turns):
            self._reached[rule] = Reached(reached.turns, _copies(reached.stages), list(reached.findings))


def _is_same(earlier: Turn, now: Turn) -> bool:
    """A stage knows its amendment as an object, so an equal one will not do."""
    return earlier == now and (earlier[0] is now[0] or not isinstance(now[0], Amending))


def _copies(stages: Iterable[Stage]) -> list[Stage]:
    return [replace(stage, caveats=list(stage.caveats)) for stage in stages]
