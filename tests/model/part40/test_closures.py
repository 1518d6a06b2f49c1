"""Closures and lapses are counted as the CFTC counted them at the time."""

import csv
from collections import Counter
from datetime import date

import pytest

from ruletrail.model.filing import EffectiveDate, Filing, Letter
from ruletrail.model.part40.clock import computed_date, date_findings
from ruletrail.model.part40.deadlines import earliest_effective, latest_filing
from ruletrail.model.rules import Basis

day = date.fromisoformat


@pytest.mark.parametrize(
    ("filed", "effective", "earlier", "cause"),
    [
        ("2024-12-16", "2025-01-02", "2024-12-31", "closure of December 24, 2024"),
        ("2025-09-24", "2025-11-20", "2025-10-08", "lapse in funding"),
        ("2025-10-15", "2025-11-26", "2025-10-29", "lapse in funding"),
    ],
)
def test_since_december_2024_a_closure_stops_the_clock(filed, effective, earlier, cause):
    when = computed_date(day(filed), ["40.6(a)"])
    assert (when.day, when.earlier, when.later) == (day(effective), day(earlier), None)
    assert cause in when.sentence
    assert earliest_effective(day(filed)).sentences[-1] == when.sentence[when.sentence.index("By the CFTC") :]


def test_the_last_day_to_file_allows_for_it_and_gives_the_other():
    deadline = latest_filing(day("2025-12-31"))
    assert deadline.filed == day("2025-12-12")
    assert "If it does not stop, the last day is December 16, 2025." in " ".join(deadline.sentences)


@pytest.mark.parametrize(
    ("filed", "received", "effective", "severities"),
    [
        ("2025-12-12", None, "2025-12-31", []),
        ("2025-12-12", None, "2025-12-29", []),  # in time but for the closures
        ("2025-12-12", None, "2025-12-23", ["error"]),
        ("2024-03-01", "2024-03-04", "2024-03-15", ["warning"]),  # in time but for its late receipt
    ],
)
def test_short_notice_is_an_error_only_by_every_count(filed, received, effective, severities):
    dates = (EffectiveDate(day(effective), Basis.STATED),)
    letter = Letter(
        filed=day(filed), regulations=("40.6(a)",), dates=dates, received=received and day(received)
    )
    assert [finding.severity for finding in date_findings(Filing(letter))] == severities


def test_the_clock_gives_the_dockets_dates(corpus):
    with (corpus / "docket" / "certified.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["received"] >= "2014-08"]
    tally = Counter(
        (row["kind"], earliest_effective(day(row["received"])).effective == day(row["certified"]))
        for row in rows
    )
    assert tally == {  # the figures of docs/reference/dates.md
        ("agrees", True): 156,
        ("closure stopped the clock", True): 14,
        ("one business day earlier", False): 19,
        ("delisting or dormant re-certification", False): 13,
        ("other", False): 3,
    }
