"""Which of a letter's dates each amendment takes, and each provision within it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.filing import Action, Amendment, DateDoubt, EffectiveDate, Provision
from ruletrail.model.provisions import labels_of
from ruletrail.model.replay.phases import dates_of_blocks
from ruletrail.model.rules import Basis
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import find_dates
from ruletrail.model.text.numbers import chapter_of, is_number, is_under, rule_key
from ruletrail.model.text.views import accept

_STEM = 5  # letters: enough to tell "limit" from "listing", and to find "waived" by "waiver"


def date_for(amendment: Amendment, dates: Sequence[EffectiveDate]) -> EffectiveDate | None:
    """The letter's date for this rule or document in particular, or for the rule or chapter that it is in."""
    names = {amendment.rule, amendment.old_rule or amendment.rule}
    chapter = amendment.chapter or chapter_of(amendment.rule)
    fitting = [
        (len(cited), when)
        for when in dates
        # A part such as 524.A may be printed as a rule of its own.
        for cited in (*when.rules, *filter(is_number, map(str, when.provisions)))
        if any(_means(cited, name) for name in names)
    ]
    closest = max(fitting, key=lambda found: found[0], default=None)
    return closest[1] if closest else next((d for d in dates if chapter in d.chapters), None)


def with_dates(
    amendments: Sequence[Amendment], dates: Sequence[EffectiveDate], general: EffectiveDate
) -> tuple[Amendment, ...]:
    """The amendments with their dates. `general` is for whatever the letter gives none of its own."""
    changes = [amendment for amendment in amendments if amendment.action is not Action.SHOW]
    searched = changes if any(when.doubts for when in (general, *dates)) else ()
    printed = {
        day for change in searched for block in accept(change.blocks) for day in find_dates(block.text)
    }
    settled: dict[EffectiveDate, EffectiveDate] = {}
    inferred: list[EffectiveDate] = []
    for when in dict.fromkeys([general, *dates]):
        own = [change for change in changes if (date_for(change, dates) or general) == when]
        settled[when], *for_topics = _by_topic(_less_printed(when, printed), own)
        inferred += for_topics
    dates = [*inferred, *(settled[when] for when in dates)]
    dated = (_phased(each, date_for(each, dates) or settled[general], dates) for each in amendments)
    return tuple(_with_own_doubts(amendment, changes) for amendment in dated)


def _means(cited: str, rule: str) -> bool:
    """A letter calls a document by some of the words of its title."""
    if is_number(cited) or is_number(rule):
        return is_under(rule, cited)
    said, title = ({word.rstrip("s") for word in rule_key(name).split()} for name in (cited, rule))
    return said <= title


def _less_printed(when: EffectiveDate, printed: set[date]) -> EffectiveDate:
    """A day that the new text itself prints is a term of the rule, and no date of the amendment."""
    explained = [doubt for doubt in when.doubts if doubt.day in printed]
    ends_itself = any(doubt.topic and doubt.ending for doubt in explained)
    doubts = tuple(doubt for doubt in when.doubts if doubt not in explained)
    return replace(when, doubts=doubts, ends=None if ends_itself else when.ends)


def _by_topic(when: EffectiveDate, changes: Sequence[Amendment]) -> list[EffectiveDate]:
    """The date, and then one for the passages that the letter dates by their topic: "the fee change"."""
    passages = [(change, block) for change in changes for block in change.blocks if block.marked]
    inferred: list[EffectiveDate] = []
    for doubt in [doubt for doubt in when.doubts if doubt.topic]:
        meant = [(c, block) for c, block in passages if _is_about(block.text, doubt.topic)]
        meant = meant or [(c, block) for c, block in passages if _is_about(c.new_title, doubt.topic)]
        all_meant = len(meant) == len(passages) or len(passages) == 1
        rules, provisions = _places(meant)
        if doubt.ending and all_meant and (passages or len(changes) == 1):
            when = replace(when, doubts=tuple(other for other in when.doubts if other is not doubt))
        elif all_meant or not (rules or provisions):
            continue
        elif doubt.ending:
            inferred.append(replace(when, rules=rules, chapters=(), provisions=provisions))
            when = replace(when, ends=None)
        else:
            own = EffectiveDate(doubt.day, Basis.APPROXIMATE, doubt.sentence, doubt.page, rules)
            inferred.append(replace(own, provisions=provisions, ends=when.ends, doubts=when.doubts))
    return [when, *inferred]


