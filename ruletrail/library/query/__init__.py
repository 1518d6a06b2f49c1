"""Questions put to a library: show, history, book, diff, search and review. Nothing here writes."""
