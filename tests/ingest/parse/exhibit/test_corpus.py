"""The five real filings give the same rules in every rendering."""

import pytest

from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.reader import read
from tests.helpers.exhibits import actions

HALTED = [f"23.A.{n:03}" for n in (3, 4, 5, 22, 33, 42, 43)]
EXPECTED = {
    "nyse-liffe-2009-115": ["restate 122", *(f"adopt {c}0{n}" for c in (30, 31, 32) for n in range(1, 6))],
    "ifus-19-379": [f"amend {rule}" for rule in (*HALTED, "25.A.01", "25.A.02")],
    "ifus-20-67": [
        *(f"show 23.{n}" for n in range(1, 6)),
        *(f"adopt 23.A.0{n}" for n in (44, 45, 46)),
        "amend 6.25",
        "amend Reasonability Limits and No Cancellation Ranges",
        "amend INTERVAL PRICE LIMIT FUNCTIONALITY",
        "amend BLOCK TRADE – FAQs",
    ],
    "ifus-20-115": [
        "adopt 23.5",
        "amend 23.6 from 23.5",
        *(f"amend {rule}" for rule in (*HALTED, "23.A.046")),
        "adopt 25.5",
        "amend 25.A.01",
        "amend 25.A.02",
    ],
    "cfe-2021-006": [f"amend {chapter}02" for chapter in (12, 17, 20, 22, 24, 25)],
}


@pytest.mark.parametrize("name", EXPECTED)
def test_typeset(corpus, name):
    found = read_filing(read(corpus / "typeset" / f"{name}.pdf"))
    assert actions(found) == EXPECTED[name]
    assert [f.message for f in found.findings if f.severity != "note"] == []


@pytest.mark.parametrize("name", EXPECTED)
def test_converted(corpus, name):
    found = read_filing(read(corpus / "converted" / f"{name}.txt"))
    assert actions(found) == [action.replace("amend", "restate") for action in EXPECTED[name]]
