"""One file as it was read."""

from ruletrail.model.document import Document, Medium
from ruletrail.render.report import Report, Section, Text, caveats, facts
from ruletrail.render.reports.phrases import joined


def document_report(document: Document) -> Report:
    basis = document.convention_basis and f"({document.convention_basis})"
    front = facts(
        ("Pages", str(document.pages or "")),
        (
            "Read by",
            "OCR, from a scan. Check its numbers against the pages." * (document.medium is Medium.SCAN),
        ),
        ("Marks", document.convention and joined(document.convention, basis, between=" ")),
    )
    doubts = caveats(
        joined(finding.message, f"(Page {finding.page}.)" if finding.page else "", between=" ")
        for finding in document.findings
    )
    sections = (Section(parts=(Text(document.blocks),)),)
    return Report(document.name, sections, "As read by ruletrail", (front, *doubts), head=document.name)
