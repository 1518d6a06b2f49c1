"""A library that format 2 wrote opens whole. The fixture is never made again."""

import shutil
from datetime import date
from hashlib import sha256
from pathlib import Path

import pytest

from ruletrail import Library


@pytest.mark.parametrize("rebuilt", [False, True])
def test_a_library_of_format_2_opens_whole(tmp_path, rebuilt):
    library = Library(shutil.copy(Path(__file__).with_name("format-2.db"), tmp_path))
    if rebuilt:
        library.rebuild()
    filings = library.filings()
    assert [(filing.exchange, filing.submission, filing.status) for filing in filings] == [
        ("QFX", "24-1", "certified"),
        ("QFX", "24-2", "withdrawn"),  # by the docket
        ("QFX", "24-3", "certified"),
        ("LFX", "25-03", "certified"),
    ]
    for file in (file for filing in filings for file in filing.files):
        assert sha256(library.source(file.sha256)[1]).hexdigest() == file.sha256
    assert [correction.kind for correction in library.corrections()] == ["aside", "end"]
    fees = library.show("101", "2024-06-03", exchange="QFX")
    assert fees.text == "Each member pays a fee of $2 for each contract."
    assert fees.current_through == date(2024, 9, 30)
    assert [version.start for version in library.history("103", exchange="QFX")] == [
        date(2024, 1, 2),
        date(2024, 8, 1),
        date(2024, 8, 31),
    ]
    assert [(f.kind, f.rule) for f in library.review(exchange="QFX").findings] == [("missing-filing", "101")]
    assert [hit.version.rule for hit in library.search("email", exchange="QFX")] == ["103"]
    assert library.check() == []
