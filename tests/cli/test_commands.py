"""The command line's contract: its output, JSON keys and exit statuses, on the sample filings."""

import os
import shutil

import pytest

from tests.conftest import ROOT
from tests.helpers.commands import answer, run, start
from tests.helpers.shelf import filing

FILINGS = ROOT / "filings"
VERSION_KEYS = {"exchange", "rule", "title", "status", "from", "to", "filing", "page", "complete", "caveats"}


def test_filings(samples):
    listed = answer(samples, "filings")
    keys = ("exchange", "submission", "filed", "regulations", "effective", "effective_basis")
    assert [listed[1][key] for key in keys] == [
        "LFX",
        "25-11",
        "2025-06-13",
        ["40.6(a)"],
        "2025-07-01",
        "stated",
    ]
    assert len(listed) == 6


def test_show_history_and_rules(samples):
    old, new = (answer(samples, "show", "1206", "--as-of", day) for day in ("March 7, 2026", "3/8/2026"))
    assert VERSION_KEYS | {"text"} <= old.keys()
    assert old["title"] != new["title"]
    assert [version["rule"] for version in answer(samples, "history", "1206")][:2] == ["1205", "1206"]
    rules = answer(samples, "rules", "--chapter", "12")
    assert [rule["rule"] for rule in rules] == [str(number) for number in range(1201, 1208)]
    assert rules[0].keys() >= VERSION_KEYS
    assert "text" not in rules[0]


def test_a_redline_in_a_pipe_is_criticmarkup(samples):
    printed = run(samples, "diff", "--filing", "25-11").stdout
    assert "{--$0.25--}{++$0.75++}" in printed
    assert "\x1b" not in printed


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_redline_on_a_terminal_is_underlined_and_struck(samples):
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    process = start(
        samples, "diff", "1206", "--from", "2026-03-07", "--to", "2026-03-08", stdout=theirs, env=environment
    )
    printed = b""
    while b"1206" not in printed.partition(b"1205")[2]:
        printed += os.read(ours, 65536)
    process.communicate()
    os.close(ours)
    os.close(theirs)
    assert b"\x1b[" in printed
    assert b"{++" not in printed


def test_review_finds_the_one_unmarked_change(samples):
    findings = answer(samples, "review")["findings"]
    assert findings[0].keys() >= {"kind", "severity", "filing", "rule", "page", "message"}
    assert [(f["kind"], f["filing"], f["rule"]) for f in findings if f["severity"] != "note"] == [
        ("unmarked-change", "26-09", "1204")
    ]


@pytest.mark.parametrize(
    ("arguments", "status", "told"),
    [
        (["show", "1202", "--as-of", "2020-01-01"], 0, ""),
        (["show", "1220"], 1, "The nearest: 1202"),
        (["show", "1202", "--as-of", "soon"], 2, "soon"),
        (["show", "1202", "--exchange", "XYZ"], 1, "It has: LFX"),
        (["show", "1202", "--format", "csv"], 2, "choose from"),
        (["show", "1202", "-o", "rule.gif"], 2, "rule.gif"),
        (["diff", "1202"], 2, "--from"),
        (["diff", "--from", "2026-01-01", "--to", "2025-01-01"], 2, "after"),
        (["diff", "--filing", "25-12"], 1, "25-11"),
        (["book", "--chapter", "99"], 1, "It has: 1, 4, 12"),
        (["review", "26-09", "--strict"], 3, ""),
        (["review", "25-11", "--strict"], 0, ""),
        (["review", "absent.pdf"], 1, "absent.pdf does not exist"),
        (["read", "absent.pdf"], 1, "absent.pdf does not exist"),
        (["search", "?!"], 2, "at least one word"),
        (["deadline"], 2, "--filed"),
        (["rules", "--library", "x.db"], 2, "before the command"),
        (["correct", "date", "25-11", "2025-07-02"], 2, "--reason"),
    ],
)
def test_exit_statuses(samples, arguments, status, told):
    result = run(samples, *arguments)
    assert (result.exit_code, told in result.stderr) == (status, True), result.stderr


def test_asking_a_library_that_is_not_there_makes_none(tmp_path):
    result = run(tmp_path / "typo.db", "rules")
    assert (result.exit_code, "There is no library at" in result.stderr) == (1, True)
    assert run(tmp_path / "typo.db", "review", FILINGS / "lfx-25-11.pdf").exit_code == 0
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "start_of_file"),
    [("r.html", b"<!"), ("r.json", b"{"), ("r.docx", b"PK"), ("r.pdf", b"%PDF"), ("r.xml", b"<?xml")],
)
def test_the_ending_picks_the_format(samples, tmp_path, name, start_of_file):
    assert run(samples, "show", "1202", "-o", tmp_path / name).stdout == ""
    assert (tmp_path / name).read_bytes().startswith(start_of_file)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_an_input_is_never_overwritten(samples, tmp_path):
    copy = shutil.copy(FILINGS / "lfx-25-11.pdf", tmp_path / "in.pdf")
    (tmp_path / "link.pdf").symlink_to(copy)
    for arguments in (
        ["read", copy, "-o", copy],
        ["read", copy, "--overlay", tmp_path / "link.pdf"],
        ["rules", "--format", "text", "-o", samples],
    ):
        result = run(samples, *arguments)
        assert (result.exit_code, "is an input" in result.stderr) == (2, True)
    assert copy.read_bytes() == (FILINGS / "lfx-25-11.pdf").read_bytes()


