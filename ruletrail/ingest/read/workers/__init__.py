"""Processes that parse files, so that no file can crash, hang or exhaust the caller."""
