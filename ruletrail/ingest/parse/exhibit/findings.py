"""Findings about what an exhibit prints that could not be made into an amendment."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import shorten

from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.omissions import renumbers
from ruletrail.ingest.parse.outline.pieces import Piece
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.replay.relettering import relettering
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Kind, Mark
from ruletrail.model.text.critic_markup import to_critic

_MOST_QUOTED = 5  # passages in one finding
_QUOTE_LENGTH = 240  # characters


def unplaced(lines: Sequence[Line]) -> Iterator[Finding]:
    """One finding for all the marks that belong to no rule."""
    if not lines:
        return
    count = "A marked passage belongs" if len(lines) == 1 else f"{len(lines)} marked passages belong"
    pages = sorted({line.block.page for line in lines if line.block.page})
    where = f" (pages {', '.join(map(str, pages))})" if len(pages) > 1 else ""
    first = next(span for span in lines[0].spans if span.mark is not Mark.KEPT)
    yield Finding(
        FindingKind.UNPLACED_TEXT,
        Severity.NOTE if all(line.is_title for line in lines) else Severity.WARNING,
        f"{count} to no rule that the filing names{where}, so those changes are not applied."
        " A correction can say which rule the text belongs to.",
        first.page,
        first.box,
        evidence=tuple(Evidence("Marked text", _quote(line)) for line in lines[:_MOST_QUOTED]),
    )


def unstated_numbers(lines: Iterable[Line]) -> Iterator[Finding]:
    gaps = [line for line in lines if line.block.kind is Kind.GAP and renumbers(line.block)]
    if gaps:
        yield Finding(
            FindingKind.UNPLACED_TEXT,
            Severity.NOTE,
            "The filing renumbers text that it does not print, and does not give the new numbers,"
            " so that text keeps its old ones.",
            gaps[0].block.page,
            evidence=tuple(Evidence("The exhibit", _quote(line)) for line in gaps[:_MOST_QUOTED]),
        )


def rival(piece: Piece) -> Finding:
    return Finding(
        FindingKind.CONFLICT,
        Severity.WARNING,
        f"{cite(piece.rule)} is printed twice with different marks. Only the first printing is applied.",
        piece.page,
        rule=piece.rule,
        evidence=tuple(Evidence("Second printing", _quote(t)) for t in piece.text if t.block.marked)[:1],
    )


def doubts(piece: Piece) -> Iterator[Finding]:
    """Marks in an amended rule that cannot be applied as they stand."""
    if not (piece.old and piece.new):
        yield Finding(
            FindingKind.DOUBTFUL_MARK,
            Severity.WARNING,
            f"The heading of {cite(piece.rule)} is {'inserted' if piece.new else 'struck'}, but not all of"
            " its text. It is read as an amendment of a rule that was and stays in force.",
            piece.page,
            rule=piece.rule,
        )
    marked = [line for line in piece.lines if line.block.kind is Kind.GAP and line.block.marked]
    if gaps := [line for line in marked if not relettering(line.block)]:
        yield Finding(
            FindingKind.UNPLACED_TEXT,
            Severity.WARNING,
            f"The filing reletters or strikes provisions of {cite(piece.rule)} without printing them."
            " Check their labels in the amended rule.",
            gaps[0].block.page,
            rule=piece.rule,
            evidence=tuple(Evidence("The exhibit", _quote(line)) for line in gaps[:_MOST_QUOTED]),
        )


def _quote(line: Line) -> str:
    text = to_critic(line.spans)
    start = max(min(at for at in (text.find("{+"), text.find("{-"), len(text)) if at >= 0) - 60, 0)
    start = start if line.block.marked else 0
    return ("… " if start else "") + shorten(
        text[start : start + 2 * _QUOTE_LENGTH], _QUOTE_LENGTH, placeholder=" …"
    )
