import pytest
from click.testing import CliRunner

from ruletrail.cli.main import cli


@pytest.fixture
def run(library, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(cli, ["--library", str(library.path), *line.split()])


@pytest.fixture
def draft(run, tmp_path):
    assert run("draft 503 504 -o draft.md").exit_code == 0
    path = tmp_path / "draft.md"
    path.write_text(path.read_text().replace("$0.50", "$0.75"))
    return path


def test_from_draft_to_filing(run, draft, tmp_path):
    for name, file in (("letter", "letter.toml"), ("template", "letter.j2"), ("cme", "house.toml")):
        assert run(f"exhibit --starter {name} -o {file}").exit_code == 0
    done = run("exhibit draft.md -o out.pdf --style house.toml --letter letter.toml --template letter.j2")
    assert done.exit_code == 0
    assert "warning: Missing from the letter: the intended date" in done.stderr
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_counsels_files_are_not_overwritten(run, draft):
    word = draft.rename("draft.docx")
    before = word.read_bytes()
    assert run("exhibit draft.docx -o draft.docx").exit_code == 2
    assert run("exhibit --starter letter -o draft.docx").exit_code == 2
    assert word.read_bytes() == before


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("exhibit draft.md", 2, "-o FILE"),
        ("exhibit draft.md -o out.md", 2, "Choose from pdf, docx"),
        ("exhibit absent.md -o out.pdf", 1, "absent.md does not exist"),
        ("exhibit draft.md -o out.pdf --style absent.toml", 1, "absent.toml does not exist"),
        ("exhibit --starter memo", 2, "Choose from letter, template, brackets"),
        ("draft 504 -o out.pdf", 2, "with .docx or .md"),
    ],
)
def test_a_call_that_fails_writes_nothing(run, draft, tmp_path, line, status, said):
    done = run(line)
    assert (done.exit_code, said in done.stderr) == (status, True)
    assert list(tmp_path.iterdir()) == [draft]
