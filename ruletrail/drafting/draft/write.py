"""The library's text as a draft to edit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.drafting.draft.headings import heading_of, set_off_heading
from ruletrail.drafting.draft.read import Draft, Drafted, bare
from ruletrail.drafting.draft.starting_note import StartingNote, fingerprint
from ruletrail.library.library import Library
from ruletrail.library.query import lookup, naming
from ruletrail.library.query.current_through import Currencies
from ruletrail.library.store import database
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.outline import outline
from ruletrail.render.markdown import write_markdown
from ruletrail.render.report import Report, Section, Text, words
from ruletrail.render.reports.current_through import currency_line
from ruletrail.render.word.writer import write_word


def versions_to_draft(
    library: Library, rules: Sequence[str], day: date, exchange: str | None
) -> list[RuleVersion]:
    """Each rule whole and once, though only a provision of it be named."""
    if not rules:
        raise UsageError("Name at least one rule to draft.")
    versions = {}
    for version in (version for rule in rules for version in own_versions(library, rule, day, exchange)):
        if version.status is not Status.IN_FORCE:
            state = "is not in force" if version.status is Status.NOT_IN_FORCE else "has no known text"
            raise NotFoundError(
                f"{cite(version.rule)} {state} on {long_date(day)}. "
                "To add a rule, draft one beside it and type the new heading there."
            )
        versions[version.exchange, version.rule] = version
    if len(codes := {code for code, _ in versions}) > 1:
        raise UsageError(
            f"A draft is for one exchange, and these rules belong to {' and '.join(sorted(codes))}."
        )
    return list(versions.values())


def own_versions(library: Library, citation: str, day: date, exchange: str | None) -> list[RuleVersion]:
    """The cited rule's whole text, and then each rule in force that is numbered under it."""
    with database.reading(library.path) as db:
        number, code, under = naming.subrules(db, citation, exchange)
        subrules = (lookup.version_on(db, code or "", rule, day) for rule in under)
        standing = [version for version in subrules if version.status is not Status.NOT_IN_FORCE]
        try:
            code, number, _ = naming.locate(db, citation, code)
        except NotFoundError:
            if not standing:
                raise
            return standing
        return [lookup.version_on(db, code, number, day), *standing]


def new_draft(versions: Sequence[RuleVersion], day: date, name: str = "Your draft") -> Draft:
    rules = (Drafted(heading_of(version), None, list(version.blocks)) for version in versions)
    return draft_from(name, versions[0].exchange, day, versions, rules)


def draft_from(
    name: str, exchange: str, day: date, bases: Iterable[RuleVersion], rules: Iterable[Drafted]
) -> Draft:
    """A draft that holds `rules`, and that started from `bases`."""
    blocks: list[Block] = []
    chapter = None
    for rule in rules:
        headings = (
            [rule.chapter, rule.heading] if rule.chapter and rule.chapter != chapter else [rule.heading]
        )
        blocks += [Block(Kind.HEADING, words(heading.text)) for heading in headings]
        blocks += bare(rule.blocks)
        chapter = rule.chapter
    note = StartingNote(exchange, day, tuple((version.rule, fingerprint(version)) for version in bases))
    return Draft(name, tuple(blocks), note)


def with_rules(draft: Draft, versions: Sequence[RuleVersion]) -> Draft:
    """The draft with more of the library's rules at its end. One that was deleted from it comes back."""
    assert draft.note
    there = {heading.rule for block in draft.blocks if (heading := set_off_heading(block))}
    if not (wanted := [version for version in versions if version.rule not in there]):
        return draft
    more = new_draft(wanted, draft.note.as_of)
    assert more.note
    note = replace(draft.note, rules=tuple((dict(draft.note.rules) | dict(more.note.rules)).items()))
    return replace(draft, blocks=draft.blocks + more.blocks, note=note)


def under_headings(blocks: Iterable[Block]) -> list[tuple[Block | None, list[Block]]]:
    """The text under each rule's heading, for display. `divide` says what the rules really are."""
    sections: list[tuple[Block | None, list[Block]]] = []
    for block in blocks:
        if set_off_heading(block):
            sections.append((block, []))
        elif sections:
            sections[-1][1].append(block)
        else:
            sections.append((None, [block]))
    return sections


def current_through(library: Library, exchange: str, day: date, rules: Iterable[str]) -> date | None:
    """The last day on which a source vouches for all these rules, as they were numbered on a day."""
    with database.reading(library.path) as db:
        return Currencies(db).of_all(lookup.version_on(db, exchange, rule, day) for rule in rules)


def currency_of(library: Library, draft: Draft) -> str:
    """The same for a draft, as a sentence."""
    if not (note := draft.note):
        return ""
    through = current_through(library, note.exchange, note.as_of, (rule for rule, _ in note.rules))
    return currency_line(through, note.as_of)


def write_draft(draft: Draft, format: str, currency: str = "") -> bytes:
    note = draft.note
    sections = tuple(
        Section(heading.spans if heading else (), (Text(outline(blocks)),))
        for heading, blocks in under_headings(draft.blocks)
    )
    title = f"{note.exchange} draft, from the text of {long_date(note.as_of)}" if note else draft.name
    head = f"{title}. {currency}" if currency else title
    report = Report(title, sections, head=head, plain=True, properties=note.properties() if note else ())
    if format == "docx":
        return write_word(report)
    if format == "markdown":
        return (f"{note.comment(currency)}\n\n" if note else "").encode() + write_markdown(report)
    raise UsageError(f"A draft cannot be written as {format}. Choose from docx, markdown.")
