import pytest

from ruletrail.ingest.docket import site as client
from tests.helpers.docket import MockSite


class Clock:
    """Stands in for the `time` module, so that no test waits."""

    def __init__(self):
        self.now, self.waits = 0.0, []

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        self.waits += [seconds] * bool(seconds)


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(client, "time", found := Clock())
    return found


@pytest.fixture
def site(clock):
    mock = MockSite()
    yield mock
    mock.close()
