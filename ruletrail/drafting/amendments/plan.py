"""What an edited draft changes in the library's text, before any of it is set."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.drafting.amendments import warnings as cautions
from ruletrail.drafting.amendments.match_rules import match
from ruletrail.drafting.amendments.revision import Revision, revise
from ruletrail.drafting.draft.headings import Sort
from ruletrail.drafting.draft.read import Drafted, divide, doubts, read_draft
from ruletrail.drafting.draft.starting_note import note_in
from ruletrail.drafting.draft.starting_versions import in_force, outdated, remembered
from ruletrail.drafting.inputs import Input, opened
from ruletrail.library.library import Library
from ruletrail.model.answers import Comparison, Redline
from ruletrail.model.compare.comparison import amendment_heading, comparison_of
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.filing import Action
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import chapter_of, rule_key


@dataclass(frozen=True, slots=True)
class Plan:
    name: str  # of the draft
    exchange: str
    exchange_name: str
    revisions: tuple[Revision, ...]
    new_chapters: frozenset[str]
    comparison: Comparison
    warnings: tuple[str, ...]


def plan_of(library: Library, draft: Input, today: date, as_of: date | None, exchange: str | None) -> Plan:
    """`today` is the day of filing. With `as_of`, the marks are against the text of that day."""
    name, data = opened(draft)
    document = read_draft(name, data)
    if memory := note_in(data, name, document.medium):
        exchange, day = memory.exchange, as_of or memory.as_of
        bases, warnings = remembered(library, memory, name, as_of)
    elif as_of:
        exchange, day = _exchange(library, exchange), as_of
        found = (in_force(library, rule.heading.rule, day, exchange) for rule in divide(document, ()))
        bases = [version for version in found if version]
        warnings = [
            f"{name} does not say which rules it started from, so a rule deleted from it is not repealed."
        ]
    else:
        raise InputError(
            f"{name} does not say which text it started from: `ruletrail draft` did not write it, or its "
            "properties or first comment were removed. Give the day of that text with --as-of."
        )
    book = library.rules(max(day, today), exchange=exchange)
    pairs = [(revise(base, drafted), drafted) for base, drafted in match(bases, divide(document, bases))]
    revisions = tuple(
        _in_chapter(revision, drafted, [*bases, *book]) for revision, drafted in pairs if revision
    )
    drafted_from = {base.identity for base in bases}
    others = [version for version in book if version.identity not in drafted_from]
    _refuse_taken(revisions, others, name)

    warnings += [*doubts(document), *outdated(library, (r.base for r in revisions if r.base), today)]
    warnings += [warning for revision in revisions for warning in revision.warnings]
    warnings += cautions.pending(library, exchange, revisions, max(day, today))
    warnings += cautions.gaps(revisions)
    revised = {revision.base.identity for revision in revisions if revision.base}
    warnings += cautions.stale(exchange, revisions, (v for v in book if v.identity not in revised))

    exchange_name = library.exchanges().get(exchange) or exchange
    redlines = [_redline(revision, exchange) for revision in revisions]
    comparison = comparison_of(f"Amendments to the rules of {exchange_name}", long_date(day), name, redlines)
    new_chapters = {r.amendment.chapter for r in revisions} - {version.chapter for version in [*bases, *book]}
    return Plan(name, exchange, exchange_name, revisions, frozenset(new_chapters), comparison, (*warnings,))


def _exchange(library: Library, given: str | None) -> str:
    codes = [code for code in library.exchanges() if not given or code == given.strip().upper()]
    if len(codes) != 1:
        raise UsageError(
            f"Say with --exchange whose rules these are: {', '.join(library.exchanges()) or 'none'}."
        )
    return codes[0]


def _in_chapter(revision: Revision, drafted: Drafted | None, known: Sequence[RuleVersion]) -> Revision:
    base, rule = revision.base, revision.amendment.rule
    typed = drafted.chapter if drafted and revision.heading.sort is not Sort.DOCUMENT else None
    if base and chapter_of(rule) == chapter_of(base.rule):
        number = base.chapter
    elif revision.heading.sort is Sort.DEFINITION:
        number = next((v.chapter for v in known if v.chapter and not chapter_of(v.rule)), "")
    else:
        number = chapter_of(rule) or (typed.rule if typed else "")
    title = next((v.chapter_title for v in known if v.chapter == number and v.chapter_title), "")
    title = title or (typed.title if typed and typed.rule == number else "")
    return replace(revision, amendment=replace(revision.amendment, chapter=number, chapter_title=title))


def _refuse_taken(revisions: Sequence[Revision], others: Sequence[RuleVersion], name: str) -> None:
    holders = {rule_key(version.rule): version for version in others if version.status is Status.IN_FORCE}
    for revision in revisions:
        claims = revision.amendment.action is Action.ADOPT or revision.amendment.old_rule
        if claims and (holder := holders.get(rule_key(revision.amendment.rule))):
            raise InputError(
                f"{name} has a heading for {revision.name}, but the library's {revision.name} "
                f"(“{holder.title}”) is in force and was not drafted. "
                "Choose another number, or draft that rule too."
            )


def _redline(revision: Revision, exchange: str) -> Redline:
    amendment, base = revision.amendment, revision.base
    status = Status.NOT_IN_FORCE if amendment.action is Action.REPEAL else Status.IN_FORCE
    new = RuleVersion(
        exchange, amendment.rule, revision.heading.title, status, blocks=revision.new, source="the draft"
    )
    return Redline(amendment_heading(amendment), amendment.blocks, base, new, base.caveats if base else ())
