"""What shows in a Word file or on a web page and is not in its text, and the findings that say so."""

import re
from collections.abc import Sequence

from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block, Mark, Span, text_of
from ruletrail.model.text.critic_markup import to_critic

LARGE_PICTURE = 6.0  # square inches: more than a logo or a signature, so it may show a table or text
HAIRLINE = 0.06  # inches: anything so thin is a rule or a spacer
_SIGNATURE_LINES = 3  # paragraphs from the closing words to the signature, at most
_CLOSING = re.compile(r"(?im)^\W*(?:sincerely|respectfully|very truly|yours|(?:\w+ )?regards|by:|/s/)")
_PROSE = re.compile(r"\b[a-z]+ [a-z]+ [a-z]+\b|[a-z]:$")
_QUOTED = 60  # characters


class Surroundings:
    """Follows the paragraphs of a file, to tell where a small picture is only a logo or a signature."""

    def __init__(self) -> None:
        self._last = ""
        self._past_letterhead = False
        self._since_closing = _SIGNATURE_LINES + 1

    def add(self, text: str) -> None:
        if text.strip():
            self._last = text
            self._past_letterhead = self._past_letterhead or _PROSE.search(text) is not None
            self._since_closing = 0 if _CLOSING.search(text[:200]) else self._since_closing + 1

    @property
    def expects_picture(self) -> bool:
        return not self._past_letterhead or self._since_closing <= _SIGNATURE_LINES

    def place(self, what: str, page: int | None = None) -> Place:
        near = " ".join(self._last.split())[:_QUOTED]
        return f"{what}, near: {near}" if near else what, Span("", page=page)


def unread_findings(places: Sequence[Place]) -> tuple[Finding, ...]:
    return grouped(
        "Part of this file could not be read as text, so its text may be incomplete. "
        "Compare it with the original.",
        places,
        kind=FindingKind.UNREADABLE,
    )


def furniture_findings(furniture: Sequence[Block]) -> tuple[Finding, ...]:
    """A change in a header or footer reaches no rule. One of a date or a number alone is only a note."""
    changed = [block for block in furniture if block.marked]
    edits = (text_of([span]) for block in changed for span in block.all_spans if span.mark is not Mark.KEPT)
    return grouped(
        "A page header or footer has a marked change, which is not applied to any rule.",
        [(to_critic(block.all_spans), None) for block in changed],
        kind=FindingKind.UNPLACED_TEXT,
        severity=Severity.WARNING if any(re.search(r"\b[a-z]{2}|[$%]", e) for e in edits) else Severity.NOTE,
    )