def test_read_gives_each_view(tmp_path):
    views = {
        view: run(tmp_path, "read", FILINGS / "lfx-25-11.pdf", "--view", view).stdout
        for view in ("marked", "before", "after")
    }
    assert "$0.{--2--}{++7++}5" in views["marked"]
    assert "{++" not in views["before"] + views["after"]
    assert views["before"].count("$0.25") == views["after"].count("$0.25") + 1


def test_the_sample_folder_ingests_and_a_second_time_changes_nothing(tmp_path):
    library = tmp_path / "new.db"
    assert [outcome["status"] for outcome in answer(library, "ingest", FILINGS)] == ["added"] * 6 + [
        "skipped"
    ]
    before = library.read_bytes()
    assert [outcome["status"] for outcome in answer(library, "ingest", FILINGS)][:6] == ["unchanged"] * 6
    assert library.read_bytes() == before


def test_corrections_are_made_listed_and_undone(samples, tmp_path):
    library = shutil.copy(samples, tmp_path / "copy.db")
    why = ["--reason", "The register says so.", "--author", "counsel"]
    assert "Correction 1" in run(library, "correct", "date", "25-11", "July 7, 2025", *why).stdout
    assert answer(library, "filings")[1]["effective_basis"] == "corrected"
    finding = answer(library, "review", "26-09")["findings"][0]["id"]
    run(library, "correct", "dismiss", finding, *why)
    assert run(library, "review", "26-09", "--strict").exit_code == 0
    run(library, "correct", "undo", "1")
    run(library, "remove", "26-15", *why)
    assert [entry["kind"] for entry in answer(library, "correct", "log")] == ["date", "dismiss", "remove"]
    assert [(f["submission"], f["effective_basis"]) for f in answer(library, "filings")][1::3] == [
        ("25-11", "stated"),
        ("26-09", "stated"),
    ]
    assert run(library, "check").exit_code == 0


def test_deadline_forwards_and_backwards(tmp_path):
    forwards = answer(tmp_path, "deadline", "--filed", "2019-12-12", "--time", "08:00")
    assert (forwards["effective"], forwards["cautious"]) == ("2019-12-27", "2019-12-30")
    assert answer(tmp_path, "deadline", "--effective", "2021-03-10")["filed"] == "2021-02-24"
    every = {
        one["route"]: one["effective"] for one in answer(tmp_path, "deadline", "2026-03-02", "--route", "all")
    }
    assert (every["40.5"], every["40.6(a)"], every["40.6(d)"]) == ("2026-04-16", "2026-03-16", "2026-03-02")


def test_a_filings_control_characters_never_reach_the_terminal(shelf):
    text = filing(
        "24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Pay \u009b2J now \u202e21 [red]x[/red].++}"
    )
    printed = run(shelf.library.path, "ingest", shelf.write("a\x1b[31m.md", text)).output
    printed += (
        run(shelf.library.path, "show", "4.01").output + run(shelf.library.path, "search", "pay").output
    )
    assert "[red]x[/red]" in printed
    assert not {"\x1b", "\u009b", "\u202e"} & set(printed)


def test_a_new_draft_keeps_the_edited_one(samples, tmp_path):
    (tmp_path / "mine.md").write_text("my edits")
    assert run(samples, "draft", "1202", "-o", tmp_path / "mine.md").exit_code == 0
    assert (tmp_path / "mine.1.md").read_text() == "my edits"


def test_a_correction_tells_what_came_of_it(samples, tmp_path):
    library = shutil.copy(samples, tmp_path / "copy.db")
    result = run(library, "correct", "date", "25-11", "2025-06-16", "--reason", "A slip.")
    assert "Now: LFX filing 25-11, effective 2025-06-16 (corrected)" in result.stdout
    assert "[short-notice]" in result.stderr


def test_a_correction_of_text_tells_that_its_finding_is_gone(samples, tmp_path):
    library = shutil.copy(samples, tmp_path / "copy.db")
    mended = ("--old", "within 10 minutes", "--new", "within {--15--}{++10++} minutes")
    result = run(library, "correct", "text", "26-09", *mended, "--reason", "It is marked.")
    assert result.stdout.splitlines()[0] == "1 of the filing's findings no longer stands."


def test_a_date_from_a_history_note_is_not_quoted_as_the_letters(samples):
    assert "Date taken from: A history note in the rulebook" in run(samples, "review", "25-24").stdout


def test_a_note_on_a_draft_names_its_rule_once(samples, tmp_path):
    told = run(samples, "draft", "1204", "-o", tmp_path / "mine.md").stderr
    assert "note: Rule 1204 is changed without being marked." in told


def test_a_sentence_that_gives_two_dates_is_quoted_once(samples):
    assert run(samples, "review", "26-15").stdout.count("Date taken from:") == 1


def test_read_outline_accounts_for_every_word(tmp_path):
    found = answer(tmp_path / "none.db", "read", "--outline", FILINGS / "lfx-25-11.pdf")
    blocks = answer(tmp_path / "none.db", "read", FILINGS / "lfx-25-11.pdf")["blocks"]
    words = sum(len(block["text"].split()) for block in blocks)
    assert sum(found["totals"].values()) - found["totals"].get("page furniture", 0) == words
    assert [s["rule"] for s in found["stretches"] if s["role"] == "rule text" and s["marked"]] == [
        "1202",
        "1206",
    ]
