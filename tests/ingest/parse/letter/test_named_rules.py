import pytest

from tests.helpers.letters import letter


@pytest.mark.parametrize(
    ("cited", "expected"),
    [
        ("Rules 14.B.003, B.004 and Rules 16.5, 16.A.01 and A.02", "14.B.003 14.B.004 16.5 16.A.01 16.A.02"),
        ("Rules 1202(b), 1702(b)(ii), and 303A", "1202 1702 303A"),
        ("Rule 405(a), (b) and (d) and Rule 406", "405 406"),
        ("Rules 3001-3003 and 3101 through 3102", "3001 3002 3003 3101 3102"),
        ("Rules 4.08 to 4.11", "4.08 4.09 4.10 4.11"),
        ("Rules 9.A.008–9.A.010", "9.A.008 9.A.009 9.A.010"),
        ("Rule 7-101", "7-101"),
        ("Rules 4.02, .03 and 10.17A", "4.02 4.03 10.17A"),
        ("Rule 524.A. (“Settlement Trades”), Rule 588.H. and Rule 35802.C.1.", "524 588 35802"),
        ("Rules 524.A., 526.F. and 539.C.", "524 526 539"),
        ("Rules 9.2 (Hearings (Summary)) and 9.4 (Notice)", "9.2 9.4"),
        ("Rule 3.6 Trading Privileges, Rule 3.7 Fees and Rule 3.9", "3.6 3.7 3.9"),
        ("Rules 101,102 and 103", "101 102 103"),
        ("Rule 4.02 and 25 contract specifications", "4.02"),
        ("Rule 101, 100 days after it was adopted", "101"),
        ("Rule 5.1 to 5.5 seconds", "5.1"),
        ("LFX Rule 2C.2.2.1", "2C.2.2.1"),
        ("Rule 101 and 1,000 accounts", "101"),
    ],
)
def test_lists_and_ranges_are_written_out(cited, expected):
    assert letter(f"The Exchange amends {cited} as shown.").named_rules == tuple(expected.split())


@pytest.mark.parametrize(
    ("sentence", "changed"),
    [
        ("LFX amends Rule 101 to refer to Rule 202.", "101"),
        ("LFX amends Rule 101 to provide that a trade that breaks Rule 202 is void.", "101"),
        ("LFX amends Rule 101 to say that fees are due monthly, and Rule 202 to fix a typo.", "101 202"),
        ("LFX (i) amends Rule 101; and (ii) deletes paragraph (c) of Rule 202.", "101 202"),
        ("Pursuant to Rule 202, the Board approved changes to Rule 101.", "101"),
        ("The amendment to Rule 101 is consistent with Rule 202.", "101"),
        ("The Exchange is raising the limits set forth in Rule 101. Rule 202 is unchanged.", "101"),
        ("Rule 101 and Rule 202 are being amended.", "101 202"),
        ("Rule 101 is revised. No changes to Rule 202 are needed.", "101"),
        ("LFX is not amending Rule 202. It revises Rule 101.", "101"),
        ("In 2024 the Exchange amended Rule 202. It now amends Rule 101.", "101"),
        ("Rules 101 and 202 now require paper. The Amendment revises these rules.", "101 202"),
        ("Rule 101 requires paper, as Rule 202 does.", ""),
        ("The new contracts will be subject to Rule 202 and Rule 101.", ""),
        ("The Exchange certifies that the contract is covered in Rule 101 and Rule 202.", ""),
        ("LFX amends the following:\n\n1. Rule 101 (Fees), which follows Rule 202;", "101"),
        ("LFX renumbers Rule 101 as Rule 202.", "101 202"),
        ("Current Rule 101 is renumbered as 202.", "101 202"),
        ("LFX has amended Rule 101 and corrects a cross-reference in Rule 202.", "101 202"),
        ("LFX certified amendments to Rule 202 in Submission No. 26-04. It amends Rule 101.", "101"),
        ("LFX submits Rule 101 for certification and reserves Rule 202.", "101 202"),
        ("Rule 101 becomes Rule 202.", "101 202"),
        ("The amendments to Rule 101 remove the reference to Rule 202.", "101"),
        ("Rule 101 will now require ten days' notice, like Rule 202.", "101"),
    ],
)
def test_changed_is_told_from_mentioned(sentence, changed):
    found = letter(sentence)
    assert found.named_rules == tuple(changed.split())
    assert sorted(found.mentioned_rules) == ["101", "202"]


@pytest.mark.parametrize(
    "cited",
    [
        "NYSE Rule 80B, because a Rule 80B halt is rare",
        "CFTC Rule 38.255",
        "Regulation 38.255",
        "Rule 15c3-1 under the Securities Exchange Act",
        "Rule 7.12 of the New York Stock Exchange",
        "CME Rule 588",
        "Harbor Clearing, LLC (“HC”) Rule 401 and HC Rule 402",
        "Chapter 11 of the Bankruptcy Code",
        "NFA Compliance Rule 2-9",
    ],
)
def test_the_rules_of_other_bodies_are_left_out(cited):
    found = letter(f"LFX amends LFX Rule 101 to reflect changes to {cited}.")
    assert (found.named_rules, found.mentioned_rules, found.named_chapters) == (("101",), ("101",), ())


def test_new_and_repealed():
    found = letter(
        "LFX adopts new Rules 101 and 102, adds Rule 103(c), deletes Rule 104, removes a sentence "
        "from Rule 105 "
        "and repeals Rule 106(a). Rule 107 is deleted in its entirety. It adds a definition to Rule 108. "
        "It is adding new Chapters 30, 31 and 32, and Chapter 9 will be removed."
    )
    assert found.named_rules == ("101", "102", "103", "104", "105", "106", "107", "108")
    assert (found.new_rules, found.repealed_rules) == (("101", "102"), ("104", "107"))
    assert (found.new_chapters, found.repealed_chapters) == (("30", "31", "32"), ("9",))


def test_the_subject_names_rules_too():
    found = letter(head="March 2, 2026\n\nRe: Rule 405 (Block Trades) and Chapter IV; CFTC Rule 40.6(a)")
    assert (found.named_rules, found.named_chapters) == (("405",), ("IV",))
