"""The check on what was read: each later date, period and condition is used, explained or reported."""
