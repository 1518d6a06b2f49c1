"""Filers' smaller habits, each from the filing to the answer."""

import pytest

from tests.helpers.exhibits import actions, filing, text
from tests.helpers.shelf import filing as letter


@pytest.mark.parametrize(
    ("heading", "rule", "title"),
    [
        ("Rule A-100. Access", "A-100", "Access"),
        ("Rule IV.2 Access", "IV.2", "Access"),
        ("Emergency Rule 8.99 - Access", "8.99", "Access"),
        ("Regulation 12 Access", "12", "Access"),
        ("# Rule 524. (“Access”)", "524", "Access"),
        ("The following is amended:\n\nRule 7.3 Access", "7.3", "Access"),
    ],
)
def test_headings(heading, rule, title):
    [amendment] = filing(f"{heading}\n\nIt is open to {{--banks--}}{{++all++}}.").amendments
    assert (amendment.rule, amendment.new_title) == (rule, title)


def test_a_lettered_paragraph_is_no_rule():
    assert actions(filing("# Rule 5. Fees\n\nFees are due.\n\nA.1 The fee is {++low++}.")) == ["amend 5"]


def test_untitled_decimal_rules_are_renumbered():
    found = filing("# 4.1 Hours\n\n{--4.1.1 Nobody may trade late.--}\n\n4.1.{--2--}{++1++} It may close.")
    assert actions(found) == ["repeal 4.1.1", "amend 4.1.1 from 4.1.2"]


@pytest.mark.parametrize(
    ("omission", "gap"),
    [
        ("(b) through (d) remain the same.", "<(b)(c)(d)>"),
        ("[Paragraphs (b) through (d) omitted]", "<(b)(c)(d)>"),
        ("[Unchanged text omitted]", "<>"),
        ("[The rest of Rule 5 is not being amended.]", "<>"),
        ("(b) Omitted.", "(b) Omitted."),
    ],
)
def test_omissions(omission, gap):
    assert text(filing(f"# Rule 5. Fees\n\n(a) It is {{++low++}}.\n\n{omission}").amendments[0])[1:] == [gap]


@pytest.mark.parametrize(
    ("ending", "kept"),
    [
        ("It is {++low++}.\n\n# Symbol: HGX", True),
        ("The {++approved++} firms are:\n\nAcme Storage", True),
        ("It is {++low++}.\n\nPART B – CLEARING", False),
    ],
)
def test_a_last_line_in_capitals(ending, kept):
    found = filing(f"Rule 5.1 Terms\n\n{ending}\n\nRule 6.1 Calls\n\nCalls are {{++daily++}}.")
    assert len(found.amendments[0].blocks) == 1 + kept


def test_an_automatic_number_goes_with_its_paragraph():
    found = filing("# Rule 5. Fees\n\n(a) Fees are due.\n\n(b) {++Late fees double.++}")
    assert text(found.amendments[0])[1] == "{++(b) Late fees double.++}"


def test_of_current_and_amended_text_the_amended_counts():
    exhibit = "Current Rule:\n\nRule 5.1 Fees\n\nIt is $1.\n\nAmended Rule:\n\nRule 5.1 Fees\n\nIt is $2."
    assert [text(a) for a in filing(exhibit, "amends Rule 5.1.").amendments] == [["It is $2."]]


def test_a_rule_in_a_row():
    found = filing("Rule\tText\n5.1 Fees\tThe yearly fee is {--$1--}{++$2++}.", "amends Rule 5.1.")
    assert actions(found) == ["amend 5.1"]


def test_a_table_that_is_sent_apart_is_not_restated():
    exhibit = "# Exhibit B\n\n# Position Limit Table\n\n(attached under separate cover)"
    assert actions(filing(exhibit, "amends the Position Limit Table.")) == []


def test_interpretations_are_under_no_provision():
    exhibit = "# Rule 604. Margin\n\n(a) Cash is {++good++}.\n\n# Interpretations and Policies:\n\n.01 It is."
    assert filing(exhibit).amendments[0].blocks[-1].path == ("Interpretations and Policies:", ".01")


@pytest.mark.parametrize(
    ("says", "day"),
    [
        ("amends Rule 5, with effect from March 18, 2026.", "2026-03-18"),
        ("amends Rule 5, with an effective date of March 18, 2026.", "2026-03-18"),
        ("amends Rule 5.\n\n# Date of Intended Implementation\n\nMarch 18, 2026.", "2026-03-18"),
        (
            "amends it, effective the first business day after the tenth business day after filing.",
            "2026-03-17",
        ),
    ],
)
def test_dates(says, day):
    assert [str(when.day) for when in filing("", says).letter.dates] == [day]


def test_an_exhibit_that_dates_each_rule():
    exhibit = "# Exhibit A\n\nRule\tEffective Date\n12.2\t3/18/2026\n12.3\t3/27/2026"
    dates = filing(exhibit, "certifies amendments, effective March 18, 2026.").letter.dates
    assert [(str(when.day), when.rules) for when in dates][-1] == ("2026-03-27", ("12.3",))


