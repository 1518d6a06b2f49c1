"""Turns drawn lines, brackets and colour into marks, by the filing's own convention."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ruletrail.ingest.marks.additions import Additions
from ruletrail.ingest.marks.deletions import delete_struck, read_brackets
from ruletrail.ingest.marks.lost_marks import lost_findings, why_lost
from ruletrail.ingest.marks.missing_marks import missing_marks
from ruletrail.ingest.marks.survey import Survey
from ruletrail.ingest.marks.ways import Way, parse_convention, spell_convention
from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.ingest.read.spacing import settle_spaces
from ruletrail.model.document import Document, Medium
from ruletrail.model.filing import Letter
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Span, Style


def apply_convention(document: Document, given: str | None, letter: Letter, letter_end: int) -> Document:
    """The document with its marks, by the convention that is `given`, stated in a legend, or inferred.

    The letter, which ends before block `letter_end`, tells whether marks are to be expected.
    """
    ways = parse_convention(given)
    survey = Survey(document, letter, letter_end)
    document = replace(document, change_bars=())
    if ways is Way.NONE:
        plain = _without_highlights(document.blocks, survey)
        return replace(document, blocks=plain, convention=spell_convention(ways), convention_basis="given")
    lost = why_lost(document, survey)
    document = replace(document, marks_lost=document.marks_lost or bool(lost))

    used = Way.NONE
    blocks: Sequence[Block] = document.blocks
    if ways is None or ways & (Way.STRIKE | Way.COLOUR):
        is_struck = Style.STRIKE in survey.drawn.styles
        blocks = delete_struck(blocks) if is_struck or survey.legends else blocks
        used = Way.STRIKE if is_struck else used
    blocks, is_bracketed, findings = read_brackets(document, blocks, survey, ways)
    used |= Way.BRACKETS if is_bracketed else Way.NONE
    additions = Additions(document, blocks, survey, ways)
    additions.read(has_deletions=bool(used or survey.drawn.marks))
    used |= additions.ways
    blocks = _settled(additions.blocks, document, survey)

    findings += additions.findings + (_still_struck(blocks) if ways else ())
    if lost:
        findings += lost_findings(lost, blocks[survey.start :])
    else:
        findings += missing_marks(blocks, survey, is_given=ways is not None)
    if ways is not None:
        name, basis = spell_convention(ways), "given"
    elif survey.drawn.marks and not used & ~Way.BRACKETS:
        name, basis = "markup", "explicit"
    elif survey.legend.ways:
        name, basis = spell_convention(survey.legend.ways | used), "legend"
    else:
        name, basis = spell_convention(used), "inferred"
    if survey.drawn.marks and basis in ("legend", "inferred"):
        name += "+markup"
    return replace(
        document,
        blocks=_without_highlights(blocks, survey),
        findings=document.findings + findings,
        convention=name,
        convention_basis=basis,
    )


def _settled(blocks: Sequence[Block], document: Document, survey: Survey) -> list[Block]:
    """Tracked changes and markup say exactly which spaces go; a line or a balloon does not."""
    has_balloons = document.medium is Medium.PDF and bool(survey.drawn.marks)
    settled = list(blocks)
    for at, (block, drawn) in enumerate(zip(blocks, document.blocks, strict=True)):
        if at not in survey.legends and (block is not drawn or (has_balloons and block.marked)):
            settled[at] = block.map_spans(settle_spaces)
    return settled


def _still_struck(blocks: Sequence[Block]) -> tuple[Finding, ...]:
    struck = [
        (s.text, s) for block in blocks for s in block.all_spans if Style.STRIKE in s.style and s.text.strip()
    ]
    return grouped(
        "Struck text was kept, because the convention given with --convention does not include strike.",
        struck,
    )


def _without_highlights(blocks: Sequence[Block], survey: Survey) -> tuple[Block, ...]:
    """A highlight that is no mark is no part of a rule either."""

    def plain(spans: Iterable[Span]) -> Iterator[Span]:
        return (replace(span, style=span.style & ~Style.HIGHLIGHT) for span in spans)

    found = list(blocks)
    for at in range(len(found)) if Style.HIGHLIGHT in survey.drawn.styles else survey.legends:
        found[at] = found[at].map_spans(plain)
    return tuple(found)
