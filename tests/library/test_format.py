"""A library that format 1 wrote opens whole. The fixture is never made again."""

import os
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from hashlib import sha256
from pathlib import Path

import pytest

from ruletrail import Library, LibraryError
from ruletrail.library.store import database, migration
from tests.helpers.commands import start


@pytest.fixture
def library(tmp_path):
    return Library(shutil.copy(Path(__file__).with_name("format-1.db"), tmp_path))


def query(library, statement):
    with closing(sqlite3.connect(library.path)) as db, db:
        return db.execute(statement).fetchall()


def truth(library):
    return [query(library, f"SELECT * FROM {table}") for table in migration.TRUTH]


def assert_whole(library):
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


@pytest.mark.parametrize("rebuilt", [False, True])
def test_a_library_of_format_1_opens_whole(library, rebuilt):
    if rebuilt:
        library.rebuild()
    assert_whole(library)
    assert (query(library, "PRAGMA user_version"), library.check()) == ([(2,)], [])


def test_a_read_only_library_of_format_1_opens_whole_and_is_copied_once(library, monkeypatch, caplog):
    before, connect = library.path.read_bytes(), database._connect
    library.path.chmod(0o444)
    if os.access(
        library.path, os.W_OK
    ):  # the superuser may write any file: open it as SQLite does for others

        def read_only(path):
            if path != library.path:
                return connect(path)
            return sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True, isolation_level=None)

        monkeypatch.setattr(database, "_connect", read_only)
    assert_whole(library)
    assert ["temporary copy" in message for message in caplog.messages] == [True]
    with pytest.raises(LibraryError, match="read-only"):
        library.remove("25-11")
    assert library.path.read_bytes() == before


KILLED = """
import os, signal
from ruletrail.library.update import derive
from ruletrail.library.store import database
run = database._when_unlocked  # with spilling left on, half-written pages do reach the file
database._when_unlocked = lambda db, path, statement: run(db, path, statement.replace("OFF", "ON"))
def killed(db):
    db.execute("UPDATE contents SET reading = zeroblob(5000000)")
    os.kill(os.getpid(), signal.SIGKILL)
derive.derive_everything = killed
"""


def test_a_kill_during_migration_loses_nothing(library):
    before = library.path.read_bytes()
    process = start(library.path, "filings", before=KILLED)
    assert "up to format 2" in process.communicate()[1]
    assert library.path.read_bytes() != before
    assert query(library, "PRAGMA user_version") == [(1,)]
    assert library.path.read_bytes() == before


def test_rebuild_mends_a_damaged_reading_that_stops_the_migration(library):
    query(library, "UPDATE contents SET reading = x'00' WHERE rowid = 2")
    with pytest.raises(LibraryError, match="rebuild"):
        library.filings()
    assert library.rebuild()[-1] == "The library now has format 2."
    assert len(library.filings()) == 6


def test_a_new_derived_table_needs_only_its_line_in_the_schema(shelf, monkeypatch):
    shelf.file("24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}")
    before, schema = truth(shelf.library), migration._schema() + "CREATE TABLE extra (owner TEXT);\n"
    monkeypatch.setattr(migration, "_schema", lambda: schema)
    assert shelf.library.show("4.01").text == "Fees are monthly."
    assert (query(shelf.library, "SELECT * FROM extra"), truth(shelf.library)) == ([], before)
