"""Marked text and what can be told from it alone: views, labels, outline, numbers, dates and citations."""
