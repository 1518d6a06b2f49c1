"""The library's text as a draft to edit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.drafting.draft.headings import heading_of
from ruletrail.drafting.draft.starting_note import StartingNote, fingerprint
from ruletrail.library.library import Library
from ruletrail.library.query import lookup, naming
from ruletrail.library.store import database
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.rules import RuleVersion, Status, cite
from ruletrail.model.text.blocks import EMPHASIS, Block
from ruletrail.model.text.dates import long_date
from ruletrail.render.markdown import write_markdown
from ruletrail.render.report import Report, Section, Text, words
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
            f"A draft is for one exchange, and these rules are of {' and '.join(sorted(codes))}."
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


def write_draft(versions: Sequence[RuleVersion], day: date, format: str) -> bytes:
    exchange = versions[0].exchange
    memory = StartingNote(exchange, day, tuple((version.rule, fingerprint(version)) for version in versions))
    sections = tuple(Section(words(heading_of(v).text), (Text(bare(v.blocks)),)) for v in versions)
    title = f"{exchange} draft, from the text of {long_date(day)}"
    report = Report(title, sections, head=title, plain=True, properties=memory.properties())
    if format == "docx":
        return write_word(report)
    if format == "markdown":
        return f"{memory.comment()}\n\n".encode() + write_markdown(report)
    raise UsageError(f"A draft cannot be written as {format}. Choose from docx, markdown.")


def bare(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The blocks with no style but emphasis: a reader's doubts and a redline's moves are not for filing."""
    return tuple(
        block.map_spans(lambda spans: (replace(span, style=span.style & EMPHASIS) for span in spans))
        for block in blocks
    )
