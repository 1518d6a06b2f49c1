"""A letter's effective dates: one for each group of rules that has its own, and one for the rest."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.ingest.parse.letter.date_cues import EFFECT, Weight
from ruletrail.ingest.parse.letter.named_rules import Named
from ruletrail.ingest.parse.letter.parts import FILES, PART_40
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.ingest.parse.letter.stated_dates import for_rules, last_day, statements, with_duration
from ruletrail.ingest.parse.letter.submissions import other_references
from ruletrail.model.filing import EffectiveDate, Letter
from ruletrail.model.part40.clock import computed_date, letter_routes
from ruletrail.model.rules import Basis
from ruletrail.model.text.dates import find_dates, locate_dates, long_date
from ruletrail.model.text.numbers import chapter_of

_MOST_OTHERS = 5  # dates listed as passed over

_OPENING = 800  # characters in which a letter says what it is
_TEMPORARY = re.compile(
    r"\btemporar(?:il)?y (?:\w+ )?(?:amend|rule|chang)|temporary basis|\b40\.6\(a\)\(6\)", re.I
)
_THIS_FILING = re.compile(r"\b(?:[Tt]his|[Tt]hese|hereby|and (?:will|shall|is|takes))\b|, effective\b")
_DOCUMENT = re.compile(  # the Block Trade FAQ, the fee schedule
    r"\b(?:(?!The )[A-Z][\w-]* ){0,4}"
    r"(?:Schedule|fee schedule|FAQs?|Table|Manual|Policy|Procedures|Program)\b"
)
_CONTRAST = re.compile(r"\b(?:except\w*|but|other|others|remaining|remainder|rest|however|while)\b", re.I)


@dataclass(frozen=True, slots=True)
class _Said:
    when: EffectiveDate
    weight: Weight
    nearby: tuple[Named, ...]  # the rules that its paragraph has said that it changes


@dataclass(frozen=True, slots=True)
class _Scope:
    rules: set[str]
    chapters: set[str]


def find_effective(
    letter: Letter, sentences: Sequence[Sentence], named: Sequence[Sequence[Named]], *, reports: bool
) -> tuple[EffectiveDate, ...]:
    """The date for the rest comes first. Nothing is chosen silently: a conflict is approximate."""
    said = list(_read(letter, sentences, named, reports))
    general = _weightiest([s for s in said if not _scope(s.when)])
    specific = [s for s in said if _scope(s.when)]
    everything = _everything(letter, specific)
    if len(_days(general)) > 1:
        # Each paragraph may be dating its own rules, unless it names them all.
        placed = [(s, for_rules(s.when, s.nearby)) for s in general]
        general = [s for s, own in placed if not s.nearby or _covers(own, everything)]
        specific += [replace(s, when=own) for s, own in placed if s.nearby and not _covers(own, everything)]
    documents = _for_documents(general)
    general = [s for s in general if id(s) not in documents]
    whole = _for_the_whole(specific, general, everything)
    if general or whole:
        dates = [_settle(_weightiest(general + whole))]
    else:
        dates = [_computed(letter, letter.filed, said)] if letter.filed else []
    taken = set(map(id, whole))
    dates += _by_rule([s for s in specific if id(s) not in taken] + list(documents.values()))
    temporary = _TEMPORARY.search(f"{letter.subject} {letter.text[:_OPENING]}")
    for sentence, cited in zip(sentences, named, strict=True):
        if dates and (ends := last_day(sentence, letter.filed)):
            dates = _ending(dates, for_rules(replace(dates[0], ends=ends), cited), everything)
        # Any rule may provide for something that lasts so long: only a temporary amendment does itself.
        elif len(dates) == 1 and temporary:
            dates = [with_duration(dates[0], sentence)]
    return tuple(dates)


def _read(
    letter: Letter, sentences: Sequence[Sentence], named: Sequence[Sequence[Named]], reports: bool
) -> Iterator[_Said]:
    nearby: tuple[Named, ...] = ()
    for before, sentence, cited in zip([sentences[0], *sentences], sentences, named, strict=False):
        # A heading, which has no full stop, speaks for the paragraph under it; the subject does not.
        under_heading = before is not sentences[0] and not before.text.endswith(".") and not cited
        if before.paragraph != sentence.paragraph and not under_heading:
            nearby = ()
        nearby += tuple(n for n in cited if n.changed)
        if not _dates_another(sentence.text, letter.submission):
            for when, weight in statements(sentence, cited, letter.filed, reports=reports):
                yield _Said(when, weight, nearby)


def _computed(letter: Letter, filed: date, said: Sequence[_Said]) -> EffectiveDate:
    """The clock's date. It names the later dates in the letter, in case one was meant after all."""
    when = computed_date(filed, letter_routes(letter))
    taken = {day for s in said for day in (s.when.day, s.when.trade_date, s.when.ends)}
    others = [day for day in dict.fromkeys(find_dates(letter.text)) if day > filed and day not in taken]
    if not others:
        return when
    listed = "; ".join(map(long_date, others[:_MOST_OTHERS]))
    return replace(when, sentence=f"{when.sentence} Mentioned, but not read as an effective date: {listed}.")


