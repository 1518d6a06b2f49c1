import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from ruletrail import Library
from tests.helpers.shelf import Shelf

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def _require(found, reason):
    """Skip without it; but in CI, where nothing may skip, fail."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return found


@pytest.fixture(scope="session")
def corpus():
    folder = Path(os.environ.get("RULETRAIL_CORPUS") or ROOT.parent / "shared" / "corpus")
    _require(folder.is_dir(), "needs the corpus: set RULETRAIL_CORPUS")
    return folder


@pytest.fixture(scope="session")
def tesseract():
    return _require(shutil.which("tesseract"), "needs Tesseract")


@pytest.fixture(scope="session")
def libreoffice():
    return _require(shutil.which("soffice"), "needs LibreOffice")


@pytest.fixture(scope="session")
def chromium():
    return _require(shutil.which("chromium") or shutil.which("chromium-browser"), "needs Chromium")


@pytest.fixture
def shelf(tmp_path):
    return Shelf(tmp_path)


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    """The path of a library with the sample filings and their rulebook. Tests must not change it."""
    library = Library(tmp_path_factory.mktemp("samples") / "samples.db")
    library.ingest(*sorted((ROOT / "filings").glob("*.pdf")))
    library.ingest(ROOT / "filings" / "rulebook", rulebook=True)
    return library.path
