"""Filings of a few lines, with no salutation, signature, exhibit title or legend."""

from datetime import date

import pytest

from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.parse.letter.reader import is_rule_filing
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.text.views import accept
from tests.helpers.blocks import document
from tests.helpers.exhibits import actions
from tests.helpers.letters import dates

HEAD = "Larkspur Futures Exchange\n\nMarch 2, 2026\n\nSubmission No. 26-09"
RULE = "101. Fee\n\nThe fee is {--1--}{++2++}."


def read(*parts):
    return read_filing(document("\n\n".join(parts)))


@pytest.mark.parametrize(
    "parts",
    [
        (HEAD, "The Exchange amends Rule 101, effective April 1, 2026.", RULE),
        (HEAD, "Rule 101 (Fee) is amended effective April 1, 2026.", "Exhibit A", RULE),
        (HEAD, "Rules amended: 101", "Effective date: April 1, 2026", RULE),
        (HEAD, "Effective April 1, 2026", RULE),
        (HEAD, "The Exchange amends one rule:", "Rule 101: effective April 1, 2026", RULE),
        (HEAD, "The Exchange amends Rule 101.", RULE, "This amendment will take effect on April 1, 2026."),
        ("Submission No. 26-09", "Effective date: April 1, 2026", "Date: March 2, 2026", RULE),
        ("March 2, 2026", "Re: Submission No. 26-09 - Rule 101, effective April 1, 2026", RULE),
        ("March 2, 2026", "Dear Secretary:", "LFX submits Submission 26-09, effective April 1, 2026.", RULE),
    ],
)
def test_a_few_lines_are_a_letter(parts):
    found = read(*parts)
    [amendment] = found.amendments
    assert (found.letter.submission, found.letter.filed) == ("26-09", date(2026, 3, 2))
    assert dates(found.letter) == ["2026-04-01 stated"]
    assert [block.text for block in accept(amendment.blocks)] == ["The fee is 2."]
    assert not found.findings


def test_a_field_names_the_rules():
    assert read(HEAD, "Rules amended: 101, 102", RULE).letter.named_rules == ("101", "102")


@pytest.mark.parametrize("top", [f"{HEAD}\n\nExhibit A", "Submission No. 26-09", "March 2, 2026"])
def test_an_exhibit_on_its_own_has_no_letter(top):
    assert read(top, RULE).letter.text == ""


def test_a_table_keeps_its_title_and_first_rows():
    table = "Fee Schedule\n\n| Product | Fee |\n| Gold | {--$1--}{++$2++} |"
    found = read(HEAD, "The Exchange amends its Fee Schedule effective April 1, 2026.", table)
    assert actions(found) == ["amend Fee Schedule"]
    assert is_rule_filing(found.letter)


def test_a_rule_of_one_figure_may_stand_above_the_signature():
    found = read(HEAD, "Dear Secretary:", "We amend Rule 3.", "Rule 3 Tick", "{--1--}{++2++}", "Sincerely,")
    assert actions(found) == ["amend 3"]


def test_a_word_added_at_the_start_of_a_title_keeps_its_space():
    [amendment] = read("Rule 5.04 {++Listed++} Months", "* * *").amendments
    assert (amendment.old_title, amendment.new_title) == ("Months", "Listed Months")


def test_a_renumbered_rule_need_not_be_printed():
    assert not read("{--106--}{++107++}. Days", "No changes, other than renumbering.").findings


def test_a_paragraph_may_be_left_out_by_its_place():
    [amendment] = read("101. Fee", "[First paragraph unchanged]", "It is {--1--}{++2++}.").amendments
    assert [block.kind.value for block in amendment.blocks] == ["gap", "paragraph"]


def test_an_address_and_a_marked_legend_do_not_end_the_letter():
    legend = "It amends Rule 101. Additions are {++underlined++} and deletions {--struck through--}."
    found = read("1 Main Street", HEAD, legend, "The amendment is effective April 1, 2026.", RULE)
    assert (actions(found), dates(found.letter)) == (["amend 101"], ["2026-04-01 stated"])


def test_a_certification_after_the_rule_is_no_part_of_it():
    closing = "The Exchange certifies that the amendment complies with the Act."
    [amendment] = read(HEAD, "It amends Rule 101.", RULE, closing).amendments
    assert [block.text for block in accept(amendment.blocks)] == ["The fee is 2."]


