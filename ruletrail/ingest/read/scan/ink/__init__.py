"""A scanned page's pixels: ink told from paper, levelled, and cleared of all but text."""
