"""A Word (.docx) file to a Document. Comments and hidden text stay out of it."""

from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.unread import furniture_findings, unread_findings
from ruletrail.ingest.read.word.footnotes import Notes
from ruletrail.ingest.read.word.numbering import Lists
from ruletrail.ingest.read.word.package import Package, W
from ruletrail.ingest.read.word.runs import Pages
from ruletrail.ingest.read.word.story import Story
from ruletrail.ingest.read.word.styles import Styles
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import NoTextError
from ruletrail.model.findings import FindingKind


def read_word(data: bytes, name: str) -> Document:
    """Tracked changes become marks; underline and strike formatting is reported as drawn."""
    package = Package(data, name)
    styles = Styles(package)
    lists = Lists(package, styles)
    pages = Pages(known=package.body.find(f".//{W}lastRenderedPageBreak") is not None)
    story = Story(styles, lists, Notes(package), pages)
    blocks = story.read(package.body, Look())
    if not blocks:
        hint = " If it holds pictures of pages, save it as a PDF, which is read as a scan."
        raise NoTextError(f"{name} holds no text.{hint if story.unread else ''}")
    furniture = {
        block.text: block
        for part in package.parts("header") + package.parts("footer")
        for block in Story(styles, lists, Notes(), Pages(known=False)).read(part, Look())
    }
    findings = unread_findings(story.unread) + furniture_findings(list(furniture.values()))
    findings += grouped(
        "A form field was never filled in. Its prompt shows on the page, and was read as text.",
        story.placeholders,
        kind=FindingKind.DRAFTING_NOTE,
    )
    return Document(name, Medium.WORD, tuple(blocks), pages.number or 0, tuple(furniture.values()), findings)
