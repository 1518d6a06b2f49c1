"""What one line can be: a heading, a signpost, an omission, a history note, a definition or a title."""
