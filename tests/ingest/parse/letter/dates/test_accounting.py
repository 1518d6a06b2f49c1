import pytest

from tests.helpers.letters import dates, doubts, letter

STARTS = "The amendments will become effective on April 1, 2026."


@pytest.mark.parametrize(
    "sentence",
    [
        "The fee change, however, will not apply until June 1, 2026.",
        "Members will first be billed at the new rate on June 1, 2026.",
        "The Exchange will not enforce the limit before July 1.",
        "The second half of the increase kicks in on 1 October 2026.",
        "The new limits will follow in September 2026.",
        "The waiver will be withdrawn sometime in the fourth quarter.",
        "The higher fee will be phased in over six months.",
        "The reporting requirement will take effect 60 days after this filing.",
        "The limit change will become operative 30 days thereafter.",
        "The amendments will be implemented in two phases.",
        "The amendments are temporary.",
        "The Exchange will not apply the change to existing members for the first six months.",
        "For Oat futures the date is one week later.",
        "The Program has a term of two years.",
        "The amendments expire on 6/30.",
        "If the license is not signed in time, the Exchange will shelve the amendment.",
        "Nothing will be owed for June and July 2026.",
        "The limit change will follow later this year.",
        "The limit change will take effect with the next software release.",
        "The lower fee is good through Labor Day.",
        "The reduction is for April only.",
        "After 90 days the fee goes back to $1.",
        "The amendments apply retroactively to January 1, 2026.",
        "Members will have a 90-day grace period.",
        "After the tests, members will pay the new fee on June 1, 2026.",
        "This date assumes that the SEC approves the companion filing.",
        "LFX will make the second change on May 4, 2026.",
        "The Exchange is temporarily raising the limit.",
        "The amendments will remain in effect until the trading floor reopens.",
        "The waiver will continue until further notice.",
        "The pilot will end when volume reaches 10,000 lots.",
        "The changes will expire on the earlier of the migration or December 31, 2026.",
        "The amendments will remain in effect for at least six months.",
        "The Exchange may delay the implementation if members are not ready.",
        "The block trade change will take effect on a date to be announced.",
    ],
)
def test_what_is_tied_to_the_change_and_not_used_is_reported(sentence):
    assert doubts(letter(f"{STARTS} {sentence}")) == [sentence]


@pytest.mark.parametrize(
    "sentence",
    [
        "The Board approved the amendments on February 3, 2026 and will next meet on May 12, 2026.",
        "The Exchange will report to its board on the new fee at the end of June 2026.",
        "The Exchange will review the fee after six months.",
        "Submission No. 26-04 will become effective on March 9, 2026.",
        "The fee was last changed on January 5, and a temporary waiver was in place during 2025.",
        "The Commission's final rule takes effect on July 1, 2026.",
        "The index provider has announced that it will change its method on June 22, 2026.",
        "The Department of Agriculture will release its crop estimate on May 12, 2026.",
        "Exhibit A shows how the text differs from the version effective as of March 9, 2026.",
        "A notice to members will be issued on March 17, 2026.",
        "Harbor Clearing will make a similar change on May 4, 2026.",
        "The amendments follow a change by Harbor Indices that takes effect on March 23, 2026.",
        "The fee holiday that the Exchange certified last year ends on May 31, 2026.",
        "These changes implement Regulation 39.13, for which the compliance date is January 27, 2027.",
        "The rule is effective in deterring manipulation when markets are volatile.",
        "The new fee will be assessed monthly and is due within 30 days.",
        "Harbor Metals announced in January that it will cease publishing its prices on December 31, 2026.",
        "A notice said that the change would take effect on February 2, 2026.",
        "The amendments shorten the deadline from 5 days to 3 days.",
        "Testing will be available from March 14, 2026.",
        "The Exchange will be closed on April 3, 2026.",
        "They apply to the December 2026 contract month and beyond.",
        "The last trading day of the June 2026 contract is June 19, 2026.",
        "The Exchange will list the contract on April 6, 2026.",
        "For example, a trade made on April 6, 2026 would settle on April 7, 2026.",
        "The effective date is more than ten business days after the date of this filing.",
        "The amendments will not take effect until the Commission's review period has ended.",
        "The amendments allow the Exchange to halt trading temporarily if prices move too far.",
        "The amendments require a report within 30 days after the end of each quarter.",
        "The new rule applies to the Three-Month Rate futures.",
        "The amendments are subject to Core Principle 7.",
        "The amendments were adopted following approval by the Board.",
        "The Exchange will implement surveillance if volume grows.",
        "The amended rule requires approval by the Exchange before a transfer.",
        "The current fee remains in effect through March 31, 2026.",
        "Month\tExpiry\nJune\tJune 19, 2026",
    ],
)
def test_other_dates_periods_and_conditions_raise_nothing(sentence):
    found = letter(f"{STARTS}\n\n{sentence}")
    assert (dates(found), doubts(found)) == (["2026-04-01 stated"], [])


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments, other than those to Rule 101(b), take effect on April 1, 2026.",
        "Effective April 1, 2026, and for six months thereafter, the fee is $0.",
        "Effective April 1, 2026, LFX will lower the fee while the floor is closed.",
        "The amendments take effect on the first trading day of the month following certification.",
        "The amendments take effect on April 31, 2026.",
        "The amendments will be effective on the Go-Live Date.",
        "The amendments will be effective next Monday.",
        "Each of the amendments will take effect on the date shown in Exhibit B.",
        "The increase will apply beginning with the December 2027 contract.",
    ],
)
def test_the_unread_part_of_the_dating_sentence_is_reported(sentence):
    assert doubts(letter(sentence)) == [sentence]


