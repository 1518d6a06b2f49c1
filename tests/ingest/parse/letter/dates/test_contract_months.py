"""A change for only some contract months keeps its date, and its sentence is kept for a caveat."""

import pytest

from tests.helpers.letters import dates, doubts, letter

STARTS = "The amendments will become effective on April 1, 2026."


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments are effective April 1, 2026, commencing with the December contract month.",
        "They apply beginning with the March 2027 Lake Freight futures contract.",
        "They apply to the December 2026 contract month and beyond.",
        "The new grade applies to July 2027 and all subsequent delivery months.",
        "The amendments apply to contracts expiring in or after May 2027.",
        "The amendments apply only to newly listed months.",
        "The change applies only to contracts without open interest.",
        "Existing months are grandfathered.",
        "Contract months that have open interest will not be affected.",
        "Existing contract months remain under the current limit until they expire.",
        "Months already listed keep the current tick.",
        "The amendments will not apply to any currently listed contract months.",
    ],
)
def test_a_limit_to_some_months_is_kept_and_is_no_doubt(sentence):
    found = letter(f"{STARTS} {sentence}")
    assert [limit.sentence for limit in found.month_limits] == [sentence]
    assert (dates(found), doubts(found)) == (["2026-04-01 stated"], [])


@pytest.mark.parametrize(
    "sentence",
    [
        "The amendments apply for all contract months.",
        "They apply to all contract months, including those with open interest.",
        "They apply to all existing and newly listed contract months.",
        "No contract months are grandfathered.",
        "Existing months will not be grandfathered.",
        "The Exchange will list the contract beginning with the June 2026 contract month.",
        "The limit was last raised beginning with the May 2024 contract month.",
        "The contract has no open interest.",
    ],
)
def test_other_talk_of_months_is_no_limit(sentence):
    assert letter(f"{STARTS} {sentence}").month_limits == ()


def test_a_condition_in_the_same_sentence_is_still_reported():
    sentence = "The amendments apply to newly listed months once the vendor is ready."
    assert doubts(letter(f"{STARTS} {sentence}")) == [sentence]