def _dates_another(text: str, submission: str) -> bool:
    """Whether a sentence is about another filing, and neither starts from this one nor comes back to it."""
    others = other_references(text, submission)
    if not others or _THIS_FILING.search(text, others[-1].end):
        return False
    verb = EFFECT.search(text, 0, others[0].start)
    return not verb or re.match(r" date (?:of|for|in)\b", text[verb.end() :]) is not None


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


def _for_the_whole(specific: Sequence[_Said], general: Sequence[_Said], everything: _Scope) -> list[_Said]:
    """The dates that name rules yet are the filing's: they name them all, or stand where it is filed."""
    if general and any(_CONTRAST.search(s.when.sentence) for s in (*general, *specific)):
        return []
    whole = [s for s in specific if _covers(s.when, everything)]
    if whole or general or not specific:
        return whole
    first, *others = specific
    alone = all(s.when.sentence != first.when.sentence for s in others)
    files = FILES.search(first.when.sentence) or PART_40.search(first.when.sentence)
    return [first] if alone and files else []


def _scope(when: EffectiveDate) -> set[str]:
    return {*when.rules, *when.chapters}


def _everything(letter: Letter, specific: Sequence[_Said]) -> _Scope:
    """Every rule and chapter that the letter changes or dates."""
    return _Scope(
        {*letter.named_rules, *(rule for s in specific for rule in s.when.rules)},
        {*letter.named_chapters, *(chapter for s in specific for chapter in s.when.chapters)},
    )


def _covers(when: EffectiveDate, everything: _Scope) -> bool:
    own = set(when.rules)
    rules = all(rule in own or chapter_of(rule) in when.chapters for rule in everything.rules)
    return rules and everything.chapters <= {*when.chapters, *map(chapter_of, own)}


def _weightiest(said: Sequence[_Said]) -> list[_Said]:
    most = max((s.weight for s in said), default=None)
    # A launch date does not outweigh word that the effective date is still to be announced.
    return [s for s in said if s.weight is most or (s.when.day is None and most is Weight.LAUNCH)]


def _days(said: Sequence[_Said]) -> set[date | None]:
    """The different days, counting a Sunday and its trade date as one."""
    return {s.when.day for s in said} - {s.when.trade_date for s in said if s.when.trade_date}


def _settle(said: Sequence[_Said]) -> EffectiveDate:
    """One date, for no rule in particular, from all that is said about the same thing."""
    dates = [s.when for s in said]
    first = next((d for d in dates if d.day), dates[0])
    first = next((d for d in dates if d.trade_date and first.day in (d.day, d.trade_date)), first)
    first = replace(first, rules=(), chapters=(), ends=next((d.ends for d in dates if d.ends), None))
    if len(_days(said)) > 1:
        sentences = ["The letter gives more than one date.", *dict.fromkeys(d.sentence for d in dates)]
        return replace(first, basis=Basis.APPROXIMATE, sentence=" ".join(sentences))
    hedged = next((d for d in dates if d.basis is Basis.APPROXIMATE), None)
    return replace(first, basis=hedged.basis, sentence=hedged.sentence) if hedged else first


def _by_rule(said: Sequence[_Said]) -> list[EffectiveDate]:
    """One date for each rule or chapter, with those that share a date and a sentence together."""
    each: dict[tuple[bool, str], list[_Said]] = {}
    for item in said:
        for key in [*((False, rule) for rule in item.when.rules), *((True, c) for c in item.when.chapters)]:
            each.setdefault(key, []).append(item)
    groups: dict[EffectiveDate, list[tuple[bool, str]]] = {}
    for key, items in each.items():
        groups.setdefault(_settle(_weightiest(items)), []).append(key)
    return [
        replace(when, rules=tuple(n for c, n in keys if not c), chapters=tuple(n for c, n in keys if c))
        for when, keys in groups.items()
    ]


def _ending(dates: list[EffectiveDate], ended: EffectiveDate, everything: _Scope) -> list[EffectiveDate]:
    """The dates, with the last day that `ended` gives to its rules, or to all if it names none."""
    scope = set() if _covers(ended, everything) else _scope(ended)
    if not ended.ends or any(d.ends == ended.ends for d in dates):
        return dates
    if scope and not any(_scope(d) & scope for d in dates):
        return [*dates, ended]
    return [
        replace(d, ends=ended.ends)
        if d.day and d.day <= ended.ends and (not scope or _scope(d) & scope)
        else d
        for d in dates
    ]
