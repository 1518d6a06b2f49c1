"""A letter's effective dates: one for each group of rules that has its own, and one for the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ruletrail.ingest.letter.filers import FILES
from ruletrail.ingest.letter.head import references
from ruletrail.ingest.letter.named import Named
from ruletrail.ingest.letter.sentences import Sentence
from ruletrail.ingest.letter.timing import Statement, Weight, for_rules, last_day, statements
from ruletrail.model.clock import computed_date, letter_routes
from ruletrail.model.filing import EffectiveDate, Letter
from ruletrail.model.numbering import chapter_of, submission_key
from ruletrail.model.rules import Basis

_THIS_FILING = re.compile(r"\b(?:[Tt]his|[Tt]hese|hereby|and (?:will|shall|is|takes))\b")


@dataclass(frozen=True, slots=True)
class _Said:
    when: EffectiveDate
    weight: Weight
    nearby: tuple[Named, ...]  # the rules that its paragraph has said that it changes


def find_effective(
    letter: Letter, sentences: Sequence[Sentence], named: Sequence[Sequence[Named]], *, reports: bool
) -> tuple[EffectiveDate, ...]:
    """The date for the rest comes first. Nothing is chosen silently: a conflict is approximate."""
    said = _read(letter, sentences, named, reports)
    general = _weightiest([s for s in said if not _scope(s.when)])
    if len(_days(general)) > 1 and any(s.nearby for s in general):
        # Each paragraph may be dating its own rules; one that names them all dates the rest.
        everything = {*letter.named_rules, *letter.named_chapters}
        own = [replace(s, when=for_rules(s.when, s.nearby)) for s in general]
        general = [s for s, o in zip(general, own, strict=True) if _scope(o.when) in (set(), everything)]
        said += [s for s in own if _scope(s.when) != everything]
    specific = [s for s in said if _scope(s.when)]
    # A sentence that dates all the rules of the letter, or that files them, dates the filing.
    whole = [s for s in specific if _covers(s.when, letter) or _files(s.when, specific, general)]
    specific = [s for s in specific if s not in whole]
    rest = _settle(_weightiest(general + whole)) if general or whole else None
    if not rest and letter.filed:
        rest = computed_date(letter.filed, letter_routes(letter))
    dates = [replace(rest, rules=(), chapters=())] if rest else []
    dates += _by_rule(specific)
    return tuple(_with_ends(dates, letter, sentences, named))


def _read(
    letter: Letter, sentences: Sequence[Sentence], named: Sequence[Sequence[Named]], reports: bool
) -> list[_Said]:
    said: list[_Said] = []
    nearby: tuple[Named, ...] = ()
    for index, (sentence, cited) in enumerate(zip(sentences, named, strict=True)):
        before = sentences[index - 1]
        # A heading, which has no full stop, speaks for the paragraph under it.
        if before.paragraph != sentence.paragraph and (
            before.text.endswith(".") or cited or before.paragraph < 0
        ):
            nearby = ()
        nearby += tuple(n for n in cited if n.changed)
        if not _dates_another(sentence.text, letter):
            found: Sequence[Statement] = list(statements(sentence, cited, letter.filed, reports=reports))
            said += [_Said(s.when, s.weight, nearby) for s in found]
    return said


def _dates_another(text: str, letter: Letter) -> bool:
    """Whether a sentence is about another submission, and does not come back to this one."""
    own = submission_key(letter.submission)
    others = [r for r in references(text) if submission_key(r.number) != own]
    return (
        bool(others)
        and not _THIS_FILING.search(text, others[-1].end)
        and not re.search(r"(?i)effect|implement", text[: others[0].start] if FILES.search(text) else "")
    )


def _scope(when: EffectiveDate) -> set[str]:
    return {*when.rules, *when.chapters}


def _covers(when: EffectiveDate, letter: Letter) -> bool:
    rules = all(rule in when.rules or chapter_of(rule) in when.chapters for rule in letter.named_rules)
    touched = {*when.chapters, *map(chapter_of, when.rules)}
    return rules and touched >= set(letter.named_chapters)


def _files(when: EffectiveDate, specific: Sequence[_Said], general: Sequence[_Said]) -> bool:
    same_sentence = [s for s in specific if s.when.sentence == when.sentence]
    return (
        len(same_sentence) == 1
        and not general
        and FILES.search(when.sentence) is not None
        and when is specific[0].when
    )


def _weightiest(said: Sequence[_Said]) -> list[_Said]:
    most = max((s.weight for s in said), default=None)
    # That the day is still to be announced qualifies a day that is named, and is kept beside it.
    return [s for s in said if s.weight is most or (s.when.day is None and most is Weight.LAUNCH)]


def _days(said: Sequence[_Said]) -> set[object]:
    """The different days, counting a Sunday and its trade date as one."""
    return {s.when.day for s in said} - {s.when.trade_date for s in said if s.when.trade_date}


def _settle(said: Sequence[_Said]) -> EffectiveDate:
    dates = [s.when for s in said]
    first = next((d for d in dates if d.day), dates[0])
    first = next((d for d in dates if d.trade_date and first.day in (d.day, d.trade_date)), first)
    first = replace(first, ends=next((d.ends for d in dates if d.ends), None))
    if len(_days(said)) > 1:
        sentences = " ".join(dict.fromkeys(d.sentence for d in dates))
        return replace(
            first, basis=Basis.APPROXIMATE, sentence=f"The letter gives more than one date. {sentences}"
        )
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
        groups.setdefault(replace(_settle(_weightiest(items)), rules=(), chapters=()), []).append(key)
    return [
        replace(when, rules=tuple(n for c, n in keys if not c), chapters=tuple(n for c, n in keys if c))
        for when, keys in groups.items()
    ]


def _with_ends(
    dates: list[EffectiveDate],
    letter: Letter,
    sentences: Sequence[Sentence],
    named: Sequence[Sequence[Named]],
) -> list[EffectiveDate]:
    """With the last day that a sentence of its own gives to the amendments, or to some of them."""
    dated = {d.sentence for d in dates if d.ends}
    for sentence, cited in zip(sentences, named, strict=True):
        ends = last_day(sentence, letter.filed)
        if not ends or not dates or sentence.text in dated:
            continue
        only = for_rules(dates[0], cited)
        if _scope(only) and not _covers(only, letter) and not any(_scope(d) & _scope(only) for d in dates):
            dates.append(only)
        for index, when in enumerate(dates):
            meant = not _scope(only) or _covers(only, letter) or _scope(when) & _scope(only)
            if meant and not when.ends and when.day and when.day <= ends:
                dates[index] = replace(when, ends=ends)
    return dates
