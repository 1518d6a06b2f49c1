"""History notes whose year cannot be that of the filing that they cite."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.rulebook import NoteEntry, PrintedRule
from ruletrail.model.rules import cite
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import submission_key

FEWEST_WITNESSES = 2  # other notes that must agree on a filing's day before it overrules one
MOST_YEARS_APART = 1  # a filing's several effective dates lie within about a year of each other


def with_years_mended(rules: Sequence[PrintedRule]) -> tuple[tuple[PrintedRule, ...], list[Finding]]:
    """The rules with each such day replaced by the one that the other notes give for the same filing."""
    days: dict[str, Counter[date]] = defaultdict(Counter)
    for entry in (entry for rule in rules for entry in rule.history):
        for submission in entry.submissions:
            days[submission_key(submission)][entry.day] += 1
    mended, evidence, pages = [], [], []
    for rule in rules:
        history = tuple(replace(entry, day=next(_truer(entry, days), entry.day)) for entry in rule.history)
        for printed, taken in zip(rule.history, history, strict=True):
            if printed != taken:
                told = f"{long_date(printed.day)} ({printed.submissions[0]}), taken as {long_date(taken.day)}"
                evidence.append(Evidence(cite(rule.rule), told))
                pages.append(rule.page)
        mended.append(replace(rule, history=history))
    if not evidence:
        return tuple(mended), []
    message = (
        f"The history of {', '.join(dict.fromkeys(item.label for item in evidence))} gives a filing a year "
        "that the other notes on that filing contradict. The date in the other notes is used."
    )
    finding = Finding(FindingKind.UNCERTAIN_DATE, Severity.NOTE, message, pages[0], evidence=tuple(evidence))
    return tuple(mended), [finding]


def _truer(entry: NoteEntry, days: dict[str, Counter[date]]) -> Iterator[date]:
    for submission in entry.submissions[:1]:
        [(usual, count)] = days[submission_key(submission)].most_common(1)
        alone = days[submission_key(submission)][entry.day] == 1
        if alone and count >= FEWEST_WITNESSES and abs(usual.year - entry.day.year) > MOST_YEARS_APART:
            yield usual
