"""Builders that let a test read as an example."""
