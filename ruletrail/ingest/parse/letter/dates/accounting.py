"""The check on what was read: each later date, period and condition is used, explained or reported."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from ruletrail.ingest.parse.letter.dates.conditions import awaited, starts_change
from ruletrail.ingest.parse.letter.dates.cues import EFFECT
from ruletrail.ingest.parse.letter.dates.described import FROM_FILING, UNANNOUNCED
from ruletrail.ingest.parse.letter.dates.subjects import (
    DESCRIBES,
    clause_around,
    is_anothers,
    is_past,
    subject_before,
)
from ruletrail.ingest.parse.letter.dates.times import Moment, Period, moments_in, periods_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import DateDoubt, EffectiveDate, Notice
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.rules import Basis
from ruletrail.model.text.patterns import Patterns, Row

_NAMED_AFTER = (
    40  # characters after a date that may say what it is the date of: "the June 2026 contract month"
)

_ENDS = Patterns(
    Row(
        r"\b(?:expir(?:e|es|ing|ation|y)|laps\w+|sunsets?|ceas\w+|terminat\w+|conclud\w+)\b", "It will lapse"
    ),
    Row(r"\b(?:ends?|ending|last day|through|discontinu\w+|no longer|removed|withdrawn)\b(?! of)", "It ends"),
    Row(r"\b(?:reverts?|resumes?|returns?|restor\w+|reinstat\w+)\b", "The fee will revert"),
    Row(
        r"\b(?:remains?|stays?|continues?|be) in (?:effect|force|place)\b|\b(?:lasts?|runs?)\b",
        "It stays in force",
    ),
    Row(r"\b(?:temporar\w+|pilot|trial|interim)\b", "on a trial basis"),
)
_TIMING = Patterns(
    *EFFECT.rows,
    *_ENDS.rows[:4],
    Row(r"\b(?:begins?|starts?|commences?|go(?:es)? live|follows?)\b", "The limit will follow"),
    Row(r"\bappl(?:y|ies|ied)\b(?! to)|\b(?:enforced|charged|assessed|waived|offered)\b", "The fee applies"),
    Row(r"\b(?:phased|delayed|deferred|postponed|rolled out|introduced|limited to)\b", "It is phased in"),
)
# A later date in a clause with such words is not the change's.
_OTHER_BUSINESS = Patterns(
    Row(r"\b(?:meet(?:s|ing)?|hearing|election|conference|webinar)\b", "The Board will meet on"),
    Row(r"\b(?:comments?|questions|feedback)\b", "Members may comment until"),
    Row(
        r"\b(?:will|to|shall) (?:\w+ )?(?:report|review|evaluate|assess|revisit|reconsider|consider)\b",
        "It will report to its board",
    ),
    Row(
        r"\b(?:report|review|study|audit|statement)s? (?:\w+ ){0,4}(?:is|are) due\b|\breview period",
        "A report is due",
    ),
    Row(r"\b(?:tests?|testing|mock|training|rehearsal|simulation)\b", "Testing opens on"),
    Row(r"(?<!fee )\bholiday\b|\b(?:falls?|observed) on\b|\bclosed (?:on|for)\b", "The holiday falls on"),
    Row(
        r"\b(?:notice|circular|advisory|bulletin|report)s?\b.*\b"
        r"(?:issued|published|sent|posted|distributed|released|dated)\b",
        "A notice will be issued",
    ),
    Row(
        r"\b(?:issue|publish|send|post|distribute|release)\b|\bnotify (?:its )?(?:members|participants)",
        "It will publish a notice",
    ),
    Row(
        r"\b(?:(?:filing|submission|receipt) date|date of (?:filing|receipt)|deemed (?:filed|received))\b",
        "a filing date of",
    ),
    Row(
        r"\b(?:separate|later|future|subsequent|another) (?:rule )?(?:filing|submission|certification)\b",
        "in a separate filing",
    ),
    Row(r"\b(?:version|edition)\b", "the version effective as of"),
)
_OF_CONTRACTS = Patterns(
    Row(
        r"\b(?:contract|delivery|trading|listed|expiration|expiry) (?:months?|years?|dates?)\b",
        "the June 2026 contract month",
    ),
    Row(
        r"\b(?:contract|future|option|serie|swap|position)s?\b[^,;]{0,40}\b(?:expir|settl|matur|deliver)",
        "options that expire on",
    ),
    Row(
        r"\b(?:last|final) (?:trad\w+|settlement|notice|delivery)\b|\bopen interest\b|\bvintage",
        "The last trading day is",
    ),
    Row(
        r"\d{4} (?:[\w-]+ ){0,3}(?:contracts?|futures|options|expir\w+|deliver\w+|series|crop)\b",
        "the June 2026 Barley futures",
    ),
    Row(
        r"\b(?:list(?:ed|ing)?|launch\w*|(?:first|initial) trad\w+|trading (?:\w+ ){0,5}"
        r"(?:begin|commence|start))\b",
        "It will list the contract on",
    ),
)
_ANOTHERS_ACT = Patterns(
    Row(
        r"\b(?:Commission|CFTC|SEC|Congress|Federal Reserve|Treasury|USDA|FCA|ESMA|NFA|IRS)\b(?! Reg)",
        "The SEC's order expires",
    ),
    Row(r"\b(?:Bureau|Department|Agency|Authority|Association)\b", "The Bureau will release its figures"),
    Row(
        r"\b(?:provider|administrator|publisher|vendor|government|regulator|legislature)s?\b",
        "The provider will stop",
    ),
    Row(r"\b(?:[Nn]o-[Aa]ction|[Ss]taff [Ll]etter)\b", "the no-action relief"),
    Row(
        r"\b(?:index|benchmark|assessment|LIBOR)\b[^,;]{0,30}\b(?:will|ceases?|is)\b",
        "The benchmark will cease",
    ),
    Row(r"\b(?:has|have) announced\b", "Harbor Indices has announced"),
    flags=0,
)
_MAY_MOVE = Patterns(
    Row(
        r"\b(?:may|might|could|right to) (?:\w+ ){0,2}(?:delay|postpone|defer)\w*\b[^.;]{0,30}\b"
        r"(?:implement|effective|launch)",
        "It may delay the implementation",
    ),
    Row(
        r"\b(?:effective|implementation) date\b[^.;]{0,40}\b"
        r"(?:may (?:be|change|move)|subject to change|tentative)",
        "The effective date is subject to change",
    ),
)
_IN_STAGES = re.compile(
    r"\bin (?:\w+ )?(?:phases|stages|steps)\b|\b(?:phased|staggered|rolling|gradually)\b", re.I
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
    Row(r"\buntil further notice\b|\bfor the duration of\b", "until further notice"),
)
_ENDS_ON_EVENT = re.compile(
    r" (?:only )?(?:until|upon|when|once|while|if|(?:for )?[as][os] long as|at the (?:end|earlier)|on the "
    r"(?:earlier|day|date))\b"
)
_NO_LONGER_TEMPORARY = re.compile(
    r"\bpermanent|\b(?:remov|delet|eliminat|end|rescind|terminat)\w* (?:\w+ ){0,2}temporary", re.I
)
_PART_40_PERIOD = re.compile(
    r"'?s?'? (?:\w+ )?(?:review|notice|waiting|certification|period (?:under|required|set))|\b "
    r"(?:prior to|before|in advance)"
)


@dataclass(frozen=True, slots=True)
class Used:
    """What the reading took from the letter."""

    filed: date
    dates: Sequence[EffectiveDate]
    notices: Sequence[Notice]

    def has_day(self, moment: Moment) -> bool:
        """The eve of a start and the morrow of an end are the same dates in other words."""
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
    doubts = (*_later_days(sentence, used), *_periods(sentence, used), *_open_ends(sentence, used))
    if doubts:
        return doubts[0]
    is_pending = any(when.day is None and sentence.text in when.sentence for when in used.dates)
    all_pending = all(when.day is None for when in used.dates)
    if not (is_pending or all_pending) and sets_condition(sentence, used):
        return DateDoubt(sentence.text, sentence.page)
    return None


def sets_condition(sentence: Sentence, used: Used) -> bool:
    """Whether it makes the start depend on something other than the calendar."""
    text = sentence.text
    if awaited(text) or _MAY_MOVE.search(text):
        return True
    if not any(starts_change(text)) or used.quotes(sentence, Basis.APPROXIMATE):
        return False
    is_staged = _IN_STAGES.search(text) and len({when.day for when in used.dates}) == 1
    is_open = UNANNOUNCED.search(text) and not used.quotes(sentence, Basis.STATED)
    return bool(is_staged or is_open)


def _later_days(sentence: Sentence, used: Used) -> Iterator[DateDoubt]:
    """A day is reported unless something explains it. A month or a year must also be tied to the change."""
    text = sentence.text
    for moment in moments_in(text, used.filed):
        if moment.last <= used.filed:
            continue
        first, last = clause_around(text, moment.start, moment.end)
        clause = text[first:last]
        ending = bool(_ENDS.search(clause)) or ("until" in clause and " not " not in clause)
        # "Until June" is no account of a start in June.
        if used.has_day(moment) and (moment.is_day or not ending or any(when.ends for when in used.dates)):
            continue
        tie = _tie(text, first, moment.start)
        if tie and tie[1] and used.is_eve(moment.last):
            continue
        is_named = moment.is_day and not moment.closes
        if not (tie or (is_named and not sentence.is_row) or _TIMING.search(clause)):
            continue
        near = min(moment.end + _NAMED_AFTER, last)
        if not (
            _is_explained(text[tie[0] : near])
            if tie
            else _is_explained(clause) or _is_anothers(text, first, last)
        ):
            yield DateDoubt(text, sentence.page, moment.last, ending)


def _tie(text: str, first: int, at: int) -> tuple[int, bool] | None:
    """The end of the clause's last verb of timing that has the change as its subject, and whether it is
    what the change replaces instead."""
    for verb in reversed(list(_TIMING.finditer(text, first, at))):
        if subject := subject_before(text, verb.start()):
            return verb.end(), subject.old
    return next(((verb.end(), False) for verb in starts_change(text) if first <= verb.start() < at), None)


def _is_explained(words: str) -> bool:
    return bool(_OTHER_BUSINESS.search(words) or _OF_CONTRACTS.search(words))


def _is_anothers(text: str, first: int, last: int) -> bool:
    """Whether the clause tells of another body's act, or stands in an example."""
    if re.search(r"\b(?:Exchange|[Ww]e) (?:will|shall|intends|plans|expects|is)\b", text[first:last]):
        return False
    reported = text.endswith("that ", 0, first) and re.search(r"announced that $", text[:first])
    return bool(reported or _ANOTHERS_ACT.search(text, first, last)) or is_anothers(text[:last])


