"""An edited draft as rules: tracked changes accepted, and all else taken as the text that it is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ruletrail.drafting.draft.headings import Heading, Sort, heading_of, read_heading
from ruletrail.drafting.draft.starting_note import StartingNote, note_in
from ruletrail.drafting.inputs import Input, opened
from ruletrail.ingest.parse.outline.lines import is_reserved
from ruletrail.ingest.read.file_type import is_pdf, sniff
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError, NoTextError
from ruletrail.model.rules import RuleVersion, cite
from ruletrail.model.text.blocks import EMPHASIS, Block, Span, Style
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.phrasing import quoted
from ruletrail.model.text.typography import plain, wording
from ruletrail.model.text.views import accept


@dataclass(frozen=True, slots=True)
class Draft:
    """Rules as counsel wants them to read, from a file or from the app's editor."""

    name: str
    blocks: tuple[Block, ...]  # the rules one after another, each under its heading
    note: StartingNote | None = None
    doubts: tuple[str, ...] = ()  # from reading its file


@dataclass(slots=True)
class Drafted:
    """One rule as the draft has it."""

    heading: Heading
    chapter: Heading | None = None  # typed above it
    blocks: list[Block] = field(default_factory=list)

    @property
    def reserved(self) -> bool:
        return holds_place(self.heading.title, self.blocks)


def holds_place(title: str, blocks: Sequence[Block]) -> bool:
    """Whether all that a rule says is "[Reserved]" or the like."""
    return all(map(is_reserved, [block.text for block in blocks] or [title]))


def read_draft(source: Input | Draft) -> Draft:
    if isinstance(source, Draft):
        return source
    name, data = opened(source)
    if is_pdf(data):
        raise InputError(
            f"{name} is a PDF. A draft is the Word or Markdown file that `ruletrail draft` wrote."
        )
    try:
        document = read_bytes(data, name, convention="none")
    except NoTextError:
        document = Document(name, sniff(data, name), ())  # every rule in it was deleted
    document = replace(document, blocks=accept(document.blocks))
    return Draft(name, bare(document.blocks), note_in(data, name, document.medium), tuple(_doubts(document)))


def bare(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The blocks with no style but emphasis: a reader's doubts and a redline's moves are not for filing."""
    return tuple(
        block.map_spans(lambda spans: (replace(span, style=span.style & EMPHASIS) for span in spans))
        for block in blocks
    )


def _visible(spans: Iterable[Span]) -> Iterator[Span]:
    """Without soft hyphens and the like, which come with pasted text and on which no mark could be seen."""
    for span in spans:
        text = span.text if span.text.isascii() else "".join(c for c in span.text if c.isspace() or plain(c))
        if text:
            yield replace(span, text=text)


def _doubts(document: Document) -> Iterator[str]:
    for finding in document.findings:
        yield " ".join(
            [f"In {document.name}: {finding.message}", *(quoted(e.text) for e in finding.evidence)]
        )
    struck = [
        s.text for b in document.blocks for s in b.all_spans if Style.STRIKE in s.style and s.text.strip()
    ]
    if struck:
        yield f"Struck-through text, such as {quoted(struck[0])}, stays in the rule. To remove it, delete it."


def divide(draft: Draft, bases: Sequence[RuleVersion]) -> list[Drafted]:
    """A line that was text in the library is no heading, however much it looks like one."""
    headings = {wording(heading.text): heading for heading in map(heading_of, bases)}
    texts = {wording(block.text) for base in bases for block in base.blocks}
    chapters = {chapter_of(base.rule) for base in bases} - {""}
    rules: list[Drafted] = []
    chapter = None
    for block in (block.map_spans(_visible) for block in draft.blocks):
        if not block.text.strip():
            continue
        key = wording(block.text)
        heading = headings.pop(key, None) or (None if key in texts else read_heading(block, chapters))
        if heading and heading.sort is Sort.CHAPTER:
            chapter = heading
            chapters.add(heading.rule)
        elif heading:
            rules.append(Drafted(heading, chapter))
        elif rules:
            rules[-1].blocks.append(block)
        else:
            raise InputError(
                f"{draft.name} opens with {quoted(block.text)}, which is not under a rule's heading. Delete "
                "it, or put a heading such as “Rule 101. Title” above it."
            )
    _check(rules, draft.name, {base.rule for base in bases if not base.blocks})
    return rules


def _check(rules: Sequence[Drafted], name: str, textless: set[str]) -> None:
    seen: set[str] = set()
    for drafted in rules:
        rule = drafted.heading.rule
        if rule_key(rule) in seen:
            raise InputError(f"{name} has two headings for {cite(rule)}. Renumber one of them.")
        seen.add(rule_key(rule))
        if not drafted.blocks and not drafted.reserved and rule not in textless:
            raise InputError(
                f"{name} has no text under {cite(rule)}. "
                "To repeal the rule, delete its heading too, or give it the title [Reserved]."
            )
