"""A letter that counsel wrote, in Word or as a PDF: what it says, and how it is joined to the exhibit."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from ruletrail.drafting.letter.statements import Statements
from ruletrail.drafting.letter.word_file import Letterhead, read_letterhead, with_word_exhibit
from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.read.file_type import sniff
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.job import run
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.checks.disclosure import disclosure_findings
from ruletrail.model.checks.incomplete_letter import statement_findings
from ruletrail.model.checks.placeholders import letter_placeholders
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.filing import Filing, Letter
from ruletrail.model.findings import Severity
from ruletrail.model.part40.routes import PRODUCT, RULE
from ruletrail.model.text.blocks import EMPHASIS, Block, Span, Style

_EXHIBIT = re.compile(r"\b(?i:exhibit|appendix|attachment)\s+(?:[A-Z]|\d+)\b(?! (?:to|of) (?:Part|17))")
_SIGNATURE_LINE = re.compile(r"(?:By:?\s*)?_{10}")


@dataclass(frozen=True, slots=True)
class OwnLetter:
    data: bytes
    document: Document
    says: Letter
    letterhead: Letterhead | None  # None for a PDF

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def statements(self) -> Statements:
        """The facts that the clock and the exhibit depend on."""
        routes = self.says.regulations
        return Statements(
            self.says.filed or date.today(),
            min((when.day for when in self.says.dates if when.day), default=None),
            PRODUCT if PRODUCT in routes else next(iter(routes), RULE),
            self.says.submission,
        )

    def blocks_to_set(self, format: str) -> list[Block]:
        """Only a Word letter in a PDF filing is set anew. Any other is joined as it is."""
        if not self.letterhead and format != "pdf":
            raise UsageError(f"{self.name} is a PDF, so the filing must be one too. Or give the Word letter.")
        if not self.letterhead or format != "pdf":
            return []
        head = [
            Block(spans=(Span(line, style=Style.PLAIN if at else Style.BOLD),), centered=True)
            for at, line in enumerate(self.letterhead.lines)
        ]
        return [*head, *(_as_set(block) for block in self.document.blocks)]

    def joined(self, exhibit: bytes, format: str) -> bytes:
        if self.letterhead and format == "pdf":
            return exhibit
        return run(self.name, self.data, with_word_exhibit if self.letterhead else _with_pdf_exhibit, exhibit)

    def warnings(self, filing: Filing, exchange: str, exhibit: str, format: str) -> Iterator[str]:
        """`filing` is the letter and exhibit as they read together, and `exhibit` the exhibit's title."""
        text = "\n\n".join(block.text for block in (*self.document.furniture, *self.document.blocks))
        for finding in (
            *statement_findings(filing),
            *letter_placeholders(text),
            *disclosure_findings(filing),
        ):
            if finding.severity is not Severity.NOTE:
                yield finding.message
        named = dict.fromkeys(" ".join(found.split()) for found in _EXHIBIT.findall(text))
        if named and exhibit.casefold() not in map(str.casefold, named):
            yield (
                f"{self.name} refers to {' and '.join(named)}, but the exhibit is headed “{exhibit}”. "
                "Change the letter, or the title in the house style."
            )
        for fact, found in (
            ("its date", self.says.filed),
            ("a submission number", self.says.submission),
            ("the regulation that it is filed under", self.says.regulations),
            ("the intended effective date", self.says.dates),
        ):
            if not found:
                yield f"{self.name} does not seem to give {fact}. Add it, or put it more plainly."
        filers = [filer.code for filer in self.says.exchanges]
        if filers and exchange not in filers:
            yield f"{self.name} appears to be from {' and '.join(filers)}, but the rules are {exchange}'s."
        if self.letterhead and self.letterhead.commented and format != "pdf":
            yield f"{self.name} has comments in its margin, and they are in the filing too. Delete them."
        if self.letterhead and self.letterhead.highlighted and format != "pdf":
            yield f"{self.name} still has highlighting, which is in the filing too. Remove it."
        if self.letterhead and self.letterhead.designed and format == "pdf":
            yield (
                f"The PDF has the words of {self.name}, but not the design of its letterhead, its footer or "
                "any picture. To keep those, save the letter from Word as a PDF and use that, or make the "
                "filing as a Word file."
            )


def is_own_letter(name: str, data: bytes) -> bool:
    """As opposed to a TOML file."""
    return sniff(data, name) is not Medium.TEXT if data.strip() else False


def read_own_letter(name: str, data: bytes) -> OwnLetter:
    document = read_bytes(data, name, convention="none")
    if any(block.marked for block in document.blocks):
        raise InputError(f"{name} has tracked changes. Accept or reject them all, so that none is filed.")
    letterhead = run(name, data, read_letterhead) if document.medium is Medium.WORD else None
    return OwnLetter(data, document, read_filing(document).letter, letterhead)


def _as_set(block: Block) -> Block:
    """In a filing only additions are underlined, so the letter's underlining is set in italics."""

    def look(span: Span) -> Style:
        underlined = Style.UNDERLINE in span.style and Style.LINK not in span.style
        return span.style & EMPHASIS & ~Style.UNDERLINE | (Style.ITALIC if underlined else Style.PLAIN)

    if _SIGNATURE_LINE.match(block.text):  # reading drops the empty lines that left room to sign
        block = replace(block, spans=(Span("\n"), *block.spans))
    return block.map_spans(lambda spans: (replace(span, style=look(span)) for span in spans))


def _with_pdf_exhibit(file: File, exhibit: bytes) -> bytes:
    import pypdfium2

    with pypdfium2.PdfDocument.new() as joined, pypdfium2.PdfDocument(exhibit) as pages:
        joined.import_pages(file.pdf)
        joined.import_pages(pages)
        joined.save(buffer := io.BytesIO())
    return buffer.getvalue()
