from datetime import date

import pytest

from tests.helpers.letters import dates, doubts, letter

COMPUTED = "2026-03-16 computed"
WEEKLY = "Pursuant to Regulation 40.6(d), Larkspur Futures Exchange, LLC submits its weekly notification."


@pytest.mark.parametrize(
    "sentence",
    [
        "The Amendment will become effective on March 23, 2026.",
        "These amendments will be effective as of 23 March 2026.",
        "The change is effective trade date March 23, 2026.",
        "The changes take effect with the open of trading for trade date Monday, March 23, 2026.",
        "The Exchange intends to implement the amendments on 3/23/2026.",
        "LFX plans to implement these changes for the start of business on trade date March 23, 2026.",
        "Effective March 23, 2026, the Exchange will amend Rule 101.",
        "Effective on March 23, 2026, and pending all relevant CFTC regulatory review periods, "
        "fees will fall.",
        "On March 23, 2026, the amendments will go into effect.",
        "Beginning March 23, 2026, the lower fee applies.",
        "The amendments will be implemented on March 23, 2026.",
        "The intended date of implementation is March 23, 2026.",
        "The amendments apply to trades made from March 23, 2026 (the “Effective Date”).",
        "Absent Commission objection, this submission will become effective March 23, 2026.",
        "The amendments, which the Board approved on February 3, 2026, will become effective on "
        "March 23, 2026.",
        "The amendments were approved by the Board and will take effect at 5:00 p.m. CT on March 23, 2026.",
        "The amendments are effective March 23, 2026, which is more than ten business days "
        "after this filing.",
        "The amendments take effect on Monday, March 23.",
        "The amendments become effective March 23, 2026, beginning with the June 2026 contract month.",
        "In accordance with Commission Regulation 40.6(b), LFX plans to implement it on March 23, 2026.",
        "The fee is effective for all trades executed on or after March 23, 2026.",
        "On March 2, 2026, the Board made the change effective March 23, 2026.",
        "The amendments become effective at 12:01 a.m. ET March 23, 2026.",
        "The amendments become effective with the March 23, 2026 trading session.",
        "Effective Date:\tMarch 23, 2026",
        "Effective Date: March 23, 2026",
        "The new limit will be in force as of March 23, 2026 for all contract months, such as May 2026.",
        "The Exchange has moved the effective date to March 23, 2026.",
        "The rule applies to orders entered on and after March 23, 2026.",
        "The Exchange plans to adopt the amendment for trade date March 23, 2026.",
        "The amendments to the Wheat Index rules are effective March 23, 2026.",
        "The revised Index Methodology Guide will be effective March 23, 2026.",
        "The amendments take effect on March 23, 2026.¹",
        "This submission replaces Submission No. 26-04 and will be effective on March 23, 2026.",
        "The amendments take effect on March 23, 2026, and the Exchange will notify members if "
        "questions arise.",
    ],
)
def test_a_stated_date(sentence):
    found = letter(sentence)
    assert (dates(found), doubts(found)) == (["2026-03-23 stated"], [])


def test_a_date_keeps_its_sentence():
    (when,) = letter(
        "Fees fall. ICE Clear U.S. The change is effective March 23, 2026. No one objects."
    ).dates
    assert when.sentence == "The change is effective March 23, 2026."


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments will become effective on or about March 23, 2026.",
        "The Amendment will become effective on or after March 23, 2026, on a date to be "
        "announced by notice.",
        "The changes take effect on March 23, 2026, or such later date as the Exchange may determine.",
        "The changes will go live on, or after, 23 March 2026.",
        "The rule will be effective no earlier than March 23, 2026.",
        "The Exchange expects to implement the change on March 23, 2026.",
        "Subject to the SEC's approval, the amendments will take effect on March 23, 2026.",
        "The amendments take effect on March 23, 2026, provided that testing is complete.",
        "The amendments will be effective on the later of March 23, 2026 or the end of the migration.",
        "The amendments will not be implemented before March 23, 2026.",
        "The amendments take effect on Friday, March 23, 2026.",  # it is a Monday
    ],
)
def test_an_approximate_date(sentence):
    assert dates(letter(sentence)) == ["2026-03-23 approximate"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Effective Sunday, March 22, 2026, for trade date Monday, March 23, 2026, the tick is halved.",
        "It is effective on Sunday, March 22 for trade date Monday, March 23, 2026.",
        "It takes effect for trade date March 23, 2026 (beginning at 5:00 p.m. on Sunday, March 22, 2026).",
        "It is effective March 23, 2026. It is effective on March 22, 2026 for trade date March 23, 2026.",
        "It is effective at 6 p.m. on March 22, 2026 for the March 23, 2026 trading session.",
    ],
)
def test_a_sunday_and_its_trade_date_are_one_date(sentence):
    assert dates(letter(sentence)) == ["2026-03-22 stated trade 2026-03-23"]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The amendments take effect ten (10) business days after the date of this filing.", COMPUTED),
        ("The rule will be effective on the 15th business day following submission.", "2026-03-23 computed"),
        ("The rule will be effective 30 days after this letter.", "2026-04-01 computed"),
        ("Since members need notice of any rise, it takes effect 30 days from today.", "2026-04-01 computed"),
        ("The rules require a report and will take effect 30 days after filing.", "2026-04-01 computed"),
        ("The fee will be zero during the third quarter only.", "2026-07-01 stated ends 2026-09-30"),
        ("The amendments will take effect on a date to be announced.", "None approximate"),
        ("The Exchange will announce the implementation date by notice.", "None approximate"),
        ("The amendments become effective upon the launch of the new trading system.", "None approximate"),
        ("The rule is effective five business days after notice to members.", "None approximate"),
        ("The amendments will take effect upon expiry of the review period.", COMPUTED),
        ("It is effective the fırst business day after filing.", COMPUTED),  # a misread letter
        ("The amendments are effective immediately.", "2026-03-02 stated"),
        ("The amendments will take effect in the third quarter of 2026.", "None approximate"),
        ("The amendments will become effective in June 2026.", "None approximate"),
    ],
)
def test_a_date_that_is_not_named(sentence, expected):
    assert dates(letter(sentence)) == [expected]


