"""The `ruletrail` command: a thin face over the library."""
