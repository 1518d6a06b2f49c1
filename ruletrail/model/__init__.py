"""Immutable records and the functions over them. It touches no file and imports no other package of ours."""