@pytest.mark.parametrize(
    "sentence",
    [
        "This year, the holiday falls on April 3, 2026.",
        "The current schedule became effective on January 5, 2026.",
        "The rule has been in effect since June 1, 2020.",
        "The Exchange adopted the present limits effective May 1, 2024.",
        "Submission No. 26-04 will become effective on March 9, 2026.",
        "The index will launch on April 1, 2026.",
        "The index provider's methodology change takes effect on April 1, 2026.",
        "The amendments answer the Commission's final rule, which takes effect on July 1, 2026.",
        "The change is effective beginning with the December 2026 contract month.",
        "The contract now listed expires on June 19, 2026.",
        "The amendments will not take effect on March 23, 2026.",
        "(b) The fee is {--$1--}{++$2++}, effective January 1, 2027.",
        "Members may comment until March 10, 2026.",
        "The amendments give members a cost-effective hedge for the auction on April 1, 2026.",
        "Under the amended rule, a suspension is effective immediately.",
        "The rule lets the Exchange implement limits at a time to be determined by the committee.",
        "For example, a trade made on April 6, 2026 would settle on April 7, 2026.",
        "The Exchange will hold a test of the implementation on March 14, 2026.",
    ],
)
def test_other_dates_are_not_taken(sentence):
    assert dates(letter(sentence)) == [COMPUTED]


def test_a_date_before_the_letter_is_taken_if_it_is_promised():
    assert dates(letter("The amendments will become effective on March 23, 2025.")) == ["2025-03-23 stated"]
    assert dates(letter("The amendments became effective on February 23, 2026.")) == [
        "2026-02-23 approximate"
    ]


def test_a_listing_dates_a_product_unless_the_rules_have_their_own_date():
    listing = "The Exchange intends to list the contract on March 24, 2026."
    assert dates(letter(listing)) == ["2026-03-24 stated"]
    assert dates(letter(f"{listing} The rules take effect on March 23, 2026.")) == ["2026-03-23 stated"]


