"""The SQLite file, and the public Library class over it."""
