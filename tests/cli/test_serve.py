"""`serve --open` and `serve --samples`. The browser is a stub."""

import os
import signal

from tests.helpers.commands import run, start

BROWSER = """
import http.client, urllib.parse, webbrowser

def visit(address):
    connection = http.client.HTTPConnection(urllib.parse.urlsplit(address).netloc)
    connection.request("GET", "/rules/LFX/403?as-of=2026-10-15")
    print(address, connection.getresponse().status, flush=True)
    return True

webbrowser.open = visit
"""
NO_LIBRARY_OPTION = "import sys; del sys.argv[1:3]"


def test_the_samples_open_in_a_browser_and_leave_nothing_behind(tmp_path):
    environment = {**os.environ, "TMPDIR": str(tmp_path), "RULETRAIL_LIBRARY": str(tmp_path / "own.db")}
    words = ("serve", "--samples", "--open", "--port", 0)
    process = start("", *words, before=BROWSER + NO_LIBRARY_OPTION, env=environment)
    try:
        address = process.stdout.readline().removeprefix("The review app for the samples is at ").strip()
        assert process.stdout.readline().split() == [address, "200"]
    finally:
        process.send_signal(signal.SIGTERM)
        told = process.communicate(timeout=60)[1]
    assert "are deleted when it stops" in told
    assert (process.returncode, list(tmp_path.iterdir())) == (0, [])


def test_without_a_browser_it_says_so(tmp_path):
    stub = "import webbrowser; webbrowser.open = lambda address: False"
    process = start(tmp_path / "new.db", "serve", "--open", "--port", 0, before=stub)
    try:
        assert process.stderr.readline() == "Press Ctrl-C to stop.\n"
        assert process.stderr.readline().startswith("note: No browser could be started.")
    finally:
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=60)


def test_the_samples_stay_out_of_a_named_library(tmp_path):
    result = run(tmp_path / "own.db", "serve", "--samples")
    assert result.exit_code == 2 and "Give --library or --samples, not both." in result.stderr
