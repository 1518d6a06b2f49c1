"""Answers become Reports, and a Report becomes any output format."""
