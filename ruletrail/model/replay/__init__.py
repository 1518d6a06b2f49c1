"""From amendments and rulebooks to dated rule versions."""
