"""How a letter ends a temporary change: on a day, with a month or a year, or after a length of time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ruletrail.ingest.parse.letter.dates.subjects import Subject, describes, is_past, subject_before
from ruletrail.ingest.parse.letter.dates.times import Moment, Period, moments_in, periods_in
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.text.dates import DATE, MONTH
from ruletrail.model.text.patterns import Patterns, Row

_REACH = 200  # characters before a day or a period in which the verb that governs it is sought

_LASTS = Patterns(
    Row(r"\b(?:in (?:effect|force|place)|effective|operative|available|valid)\b", "It remains in effect"),
    Row(r"\b(?:remain|continue|stay|last|run|operate|appl(?:y|ie))s?\b", "The pilot will run"),
    Row(
        r"\b(?:takes? effect|implemented|waived|suspended|offered|(?:is|are) temporary)\b",
        "The fee is waived",
    ),
)
_EXPIRES = Patterns(
    Row(
        r"\b(?:expir|terminat|laps|conclud)(?:e|es|ing)\b|\b(?:end|sunset)(?:s|ing)?\b",
        "The waiver will lapse",
    ),
    Row(
        r"\bceas(?:e|es|ing)(?: to (?:be effective|be in effect|have effect|apply))?\b", "It ceases to apply"
    ),
)
# With these, the day named is the first without the change.
_REVERTS = Patterns(
    Row(
        r"\b(?:reverts?(?: back)?(?: to [^,;]{1,60}?)?|(?:returns?|go(?:es)? back) to [^,;]{1,60}?)(?= |$"
        r"|[.,])",
        "It will revert to $1",
    ),
    Row(
        r"\bno longer (?:appl(?:y|ies)|be (?:effective|in effect|in force|available))",
        "It will no longer apply",
    ),
)
# The same, said of what the change replaced.
_RESUMES = Patterns(
    Row(r"\b(?:resumes?|restored|reinstated)\b", "The prior fee will be restored"),
    Row(
        r"\b(?:appl(?:y|ies) again|(?:once )?again (?:apply|be in effect))",
        "The standard fee will apply again",
    ),
)
_FILER_SUSPENDS = Patterns(
    Row(r"\btemporarily (?P<topic>\w+)\b", "It is temporarily lowering the fee"),
    Row(r"\b(?:will|to|is|hereby) (?P<topic>waiv|suspend)\w*\b", "It will waive the fee"),
    Row(
        r"\b(?:will|is|hereby) (?:lower|reduc|halv|cut|rais|increas)\w* (?:the|its) "
        r"(?:[a-z]+ )?(?P<topic>fee|rate|limit|charge)s?\b",
        "It will lower the fee",
    ),
)
_ON = (
    r"(?: (?:and including|automatically|on|at|after|with|as of|effective|beginning|starting|from|for|the"
    r"|close"
    r"|end|of|trading|business|trade date|day|session|midnight|\d\d?:\d\d ?[ap]\.?m\.?|[CE][SD]?T))* $"
)
_AT_THE_LATEST = r"(?: the earlier of)?"  # the other event is reported, unless it is the filer's own act
_THROUGH = (
    rf",? (?:only )?(?:through|thru|until|up to|to and including|for(?= the $)|(?:for|during)(?= $))"
    rf"{_AT_THE_LATEST}{_ON}"
)
_SINCE = (
    rf"(?:,? (?:on |as of |from |beginning )?(?:trade date )?(?:{DATE}|{MONTH} \d\d?))?"
    r"(?:,? (?:only|on a \w+ basis))?"
)
# In "for six months, through D", the day is the more exact of the two.
_LENGTH = r"(?:,? for (?:an? (?:\w+ )?(?:period|term) of )?[\w()-]+(?: [\w()]+)? (?:day|week|month|year)s?)?"
_FOR = (
    r",? (?:for|during) (?:only )?(?:an? |the )?(?:(?:initial|limited|trial|pilot|temporary) )*"
    r"(?:(?:period|term) of )?$"
)
_FILER_RESTORES = Patterns(
    Row(
        rf"\bwill (?:then )?(?:restore|reinstate|revert to|return to) (?:the|its) "
        rf"(?:\w+ )?(?P<topic>\w+){_ON}",
        "It will restore the prior fee on ",
    ),
    flags=0,
)
_IS_OVER = Patterns(Row(r"\b(?:after|close|end|midnight)\b", "at the close of"))
_OPENS_SENTENCE = Patterns(
    Row(rf"(?:On|After|As of|At|From|Beginning|Starting|Effective|Following){_ON}", "Beginning on "), flags=0
)
_AFTER_THE_START = Patterns(
    Row(r" (?:later|thereafter)\b|[.,;]", "It expires 90 days later"),
    Row(
        r" (?:after|from|following) (?:\w+ ){0,4}?(?:effect|implement|that date|launch|start|begin)",
        "90 days after it takes effect",
    ),
)
_OF_PRODUCT = Patterns(
    Row(
        r" (?:\w+ )?(?:contracts?|futures|options|swaps|tenors?|nearest|closest|before|prior|preceding)\b",
        "the three months nearest expiry",
    )
)
_END_DATE = Patterns(
    Row(
        r"(?:The |Its )?(?:end|sunset) date(?: (?:of|for) the (?P<topic>\w+))?(?: is| will be|:) ",
        "The end date of the pilot is ",
    )
)
_PILOT = Patterns(Row(r" (?P<topic>pilot|trial|(?:fee )?(?:holiday|waiver))\b", "a 90-day fee holiday"))
_ONLY_SUPPOSED = Patterns(
    Row(r"\b(?:not|otherwise|would|so that)\b", "It would otherwise expire"),
    Row(r"\bexten(?:d|sion)\w*\b(?!,)", "It extends the program"),
)
_FOLLOWS_START = Patterns(
    Row(r"(?:,? (?:to|-) |-)$", "April 1 to "),
    Row(
        r",? (?:on a \w+ basis,? )?(?:and )?(?:(?:will|shall) )?(?:(?:automatically|then|only) )?"
        r"(?:(?:(?:remain|continu|stay|be|are|is|apply|run|last)\w*)"
        r"(?: in (?:effect|force|place)| effective)? )?"
        rf"(?:through|thru|until{_AT_THE_LATEST}|{_EXPIRES.pattern}|(?P<reverts>{_REVERTS.pattern})){_ON}",
        "April 1 and will remain in effect through ",
    ),
    Row(r",? with an? (?:end|expiration|sunset|termination) date of $", "April 1, with an end date of "),
)


@dataclass(frozen=True, slots=True)
class Ending:
    at: int  # where its day or period stands in the sentence
    topic: str = ""
    last_day: date | None = None
    lasts: Period | None = None
    named: date | None = None  # the day as the letter names it, which may be the first without the change

    def ends(self, start: date) -> date:
        """The last day of a change that starts on a day, which is counted as one of its days."""
        if self.lasts:
            return self.lasts.after(start) - DAY
        assert self.last_day
        return self.last_day


def runs_to(between: str, day: date) -> date | None:
    """The last day, if the words between an effective date and a later day make that its end."""
    runs = _FOLLOWS_START.fullmatch(between)
    if not runs:
        return None
    return day - DAY if runs.groupdict().get("reverts") and not _IS_OVER.search(between) else day


def endings_in(text: str, filed: date | None) -> Iterator[Ending]:
    for moment in moments_in(text, filed):
        if found := _ending_at(text, moment) or _ending_from(text, moment):
            yield found
    for period in periods_in(text):
        if subject := _what_lasts(text, period):
            yield Ending(period.start, subject.topic, lasts=period)


def _ending_at(text: str, moment: Moment) -> Ending | None:
    """As in "The amendments expire on D"."""
    through = _governed(_LASTS, f"{_SINCE}{_LENGTH}{_THROUGH}", text, moment.start) or _suspended(
        _THROUGH, text, moment.start
    )
    # "Through June" has a last day, and "until June" has none.
    if through and (moment.is_day or not text.endswith("until ", 0, moment.start)):
        return Ending(moment.start, through.topic, moment.last, named=moment.last)
    if not moment.is_day:
        return None
    if field := _END_DATE.fullmatch(text, 0, moment.start):
        return Ending(moment.start, field["topic"] or "program", moment.last, named=moment.last)
    if expires := _governed(_EXPIRES, _ON, text, moment.start):
        return Ending(moment.start, expires.topic, moment.last, named=moment.last)
    reverts = _governed(_REVERTS, _ON, text, moment.start, old=None)
    subject = (
        reverts or _governed(_RESUMES, _ON, text, moment.start, old=None) or _restored(text, moment.start)
    )
    return _first_day_without(text, moment, subject) if subject else None


def _ending_from(text: str, moment: Moment) -> Ending | None:
    """As in "On D, the fee will revert"."""
    if not (moment.is_day and _OPENS_SENTENCE.fullmatch(text, 0, moment.start)):
        return None
    for verbs in (_REVERTS, _RESUMES, _EXPIRES):
        verb = verbs.search(text, moment.end)
        subject = subject_before(text, verb.start()) if verb else None
        if subject and verbs is not _EXPIRES:
            return _first_day_without(text, moment, subject)
        if subject and not subject.old:
            return Ending(moment.start, subject.topic, moment.last, named=moment.last)
    return None


def _first_day_without(text: str, moment: Moment, subject: Subject) -> Ending:
    lead = re.search(rf"\w+{_ON}", text[max(moment.start - _REACH, 0) : moment.start])
    is_last = moment.closes or (lead and _IS_OVER.search(lead[0]))
    return Ending(
        moment.start, subject.topic, moment.last if is_last else moment.last - DAY, named=moment.last
    )


def _what_lasts(text: str, period: Period) -> Subject | None:
    """As in "The amendments remain in effect for 90 days", "expire 90 days later" or "a 90-day pilot"."""
    before = text[max(period.start - _REACH, 0) : period.start]
    if _OF_PRODUCT.match(text, period.end):
        return None
    if lasts := _governed(_LASTS, f"{_SINCE}{_FOR}", text, period.start) or _suspended(
        _FOR, text, period.start
    ):
        return lasts
    if lasts := _governed(_LASTS, r"(?:(?<=last)|(?<=lasts)|(?<=run)|(?<=runs)) $", text, period.start):
        return lasts
    if _AFTER_THE_START.match(text, period.end):
        for verbs in (_EXPIRES, _REVERTS):
            if expires := _governed(verbs, r"(?: automatically)?(?: after)? $", text, period.start):
                return expires
    if not _is_operative(before):
        return None
    if re.search(rf"\beffective(?: on)? {DATE}{_FOR}", before, re.I):
        return Subject()
    pilot = _PILOT.match(text, period.end)
    return Subject(pilot["topic"].lower()) if pilot and re.search(r"\ban? (?:new )?$", before) else None


def _governed(verbs: Patterns, link: str, text: str, at: int, *, old: bool | None = False) -> Subject | None:
    """The change, if it is the subject of one of the verbs and `link` leads from that verb to `at`.

    `old` says whether the subject is to be what the change replaces; None allows either.
    """
    start = max(at - _REACH, 0)
    for verb in re.finditer(f"{verbs.pattern}(?={link})", text[start:at], re.I):
        subject = subject_before(text, start + verb.start())
        if subject and old in (None, subject.old) and _is_operative(text[start : start + verb.end()]):
            return subject
    return None


def _suspended(link: str, text: str, at: int) -> Subject | None:
    """As in "The Exchange will waive the fee through D", where the filer is the subject."""
    before = text[max(at - _REACH, 0) : at]
    verb = _FILER_SUSPENDS.search(before)
    if verb and re.search(link, before[verb.end() :]) and _is_operative(before):
        return Subject(verb["topic"].lower())
    return None


def _restored(text: str, at: int) -> Subject | None:
    """As in "The Exchange will restore the prior fee on D"."""
    before = text[max(at - _REACH, 0) : at]
    restores = _FILER_RESTORES.search(before)
    return Subject(restores["topic"]) if restores and _is_operative(before) else None


def _is_operative(clause: str) -> bool:
    return not (is_past(clause) or _ONLY_SUPPOSED.search(clause) or describes(clause))
