"""Review checks: each takes a filing, and what else is known, and gives findings."""
