"""Underlines and strikes in a scan: found, lifted off the letters, and tied to them."""
