"""Imports run one way, and the public surface is the one that is promised."""

import ast
import subprocess
import sys

import pytest

import ruletrail
from tests.conftest import ROOT

MAY_IMPORT = {
    "model": set(),
    "ingest": {"model"},
    "render": {"model"},
    "library": {"model", "ingest"},
    "drafting": {"model", "ingest", "render", "library"},
    "api": {"model", "ingest", "render", "library"},
    "web": {"model", "ingest", "render", "library", "drafting", "api"},
    "cli": {"model", "ingest", "render", "library", "drafting", "api", "web"},
}
# Inside a package, each of these may import those before it, and none after it.
STAGES = {
    "ingest": ["read", "marks", "parse", "docket", "steps", "reader"],
    "ingest/read": ["layout", "pdf", "scan"],
    "ingest/parse": ["outline", "exhibit", "book", "filing"],
    "library": ["store", "query", "update", "library"],
    "model": ["text", "compare", "replay", "checks", "assemble"],
}
MOST_FILES_IN_A_FOLDER = 22
NO_IO_IN_THE_MODEL = {"os", "pathlib", "sqlite3", "subprocess", "shutil", "tempfile"}
NEVER = {"fitz", "pymupdf", "urllib.request", "urllib.robotparser", "http.client", "httpx"}
HTTP_CLIENT = {"requests", "urllib3"}


def imports(part):
    package = ROOT / "ruletrail"
    for path in [*package.glob(f"{part}.py"), *package.glob(f"{part}/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield node.module
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_part_has_its_place():
    parts = {path.stem for path in (ROOT / "ruletrail").iterdir() if path.suffix in ("", ".py")}
    assert {part for part in parts if not part.startswith("__")} == set(MAY_IMPORT)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_run_one_way(part):
    names = set(imports(part))
    ours = {name.split(".")[1] for name in names if name.startswith("ruletrail.")} - {"__version__", part}
    assert ours <= MAY_IMPORT[part]
    assert not names & NEVER
    assert part != "model" or not names & NO_IO_IN_THE_MODEL


@pytest.mark.parametrize("package", STAGES)
def test_stages_import_only_earlier_stages(package):
    stages = STAGES[package]
    prefix = f"ruletrail.{package.replace('/', '.')}."
    for at, stage in enumerate(stages):
        names = set(imports(f"{package}/{stage}"))
        assert names, f"{package}/{stage} does not exist"
        used = {name.removeprefix(prefix).split(".")[0] for name in names if name.startswith(prefix)}
        assert not used & set(stages[at + 1 :]), f"{package}/{stage}"


def importers_of(wanted):
    package = ROOT / "ruletrail"
    modules = (path.relative_to(package).with_suffix("").as_posix() for path in package.rglob("*.py"))
    return {module for module in modules if any(map(wanted, imports(module)))}


def test_only_fetch_can_reach_the_network():
    assert importers_of(lambda name: name.split(".")[0] in HTTP_CLIENT) == {"ingest/docket/site"}
    assert importers_of(lambda name: name == "ruletrail.ingest.docket.site") == {
        "library/update/docket/fetch",
        "library/update/docket/lists",
    }


def test_every_package_says_its_job_and_none_is_a_heap():
    for folder in {path.parent for path in (ROOT / "ruletrail").rglob("*.py")}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8"))), folder
        assert len(list(folder.glob("*.py"))) <= MOST_FILES_IN_A_FOLDER, folder


@pytest.mark.parametrize("name", ruletrail.__all__)
def test_each_public_name_loads(name):
    assert getattr(ruletrail, name).__name__ == name


def test_show_loads_no_heavy_library(shelf):
    shelf.file("24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}")
    script = (
        "import sys; from ruletrail.cli.main import cli; "
        "cli(['--library', sys.argv[1], 'show', '4.01'], standalone_mode=False); print(*sys.modules)"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, shelf.library.path], capture_output=True, text=True, check=True
    )
    assert "Fees are monthly." in run.stdout
    heavy = {"rich", "jinja2", "lxml", "pypdfium2", "numpy", "holidays", "typst", "flask", "ruletrail.ingest"}
    assert not heavy & set(run.stdout.split())
