"""A wheel holds the whole product, and runs the main job away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

from tests.conftest import ROOT

COUNT_SAMPLES = """
from ruletrail.cli.samples import sample_library
with sample_library() as library:
    print(len(library.filings()), library.show("403", "2026-10-15").status)
"""


def test_the_wheel_is_whole_and_runs_elsewhere(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT / "ruletrail", source / "ruletrail", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "filings", source / "filings")
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    files = {
        path.relative_to(source).as_posix() for path in (source / "ruletrail").rglob("*") if path.is_file()
    }
    # By way of the source distribution, so that this is whole too.
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", source], check=True, capture_output=True)
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        assert files - set(wheel.namelist()) == set()
        wheel.extractall(installed)

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(installed), "RULETRAIL_LIBRARY": "elsewhere.db"}
        command = [sys.executable, *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, check=True, capture_output=True, text=True
        ).stdout

    assert python("-c", "import ruletrail; print(ruletrail.__file__)").startswith(str(installed))
    assert python("-c", COUNT_SAMPLES).split() == ["6", "in_force"]
    python("-m", "ruletrail", "ingest", ROOT / "filings" / "lfx-25-11.pdf")
    assert "$0.75" in python("-m", "ruletrail", "diff", "--filing", "25-11", "--format", "html")
