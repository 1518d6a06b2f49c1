"""Words of time are reported by default, whatever verb they go with."""

from datetime import date

import pytest

from tests.helpers.letters import dates, doubts, letter

STARTS = "The amendments will become effective on April 1, 2026."


@pytest.mark.parametrize(
    "sentence",
    [
        "The surcharge pays for the engine and will be collected until $2 million is raised.",
        "This timetable assumes that the clearing house has finished its migration.",
        "LFX will not switch over to the ten-minute window until every member has passed testing.",
        "The shorter reporting window will follow four weeks later.",
        "The Exchange will start enforcing the window on the Tuesday after Labor Day.",
        "Members will see the new rate from the next billing cycle.",
        "The discount goes away after twelve months.",
        "Market makers keep the old rebate for another quarter.",
        "The higher margin is being imposed for the election week.",
        "The Exchange cannot turn on the new order type until its vendor certifies the release.",
        "The Exchange will honor the old rate for a further sixty days.",
        "Clearing members get three months to come into line with the new minimum.",
        "The new hub becomes deliverable once the pipeline is commissioned.",
        "The rebate is payable for as long as the market maker agreement stands.",
        "LFX will flip the switch when the vendor delivers the software.",
        "The higher limit is a stopgap for the rest of the harvest.",
        "Should the merger fall through, the Exchange will abandon the proposal.",
        "The changes ride on the clearing house's release, and will slip if the release does.",
        "The Exchange will bring in the lower tick over the summer.",
        "The amendments lower the fee until the floor reopens.",
        "Enforcement begins after a two-month transition.",
        "The reduced fee is meant to last one year.",
        "The Exchange will hold off on the increase pending the outcome of the litigation.",
        "The Exchange expects to keep the relief in place through the hurricane season.",
        "The wider price band is a short-term response and will be unwound when volatility subsides.",
        "Existing members are exempt from the higher minimum for eighteen months.",
        "The clearing house will activate the new margin model in the weekend after member testing closes.",
        "Go-live is tied to the vendor's delivery of the new gateway.",
        "The rebate stops once a participant class of ten firms has been reached.",
        "LFX reserves the right to move the start by up to two weeks.",
        "The revised tick will be switched on product by product over the following three weeks.",
        "The incentive is available for the first 90 days of trading.",
        "Nothing changes for customers until the clearing house adopts a matching rule.",
        "The second tranche of the increase is due a year later.",
        "The amendments to Rule 7 are held over to the next scheduled rulebook update.",
        "The Exchange will begin collecting the fee with the first full month after launch.",
        "The waiver covers the first two quarters of trading.",
        "The new hours start when clocks go back in the fall.",
        "The lower margin will be revoked if open interest exceeds 50,000 lots.",
        "The Exchange will suspend the requirement during the migration.",
    ],
)
def test_unused_words_of_time_are_reported(sentence):
    assert doubts(letter(f"{STARTS}\n\n{sentence}")) == [sentence]


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments clarify when a trade is deemed executed.",
        "The Exchange consulted its members for several months before proposing the change.",
        "The new limit is conservative when compared with deliverable supply.",
        "The Exchange will make the amended Rulebook available once it is effective.",
        "The amendments add Juneteenth to the list of holidays.",
        "The amendments provide that a halt ends ten minutes after it begins.",
        "The amended rule requires a member to keep records for five years.",
        "The new fee applies when a member cancels an order.",
        "The Exchange will cancel resting orders if a member disconnects.",
        "The amendments extend the time to answer charges from 14 days to 20 days.",
        "The limit remains below 25% of deliverable supply, based on a three-year average.",
        "The Exchange reviewed twelve months of trade data in setting the new threshold.",
        "The Exchange believes that the change will improve liquidity during the overnight session.",
        "The change reduces risk while preserving access to the market.",
        "The Exchange will notify participants at least one week before implementation.",
        "The revised rule will be available upon request.",
        "The new limit applies during the last three trading days of the spot month.",
        "The Exchange will continue to monitor the market after the change.",
        "The amendments add a procedure for reopening after a halt.",
        "Rule 5 currently gives a respondent ten days to appeal.",
        "The Exchange will bill the fee on the first business day of each month.",
        "The amendments move the close on Friday to 4:00 p.m.",
        "The Program is open to any member that has traded for six months.",
        "The Board adopted the amendments after consulting members for two months.",
        "The Exchange proposes the change following a review of its fees.",
        "If you have any questions about the amendments, please call.",
        "The fee depends on the member's volume.",
        "The Exchange will determine the final settlement price on the last trading day.",
        "The Exchange will publish the settlement price as soon as practicable.",
        "The Exchange will apply the new margin to positions held for more than two days.",
        "The change affects only trades executed after the close.",
        "The Exchange will assume responsibility for the new reports.",
        "The amendments delete a reference to a program that ended three years ago.",
        "The amendments conform the rules after the recent reorganization.",
        "The new contract will be cash settled on the business day following the last trading day.",
        "The revised procedure gives a clearing member two business days to cure a deficiency.",
        "If the settlement price cannot be determined, the Exchange will use the prior day's price.",
        "The Exchange will calculate the new rate using a thirty-day lookback.",
        "The amendments increase the fine for a second violation within twelve months.",
        "The proposed change will not impose any burden on competition.",
        "The Exchange will aggregate positions when determining compliance with the new limit.",
        "The changes were discussed with members over the last six months.",
        'The amendments replace the term "Business Day" with "Trading Day" throughout the Rulebook.',
        "Trading in the new contract will terminate on the third Friday of the contract month.",
        "The Program rewards participants for quoting during Asian hours.",
        "The amendments shorten the notice period to five business days.",
        "The Exchange will list twelve consecutive months and two quarterly months.",
        "The new rule protects customers in the event of a member default.",
        "The Exchange has the capacity to surveil the product and will do so after launch.",
        "The revised limit represents 12% of average monthly supply over three years.",
        "The fee is waived if the trade is busted.",
        "The amendments remove the requirement that a member wait five seconds before crossing.",
        "The clearing house will return excess collateral on the next business day.",
        "Deletions are struck through, while additions are underlined in the amended rules.",
        "The Exchange will review the submission with staff if that would be helpful.",
        "The change is intended to reduce congestion at the end of the month.",
        "Upon a default, the clearing house will auction the portfolio under the amended rule.",
        "The amendments update the list of approved warehouses following the closure of a facility.",
    ],
)
def test_a_rules_content_and_history_are_explained(sentence):
    found = letter(f"{STARTS}\n\n{sentence}")
    assert (dates(found), doubts(found)) == (["2026-04-01 stated"], [])


