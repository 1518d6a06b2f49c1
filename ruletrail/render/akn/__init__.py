"""Akoma Ntoso 3.0, for a rule or a book."""