def test_a_document_has_its_own_date(shelf):
    exhibit = "# Rule 5. Hours\n\nWe open {++early++}.\n\n# Exhibit B\n\n"
    exhibit += "# QFX Fee Schedule\n\nPay {--$1--}{++$2++}."
    says = "changes, effective March 18, 2026. The Fee Schedule changes are effective April 1, 2026"
    shelf.file("26-1", "2026-03-02", exhibit, says=says)
    assert shelf.lines("5", "2026-03-18") == ["We open early."]
    assert [shelf.lines("Fee Schedule", day) for day in ("2026-03-31", "2026-04-01")] == [
        ["Pay $1."],
        ["Pay $2."],
    ]


def test_marks_that_are_not_placed_put_the_named_rule_in_doubt(shelf):
    shelf.publish("2026-01-02", "# Rule 5. Fees\n\nThe fee is $1.")
    shelf.file(
        "26-1", "2026-03-02", "It is {--$1--}{++$2++}.", effective="2026-03-18", says="changes to Rule 5"
    )
    before, after = (" ".join(shelf.library.show("5", day).caveats) for day in ("2026-03-17", "2026-03-18"))
    assert "the change was not found in its exhibits" in after
    assert "could not be placed" not in before


def test_a_withdrawal_has_no_date_to_doubt(shelf):
    shelf.file("26-2", "2026-03-05", "", says="that it withdraws Submission No. 26-1")
    assert shelf.library.review().findings == ()


def test_a_section_that_the_letter_cites_is_disclosed(shelf):
    exhibit = "# 2C.2.1 Calls\n\nThey are {++daily++}.\n\n# 3A.1 Fees\n\nThey are {++low++}."
    shelf.file("26-1", "2026-03-02", exhibit, effective="2026-03-18", says="changes to Section 2C.2")
    assert [finding.rule for finding in shelf.findings("undisclosed-rule")] == ["3A.1"]


def test_a_struck_placeholder_is_no_unmarked_change(shelf):
    shelf.publish("2026-01-02", "# Rule 5. Fees\n\n(a) Fees are due.\n\n(b) [Reserved]")
    exhibit = "# Rule 5. Fees\n\n(a) Fees are due.\n\n(b) ~~[Reserved]~~ <u>Late fees double.</u>"
    shelf.file("26-1", "2026-03-02", exhibit, effective="2026-03-18")
    assert shelf.lines("5", "2026-03-18")[1] == "(b) Late fees double."
    assert shelf.findings("unmarked-change") == []


def test_a_joint_filing_gives_each_exchange_the_rules_under_its_name(shelf):
    joint = 'Arbor Exchange, Inc. ("ARX") and Quillon Futures Exchange, LLC'
    halts = "# {} Rulebook\n\n# Rule 589. Halts\n\nThey last {{--two--}}{{++{}++}} minutes."
    exhibits = f"{halts.format('ARX', 'three')}\n\n# EXHIBIT B\n\n{halts.format('QFX', 'four')}"
    source = letter("26-1", "2026-03-02", exhibits, effective="2026-03-18", exchange=("QFX", joint))
    shelf.library.ingest(shelf.write("joint.md", source))
    texts = [shelf.lines("589", exchange=code) for code in ("ARX", "QFX")]
    assert texts == [["They last three minutes."], ["They last four minutes."]]
    assert [(c.provision, c.new) for c in shelf.library.review("26-1").changes] == [
        ("at ARX", "three"),
        ("at QFX", "four"),
    ]
    assert [change.new for change in shelf.library.diff(filing="26-1").changes] == ["three", "four"]
    assert shelf.findings("conflict") == []


@pytest.mark.parametrize(
    "says",
    [
        "is effective April 1, 2026. The amendment will be in effect for 30 days.",
        "applies between April 1, 2026 and April 30, 2026.",
        "is effective for the period April 1, 2026 to April 30, 2026.",
        "is effective April 1, 2026 on a pilot basis ending April 30, 2026.",
        "will be made on April 1, 2026. On May 1, 2026, the rule will revert.",
    ],
)
def test_temporary_amendments(says):
    [when] = filing("", f"temporarily amends Rule 5. The amendment {says}").letter.dates
    assert (str(when.day), str(when.ends)) == ("2026-04-01", "2026-04-30")


@pytest.mark.parametrize("number", ["2026-QFX-03", "QFX 26-02"])
def test_submission_numbers(shelf, number):
    source = letter(number, "2026-03-02", "# Rule 5. Fees\n\nThey are {++low++}.").replace(" No. ", " ")
    shelf.library.ingest(shelf.write("filing.md", source))
    assert [found.submission for found in shelf.library.filings()] == [number]


def test_a_request_to_withdraw():
    found = filing("", "refers to Submission No. 26-02, and requests that the submission be withdrawn.")
    assert [(notice.submission, notice.status) for notice in found.letter.notices] == [("26-02", "withdrawn")]


def test_regulations_with_their_titles_run_in():
    exhibit = "1102.01 Unit - It is {++one++} car.\n\n1104.01 Months - Trading is in {++May++}."
    found = filing(f"Key: {{++inserted text++}}\n\n{exhibit}", "amends Regulations 1102.01 and 1104.01.")
    assert (actions(found), found.findings) == (["amend 1102.01", "amend 1104.01"], ())
    assert found.letter.named_rules == ("1102.01", "1104.01")
