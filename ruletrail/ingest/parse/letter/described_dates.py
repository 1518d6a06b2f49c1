"""Effective dates that a sentence describes without naming a day."""

import re
from datetime import date

from ruletrail.ingest.parse.letter.date_cues import EFFECT, is_anothers, is_past
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate
from ruletrail.model.part40.business_days import DAY, add_business_days
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import MONTH, long_date

_COUNTS = {
    "one": 1, "first": 1, "next": 1, "two": 2, "second": 2, "three": 3, "third": 3, "five": 5,
    "ten": 10, "tenth": 10, "eleven": 11, "eleventh": 11, "fifteen": 15, "twenty": 20, "thirty": 30,
}  # fmt: skip
_PERIOD = re.compile(  # ten (10) business days after the date of this filing
    rf"\b(?P<count>\d{{1,3}}|(?a:{'|'.join(_COUNTS)}))(?:st|nd|rd|th)?(?: \(\w+\))?[- ](?:full )?"
    r"(?:(?P<business>business |working )|calendar )?days? (?:after|following|from)\b(?P<filing>[^.;]{0,60}?"
    r"\b(?:fil(?:ing|ed)|submi(?:ssion|tted)|receipt|receives|letter|certification|hereof|today))?",
    re.I,
)
UNANNOUNCED = re.compile(  # on a date to be announced
    r"\b(?:to be (?:announced|determined|specified|set|designated)|TB[AD]|will (?:be )?announced?"
    r"|(?:a|such|the) (?:date|time) (?:\w+ ){0,4}(?:announc|determin|specif|designat)\w+"
    r"|a (?:later|future) date"
    r"|(?:effective|effect) (?:only )?(?:upon|when|once) (?!fil|submi"
    r"|[^.;]{0,50}(?:approv|certif|expir|review))"
    rf"|(?:effective|effect|implemented) (?:in|during) (?:{MONTH},? \d{{4}}|Q[1-4]"
    rf"|the \w+ (?:quarter|half)))",
    re.I,
)
_AT_ONCE = re.compile(  # effective immediately
    r"\b(?:effective|effect) (?:immediately|today|(?:up)?on (?:filing|submission)"
    r"|as of (?:today|the date here))",
    re.I,
)
_LISTS = re.compile(r"\b(?:(?:be|to|will) (?:initially )?(?:list|launch)(?:ed)?)\b", re.I)
# A letter also describes its rules, in which suspensions and limits take effect too.
_DESCRIBES = re.compile(
    r"^Under\b|\b(?:provid(?:e|es|ing) that|stat(?:e|es|ing) that|clarif\w+ that|lets|allows?"
    r"|permits?|requires?"
    r"|may|any|each|an? (?!Sunday)\w+ (?:is|will|shall|becomes|takes))\b"
)


def unstated_date(sentence: Sentence, filed: date | None, start: int = 0) -> EffectiveDate | None:
    """What the sentence, from `start` on, says: after a period, at once, or on a day still unknown."""
    text = sentence.text
    verb = EFFECT.search(text) or _LISTS.search(text)
    if not verb:
        return None
    clause = text[: verb.end()]
    if is_anothers(clause) or _DESCRIBES.search(clause):
        return None
    if filed and _AT_ONCE.search(text, start):
        return EffectiveDate(filed, Basis.STATED, text, sentence.page)
    if is_past(clause):
        return None
    period = _PERIOD.search(text, max(start, verb.start()))
    after_notice = period and not period["filing"] and re.search(r"(?i)notice|announce", text[period.end() :])
    if after_notice or UNANNOUNCED.search(text, start):
        return EffectiveDate(None, Basis.APPROXIMATE, text, sentence.page)
    if not (filed and period and period["filing"]):
        return None
    count = _COUNTS.get(period["count"].casefold()) or int(period["count"])
    if inner := _PERIOD.search(text, period.start("filing"), period.end()):  # the day after the tenth day
        count += _COUNTS.get(inner["count"].casefold()) or int(inner["count"])
    day = later = filed + count * DAY
    if period["business"]:
        day, later = add_business_days(filed, count), add_business_days(filed, count, cautious=True)
    how = f"{text} Counted from the date of the letter, {long_date(filed)}."
    return EffectiveDate(day, Basis.COMPUTED, how, sentence.page, later=later if later > day else None)
