"""The cover sheet that the CFTC's portal puts in front of a letter: labels, each followed by its value."""

import re
from dataclasses import dataclass
from datetime import date

from ruletrail.model.text.dates import DATE, find_dates
from ruletrail.model.text.numbers import RULE_NUMBER
from ruletrail.model.text.patterns import Patterns, Row

_THEN = r"\*?[\s:]{1,4}"  # a value stands beside its label, in the next cell or on the next line
_NUMBER = Patterns(
    Row(
        rf"\b(?:submission|confirmation) number{_THEN}(?P<value>\d{{4}}-\d{{4}}-\d{{4}}-\d\d)\b",
        "Submission Number\n2603-0209-1500-01",
    )
)
_ROUTE = Patterns(
    Row(
        rf"\b(?:submission|filing) type{_THEN}(?P<value>(?:§ ?)?40\.\d[^\n\t]{{0,60}})",
        "Submission Type: 40.6(a)",
    )
)
_RULES = Patterns(
    Row(
        rf"\brule numbers?{_THEN}(?P<value>(?:Rules? )?{RULE_NUMBER}[^\n\t]{{0,300}}?)(?=\s+date of|[\n\t]"
        r"|$)",
        "Rule Numbers\n101, 102",
    )
)
_INTENDED = Patterns(
    Row(
        rf"\bdate of intended implementation{_THEN}(?P<value>{DATE})",
        "Date of Intended Implementation\n4/1/2026",
    ),
    Row(
        rf"\bintended (?:implementation|effective|listing) date{_THEN}(?P<value>{DATE})",
        "Intended Listing Date: 4/1/2026",
    ),
)


@dataclass(frozen=True, slots=True)
class CoverSheet:
    number: str  # the portal's own, which stands in only if the filer gives none
    route: str
    rules: str  # as they are listed
    intended: date | None
    rest: str  # the head, without these fields


def read_cover_sheet(head: str) -> CoverSheet:
    """Whichever of the fields stand above the salutation."""
    values = []
    for field in (_NUMBER, _INTENDED, _RULES):
        match = field.search(head)
        values.append(match["value"] if match else "")
        head = head.replace(match[0], "", 1) if match else head
    number, intended, rules = values
    route = _ROUTE.search(head)
    days = find_dates(intended)
    return CoverSheet(
        number,
        route["value"] if route else "",
        re.sub(r"^Rules? ", "", rules),
        days[0] if days else None,
        head,
    )
