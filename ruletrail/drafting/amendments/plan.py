"""What an edited draft changes in the library's text, before any of it is set."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from ruletrail.drafting.amendments.match_rules import match
from ruletrail.drafting.amendments.revision import Revision, revise
from ruletrail.drafting.amendments.warnings import as_in_review, gaps, pending, stale
from ruletrail.drafting.draft.headings import Sort
from ruletrail.drafting.draft.read import Draft, Drafted, divide
from ruletrail.drafting.draft.starting_versions import in_force, outdated, starting_versions
from ruletrail.drafting.draft.write import current_through
from ruletrail.library.library import Library
from ruletrail.model.answers import Comparison, Redline
from ruletrail.model.compare.comparison import amendment_heading, comparison_of
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.filing import Action
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import chapter_of, rule_key, rule_order


class DraftedRule(NamedTuple):
    base: RuleVersion | None  # None for a new rule
    drafted: Drafted | None  # None for one that was deleted from the draft
    revision: Revision | None = None  # None if nothing changes

    @property
    def marked(self) -> Sequence[Block]:
        return self.revision.amendment.blocks if self.revision else self.base.blocks if self.base else ()


@dataclass(frozen=True, slots=True)
class Plan:
    name: str  # of the draft
    exchange: str
    exchange_name: str
    day: date  # of the text that the marks are against
    rules: tuple[DraftedRule, ...]  # in the draft's order
    others: tuple[RuleVersion, ...]  # the rest of the rulebook
    revisions: tuple[Revision, ...]  # in the rulebook's order
    new_chapters: frozenset[str]
    comparison: Comparison
    warnings: tuple[str, ...]

    @property
    def repeals(self) -> tuple[str, ...]:
        """A sentence for each rule that is repealed, with the reason, since it may be a slip."""
        return tuple(
            f"This filing repeals {titled(revision.name, base.title)}, because "
            + ("the draft leaves it reserved." if drafted else "it was deleted from the draft.")
            for base, drafted, revision in self.rules
            if base and revision and revision.amendment.action is Action.REPEAL
        )


def titled(name: str, title: str) -> str:
    return f"{name} ({title})" if title and title != name else name


def plan_of(library: Library, draft: Draft, today: date, as_of: date | None, exchange: str | None) -> Plan:
    """`today` is the day of filing. With `as_of`, the marks are against the text of that day."""
    name = draft.name
    if draft.note:
        exchange, day = draft.note.exchange, as_of or draft.note.as_of
        bases, warnings = starting_versions(library, draft.note, name, as_of)
    elif as_of:
        exchange, day = _exchange(library, exchange), as_of
        found = (in_force(library, rule.heading.rule, day, exchange) for rule in divide(draft, ()))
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
    rules = []
    for base, drafted in match(bases, divide(draft, bases)):
        revision = revise(base, drafted)
        rules.append(DraftedRule(base, drafted, revision and _in_chapter(revision, drafted, [*bases, *book])))
    revisions = in_rulebook_order(rule.revision for rule in rules if rule.revision)
    drafted_from = {base.identity for base in bases}
    others = tuple(version for version in book if version.identity not in drafted_from)
    _refuse_taken(revisions, others, name)

    warnings += [*draft.doubts, *outdated(library, (r.base for r in revisions if r.base), today)]
    warnings += [warning for revision in revisions for warning in revision.warnings]
    warnings += pending(library, exchange, revisions, max(day, today))
    warnings += gaps(revisions)
    warnings += as_in_review(library, exchange, revisions, max(day, today))
    revised = {revision.base.identity for revision in revisions if revision.base}
    warnings += stale(exchange, revisions, (v for v in book if v.identity not in revised))

    exchange_name = library.exchanges().get(exchange) or exchange
    redlines = [_redline(rule.revision, exchange) for rule in rules if rule.revision]
    comparison = comparison_of(f"Amendments to the rules of {exchange_name}", long_date(day), name, redlines)
    marked_against = [revision.base.rule for revision in revisions if revision.base] or [
        v.rule for v in bases
    ]
    through = current_through(library, exchange, day, marked_against)
    comparison = replace(comparison, current_through=through, as_of=max(day, today))
    new_chapters = {r.amendment.chapter for r in revisions} - {version.chapter for version in [*bases, *book]}
    return Plan(
        name, exchange, exchange_name, day, tuple(rules), others, revisions, frozenset(new_chapters),
        comparison, tuple(warnings),
    )  # fmt: skip


def in_rulebook_order(revisions: Iterable[Revision]) -> tuple[Revision, ...]:
    """Definitions outside any chapter come first. A document would not end the chapter before it, so last."""

    def place(revision: Revision) -> tuple[object, ...]:
        sort, chapter = revision.heading.sort, revision.amendment.chapter
        part = 2 if sort is Sort.DOCUMENT else 0 if sort is Sort.DEFINITION and not chapter else 1
        return part, not chapter, rule_order(chapter), rule_order(revision.amendment.rule)

    return tuple(sorted(revisions, key=place))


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
