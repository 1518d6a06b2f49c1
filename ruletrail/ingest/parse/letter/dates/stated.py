"""The effective dates that a sentence names, each with its trade date, its end and its rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.letter.dates.cues import Weight, weigh
from ruletrail.ingest.parse.letter.dates.described import unstated_date
from ruletrail.ingest.parse.letter.dates.endings import runs_to
from ruletrail.ingest.parse.letter.dates.hedges import is_qualified
from ruletrail.ingest.parse.letter.dates.scopes import for_rules
from ruletrail.ingest.parse.letter.dates.subjects import PRESENT
from ruletrail.ingest.parse.letter.dates.times import dates_in
from ruletrail.ingest.parse.letter.named_rules import Named
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate, Provision
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import WEEKDAYS, FoundDate
from ruletrail.model.text.patterns import Patterns, Row

_WEEKEND = 4 * DAY  # the most by which an evening's opening precedes its trade date

_TRADE_DATE = Patterns(Row(r"\btrad(?:e|ing) (?:date|day|session)(?: of| on)?,? ?$", "for trade date "))
_EXCEPT = Patterns(Row(r"\b(?:except|other than|excluding|apart from|exception of)\b", "other than Rule 5"))
_WHICH = Patterns(
    Row(r", which (?:will |shall )?(?:takes?|be|becomes?|is|are) [^,]*$", ", which takes effect on "), flags=0
)
_FOR = Patterns(
    Row(
        r",? \(?(?:for|as to|with respect to|in the case of) (?:[\w']+ ){0,4}",
        " with respect to the changes to ",
    ),
    flags=0,
)
_ANOTHER_CLAUSE = Patterns(
    Row(r"[,;] (?:and|but|except|while)\b", ", but the fee"),
    Row(r"; ", "; the fee"),
    Row(r" and (?=Rule|Chapter|the amendment)", " and Rule 6"),
    flags=0,
)


def statements(
    sentence: Sentence, named: Sequence[Named], filed: date | None, *, reports: bool
) -> Iterator[tuple[EffectiveDate, Weight]]:
    """Each effective date in a sentence, with how firmly it is given."""
    text = sentence.text
    found = dates_in(text, filed)
    used = 0
    for index, this in enumerate(found):
        weight = weigh(sentence, this, filed, reports=reports) if this.start >= used else None
        if not weight:
            continue
        start = used
        when, used = read_date(sentence, found[index:])
        if weight is Weight.HINT:
            when = replace(when, basis=Basis.APPROXIMATE, ends=None)
        if "respectively" in text and len(each := _one_by_one(named)) == len(found):
            scope = [each[index]]
        elif _rules_follow(text, found, named) or _is_for_rules(text, used, named, start, this):
            scope = _within(text, named, used, next((f.start for f in found if f.start >= used), len(text)))
        else:
            scope = _within(text, named, start, this.start)
        yield for_rules(when, scope), weight
    if unstated := _undated_clause(sentence, named, filed, used):
        yield unstated, Weight.OPEN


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
        elif other.day >= first.day and (ends := runs_to(between, other.day)):
            when = replace(when, ends=ends)
        elif between == " and " and text.endswith("between ", 0, first.start):
            when = replace(when, ends=other.day)
        else:
            break
        end = other.end
    if re.match(r",? only[.,;]", text[end:]) and not when.ends:
        when = replace(when, ends=when.trade_date or when.day)
    return replace(when, basis=Basis.APPROXIMATE) if hedged else when, end


def _undated_clause(
    sentence: Sentence, named: Sequence[Named], filed: date | None, used: int
) -> EffectiveDate | None:
    """What is left may be a clause of its own: "... on D, and Rule 6 on a date to be announced"."""
    text = sentence.text
    clause = _ANOTHER_CLAUSE.search(text, used) if used else None
    start = clause.start() if clause else 0
    scope = _within(text, named, start, len(text))
    if used and not (clause and scope):
        return None
    unstated = unstated_date(sentence, filed, start)
    return for_rules(unstated, scope) if unstated else None


def _one_by_one(named: Sequence[Named]) -> list[Named]:
    """A citation for each rule or provision, in the order of the sentence."""
    each = []
    for item in named:
        for number in item.citation.numbers:
            parts: list[tuple[Provision, ...]] = [(p,) for p in item.citation.provisions if p.rule == number]
            each += [
                replace(item, citation=replace(item.citation, numbers=(number,), provisions=part))
                for part in parts or [()]
            ]
    return each


def _is_hedged(text: str, found: FoundDate) -> bool:
    """Whether the sentence qualifies a date, or gives it a weekday that it does not have."""
    weekday = next((name for name in WEEKDAYS if text.startswith(name, found.start)), None)
    if weekday not in (None, WEEKDAYS[found.day.weekday()]):
        return True
    return is_qualified(text, found.start, found.end)


def _is_trade_date(text: str, first: FoundDate, other: FoundDate) -> bool:
    """Whether two dates are an evening's opening and the trade date to which it belongs."""
    if not DAY <= abs(other.day - first.day) <= _WEEKEND or "Rule" in text[first.end : other.start]:
        return False
    later = max(first, other, key=lambda found: found.day)
    before = text[max(later.start - 30, 0) : later.start]
    return bool(_TRADE_DATE.search(before)) or text.startswith((" trade ", " trading "), later.end)


def _rules_follow(text: str, found: Sequence[FoundDate], named: Sequence[Named]) -> bool:
    """As in "Effective D, the Exchange amends Rule 5"."""
    first = found[0]
    if not named or named[0].citation.start < first.start:
        return False
    return not PRESENT.search(text[: first.start])


def _is_for_rules(text: str, end: int, named: Sequence[Named], start: int, found: FoundDate) -> bool:
    """As in "on D for Rule 5", where no rule stands before the date."""
    following = next((n.citation for n in named if n.citation.start >= end), None)
    is_taken = _within(text, named, start, found.start) and not _FOR.match(text, start)
    return bool(following and not is_taken and _FOR.fullmatch(text, end, following.start))


def _within(text: str, named: Sequence[Named], start: int, end: int) -> list[Named]:
    """The citations in a stretch of a sentence, less those excepted from its first date."""
    # In "Except for Rule 5, which takes effect on D", the first date is the exception's own.
    is_exceptions_own = _WHICH.search(text, 0, end)
    excepted = None if start or is_exceptions_own else _EXCEPT.search(text, 0, end)
    return [n for n in named if start <= n.citation.start < (excepted.start() if excepted else end)]
