"""The check on what was read: each later date, period and condition is used, explained or reported."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ruletrail.ingest.parse.letter.dates.conditions import awaited, is_routine, starts_change
from ruletrail.ingest.parse.letter.dates.cues import EFFECT
from ruletrail.ingest.parse.letter.dates.described import FROM_FILING, UNANNOUNCED
from ruletrail.ingest.parse.letter.dates.explanations import is_anothers_act, is_other_business
from ruletrail.ingest.parse.letter.dates.subjects import (
    Subject,
    clause_around,
    describes,
    is_anothers,
    is_past,
    subject_before,
)
from ruletrail.ingest.parse.letter.dates.times import Moment, Period, moments_in, periods_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import DateDoubt, EffectiveDate, Notice
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.patterns import Patterns, Row

_NAMED_AFTER = 40  # characters after a date that may say what it dates: "the June 2026 contract month"
_QUARTER = 92 * DAY  # a longer stretch holds the day that was used by chance: "later this year"
_RECENT = 14 * DAY  # a weekly notification covers the week before its own
_REVIEW_PERIOD = (10, "day")  # business days, which nearly every letter recites

_STOPS = Patterns(
    Row(
        r"\b(?:expir(?:e|es|ing|ation|y)|laps\w+|sunsets?|ceas\w+|terminat\w+|conclud\w+)\b", "It will lapse"
    ),
    Row(r"\b(?:ends?|ending|discontinu\w+|no longer|no further force)\b(?! of)", "It ends"),
    Row(r"\b(?:removed|withdrawn|repealed|rescinded|lifted)\b", "The waiver will be lifted"),
    Row(r"\b(?:reverts?|resumes?|returns?|go(?:es)? back|restor\w+|reinstat\w+)\b", "The fee will revert"),
)
_LASTS = Patterns(
    Row(
        r"\bin (?:effect|force|place)\b|\b(?:lasts?|runs?|remains?|stays?|continues?)\b(?! in | to )",
        "It stays in force",
    ),
    Row(
        r"\b(?:effective|good|valid|available|waived|suspended)(?= (?:only )?(?:through|until|while))",
        "It is good through",
    ),
)
_ENDS = Patterns(
    *_STOPS.rows,
    Row(
        r"\b(?:remains?|stays?|continues?|be) in (?:effect|force|place)\b|\b(?:lasts?|runs?)\b",
        "It stays in force",
    ),
    Row(r"\b(?:through|last day|temporar\w+|pilot|trial|interim|term|lasting)\b", "on a trial basis"),
    Row(r"^(?!.*\b(?:not|delayed|deferred|postponed)\b).*\buntil\b", "It applies until"),
)
_TIMING = Patterns(
    *EFFECT.rows,
    *_STOPS.rows,
    *_LASTS.rows,
    Row(
        r"\b(?:begins?|starts?|commences?|go(?:es)? live|follows?(?! an? | the ))\b", "The limit will follow"
    ),
    Row(r"\bappl(?:y|ies|ied)\b(?! to)|\b(?:enforced|charged|assessed|waived|offered)\b", "The fee applies"),
    Row(r"\b(?:phased|delayed|deferred|postponed|rolled out|introduced|limited to)\b", "It is phased in"),
    Row(rf"\b(?:is|are|be)(?= (?:only )?for {MONTH}\b)", "The reduction is for April"),
)
_MAY_MOVE = Patterns(
    Row(
        r"\bapproval\b.*\bwill (?:wait for|await)\b|\bwill (?:wait for|await)\b.*\bapproval",
        "It will await that approval",
    ),
    Row(
        r"^(?:If|Unless|Should|In the event|Until)\b(?! approved| you| the (?:Commission|CFTC)| "
        r"(?:Commission|CFTC))[^;]*, "
        r"(?=[^;]*\b(?:will|would|shall)\b)[^;]*\b(?:the|these|this) (?:proposed )?(?:rule )?"
        r"(?:amendments?|changes?|filing|submission|implementation)\b",
        "If the sale has not closed, it will hold the amendment back",
    ),
    Row(
        r"\b(?:will|would|may|might|could|right to) (?:\w+ ){0,2}"
        r"(?:delay|postpone|defer)\w*\b[^.;]{0,30}\b(?:implement|effective|launch|amendment|change)",
        "It may delay the implementation",
    ),
    Row(
        r"\b(?:effective|implementation|this|that) date\b[^.;]{0,40}\b"
        r"(?:may (?:be|change|move)|subject to change|tentative|assumes|depends)",
        "The effective date is subject to change",
    ),
    Row(
        r"\b(?:approval|consent|non-?objection)\b[^.;,]{0,60}\b"
        r"(?:(?:is|are|remains?) (?:(?:also|still) (?:needed|required)|pending|outstanding|awaited)|ha"
        r"(?:s|ve) not yet been)",
        "The SEC's approval is still needed",
    ),
    Row(r"\bha(?:s|ve) not yet (?:approved|consented|been approved)", "The SEC has not yet approved them"),
)
# Words in a sentence that starts the change, by which some of it starts at another time.
_NOT_ALL_AT_ONCE = Patterns(
    Row(
        r"\bin (?:\w+ )?(?:phases|stages|steps)\b|\b(?:phased|staggered|rolling|gradually)\b", "in two phases"
    ),
    Row(
        r"\b(?:except|other than|apart from|exception of)\b(?! (?:as|where) (?:otherwise )?"
        r"(?:noted|stated|indicated))",
        "other than the new fee",
    ),
)
_ANOTHER_START = Patterns(
    Row(
        r"\b(?:amendment|change|rule|fee|they|it)s?\b[^;]{0,60}"
        r"(?<!not )(?<!not be )(?<!not apply )\bretroactive",
        "The fee applies retroactively",
    ),
    Row(
        r"\b(?:will|shall) (?:\w+ ){1,3}(?:a|an) (?:[\w()-]+ ){0,3}(?:grace|transition|phase-in) period",
        "Members will have a 90-day grace period",
    ),
)
_SAYS_WHEN = re.compile(  # with the next release; on the first trading day of the month
    r" (?:on|at|with|in|as of|from|beginning|starting|for) (?!the (?:same|effective|\w+ specified)|th"
    r"(?:at|is) )[^,;]{0,50}?"
    rf"(?:\b(?:day|week|month|quarter|release|launch|listing|migration|{MONTH})\b|\d/\d)",
)
_TEMPORARY = Patterns(
    Row(
        r"\btemporary (?:\w+ ){0,2}(?:amendment|rule|change|waiver|reduction|increase|suspension|measure)",
        "a temporary fee waiver",
    ),
    Row(
        r"\b(?:is|are|will|to|hereby) temporarily\b|\btemporarily \w+(?:s|ing)\b",
        "It is temporarily raising the limit",
    ),
    Row(
        r"\bon an? (?:temporary|pilot|trial|interim) basis\b|\b(?:as|for) an? "
        r"(?:pilot|trial|limited (?:time|period))\b",
        "on a pilot basis",
    ),
    Row(
        r"\b(?:amendment|change|rule|they|it|waiver)s? (?:is|are|will be) (?:only )?temporary\b",
        "They are temporary",
    ),
    Row(r"\buntil further notice\b", "until further notice"),
)
_SAYS_HOW_LONG = re.compile(
    r" (?:only )?(?:until|through|while|during|for (?!all|any|each|those)|[as][os] long as)"
)
_SAYS_WHEN_OVER = re.compile(
    r"(?: to [^,;]{1,40}?)?(?: automatically| only)? "
    r"(?:upon|when|once|if|after|following|at the|on (?:the|its|their|a|\d+))\b"
)
_LIMITS_IN_TIME = Patterns(
    Row(
        r"\bfor (?:a period of |up to |at least |the (?:next|first) )?"
        r"(?:(?:[a-z-]+ \()?\d+\)?|an?|one|two|three|four|five|six|nine|ten|twelve"
        r"|\w+teen|\w+ty|several|a few) "
        r"(?:\w+ )?(?:day|week|month|year)s?(?=[.,;]| thereafter)",
        "for 90 days.",
    ),
    Row(r"\bfor the (?:rest|remainder|balance|duration) of\b", "for the rest of the quarter"),
    Row(
        r"(?<!,)(?<!delayed)(?<!deferred) (?:while|until(?! \d+:)|[as][os] long as)\b",
        "It lowers the fee while the floor is closed",
    ),
)
_OR_SOONER = re.compile(
    r"\b(?:earlier of|later of|whichever|or,? (?:if )?(?:earlier|sooner|until|when|upon))\b"
)
_NOT_THIS_ONE = Patterns(
    Row(r"\bpermanent", "It makes the temporary rule permanent"),
    Row(
        r"\b(?:remov|delet|eliminat|end|rescind|terminat)\w* (?:\w+ ){0,2}temporary",
        "It deletes the temporary rule",
    ),
    Row(r"\b(?:not|authority|power|ability)\b.*\btemporar", "its authority to adopt a temporary rule"),
)
_OF_PART_40 = re.compile(
    r"'?s?'? (?:(?:\w+ )?(?:review|notice|waiting|certification|period (?:under|required|set))|prior to"
    r"|before|in advance)"
)
_STARTS_WITH = re.compile(
    r"\b(?:(?:beginning|starting|commencing|effective|begins?|starts?) with|from|as of)\b"
)
_WILL_LAST = re.compile(
    r"\b(?:will|shall)\b.* (?:for|during|through|until|from|between) (?:the months? of )?$"
)
_WAS_TOLD = re.compile(r"\b(?:said|stated|announced|indicated) that [^;]{1,60} would\b")
_LEADS_TO_TERM = Patterns(
    Row(r"\bfor (?:the (?:first|next|initial) |an initial |a period of )$|\blasting $", "for the first "),
    Row(r"\bterm of $|\b(?:term|duration) (?:of the \w+ )?(?:is|will be) $", "The term of the pilot is "),
    Row(r"\b(?:held back|delayed|deferred|postponed) (?:by|for) $", "It is held back by "),
)
_NAMES_CHANGE = re.compile(
    r"\b(?:the|these|this) (?:\w+ ){0,2}(?:amendment|change|waiver|program|pilot|reduction|relief)s?\b", re.I
)
_WILL_START = re.compile(r"\b(?:will|shall|is|are) (?:be |become |take |go into )?(?:effect|operative)\w*$")
_AFTER_COMMA = re.compile(r".*, (?!\d{4}|and )(?=[^,]*\b(?:will|shall|must)\b)")


@dataclass(frozen=True, slots=True)
class Used:
    """What the reading took from the letter."""

    filed: date
    dates: Sequence[EffectiveDate]
    notices: Sequence[Notice]
    reports: bool  # the letter tells of changes that are already made

    @property
    def has_stated_start(self) -> bool:
        return any(when.basis is not Basis.COMPUTED for when in self.dates)

    def has_day(self, moment: Moment) -> bool:
        """The day after an end is that end in other words."""
        days: set[date | None] = set()
        for when in [*self.dates, *(notice.effective for notice in self.notices if notice.effective)]:
            days |= {when.day, when.trade_date, when.ends, when.ends and when.ends + DAY}
        days |= {notice.ends for notice in self.notices}
        return any(day and moment.first <= day <= moment.last for day in days)

    def is_eve(self, day: date) -> bool:
        return any(when.day == day + DAY for when in self.dates)

    def quotes(self, sentence: Sentence, *bases: Basis) -> bool:
        return any(sentence.text in when.sentence and when.basis in bases for when in self.dates)


def doubt_in(sentence: Sentence, used: Used) -> DateDoubt | None:
    """The first thing that the sentence says about the change's dates and that is not accounted for."""
    text = sentence.text
    for moment in moments_in(text, used.filed):
        if _is_stray_day(sentence, moment, used):
            return DateDoubt(text, sentence.page, moment.last, _speaks_of_end(text, moment))
    if _leaves_end_open(sentence, used):
        return DateDoubt(text, sentence.page, ending=True)
    for period in periods_in(text):
        if _is_stray_period(sentence, period, used):
            return DateDoubt(text, sentence.page, ending=_speaks_of_end(text, period))
    pending = [when for when in used.dates if when.day is None]
    if len(pending) == len(used.dates) or any(text in when.sentence for when in pending):
        return None
    if sets_condition(sentence, used) or _is_unread_start(sentence, used):
        return DateDoubt(text, sentence.page)
    return None


