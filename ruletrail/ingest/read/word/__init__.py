"""Word files, with their tracked changes, automatic numbers and notes."""
