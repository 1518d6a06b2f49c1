"""An edited draft as rules: tracked changes accepted, and all else taken as the text that it is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ruletrail.drafting.draft.headings import Heading, Sort, heading_of, read_heading
from ruletrail.drafting.draft.write import bare
from ruletrail.ingest.parse.outline.lines import is_reserved
from ruletrail.ingest.read.file_type import is_pdf, sniff
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError
from ruletrail.model.replay.disagreements import quoted
from ruletrail.model.rules import RuleVersion, cite
from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.typography import plain, wording
from ruletrail.model.text.views import accept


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


def read_draft(name: str, data: bytes) -> Document:
    if is_pdf(data):
        raise InputError(
            f"{name} is a PDF. A draft is the Word or Markdown file that `ruletrail draft` wrote."
        )
    try:
        document = read_bytes(data, name, convention="none")
    except InputError as error:
        if "holds no text" not in str(error):
            raise
        document = Document(name, sniff(data, name), ())  # every rule in it was deleted
    return replace(document, blocks=tuple(block.map_spans(_visible) for block in accept(document.blocks)))


def _visible(spans: Iterable[Span]) -> Iterator[Span]:
    """Without soft hyphens and the like, which come with pasted text and on which no mark could be seen."""
    for span in spans:
        text = span.text if span.text.isascii() else "".join(c for c in span.text if c.isspace() or plain(c))
        if text:
            yield replace(span, text=text)


def doubts(document: Document) -> Iterator[str]:
    for finding in document.findings:
        yield " ".join(
            [f"In {document.name}: {finding.message}", *(quoted(e.text) for e in finding.evidence)]
        )
    struck = [
        s.text for b in document.blocks for s in b.all_spans if Style.STRIKE in s.style and s.text.strip()
    ]
    if struck:
        yield f"Struck-through text, such as {quoted(struck[0])}, stays in the rule. To remove it, delete it."


def divide(document: Document, bases: Sequence[RuleVersion]) -> list[Drafted]:
    """A line that was text in the library is no heading, however much it looks like one."""
    headings = {wording(heading.text): heading for heading in map(heading_of, bases)}
    texts = {wording(block.text) for base in bases for block in base.blocks}
    chapters = {chapter_of(base.rule) for base in bases} - {""}
    rules: list[Drafted] = []
    chapter = None
    for block in bare(block for block in document.blocks if block.text.strip()):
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
                f"{document.name} opens with {quoted(block.text)}, which is under no rule. "
                "Delete it, or put a heading such as “Rule 101. Title” above it."
            )
    _check(rules, document.name, {base.rule for base in bases if not base.blocks})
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
