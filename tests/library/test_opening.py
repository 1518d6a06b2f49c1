"""Opening the library file: on a network share, and while another program holds its lock."""

import os
import signal
import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from ruletrail import LibraryError
from ruletrail.library.store import database
from tests.helpers.commands import start

FEES = "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}"
IMPATIENT = """
import signal
from ruletrail.library.store import database
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
database.QUIET_WAIT = 0
"""


class OnShare(PureWindowsPath):
    """A Windows path. Elsewhere its text is the name of a file in the current folder."""

    def absolute(self):
        return self

    def exists(self):
        return True


@pytest.mark.skipif(os.name == "nt", reason="On Windows it would look for the server.")
def test_a_library_on_a_network_share_opens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = OnShare(r"\\server\legal\rules #1.db")
    with database.writing(path) as db:
        db.execute("INSERT INTO sources VALUES ('0', 'a.pdf', 'filing', '{}')")
    with database.reading(path) as db:
        assert db.execute("SELECT name FROM sources").fetchall() == [("a.pdf",)]
    assert [file.name for file in tmp_path.iterdir()] == [str(path)]


def locked(shelf, how):
    shelf.file("24-1", "2024-01-02", FEES)
    holder = sqlite3.connect(shelf.library.path, isolation_level=None)
    holder.execute(f"BEGIN {how}")
    return closing(holder)


def test_a_command_that_waits_for_the_lock_says_so_and_ctrl_c_stops_it(shelf):
    with locked(shelf, "IMMEDIATE"):
        process = start(shelf.library.path, "remove", "24-1", before=IMPATIENT)
        assert process.stderr.readline().startswith("Waiting for another program to finish with")
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=60)[1].strip(), process.returncode) == ("Aborted!", 1)
    assert len(shelf.library.filings()) == 1


def test_a_reader_goes_on_once_the_lock_is_free(shelf, monkeypatch):
    with locked(shelf, "EXCLUSIVE") as holder:
        monkeypatch.setattr(database, "QUIET_WAIT", 0)
        monkeypatch.setattr(database, "_tell", lambda message: holder.execute("ROLLBACK"))
        assert shelf.library.show("4.01").text == "Fees are monthly."


def test_the_wait_has_an_end(shelf, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE", 0)
    with locked(shelf, "EXCLUSIVE"), pytest.raises(LibraryError, match="locked by another program"):
        shelf.library.show("4.01")
