import pytest

from tests.helpers.draft_book import copy_of, make_library


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """Shared: a test that ingests takes `own`."""
    return make_library(tmp_path_factory.mktemp("library"))


@pytest.fixture
def own(library, tmp_path):
    return copy_of(library, tmp_path)
