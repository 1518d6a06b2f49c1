"""From the Sheets of a PDF or a scan to paragraphs, tables and footnotes."""
