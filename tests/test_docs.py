"""The manual's examples run, its links lead somewhere, and it names every command."""

import glob
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from ruletrail.cli.main import COMMANDS, cli
from ruletrail.model.findings import FindingKind
from ruletrail.render.reports.finding_titles import finding_title
from tests.conftest import ROOT
from tests.helpers.docket import PRODUCTS, RULES, TERMS, Row, list_page

README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = {path: path.read_text(encoding="utf-8") for path in [README, *sorted(DOCS.rglob("*.md"))]}
WITH_EXAMPLES = [path for path, text in PAGES.items() if re.search("```(console|python)", text)]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """Each link's file and anchor."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page])
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def is_shown_as(printed, shown):
    return printed.startswith(shown.removesuffix("…")) if shown.endswith("…") else printed == shown


def run_console(block):
    """Each command succeeds, and prints the lines shown under it, in their order, among others."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *words = shlex.split(command, comments=True)
        assert program == "ruletrail"
        assert "fetch" not in words, "No test may use the network: show fetch in an sh block."
        arguments = [found for word in words for found in sorted(glob.glob(word)) or [word]]  # noqa: PTH207
        result = CliRunner().invoke(cli, arguments, env={"RULETRAIL_LIBRARY": None}, catch_exceptions=False)
        assert result.exit_code == 0, f"{command}\n{result.output}"
        rest = map(str.strip, result.output.splitlines())
        for line in filter(None, map(str.strip, shown.splitlines())):
            assert any(is_shown_as(printed, line) for printed in rest), f"{line}\nis not in\n{result.output}"


def make_edits(block):
    """The first line names a file; each line after a minus is replaced by those after a plus."""
    heading, edits = block.split("\n", 1)
    file = Path(heading.removeprefix("--- "))
    text = file.read_text(encoding="utf-8")
    for old, new in re.findall(r"^-(.*\n)((?:\+.*\n)*)", edits, re.MULTILINE):
        assert text.count(old) == 1, old
        text = text.replace(old, re.sub(r"(?m)^\+", "", new))
    file.write_text(text, encoding="utf-8")


def save_docket(folder):
    """The sample exchange's three lists, with one filing that the samples lack."""
    received = {
        "25-03": "2025-03-03", "25-11": "2025-06-13", "25-24": "2025-12-12",
        "26-02": "2026-02-20", "26-09": "2026-05-15", "26-15": "2026-09-01",
    }  # fmt: skip
    records = [(day, f"Submission {number}") for number, day in received.items()]
    records.append(("2026-11-16", "Amendments to Rule 402"))
    rows = [Row(number, *record, organization="LFX") for number, record in enumerate(records, 501)]
    folder.mkdir()
    for name in (RULES, TERMS, PRODUCTS):
        page = list_page(rows if name == RULES else [], name, menu=("LFX",), Organization="LFX")
        (folder / f"{name}.html").write_text(page, encoding="utf-8")


RUNNERS = {"console": run_console, "diff": make_edits, "python": lambda block: exec(block, {})}


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name_of)
def test_the_examples_run(page, samples, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "filings", tmp_path / "filings")
    if "$ ruletrail ingest filings/" not in PAGES[page]:
        shutil.copy(samples, tmp_path / "ruletrail.db")
    save_docket(tmp_path / "saved")
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(rf"```({'|'.join(RUNNERS)})\n(.*?)```", PAGES[page], re.DOTALL):
        RUNNERS[language](block)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists(), path
        headings = re.findall(r"^#+ (.*)", PAGES.get(path, ""), re.MULTILINE)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_every_command_and_finding_is_in_the_reference():
    commands, findings = PAGES[DOCS / "reference/commands.md"], PAGES[DOCS / "reference/findings.md"]
    assert [name for name in COMMANDS if not re.search(rf"`{name}\b", commands)] == []
    assert [kind for kind in FindingKind if f"**{finding_title(kind)}** (`{kind}`)" not in findings] == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {path for path, _ in links(README)} == {README}


def test_every_picture_is_shown():
    assert set(DOCS.glob("images/*")) - {path for page in PAGES for path, _ in links(page)} == set()
