"""A calendar term is no doubt when it works out to a day that the letter states."""

import pytest

from tests.helpers.letters import doubts, letter


def stating(main, second, sentence):
    return letter(
        f"The amendments will become effective on {main}, except that the amendments to Rule 7 will become "
        f"effective on {second}. {sentence}"
    )


@pytest.mark.parametrize(
    ("main", "second", "term"),
    [
        ("March 23, 2026", "April 1, 2026", "the start of the next billing month"),
        ("April 20, 2026", "May 1, 2026", "the first day of the following month"),
        ("April 20, 2026", "July 1, 2026", "the beginning of the next calendar quarter"),
        ("March 23, 2026", "January 1, 2027", "the start of next year"),
        ("March 23, 2026", "April 1, 2026", "next month"),
    ],
)
@pytest.mark.parametrize(
    "form", ["From {}, they also remove the surcharge.", "The new surcharge will take effect from {}."]
)
def test_a_term_that_gives_a_stated_day_is_used(main, second, term, form):
    assert doubts(stating(main, second, form.format(term))) == []


@pytest.mark.parametrize(
    "sentence",
    [
        "From the start of the next quarter, they also remove the surcharge.",
        "From the start of the next billing cycle, they also remove the surcharge.",
        "From the start of the next month after the launch, they also remove the surcharge.",
        "The surcharge is waived until the start of the next month.",
        "From the start of the next month, they remove the surcharge for six weeks.",
    ],
)
def test_any_other_is_reported(sentence):
    assert doubts(stating("April 20, 2026", "May 1, 2026", sentence)) == [sentence]
