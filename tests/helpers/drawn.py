"""Documents as a reader reports them, with lines and colours drawn but not yet read as marks."""

from ruletrail.ingest.read.text.reader import read_text
from ruletrail.ingest.steps import with_marks
from ruletrail.model.document import Document, Medium
from tests.helpers.blocks import marked

LETTER = """December 1, 2025

Re: Submission No. 25-14, pursuant to Regulation 40.6(a)

Dear Secretary:

Pursuant to Regulation 40.6(a), Harbor Futures Exchange, LLC ("HFX") hereby certifies {}

Sincerely,

General Counsel

# EXHIBIT A

"""
AMENDS = LETTER.format("amendments to Rule 402.")
LEGEND = "Additions are underlined and deletions are struck through.\n\n"
BRACKET_LEGEND = "Additions are underlined and deletions are in [brackets].\n\n"


def ink(colour, text, line=""):
    return f'<span style="color: {colour}; text-decoration: {line}">{text}</span>'


def drawn(text, medium=Medium.PDF):
    """From Markdown, in which <u>, <s> and `ink` stand for what the page shows."""
    blocks = read_text(f"<!-- ruletrail -->\n{text}".encode(), "sample.md").blocks
    return Document("sample.pdf", medium, blocks)


def read(text, given=None, medium=Medium.PDF):
    return with_marks(drawn(text, medium), given)


def lines(text, given=None):
    return marked(read(text, given).blocks)
