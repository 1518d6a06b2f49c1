"""The CFTC's docket as a source: storing its pages, deriving its records, and fetching its filings."""
