"""Giving each ending to the dates of the rules that it is about."""

from dataclasses import replace
from datetime import date

from ruletrail.ingest.parse.letter.dates.endings import Ending
from ruletrail.ingest.parse.letter.dates.scopes import (
    UNDATED,
    Cited,
    Place,
    all_places,
    covers,
    for_places,
    for_rules,
    places_of,
    rule_of,
)
from ruletrail.ingest.parse.letter.dates.subjects import clause_around
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import DateDoubt, EffectiveDate
from ruletrail.model.rules import Basis
from ruletrail.model.text.numbers import chapter_of


def with_ending(
    dates: list[EffectiveDate], cited: Cited, ending: Ending, changed: EffectiveDate
) -> list[EffectiveDate]:
    """It is for the rules that its clause cites, or else its paragraph; failing those, for all."""
    sentence, everything = cited.sentence, all_places([changed, *dates])
    first, last = clause_around(sentence.text, ending.at, ending.at)
    scope = for_rules(UNDATED, [n for n in cited.named if first <= n.citation.start < last])
    if scope.provisions or not (scope.is_general or covers(scope, everything)):
        return _ended_in(places_of(scope), dates, sentence, ending)
    # In a sentence that starts some rules only, the end is theirs.
    started = [when for when in dates if sentence.text in when.sentence]
    nearby = for_rules(UNDATED, cited.nearby)
    if started or not scope.is_general or ending.topic or nearby.is_general or covers(nearby, everything):
        return [_with_end(when, sentence, ending) if when in (started or dates) else when for when in dates]
    doubt = DateDoubt(sentence.text, sentence.page, ending.named, ending=True)
    ended = _ended_in(places_of(nearby), dates, sentence, ending)
    return [replace(when, doubts=(*when.doubts, doubt)) for when in ended]


def _ended_in(
    places: list[Place], dates: list[EffectiveDate], sentence: Sentence, ending: Ending
) -> list[EffectiveDate]:
    """Each of the places gets a date of its own, which starts as it did before."""
    for place in places:
        rule = rule_of(place[1])
        holders = [when for when in dates if place in places_of(when)]
        holders += [when for when in dates if rule in when.rules or chapter_of(rule) in when.chapters]
        start = next(iter(holders or dates), None)
        if start and (ended := _with_end(start, sentence, ending)) != start:
            others = [(when, [p for p in places_of(when) if p != place]) for when in dates]
            dates = [for_places(when, rest) for when, rest in others if rest or when.is_general]
            dates.append(for_places(ended, [place]))
    return dates


def _with_end(when: EffectiveDate, sentence: Sentence, ending: Ending) -> EffectiveDate:
    if when.ends or not (when.day or ending.last_day):
        return when
    ends = ending.ends(when.day or date.min)
    if when.day and ends < when.day:
        return when
    if ending.topic:
        doubt = DateDoubt(sentence.text, sentence.page, ending.named, ending=True, topic=ending.topic)
        when = replace(when, doubts=(*when.doubts, doubt))
    if not ending.lasts:
        return replace(when, ends=ends)
    said = dict.fromkeys([when.sentence, sentence.text, "The first day is counted as part of that period."])
    return replace(when, ends=ends, basis=Basis.APPROXIMATE, sentence=" ".join(said))
