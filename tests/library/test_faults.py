"""Kills, full disks, bad files and other writers leave a sound library."""

import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from ruletrail import Library, LibraryError, UsageError
from ruletrail.library.update import derive
from tests.conftest import ROOT
from tests.helpers.commands import run, start
from tests.helpers.shelf import filing


def rule(number):
    return f"# {{++Rule {number}.01 Fees++}}\n\n{{++The fee is ${number}.++}}"


def files(shelf, numbers):
    return [shelf.write(f"{n}.md", filing(f"24-{n}", "2024-01-02", rule(n))) for n in numbers]


def held(library):
    assert library.check() == []
    return [found.submission for found in library.filings()]


CUT_SHORT = """
import os, signal
from ruletrail.library.update import derive
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
store, calls = derive.store_replay, []
def cut_short(db, *arguments):
    changed = store(db, *arguments)
    calls.append(1)
    if len(calls) == 2:
        db.execute("PRAGMA cache_spill = 1")  # so that half-written pages do reach the file
        db.execute("UPDATE contents SET reading = zeroblob(5000000)")
        os.kill(os.getpid(), signal.{})
    return changed
derive.store_replay = cut_short
"""


@pytest.mark.parametrize("signal", ["SIGKILL", "SIGINT"])
def test_an_ingest_that_is_cut_short_is_finished_by_running_it_again(shelf, signal):
    paths = files(shelf, [1, 2, 3])
    process = start(shelf.library.path, "ingest", *paths, before=CUT_SHORT.format(signal))
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode
    assert held(shelf.library) == ["24-1"]
    assert [outcome.status for outcome in shelf.library.ingest(*paths)] == ["unchanged", "added", "added"]
    assert held(shelf.library) == ["24-1", "24-2", "24-3"]


def full_disk(size):
    # A module compiled under the limit would be cached cut short, and break later runs.
    limit = f"resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"
    return f"import resource, sys; sys.dont_write_bytecode = True; {limit}"


def test_a_full_disk_is_told_and_loses_nothing(shelf):
    shelf.library.ingest(*files(shelf, [1]))
    big = shelf.write("big.md", filing("24-2", "2024-01-02", rule(2) + "\n\n{++More words.++}" * 3000))
    process = start(shelf.library.path, "ingest", big, before=full_disk(shelf.library.path.stat().st_size))
    told = process.communicate()[1]
    assert (process.returncode, "the disk is full" in told, "Traceback" in told) == (1, True, False)
    assert held(shelf.library) == ["24-1"]


def test_an_output_file_appears_whole_or_not_at_all(samples, tmp_path):
    output = tmp_path / "book.html"
    output.write_text("the earlier book")
    process = start(samples, "book", "-o", output, before=full_disk(2000))
    assert "book.html cannot be written" in process.communicate()[1]
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("book.html", "the earlier book")
    ]


def test_two_writers_and_many_readers_work_at_once(shelf):
    writers = [
        start(shelf.library.path, "ingest", *files(shelf, numbers)) for numbers in (range(1, 9), range(5, 13))
    ]

    def keep_reading():
        counts = []
        while any(writer.poll() is None for writer in writers):
            counts.append(len(shelf.library.rules()))
        return counts

    with ThreadPoolExecutor(3) as readers:
        seen = [reader.result() for reader in [readers.submit(keep_reading) for _ in range(3)]]
    told = {line for writer in writers for line in writer.communicate()[1].splitlines()}
    assert told <= {f"Waiting for another program to finish with {shelf.library.path}. Press Ctrl-C to stop."}
    assert [writer.returncode for writer in writers] == [0, 0]
    assert all(counts == sorted(counts) for counts in seen)
    assert len(held(shelf.library)) == 12


def test_bad_files_in_a_batch_are_named_and_the_others_go_in(shelf):
    pdf = (ROOT / "filings" / "lfx-25-11.pdf").read_bytes()
    comment = (
        "January 2, 2024\n\nRe: Comments on the proposal\n\nDear Secretary:\n\nWe oppose it.\n\nSincerely,\n"
    )
    bad = {
        "empty.pdf": b"",
        "cut.pdf": pdf[:900],
        "picture.pdf": b"\x89PNG\r\n\x1a\n" + bytes(99),
        "comment.md": comment.encode(),
    }
    for name, data in bad.items():
        (shelf.folder / name).write_bytes(data)
    (shelf.folder / "mislabelled.docx").write_bytes(pdf)
    result = run(shelf.library.path, "ingest", shelf.folder, shelf.folder / "absent.pdf")
    errors = [line for line in result.stderr.splitlines() if line.startswith("Error:")]
    assert [sum(name in error for error in errors) for name in (*bad, "absent.pdf")] == [1] * 5
    assert (result.exit_code, held(shelf.library)) == (1, ["25-11"])


