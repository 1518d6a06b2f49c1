"""The steps of reading a file, as a worker runs them. Each imports only the parser that it needs."""

import pickle
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ruletrail.ingest.read.file_type import sniff
from ruletrail.ingest.read.layout.sheet import Sheet
from ruletrail.ingest.read.limits import MAX_FORM_NESTING
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.wire import pack
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding

if TYPE_CHECKING:
    from ruletrail.ingest.parse.filing import DividedFiling

SHORT = 8  # pages; to share out fewer costs more than it saves


class Wanted(NamedTuple):
    convention: str | None = None
    verify: bool = False
    divide: bool = False  # parse it as a filing too, while a worker has it


class Reading(NamedTuple):
    document: Document
    divided: "DividedFiling | None" = None


class Counted(NamedTuple):
    pages: int
    findings: tuple[Finding, ...]
    reading: Reading | None = None  # of a short file that needs no other step


class Page(NamedTuple):
    """A sheet on its way from one worker to another. The caller has no need to unpack it."""

    number: int
    scanned: bool
    sheet: bytes


def read_whole(file: File, wanted: Wanted, findings: Sequence[Finding]) -> Reading:
    """Any file but a PDF."""
    if sniff(file.data, file.name) is Medium.WORD:
        from ruletrail.ingest.read.word.reader import read_word

        return _finished(read_word(file.data, file.name), wanted, findings)
    from ruletrail.ingest.read.text.reader import read_text

    return _finished(read_text(file.data, file.name), wanted, findings)


def count_pages(file: File, wanted: Wanted) -> Counted:
    from ruletrail.ingest.read.pdf.damage import check_pdf

    counted = Counted(len(file.pdf), check_pdf(file.pdf, file.data, file.name))
    if counted.pages > SHORT or wanted.verify:
        return counted
    sheets = _sheets(file, range(counted.pages))
    if any(sheet.scanned for sheet in sheets):
        return counted
    return counted._replace(reading=_joined(file, sheets, wanted, counted.findings))


def read_pages(file: File, indexes: range) -> list[Page]:
    return list(map(_page, _sheets(file, indexes)))


def _sheets(file: File, indexes: range) -> list[Sheet]:
    from ruletrail.ingest.read.pdf.damage import check_nesting
    from ruletrail.ingest.read.pdf.page import read_sheet

    if file.most_forms > MAX_FORM_NESTING:
        for index in indexes:
            check_nesting(file.pdf, index, file.name)
    return [read_sheet(file.pdf, index, file.may_have_layers) for index in indexes]


def recognise_page(file: File, page: Page) -> Page:
    from ruletrail.ingest.read.scan.page import recognise_sheet

    return _page(recognise_sheet(file.pdf, page.number - 1, file.name))


def verify_page(file: File, page: Page) -> tuple[Finding, ...] | None:
    from ruletrail.ingest.read.verify.differences import verify_sheet

    return verify_sheet(file, pickle.loads(page.sheet))


def join_pages(file: File, pages: Sequence[Page], wanted: Wanted, findings: Sequence[Finding]) -> Reading:
    return _joined(file, [pickle.loads(page.sheet) for page in pages], wanted, findings)


def _joined(file: File, sheets: list[Sheet], wanted: Wanted, findings: Sequence[Finding]) -> Reading:
    from ruletrail.ingest.read.layout.document import assemble

    return _finished(assemble(sheets, file.name), wanted, findings)


def _finished(document: Document, wanted: Wanted, findings: Sequence[Finding]) -> Reading:
    document = with_marks(document, wanted.convention)
    document = replace(document, findings=(*document.findings, *findings))
    if not wanted.divide:
        return Reading(document)
    from ruletrail.ingest.parse.filing import DividedFiling

    return Reading(document, DividedFiling(document))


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