def test_two_dates_for_the_same_thing_are_both_shown():
    found = letter("The amendments take effect on March 23, 2026.\n\nThey are effective March 30, 2026.")
    assert dates(found) == ["2026-03-23 approximate"]
    assert "March 23, 2026" in found.dates[0].sentence
    assert "March 30, 2026" in found.dates[0].sentence


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "The amendments to Rule 101 take effect on March 23, 2026 and those to Rule 102 on May 1, 2026.",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
        (
            "The amendments to Rules 101 and 102 take effect March 23, 2026 and May 1, 2026, respectively.",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
        (
            "Effective March 23, 2026, LFX amends Rule 101, and effective May 1, 2026, it amends Rule 102.",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
        (
            "The amendments take effect on March 23, 2026, except that Rule 102 takes effect on May 1, 2026.",
            ["2026-03-23 stated", "2026-05-01 stated 102"],
        ),
        (
            "Except for Chapter 7, the changes are effective March 23, 2026. Chapter 7 is "
            "effective May 1, 2026.",
            ["2026-03-23 stated", "2026-05-01 stated ch7"],
        ),
        (
            "The changes are effective March 23, 2026, but Rule 102 takes effect on a date to be announced.",
            ["2026-03-23 stated", "None approximate 102"],
        ),
        (
            "LFX amends Rules 101 and 102. The amendment to Rule 102 will be effective on May 1, 2026.",
            [COMPUTED, "2026-05-01 stated 102"],
        ),
        (
            "LFX amends Rules 101 and 102. The amendments to Rules 101 and 102 take effect on May 1, 2026.",
            ["2026-05-01 stated"],
        ),
        (
            "LFX amends Rule 101. This takes effect on March 23, 2026.\n\n"
            "LFX amends Rule 102. This change takes effect on May 1, 2026.",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
        (
            "LFX amends Rule 101.\n\nLFX also amends Rule 102. This change takes effect on May 1, 2026.",
            [COMPUTED, "2026-05-01 stated 102"],
        ),
        (
            "Except for Rule 101(b), which takes effect on May 1, 2026, they take effect on March 23, 2026.",
            ["2026-03-23 stated", "2026-05-01 stated 101(b)"],
        ),
        (
            "The amendments take effect as follows:\n\n• Rule 101: March 23, 2026\n\n• Rule 102 "
            "- May 1, 2026",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
        (
            "Effective Date\tRule\tChange\nMarch 23, 2026\t101\tListed\nMay 1, 2026\t102(b), 103\tHours",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 103 102(b)"],
        ),
        (
            "The amendments take effect on March 23, 2026 for Rule 101 and on May 1, 2026 for Rule 102.",
            [COMPUTED, "2026-03-23 stated 101", "2026-05-01 stated 102"],
        ),
    ],
)
def test_rules_with_their_own_dates(body, expected):
    assert dates(letter(body)) == expected


@pytest.mark.parametrize(
    "body",
    [
        "The amendments will be in effect from March 23, 2026 through June 30, 2026.",
        "The amendments take effect on March 23, 2026 and will expire on June 30, 2026.",
        "The amendments take effect on March 23, 2026. They will remain in effect until June 30, 2026.",
        "The amendments take effect on March 23, 2026. The rule will revert on July 1, 2026.",
        "They take effect on March 23, 2026 and will cease to be effective after June 30, 2026.",
        "The temporary change is effective March 23, 2026 to June 30, 2026.",
    ],
)
def test_a_temporary_amendment(body):
    assert dates(letter(body)) == ["2026-03-23 stated ends 2026-06-30"]


@pytest.mark.parametrize(
    "body",
    [
        "The amendments will extend the program through June 30, 2026. They take effect on March 23, 2026.",
        "The amendments take effect on March 23, 2026 for contracts expiring on June 30, 2026.",
        "Effective March 23, 2026, the Exchange extends the fee program through June 30, 2026.",
        "The amendments take effect on March 23, 2026. Members have until June 30, 2026 to comply.",
    ],
)
def test_the_end_of_something_else_does_not_end_the_amendment(body):
    assert dates(letter(body)) == ["2026-03-23 stated"]


@pytest.mark.parametrize(
    "body",
    [
        "Rule\tDescription\tEffective Date\n101\tTypo\t2/23/2026\n4.02\tBrands\tFebruary 25, 2026",
        "These amendments were made effective:\n\n1. Rule 101, on February 23, 2026.\n\n2. Rule "
        "4.02, on 2/25/26.",
        "On February 23, 2026, the Exchange amended Rule 101. Effective February 25, 2026, it "
        "revised Rule 4.02.",
        "Rule 101 was amended effective February 23, 2026.\n\nRule 4.02 was revised on February 25, 2026.",
    ],
)
def test_a_weekly_notification_dates_each_rule(body):
    found = letter(body, opening=WEEKLY)
    assert dates(found) == ["2026-03-02 computed", "2026-02-23 stated 101", "2026-02-25 stated 4.02"]
    assert found.named_rules == ("101", "4.02")


def test_a_weekly_notification_may_give_only_its_week():
    found = letter("Rule 101 was made effective during the week of February 23, 2026.", opening=WEEKLY)
    assert dates(found) == ["2026-02-23 approximate"]


def test_an_emergency_rule_is_in_force_before_it_is_filed():
    head = "March 2, 2026\n\nRe: Emergency Rule Certification"
    found = letter("The amendment took effect on March 1, 2026 and expires on March 6, 2026.", head=head)
    assert found.regulations == ("40.6(a)", "40.6(a)(6)")
    assert dates(found) == ["2026-03-01 stated ends 2026-03-06"]
    at_once = "LFX reports that on February 28, 2026 its Board adopted a rule, effective immediately."
    assert dates(letter(at_once, head=head)) == ["2026-02-28 stated"]
    acted = "On February 28, 2026, after the storm, the Board moved the delivery point with immediate effect."
    assert dates(letter(acted, head=head)) == ["2026-02-28 stated"]
    assert doubts(letter("The Board acted on February 28, 2026.", head=head))
    assert dates(letter(head=head)) == ["2026-03-02 computed"]


def test_a_computed_date_has_the_other_one_across_a_closure():
    assert letter(head="December 12, 2019").dates[0].later == date(2019, 12, 30)
    when = letter(head="December 15, 2025").dates[0]
    assert (when.day, when.earlier, when.later) == (date(2026, 1, 2), date(2025, 12, 30), None)


def test_a_computed_date_reports_a_later_day_that_it_passed_over():
    sentence = "We hope for April 3, 2026, having begun on May 1, 2025."
    assert doubts(letter(sentence)) == [sentence]


def test_a_delisting_needs_no_wait():
    assert dates(letter("LFX will delist Barley futures, which have no open interest.")) == [
        "2026-03-02 computed"
    ]
    assert dates(letter("LFX will delist Barley futures, which have open interest.")) == [COMPUTED]


def test_without_a_filing_date_nothing_is_computed():
    assert letter(head="Re: Fees").dates == ()


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("No sooner than April 1, 2026, the amendments will go into effect.", ["2026-04-01 approximate"]),
        ("The amendments will not take effect until 5/1/2026.", ["2026-05-01 stated"]),
        (
            "It adopts a temporary rule for the period April 1, 2026 to May 1, 2026.",
            ["2026-04-01 stated ends 2026-05-01"],
        ),
        (
            "The amendment is effective upon filing as an emergency rule, and will lapse on March 9, 2026.",
            ["2026-03-02 stated ends 2026-03-09"],
        ),
    ],
)
def test_dates_that_are_given_by_a_limit(body, expected):
    assert dates(letter(body)) == expected


