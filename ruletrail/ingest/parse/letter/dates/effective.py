"""A letter's effective dates: one for each part of the change that has its own, and one for the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.ingest.parse.letter.dates.accounting.check import doubt_in
from ruletrail.ingest.parse.letter.dates.accounting.starts import sets_condition
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.cues import EFFECT, LAUNCH, Weight
from ruletrail.ingest.parse.letter.dates.endings import Ending, endings_in
from ruletrail.ingest.parse.letter.dates.last_days import with_ending
from ruletrail.ingest.parse.letter.dates.scopes import (
    UNDATED,
    Cited,
    Place,
    all_places,
    covers,
    for_places,
    for_rules,
    places_of,
)
from ruletrail.ingest.parse.letter.dates.stated import statements
from ruletrail.ingest.parse.letter.dates.subjects import subject_before
from ruletrail.ingest.parse.letter.dates.times import dates_in
from ruletrail.ingest.parse.letter.named_rules import Named
from ruletrail.ingest.parse.letter.parts import FILES, PART_40
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import DateDoubt, EffectiveDate, Letter
from ruletrail.model.part40.clock import computed_date, letter_routes
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import locate_dates, long_date
from ruletrail.model.text.patterns import Patterns, Row

_DOCUMENT = re.compile(  # the Block Trade FAQ, the fee schedule
    r"\b(?:(?!The )[A-Z][\w-]* ){0,4}"
    r"(?:Schedule|fee schedule|FAQs?|Table|Manual|Policy|Procedures|Program)\b"
)
_THE_SUBMISSION = Patterns(
    Row(
        r"\bthis (?:submission|filing|certification) (?:will|shall|is|becomes)\b",
        "This submission will become effective",
    )
)
_CONTRAST = Patterns(
    Row(
        r"\b(?:except\w*|but|other|others|remaining|remainder|rest|however|while)\b",
        "the remaining amendments",
    )
)
_THIS_ONE = Patterns(
    Row(r"Th(?:is|at) (?:\w+ )?(?:amendment|change|revision) ", "This fee change takes effect"), flags=0
)


@dataclass(frozen=True, slots=True)
class _Said:
    when: EffectiveDate
    weight: Weight
    nearby: tuple[Named, ...]  # the rules that its paragraph has said that it changes


def find_effective(
    letter: Letter,
    own: Sequence[Cited],
    named: Sequence[Sequence[Named]],
    *,
    reports: bool,
    intended: date | None = None,
) -> tuple[EffectiveDate, ...]:
    """The date for the rest comes first. `intended` is the cover sheet's date. Nothing is chosen silently.

    `own` are the sentences that speak of this filing.
    """
    said = [
        _Said(when, weight, cited.nearby)
        for cited in own
        for when, weight in statements(cited.sentence, cited.named, letter.filed, reports=reports)
    ]
    endings = [(cited, ending) for cited in own for ending in endings_in(cited.sentence.text, letter.filed)]
    if not (said or intended):
        # With no other start, "the fee will revert on D" may be the very change that is filed.
        endings = [(cited, ending) for cited, ending in endings if ending.named == ending.last_day]
    changed = for_rules(UNDATED, [n for cited in named for n in cited if n.changed])
    dates = _starts(letter, _less_reversions(said, endings), changed)
    if intended:
        dates = _with_cover_sheet(dates, intended)
    for cited, ending in endings:
        dates = with_ending(dates, cited, ending, changed)
    return _accounted(dates, own, letter, reports)


def _less_reversions(said: list[_Said], endings: Sequence[tuple[Cited, Ending]]) -> list[_Said]:
    """After an earlier start, "Effective D, the fee will revert" gives an end and no second start."""
    first = min((s.when.day for s in said if s.when.day), default=date.max)
    ends = {(cited.sentence.text, ending.named) for cited, ending in endings if ending.named}
    return [s for s in said if s.when.day == first or (s.when.sentence, s.when.day) not in ends]


def _starts(letter: Letter, said: Sequence[_Said], changed: EffectiveDate) -> list[EffectiveDate]:
    general = [s for s in said if s.when.is_general]
    specific = [s for s in said if not s.when.is_general]
    everything = all_places([changed, *(s.when for s in specific)])
    general, by_topic = _less_topics(general, letter.filed)
    general = _weightiest(general)
    if len(_days(general)) > 1 or all(_THIS_ONE.match(s.when.sentence) for s in general):
        # Each paragraph may be dating its own rules, unless it names them all.
        placed = [(s, for_rules(s.when, s.nearby)) for s in general]
        general = [s for s, own in placed if not s.nearby or covers(own, everything)]
        specific += [replace(s, when=own) for s, own in placed if s.nearby and not covers(own, everything)]
    documents = _for_documents(general)
    general = [s for s in general if id(s) not in documents]
    whole = _for_the_whole(specific, general, everything)
    if general or whole:
        dates = [replace(_settle(_weightiest(general + whole)), doubts=by_topic)]
    else:
        dates = [computed_date(letter.filed, letter_routes(letter))] if letter.filed else []
    return dates + _by_place([s for s in specific if s not in whole] + list(documents.values()))


def _less_topics(general: list[_Said], filed: date | None) -> tuple[list[_Said], tuple[DateDoubt, ...]]:
    """Beside a date for all of it, "the fee change" may have another, which only the exhibit can place."""
    topics = {id(s): _topic(s.when, filed) for s in general}
    rest = [s for s in general if not topics[id(s)]]
    days = _days(_weightiest(rest))
    if len(days) != 1 or None in days or any(s.nearby != rest[0].nearby and s.nearby for s in general):
        return general, ()
    apart = [s for s in general if topics[id(s)] and _days([*_weightiest(rest), s]) != days]
    if any(_DOCUMENT.search(s.when.sentence) or s.weight > max(r.weight for r in rest) for s in apart):
        return general, ()
    doubts = (DateDoubt(s.when.sentence, s.when.page, s.when.day, topic=topics[id(s)]) for s in apart)
    return [s for s in general if s not in apart], tuple(doubts)


def _topic(when: EffectiveDate, filed: date | None) -> str:
    text = when.sentence
    at = next((found.start for found in dates_in(text, filed) if found.day == when.day), 0)
    verbs = list(EFFECT.finditer(text, 0, at)) or list(LAUNCH.finditer(text, 0, at))
    subject = subject_before(text, verbs[-1].start()) if verbs else None
    return subject.topic if subject and not subject.old else ""


def _for_documents(general: Sequence[_Said]) -> dict[int, _Said]:
    """Of dates that differ, by id, those that are given for an unnumbered document, with its name."""
    found = {}
    for said in general if len(_days(general)) > 1 else ():
        text, start = said.when.sentence, 0
        for this in locate_dates(text):
            names = _DOCUMENT.findall(text, start, this.start) if this.day == said.when.day else []
            if len(names) == 1 and not FILES.search(text, start, this.start):
                found[id(said)] = replace(said, when=replace(said.when, rules=tuple(names)))
            start = this.end
    return found if len(_days([s for s in general if id(s) not in found])) == 1 else {}


def _for_the_whole(
    specific: Sequence[_Said], general: Sequence[_Said], everything: set[Place]
) -> list[_Said]:
    """The dates that name rules yet are the filing's: they name them all, or stand where it is filed."""
    if general and any(_CONTRAST.search(s.when.sentence) for s in (*general, *specific)):
        return []
    whole = [s for s in specific if covers(s.when, everything)]
    if general:
        # A provision's date is an exception to the general one, though the letter cite no other provision.
        return [s for s in whole if not s.when.provisions]
    if whole or not specific:
        return whole
    first, *others = specific
    alone = all(s.when.sentence != first.when.sentence for s in others)
    files = FILES.search(first.when.sentence) or PART_40.search(first.when.sentence)
    return [first] if alone and files else []


