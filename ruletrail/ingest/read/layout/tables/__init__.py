"""Tables, ruled or not: finding their cells, and the text of each."""