def sets_condition(sentence: Sentence, used: Used) -> bool:
    """Whether it makes the start depend on something other than the calendar."""
    text = sentence.text
    if awaited(text) or (
        _MAY_MOVE.search(text) and not re.search(r"\b(?:provides?|allows?|permits?)\b", text)
    ):
        return True
    is_used = used.quotes(sentence, Basis.APPROXIMATE, Basis.STATED)
    return not is_used and any(starts_change(text)) and bool(UNANNOUNCED.search(text))


def _is_stray_day(sentence: Sentence, moment: Moment, used: Used) -> bool:
    """A day is reported unless something explains it. A month or a year must also be tied to the change."""
    text = sentence.text
    if moment.last <= used.filed:
        # A change that is reported afterwards may have been made on any recent day that the letter names.
        is_recent = moment.is_day and used.filed - _RECENT <= moment.last < used.filed
        return used.reports and is_recent and not used.has_stated_start
    # A start in April is no account of "through April".
    is_another_end = (_speaks_of_end(text, moment) or "only" in text) and not any(d.ends for d in used.dates)
    is_vague = moment.last - moment.first > _QUARTER or is_another_end
    if used.has_day(moment) and (moment.is_day or not is_vague):
        return False
    first, last = clause_around(text, moment.start, moment.end)
    if tie := _tie(text, first, moment.start):
        verb_end, subject = tie
        is_old_rules_last = subject.old and used.is_eve(moment.last)
        # Without a stated date, "beginning with the December contract" is all that says when.
        if not used.has_stated_start and _STARTS_WITH.search(text, first, moment.start):
            return True
        return not is_old_rules_last and not is_other_business(
            text[verb_end : min(moment.end + _NAMED_AFTER, last)]
        )
    is_in_prose = moment.is_day and not moment.closes and not sentence.is_row
    if not (is_in_prose or _TIMING.search(text, first, last) or _WILL_LAST.search(text, first, moment.start)):
        return False
    # An opening phrase explains no date of the main clause: "After the tests, members will pay on D".
    opening = _AFTER_COMMA.match(text, first, moment.start)
    main = opening.end() if opening else first
    return not is_other_business(text[main:last]) and not is_anothers_act(text, first, last)


