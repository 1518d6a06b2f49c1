"""The default: in a clause about the change, words of time are reported unless something explains them."""

import re
from collections.abc import Iterator

from ruletrail.ingest.parse.letter.dates.accounting.calendar_terms import restated_days
from ruletrail.ingest.parse.letter.dates.accounting.content import is_content, is_every_case
from ruletrail.ingest.parse.letter.dates.accounting.periods import is_figure, is_waiting_period
from ruletrail.ingest.parse.letter.dates.accounting.time_words import Kind, TimeWords, time_words
from ruletrail.ingest.parse.letter.dates.accounting.timing import limits_duration, tie_to_change
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.conditions import is_routine, starts_change
from ruletrail.ingest.parse.letter.dates.contract_months import limits_months
from ruletrail.ingest.parse.letter.dates.explanations import is_anothers_act, is_other_business
from ruletrail.ingest.parse.letter.dates.hedges import FILER_MAY_END
from ruletrail.ingest.parse.letter.dates.subjects import PRESENT, clause_around, is_past, mentions_change
from ruletrail.ingest.parse.letter.dates.times import moments_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.rules import Basis
from ruletrail.model.text.patterns import Patterns, Row

_NEXT_TO = 30  # characters between words of time and the day that they lead to: "after the close on D"

_PHRASE_ENDS = re.compile(r";|(?<!\d),(?! however| that)|\.$")
_OPENS_SENTENCE = re.compile(r"(?:\w+,? ){0,3}")  # "However, for the first week, ..."
_FILER_DID = Patterns(
    Row(r"(?:The )?\w+ (?:has )?(?:consulted|reviewed|studied|considered|met)\b", "The Exchange consulted")
)
_AT_THE_START = Patterns(
    Row(r"\w+ (?:it|they) (?:is|are|becomes?|takes?) effect(?:ive)?\b", "once it is effective")
)
_AT_THE_END = Patterns(
    Row(r"after (?:which|that)\b", "after which the old fee applies"),
    Row(r"(?:when|once|after) (?:it|they|the \w+) (?:end|expire|lapse)s?\b", "When the pilot ends"),
    Row(r"(?:upon|after|following) (?:its|their) (?:expir|conclu)", "upon its expiry"),
)
_RUN_OUT = Patterns(Row(r"\b(?:expir|deliver|settle|listed|open interest)", "until they expire"))


def unexplained(sentence: Sentence, used: Used) -> Iterator[TimeWords]:
    text = sentence.text
    gives_date = used.quotes(sentence, *Basis)
    for words in time_words(text, used.filed):
        first, last = clause_around(text, words.start, words.end)
        if _is_opening(text, words):
            first, last = 0, len(text)
        is_about_change = gives_date or mentions_change(text[first:last])
        if is_about_change and not (_is_used(sentence, words, used) or _is_explained(text, words, used)):
            yield words


def _is_opening(text: str, words: TimeWords) -> bool:
    """Whether they stand in an opening phrase, which belongs to the verb that follows it."""
    before = text[: words.start]
    opens = _OPENS_SENTENCE.fullmatch(before) and not mentions_change(before)
    return bool(opens) and "," in text[words.end :]


def _is_used(sentence: Sentence, words: TimeWords, used: Used) -> bool:
    text = sentence.text
    if _AT_THE_START.match(text, words.start):
        return True
    if any(words.start in term for term in restated_days(text, used)):
        return True
    if _AT_THE_END.match(text, words.start) and any(when.ends for when in used.dates):
        return True
    reserved = FILER_MAY_END.search(text)
    if reserved and reserved.start() <= words.start and any(when.ends for when in used.dates):
        return True
    if limits_duration(text, words):
        named = {moment.last for moment in moments_in(text, used.filed)}
        if words.period and any(d.ends and (text in d.sentence or d.ends in named) for d in used.dates):
            return True
    elif used.quotes(sentence, Basis.APPROXIMATE):
        return True  # the date is already in doubt, with this sentence
    elif words.kind in (Kind.PERIOD, Kind.CALENDAR) and used.quotes(sentence, Basis.COMPUTED):
        return True
    return not words.period and _leads_to_day(text, words, used)


def _leads_to_day(text: str, words: TimeWords, used: Used) -> bool:
    """A named day or month is accounted for on its own, and these words with it."""
    following = next((m.start for m in moments_in(text, used.filed) if m.start >= words.end), None)
    if following is None or following - words.end > _NEXT_TO:
        return False
    return words.kind is Kind.CALENDAR or "," not in text[words.end : following]


def _is_history(text: str, before: str, used: Used) -> bool:
    """The last verb is in the past, or the sentence tells what was done on an earlier day."""
    is_dated = any(moment.last <= used.filed for moment in moments_in(before, used.filed))
    return is_past(before) or (bool(is_dated or _FILER_DID.match(text)) and not PRESENT.search(text))


def _is_explained(text: str, words: TimeWords, used: Used) -> bool:
    first, last = clause_around(text, words.start, words.end)
    phrase = _PHRASE_ENDS.split(text[words.start : last])[0]
    if words.period and (is_waiting_period(text, words.period, used) or is_figure(text, words.period)):
        return True
    if words.kind in (Kind.LIMIT, Kind.CONDITION) and is_routine(phrase):
        return True
    before = text if _is_opening(text, words) else text[: words.start]
    tie = tie_to_change(text, first, len(before))
    is_of_old_rule = tie and tie[1].old and words.kind is not Kind.LIMIT
    if is_of_old_rule or _is_history(text, before, used) or is_content(before):
        return True
    if words.kind is Kind.LIMIT and limits_months(before):
        # To say which months change explains their running out, and no other event.
        return bool(_RUN_OUT.search(phrase))
    if is_anothers_act(text, first, words.start) or is_other_business(before[first:]):
        return True
    is_of_start = any(verb.end() <= len(before) for verb in starts_change(text))
    return not is_of_start and is_every_case(words.kind, before, phrase)
