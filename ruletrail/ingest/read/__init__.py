"""From a file's bytes to a Document, with its lines and colours as they are drawn."""
