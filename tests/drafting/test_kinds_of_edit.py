"""Edits that the random ones do not make, each filed and ingested."""

import pytest

from tests.helpers.draft_book import STYLES, edited, file

NOTICE = "(c) Notice of a shortened session is posted on the Exchange’s website."
SCHEDULE = "# Document: Fee Schedule\n\n| Item | Fee |\n| --- | --- |\n| Trade | $1 |"
EDITS = {
    "a term renamed": ("Person", "Definition: Person", "Definition: Party", "“Person”", "“Party”"),
    "a new document": ("504", "Rule 503.\n", f"Rule 503.\n\n{SCHEDULE}\n"),
    "numbers swapped": ("503, 504", "503. Settlement", "504. Settlement", "504. Fees", "503. Fees"),
    "a title in capitals": ("504", "504. Fees", "504. FEES"),
    "a paragraph split": ("503", " published, the", " published.\n\nThe"),
    "paragraphs joined": ("503", "trading.\n\nThe", "trading. The"),
    "a paragraph reserved": ("501", NOTICE, "(c) [Reserved]"),
    "a letter left empty": ("501", NOTICE, ""),
    "a subheading": ("503", "If the Index", "## Fallback Price\n\nIf the Index"),
    "a list at the end": ("503", "Member.", "Member at:\n\nPort of Duluth\n\nPort of Erie"),
    "a cell emptied": ("502", "| 1,500 |", "|  |"),
}


@pytest.mark.parametrize(("number", "name"), list(enumerate(EDITS)))
def test_the_library_gets_the_edited_rule(own, tmp_path, number, name):
    made = file(own, edited(own, *EDITS[name]), tmp_path, style=STYLES[number % len(STYLES)], format="pdf")
    meant = [(r.new.rule, r.new.title, r.new.text) for r in made.comparison.redlines]
    assert [(v.rule, v.title, v.text) for v in (own.show(rule) for rule, _, _ in meant)] == meant
