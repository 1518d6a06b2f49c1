"""An amendment whose provisions have dates of their own, as one amendment for each date."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ruletrail.model.filing import Action, Amendment, EffectiveDate
from ruletrail.model.replay.events import Amending
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import leading_labels, readings
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.views import accept, accept_spans, reject


def phases(event: Amending) -> Iterator[Amending]:
    """Each phase marks only its own changes, and prints the others as they stand on its day."""
    amendment = event.amendment
    if not amendment.later_phases:
        yield event
        return
    owners = dates_of_blocks(amendment, amendment.dates)
    for when in amendment.dates:
        blocks: list[Block] = []
        for owner, run in groupby(zip(owners, amendment.blocks, strict=True), lambda pair: pair[0]):
            printed = [block for _, block in run]
            if owner is None or owner is when:
                blocks += printed
            else:
                blocks += accept(printed) if _is_in_force(owner, when, amendment) else reject(printed)
        phase = replace(amendment, blocks=tuple(blocks), effective=when, later_phases=())
        if when is not amendment.effective:
            phase = replace(phase, action=Action.AMEND, title=accept_spans(amendment.title))
        yield replace(event, amendment=phase)


def dates_of_blocks(amendment: Amendment, dates: Sequence[EffectiveDate]) -> list[EffectiveDate | None]:
    """For each block, the date of the narrowest provision that it is in, or else the one for the rest.

    A block that does not change has none.
    """
    rest = next((when for when in dates if not when.provisions), None)
    provisions = [
        (_bare(provision.labels), when)
        for when in dates
        for provision in when.provisions
        if rule_key(provision.rule) == rule_key(amendment.rule)
    ]
    provisions.sort(key=lambda pair: -len(pair[0]))
    found: list[EffectiveDate | None] = []
    displacing = None  # the date of the last paragraph to come or go, which reletters those after it
    for block in amendment.blocks:
        path = _bare([label for label in block.path if readings(label)])
        own = next((when for labels, when in provisions if path[: len(labels)] == labels), rest)
        if not block.marked:
            found.append(None)
        elif displacing and _is_only_relettered(block):
            found.append(displacing)
        else:
            found.append(own)
            if block.label and not (accept([block]) and reject([block])):
                displacing = own
    return found


def _bare(labels: Sequence[str]) -> tuple[str, ...]:
    """A letter cites as "524.A" or "524(A)" what the rule prints as "A."."""
    return tuple(re.sub(r"[().]", "", label) for label in labels)


def _is_only_relettered(block: Block) -> bool:
    old, new = ([leading_labels(b.text)[1] for b in view([block])] for view in (reject, accept))
    return block.kind is Kind.GAP or old == new


def _is_in_force(other: EffectiveDate, when: EffectiveDate, amendment: Amendment) -> bool:
    comes_first = amendment.dates.index(other) < amendment.dates.index(when)
    return comes_first and bool(other.day) and (when.day or date.max) <= (other.ends or date.max)
