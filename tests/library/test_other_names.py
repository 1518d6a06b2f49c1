"""Asking for a section, an appendix, a title or a defined term."""

from datetime import date

import pytest

from ruletrail import NotFoundError
from tests.helpers.shelf import Shelf

BOOK = """
# 1. Definitions

“Lot” — One contract.

“Member” — A firm that:

(a) is admitted; and

(b) pays its dues.

“Order” — A bid or an offer.

# 2. Margin

# 2.1 Cash

Cash is due by 10:00.

# 2.2 General

Bonds are accepted.

# 3. Audits

The Exchange may audit.

# 3.1 General

An audit is yearly.

# APPENDIX A: GLOSSARY

| Term | Meaning |
|---|---|
| Tick | The smallest step in price |
| Spread | Two orders that trade together |
"""


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("names"))
    shelf.publish("2024-01-01", BOOK)
    lot = "# 1. Definitions\n\n“Lot” — {--One contract--}{++Ten contracts++}.\n\n* * *"
    cash = "# 2.1 Cash\n\nCash is due by {--10:00--}{++11:00++}."
    shelf.file("24-2", "2024-02-01", f"{lot}\n\n{cash}", effective="2024-03-01")
    return shelf


@pytest.mark.parametrize("typed", ["2", "Section 2", "chapter 2"])
def test_a_section_takes_in_the_rules_under_it(shelf, typed):
    version = shelf.library.show(typed)
    assert (version.rule, version.title, version.complete) == ("2", "Margin", True)
    assert shelf.lines(typed) == ["2.1 Cash", "Cash is due by 11:00.", "2.2 General", "Bonds are accepted."]
    assert len(shelf.library.history(typed)) == 2
    assert [change.new for change in shelf.library.diff(typed, "2024-01-01").changes] == ["11:00"]


def test_a_section_opens_with_its_own_text(shelf):
    assert shelf.lines("Audits") == ["The Exchange may audit.", "3.1 General", "An audit is yearly."]


@pytest.mark.parametrize("typed", ["Appendix A", "glossary"])
def test_a_part_answers_to_its_designation_and_its_title(shelf, typed):
    assert shelf.library.show(typed).rule == "APPENDIX A: GLOSSARY"


def test_a_title_that_several_have_is_answered_with_them(shelf):
    with pytest.raises(NotFoundError, match=r"QFX 2\.2; QFX 3\.1"):
        shelf.library.show("General")


def test_a_term_gives_its_own_definition_with_its_own_dates(shelf):
    assert shelf.lines("member") == ["“Member” — A firm that:", "(a) is admitted; and", "(b) pays its dues."]
    assert shelf.lines("Tick") == ["Tick\tThe smallest step in price"]
    version = shelf.library.show("Lot")
    assert (version.citation, version.start) == ("Rule 1 “Lot”", date(2024, 3, 1))
    assert shelf.library.show(version.rule + version.provision) == version
    assert [len(shelf.library.history(term)) for term in ("Lot", "Order")] == [2, 1]
    with pytest.raises(NotFoundError, match="no rule bid"):
        shelf.library.show("bid")