def _is_stray_period(sentence: Sentence, period: Period, used: Used) -> bool:
    text = sentence.text
    is_counted = used.quotes(sentence, Basis.COMPUTED) and not _ENDS.search(text)
    if is_counted or any(text in when.sentence and (when.ends or not when.day) for when in used.dates):
        return False
    words = text[period.start : period.end]
    if period.unit.title() in words or words.startswith(("next", "first")):  # Three-Month Rate futures
        return False
    is_a_deadline = re.search(r"\b(?:within|every|per) $", text[: period.start])
    if is_a_deadline and not any(starts_change(text)):
        return False
    if _is_term_or_delay(text, period):
        return not _is_waiting_period(text, period, used)
    opens = re.fullmatch(r"(?:After|For|Within)(?: an?| the)? ", text[: period.start])
    tie = (
        _tie(text, 0, len(text))
        if opens
        else _tie(text, clause_around(text, period.start, period.end)[0], period.start)
    )
    return bool(tie and not tie[1].old) and not _is_waiting_period(text, period, used)


def _is_term_or_delay(text: str, period: Period) -> bool:
    """Whether the period is how long the change lasts or how late it comes, whatever the verb."""
    before = text[: period.start]
    is_delay = text.startswith((" later", " thereafter"), period.end) and re.search(r"\bthe date\b", before)
    is_term = _LEADS_TO_TERM.search(before) and _NAMES_CHANGE.search(before)
    return bool(is_delay or is_term) and not (is_past(before) or describes(before) or is_other_business(text))