def _is_about(text: str, topic: str) -> bool:
    return _stems(topic) <= _stems(text)


def _stems(text: str) -> set[str]:
    return {word.rstrip("s")[:_STEM] for word in rule_key(text).split()}


def _places(passages: Sequence[tuple[Amendment, Block]]) -> tuple[tuple[str, ...], tuple[Provision, ...]]:
    """The rules whose every change is among the passages, and the provisions that hold the others."""
    rules: dict[str, None] = {}
    provisions: dict[Provision, None] = {}
    for change, block in passages:
        if sum(c is change for c, _ in passages) == sum(b.marked for b in change.blocks):
            rules[change.rule] = None
        elif labels := labels_of(block.path):
            provisions[Provision(change.rule, labels)] = None
    return tuple(rules), tuple(provisions)


def _phased(amendment: Amendment, whole: EffectiveDate, dates: Sequence[EffectiveDate]) -> Amendment:
    """With the dates of its provisions. One that fits no marked passage is left as a doubt."""
    parts = list(_dates_within(amendment, whole, dates))
    rest = replace(whole, provisions=())
    if not parts or amendment.action is Action.SHOW:
        return replace(amendment, effective=rest)
    divisible = amendment.action in (Action.AMEND, Action.ADOPT) and not amendment.old_rule
    used = (
        set(dates_of_blocks(amendment, [rest, *(p for p in parts if p.provisions)])) if divisible else set()
    )
    if len(parts) == 1 and parts[0] not in used and whole.basis is Basis.COMPUTED:
        # The letter's only date for this rule is likelier than the clock's.
        return replace(amendment, effective=_doubting(replace(parts[0], provisions=()), parts))
    taken = [when for when in (rest, *parts) if when in used] or [rest]
    unplaced = [part for part in parts if part not in used]
    first, *later = sorted((_doubting(when, unplaced) for when in taken), key=lambda d: d.day or date.max)
    return replace(amendment, effective=first, later_phases=tuple(later))


def _dates_within(
    amendment: Amendment, whole: EffectiveDate, dates: Sequence[EffectiveDate]
) -> Iterator[EffectiveDate]:
    """Each other date that is for a part of the amendment, with only that part as its scope."""
    keys = {rule_key(amendment.rule), rule_key(amendment.old_rule or amendment.rule)}
    for when in dates:
        provisions = tuple(p for p in when.provisions if rule_key(p.rule) in keys)
        subrules = tuple(r for r in when.rules if rule_key(r) not in keys and is_under(r, amendment.rule))
        differs = (when.day, when.ends) != (whole.day, whole.ends) or whole.basis is Basis.COMPUTED
        if (provisions or subrules) and differs and when != whole:
            yield replace(when, rules=subrules, chapters=(), provisions=provisions)


def _with_own_doubts(amendment: Amendment, changes: Sequence[Amendment]) -> Amendment:
    """Less the doubts whose sentences cite only other rules that the filing changes."""

    def cites(doubt: DateDoubt, change: Amendment) -> bool:
        return any(is_under(change.rule, rule) or is_under(rule, change.rule) for rule in doubt.rules)

    def own(when: EffectiveDate) -> EffectiveDate:
        kept = (d for d in when.doubts if cites(d, amendment) or not any(cites(d, c) for c in changes))
        return replace(when, doubts=tuple(kept))

    first, *later = map(own, amendment.dates)
    return replace(amendment, effective=first, later_phases=tuple(later))


def _doubting(when: EffectiveDate, others: Iterable[EffectiveDate]) -> EffectiveDate:
    doubts = (DateDoubt(other.sentence, other.page, other.day) for other in others)
    return replace(when, doubts=tuple(dict.fromkeys([*when.doubts, *doubts])))
