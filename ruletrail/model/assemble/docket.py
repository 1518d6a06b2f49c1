"""What a filing's records on the CFTC's docket do to its status and dates. A person's correction wins."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta

from ruletrail.model.answers import Correction
from ruletrail.model.docket.records import Record, Stage
from ruletrail.model.docket.stays import stay_ends
from ruletrail.model.filing import EffectiveDate, Filing, FilingStatus
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.part40.clock import computed_date, letter_routes
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.patterns import Patterns, Row

# A letter dated longer than this after the receipt is a revised one, whose own date starts the clock again.
POSTDATED = timedelta(days=3)

_ON_APPROVAL = Patterns(
    Row(
        r"\b(?:upon|on|when|once|immediately (?:after|following))\b[^.]{0,60}\bapprov",
        "effective upon approval",
    )
)
_ANNOUNCED = Patterns(Row(r"\bannounc|\bnoti(?:ce|fy)\b|\bdetermined\b", "on a date to be announced"))

Change = Callable[[EffectiveDate], EffectiveDate]


def as_known(records: Sequence[Record], known_on: date) -> list[Record]:
    """The records as they stood on a day: one whose status came later was still under review."""
    known = []
    for record in (record for record in records if (record.day or date.min) <= known_on):
        if (record.status_date or date.min) > known_on:
            stayed = record.stayed if (record.stayed or date.max) <= known_on else None
            status = "90 Day Review" if stayed else "10 Day Review"
            record = replace(record, status=status, status_date=stayed or record.received, stayed=stayed)
        known.append(record)
    return known


def docketed(filing: Filing, records: Sequence[Record], corrections: Sequence[Correction]) -> Filing:
    """The filing, which has its dates and corrections already, with what its records add."""
    if not records:
        return filing
    filing = replace(filing, docket=tuple(replace(record, documents=None) for record in records))
    standing = [record for record in records if record.stage is not Stage.WITHDRAWN]
    filing = _received(filing, standing or records)
    if any(correction.kind == "status" and not correction.rule for correction in corrections):
        return filing
    if not standing:
        return replace(filing, status=FilingStatus.WITHDRAWN)
    for record in standing:
        filing = _changed(filing, _acted_on(record, filing.submission))
        if filing.status is FilingStatus.STAYED and record.stage is Stage.APPROVED:
            filing = replace(filing, status=FilingStatus.CERTIFIED)
    for message in _doubts(filing, records, standing):
        amendments = tuple(replace(a, caveats=(*a.caveats, message)) for a in filing.amendments)
        doubt = Finding(FindingKind.CONFLICT, Severity.WARNING, message)
        filing = replace(filing, amendments=amendments, findings=(*filing.findings, doubt))
    return filing


def _received(filing: Filing, records: Sequence[Record]) -> Filing:
    """A date that was computed from the letter's, or could not be, is computed from the official receipt."""
    record = min((r for r in records if r.received), key=lambda r: (r.received, r.number), default=None)
    if not record or not record.received:
        return filing
    letter, routes = filing.letter, letter_routes(filing.letter)
    by_letter = computed_date(letter.filed, routes).day if letter.filed else None
    source = f"its receipt on {long_date(record.received)} ({record.cited})"
    new = computed_date(record.received, routes, source)

    def recomputed(old: EffectiveDate) -> EffectiveDate:
        is_default = old.day == by_letter and (old.basis is Basis.COMPUTED or not (letter.filed or old.page))
        if not is_default or old.basis is Basis.CORRECTED:
            return old
        return replace(
            old, day=new.day, basis=new.basis, sentence=new.sentence, later=new.later, earlier=new.earlier
        )

    filing = replace(filing, letter=replace(letter, received=record.received))
    is_revised = letter.filed and letter.filed - record.received > POSTDATED
    return filing if is_revised or record.received == letter.filed else _changed(filing, recomputed)


def _acted_on(record: Record, submission: str) -> Change:
    """A rule is not in force during a stay, or before its approval. A pending review holds nothing back."""
    approved = record.status_date if record.stage is Stage.APPROVED else None
    day = approved or stay_ends(record)

    def moved(old: EffectiveDate) -> EffectiveDate:
        if not day or old.basis is Basis.CORRECTED:
            return old
        awaited = old.basis is Basis.COMPUTED or (
            not old.day and _ON_APPROVAL.search(old.sentence) and not _ANNOUNCED.search(old.sentence)
        )
        if not (approved and awaited) and (old.day or date.max) >= day:
            return old
        basis = Basis.STATED if record.stage in (Stage.APPROVED, Stage.CERTIFIED) else Basis.COMPUTED
        told = _told(record, submission, day)
        cleared = replace(old, page=None, trade_date=None, later=None, earlier=None)
        return replace(cleared, day=day, basis=basis, sentence=told, record=record.number)

    return moved


def _told(record: Record, submission: str, day: date) -> str:
    if record.stage is Stage.APPROVED or not record.stayed:
        return f"Filing {submission} takes effect with its approval on {long_date(day)} ({record.cited})."
    stayed = f"Filing {submission} was stayed on {long_date(record.stayed)} ({record.cited})"
    if record.stage is Stage.CERTIFIED:
        return f"{stayed}, and takes effect with its certification on {long_date(day)}."
    return (
        f"{stayed}. It is taken as effective on {long_date(day)}, when the review ends, "
        "but the docket shows no outcome."
    )


def _doubts(filing: Filing, records: Sequence[Record], standing: Sequence[Record]) -> list[str]:
    advice = "It is applied as filed. Set its status with `ruletrail correct status`."
    # A withdrawn record beside a standing one of the same list and filer was only filed again.
    refiled = {(record.register, record.organization) for record in standing}
    return [
        f"Filing {filing.submission} is “{record.status}” on {record.organization}'s {record.cited}"
        f"{'' if record in standing else f', but stands on {standing[0].cited}'}. {advice}"
        for record in records
        if record.stage is Stage.UNKNOWN or (record.register, record.organization) not in refiled
    ]


def _changed(filing: Filing, change: Change) -> Filing:
    """Dates that come to fall on one day become one date."""
    moved = [change(when) for when in filing.dates]
    is_one_day = all(when.record for when in moved) and len({(when.day, when.ends) for when in moved}) == 1
    amendments = []
    for amendment in filing.amendments:
        dates = [change(when) for when in amendment.dates]
        if is_one_day or (len(dates) > 1 and len({(when.day, when.ends) for when in dates}) == 1):
            dates = [replace(when, rules=(), chapters=(), provisions=()) for when in dates[:1]]
        amendments.append(
            replace(amendment, effective=dates[0], later_phases=(*dates[1:],)) if dates else amendment
        )
    letter = replace(filing.letter, dates=tuple(map(change, filing.letter.dates)))
    return replace(filing, amendments=tuple(amendments), letter=letter)
