import pytest
from click.testing import CliRunner

from ruletrail.cli.main import cli
from tests.helpers.draft_book import copy_of


@pytest.fixture
def run(library, tmp_path, tmp_path_factory, monkeypatch):
    library = copy_of(library, tmp_path_factory.mktemp("own"))  # a style is remembered beside it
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
        ("conform draft.md --except 4 -o final.md", 2, "There is no proposal 4"),
        ("letter draft.md -o letter.pdf", 2, "with .docx"),
        ("letter draft.md -o letter.docx --route 40.5", 1, "route must be"),
        ("draft 504 -o out.pdf", 2, "with .docx or .md"),
    ],
)
def test_a_call_that_fails_writes_nothing(run, draft, tmp_path, line, status, said):
    done = run(line)
    assert (done.exit_code, said in done.stderr) == (status, True)
    assert list(tmp_path.iterdir()) == [draft]


def test_proposals_are_listed_and_accepted_one_by_one(run, tmp_path):
    run("draft 501 -o draft.md")
    path = tmp_path / "draft.md"
    path.write_text(path.read_text().replace("(ii) severe", "(ii) fog;\n\n(ii) severe"))
    assert (
        "offer: Rule 501(b): (ii) and (iii) become (iii) and (iv)."
        in run("exhibit draft.md -o x.docx").stderr
    )
    listed = run("conform draft.md").stdout
    assert "2. Rule 504(b): Rule 501(b)(ii) becomes Rule 501(b)(iii).\n" in listed
    assert "Rule 501(b){--(ii)--}{++(iii)++} or settled" in listed
    run("conform draft.md -o all.md")
    run("conform draft.md -o some.md --except 2")
    every, some = ((tmp_path / name).read_text() for name in ("all.md", "some.md"))
    assert "(iv) a holiday" in some and "Rule 504" not in some and "under Rule 501(b)(iii)" in every


def test_a_repeal_is_stated_before_the_file_is_written(run, draft):
    draft.write_text(draft.read_text().partition("# Rule 504")[0])
    told = run("exhibit draft.md -o out.docx").stderr
    assert told.index("REPEAL: This filing repeals Rule 504 (Fees), because it was deleted") < told.index(
        "Wrote"
    )


def test_the_exchanges_style_is_remembered(run, draft, tmp_path):
    (tmp_path / "house.toml").write_text(
        run("exhibit --starter cboe").stdout.replace("No changes.", "Unchanged.")
    )
    assert "is remembered for HGX" in run("exhibit draft.md -o out.docx --style house.toml").stderr
    (tmp_path / "house.toml").unlink()
    run("exhibit draft.md -o again.docx")
    assert "(b) Unchanged." in run("read again.docx").stdout
    assert run("letter draft.md -o letter.docx").exit_code == 0
    assert "Exhibit 1 shows the text" in run("read letter.docx").stdout


def test_the_draft_and_the_exhibit_say_how_current_the_text_is(run, draft):
    line = "Current through: January 2, 2025 only."
    assert line in draft.read_text()
    assert f"note: {line}" in run("exhibit draft.md -o out.docx").stderr
    assert "Current through" not in run("read out.docx").stdout