AWAITED = [
    "They take effect on the later of ten business days after filing and the launch of the platform.",
    "Upon receipt of SEC approval, LFX will amend its rules.",
    "The change will not be implemented until the Exchange has received every regulatory approval.",
    "LFX will not implement the proposed rule change until it is approved by the SEC.",
    "The amendments are subject to approval by the Securities and Exchange Commission.",
    "Implementation is contingent on the closing of the merger.",
    "The amendments will take effect once members have moved to the new system.",
    "Once the Bank of England has given its non-objection, the changes will go live.",
    "LFX intends to make the changes effective following completion of the migration.",
    "The rule takes effect ten business days after filing or upon SEC approval, whichever is later.",
]


@pytest.mark.parametrize("sentence", AWAITED)
def test_a_change_that_awaits_something_has_no_date(sentence):
    assert dates(letter(sentence)) == ["None approximate"]


@pytest.mark.parametrize("sentence", AWAITED)
def test_a_day_that_awaits_something_is_not_fixed(sentence):
    found = letter(f"{STARTS} {sentence}")
    assert (dates(found), doubts(found)) == (["2026-04-01 approximate"], [sentence])


def test_a_count_of_days_gives_way_to_an_awaited_approval():
    counted = "The amendments take effect ten business days after this filing."
    assert dates(letter(f"{counted} {AWAITED[0]}")) == ["None approximate"]


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments become effective on April 1, 2026 (counting from a filing date of March 3, 2026).",
        "The amendments will become effective on April 1, 20262.",
        "The amendments will become effective on April 1, 2026.2 Members have been told.",
        "Subject to the CFTC's review, the amendments take effect upon the open of trading on April 1, 2026.",
    ],
)
def test_a_certain_date_stays_certain(sentence):
    found = letter(sentence)
    assert (dates(found), doubts(found)) == (["2026-04-01 stated"], [])


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"{STARTS} The amendment to Rule 101(b)(2) takes effect on June 1, 2026.", "101(b)(2)"),
        (f"{STARTS} Paragraph (b) of Rule 101 takes effect on June 1, 2026.", "101(b)"),
        (f"LFX amends Rule 101. {STARTS} Paragraph (b-1) takes effect on June 1, 2026.", "101(b-1)"),
        (f"{STARTS} Rule 101(a)(1), (2) and (c) take effect on June 1, 2026.", "101(a)(1) 101(a)(2) 101(c)"),
        (f"{STARTS} Rule 101(b) through (d) take effect on June 1, 2026.", "101(b) 101(c) 101(d)"),
        (f"{STARTS} Rule 524.B. will take effect on June 1, 2026.", "524.B"),
    ],
)
def test_a_provision_has_its_own_date(body, expected):
    found = letter(body)
    assert (dates(found), doubts(found)) == (["2026-04-01 stated", f"2026-06-01 stated {expected}"], [])