@pytest.mark.parametrize(
    "second",
    [
        "The amendment to Rule 102 will follow on May 4, 2026.",
        "Stage 2, covering Rule 102, will be rolled out on May 4, 2026.",
    ],
)
def test_a_part_that_comes_later(second):
    found = letter(f"LFX amends Rules 101 and 102. The amendments take effect on March 23, 2026. {second}")
    assert (dates(found), doubts(found)) == (["2026-03-23 stated", "2026-05-04 stated 102"], [])


def test_something_else_that_follows_gives_no_date():
    assert dates(letter("A reminder will follow on May 4, 2026.")) == [COMPUTED]


def test_the_day_of_a_notice_to_the_market_raises_nothing():
    found = letter("They take effect on March 23, 2026. A bulletin will be circulated on March 9, 2026.")
    assert (dates(found), doubts(found)) == (["2026-03-23 stated"], [])


def test_a_target_is_approximate():
    assert dates(letter("LFX is targeting March 23, 2026 for go-live.")) == ["2026-03-23 approximate"]


def test_a_date_that_was_once_announced_gives_way_to_the_new_one():
    told = "In Submission No. 26-04, LFX told members that these changes would take effect on March 9, 2026."
    found = letter(f"{told} LFX is postponing the effective date to March 23, 2026.")
    assert (dates(found), doubts(found)) == (["2026-03-23 stated"], [])


def test_a_date_that_was_once_announced_is_used_if_there_is_no_other():
    found = letter("LFX told members that the amendments would take effect on March 23, 2026.")
    assert dates(found) == ["2026-03-23 approximate"]


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments will take effect after the May 2026 contract expires.",
        "The new rate will be effective following the settlement of the May 2026 futures.",
        "The amendments will apply as soon as the clearing house is ready.",
    ],
)
def test_a_change_that_waits_for_an_event_is_pending(sentence):
    assert dates(letter(sentence)) == ["None approximate"]


def test_an_expiry_that_only_explains_a_stated_day_leaves_it_stated():
    found = letter("They take effect on March 23, 2026, after the expiry of the March 2026 contract.")
    assert dates(found) == ["2026-03-23 stated"]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("On February 25, 2026, LFX made two clerical corrections to Rule 101.", "2026-02-25 stated"),
        ("The Board yesterday adopted a rule, which took effect immediately.", "2026-03-01 approximate"),
        ("The rule took effect immediately.", "2026-03-02 approximate"),
        ("The Board has adopted a rule, effective immediately.", "2026-03-02 stated"),
    ],
)
def test_a_change_that_is_reported_afterwards_dates_from_the_deed(sentence, expected):
    assert dates(letter(sentence, opening=WEEKLY)) == [expected]
