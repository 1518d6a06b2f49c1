"""From a marked Document to a Filing or a Rulebook."""
