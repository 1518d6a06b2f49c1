"""The CFTC's docket: its records, what a set of pages covers, which filing a record is, and what follows."""
