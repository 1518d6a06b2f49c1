"""The days and stretches of the calendar that a sentence names."""

from datetime import date

import pytest

from ruletrail.ingest.parse.letter.dates import times


@pytest.mark.parametrize("row", [*times._STRETCHES.rows, *times._YEARLESS.rows], ids=lambda row: row.example)
def test_the_quick_look_for_a_calendar_word_lets_every_wording_through(row):
    assert times.moments_in(row.example, date(2026, 3, 2))
