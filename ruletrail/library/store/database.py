"""Opening the library file: its transactions, its lock and its errors."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ruletrail.library.store import migration
from ruletrail.library.store.migration import APPLICATION_ID, FORMAT
from ruletrail.model.errors import LibraryError

if TYPE_CHECKING:
    from tempfile import TemporaryDirectory

PATIENCE = 300.0  # seconds to wait for another writer; a rebuild of a large library takes minutes
QUIET_WAIT = 2.0  # seconds of waiting before saying so; another's commit takes less
ONE_TRY = 0.2  # seconds that SQLite itself waits, during which Ctrl-C goes unheard

Connection = sqlite3.Connection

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
def reading(path: Path, *, migrate: bool = True) -> Iterator[Connection]:
    """One steady view of the library. A file that does not exist yet is an empty library.

    Without `migrate` a file of an older format stays so, and only its sources and corrections may be read.
    """
    with _errors(path):
        if path.exists():
            with closing(_connect(path)) as db:
                _begin_reading(db, path)
                if _is_set_up(db, path):
                    if not (migrate and migration.is_due(db)):
                        yield db
                        return
                    db.execute("ROLLBACK")
                    with _migrated(path) as migrated:
                        yield migrated
                    return
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
            migration.set_up(db)
            yield db


@contextmanager
def writing(path: Path, *, keep: bool = True, migrate: bool = True) -> Iterator[Connection]:
    """One transaction, kept only if the block ends well. It makes the file if there is none."""
    with _errors(path), closing(_connect(path)) as db:
        # With the changes held in memory, readers wait only for the commit itself.
        _when_unlocked(db, path, "PRAGMA cache_spill = OFF")
        _when_unlocked(db, path, "BEGIN IMMEDIATE")
        if not _is_set_up(db, path):
            migration.set_up(db)
        elif migrate and migration.is_due(db):
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")  # a read-only file fails here
            if keep:
                _tell(f"Bringing {path} up to format {FORMAT}. This is done once, and may take some minutes.")
            migration.migrate(db)
        yield db
        _when_unlocked(db, path, "COMMIT" if keep else "ROLLBACK")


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


def _connect(path: Path) -> Connection:
    # By name, not as a file: address, in which SQLite refuses the server of a path such as \\server\share.
    return sqlite3.connect(path.absolute(), timeout=ONE_TRY, isolation_level=None)


def _begin_reading(db: Connection, path: Path) -> None:
    db.execute("BEGIN")
    _when_unlocked(db, path, "SELECT 1 FROM sqlite_master LIMIT 1")


def _when_unlocked(db: Connection, path: Path, statement: str) -> None:
    """Run a statement that needs the file's lock, in short tries between which Ctrl-C is heard."""
    began, told = time.monotonic(), False
    while True:
        try:
            db.execute(statement).fetchall()
            return
        except sqlite3.OperationalError as error:
            waited = time.monotonic() - began
            if _cause(error) != "SQLITE_BUSY" or waited > PATIENCE:
                raise
        if waited > QUIET_WAIT and not told:
            _tell(f"Waiting for another program to finish with {path}. Press Ctrl-C to stop.")
            told = True
        time.sleep(ONE_TRY / 10)  # where it fears a deadlock, SQLite returns without waiting


def _tell(message: str) -> None:
    import logging

    logging.getLogger("ruletrail").warning(message)  # on standard error, unless the program directs it


@contextmanager
def _migrated(path: Path) -> Iterator[Connection]:
    """A view of the file in today's format: of the file itself or, if it is read-only, of a copy."""
    try:
        with writing(path):
            pass
    except LibraryError as error:
        if _cause(error.__cause__) not in ("SQLITE_READONLY", "SQLITE_CANTOPEN"):
            raise
        status = path.stat()
        folder = _migrated_copy(path.absolute(), status.st_mtime_ns, status.st_size)
        path = Path(folder.name) / path.name
    with closing(_connect(path)) as db:
        _begin_reading(db, path)
        yield db


@cache
def _migrated_copy(path: Path, changed: int, size: int) -> "TemporaryDirectory[str]":
    """The folder of a copy in today's format. It serves until the file changes or the program ends."""
    import atexit
    from tempfile import TemporaryDirectory

    _tell(f"{path} has an older format and is read-only, so a temporary copy is brought up to date.")
    folder = TemporaryDirectory(prefix="ruletrail-", ignore_cleanup_errors=True)
    atexit.register(folder.cleanup)
    copy = Path(folder.name) / path.name
    with reading(path, migrate=False) as original, closing(_connect(copy)) as db:
        original.backup(db)
    with writing(copy, migrate=False) as db:
        migration.migrate(db)
    return folder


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


def _cause(error: BaseException | None) -> str:
    return "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])


@contextmanager
def _errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise LibraryError(f"{path} {_CAUSES.get(_cause(error), f'cannot be used: {error}')}.") from error
