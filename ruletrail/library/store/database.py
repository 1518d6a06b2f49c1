"""Opening the library file: its format, its transactions and its errors."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from ruletrail.model.errors import LibraryError

FORMAT = 1
APPLICATION_ID = 0x5254524C  # "RTRL"
PATIENCE = 300.0  # seconds to wait for another writer; a rebuild of a large library takes minutes

Connection = sqlite3.Connection
DERIVED = (
    "claims", "filers", "filings", "notices", "rulebooks", "citations", "events", "versions", "findings",
    "search",
)  # fmt: skip

_CAUSES = {
    "SQLITE_NOTADB": "is not a ruletrail library",
    "SQLITE_FULL": "cannot be written, because the disk is full. The last change was not made",
    "SQLITE_IOERR": "cannot be read or written: the disk is full or failing. The last change was not made",
    "SQLITE_READONLY": "cannot be written: it, or its folder, is read-only",
    "SQLITE_CANTOPEN": "cannot be opened: check that its folder exists and that you may use it",
    "SQLITE_BUSY": "is locked by another program",
    "SQLITE_CORRUPT": "is damaged. Restore it from a copy, or ingest its files into a new library",
}


@contextmanager
def reading(path: Path) -> Iterator[Connection]:
    """One steady view of the library. A file that does not exist yet is an empty library."""
    with _errors(path):
        if path.exists():
            with closing(_connect(path, "rw")) as db:
                db.execute("BEGIN")
                if _is_set_up(db, path):
                    yield db
                    return
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
            _set_up(db)
            yield db


@contextmanager
def writing(path: Path, *, keep: bool = True) -> Iterator[Connection]:
    """One transaction, kept only if the block ends well. It makes the file if there is none."""
    with _errors(path), closing(_connect(path, "rwc")) as db:
        # With the changes held in memory, readers wait only for the commit itself.
        db.execute("PRAGMA cache_spill = OFF")
        db.execute("BEGIN IMMEDIATE")
        if not _is_set_up(db, path):
            _set_up(db)
        yield db
        db.execute("COMMIT" if keep else "ROLLBACK")


def changing(path: Path) -> AbstractContextManager[Connection]:
    """As `writing`, for a change to what is there: it makes no file."""
    return writing(path) if path.exists() else reading(path)


@contextmanager
def scratch(path: Path) -> Iterator[Connection]:
    """The library, to change and throw away. The file may be read-only or absent, and is never touched."""
    if (
        path.is_file()
        and path.stat().st_size
        and os.access(path, os.W_OK)
        and os.access(path.parent, os.W_OK)
    ):
        with writing(path, keep=False) as db:
            yield db
        return
    with reading(path) as db, closing(sqlite3.connect("", isolation_level=None)) as copy:
        db.backup(copy)
        yield copy


def _connect(path: Path, mode: str) -> Connection:
    uri = f"{path.absolute().as_uri()}?mode={mode}"
    return sqlite3.connect(uri, uri=True, timeout=PATIENCE, isolation_level=None)


def _is_set_up(db: Connection, path: Path) -> bool:
    application, version = (
        db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if application != APPLICATION_ID:
        if db.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise LibraryError(f"{path} is a database, but not a ruletrail library.")
        return False
    if version > FORMAT:
        raise LibraryError(
            f"{path} is a library of format {version}, from a newer ruletrail. "
            f"This one opens formats up to {FORMAT}: upgrade it."
        )
    return True


def _set_up(db: Connection) -> None:
    # Statement by statement: executescript would commit the open transaction first.
    statement = ""
    for line in (Path(__file__).parent / "schema.sql").read_text(encoding="utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            db.execute(statement)
            statement = ""
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT}")


@contextmanager
def _errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        raise LibraryError(f"{path} {_CAUSES.get(name, f'cannot be used: {error}')}.") from error
