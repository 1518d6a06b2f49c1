"""One amendment's marked text laid over one rule's text."""