def _weightiest(said: Sequence[_Said]) -> list[_Said]:
    most = max((s.weight for s in said), default=None)
    # A launch date does not outweigh word that the effective date is still to be announced.
    return [s for s in said if s.weight is most or (s.when.day is None and most is Weight.LAUNCH)]


def _days(said: Sequence[_Said]) -> set[date | None]:
    """The different days, counting a Sunday and its trade date as one."""
    return {s.when.day for s in said} - {s.when.trade_date for s in said if s.when.trade_date}


def _settle(said: Sequence[_Said]) -> EffectiveDate:
    """One date, for no rule in particular, from all that is said about the same thing."""
    # A submission may take effect before its amendments are implemented, and it is they that change the text.
    dates = sorted((s.when for s in said), key=_dates_only_the_submission)
    # A count of days from filing gives way to word that the change awaits something else.
    counted = all(d.day is None or d.basis is Basis.COMPUTED for d in dates)
    first = next((d for d in dates if bool(d.day) is not counted), dates[0])
    first = next((d for d in dates if d.trade_date and first.day in (d.day, d.trade_date)), first)
    ends = next((d.ends for d in dates if d.ends), None)
    first = replace(first, rules=(), chapters=(), provisions=(), ends=ends)
    if len(_days(said)) > 1:
        return first.among(dates)
    hedged = next((d for d in dates if d.basis is Basis.APPROXIMATE), None)
    return replace(first, basis=hedged.basis, sentence=hedged.sentence) if hedged else first


