import re
import shutil
import signal

import pytest

from tests.helpers.browser import LAPTOP, PATIENCE, QUIET
from tests.helpers.commands import start
from tests.helpers.visitor import Visitor


@pytest.fixture(scope="session")
def reader(samples):
    """A visitor to the sample library, who changes nothing."""
    return Visitor(samples)


@pytest.fixture
def own_samples(samples, tmp_path):
    return shutil.copy(samples, tmp_path / "own.db")


@pytest.fixture
def serve():
    """Starts `ruletrail serve` on loopback. Gives its process and the address that it prints."""
    started = []

    def serving(library, *options):
        # A test run in the background inherits Ctrl-C as ignored.
        before = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
        started.append(process := start(library, "serve", "--port", "0", *options, before=before))
        return process, re.search(r"http://\S+", process.stdout.readline())[0]

    yield serving
    for process in started:
        if process.returncode is None:
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=60)


@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, serve):
    """Opens the app for a library. A script's error, or a breach of the policy, fails the test."""
    complaints, pages = [], []

    def visiting(library):
        address = serve(library)[1]
        pages.append(page := browser.new_page(base_url=address, viewport=LAPTOP))
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", complaints.append)
        page.on("console", lambda said: "Content Security" in said.text and complaints.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(address) or complaints.append(sent.url))
        page.goto("/")
        return page

    yield visiting
    for page in pages:
        page.close()
    assert complaints == []
