"""A library that format 1 wrote opens whole. The fixture is never made again."""

import shutil
from datetime import date
from hashlib import sha256
from pathlib import Path

import pytest

from ruletrail import Library


@pytest.mark.parametrize("rebuilt", [False, True])
def test_a_library_of_format_1_opens_whole(tmp_path, rebuilt):
    library = Library(shutil.copy(Path(__file__).with_name("format-1.db"), tmp_path))
    if rebuilt:
        library.rebuild()
        assert library.check() == []
    filings = library.filings()
    assert [filing.submission for filing in filings] == ["25-03", "25-11", "25-24", "26-02", "26-09", "26-15"]
    for file in (file for filing in filings for file in filing.files):
        assert sha256(library.source(file.sha256)[1]).hexdigest() == file.sha256
    assert [(version.rule, version.start) for version in library.history("1207")] == [
        ("1206", date(2025, 3, 17)),
        ("1206", date(2025, 7, 1)),
        ("1207", date(2026, 3, 8)),
        ("1207", date(2026, 10, 1)),
    ]
    assert "$0.25 per contract" in library.show("1206(a)", "2025-06-30").text
    assert len(library.rules("2026-10-15")) == 15
    assert [hit.version.rule for hit in library.search("prearrange")] == ["402"]
    assert [(c.kind, c.author, bool(c.undone)) for c in library.corrections()] == [
        ("date", "counsel", False),
        ("status", "counsel", True),
        ("text", "counsel", False),
        ("dismiss", "counsel", False),
    ]
    assert (library.show("1203").start, library.show("1203").basis) == (date(2025, 12, 31), "corrected")
    review = library.review()
    assert ("15", "10") in [figure for change in review.changes for figure in change.figures]
    assert ([f.kind for f in review.findings], [f.kind for f in review.dismissed]) == ([], ["missing-filing"])
