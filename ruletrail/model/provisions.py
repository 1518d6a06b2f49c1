"""One provision of a rule version, such as the (b) of 1202(b)."""

from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.rules import INCOMPLETE, RuleVersion, Status
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import readings


def labels_of(path: tuple[str, ...]) -> tuple[str, ...]:
    """The part of a path that a citation spells out: its labels, without unnumbered headings."""
    return tuple(label for label in path if readings(label))


def provision_of(version: RuleVersion, path: tuple[str, ...]) -> RuleVersion:
    """The version cut down to a provision: not in force if the rule's whole text lacks it."""
    if not path:
        return version
    blocks = [block for block in version.blocks if labels_of(block.path)[: len(path)] == path]
    if not any(block.kind is not Kind.GAP for block in blocks):
        blocks = [Block(Kind.GAP)] if any(_may_hide(block, path) for block in version.blocks) else []
    status = version.status if blocks or version.status is not Status.IN_FORCE else Status.NOT_IN_FORCE
    whole = all(block.kind is not Kind.GAP for block in blocks)
    return replace(
        version,
        status=status,
        blocks=tuple(blocks),
        provision="".join(label if label.startswith("(") else f".{label[:-1]}" for label in path),
        caveats=tuple(caveat for caveat in version.caveats if not (whole and caveat == INCOMPLETE)),
    )


def _may_hide(block: Block, path: tuple[str, ...]) -> bool:
    if block.kind is not Kind.GAP:
        return False
    parent = labels_of(block.path)
    return not block.covers or any(path[: len(parent) + 1] == (*parent, label) for label in block.covers)


def provision_history(versions: Sequence[RuleVersion], path: tuple[str, ...]) -> list[RuleVersion]:
    """The versions of a provision: those of its rule, less the ones that left it as it was."""
    parts: list[RuleVersion] = []
    for part in (provision_of(version, path) for version in versions):
        last = parts[-1] if path and parts else None
        if last and (last.status, last.rule, last.text) == (part.status, part.rule, part.text):
            parts[-1] = replace(last, end=part.end, caveats=tuple(dict.fromkeys(last.caveats + part.caveats)))
        elif parts or not path or part.status is not Status.NOT_IN_FORCE:
            parts.append(part)
    return parts