def _periods(sentence: Sentence, used: Used) -> Iterator[DateDoubt]:
    text = sentence.text
    if used.quotes(sentence, Basis.COMPUTED) and not _ENDS.search(text):
        return
    if any(sentence.text in when.sentence and (when.ends or not when.day) for when in used.dates):
        return
    for period in periods_in(text):
        first, last = clause_around(text, period.start, period.end)
        tie = _tie(text, first, period.start)
        if (
            tie
            and not tie[1]
            and not _is_waiting_period(text, period, used)
            and not _names_a_product(text, period)
        ):
            ending = bool(_ENDS.search(text, first, last)) or bool(
                re.search(r"\bfor (?:\w+ ){0,4}$", text[: period.start])
            )
            yield DateDoubt(text, sentence.page, ending=ending)


def _is_waiting_period(text: str, period: Period, used: Used) -> bool:
    """Whether it only says that the date leaves the CFTC its time."""
    if (period.count, period.unit) == (10, "day") or _PART_40_PERIOD.match(text, period.end):
        return not _ENDS.search(text, 0, period.start)
    starts = [when.trade_date or when.day for when in used.dates]
    is_past_by_then = all(start is None or period.after(used.filed) <= start for start in starts)
    return (
        bool(FROM_FILING.match(text, period.end))
        and is_past_by_then
        and not _ENDS.search(text, 0, period.start)
    )


