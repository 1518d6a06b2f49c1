"""Web pages, and HTML as Word, LibreOffice, Google Docs and converters write it."""
