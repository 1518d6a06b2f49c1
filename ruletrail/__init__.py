"""From marked-up CFTC rule filings to dated rules, redlines and exhibits."""

__version__ = "0.1.0"
