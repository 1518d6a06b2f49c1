"""The text layer of a page: which characters it holds, in which fonts, and where."""
