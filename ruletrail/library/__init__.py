"""Storage in SQLite, behind the `Library` class."""