def _names_a_product(text: str, period: Period) -> bool:
    """As in "Three-Month Rate futures" and "the next business day"."""
    words = text[period.start : period.end]
    return period.unit.title() in words or words.startswith(("next", "first"))


def _open_ends(sentence: Sentence, used: Used) -> Iterator[DateDoubt]:
    """The change is called temporary and has no last day, or it ends on some event."""
    text = sentence.text
    temporary = _TEMPORARY.search(text)
    if temporary and not any(when.ends for when in used.dates):
        before = text[: temporary.start()]
        is_of_another = is_anothers(before) or DESCRIBES.search(before) or _NO_LONGER_TEMPORARY.search(text)
        is_history = is_past(before) and not used.quotes(sentence, *Basis)
        if not (is_of_another or is_history or re.search(r"\b(?:not|authority|power|ability)\b", before)):
            yield DateDoubt(text, sentence.page, ending=True)
    for verb in _TIMING.finditer(text):
        lasts = _ENDS.fullmatch(verb[0]) or (text.startswith(" until", verb.end()) and " not " not in text)
        event = _ENDS_ON_EVENT.match(text, verb.end()) if lasts else None
        subject = subject_before(text, verb.start()) if event else None
        if event and subject and not subject.old and not _is_dated(text[event.end() :], used.filed):
            yield DateDoubt(text, sentence.page, ending=True)


def _is_dated(words: str, filed: date) -> bool:
    """Whether an end is a time and nothing else, and so is accounted for as one."""
    return bool(moments_in(words, filed)) and not re.search(
        r"\b(?:earlier|later|sooner|whichever|or until)\b", words
    )
