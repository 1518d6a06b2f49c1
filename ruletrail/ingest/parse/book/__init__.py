"""From the parts of a published rulebook to a dated snapshot of its rules."""
