"""The library's format: setting up a new file, and bringing an older one up to date.

Only the sources and the corrections are carried over. Every other table is made anew from schema.sql and
derived again, so a change to a derived table needs no migration of its own.
"""

import re
import sqlite3
from collections.abc import Callable
from functools import cache
from pathlib import Path
from zlib import crc32

FORMAT = 2
APPLICATION_ID = 0x5254524C  # "RTRL"
TRUTH = ("sources", "contents", "corrections")

_derive: Callable[[sqlite3.Connection], None]


def derive_with(derive: Callable[[sqlite3.Connection], None]) -> None:
    """Name what fills the derived tables. It belongs to a later stage, which the store does not import."""
    global _derive
    _derive = derive


@cache
def _schema() -> str:
    return (Path(__file__).parent / "schema.sql").read_text(encoding="utf-8")


def derived_tables() -> list[str]:
    tables = re.findall(r"^CREATE (?:VIRTUAL )?TABLE (?:IF NOT EXISTS )?(\w+)", _schema(), re.MULTILINE)
    return [table for table in tables if table not in TRUTH]


def set_up(db: sqlite3.Connection) -> None:
    """Make the tables that the file lacks, and stamp it with today's format."""
    # Statement by statement: executescript would commit the open transaction first.
    statement = ""
    for line in _schema().splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            db.execute(statement)
            statement = ""
    db.execute(f"CREATE VIEW schema_checksum AS SELECT {crc32(_schema().encode())}")
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT}")


def is_due(db: sqlite3.Connection) -> bool:
    """Whether the file has an older format, or tables that another schema.sql made."""
    if db.execute("PRAGMA user_version").fetchone()[0] < FORMAT:
        return True
    return bool(db.execute("SELECT * FROM schema_checksum").fetchone()[0] != crc32(_schema().encode()))


def migrate(db: sqlite3.Connection) -> None:
    """Bring the file up to date within the caller's transaction, so that it is done whole or not at all."""
    # A search index goes first, and takes its own hidden tables with it.
    rows = db.execute(
        "SELECT type, name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite%' "
        "ORDER BY sql NOT LIKE 'CREATE VIRTUAL%'"
    ).fetchall()
    for kind, name in rows:
        if name not in TRUTH:
            quoted = name.replace('"', '""')
            db.execute(f'DROP {kind} IF EXISTS "{quoted}"')
    set_up(db)
    _derive(db)
