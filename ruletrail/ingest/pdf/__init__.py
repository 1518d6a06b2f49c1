"""The PDF reader: pages become Sheets, and Sheets become blocks."""
