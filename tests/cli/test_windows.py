"""The command as it runs on Windows, simulated: no shell to expand wildcards, and a legacy console."""

import ctypes
import io
import os
import sys
from types import SimpleNamespace

import click.core
import pytest

from ruletrail.cli import windows
from ruletrail.cli.main import main
from tests.helpers.shelf import filing

FEES = "# {++Rule 4.01 Fees++}\n\n{++Fees are due if volume ≥ 10 lots.++}"


class Stream(io.TextIOWrapper):
    def __init__(self, terminal):
        super().__init__(io.BytesIO(), encoding="cp1252")
        self.isatty = lambda: terminal


@pytest.fixture
def typed(shelf, monkeypatch):
    """Runs a command in the shelf's folder, and gives its exit status and all that it printed."""
    monkeypatch.chdir(shelf.folder)
    monkeypatch.setattr(windows, "ON_WINDOWS", True)
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "")

    def typed(*words, terminal=False):
        out, err = Stream(terminal), Stream(False)
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
            patch.setattr(sys, "argv", ["ruletrail", "--library", "library.db", *words])
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            main()
        return ending.value.code, (out.buffer.getvalue() + err.buffer.getvalue()).decode()

    return typed


def test_a_search_is_not_for_a_file_s_name(shelf, typed):
    shelf.file("24-1", "2024-01-02", FEES)
    shelf.write("feedback.txt", "")
    assert "4.01" in typed("search", "fee*")[1]


def test_wildcards_find_files_to_ingest_but_not_word_s_lock_files(shelf, typed):
    (shelf.folder / "[final]").mkdir()
    shelf.write("[final]/a.md", filing("24-1", "2024-01-02", FEES))
    shelf.write("[final]/b.md", filing("24-2", "2024-02-02", FEES.replace("4.01", "4.02")))
    shelf.write("[final]/~$a.md", "")
    assert typed("ingest", "[final]/*.md")[0] == 0
    assert len(shelf.library.filings()) == 2


@pytest.mark.parametrize("command", ["read", "review"])
def test_wildcards_find_a_file_to_read(shelf, typed, command):
    shelf.write("a.md", filing("24-1", "2024-01-02", FEES))
    status, printed = typed(command, "?.md")
    assert status == 0 and "4.01" in printed


def test_wildcards_find_docket_pages(shelf, typed):
    shelf.write("saved.html", "<p>No docket</p>")
    assert "saved.html" in typed("docket", "add", "*.html")[1]


def test_wildcards_that_match_too_few_or_too_many_are_named(shelf, typed):
    shelf.write("a.md", "One")
    shelf.write("b.md", "Two")
    assert typed("ingest", "*.pdf") == (1, "Error: *.pdf does not exist.\n")
    status, printed = typed("read", "*.md")
    assert status == 2 and "*.md matches 2 files. Name one." in printed


def test_an_output_may_be_at_home_and_is_never_matched(shelf, typed, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(shelf.folder))
    shelf.write("a.md", "One")
    kept = shelf.write("kept.txt", "Counsel's own")
    typed("read", "a.md", "-o", "*.txt")
    typed("read", "a.md", "-o", "~/out.txt")
    assert (kept.read_bytes(), (shelf.folder / "out.txt").is_file()) == (b"Counsel's own", True)


def test_redirected_messages_are_utf_8(typed):
    assert typed("read", "fees ≥ 10.pdf") == (1, "Error: fees ≥ 10.pdf does not exist.\n")


@pytest.mark.parametrize(("obeys", "shown"), [(True, "\x1b[4;32m"), (False, "{++≥++}")])
def test_a_console_that_cannot_show_colour_gets_the_marks_in_braces(shelf, typed, monkeypatch, obeys, shown):
    asked = []
    kernel = SimpleNamespace(
        GetStdHandle=lambda which: 7,
        GetConsoleMode=lambda console, mode: True,
        SetConsoleMode=lambda console, mode: asked.append(mode) or obeys,
    )
    monkeypatch.setattr(ctypes, "WinDLL", lambda name: kernel, raising=False)
    monkeypatch.setattr(os, "get_terminal_size", no_size)
    shelf.write("a.md", "Fees are due if volume is 10 lots.")
    shelf.write("b.md", "Fees are due if volume ≥ 10 lots.")
    status, printed = typed("compare", "a.md", "b.md", terminal=True)
    assert (status, shown in printed, "\x1b" in printed, asked) == (0, True, obeys, [5])


def no_size(*descriptor):
    raise OSError("The handle is invalid")


def test_an_account_without_a_name_is_asked_for_one(shelf, typed, monkeypatch):
    shelf.file("24-1", "2024-01-02", FEES)
    for variable in ("LOGNAME", "USER", "LNAME", "USERNAME", "RULETRAIL_AUTHOR"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setitem(sys.modules, "pwd", None)  # Windows has no such module
    status, printed = typed("correct", "date", "24-1", "2024-02-01", "--reason", "The notice says so")
    assert status == 2 and "Say who makes the correction with --author." in printed
