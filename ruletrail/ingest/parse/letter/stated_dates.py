"""The effective dates that a sentence names, each with its trade date, its end and its rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.letter.date_cues import PRESENT, Weight, is_past, weigh
from ruletrail.ingest.parse.letter.described_dates import unstated_date
from ruletrail.ingest.parse.letter.named_rules import Named
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import DATE, MONTH, WEEKDAYS, FoundDate, find_dates, locate_dates

_WEEKEND = 4 * DAY  # the most by which an evening's opening precedes its trade date
_MOST_DATES = 20  # in one sentence: more is a calendar, not a statement

_YEARLESS = re.compile(rf"(?:(?:{'|'.join(WEEKDAYS)}),? )?\b({MONTH}\.? \d\d?)(?:st|nd|rd|th)?\b(?!,? ?\d)")
_TRADE_DATE = re.compile(r"\btrad(?:e|ing) (?:date|day|session)(?: of| on)?,? ?$", re.I)
# Every certification waits out its review, so saying so is no condition.
_REVIEW = re.compile(r"(?:pending|subject to|following|after)[^,.;]{0,60}review(?: periods?)?", re.I)
_TRADES_FROM = re.compile(
    r"\b(?:trades|transactions|orders|positions)(?: \w+){0,3} on or after $"
)  # a firm day
_HEDGE_BEFORE = re.compile(  # on or about D
    r"\b(?:on,? or (?:about|around|after|before),?|not? (?:\w+ ){0,3}(?:(?:earlier|sooner|later) than"
    r"|before|prior to)"
    r"|(?:later|earlier) of|approximately|by|after)(?: [a-z]+){0,2} $"
    r"|\b(?:anticipat|expect|tentativ|target)\w*(?: \w+){0,12} $|^(?:If|Assuming|Unless)\b",
    re.I,
)
_HEDGE_AFTER = re.compile(  # D, or such other date as
    r"^(?:(?!Rule|Chapter)[^;]){0,50}?\b"
    r"(?:or (?:on )?(?:such|a|any|another) (?:\w+ )?(?:date|time)|or (?:as soon|shortly|later|there)"
    r"|at the earliest|whichever|provided(?:, however,)? that|unless|assuming|to be (?:announced|determined))"
    r"|^,? (?:only )?(?:if|subject to)\b",
    re.I,
)
_CONDITION = re.compile(  # subject to the SEC's approval
    r"\b(?:(?:contingent|condition\w*|dependent) (?:up)?on"
    r"|(?:subject to|pending|upon) [^,.;]{0,50}(?:approval|completion|readiness|receipt|confirmation))\b",
    re.I,
)

_ENDS = (
    r"(?:(?:(?:remain|continue|stay|be|are|is|apply|run)s?(?: in (?:effect|force|place)| effective)? )?"
    r"(?:through|thru|until)|(?:expir|terminat|laps|ceas)(?:e|es"
    r"|ing)(?: to (?:be effective|be in effect|apply))?"
    r"|(?:end|sunset)(?:s|ing)?"
    r"|(?P<reverts>revert)s?"
    r"(?: to [^,;]{1,60}?)?)"
    r"(?: (?:and including|automatically|on|at|after|with|the|close|end|of|trading|business|trade date))* $"
)
_WILL = r"(?:(?:will|shall) )?(?:(?:automatically|then|only) )?"
_RUNS_TO = re.compile(  # effective D1 through D2
    rf",? (?:to|-) $|,? (?:on a \w+ basis,? )?(?:and )?{_WILL}{_ENDS}", re.I
)
_REVERTS = re.compile(
    r",? the (?:\w+ )?(?:rules?|text|fees?|limits?) (?:will |shall )?reverts?\b"
)  # On D2, ...
_LAPSES = re.compile(  # The amendments will expire on D2
    r"\b(?:amendments?|changes?|rules?|waiver|relief|action|they|it|temporary(?: \w+){1,3}|Rules? \S+"
    r"|(?:emergency|temporary) (?:rule|amendment)[^;]{0,150}? (?:which|and))"
    rf"(?: (?:is|are) temporary and)? {_WILL}{_ENDS}",
    re.I,
)
_LASTS = re.compile(  # will remain in effect for thirty (30) days
    r"\b(?:amendments?|changes?|rules?|waiver|action)\b[^.;]{0,80}? "
    rf"(?:in (?:effect|force|place)|effective (?:on )?(?:{DATE}),?) for "
    r"(?:a period of )?(?:[a-z-]+ \()?(\d{1,3})\)? (?:calendar )?days\b",
    re.I,
)
_NOT_THE_END = re.compile(
    r"\b(?:not|current\w*|existing|otherwise|would|(?:so|provides?|states?|specify) that)\b", re.I
)

_EXCEPT = re.compile(r"\b(?:except|other than|excluding|apart from|exception of)\b", re.I)
_FOR = re.compile(r",? (?:for|as to|with respect to|in the case of) (?:[\w']+ ){0,4}")
_AUTHORITY = re.compile(
    r"\b(?:pursuant to|under|accordance with|required by|consistent with) (?:\w+ )?$", re.I
)
_ANOTHER_CLAUSE = re.compile(r"[,;] (?:and|but|except|while)\b|; | and (?=Rule|Chapter|the amendment)")


def dates_in(text: str, filed: date | None) -> list[FoundDate]:
    """With those that leave out their year, which is then the one nearest the others."""
    found = list(locate_dates(text))[:_MOST_DATES]
    anchor = found[-1].day if found else filed
    if not anchor:
        return found
    for match in list(_YEARLESS.finditer(text))[:_MOST_DATES]:
        days = find_dates("; ".join(f"{match[1]}, {anchor.year + step}" for step in (-1, 0, 1)))
        if days and not any(f.start < match.end() and match.start() < f.end for f in found):
            found.append(FoundDate(min(days, key=lambda day: abs(day - anchor)), *match.span()))
    return sorted(found, key=lambda f: f.start)


def statements(
    sentence: Sentence, named: Sequence[Named], filed: date | None, *, reports: bool
) -> Iterator[tuple[EffectiveDate, Weight]]:
    """Each effective date in a sentence, with how firmly it is given."""
    text = sentence.text
    found = dates_in(text, filed)
    named = [
        n for n in named if not _AUTHORITY.search(text[max(n.citation.start - 40, 0) : n.citation.start])
    ]
    used = 0
    for index, this in enumerate(found):
        weight = weigh(sentence, this, filed, reports=reports) if this.start >= used else None
        if not weight:
            continue
        start = used
        when, used = read_date(sentence, found[index:])
        if weight is Weight.HINT:
            when = replace(when, basis=Basis.APPROXIMATE, ends=None)
        if _rules_follow(text, found, named):
            scope = _within(text, named, used, next((f.start for f in found if f.start >= used), len(text)))
        else:
            scope = _within(text, named, start, this.start)
        if "respectively" in text and sum(len(n.citation.numbers) for n in named) == len(found):
            cited, number = [(n, number) for n in named for number in n.citation.numbers][index]
            scope = [replace(cited, citation=replace(cited.citation, numbers=(number,)))]
        yield for_rules(when, scope), weight
    # What is left may be a clause of its own: "... on D, and Rule 6 on a date to be announced".
    clause = _ANOTHER_CLAUSE.search(text, used)
    if used and not clause:
        return
    start = clause.start() if used and clause else 0
    scope = _within(text, named, start, len(text))
    if (scope or not used) and (unstated := unstated_date(sentence, filed, start)):
        yield for_rules(unstated, scope), Weight.OPEN


def read_date(sentence: Sentence, found: Sequence[FoundDate]) -> tuple[EffectiveDate, int]:
    """The first of some dates, with the trade date and the last day that follow it, and where they end."""
    text, first = sentence.text, found[0]
    when, end = EffectiveDate(first.day, Basis.STATED, text, sentence.page), first.end
    hedged = _is_hedged(text, first)
    for other in found[1:3]:
        between = text[end : other.start]
        if not when.trade_date and _is_trade_date(text, first, other):
            when = replace(when, day=min(first.day, other.day), trade_date=max(first.day, other.day))
            hedged = hedged or _is_hedged(text, other)
        elif (runs := _RUNS_TO.fullmatch(between)) and other.day >= first.day:
            when = replace(when, ends=other.day - DAY * bool(runs["reverts"]))
        elif between == " and " and text.endswith("between ", 0, first.start):
            when = replace(when, ends=other.day)
        else:
            break
        end = other.end
    return replace(when, basis=Basis.APPROXIMATE) if hedged else when, end


def last_day(sentence: Sentence, filed: date | None) -> date | None:
    """The end of a temporary amendment, in a sentence such as "The amendments expire on D"."""
    for found in dates_in(sentence.text, filed):
        before = sentence.text[max(found.start - 200, 0) : found.start]
        lapses = _LAPSES.search(before)
        if lapses and not is_past(before) and not _NOT_THE_END.search(before):
            return found.day - DAY * bool(lapses["reverts"])
        if before == "On " and _REVERTS.match(sentence.text, found.end):
            return found.day - DAY
    return None


def with_duration(when: EffectiveDate, sentence: Sentence) -> EffectiveDate:
    """The date with an end, if the sentence says for how many days a temporary amendment lasts."""
    lasts = _LASTS.search(sentence.text)
    if not (lasts and when.day) or when.ends or _NOT_THE_END.search(lasts[0]):
        return when
    said = " ".join(dict.fromkeys([when.sentence, sentence.text, "The first day is counted as one of them."]))
    return replace(when, ends=when.day + (int(lasts[1]) - 1) * DAY, basis=Basis.APPROXIMATE, sentence=said)


def for_rules(when: EffectiveDate, named: Sequence[Named]) -> EffectiveDate:
    rules = [number for n in named if not n.citation.chapter for number in n.citation.numbers]
    chapters = [number for n in named if n.citation.chapter for number in n.citation.numbers]
    return replace(when, rules=tuple(dict.fromkeys(rules)), chapters=tuple(dict.fromkeys(chapters)))


def _is_hedged(text: str, found: FoundDate) -> bool:
    """Whether the sentence qualifies a date, or gives it a weekday that it does not have."""
    before, after = (_REVIEW.sub("", part) for part in (text[: found.start], text[found.end :]))
    weekday = next((name for name in WEEKDAYS if text.startswith(name, found.start)), None)
    if weekday not in (None, WEEKDAYS[found.day.weekday()]):
        return True
    before = _TRADES_FROM.sub(" ", before[-200:])
    near = f"{before} {after[:120]}"
    return bool(_HEDGE_BEFORE.search(before) or _HEDGE_AFTER.search(after) or _CONDITION.search(near))


def _is_trade_date(text: str, first: FoundDate, other: FoundDate) -> bool:
    """Whether two dates are an evening's opening and the trade date to which it belongs."""
    if not DAY <= abs(other.day - first.day) <= _WEEKEND or "Rule" in text[first.end : other.start]:
        return False
    later = max(first, other, key=lambda found: found.day)
    before = text[max(later.start - 30, 0) : later.start]
    return bool(_TRADE_DATE.search(before)) or text.startswith((" trade ", " trading "), later.end)


def _rules_follow(text: str, found: Sequence[FoundDate], named: Sequence[Named]) -> bool:
    """As in "Effective D, the Exchange amends Rule 5" and "on D for Rule 5"."""
    first = found[0]
    if not named or named[0].citation.start < first.start:
        return False
    return not PRESENT.search(text[: first.start]) or bool(
        _FOR.fullmatch(text, first.end, named[0].citation.start)
    )


def _within(text: str, named: Sequence[Named], start: int, end: int) -> list[Named]:
    """The citations in a stretch of a sentence, less those excepted from its first date."""
    excepted = None if start else _EXCEPT.search(text, 0, end)
    return [n for n in named if start <= n.citation.start < (excepted.start() if excepted else end)]
