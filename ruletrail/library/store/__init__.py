"""The library file: its schema and records, and the filings and events that are read from them."""
