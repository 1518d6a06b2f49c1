"""The manual's examples run, its links lead somewhere, and it names every command."""

import glob
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

from ruletrail.cli.main import COMMANDS, cli
from ruletrail.model.findings import FindingKind
from tests.conftest import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
WITH_EXAMPLES = [path for path, text in PAGES.items() if re.search("```(console|python)", text)]


def run_console(block):
    """Each command succeeds, and prints the lines shown under it among others."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *words = shlex.split(command, comments=True)
        assert program == "ruletrail"
        assert "fetch" not in words, "No test may use the network: show fetch in an sh block."
        arguments = [found for word in words for found in sorted(glob.glob(word)) or [word]]  # noqa: PTH207
        result = CliRunner().invoke(cli, arguments, env={"RULETRAIL_LIBRARY": None}, catch_exceptions=False)
        assert result.exit_code == 0, f"{command}\n{result.output}"
        printed = [line.strip() for line in result.output.splitlines()]
        assert [line for line in shown.splitlines() if line.strip() not in printed] == [], result.output


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda path: path.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "filings", tmp_path / "filings")
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(r"```(console|python)\n(.*?)```", PAGES[page], re.DOTALL):
        if language == "console":
            run_console(block)
        else:
            exec(block, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        path = (page.parent / target).resolve() if target else page
        assert path.exists(), target
        headings = re.findall(r"^#+ (.*)", PAGES.get(path, ""), re.MULTILINE)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_every_command_finding_and_page_is_in_the_manual():
    manual = "\n".join(PAGES.values())
    assert [name for name in COMMANDS if not re.search(rf"(`|ruletrail ){name}\b", manual)] == []
    assert [kind for kind in FindingKind if f"`{kind}`" not in PAGES[ROOT / "docs" / "review.md"]] == []
    assert [
        page.name for page in list(PAGES)[1:] if f"docs/{page.name}" not in PAGES[ROOT / "README.md"]
    ] == []
