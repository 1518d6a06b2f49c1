"""The words by which any English sentence places something in time or makes it conditional.

Verbs and subjects are endless, but these are few, so the check starts from them.
"""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from ruletrail.ingest.parse.letter.dates.times import Period, moments_in, periods_in
from ruletrail.model.text.dates import WEEKDAYS
from ruletrail.model.text.patterns import Patterns, Row

_UNIT = r"(?:day|week|weekend|month|quarter|year|cycle|season|session|release|anniversary|expiry|expiration)"
_CALENDAR = Patterns(
    Row(rf"\b(?<!Good )(?:{'|'.join(WEEKDAYS)}|tomorrow)\b", "on the Tuesday after the vote"),
    Row(
        r"\b(?:on|by|after|before|until|through|from|the) "
        r"(?:(?:Labor|Memorial|Independence|Columbus|Veterans|Presidents'?|Election) Day|Thanksgiving"
        r"|Christmas|Easter|Juneteenth|New Year)\b",
        "by Labor Day",
    ),
    Row(
        rf"\b(?:first|last|final|following|subsequent) (?:[a-z-]+ ){{0,2}}{_UNIT}\b",
        "from the first billing cycle",
    ),
    Row(
        r"(?:(?<=\bfor )|(?<=\bover )|(?<=\bon ))(?:the|another|two|three|four|five|six) "
        r"(?:[a-z-]+ )?(?:week|weekend|quarter|cycle|season)s?\b",
        "for the election week",
    ),
    Row(r"\b(?:next|coming|upcoming)\b(?! to)", "with the next update"),
    Row(
        r"\b(?:end|start|beginning|rest|remainder|balance|duration) of (?:the|this|that)\b"
        r"(?! (?:trading|business|day))",
        "for the rest of the harvest",
    ),
    Row(r"\b(?:this|the|next) (?:spring|summer|fall|autumn|winter)\b(?! in)", "over the summer"),
    Row(r"\b(?:several|few|some|coming|couple of) (?:days|weeks|months|years)\b", "for several weeks"),
    Row(r"\b(?:a|one) (?:fortnight|half[- ]year)\b|(?<=\bfor )now\b|\btime being\b", "a fortnight later"),
    Row(r"\b(?:in due course|at a later|(?<!no )(?<!not )later(?=[.,;]))", "It will come later."),
)
_LIMITS = Patterns(
    Row(r"\b(?:until|till)\b(?! \d\d?:| noon| midnight)", "until the costs are recovered"),
    Row(
        r"\b(?:[as][os] long as|(?<=[a-z] )while(?! (?:\w+ly |also |still )?\w+ing))\b",
        "for as long as the floor is closed",
    ),
    Row(r"\b(?:contingent|conditional|conditioned|predicated|hinges?|assum(?:es|ing))\b", "It assumes that"),
    Row(
        rf"\b(?:as soon as|(?<!at )(?<!than )once(?! (?:a {_UNIT}|per|each|again)\b))\b",
        "once the link is built",
    ),
    Row(r"\b(?:await\w*|wait(?:s|ing)? (?:for|on)|on hold|in abeyance)\b", "It will wait for the vote"),
    Row(r"\b(?:tied|timed|keyed) to the\b", "The start is tied to the merger"),
    Row(r"\bonly (?:if|when|after|upon|during)\b", "only if the members agree"),
)
_CONDITIONS = Patterns(
    Row(r"\b(?:if|unless|provided that|on condition|in the event|absent)\b|^Should\b", "unless it fails"),
    Row(
        r"\b(?:when|after|(?<!based )(?<!agreed )(?<!relied )upon|(?<!the )following|pending)\b",
        "when the link opens",
    ),
    Row(r"\bdepend(?:s|ent|ing)? (?:up)?on\b(?! (?:the|a|each) \w+'s)", "It depends on the migration"),
    Row(r"\b(?:during|throughout)\b(?! (?:the|its) (?:rule|chapter|text))", "during the outage"),
    Row(r"\bnot\b[^,;]{1,60}\b(?:before|prior to)\b", "It will not charge the fee before the launch"),
    Row(
        r"\b(?:at the same time|(?:concurrent|simultaneous|coincid)\w* with|in (?:step|tandem) with)\b",
        "at the same time as the merger",
    ),
)


class Kind(Enum):
    PERIOD = auto()  # "four weeks"
    CALENDAR = auto()  # "the next billing cycle"
    LIMIT = auto()  # "until", "once": seldom said of anything but a single event
    CONDITION = auto()  # "if", "when": as often said of the cases that a rule covers


@dataclass(frozen=True, slots=True)
class TimeWords:
    kind: Kind
    start: int
    end: int
    period: Period | None = None


def time_words(text: str, filed: date) -> list[TimeWords]:
    """In order, less those that are part of a named day or month, which is accounted for on its own."""
    found = [TimeWords(Kind.PERIOD, period.start, period.end, period) for period in periods_in(text)]
    for kind, table in ((Kind.CALENDAR, _CALENDAR), (Kind.LIMIT, _LIMITS), (Kind.CONDITION, _CONDITIONS)):
        found += [TimeWords(kind, *match.span()) for match in table.finditer(text)]
    named = moments_in(text, filed)
    apart = (words for words in found if not any(m.start < words.end <= m.end for m in named))
    return sorted(apart, key=lambda words: words.start)
