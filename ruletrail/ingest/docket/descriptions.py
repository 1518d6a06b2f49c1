"""What a record's description and labels give away: its rules, its number and its earliest day."""

import re
from datetime import date, timedelta

from ruletrail.ingest.parse.letter.citations import find_citations
from ruletrail.model.docket.records import Described, Link, Record, Register, Stage
from ruletrail.model.docket.stays import stay_ends
from ruletrail.model.part40.deadlines import earliest_effective
from ruletrail.model.part40.routes import APPROVAL, PRODUCT, RULE
from ruletrail.model.text.dates import DATE, find_dates
from ruletrail.model.text.numbers import submission_key
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.typography import plain

_NUMBER = r"(?<![\w.-])(?:[A-Za-z]{2,8}[-_]){0,2}(?P<number>(?:20)?\d\d-\d{1,4}[A-Z]?)(?![\w-]|\.\d)"
# A description can cite another filing, so a number is its own only at the start or in brackets at the end.
_OWN_NUMBER = Patterns(
    Row(
        rf"^(?:\w+ ){{0,2}}?(?:(?:submission|filing) )?(?:no\.? ?|#)?{_NUMBER}",
        "QFX Submission No. 25-04: fees",
    ),
    Row(rf"\((?:\w+ )?(?:(?:submission|filing) )?(?:no\.? ?|#)?{_NUMBER}\)\.?$", "Fees (Submission 25-04)"),
)
_OF_ANOTHER = Patterns(
    Row(r"\b(?:to|of|for|rules?|replac\w+|supersed\w+|amend\w*|withdraw\w*)\b", "Supplement to 25-04")
)
_CONFIDENTIAL = Patterns(
    Row(r"\bconfidential(?:ity)? (?:treatment|request)", "Petition for confidential treatment"),
    Row(r"\b(?:FOIA|freedom of information)\b", "FOIA letter"),
)
_PUBLIC_COPY = Patterns(Row(r"\b(?:redacted|public (?:version|copy))\b", "Exhibit A, redacted under FOIA"))
_UNREAD_ENDINGS = (".xls", ".xlsx", ".xlsm", ".csv", ".ppt", ".pptx", ".zip", ".jpg", ".png")
_AT_ONCE = Patterns(
    Row(r"\bemergency\b", "Emergency rule on delivery"), Row(r"\bde-?list", "Delisting of Barley Futures")
)
_EFFECTIVE = Patterns(Row(rf"\beffective(?: on| as of| trade date)? {DATE}", "Fees, effective June 2, 2025"))
_CFTC = Patterns(Row(r"\b(?:CFTC|Commission|SEC) $", "under Commission "))


def describe(record: Record) -> Described:
    text = plain(record.description)
    citations = [c for c in find_citations(text) if not _CFTC.search(text[: c.start])]
    own = [m for m in _OWN_NUMBER.finditer(text) if not _OF_ANOTHER.search(m[0])]
    labelled = (number for link in record.documents or () for number in labelled_numbers(link))
    return Described(
        tuple(dict.fromkeys(number for c in citations if not c.chapter for number in c.numbers)),
        tuple(dict.fromkeys(number for c in citations if c.chapter for number in c.numbers)),
        tuple(dict.fromkeys(map(submission_key, [*labelled, *(match["number"] for match in own)]))),
        _since(record, text),
    )


def labelled_numbers(link: Link) -> list[str]:
    """The submission numbers in a document's label."""
    label = re.sub(r"(?i)\.(?:pdf|docx?)$", "", plain(link.label))
    return [
        m["number"] for m in re.finditer(_NUMBER, label) if not re.search(r"(?i)rules? $", label[: m.start()])
    ]


def is_confidentiality_request(link: Link) -> bool:
    return bool(_CONFIDENTIAL.search(link.label) and not _PUBLIC_COPY.search(link.label))


def is_unread_format(link: Link) -> bool:
    return link.address.partition("?")[0].lower().endswith(_UNREAD_ENDINGS)


def _since(record: Record, description: str) -> date | None:
    day = record.day
    if not day:
        return None
    if record.stage is Stage.NOTIFIED:  # it reports what took effect in the week before
        return day - timedelta(7 + day.weekday())
    if record.stage is Stage.APPROVED:
        earliest = record.status_date or day
    elif record.register is Register.PRODUCTS:
        earliest = earliest_effective(day, PRODUCT).effective
    elif _AT_ONCE.search(description):
        earliest = day
    else:
        earliest = earliest_effective(
            day, APPROVAL if record.stage is Stage.AWAITING_APPROVAL else RULE
        ).effective
        if record.stage is Stage.CERTIFIED and record.status_date:
            earliest = max(day, min(earliest, record.status_date))
    stated = [found for match in _EFFECTIVE.finditer(description) for found in find_dates(match[0])]
    return max(earliest, stay_ends(record) or earliest, min(stated, default=earliest))
