"""The sentence that the memo quotes for a filing's purpose."""

import pytest

from ruletrail.model.checks.purpose import stated_purpose

OPENING = 'Pursuant to Regulation 40.6(a), Quillon Futures, Inc. ("QFX") certifies changes to Rule 5.'
FORMAL = "The amendments make the rules comply with Core Principle 2."
EFFECT = "The amendments raise the fee for U.S. Members to $2."
PURPOSE = "The purpose of these amendments is to pay for a new vault."


@pytest.mark.parametrize(
    ("letter", "quoted"),
    [
        (f"{OPENING} {FORMAL}\n\n{EFFECT} {PURPOSE}", PURPOSE),
        (f"{OPENING} {FORMAL}\n\nFees have stood still for years. {EFFECT}", EFFECT),
        (f"{OPENING} {FORMAL}", '… Quillon Futures, Inc. ("QFX") certifies changes to Rule 5.'),
        ("", ""),
    ],
)
def test_the_most_telling_sentence_is_quoted(letter, quoted):
    assert stated_purpose(letter) == quoted
