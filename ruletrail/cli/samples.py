"""A library of the sample filings, to try the app on."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ruletrail.library.library import Library
from ruletrail.model.errors import NotFoundError

_PACKAGE = Path(__file__).parent.parent
_FOLDERS = (_PACKAGE / "samples", _PACKAGE.parent / "filings")  # once installed (setup.py); in a checkout


@contextmanager
def sample_library() -> Iterator[Library]:
    """It is temporary, so that the invented exchange never gets into a real library."""
    samples = next((folder for folder in _FOLDERS if (folder / "rulebook").is_dir()), None)
    if not samples:
        raise NotFoundError(f"The sample filings are missing from {_FOLDERS[0]}. Install ruletrail again.")
    with TemporaryDirectory(prefix="ruletrail-", ignore_cleanup_errors=True) as folder:
        library = Library(Path(folder, "samples.db"))
        library.ingest(*sorted(samples.glob("*.pdf")))
        library.ingest(samples / "rulebook", rulebook=True)
        yield library