def _dates_only_the_submission(when: EffectiveDate) -> bool:
    first = next(locate_dates(when.sentence), None)
    return bool(first and first.day == when.day and _THE_SUBMISSION.search(when.sentence, 0, first.start))


def _by_place(said: Sequence[_Said]) -> list[EffectiveDate]:
    """One date for each rule, provision or chapter, with those that share a date and a sentence together."""
    each: dict[Place, list[_Said]] = {}
    for item in said:
        for place in places_of(item.when):
            each.setdefault(place, []).append(item)
    groups: dict[EffectiveDate, list[Place]] = {}
    for place, items in each.items():
        groups.setdefault(_settle(_weightiest(items)), []).append(place)
    return [for_places(when, places) for when, places in groups.items()]


def _with_cover_sheet(dates: list[EffectiveDate], intended: date) -> list[EffectiveDate]:
    """Its date replaces the clock's. If the letter states others, the letter's are used, in doubt."""
    sentence = f"The cover sheet gives {long_date(intended)} as the date of intended implementation."
    if any(intended in (when.day, when.trade_date) and when.basis is not Basis.COMPUTED for when in dates):
        return dates
    on_sheet = EffectiveDate(intended, Basis.STATED, sentence, narrated=True)
    if not dates or not dates[0].is_general:
        return [on_sheet, *dates]
    general, *others = dates
    if general.basis is Basis.COMPUTED:
        return [on_sheet, *others]
    if general.day is None:
        return dates
    return [replace(general, doubts=(*general.doubts, DateDoubt(sentence, day=intended))), *others]


def _accounted(
    dates: list[EffectiveDate], own: Sequence[Cited], letter: Letter, reports: bool
) -> tuple[EffectiveDate, ...]:
    """The dates, with a doubt for each sentence that says more about them than was used."""
    since = letter.filed or min((when.day for when in dates if when.day), default=None)
    if not since:
        return tuple(dates)
    used = Used(since, tuple(dates), letter.notices, reports)
    told = {doubt.sentence for when in dates for doubt in when.doubts}
    for cited in own:
        sentence = cited.sentence
        doubt = None if sentence.text in told else doubt_in(sentence, used)
        if not doubt:
            continue
        told.add(sentence.text)
        doubt = replace(doubt, rules=cited.rules)
        dates = [replace(when, doubts=(*when.doubts, doubt)) for when in dates]
        if not doubt.rules and sets_condition(sentence, used):
            dates = [_conditional(when, sentence) for when in dates]
    return tuple(dates)


def _conditional(when: EffectiveDate, sentence: Sentence) -> EffectiveDate:
    """A day that depends on something else is not fixed, however firmly it is named."""
    if when.basis is not Basis.STATED:
        return when
    condition = f"The letter says: “{sentence.text}”" if when.narrated else sentence.text
    said = " ".join(dict.fromkeys([when.sentence, condition]))
    return replace(when, basis=Basis.APPROXIMATE, sentence=said)
