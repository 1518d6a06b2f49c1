"""A review as it is stored."""

from dataclasses import dataclass

from ruletrail.model.answers import Change, Move
from ruletrail.model.findings import Finding


@dataclass(frozen=True, slots=True)
class Findings:
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, slots=True)
class Account:
    """A FilingReview without its filing."""

    clock: tuple[str, ...] = ()
    changes: tuple[Change, ...] = ()
    purpose: str = ""
    moves: tuple[Move, ...] = ()