def _is_waiting_period(text: str, period: Period, used: Used) -> bool:
    """Whether it only says that the date leaves the CFTC its time."""
    if _STOPS.search(text, 0, period.start) and not re.search(r"\b(?:expiration|expiry) of", text):
        return False
    if (period.count, period.unit) == _REVIEW_PERIOD or _OF_PART_40.match(text, period.end):
        return True
    starts = [when.trade_date or when.day for when in used.dates]
    is_over_by_then = all(start is None or period.after(used.filed) <= start for start in starts)
    return is_over_by_then and bool(FROM_FILING.match(text, period.end))


def _leaves_end_open(sentence: Sentence, used: Used) -> bool:
    """The change is called temporary, or is said to last or stop, and no last day was read for it."""
    text = sentence.text
    has_end = any(when.ends for when in used.dates)
    if not has_end and _calls_it_temporary(sentence, used):
        return True
    # The sentence that gives the date is tied to the change, whatever its subject.
    limit = _LIMITS_IN_TIME.search(text) if not has_end and used.quotes(sentence, *Basis) else None
    if limit and not describes(text[: limit.start()]) and " not " not in text[: limit.start()]:
        return True
    for verbs, complement in ((_LASTS, _SAYS_HOW_LONG), (_STOPS, _SAYS_WHEN_OVER)):
        for verb in verbs.finditer(text):
            subject = subject_before(text, verb.start())
            if not subject or subject.old or is_past(text[: verb.end()]) or " not " in text[: verb.end()]:
                continue
            rest = text[verb.end() :]
            is_timed = bool(moments_in(rest, used.filed)) or (has_end and any(periods_in(rest)))
            if _OR_SOONER.search(rest) or (complement.match(rest) and not is_timed):
                return True
    return False


