"""From a document's blocks to the rules that it prints."""
