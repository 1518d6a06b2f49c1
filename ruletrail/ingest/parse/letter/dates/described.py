"""Effective dates that a sentence describes without naming a day."""

import re
from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.letter.dates.conditions import awaited
from ruletrail.ingest.parse.letter.dates.cues import EFFECT, RECENT
from ruletrail.ingest.parse.letter.dates.hedges import is_qualified
from ruletrail.ingest.parse.letter.dates.subjects import describes, is_anothers, is_past, subject_before
from ruletrail.ingest.parse.letter.dates.times import Period, moments_in, periods_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import MONTH, long_date
from ruletrail.model.text.patterns import Patterns, Row

UNANNOUNCED = Patterns(
    Row(r"\b(?:to be (?:announced|determined|specified|set|designated)|TB[AD])", "on a date to be set"),
    Row(r"\bwill (?:be )?announced?", "It will announce the date"),
    Row(
        r"\b(?:a|such|the) (?:date|time) (?:\w+ ){0,4}(?:announc|determin|specif|designat)\w+",
        "a date that it specifies",
    ),
    Row(r"\ba (?:later|future) date", "on a later date"),
    Row(
        r"\b(?:effective|effect|implemented) (?:in|during) "
        rf"(?:{MONTH},? \d{{4}}|Q[1-4]|the \w+ (?:quarter|half))",
        "They take effect in the third quarter",
    ),
)
_AT_ONCE = Patterns(
    Row(
        r"\b(?:effective|effect) (?:immediately|today)(?! (?:after|following|upon (?!fil|submi)))",
        "effective immediately",
    ),
    Row(r"\b(?:effective|effect) (?:up)?on (?:filing|submission)", "It takes effect upon filing"),
    Row(r"\bwith immediate effect\b", "It is amended with immediate effect"),
    Row(
        r"\b(?:effective|effect) as of (?:today|the date (?:here|of this|first))",
        "effective as of the date hereof",
    ),
)
_FROM_THE_DEED = Patterns(Row(r"\bimmediate(?:ly)?\b(?! (?:up)?on (?:fil|submi))", "with immediate effect"))
_TOOK_EFFECT = Patterns(Row(r"\b(?:took|became|was|were|went into|came into) effect", "It took effect"))
_LISTS = Patterns(
    Row(
        r"\b(?:(?:be|to|will) (?:initially )?(?:list|launch)(?:ed)?)\b", "It will initially list the contract"
    )
)
_APPLIES = Patterns(
    Row(r"\b(?:appl(?:y|ies)|begins?|starts?|commences?|go(?:es)? live)\b(?! to)", "The fee will apply"),
    Row(r"\bfirst (?:be )?(?:apply|applied|charged|enforced)\b", "The fee will first be charged"),
)
_WILL_BE_FOR = Patterns(
    Row(
        r"\b(?:will|shall) (?!not)[^,;]{1,60} (?:for|during) (?:the month of )?$",
        "will be waived for the month of ",
    ),
    flags=0,
)
_ENDS_CLAUSE = re.compile(r"(?: only)?(?:[.;]|$)")
_COUNTED_FROM = Patterns(Row(r" (?:after|following|from)\b", "ten days after"))
FROM_FILING = Patterns(
    Row(
        rf"{_COUNTED_FROM.pattern}[^.;]{{0,60}}?"
        r"\b(?:fil(?:ing|ed)|submi(?:ssion|tted)|receipt|receives|letter|certification|hereof|today)",
        "ten days after the date of this letter",
    )
)


def unstated_date(sentence: Sentence, filed: date | None, start: int = 0) -> EffectiveDate | None:
    """What the sentence, from `start` on, says: after a period, at once, or on a day still unknown."""
    text = sentence.text
    unknown = EffectiveDate(None, Basis.APPROXIMATE, text, sentence.page)
    if awaited(text[start:].lstrip(",; ")):
        return unknown
    if filed and (stretch := _for_a_stretch(sentence, filed)):
        return stretch
    verb = EFFECT.search(text) or _LISTS.search(text) or _applies(text)
    clause = text[: verb.end()] if verb else ""
    if not verb or is_anothers(clause) or describes(clause):
        return None
    if filed and _AT_ONCE.search(text, start):
        return _at_once(sentence, clause, filed)
    if is_past(clause):
        return None
    periods = [p for p in periods_in(text, max(start, verb.start())) if _COUNTED_FROM.match(text, p.end)]
    from_filing = FROM_FILING.match(text, periods[0].end) if periods else None
    from_notice = (
        periods and not from_filing and re.search(r"(?i)notice|announce|approv", text[periods[0].end :])
    )
    if from_notice or UNANNOUNCED.search(text, start):
        return unknown
    if not (filed and from_filing):
        return None
    # There may be two: "the business day after the tenth business day after filing".
    when = _counted(sentence, filed, [period for period in periods if period.end <= from_filing.end()])
    is_hedged = is_qualified(text, periods[0].start, from_filing.end())
    return replace(when, basis=Basis.APPROXIMATE) if is_hedged else when


def _at_once(sentence: Sentence, clause: str, filed: date) -> EffectiveDate:
    """The letter's day, unless "immediately" runs from a deed, which may have been done earlier."""
    text = sentence.text
    if is_past(clause) and _FROM_THE_DEED.search(text):
        days = [m.last for m in moments_in(clause, filed) if m.is_day and filed - RECENT <= m.last <= filed]
        is_undated = not days and _TOOK_EFFECT.search(clause) and not re.search(r"(?i)\btoday\b", text)
        if is_undated or (days and days[-1] < filed):
            return EffectiveDate(days[-1] if days else filed, Basis.APPROXIMATE, text, sentence.page)
    return EffectiveDate(filed, Basis.STATED, text, sentence.page)


def _applies(text: str) -> re.Match[str] | None:
    """A verb other than "take effect" by which the change, as its subject, starts."""
    return next((verb for verb in _APPLIES.finditer(text) if subject_before(text, verb.start())), None)


def _for_a_stretch(sentence: Sentence, filed: date) -> EffectiveDate | None:
    """As in "The fee will be waived for the third quarter of 2026", which gives a first day and a last."""
    text = sentence.text
    for moment in moments_in(text, filed):
        verb = _WILL_BE_FOR.search(text, 0, moment.start)
        is_stretch = filed < moment.first < moment.last and _ENDS_CLAUSE.match(text, moment.end)
        if is_stretch and verb and subject_before(text, verb.start()):
            return EffectiveDate(moment.first, Basis.STATED, text, sentence.page, ends=moment.last)
    return None


def _counted(sentence: Sentence, filed: date, periods: list[Period]) -> EffectiveDate:
    day = later = earlier = filed
    for period in reversed(periods):
        day, later = period.after(day), period.after(later, cautious=True)
        earlier = period.after(earlier, statutory=True)
    how = f"{sentence.text} Counted from the date of the letter, {long_date(filed)}."
    return EffectiveDate(
        day,
        Basis.COMPUTED,
        how,
        sentence.page,
        later=later if later > day else None,
        earlier=earlier if earlier < day else None,
    )
