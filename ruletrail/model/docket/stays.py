"""When a stay began and when it ends, from a record's status and remarks."""

from datetime import date, timedelta

from ruletrail.model.docket.records import Record, Stage
from ruletrail.model.text.dates import DATE, find_dates
from ruletrail.model.text.patterns import Patterns, Row

REVIEW = timedelta(days=90)  # from the notice of the stay, 17 CFR 40.6(c)(1)

_BEGAN = Patterns(Row(rf"\bstayed(?: on| as of)? {DATE}", "Stayed on 3/4/2025"))
_ENDS = Patterns(
    Row(rf"\b(?:ends?|ending|expires?)(?: on)? {DATE}", "the review ends on 6/2/2025"),
    Row(rf"\b(?:extended|stayed) (?:to|until|through) {DATE}", "Review extended to July 2, 2025"),
)


def stay_began(record: Record) -> date | None:
    told = _BEGAN.search(record.remarks)
    days = find_dates(told[0]) if told else []
    return days[0] if days else record.status_date if record.stage is Stage.STAYED else None


def stay_ends(record: Record) -> date | None:
    """The day from which a stayed rule can be in force. Without a later act, that is when the review ends."""
    if not record.stayed:
        return None
    if record.stage in (Stage.CERTIFIED, Stage.APPROVED) and (record.status_date or date.min) > record.stayed:
        return record.status_date
    told = (day for match in _ENDS.finditer(record.remarks) for day in find_dates(match[0]))
    return max(told, default=record.stayed + REVIEW)
