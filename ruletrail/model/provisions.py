"""One provision of a rule, such as the (b) of 1202(b) or the B of 7702.B, or a term that it defines."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import Any

from ruletrail.model.rules import INCOMPLETE, RuleVersion, Status, cite
from ruletrail.model.stored_version import holds
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import leading_labels, plain_label, readings
from ruletrail.model.text.outline import is_title

_LONGEST_TITLE = 120  # characters
_DATE_AND_SOURCE = ("start", "basis", "filing", "source", "file", "page", "history_note")


def labels_of(path: tuple[str, ...]) -> tuple[str, ...]:
    """The part of a path that a citation spells out: its labels, without unnumbered headings."""
    return tuple(plain_label(label) for label in path if readings(label))


def cited_path(path: tuple[str, ...]) -> str:
    """A path as it follows a rule's number: "(b)(ii)", ".B.1", ".01(a)", or a defined term in quotes."""
    if _is_term(path):
        return f" {path[0]}"
    return "".join(label if label[0] in "(." else f".{label[:-1]}" for label in path)


def _is_term(path: tuple[str, ...]) -> bool:
    return bool(path) and path[0].startswith("“")


def provision_of(version: RuleVersion, path: tuple[str, ...]) -> RuleVersion:
    """The version cut down to a provision: not in force if the rule's whole text lacks it."""
    if not path:
        return version
    blocks = [block for block in version.blocks if labels_of(block.path)[: len(path)] == path]
    if _is_term(path):
        from ruletrail.model.text.glossary import definition_of

        blocks = definition_of(path[0], version.title, version.blocks)
    if not any(block.kind is not Kind.GAP for block in blocks):
        blocks = [Block(Kind.GAP)] if any(_may_hide(block, path) for block in version.blocks) else []
    status = version.status if blocks or version.status is not Status.IN_FORCE else Status.NOT_IN_FORCE
    whole = all(block.kind is not Kind.GAP for block in blocks)
    caveats = [caveat for caveat in version.caveats if not (whole and caveat == INCOMPLETE)]
    if (count := sum(_opens(block, path) for block in blocks)) > 1:
        caveats.append(
            f"{cite(version.rule)} has {count} provisions labelled {cited_path(path).lstrip('.')}. "
            "They are shown one after another: read them in the whole rule."
        )
    spans = (span for block in blocks for span in block.all_spans)
    pages = (span.page for span in spans if span.page and span.origin and span.origin.file == version.file)
    return replace(
        version,
        title=_title(version.blocks, path) or version.title,
        status=status,
        page=next(pages, version.page),
        blocks=tuple(blocks),
        provision=cited_path(path),
        caveats=tuple(caveats),
    )


def _opens(block: Block, path: tuple[str, ...]) -> bool:
    return bool(readings(block.label)) and labels_of(block.path) == path


def _may_hide(block: Block, path: tuple[str, ...]) -> bool:
    if block.kind is not Kind.GAP:
        return False
    parent = labels_of(block.path)
    return not block.covers or any(path[: len(parent) + 1] == (*parent, label) for label in block.covers)


def _title(blocks: Sequence[Block], path: tuple[str, ...]) -> str:
    """That of the innermost sub-rule that has one. A paragraph such as (b) goes by its rule's."""
    for depth in range(len(path), 0, -1):
        opener = next((block for block in blocks if _opens(block, path[:depth])), None)
        if opener and not opener.label.startswith("("):
            title = " ".join(leading_labels(opener.text)[1].split()).lstrip("-–—: ")
            if opener.kind is not Kind.HEADING:
                title = title.split(". ")[0]  # it may be run in
            if len(title) <= _LONGEST_TITLE and (opener.kind is Kind.HEADING or is_title(title)):
                return title.rstrip(".:")
    return ""


def provision_history(versions: Sequence[RuleVersion], path: tuple[str, ...]) -> list[RuleVersion]:
    """The versions of a provision: those of its rule, less the ones that left it as it was."""
    if not path:
        return list(versions)
    parts = [replace(run[-1], caveats=_caveats(run), **_dating(run[0])) for run in _runs(versions, path)]
    first = next((n for n, part in enumerate(parts) if part.status is not Status.NOT_IN_FORCE), len(parts))
    return parts[first:]


def provision_on(
    version: RuleVersion, versions: Sequence[RuleVersion], path: tuple[str, ...], day: date
) -> RuleVersion:
    """A provision of a day's version, dated by the last of the rule's versions that changed it."""
    part = provision_of(version, path)
    for run in _runs(versions, path) if path else ():
        if holds(run[0].start, run[-1].end, day) and _wording(run[0]) == _wording(part):
            return replace(part, end=run[-1].end, caveats=_caveats([part, run[0]]), **_dating(run[0]))
    return part


def _dating(part: RuleVersion) -> dict[str, Any]:
    return {name: getattr(part, name) for name in _DATE_AND_SOURCE}


def _runs(versions: Sequence[RuleVersion], path: tuple[str, ...]) -> list[list[RuleVersion]]:
    """The provision in each version, in runs through which it stays the same."""
    runs = [list(run) for _, run in groupby((provision_of(version, path) for version in versions), _wording)]
    for before, run in zip([None, *runs], runs, strict=False):
        if not (before and before[-1].status is Status.IN_FORCE and before[-1].complete):
            run[0] = _where_read(run[0])
    return runs


def _where_read(part: RuleVersion) -> RuleVersion:
    """With the source that shows the provision, where the source of the rule's version leaves it out."""
    spans = [span for block in part.blocks for span in block.all_spans if span.origin]
    origin = spans[0].origin if spans else None
    if not origin or any(span.origin and span.origin.file == part.file for span in spans):
        return part
    source = origin.source if origin.source.startswith("rulebook") else f"filing {origin.source}"
    return replace(part, source=source, file=origin.file, page=spans[0].page)


def _wording(part: RuleVersion) -> tuple[Status, str, str]:
    return part.status, part.rule, part.text


def _caveats(parts: Sequence[RuleVersion]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(caveat for part in parts for caveat in part.caveats))