def test_a_fault_of_our_own_in_one_file_does_not_stop_the_batch(shelf, monkeypatch):
    store = derive.store_replay
    monkeypatch.setattr(
        derive,
        "store_replay",
        lambda db, code, family, *rest: store(db, code, family, *rest) if "1.01" not in family else [][0],
    )
    result = run(shelf.library.path, "ingest", *files(shelf, [1, 2]))
    assert (result.exit_code, "1.md" in result.stderr) == (1, True)
    assert [found.submission for found in shelf.library.filings()] == ["24-2"]


def test_adding_a_filing_replays_only_the_rules_that_it_touches(shelf, monkeypatch):
    shelf.library.ingest(*files(shelf, [1, 2, 3]))
    replayed, store = [], derive.store_replay
    monkeypatch.setattr(derive, "store_replay", lambda *given: replayed.append(given[2]) or store(*given))
    shelf.file("24-9", "2024-03-01", "# Rule {--2.01--} {++2.02++} Fees\n\nThe fee is $2.")
    assert replayed == [{"2.01", "2.02"}]


def tampered(samples, folder, statement):
    path = shutil.copy(samples, folder / "copy.db")
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement)
    return Library(path)


def test_check_finds_a_changed_source_and_ingest_mends_it(samples, tmp_path):
    library = tampered(samples, tmp_path, "UPDATE contents SET bytes = x'00' WHERE rowid = 2")
    assert library.check() == ["The stored copy of lfx-25-11.pdf is not the file that was ingested."]
    library.ingest(ROOT / "filings" / "lfx-25-11.pdf")
    assert library.check() == []


def test_check_finds_a_changed_version_and_rebuild_mends_it(samples, tmp_path):
    library = tampered(
        samples, tmp_path, "UPDATE versions SET data = replace(data, 'minutes', 'hours') WHERE key = '1204'"
    )
    assert library.check() == ["LFX Rule 1204 is not what a fresh replay gives. Run rebuild."]
    assert library.rebuild() == ["LFX Rule 1204 changed."]
    assert library.check() == []


def test_rebuild_reads_the_sources_again(samples, tmp_path):
    library = tampered(samples, tmp_path, "UPDATE contents SET reading = x'00' WHERE rowid = 2")
    assert library.rebuild() == ["lfx-25-11.pdf reads differently now."]


def test_export_writes_plain_files(samples, tmp_path):
    Library(samples).export(tmp_path / "out")
    sources, versions = (
        json.loads((tmp_path / "out" / name).read_text()) for name in ("sources.json", "versions.json")
    )
    exported = {source["name"]: (tmp_path / "out" / source["file"]).read_bytes() for source in sources}
    assert exported["lfx-25-11.pdf"] == (ROOT / "filings" / "lfx-25-11.pdf").read_bytes()
    last = [version for version in versions if version["rule"] == "1204"][-1]
    assert Library(samples).show("1204").text in (tmp_path / "out" / last["file"]).read_text(encoding="utf-8")
    with pytest.raises(UsageError, match="already exists"):
        Library(samples).export(tmp_path / "out")


def test_a_library_of_a_newer_format_is_refused(samples, tmp_path):
    with pytest.raises(LibraryError, match="format 3, from a newer ruletrail"):
        tampered(samples, tmp_path, "PRAGMA user_version = 3").filings()


@pytest.mark.parametrize("sql", [None, "CREATE TABLE other (x)"])
def test_another_file_is_not_taken_for_a_library(shelf, sql):
    path = shelf.library.path
    with closing(sqlite3.connect(path)) as db:
        db.execute(sql) if sql else path.write_text("Minutes of the board meeting. " * 20)
    before = path.read_bytes()
    with pytest.raises(LibraryError, match="not a ruletrail library"):
        shelf.library.ingest(*files(shelf, [1]))
    assert path.read_bytes() == before


def test_a_damaged_record_is_an_error_that_says_what_to_do(samples, tmp_path):
    with pytest.raises(LibraryError, match="rebuild"):
        tampered(samples, tmp_path, "UPDATE versions SET data = substr(data, 1, 40)").show("1204")
