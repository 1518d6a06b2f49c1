"""Two texts compared: paragraphs aligned, words marked, and the changes listed."""
