"""Dates that an exhibit prints with its rules."""

from datetime import date

import pytest

from tests.helpers.shelf import filing

CHANGE = "Members shall pay {--$0.25--}{++$0.75++} a side."
FORMS = [
    "# Rule 4.01 Fees (effective DAY)\n\n" + CHANGE,
    "# Rule 4.01 Fees {++[Effective trade date DAY]++}\n\n" + CHANGE,
    "# Rule 4.01 Fees\n\n[Effective DAY]\n\n" + CHANGE,
    "# Rule 4.01 Fees\n\n" + CHANGE + "\n\nAmended May 2, 2022 (22-3); DAY (24-2).",
]


def latest(shelf, form, day, **letter):
    shelf.file("24-2", "2024-03-01", form.replace("DAY", day), **letter)
    return shelf.library.history("4.01")[-1]


@pytest.mark.parametrize("form", FORMS)
def test_it_replaces_a_computed_date(shelf, form):
    version = latest(shelf, form, "April 8, 2024")
    assert (version.start, version.basis, version.title) == (date(2024, 4, 8), "stated", "Fees")
    assert shelf.library.filing("24-2").effective.day == date(2024, 4, 8)
    assert shelf.findings("uncertain-date") == []


def test_it_keeps_what_the_letter_left_in_doubt(shelf):
    version = latest(shelf, FORMS[0], "April 8, 2024", says="Exhibit A. The amendments are temporary")
    assert version.start == date(2024, 4, 8)
    assert any("The amendments are temporary." in caveat for caveat in version.caveats)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("day", "basis"), [("April 1, 2024", "stated"), ("April 8, 2024", "approximate")])
def test_the_letters_date_is_used_and_doubted_if_they_differ(shelf, form, day, basis):
    version = latest(shelf, form, day, effective="2024-04-01")
    assert (version.start, version.basis) == (date(2024, 4, 1), basis)
    assert any("April 8, 2024" in caveat for caveat in version.caveats) == (basis == "approximate")
    assert len(shelf.findings("uncertain-date")) == (basis == "approximate")


@pytest.mark.parametrize("form", [*FORMS[:3], FORMS[3].replace("24-2", "24-1")])
def test_the_date_of_another_filing_is_not_taken(shelf, form):
    version = latest(shelf, form, "April 8, 2024" if "24-1" in form else "June 1, 2023")
    assert (version.start, version.basis) == (date(2024, 3, 15), "computed")


def with_line_between(shelf, line, says):
    first = "## Rule 101. Fees\n\nThe fee is {--$1--}{++$2++}.\n\n* * *"
    second = "## Rule 104. Bids\n\nBids are {--soft--}{++firm++}."
    text = filing("24-1", "2024-03-01", f"{first}\n\n{line}\n\n{second}", effective="2024-03-20")
    shelf.library.ingest(shelf.write("24-1.md", text.replace("March 20, 2024.", f"March 20, 2024{says}.")))
    return [(str(version.start), version.basis) for version in map(shelf.library.show, ("101", "104"))]


@pytest.mark.parametrize(
    "line",
    [
        "**Effective June 3, 2024:**",
        "The following amendment is effective June 3, 2024.",
        "# Exhibit B\n\n(Effective June 3, 2024)",
        "# Exhibit B: Amendments Effective June 3, 2024",
    ],
)
@pytest.mark.parametrize(
    "says, second",
    [("", ("2024-03-20", "approximate")), (", except as noted in the exhibits", ("2024-06-03", "stated"))],
)
def test_a_line_dates_the_rule_under_it_if_the_letter_leaves_that_open(shelf, line, says, second):
    assert with_line_between(shelf, line, says) == [("2024-03-20", "stated"), second]


def test_a_date_in_brackets_between_two_rules_may_be_either_ones(shelf):
    dates = with_line_between(shelf, "[Effective June 3, 2024]", ", except as noted in Exhibit A")
    assert dates == [("2024-03-20", "approximate")] * 2
