"""Lengths of time that are no period of the change: the CFTC's review, a deadline, a figure in a rule."""

import re

from ruletrail.ingest.parse.letter.dates.accounting.timing import (
    STOPS,
)
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.conditions import starts_change
from ruletrail.ingest.parse.letter.dates.described import FROM_FILING
from ruletrail.ingest.parse.letter.dates.times import Period
from ruletrail.model.text.patterns import Patterns, Row

_REVIEW_PERIOD = (10, "day")  # business days, which nearly every letter recites
_OF_PART_40 = Patterns(
    Row(
        r"'?s?'? (?:(?:\w+ )?(?:review|notice|waiting|certification|period (?:under|required|set))|prior to"
        r"|before|in advance)",
        "' prior notice",
    ),
    flags=0,
)
_NAMES_A_TERM = Patterns(
    Row(r" (?:\w+ )?(?:pilot|trial|holiday|waiver|program|promotion|term|basis)\b", " introductory term"),
    Row(r" (?:delay|lag|deferral|grace|transition|phase-in|introductory|extension)\b", " grace period"),
)
_LEADS_TO_FIGURE = Patterns(
    Row(r"\b(?:average|data|volume|supply)\b[^,;]{0,40} over $", "the average volume over "),
    Row(
        r"\b(?:every|per|each|past|the last|prior|previous|preceding|trailing|recent|nearest) $", "the past "
    ),
    Row(r"\b(?:from|(?<!up )to|(?:rather|more|less|fewer) than|instead of) $", "the deadline from "),
    Row(r"\b(?:average|maturity|tenor|expiry|deadline|cycle)s? of (?:up to )?$", "a maturity of "),
)
_FOLLOWS_FIGURE = Patterns(
    Row(
        r" (?:ago|earlier|before|prior to|in advance|ahead|nearest|closest|old|end(?:ed|ing))\b",
        " before expiry",
    ),
    Row(r"(?:'s?| of)? (?:\w+ )?(?:notice|data|history|contracts?|futures|options)\b", " of trade data"),
)


def is_waiting_period(text: str, period: Period, used: Used) -> bool:
    """Whether it only says that the date leaves the CFTC its time."""
    if STOPS.search(text, 0, period.start) and not re.search(r"\b(?:expiration|expiry) of", text):
        return False
    if (period.count, period.unit) == _REVIEW_PERIOD or _OF_PART_40.match(text, period.end):
        return True
    starts = [when.trade_date or when.day for when in used.dates]
    is_over_by_then = all(start is None or period.after(used.filed) <= start for start in starts)
    return is_over_by_then and bool(FROM_FILING.match(text, period.end))


def is_figure(text: str, period: Period) -> bool:
    """Whether it measures something other than the change: a product, an average, a deadline."""
    words = text[period.start : period.end]
    if period.unit.title() in words:  # Three-Month Rate futures
        return True
    if re.search(r"-\w+$", words):
        return not _NAMES_A_TERM.match(text, period.end)
    if text.endswith("within ", 0, period.start):
        return not any(starts_change(text))
    return bool(_LEADS_TO_FIGURE.search(text, 0, period.start) or _FOLLOWS_FIGURE.match(text, period.end))
