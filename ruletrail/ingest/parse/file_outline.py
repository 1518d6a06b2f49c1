"""How a file divides, whether it is a filing or a rulebook."""

from ruletrail.ingest.parse.book.rulebook import divide_rulebook
from ruletrail.ingest.parse.filing import DividedFiling
from ruletrail.model.document import Document
from ruletrail.model.findings import Finding
from ruletrail.model.ledger import Outline


def outline_of(document: Document) -> tuple[Outline, tuple[Finding, ...]]:
    """The outline by its own headings, and the findings. With no letter and no mark, it is a rulebook."""
    filing, ledger = DividedFiling(document).as_printed
    if filing.letter.text or any(block.marked for block in document.blocks):
        return Outline(document.name, ledger), filing.findings
    book, ledger = divide_rulebook(document)
    return Outline(document.name, ledger), book.findings
