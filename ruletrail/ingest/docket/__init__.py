"""The CFTC's docket, from its site or from saved pages, to records."""
