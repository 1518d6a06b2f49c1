"""The sample filings say what their README says."""

import runpy
from functools import cache
from pathlib import Path

import pytest

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.reader import read
from ruletrail.model.part40.clock import date_findings
from tests.helpers.blocks import marked
from tests.helpers.letters import dates

FOLDER = Path(__file__).parent.parent / "filings"


@cache
def filing(number):
    return read_filing(read(FOLDER / f"lfx-{number}.pdf"))


@pytest.mark.parametrize(
    ("number", "filed", "effective", "changes"),
    [
        ("25-03", "2025-03-03", ["2025-03-17 stated"], [f"adopt {rule}" for rule in range(1201, 1207)]),
        ("25-11", "2025-06-13", ["2025-07-01 stated"], ["amend 1202", "amend 1206"]),
        ("25-24", "2025-12-12", ["2025-12-31 computed"], ["amend 1203"]),
        (
            "26-02",
            "2026-02-20",
            ["2026-03-08 stated trade 2026-03-09"],
            ["amend 1202", "adopt 1205", "amend 1206 1205", "amend 1207 1206"],
        ),
        ("26-09", "2026-05-15", ["2026-06-01 stated"], ["amend 1204"]),
        (
            "26-15",
            "2026-09-01",
            ["2026-09-21 stated", "2026-10-01 stated 1207"],
            ["amend 1202", "amend 1207"],
        ),
    ],
)
def test_each_sample(number, filed, effective, changes):
    found = filing(number)
    assert (found.exchange, found.submission, str(found.letter.filed)) == ("LFX", number, filed)
    assert dates(found.letter) == effective
    assert [f"{a.action} {a.rule} {a.old_rule}".strip() for a in found.changes] == changes
    assert found.findings == ()
    assert [f.kind for f in date_findings(found)] == ["uncertain-date"] * (number == "25-24")


def test_the_fee_changes_by_one_digit():
    fee = "(a) Each party to a trade shall pay an exchange fee of $0.{--2--}{++7++}5 per contract."
    assert marked(filing("25-11").changes[1].blocks)[0] == fee


def test_the_rulebook_cites_one_filing_that_is_not_there():
    book = read_rulebook(read(FOLDER / "rulebook/lfx-rulebook-2026-10-15.pdf"))
    cited = {number for rule in book.rules for entry in rule.history for number in entry.submissions}
    assert (book.exchange.code, str(book.as_of), len(book.rules)) == ("LFX", "2026-10-15", 15)
    assert cited - {path.stem.removeprefix("lfx-") for path in FOLDER.glob("*.pdf")} == {"26-06"}


def test_the_sources_rebuild_the_samples(tmp_path):
    build = runpy.run_path(str(FOLDER / "build.py"))["build"]
    built = build(tmp_path / "first")
    assert [path.read_bytes() for path in built] == [path.read_bytes() for path in build(tmp_path / "again")]
    # A PDF names the version of Typst that made it, so the committed ones are compared by their text.
    for path in built:
        assert marked(read(path).blocks) == marked(read(FOLDER / path.relative_to(tmp_path / "first")).blocks)
