"""What an answer says about the dates that it rests on."""

from collections.abc import Iterator
from datetime import date, timedelta

from ruletrail.model.compare.origins import sources
from ruletrail.model.filing import Action, EffectiveDate, FilingStatus
from ruletrail.model.replay.events import Amending, Lapse
from ruletrail.model.replay.lineage import Lineage
from ruletrail.model.replay.stage import Stage
from ruletrail.model.rules import Basis
from ruletrail.model.stored_version import Remark
from ruletrail.model.text.dates import long_date

_WEEK = timedelta(days=7)  # a change that is reported afterwards is dated by its week


def date_caveats(effective: EffectiveDate, filing: str | None) -> Iterator[str]:
    """For the version that begins on this date."""
    assert effective.day
    day = long_date(effective.day)
    if effective.record:
        yield effective.sentence
    elif effective.basis is Basis.COMPUTED:
        computed = f"The effective date, {day}, is computed from the day on which filing {filing} was made."
        later = effective.later and (
            f" If a federal closure stops the clock, it is {long_date(effective.later)}."
        )
        earlier = effective.earlier and (
            f" If closures count as business days, it is {long_date(effective.earlier)}."
        )
        yield computed + (later or "") + (earlier or "")
    elif effective.basis is Basis.APPROXIMATE:
        yield _approximate(effective, filing)
    elif effective.basis is Basis.CORRECTED:
        yield f"The effective date, {day}, does not come from filing {filing} itself. {effective.sentence}"
    if effective.ends:
        yield f"The change made by filing {filing} is temporary. Its last day is {long_date(effective.ends)}."


def doubts_of_date(lineage: Lineage, stage: Stage, end: date | None) -> Iterator[Remark]:
    """A doubtful day makes the text doubtful on both sides of it: the change may come sooner or later."""
    for event in [*lineage.events, *lineage.unapplied]:
        if isinstance(event, Lapse) and event.day == stage.start:
            yield from _after_approximate_end(event.of)
        elif isinstance(event, Amending) and _stands(event):
            yield from _before_approximate_start(event, stage, end)
            yield from _unsettled(event, stage, end)


def _stands(event: Amending) -> bool:
    return event.status is FilingStatus.CERTIFIED and event.amendment.action is not Action.SHOW


def _approximate(effective: EffectiveDate, filing: str | None) -> str:
    assert effective.day
    what = f"The effective date, {long_date(effective.day)},"
    if effective.ends:
        what = f"The period of the change, {long_date(effective.day)} through {long_date(effective.ends)},"
    whose = f" for filing {filing}" * effective.narrated
    return f"{what} is approximate{whose}. {_reason(effective, f'Filing {filing}')}"


def _reason(effective: EffectiveDate, source: str) -> str:
    return effective.account if effective.narrated else f"{source} says: {effective.account}"


def _before_approximate_start(event: Amending, stage: Stage, end: date | None) -> Iterator[Remark]:
    effective = event.amendment.effective
    if not (effective and effective.basis is Basis.APPROXIMATE and event.filed):
        return
    if any(doubt.sentence == effective.sentence for doubt in effective.doubts):
        return
    if not effective.day and _overlaps(stage, end, event.filed, date.max):
        text = (
            f"Filing {event.submission} changes this rule on a date that no source gives, so this text "
            f"may be out of date. {_reason(effective, 'The filing')}"
        )
        yield Remark(text, event.filed)
    elif event.day:
        first = event.filed if event.filed < event.day else event.day - _WEEK
        if _overlaps(stage, end, first, event.day):
            text = f"A later filing changes this rule. {_approximate(effective, event.submission)}"
            yield Remark(text, first, event.day)


def _after_approximate_end(event: Amending) -> Iterator[Remark]:
    effective = event.amendment.effective
    if effective and effective.basis is Basis.APPROXIMATE:
        yield Remark(_approximate(effective, event.submission))


def _unsettled(event: Amending, stage: Stage, end: date | None) -> Iterator[Remark]:
    """From the day of filing to the last day in question, and for as long as the filing's words stand."""
    effective = event.amendment.effective
    for doubt in effective.doubts if effective else ():
        already_quoted = (
            effective and effective.basis is Basis.APPROXIMATE and doubt.sentence in effective.sentence
        )
        if already_quoted and stage.made_by is event:
            continue
        first = min(event.filed or date.min, doubt.day or date.max)
        last = max(first, event.day or date.max, doubt.day or date.min)
        rests_on_it = event.submission in (stage.filing, *sources(stage.blocks))
        if (end is None or first < end) and (rests_on_it or (stage.start or date.min) <= last):
            yield Remark(doubt.told(event.submission), min(first, event.day or first))


def _overlaps(stage: Stage, end: date | None, first: date, until: date) -> bool:
    return max(stage.start or date.min, first) < min(end or date.max, until)
