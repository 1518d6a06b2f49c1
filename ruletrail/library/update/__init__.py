"""Whatever changes a library: ingesting, deriving, correcting and upkeep."""
