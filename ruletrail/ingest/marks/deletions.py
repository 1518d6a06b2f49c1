"""Strikes and brackets to deletions."""

from collections.abc import Iterable, Sequence
from operator import is_not

from ruletrail.ingest.marks.brackets import Brackets
from ruletrail.ingest.marks.colours import marked
from ruletrail.ingest.marks.legend import Legend
from ruletrail.ingest.marks.survey import Drawn, Survey
from ruletrail.ingest.marks.ways import Way
from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Mark, Span, Style

_SURE_COUNT = 3  # bracketed passages: fewer could be the rule's own brackets


def delete_struck(blocks: Sequence[Block]) -> list[Block]:
    def strike(spans: Iterable[Span]) -> Iterable[Span]:
        for span in spans:
            mark = Mark.DELETED if span.mark in (Mark.KEPT, Mark.DELETED) else Mark.CANCELLED
            yield marked(span, mark, Style.STRIKE) if Style.STRIKE in span.style else span

    return [b.map_spans(strike) if any(Style.STRIKE in s.style for s in b.all_spans) else b for b in blocks]


def read_brackets(
    document: Document, blocks: Sequence[Block], survey: Survey, given: Way | None
) -> tuple[Sequence[Block], bool, tuple[Finding, ...]]:
    """The blocks, already struck, with their brackets read; whether those were marks; and any doubts."""
    legend = survey.legend
    is_off = legend.literal_brackets if given is None else Way.BRACKETS not in given
    if is_off or not survey.drawn.brackets:
        return blocks, False, ()
    is_struck = Style.STRIKE in survey.drawn.styles
    is_outright = Mark.DELETED in survey.drawn.marks
    apart = {*range(survey.start), *survey.legends}
    doubts: tuple[Finding, ...] = ()

    alone: set[int] = set()  # the blocks in which brackets delete by themselves
    if document.marks_lost or (given is not None and not (is_struck and Way.STRIKE in given)):
        alone = set(range(len(blocks)))
    elif given is None and Way.BRACKETS in legend.ways and not (is_outright and not is_struck):
        alone = {at for at, own in enumerate(survey.governing()) if _says_alone(own, is_struck)}
    elif given is None and not (is_struck or survey.drawn.marks) and _may_bracket(blocks, survey):
        bare = Brackets(blocks, apart).bare_places()
        beside = [place for place, is_beside in bare if is_beside]
        is_plain = not legend.ways & Way.STRIKE
        if 2 * len(beside) > len(bare) or (is_plain and bare and (survey.promises_marks or legend.ways)):
            alone = set(range(len(blocks)))
        if alone and len(beside) < _SURE_COUNT and is_plain:
            message = "No legend says what brackets mean. Bracketed text was read as deleted."
            doubts = grouped(message, [place for place, _ in bare])
        elif not is_plain and len(beside) < _SURE_COUNT:
            alone = set()
            message = "The legend says that deletions are struck, so bracketed text was kept."
            doubts = grouped(message, beside)

    before = blocks
    if len(alone) < len(blocks) and (is_struck or is_outright):
        brackets = Brackets(blocks, apart | alone)
        if given is not None or Way.BRACKETS in legend.ways or _encloses_struck(brackets, legend):
            if document.medium is Medium.SCAN:
                brackets.delete_mostly_struck()
            # Brackets inside someone's own markup are words that they deleted.
            brackets.drop_around_struck(struck_too=is_struck or document.medium is not Medium.TEXT)
            blocks = brackets.blocks()
    if alone:
        brackets = Brackets(blocks, apart | (set(range(len(blocks))) - alone))
        doubts += brackets.delete_bare(legend.doubled_brackets)
        blocks = brackets.blocks()
    return blocks, any(map(is_not, blocks, before)), doubts


def _may_bracket(blocks: Sequence[Block], survey: Survey) -> bool:
    """A quick test that spares a clean rulebook the closer look."""
    with_brackets = [block for block in blocks if "[" in block.text]
    return (
        bool(survey.legend.ways) or survey.promises_marks or Style.UNDERLINE in Drawn.on(with_brackets).styles
    )


def _says_alone(legend: Legend, is_struck: bool) -> bool:
    return Way.BRACKETS in legend.ways and (legend.either or Way.STRIKE not in legend.ways or not is_struck)


def _encloses_struck(brackets: Brackets, legend: Legend) -> bool:
    """Whether the filer brackets what it strikes, though no legend says so. Not all are consistent."""
    passages, outside, inside = brackets.count_struck()
    if outside:
        return outside >= _SURE_COUNT or 2 * (outside + inside) >= passages or not legend.ways
    return 2 * inside > passages and inside >= (_SURE_COUNT if legend.ways else 1)
