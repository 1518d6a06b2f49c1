"""A PDF's text layer: each page becomes a Sheet of runs and rulings."""