@pytest.mark.parametrize(
    ("sentence", "ending"),
    [
        ("The surcharge will be collected until the new engine is paid for.", True),
        ("The Exchange will suspend the requirement during the migration.", True),
        ("The Exchange will not switch to the new window until members are ready.", False),
        ("The revised fee is owed from the first day of the month following expiry of the lease.", False),
    ],
)
def test_a_doubt_is_about_the_end_or_the_start(sentence, ending):
    (when,) = letter(sentence).dates
    assert [doubt.ending for doubt in when.doubts] == [ending]


@pytest.mark.parametrize(
    "rest",
    [
        ", after which the old fee applies.",
        ". They expire on June 30, 2026 unless the Board extends them.",
        ". When it ends, the fee is $1.",
    ],
)
def test_words_that_restate_an_end_raise_nothing(rest):
    found = letter(f"The amendments will run from April 1, 2026 through June 30, 2026{rest}")
    assert (dates(found), doubts(found)) == (["2026-04-01 stated ends 2026-06-30"], [])


@pytest.mark.parametrize(
    ("words", "day"), [("yesterday", date(2026, 3, 1)), ("on Friday", date(2026, 2, 27))]
)
def test_an_emergency_rule_may_date_from_a_day_that_is_named_by_the_way(words, day):
    opening = "LFX files this emergency rule under Regulation 40.6(a)(6)."
    (when,) = letter(f"The Board raised the limit {words}.", opening=opening).dates
    assert [(doubt.day, doubt.ending) for doubt in when.doubts] == [(day, False)]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("The new fee will first be charged thirty days from today.", ["2026-04-01 computed"]),
        ("The rule takes effect no sooner than ten business days after filing.", ["2026-03-16 approximate"]),
        (
            "The rule takes effect 30 days after filing, or such later date as LFX sets.",
            ["2026-04-01 approximate"],
        ),
        ("The new window goes live on April 1, 2026.", ["2026-04-01 stated"]),
        ("Program Term: April 1, 2026 - June 30, 2026.", ["2026-04-01 stated ends 2026-06-30"]),
        (
            "Stage 1 (April 1, 2026): Rule 5.\n\nStage 2 (May 1, 2026): Rule 6.",
            ["2026-03-16 computed", "2026-04-01 stated 5", "2026-05-01 stated 6"],
        ),
    ],
)
def test_what_is_read_is_not_reported(body, expected):
    found = letter(body)
    assert (dates(found), doubts(found)) == (expected, [])
