"""Writing files under the rules of Windows, simulated: names that it refuses, and files that are open."""

import stat
from pathlib import Path

import pytest

from ruletrail import InputError
from ruletrail.library.store import output_files
from ruletrail.library.store.output_files import portable_name, write_folder, write_whole
from tests.helpers.shelf import filing


def denied():
    error = PermissionError(13, "Access is denied")
    error.winerror = 5
    return error


@pytest.fixture
def held_open(monkeypatch):
    """Call it with how many moves are to fail. A read-only file cannot be deleted either."""
    refusals, replace, unlink = [], Path.replace, Path.unlink

    def move(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    def delete(path, missing_ok=False):
        if path.exists() and not path.stat().st_mode & stat.S_IWRITE:
            raise denied()
        unlink(path, missing_ok)

    for name, method in {"replace": move, "rename": move, "unlink": delete}.items():
        monkeypatch.setattr(Path, name, method)
    monkeypatch.setattr(output_files, "PAUSE", 0)
    return lambda times: refusals.extend(denied() for _ in range(times))


def test_a_file_or_folder_that_is_held_for_a_moment_is_written(tmp_path, held_open):
    held_open(3)
    write_whole(tmp_path / "draft.json", b"new")
    held_open(3)
    write_folder(tmp_path / "plain", [("a.txt", b"new")])
    assert (tmp_path / "draft.json").read_bytes() == (tmp_path / "plain" / "a.txt").read_bytes() == b"new"


@pytest.mark.parametrize("mode", [0o644, 0o444])
def test_a_file_that_is_open_in_word_or_read_only_is_kept_and_named(tmp_path, held_open, mode):
    memo = tmp_path / "memo.docx"
    memo.write_bytes(b"old")
    memo.chmod(mode)
    held_open(100)
    with pytest.raises(InputError, match=r"memo\.docx cannot be written: it is open in another program"):
        write_whole(memo, b"new")
    assert (list(tmp_path.iterdir()), memo.read_bytes()) == ([memo], b"old")


@pytest.mark.parametrize(
    ("name", "portable"),
    [
        ("Aux", "_Aux"),
        ("con.tar.pdf", "_con.tar.pdf"),
        ("COM1 .docx", "_COM1 .docx"),
        ("Contract.pdf", "Contract.pdf"),
        ('Re: "Fees"?.pdf', "Re_ _Fees__.pdf"),
        ("Acme Inc.", "Acme Inc"),
        ("..", "_"),
    ],
)
def test_a_name_is_made_fit_for_windows(name, portable):
    assert portable_name(name) == portable


def test_an_export_has_no_reserved_names_and_none_that_differ_only_in_case(shelf):
    for number, term in enumerate(("Aux", "Ton", "TON"), 1):
        text = f"# {{++Rule 4.0{number} {term}++}}\n\n{{++Fees are monthly.++}}"
        letter = filing(f"24-{number}", "2024-01-02", text, exchange=("PRN", "Prairie Exchange, LLC"))
        (shelf.folder / str(number)).mkdir()
        shelf.library.ingest(shelf.write(f"{number}/{term}.md", letter))
    count = shelf.library.export(out := shelf.folder / "plain")
    assert [path.name for path in (out / "versions").iterdir()] == ["_PRN"]
    assert len({str(path).casefold() for path in out.rglob("*") if path.is_file()}) == count == 9
