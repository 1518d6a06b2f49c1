"""The exhibit: set in a house style, abridged, and proved by reading it back."""
