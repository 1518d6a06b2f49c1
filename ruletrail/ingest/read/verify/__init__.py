"""A second reading of a PDF by another parser, held against the first."""
