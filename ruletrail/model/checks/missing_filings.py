"""Which filings do a rulebook's history notes cite that the library lacks?"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.rules import cite
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.phrasing import first_few

MOST_APART = 25  # filings; any more are of use only as a list
MOST_RULES = 8  # named in one message


@dataclass(frozen=True, slots=True)
class Cited:
    """One history note's mention of a filing."""

    submission: str
    rule: str
    day: date
    page: int | None
    file: str


def missing_findings(lacking: Sequence[Sequence[Cited]], since: date) -> list[Finding]:
    """A finding for each filing from `since` on, which leaves a hole among those held; one for the rest."""
    apart = [places for places in lacking if places[len(places) // 2].day >= since]
    if len(lacking) <= 3:
        apart = list(lacking)
    elif len(apart) > MOST_APART:
        apart = apart[:MOST_APART]
    findings = [_one(places) for places in apart]
    if rest := [places[0] for places in lacking if places not in apart]:
        message = (
            f"The rulebook's history notes cite {len(rest)}{' more' * bool(apart)} filings, from "
            f"{rest[0].day.year} to {max(cited.day for cited in rest).year}, that the library lacks: "
            f"{', '.join(cited.submission for cited in rest)}."
        )
        findings.append(
            Finding(FindingKind.MISSING_FILING, Severity.NOTE, message, rest[0].page, file=rest[0].file)
        )
    return findings


def _one(places: Sequence[Cited]) -> Finding:
    first = places[0]
    rules = list(dict.fromkeys(cited.rule for cited in places))
    changed = first_few([cite(rule) for rule in rules], MOST_RULES)
    return Finding(
        FindingKind.MISSING_FILING,
        Severity.NOTE,
        f"The library lacks filing {first.submission} ({long_date(first.day)}). According to the rulebook's "
        f"history notes, it changed {changed}. Add it to see the earlier text.",
        first.page,
        rule=first.rule,
        evidence=(Evidence("Cited under", ", ".join(rules)),) if len(rules) > MOST_RULES else (),
        filing=first.submission,
        file=first.file,
    )
