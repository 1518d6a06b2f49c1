import re
from datetime import date

import pytest

from ruletrail.model.errors import UsageError
from ruletrail.model.text.dates import DATE, find_dates, long_date, parse_date


@pytest.mark.parametrize(
    "text",
    [
        "2021-03-10",
        "2021/3/10",
        "March 10, 2021",
        " march  10,2021 ",
        "MARCH\u00a010, 2021",
        "Mar. 10th 2021",
        "10 March 2021",
        "10th day of March, 2021",
        "10-Mar-21",
        "3/10/2021",
        "03/10/21",
        "3-10-2021",
        "Wednesday, March 10, 2021",
        "Wed 10 Mar 2021",
    ],
)
def test_a_date_is_read_as_people_write_it(text):
    assert parse_date(text) == date(2021, 3, 10)


@pytest.mark.parametrize(
    "text", ["", "soon", "March 2021", "March 10", "2021-02-30", "13/10/2021", "3/10/202"]
)
def test_anything_else_gets_examples(text):
    with pytest.raises(UsageError, match="2021-03-10"):
        parse_date(text)


def test_dates_are_found_in_prose_but_not_in_numbers_or_contract_months():
    text = "Under CFE-2021-006 (Sept. 3, 1999), the March 2021 future and Notice 19/2009 end on 9 May 2022."
    assert find_dates(text) == [date(1999, 9, 3), date(2022, 5, 9)]
    assert find_dates("February 30, 2021 and 1/2/3/2021") == []


def test_the_pattern_can_stand_inside_another():
    assert re.findall(rf"Amended ({DATE})", "Amended Friday, May 1, 2020 (20-4)") == ["Friday, May 1, 2020"]


def test_long_date():
    assert long_date(date(2021, 3, 1)) == "March 1, 2021"
