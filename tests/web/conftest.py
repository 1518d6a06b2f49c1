import re
import shutil
import signal

import pytest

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
