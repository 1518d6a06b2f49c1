"""A rule shown with the rules that are numbered under it, as 4.1.1 and 4.1.2 are under 4.1."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.blocks import Block, Kind, Span, Style


def with_subrules(number: str, own: RuleVersion | None, under: Sequence[RuleVersion]) -> RuleVersion:
    """One version for the days on which none changes. `own` is None if no source prints its heading."""
    parts = [own, *under] if own else list(under)
    standing = [version for version in under if version.status is not Status.NOT_IN_FORCE]
    latest = max(parts, key=lambda version: version.start or date.min)
    known = any(version.status is Status.IN_FORCE for version in parts)
    blocks = [block for version in standing for block in _nested(version, number)]
    heading = own.blocks if own and own.status is not Status.UNKNOWN else (Block(Kind.GAP),) * bool(standing)
    caveats = [*(own.caveats if own else ()), *(f"Rule {v.rule}: {c}" for v in standing for c in v.caveats)]
    return replace(
        latest,
        rule=number,
        title=own.title if own else "",
        status=Status.IN_FORCE if known else Status.UNKNOWN if standing else latest.status,
        end=min((version.end for version in parts if version.end), default=None),
        blocks=(*heading, *blocks) if known else (),
        caveats=tuple(caveats),
        pending=tuple(sentence for version in parts for sentence in version.pending),
        history_note="",
    )


def _nested(version: RuleVersion, parent: str) -> Iterator[Block]:
    pieces = version.rule.split(".")
    path = tuple(".".join(pieces[: depth + 1]) for depth in range(parent.count(".") + 1, len(pieces)))
    blocks = list(version.blocks) if version.status is Status.IN_FORCE else [Block(Kind.GAP)]
    first = blocks[0] if blocks else None
    if first and not version.title and first.kind is Kind.PARAGRAPH and not first.label:
        spans = (Span(f"{version.rule} "), *blocks.pop(0).spans)
        yield replace(first, spans=spans, label=version.rule, path=path)
    else:
        title = Span(f"{version.rule} {version.title}".strip(), style=Style.BOLD)
        yield Block(Kind.HEADING, (title,), label=title.text, path=path)
    yield from (replace(block, path=path + block.path) for block in blocks)
