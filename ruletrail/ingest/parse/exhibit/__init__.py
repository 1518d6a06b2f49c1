"""From the parts of an exhibit to amendments."""
