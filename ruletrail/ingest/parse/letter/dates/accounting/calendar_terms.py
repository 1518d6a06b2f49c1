"""Calendar terms that only restate a day that the letter names: "from the start of the next month"."""

from collections.abc import Iterator
from datetime import date

from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.model.rules import Basis
from ruletrail.model.text.patterns import Patterns, Row

_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
# A fiscal year, a billing cycle and a contract month start on no day that the calendar fixes.
_NEXT = r"(?:the )?(?:next|following|coming) (?:(?:calendar|billing|full) )*(?P<unit>month|quarter|year)\b"
_OF_NOTHING_ELSE = r"(?! (?:after|following|in which|that)\b|')"
_NEXT_START = Patterns(
    Row(
        rf"\b(?:from|on|at|with|as of|effective|beginning|starting) "
        rf"(?:the (?:start|beginning|first(?: day)?) of )?{_NEXT}{_OF_NOTHING_ELSE}",
        "from the start of the next billing month",
    )
)


def restated_days(text: str, used: Used) -> Iterator[range]:
    """Where such a term stands, if counting from the filing or from its main date leads to a stated day."""
    stated = {when.day for when in used.dates if when.basis is Basis.STATED}
    origins = [used.filed, *(when.day for when in used.dates if when.is_general and when.day)]
    for term in _NEXT_START.finditer(text):
        if any(_next_start(origin, _MONTHS_IN[term["unit"].lower()]) in stated for origin in origins):
            yield range(*term.span())


def _next_start(day: date, months: int) -> date:
    year, month = divmod(((day.year * 12 + day.month - 1) // months + 1) * months, 12)
    return date(year, month + 1, 1)
