import pytest

from tests.helpers.letters import dates, doubts, letter

STARTS = "The amendments will become effective on April 1, 2026."


@pytest.mark.parametrize(
    "ending",
    [
        "They are temporary and will lapse at the end of June 2026.",
        "They will remain in effect through the end of June.",
        "The changes apply through June 2026.",
        "They will stay in place until the end of the second quarter.",
        "The temporary amendments sunset at 4:00 p.m. CT on June 30, 2026.",
        "The fee will revert to $1 on July 1, 2026.",
        "The fee will return to its current level after June 30, 2026.",
        "On July 1, 2026, the prior fee will be restored.",
        "Effective July 1, 2026, the rule will revert to its current text.",
        "Beginning July 1, 2026, the standard fee will apply again.",
        "After June 30, 2026, the reduced fee will no longer apply.",
        "The end date of the program is June 30, 2026.",
        "The pilot will conclude on June 30.",
        "The waiver, unless extended, expires at the close of business on June 30, 2026.",
        "The Exchange will restore the prior fee on July 1, 2026.",
        "The Exchange will waive the fee through June 30, 2026.",
        "The reduced rate will be available until 30 June 2026, after which the fee will be $2.",
    ],
)
def test_a_last_day(ending):
    assert dates(letter(f"{STARTS} {ending}")) == ["2026-04-01 stated ends 2026-06-30"]


@pytest.mark.parametrize(
    "body",
    [
        "The amendments will become effective on April 1, 2026 for a three-month pilot period.",
        "The amendments take effect on April 1, 2026 and will remain in effect for ninety-one (91) days.",
        f"{STARTS} They will expire three months after the effective date.",
        "Effective April 1, 2026, LFX will halve the fee for three months.",
        "The pilot will start on April 1, 2026 and last three months.",
        f"{STARTS} They will lapse 13 weeks later.",
        f"{STARTS} The pilot will run for an initial period of three (3) months.",
        f"{STARTS} The Exchange is adopting them as a three-month pilot.",
    ],
)
def test_a_length_of_time(body):
    assert dates(letter(body)) == ["2026-04-01 approximate ends 2026-06-30"]


@pytest.mark.parametrize(
    ("body", "last"),
    [
        ("The amendments are effective April 1-30, 2026.", "2026-04-30"),
        ("The amendments are effective April 1, 2026 through December 31.", "2026-12-31"),
        ("The amendments are effective from April 1 through December 31, 2026.", "2026-12-31"),
        (f"{STARTS} They will apply for the remainder of 2026.", "2026-12-31"),
        (f"{STARTS} They expire at year-end.", "2026-12-31"),
        (f"{STARTS} They remain in force through January.", "2027-01-31"),
    ],
)
def test_an_end_that_leaves_out_its_month_or_year(body, last):
    found = letter(body)
    assert (dates(found), doubts(found)) == ([f"2026-04-01 stated ends {last}"], [])


@pytest.mark.parametrize(
    ("ending", "expected"),
    [
        ("The amendment to Rule 102 expires on June 30, 2026.", "102"),
        ("The amendment to Rule 101(b) will remain in effect until June 30, 2026.", "101(b)"),
    ],
)
def test_only_a_part_ends(ending, expected):
    found = letter(f"LFX amends Rules 101 and 102. {STARTS} {ending}")
    assert dates(found) == ["2026-04-01 stated", f"2026-04-01 stated {expected} ends 2026-06-30"]


@pytest.mark.parametrize(
    "other",
    [
        "The current waiver expires on March 31, 2026.",
        "The rule provides that a suspension will remain in effect for 30 days.",
        "The Exchange will raise the limit for the three months nearest to expiry.",
        "A halt lasts for the duration of the halt in the cash market.",
        "Any emergency action will expire after 90 days.",
        "The options now listed expire on June 19, 2026.",
        "The Commission's order will expire on June 30, 2026.",
    ],
)
def test_the_end_of_something_else_raises_nothing(other):
    found = letter(f"{STARTS} {other}")
    assert (dates(found), doubts(found)) == (["2026-04-01 stated"], [])


def test_an_end_in_the_paragraph_on_one_rule_is_that_rules_and_is_reported():
    ending = "This amendment expires on June 30, 2026."
    found = letter(f"{STARTS}\n\nLFX amends Rule 101. {ending}\n\nLFX also amends Rule 102.")
    assert dates(found) == ["2026-04-01 stated", "2026-04-01 stated 101 ends 2026-06-30"]
    assert doubts(found) == [ending]


def test_a_reversion_with_no_start_may_be_the_change_itself():
    found = letter("The fee will revert to $1 on April 1, 2026.")
    assert (dates(found), len(doubts(found))) == (["2026-03-16 computed"], 1)


@pytest.mark.parametrize(
    "body",
    [
        f"{STARTS} They will remain in effect for thirteen weeks, until June 30, 2026.",
        f"{STARTS} They will apply for a period of three (3) months through June 30, 2026.",
        "The term of the rebate program will be April 1, 2026 through June 30, 2026.",
        "The pilot period is April 1, 2026 to June 30, 2026, unless sooner terminated by LFX.",
        "They take effect on April 1, 2026 and continue until the earlier of June 30, 2026 or such time as "
        "the Exchange terminates the program.",
    ],
)
def test_a_term_with_a_first_and_a_last_day(body):
    found = letter(body)
    assert dates(found) == ["2026-04-01 stated ends 2026-06-30"]
    assert [doubt for when in found.dates for doubt in when.doubts if not doubt.topic] == []


@pytest.mark.parametrize("verb", ["remain in effect", "apply", "be available"])
@pytest.mark.parametrize(
    "event", ["the day on which volume reaches 5,000 lots", "the launch of the new system"]
)
def test_an_event_that_may_end_it_sooner_is_reported(verb, event):
    ending = f"They will {verb} until the earlier of June 30, 2026 or {event}."
    found = letter(f"{STARTS} {ending}")
    assert (dates(found), doubts(found)) == (["2026-04-01 stated ends 2026-06-30"], [ending])


def test_a_right_to_change_the_start_is_still_a_hedge():
    found = letter("The amendments take effect on April 1, 2026, unless modified by the Exchange.")
    assert dates(found) == ["2026-04-01 approximate"]
