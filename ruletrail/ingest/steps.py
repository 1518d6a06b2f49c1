"""The steps of reading a file, as a worker runs them. Each imports only the parser that it needs."""

import pickle
from collections.abc import Sequence
from typing import NamedTuple

from ruletrail.ingest.read.file_type import sniff
from ruletrail.ingest.read.layout.sheet import Sheet
from ruletrail.ingest.read.limits import MAX_FORM_NESTING
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.wire import pack
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding


class Page(NamedTuple):
    """A sheet on its way from one worker to another. The caller has no need to unpack it."""

    number: int
    scanned: bool
    sheet: bytes


def read_whole(file: File, convention: str | None) -> Document:
    """Any file but a PDF."""
    if sniff(file.data, file.name) is Medium.WORD:
        from ruletrail.ingest.read.word.reader import read_word

        return with_marks(read_word(file.data, file.name), convention)
    from ruletrail.ingest.read.text.reader import read_text

    return with_marks(read_text(file.data, file.name), convention)


def count_pages(file: File) -> tuple[int, tuple[Finding, ...]]:
    from ruletrail.ingest.read.pdf.damage import check_pdf

    return len(file.pdf), check_pdf(file.pdf, file.data, file.name)


def read_pages(file: File, indexes: range) -> list[Page]:
    from ruletrail.ingest.read.pdf.damage import check_nesting
    from ruletrail.ingest.read.pdf.page import read_sheet

    if file.most_forms > MAX_FORM_NESTING:
        for index in indexes:
            check_nesting(file.pdf, index, file.name)
    return [_page(read_sheet(file.pdf, index, file.may_have_layers)) for index in indexes]


def recognise_page(file: File, page: Page) -> Page:
    from ruletrail.ingest.read.scan.page import recognise_sheet

    return _page(recognise_sheet(file.pdf, page.number - 1, file.name))


def verify_page(file: File, page: Page) -> tuple[Finding, ...] | None:
    from ruletrail.ingest.read.verify.differences import verify_sheet

    return verify_sheet(file, pickle.loads(page.sheet))


def join_pages(file: File, pages: Sequence[Page], convention: str | None) -> Document:
    from ruletrail.ingest.read.layout.document import assemble

    return with_marks(assemble([pickle.loads(page.sheet) for page in pages], file.name), convention)


def with_marks(document: Document, convention: str | None = None) -> Document:
    """The document with its drawn lines read as marks, in the light of what its letter promises."""
    from ruletrail.ingest.marks.convention import apply_convention
    from ruletrail.ingest.parse.letter.parts import find_parts
    from ruletrail.model.filing import Letter

    if not find_parts(document.blocks):
        return apply_convention(document, convention, Letter(), 0)
    # Its patterns take longer to compile than a whole rulebook takes to mark.
    from ruletrail.ingest.parse.letter.reader import is_rule_filing, read_letter

    letter, end = read_letter(document)
    return apply_convention(document, convention, letter if is_rule_filing(letter) else Letter(), end)


def _page(sheet: Sheet) -> Page:
    return Page(sheet.number, sheet.scanned, pack(sheet))
