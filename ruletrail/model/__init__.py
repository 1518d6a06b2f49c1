"""Frozen records and pure logic. No I/O, and no imports from the rest of ruletrail."""
