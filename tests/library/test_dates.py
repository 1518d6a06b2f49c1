"""Dates of provisions, doubts about dates, and filings of one day."""

import pytest

BOOK = "# Rule 101. Fees\n\n(a) The fee is $1.\n\n(b) The limit is 100 lots.\n\n(c) Reports are monthly."
BOTH = (
    "# Rule 101. Fees\n\n(a) The fee is {--$1--}{++$2++}.\n\n(b) The limit is {--100--}{++150++} lots.\n\n"
    "(c) Reports are monthly."
)
FEE = "# Rule 101. Fees\n\n(a) The fee is {--$%d--}{++$%d++}.\n\n* * *"
STARTS = "amendments to Rule 101. They take effect on April 1, 2026."


@pytest.fixture
def book(shelf):
    shelf.publish("2026-01-05", BOOK)
    return shelf


def amend(shelf, says, exhibit=BOTH):
    shelf.file("26-2", "2026-03-02", exhibit, says=f"{STARTS} {says}".rstrip("."))


def figures(shelf, *days):
    """The fee and the limit on each day."""
    return [" ".join(line.split()[4].rstrip(".") for line in shelf.lines("101", day)[:2]) for day in days]


def warnings(shelf):
    return [finding for finding in shelf.library.review().findings if finding.severity != "note"]


def test_each_provision_changes_on_its_own_day(book):
    amend(book, "The amendment to Rule 101(b) takes effect on June 1, 2026.")
    assert figures(book, "2026-03-31", "2026-04-01", "2026-06-01") == ["$1 100", "$2 100", "$2 150"]
    between = book.library.show("101", "2026-05-01")
    assert between.pending == ("Filing 26-2, filed March 2, 2026, changes Rule 101(b) from June 1, 2026.",)
    assert not between.caveats
    assert not [finding for finding in warnings(book) if finding.kind != "incomplete-letter"]


def test_the_filings_redline_shows_every_phase(book):
    amend(book, "The amendment to Rule 101(b) takes effect on June 1, 2026.")
    assert [change.provision for change in book.library.diff(filing="26-2").changes] == ["(a)", "(b)"]


def test_one_provision_lapses_and_the_other_stays(book):
    amend(book, "The amendment to Rule 101(a) expires on June 30, 2026.")
    assert figures(book, "2026-06-30", "2026-07-01") == ["$2 150", "$1 150"]


def test_a_provision_may_stay_pending(book):
    amend(book, "Rule 101(b) will take effect on a date to be announced.")
    assert figures(book, "2027-01-04") == ["$2 100"]
    shown = book.library.show("101", "2027-01-04")
    assert shown.pending
    assert "may be out of date" in shown.caveats[0]


def test_relettering_waits_for_the_paragraph_that_causes_it(book):
    exhibit = (
        "# Rule 101. Fees\n\n(a) The fee is {--$1--}{++$2++}.\n\n(b) The limit is 100 lots.\n\n"
        "{++(c) Audits are yearly.++}\n\n({--c--}{++d++}) Reports are monthly."
    )
    amend(book, "New Rule 101(c) takes effect on June 1, 2026.", exhibit)
    assert book.lines("101", "2026-05-01")[2:] == ["(c) Reports are monthly."]
    assert book.lines("101", "2026-06-01")[2:] == ["(c) Audits are yearly.", "(d) Reports are monthly."]


def test_a_new_rule_comes_in_by_parts(shelf):
    new = "# {++Rule 101. Fees++}\n\n{++(a) The fee is $1.++}\n\n{++(b) The limit is 100 lots.++}"
    amend(shelf, "Rule 101(b) takes effect on June 1, 2026.", new)
    assert [len(shelf.lines("101", day)) for day in ("2026-05-01", "2026-06-01")] == [1, 2]


def test_a_provision_that_is_not_marked_is_reported(book):
    amend(book, "Rule 101(f) takes effect on June 1, 2026.")
    assert figures(book, "2026-04-01") == ["$2 150"]
    assert "Rule 101(f)" in book.findings("uncertain-date")[0].message


