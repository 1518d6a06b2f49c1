"""Opening a PDF, and noticing the damage that PDFium would repair or skip without a word."""

import re
import zlib
from collections.abc import Iterator
from contextlib import closing

import pypdfium2
import pypdfium2.raw as pdfium

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.file_type import PASSWORD, is_pdf
from ruletrail.model.errors import InputError
from ruletrail.model.findings import Finding, FindingKind, Severity

_FRESH_COPY = "Get a fresh copy."
_REFUSALS = {
    pdfium.FPDF_ERR_PASSWORD: PASSWORD,
    pdfium.FPDF_ERR_SECURITY: "encrypted with a certificate or by rights management. Get a copy that is not.",
}
# "startxref 1234", the last thing that a PDF needs, or the "%%EOF" after it.
_ENDING = re.compile(rb"startxref\s++\d++\s")
# "12 0 obj" or "xref": after the last ending, the start of a revision that never ends.
_MORE_TO_COME = re.compile(rb"\d\s++obj\b|\bxref\b")
# "/Linearized 1 /L 52340": a PDF laid out for the web states its length.
_STATED_LENGTH = re.compile(rb"/Linearized\b[^>]{0,200}?/L\s++(\d{1,12})")
_STREAM = re.compile(rb">>\s{0,8}stream\r?\n")
_DEFLATED = re.compile(rb"/Filter\s*+\[?\s*+/FlateDecode")
# Pictures and attachments may be large, and hold no text of the pages.
_NO_TEXT = re.compile(rb"/Subtype\s*+/Image|/EmbeddedFile")
_PACKED_OBJECTS = re.compile(rb"/ObjStm\b")
_LAYERS = b"/OCProperties"
DICTIONARY_BYTES = 4096  # before a stream, in which to look for its filter
SLICE_BYTES = 16_384  # of a stream at a time, which unzip to 16 MB at most


def open_pdf(data: bytes, name: str) -> pypdfium2.PdfDocument:
    if not is_pdf(data):
        raise InputError(f"{name} is not a PDF.")
    if _is_cut_off(data):
        raise InputError(f"{name} is cut off: the end of the PDF is missing. {_FRESH_COPY}")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        what = _REFUSALS.get(error.err_code, f"a damaged PDF, or one without pages. {_FRESH_COPY}")
        raise InputError(f"{name} is {what}") from None


def _is_cut_off(data: bytes) -> bool:
    """PDFium would show what is left of such a file, or an earlier revision of it."""
    stated = _STATED_LENGTH.search(data, 0, 2048)
    if stated and len(data) < 0.99 * int(stated[1]):  # some writers are a few bytes out
        return True
    end = data.rfind(b"%%EOF")
    if ending := _ENDING.match(data, max(data.rfind(b"startxref"), 0)):
        end = max(end, ending.end())
    return end < 0 or bool(_MORE_TO_COME.search(data, end))


def check_pdf(pdf: pypdfium2.PdfDocument, data: bytes, name: str) -> tuple[Finding, ...]:
    """Refuse a PDF that is beyond the limits or lacks pages, and warn of what else may be missing."""
    if len(pdf) > limits.MAX_PAGES:
        raise InputError(f"{name} has {len(pdf):,} pages; the limit is {limits.MAX_PAGES:,}. Split it.")
    for index in range(len(pdf)):
        check_page(pdf, index, name)
    warnings = []
    encrypted = pdfium.FPDF_GetSecurityHandlerRevision(pdf) >= 0
    broken = 0 if encrypted else sum(not _unzips(stream, name) for stream in _deflated_streams(data))
    if broken or not pdfium.FPDF_DocumentHasValidCrossReferenceTable(pdf):
        how = "some of its content cannot be unpacked" if broken else "its index had to be rebuilt"
        warnings.append(
            f"{name} is damaged: {how}, so pages, words or marks may be missing. "
            "Compare the reading with a fresh copy."
        )
    attached = [pdf.get_attachment(index).get_name() for index in range(pdf.count_attachments())]
    if papers := [paper for paper in attached if paper.lower().endswith((".pdf", ".doc", ".docx"))]:
        warnings.append(
            f"{name} has attachments, which were not read: {', '.join(papers)}. To include them, save them "
            "as files."
        )
    return tuple(Finding(FindingKind.UNREADABLE, Severity.WARNING, message) for message in warnings)


def check_page(pdf: pypdfium2.PdfDocument, index: int, name: str) -> None:
    try:
        width, height = pdf.get_page_size(index)
    except pypdfium2.PdfiumError:
        raise InputError(f"{name} is damaged: page {index + 1} is missing. {_FRESH_COPY}") from None
    if not max(width, height) <= limits.MAX_PAGE_POINTS:
        raise InputError(
            f"Page {index + 1} of {name} measures {width / 72:,.0f} by {height / 72:,.0f} inches; "
            f"the limit is {limits.MAX_PAGE_POINTS // 72} a side."
        )


def check_nesting(pdf: pypdfium2.PdfDocument, index: int, name: str) -> None:
    with closing(pdf[index]) as page:
        level = [pdfium.FPDFPage_GetObject(page, at) for at in range(pdfium.FPDFPage_CountObjects(page))]
        for _ in range(limits.MAX_FORM_NESTING + 1):
            forms = [item for item in level if pdfium.FPDFPageObj_GetType(item) == pdfium.FPDF_PAGEOBJ_FORM]
            if not forms:
                return
            level = [
                pdfium.FPDFFormObj_GetObject(form, at)
                for form in forms
                for at in range(pdfium.FPDFFormObj_CountObjects(form))
            ]
    raise InputError(
        f"Page {index + 1} of {name} nests its contents more than {limits.MAX_FORM_NESTING} deep."
    )


def may_have_layers(data: bytes) -> bool:
    """False only if the file surely has no layers, which spares looking for them on every page."""
    if _LAYERS in data:
        return True
    # The catalogue that lists them may be packed with other objects.
    for packed in _PACKED_OBJECTS.finditer(data):
        if not (stream := _STREAM.search(data, packed.end(), packed.end() + DICTIONARY_BYTES)):
            return True
        content = data[stream.end() : data.find(b"endstream", stream.end())]
        try:
            if _LAYERS in zlib.decompressobj().decompress(content, limits.MAX_UNZIPPED_BYTES):
                return True
        except zlib.error:  # encrypted, or packed in another way
            return True
    return False


def _deflated_streams(data: bytes) -> Iterator[memoryview]:
    at = 0
    while stream := _STREAM.search(data, at):
        dictionary = data[max(at, stream.start() - DICTIONARY_BYTES) : stream.start()].rpartition(b"obj")[2]
        at = data.find(b"endstream", stream.end())
        if at < 0:
            return
        if _DEFLATED.search(dictionary) and not _NO_TEXT.search(dictionary):
            yield memoryview(data)[stream.end() : at]


def _unzips(stream: memoryview, name: str) -> bool:
    if len(stream) <= len(b"\r\n"):
        return True
    unzipper, size = zlib.decompressobj(), 0
    for at in range(0, len(stream), SLICE_BYTES):
        try:
            size += len(unzipper.decompress(stream[at : at + SLICE_BYTES]))
        except zlib.error:
            return False
        if size > limits.MAX_UNZIPPED_BYTES:
            most = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(f"{name} holds content that unzips to more than the limit of {most} MB.")
        if unzipper.eof:
            break
    return True
