"""Findings about what an exhibit prints that could not be made into an amendment."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import shorten

from ruletrail.ingest.parse.outline.forms.documents import is_dateline
from ruletrail.ingest.parse.outline.forms.omissions import renumbers
from ruletrail.ingest.parse.outline.forms.signposts import marks_only_samples
from ruletrail.ingest.parse.outline.levels import field_name
from ruletrail.ingest.parse.outline.lines import Line
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.holdings import Holding
from ruletrail.model.replay.merging.relettering import relettering
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Kind, Mark
from ruletrail.model.text.critic_markup import to_critic
from ruletrail.model.text.phrasing import first_few

_MOST_QUOTED = 5  # passages in one finding
_QUOTE_LENGTH = 240  # characters
_OPENING_LENGTH = 60  # characters
_ASSIGN = "If it is rule text, give it its rule with `ruletrail correct assign`."


def unplaced(aside: Sequence[Line], in_letter: Sequence[Line], pieces: Sequence[Piece]) -> Iterator[Finding]:
    """One finding for all the marks in text that is set aside, or in the letter, and so in no rule."""
    settled = {
        t.at for p in pieces if p.reported or p.rule or (p.aside and p.by_person) for t in (*p.head, *p.lines)
    }
    lines = [line for line in (*in_letter, *aside) if line.at not in settled and _changes_something(line)]
    if not lines:
        return
    count = "A marked passage is" if len(lines) == 1 else f"{len(lines)} marked passages are"
    pages = sorted({line.block.page for line in lines if line.block.page})
    where = f" (pages {', '.join(map(str, pages))})" if len(pages) > 1 else ""
    first = next(span for span in lines[0].spans if span.mark is not Mark.KEPT)
    yield Finding(
        FindingKind.UNPLACED_TEXT,
        Severity.NOTE if all(line.is_title for line in lines) else Severity.WARNING,
        f"{count} not under any rule's heading{where}, so those changes are not applied. {_ASSIGN}",
        first.page,
        first.box,
        evidence=tuple(Evidence("Marked text", _quote(line)) for line in lines[:_MOST_QUOTED]),
    )


def _changes_something(line: Line) -> bool:
    """An underlined title, a version line and a legend's sample words do not."""
    if not line.block.marked or line.block.kind is Kind.GAP or is_dateline(line) or marks_only_samples(line):
        return False
    return not line.is_title or bool(line.old and line.new)


def past_the_end(piece: Piece, rest: Sequence[Line]) -> Finding:
    marked = [line for line in rest if _changes_something(line)]
    name, opening = cite(piece.rule), shorten(rest[0].text, _OPENING_LENGTH, placeholder=" …")
    lost = " The marks in it are not applied." if marked else ""
    # A form's fields, or the table that a comparison program adds, are plainly no rule text.
    plainly_other = not marked and (field_name(rest[0]) or any(line.block.marked for line in rest))
    return Finding(
        FindingKind.UNPLACED_TEXT,
        Severity.NOTE if plainly_other else Severity.WARNING,
        f"After {name} the filing prints text that the rule in force does not have and that is not marked as"
        f" new, from “{opening}”. It is set aside.{lost} {_ASSIGN}",
        rest[0].block.page,
        next((span.box for span in rest[0].spans if span.box), None),
        rule=piece.rule,
        evidence=tuple(Evidence("Set aside", _quote(line)) for line in (marked or rest)[:_MOST_QUOTED]),
    )


def perhaps_elsewhere(pieces: Iterable[Piece], documents: Sequence[str]) -> Iterator[Finding]:
    """A new section after a rule's stars, while the letter speaks of a document that is not printed."""
    for piece in pieces if documents else ():
        gaps = [index for index, line in enumerate(piece.lines) if line.block.kind is Kind.GAP]
        tail = piece.lines[gaps[-1] + 1 :] if gaps and piece.sort is Sort.RULE else []
        is_section = (
            tail and tail[0].bold and not tail[0].text.startswith("(") and not any(t.old for t in tail)
        )
        if is_section and not piece.by_person and any(line.block.marked for line in piece.lines[: gaps[-1]]):
            opening = shorten(tail[0].text, _OPENING_LENGTH, placeholder=" …")
            yield Finding(
                FindingKind.UNPLACED_TEXT,
                Severity.WARNING,
                f"“{opening}” is added to {cite(piece.rule)}, the last heading above it. The letter also "
                f"refers to the {documents[0]}, which no exhibit prints. If the text belongs there, move it "
                "with `ruletrail correct assign`.",
                tail[0].block.page,
                rule=piece.rule,
            )


def perhaps_known(piece: Piece, rules: Sequence[Holding]) -> Finding:
    return Finding(
        FindingKind.UNPLACED_TEXT,
        Severity.WARNING,
        f"“{piece.rule}” is treated as a document of its own, but the text that it amends is also that of "
        f"{first_few([cite(held.rule) for held in rules], _MOST_QUOTED)}. If it amends that text, move it "
        "with `ruletrail correct assign`.",
        piece.page,
        rule=piece.rule,
    )


def other_number(piece: Piece, held: Holding) -> Finding:
    if piece.new != piece.old:
        message = (
            f"The filing gives {piece.old} as the old number of “{held.title}”, but its text is that of"
            f" {cite(held.rule)}. The changes are applied to that rule."
        )
        return Finding(FindingKind.UNPLACED_TEXT, Severity.NOTE, message, piece.page, rule=piece.rule)
    return Finding(
        FindingKind.UNPLACED_TEXT,
        Severity.WARNING,
        f"The filing prints “{held.title}” as {cite(piece.rule)}, but that is the title and text of"
        f" {cite(held.rule)}. The changes are applied there. Check for a misprint, or for a renumbering by a"
        " filing that the library lacks.",
        piece.page,
        rule=held.rule,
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
        f"{cite(piece.rule)} is printed twice with different marks. Only the first printing is applied. "
        "Check which is meant.",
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
            f"The heading of {cite(piece.rule)} is {'inserted' if piece.new else 'struck'}, but not all of "
            "its text. It is read as amending an existing rule, which stays in force. Check the page.",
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
