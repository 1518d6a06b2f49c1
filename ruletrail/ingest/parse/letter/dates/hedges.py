"""Words beside a date that keep it from being fixed: "on or about", "or such later date"."""

import re

from ruletrail.model.text.dates import DATE
from ruletrail.model.text.patterns import Patterns, Row

_HEDGE_REACH = 200, 120  # characters before a date, and after it, in which words can qualify it

# A filer can always change its own program, and would have to file again to do so.
_BY_THE_FILER = r"(?:extend|renew|amend|modif|terminat)\w+"
FILER_MAY_END = Patterns(
    Row(
        rf"\bunless (?:(?:it is|earlier|sooner|otherwise) )*{_BY_THE_FILER}"
        rf"(?:,? (?:or|earlier|sooner|{_BY_THE_FILER}))*(?: by (?:the )?\w+)?(?=[.;]|$)",
        "unless extended or terminated earlier by the Exchange.",
    ),
    Row(
        r"\bor (?:until|when|(?:the date|such time) (?:that|on which|as)) (?:the Exchange|(?-i:[A-Z]\w+)) "
        rf"{_BY_THE_FILER}(?: or {_BY_THE_FILER})? (?:it|the (?:program|pilot))(?=[.;]|$)",
        "or the date that the Exchange amends or terminates it.",
    ),
)
_NO_HEDGES = Patterns(
    # Every certification waits out its review, so saying so is no condition.
    Row(r"(?:pending|subject to|following|after)[^,.;]{0,60}review(?: periods?)?", "pending CFTC review"),
    Row(r"\bon and after $", "on and after "),
    Row(r"\b(?:trades|transactions|orders|positions)(?: \w+){0,3} on or after $", "trades made on or after "),
)
_UP_TO_DATE = r"(?: [a-z]+){0,2} $"
_HEDGES_BEFORE = Patterns(
    Row(
        rf"\b(?:on,? or (?:about|around|after|before),?|approximately|by|after){_UP_TO_DATE}", "on or about "
    ),
    Row(
        rf"\bnot? (?:\w+ ){{0,3}}(?:(?:earlier|sooner|later) than|before|prior to){_UP_TO_DATE}",
        "no sooner than ",
    ),
    Row(r"\b(?:later|earlier) of\b", "on the later of "),
    Row(r"\b(?:anticipat|expect|tentativ|target)\w*(?: \w+){0,12} $", "It expects to implement them on "),
    Row(r"^(?:If|Assuming|Unless)\b", "If testing is complete, on "),
)
_SOON_AFTER = r"^(?:(?!Rule|Chapter)[^;]){0,50}?\b"
_HEDGES_AFTER = Patterns(
    Row(rf"{_SOON_AFTER}or (?:on )?(?:such|a|any|another) (?:\w+ )?(?:date|time)", ", or such later date as"),
    Row(
        rf"{_SOON_AFTER}(?:or (?:as soon|shortly|later|there)|at the earliest|whichever)", " or shortly after"
    ),
    Row(
        rf"{_SOON_AFTER}(?:provided(?:, however,)? that(?! the (?:amendment|change)s? to| Rule)|unless"
        r"|assuming)",
        ", unless it is delayed",
    ),
    Row(rf"{_SOON_AFTER}to be (?:announced|determined)", ", on a date to be announced"),
    Row(r"^,? (?:only )?(?:if|subject to)\b", ", if the system is ready"),
)
_CONDITIONAL = Patterns(
    Row(r"\b(?:contingent|condition\w*|dependent) (?:up)?on\b", "contingent on the merger"),
    Row(
        r"\b(?:subject to|pending|upon) [^,.;]{0,50}(?:approval|completion|readiness|receipt|confirmation)\b",
        "subject to the SEC's approval",
    ),
)


def is_qualified(text: str, start: int, end: int) -> bool:
    """Whether the sentence hedges the day, or the count of days, that stands there."""
    if (reserved := FILER_MAY_END.search(text, end)) and re.search(DATE, text[end : reserved.start()]):
        text = text[: reserved.start()]  # the words are about the last day
    before, after = (re.sub(_NO_HEDGES.pattern, "", part, flags=re.I) for part in (text[:start], text[end:]))
    before, after = before[-_HEDGE_REACH[0] :], after[: _HEDGE_REACH[1]]
    return bool(
        _HEDGES_BEFORE.search(before)
        or _HEDGES_AFTER.search(after)
        or _CONDITIONAL.search(f"{before} {after}")
    )
