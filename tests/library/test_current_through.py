"""Every answer says up to which day a source vouches for it."""

from datetime import date

import pytest

from tests.helpers.commands import run

BOOK = """
    # CHAPTER 4 TRADING

    ## 401. Hours

    Trading opens at nine.

    ## 402. Fees

    The fee is $1.
    """
PUBLISHED = date(2024, 6, 3)


@pytest.fixture
def library(shelf):
    shelf.publish("2024-06-03", BOOK)
    return shelf.library


def test_the_latest_rulebook_that_prints_a_rule_vouches_for_it(shelf, library):
    shelf.publish("2025-01-06", "# CHAPTER 5 DELIVERY\n\n## 501. Notices\n\nNotices are due at noon.")
    version = library.show("401", "2035-01-01")
    assert (version.current_through, version.caveats) == (PUBLISHED, ())
    assert library.show("501").current_through == date(2025, 1, 6)
    assert library.show("501", known_on="2024-12-31").current_through is None
    assert [library.book(chapter=c).current_through for c in (None, "5")] == [PUBLISHED, date(2025, 1, 6)]
    others = [*library.history("401"), library.search("nine")[0].version, library.blame("401").version]
    assert {version.current_through for version in others} == {PUBLISHED}


def test_a_filing_alone_vouches_for_nothing(shelf, library):
    shelf.file("24-7", "2024-07-01", "# {++Rule 901 Audits++}\n\n{++Audits are yearly.++}")
    assert library.show("901").current_through is None
    assert "Current through: Not established." in run(library.path, "show", "901").stdout
    assert library.book().current_through == PUBLISHED  # Rule 901 did not exist then
    shelf.file("24-8", "2024-07-01", "# Rule 801 Margin\n\nMargin is {--low--} {++high++}.")
    assert library.book().current_through is None


def test_it_follows_a_rule_through_renumbering_and_repeal(shelf, library):
    shelf.file("24-7", "2024-07-01", "# Rule {--401--} {++403++} Hours\n\nTrading opens at nine.")
    shelf.file("24-8", "2024-08-01", "# {--Rule 402 Fees--}\n\n{--The fee is $1.--}")
    assert [library.show(rule).current_through for rule in ("403", "402")] == [PUBLISHED] * 2
    shelf.publish("2025-01-06", "# CHAPTER 4 TRADING\n\n## 403. Hours\n\nTrading opens at nine.")
    assert [library.show(rule).current_through for rule in ("403", "402")] == [date(2025, 1, 6)] * 2


@pytest.mark.parametrize("format", ["text", "markdown", "html", "akn"])
@pytest.mark.parametrize("question", [["show", "401"], ["book"]])
def test_asking_past_that_day_says_so_once(library, question, format):
    def printed(day):
        return run(library.path, *question, "--as-of", day, "--format", format).stdout

    assert (
        printed("2035-01-01").count("June 3, 2024 only. The library cannot vouch for January 1, 2035.") == 1
    )
    assert "Current through" in printed("2024-06-03") and "cannot vouch" not in printed("2024-06-03")


@pytest.mark.parametrize("rule", [["401"], []])
def test_a_comparison_past_that_day_does_not_say_that_nothing_changed(library, rule):
    def headline(end):
        return run(library.path, "diff", *rule, "--from", "2024-06-03", "--to", end).stdout

    assert "No differences were found." in headline("2024-06-03")
    assert "No differences" not in headline("2024-06-04")
    assert "cannot say whether there was one after June 3, 2024." in headline("2024-06-04")
