"""The cover letter: from a form, a TOML file or counsel's own file; checked, and joined to the exhibit."""