@pytest.mark.parametrize(("named", "expected"), [("Rule 7(b)", ["amend 7"]), ("Rules 7 and 8", [])])
def test_a_provision_with_no_heading_goes_to_the_only_rule_named(named, expected):
    assert actions(read(HEAD, f"It amends {named}.", "(b) The lot is {--1--}{++2++}.")) == expected


def test_an_end_that_the_rule_itself_sets_does_not_end_the_amendment():
    says = "It amends Rule 101, effective April 1, 2026, to provide that the waiver runs through May 1, 2026."
    assert dates(read(HEAD, says, RULE).letter) == ["2026-04-01 stated"]


def test_the_letters_last_words_may_head_the_text():
    found = read(HEAD, "It amends two rules.", "Amend Rule 5.4 as follows:", "It is {--1--}{++2++}.", RULE)
    assert actions(found) == ["amend 5.4", "amend 101"]


def test_a_rules_own_date_stays_in_the_rule():
    last = "The changes will be effective on August 3, 2026 for existing accounts."
    [amendment] = read(HEAD, "It amends Rule 101.", RULE, last).amendments
    assert amendment.blocks[-1].text == last


def test_one_line_withdraws_a_filing():
    [notice] = read(HEAD, "Withdrawal of Submission No. 26-04").letter.notices
    assert (notice.submission, notice.status) == ("26-04", "withdrawn")


@pytest.mark.parametrize(
    ("heading", "rule"),
    [
        ("RULE 600.", "600"),
        ("Rule 6.25. Fees.", "6.25"),
        ("524.A. Fees", "524"),
        ("5.01 — Fees", "5.01"),
        ("Section 3.4 Fees", "3.4"),
    ],
)
def test_any_heading_ends_an_unsigned_letter(heading, rule):
    assert actions(read(HEAD, "It amends a rule.", heading, "It is {--1--}{++2++}.")) == [f"amend {rule}"]


@pytest.mark.parametrize(
    ("says", "codes"),
    [
        ("HGX certifies this amendment.", ["HGX"]),
        ("Alder Exchange (“ALD”) and Birch Exchange (“BIR”) jointly amend Rule 101.", ["ALD", "BIR"]),
    ],
)
def test_the_filer_is_whoever_amends(says, codes):
    found = read("March 2, 2026", "26-09", says, RULE).letter
    assert ([exchange.code for exchange in found.exchanges], found.submission) == (codes, "26-09")


@pytest.mark.parametrize(
    ("says", "expected"),
    [
        ("The amendment is scheduled for April 1, 2026.", "2026-04-01 stated"),
        (
            "It amends Rule 101 effective April 1, 2026 for a period of 30 days, on a temporary basis.",
            "2026-04-01 approximate ends 2026-04-30",
        ),
        (
            "It took emergency action on March 1, 2026 under Regulation 40.6(a)(6), effective immediately.",
            "2026-03-01 stated",
        ),
    ],
)
def test_short_ways_to_give_the_date(says, expected):
    assert dates(read(HEAD, says, RULE).letter) == [expected]


@pytest.mark.parametrize("exhibit", [RULE, f"Exhibit A\n\n{RULE}"])
@pytest.mark.parametrize("between", ["Rule 101 (Fee)", "Rule 101 Amendment", "2. Effective Date"])
def test_a_letters_own_heading_does_not_end_it(between, exhibit):
    found = read(HEAD, "It amends Rule 101.", between, "The amendment is effective April 1, 2026.", exhibit)
    assert (dates(found.letter), found.clean_copies) == (["2026-04-01 stated"], ())


def test_a_heading_run_into_its_text_ends_the_letter():
    found = read(HEAD, "It amends Rule 7.", "Rule 7. Limits. (a) All obey.", "(b) It is {--1--}{++2++}.")
    assert [b.text for b in accept(found.amendments[0].blocks)] == ["(a) All obey.", "(b) It is 2."]


def test_the_head_may_name_the_route():
    found = read(
        HEAD, "Weekly Notification (Regulation 40.6(d))", "On February 25, 2026, it corrected Rule 101.", RULE
    )
    assert dates(found.letter) == ["2026-02-25 stated"]


def test_an_exhibit_that_is_all_struck_has_lost_no_marks():
    text = f"{HEAD}\n\nThe Exchange amends its rules.\n\n~~101. Fee~~\n\n~~The fee is 1.~~"
    found = read_bytes(text.encode(), "repeal.md")
    assert (found.marks_lost, actions(read_filing(found))) == (False, ["repeal 101"])
