"""The rules, provisions and chapters that a sentence, and so its date, is about."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ruletrail.ingest.parse.letter.citations import bare_provisions
from ruletrail.ingest.parse.letter.named_rules import Named, Role
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import EffectiveDate, Provision
from ruletrail.model.rules import Basis
from ruletrail.model.text.numbers import chapter_of
from ruletrail.model.text.patterns import Patterns, Row

UNDATED = EffectiveDate(None, Basis.APPROXIMATE)
Place = tuple[str, str | Provision]  # the field of a date that holds it, and its value

_AUTHORITY = Patterns(
    Row(
        r"\b(?:pursuant to|under|accordance with|required by|consistent with) (?:\w+ )?$",
        "pursuant to Exchange ",
    )
)


@dataclass(frozen=True, slots=True)
class Cited:
    """A sentence with its citations."""

    sentence: Sentence
    named: tuple[Named, ...]  # less the rules that are cited as the authority for the change
    nearby: tuple[Named, ...]  # the rules that its paragraph has so far said that it changes

    @property
    def rules(self) -> tuple[str, ...]:
        cited = (n.citation for n in self.named if not n.citation.chapter)
        return tuple(dict.fromkeys(rule for citation in cited for rule in citation.numbers))


def in_context(sentences: Sequence[Sentence], named: Sequence[Sequence[Named]]) -> Iterator[Cited]:
    nearby: tuple[Named, ...] = ()
    before = None
    for sentence, cited in zip(sentences, _with_bare_provisions(sentences, named), strict=True):
        # A heading, which has no full stop, speaks for the paragraph under it; the subject does not.
        under_heading = before and before.paragraph >= 0 and not before.text.endswith(".") and not cited
        if before and before.paragraph != sentence.paragraph and not under_heading:
            nearby = ()
        nearby += tuple(n for n in cited if n.changed)
        own = tuple(n for n in cited if not _AUTHORITY.search(sentence.text[: n.citation.start][-40:]))
        yield Cited(sentence, own, nearby)
        before = sentence


def for_rules(when: EffectiveDate, named: Sequence[Named]) -> EffectiveDate:
    """The date as that of the rules, provisions and chapters cited."""
    chapters = [number for n in named if n.citation.chapter for number in n.citation.numbers]
    cited = [n.citation for n in named if not n.citation.chapter]
    rules = [r for c in cited for r in c.numbers if r in c.whole or all(p.rule != r for p in c.provisions)]
    provisions = [provision for c in cited for provision in c.provisions]
    # "Rule 5 is amended so that paragraph (b) ..." dates no more than "Rule 5" does.
    provisions = [provision for provision in provisions if provision.rule not in rules]
    return replace(
        when,
        rules=tuple(dict.fromkeys(rules)),
        chapters=tuple(dict.fromkeys(chapters)),
        provisions=tuple(dict.fromkeys(provisions)),
    )


def for_places(when: EffectiveDate, places: Sequence[Place]) -> EffectiveDate:
    return replace(
        when,
        rules=tuple(str(place) for field, place in places if field == "rules"),
        chapters=tuple(str(place) for field, place in places if field == "chapters"),
        provisions=tuple(place for _, place in places if isinstance(place, Provision)),
    )


def places_of(when: EffectiveDate) -> list[Place]:
    return [(field, place) for field in ("rules", "chapters", "provisions") for place in getattr(when, field)]


def rule_of(place: str | Provision) -> str:
    return place.rule if isinstance(place, Provision) else place


def all_places(dates: Sequence[EffectiveDate]) -> set[Place]:
    """Every rule, provision and chapter that any of them is for."""
    return {place for when in dates for place in places_of(when)}


def covers(when: EffectiveDate, everything: set[Place]) -> bool:
    def is_covered(field: str, place: str | Provision) -> bool:
        rule = rule_of(place)
        if field == "chapters":
            return rule in (
                *when.chapters,
                *map(chapter_of, when.rules),
                *(chapter_of(p.rule) for p in when.provisions),
            )
        return place in when.provisions or rule in when.rules or chapter_of(rule) in when.chapters

    return all(is_covered(*place) for place in everything)


def _with_bare_provisions(
    sentences: Sequence[Sentence], named: Sequence[Sequence[Named]]
) -> Iterator[Sequence[Named]]:
    """A "paragraph (b)" with no rule belongs to the last rule that was cited alone."""
    last: tuple[str, ...] = ()
    for sentence, cited in zip(sentences, named, strict=True):
        last = (
            tuple({rule: None for n in cited if not n.citation.chapter for rule in n.citation.numbers})
            or last
        )
        bare = bare_provisions(sentence.text, last[0]) if len(last) == 1 else ()
        yield sorted([*cited, *(Named(c, Role.BARE) for c in bare)], key=lambda n: n.citation.start)
