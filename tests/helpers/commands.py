"""Running the `ruletrail` command."""

import json
import subprocess
import sys

from click.testing import CliRunner

from ruletrail.cli.main import cli


def run(library, *arguments):
    return CliRunner().invoke(cli, ["--library", str(library), *map(str, arguments)], catch_exceptions=False)


def answer(library, *arguments):
    result = run(library, *arguments, "--format", "json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def start(library, *arguments, before="", **options):
    """As a process of its own. `before` is Python to run in it first."""
    script = f"{before}\nfrom ruletrail.cli.main import main\nmain()"
    command = [sys.executable, "-c", script, "--library", *map(str, (library, *arguments))]
    return subprocess.Popen(
        command, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    )
