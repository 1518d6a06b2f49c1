"""A PDF's pages to look at: as a picture, or with the reader's conclusions drawn on them."""
