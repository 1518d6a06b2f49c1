"""Characters from ink, through Tesseract, and the slips of its that can be put right."""
