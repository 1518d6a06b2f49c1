"""The answers that are lists."""

from dataclasses import dataclass
from datetime import date

from ruletrail.model.answers import Correction, Hit
from ruletrail.model.filing import Filing
from ruletrail.model.rules import RuleVersion


@dataclass(frozen=True, slots=True)
class History:
    versions: tuple[RuleVersion, ...]  # oldest first


@dataclass(frozen=True, slots=True)
class RuleList:
    versions: tuple[RuleVersion, ...]
    as_of: date


@dataclass(frozen=True, slots=True)
class FilingList:
    filings: tuple[Filing, ...]
    today: date  # the day on which each is pending, effective or expired


@dataclass(frozen=True, slots=True)
class Hits:
    query: str
    hits: tuple[Hit, ...]
    caveat: str = ""


@dataclass(frozen=True, slots=True)
class CorrectionLog:
    corrections: tuple[Correction, ...]