@pytest.mark.parametrize(
    ("says", "in_may", "in_july"),
    [
        ("The fee change will not apply until June 1, 2026.", "$1 150", "$2 150"),
        ("The fee will revert to $1 on June 1, 2026.", "$2 150", "$1 150"),
    ],
)
def test_a_change_named_by_its_topic_is_found_and_reported(book, says, in_may, in_july):
    amend(book, says)
    assert figures(book, "2026-05-01", "2026-07-01") == [in_may, in_july]
    assert any(says in finding.message for finding in warnings(book))


def test_the_only_change_ends_without_doubt(book):
    amend(book, "The fee will revert to $1 on June 1, 2026.", FEE % (1, 2))
    assert figures(book, "2026-05-31", "2026-06-01") == ["$2 100", "$1 100"]
    assert not book.findings("uncertain-date")


def test_a_rule_that_prints_its_own_end_does_not_lapse(book):
    exhibit = "# Rule 101. Fees\n\n(a) The fee is $1{++, but is waived through June 30, 2026++}.\n\n* * *"
    amend(book, "The waiver will expire on June 30, 2026.", exhibit)
    assert "waived" in book.lines("101", "2026-07-01")[0]
    assert not book.findings("uncertain-date")


def test_a_doubt_is_a_caveat_on_both_sides_until_it_is_dismissed(book):
    says = "Members will first be billed on June 1, 2026."
    amend(book, says)

    def told():
        days = ("2026-03-01", "2026-03-20", "2026-05-01", "2026-07-01")
        return [any(says in caveat for caveat in book.library.show("101", day).caveats) for day in days]

    assert told() == [False, True, True, True]
    (finding,) = book.findings("uncertain-date")
    book.library.dismiss(finding.id, reason="Only a billing date")
    assert told() == [False] * 4


def test_a_corrected_start_leaves_a_doubt_about_the_end(book):
    amend(book, "They are temporary.")
    book.library.correct("26-2", "date", "2026-04-06", reason="A notice says so")
    assert book.findings("uncertain-date")
    book.library.correct("26-2", "end", "2026-06-30", reason="A notice says so")
    assert not book.findings("uncertain-date")


@pytest.mark.parametrize("fees", [[(1, 2), (2, 3), (3, 4)], [(1, 2), (2, 1)]])
def test_filings_of_one_day_apply_as_their_old_texts_show(book, fees):
    for number, step in zip((9, 8, 7), fees, strict=False):
        book.file(
            f"26-{number}", "2026-03-02", FEE % step, effective="2026-04-01", says="amendments to Rule 101"
        )
    assert figures(book, "2026-03-31", "2026-04-01") == ["$1 100", f"${fees[-1][1]} 100"]
    assert not book.findings("conflict") + book.findings("unmarked-change")


def test_a_change_for_some_contract_months_has_a_caveat_and_no_finding(book):
    amend(book, "Existing months are grandfathered.")
    shown = book.library.show("101", "2026-04-01")
    assert (shown.basis, *shown.caveats) == (
        "stated",
        "Earlier contract months may remain under the text as it stood before filing 26-2. "
        "The filing says: “Existing months are grandfathered.”",
    )
    assert not book.library.show("101", "2026-03-31").caveats
    assert {finding.kind for finding in book.library.review().findings} <= {"incomplete-letter"}


def test_a_limit_to_some_months_is_only_on_the_rule_that_it_cites(book):
    limited = "Rule 102 applies only to newly listed months."
    amend(book, limited, BOTH + "\n\n# {++Rule 102. Grades++}\n\n{++The grade is No. 2.++}")
    assert not book.library.show("101", "2026-04-01").caveats
    assert limited in book.library.show("102", "2026-04-01").caveats[0]


def test_a_caveat_quotes_only_the_letters_own_words(book):
    amend(book, "The amendments take effect on April 8, 2026.")
    [caveat] = book.library.show("101", "2026-04-01").caveats
    assert "is approximate for filing 26-2. The letter gives more than one date. “" in caveat
    assert caveat.endswith("“The amendments take effect on April 8, 2026.”")
