"""Storage in SQLite, behind the `Library` class."""

from sqlite3 import Connection

from ruletrail.library.store import migration


def _derive_everything(db: Connection) -> None:
    from ruletrail.library.update.derive import derive_everything  # late: it loads the parsers

    derive_everything(db)


migration.derive_with(_derive_everything)