def _calls_it_temporary(sentence: Sentence, used: Used) -> bool:
    temporary = _TEMPORARY.search(sentence.text)
    if not temporary or _NOT_THIS_ONE.search(sentence.text):
        return False
    before = sentence.text[: temporary.start()]
    is_history = is_past(before) and not used.quotes(sentence, *Basis)
    return not (is_history or is_anothers(before) or describes(before))


def _is_unread_start(sentence: Sentence, used: Used) -> bool:
    """It starts some of the change at a time that is none of those read."""
    text = sentence.text
    is_read = used.quotes(sentence, *Basis) or any(map(used.has_day, moments_in(text, used.filed)))
    if _WAS_TOLD.search(text):
        return False
    other = _ANOTHER_START.search(text)
    if other and not is_read and not describes(text[: other.end()]):
        return True
    has_one_day = len({when.day for when in used.dates}) == 1
    for verb in starts_change(text):
        if has_one_day and _NOT_ALL_AT_ONCE.search(text):
            return True
        # Where the clock gave the date, anything that the letter says of it beyond Part 40 was missed.
        is_only_word = not used.has_stated_start and _WILL_START.search(text, 0, verb.end())
        says_more = is_only_word and not is_routine(text[verb.end() :])
        if is_read or not (says_more or _SAYS_WHEN.match(text, verb.end())):
            continue
        # Beside a stated date, "with the June contract month" says which contracts change and not when.
        is_explained = used.has_stated_start and is_other_business(text[verb.end() :])
        if not is_explained and not any(_is_waiting_period(text, p, used) for p in periods_in(text)):
            return True
    return False


def _tie(text: str, first: int, at: int) -> tuple[int, Subject] | None:
    """The end of the last verb of timing there that has the change as its subject, and that subject."""
    for verb in reversed(list(_TIMING.finditer(text, first, at))):
        if subject := subject_before(text, verb.start()):
            return verb.end(), subject
    return next(((verb.end(), Subject()) for verb in starts_change(text) if first <= verb.start() < at), None)


def _speaks_of_end(text: str, time: Moment | Period) -> bool:
    first, last = clause_around(text, time.start, time.end)
    is_duration = re.search(r"\bfor (?:(?:an?|the|at least|up to|\w+ of) )*$", text[first : time.start])
    return bool(
        _ENDS.search(text[first:last]) or (is_duration and not (isinstance(time, Moment) and time.is_day))
    )
