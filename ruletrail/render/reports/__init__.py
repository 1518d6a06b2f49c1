"""Each kind of answer as a Report."""
