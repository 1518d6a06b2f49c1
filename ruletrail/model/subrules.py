"""A rule shown with the rules that are numbered under it, as 4.1.1 and 4.1.2 are under 4.1."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.blocks import Block, Kind, Origin, Span, Style
from ruletrail.model.text.phrasing import about


def with_subrules(number: str, own: RuleVersion | None, under: Sequence[RuleVersion]) -> RuleVersion:
    """One version for the days on which none changes. `own` is None if no source prints its heading."""
    parts = [own, *under] if own else list(under)
    standing = [version for version in under if version.status is not Status.NOT_IN_FORCE]
    latest = max(parts, key=lambda version: (version.start or date.min, bool(version.source)))
    known = any(version.status is Status.IN_FORCE for version in parts)
    blocks = [block for version in standing for block in _nested(version, number)]
    # A rulebook that prints what is under the number would have printed any text that stands above that.
    unknown = own.status is Status.UNKNOWN if own else not any(map(_is_from_rulebook, standing))
    heading = (Block(Kind.GAP),) * bool(standing) if unknown else own.blocks if own else ()
    titles = (version.chapter_title for version in reversed(standing) if version.chapter == number)
    caveats = [
        *(own.caveats if own else ()),
        *(about(f"Rule {v.rule}", c) for v in standing for c in v.caveats),
    ]
    vouched = [version.current_through for version in ([own, *standing] if own else standing)]
    return replace(
        latest,
        rule=number,
        title=own.title if own else next(filter(None, titles), ""),
        status=Status.IN_FORCE if known else Status.UNKNOWN if standing else latest.status,
        end=min((version.end for version in parts if version.end), default=None),
        blocks=(*heading, *blocks) if known else (),
        caveats=tuple(caveats),
        pending=tuple(sentence for version in parts for sentence in version.pending),
        history_note="",
        identity=own.identity if own else f"{number}#",
        current_through=min(filter(None, vouched), default=None) if all(vouched) else None,
    )


def _is_from_rulebook(version: RuleVersion) -> bool:
    origins = (span.origin for block in version.blocks for span in block.all_spans)
    return any(origin and origin.source.startswith("rulebook") for origin in origins)


def _nested(version: RuleVersion, parent: str) -> Iterator[Block]:
    pieces = version.rule.split(".")
    path = tuple(".".join(pieces[: depth + 1]) for depth in range(parent.count(".") + 1, len(pieces)))
    blocks = list(version.blocks) if version.status is Status.IN_FORCE else [Block(Kind.GAP)]
    first = blocks[0] if blocks else None
    source = _first_source(version)
    if first and not version.title and first.kind is Kind.PARAGRAPH and not first.label:
        spans = (replace(source, text=f"{version.rule} "), *blocks.pop(0).spans)
        yield replace(first, spans=spans, label=version.rule, path=path)
    else:
        title = replace(source, text=f"{version.rule} {version.title}".strip(), style=Style.BOLD)
        yield Block(Kind.HEADING, (title,), label=title.text, path=path)
    yield from (replace(block, path=path + block.path) for block in blocks)


def _first_source(version: RuleVersion) -> Span:
    """An empty span with the origin of a heading: a source that only shows the rule's words, if any does."""
    spans = [span for block in version.blocks for span in block.all_spans if span.origin]
    if spans:
        span = min(spans, key=lambda span: bool(span.origin and span.origin.added))
        return Span("", page=span.page, origin=span.origin)
    name = version.source.removeprefix("filing ")
    return Span("", page=version.page, origin=Origin(name, version.file, False) if version.file else None)
