"""The words in which every format and the app say how current an answer is."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ruletrail.model.text.dates import long_date

if TYPE_CHECKING:
    from datetime import date

LABEL = "Current through"


def is_past(through: date | None, asked: date | None) -> bool:
    """Whether a day was asked about for which no source vouches."""
    return asked is not None and (through is None or asked > through)


def currency(through: date | None, asked: date | None = None) -> tuple[str, str]:
    """A fact: its label and its value."""
    if through is None:
        return LABEL, "Not established. No rulebook or docket confirms that the library has every filing."
    if asked and asked > through:
        return LABEL, f"{long_date(through)} only. The library cannot vouch for {long_date(asked)}."
    return LABEL, long_date(through)


def currency_line(through: date | None, asked: date | None = None) -> str:
    """The same as a line of its own."""
    label, value = currency(through, asked)
    return f"{label}: {value.removesuffix('.')}."
