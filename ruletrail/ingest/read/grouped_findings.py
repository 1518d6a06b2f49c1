"""One finding for a doubt that arises in many places."""

from collections.abc import Sequence

from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Span

Place = tuple[str, Span | None]
"""Some words to quote, and a span among them for the page and box."""

_QUOTED = 8  # places: enough to see the pattern
_QUOTE_LENGTH = 120  # characters


def grouped(
    message: str,
    places: Sequence[Place],
    *,
    kind: FindingKind = FindingKind.DOUBTFUL_MARK,
    severity: Severity = Severity.WARNING,
    provisional: bool = False,
) -> tuple[Finding, ...]:
    """A finding at the first place that quotes the first few; none if there is no place."""
    if not places:
        return ()
    quotes = dict.fromkeys(
        Evidence(f"Page {span.page}" if span and span.page else "Text", _quote(text)) for text, span in places
    )
    evidence = tuple(quotes)[:_QUOTED]
    where = "See" if len(places) == 1 else f"There are {len(places)} places; the first is"
    first = places[0][1] or Span("")
    message = f"{message} {where} “{evidence[0].text}”."
    return (
        Finding(kind, severity, message, first.page, first.box, evidence=evidence, provisional=provisional),
    )


def _quote(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _QUOTE_LENGTH else text[:_QUOTE_LENGTH].rstrip() + "…"
