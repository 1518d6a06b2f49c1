import io
from dataclasses import replace

import pypdfium2
import pytest

from ruletrail.ingest.read.layout.sheet import Run, Sheet
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.pdf.page import read_sheet
from ruletrail.ingest.read.verify.differences import verify_sheet
from ruletrail.ingest.read.verify.summary import is_from_verifying, verdict
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.document import Medium
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text.blocks import Mark, Style
from tests.helpers.raw_pdfs import REDLINE, bar, line, pdf, stream
from tests.helpers.scans import scan, typeset

AGREES = "a.pdf is verified: a second reading agrees on every character and mark (1 page)."


def against(content, text, style=Style.PLAIN):
    """The findings if the first reading had made this of the page."""
    sheet = Sheet(1, 612, 792, (Run(text, 72, 72 + 6 * len(text), 100, 10, style),))
    return verify_sheet(File("a.pdf", pdf(content)), sheet)


FORM = stream(line("In a form.", top=200), "/Subtype /Form /BBox [0 0 612 792] /Matrix [1 0 0 1 0 -50]")
QUIET = {
    "redline": pdf(REDLINE),
    "rotated and cropped": pdf(REDLINE, page="/Rotate 90 /CropBox [40 300 500 760]"),
    "landscape": pdf("0 1 -1 0 792 0 cm " + REDLINE, page="/Rotate 90", box="0 0 792 792"),
    "after a form": pdf("/X Do " + REDLINE, resources="/XObject << /X 4 0 R >>", more=[FORM]),
    "cell border": pdf(line("Fee") + "66 689.5 200 14 re S"),
    "white text": pdf(line("Fee") + "1 g " + line("Draft", top=130)),
    "subscript": pdf("BT /F 10 Tf 72 692 Td (P) Tj /F 6 Tf -2.5 Ts (1) Tj ET " + bar(0, 1.6, 101.5)),
    "superscript": pdf("BT /F 10 Tf 72 692 Td (P) Tj /F 6 Tf 3.5 Ts (1) Tj ET " + bar(1, 1.6, 97.5)),
    "fake bold": pdf(line("Fee") + line("Fee", left=72.3)),
    "spaced letters": pdf("BT /F 10 Tf 1 Tc 72 692 Td (F) Tj (e) Tj (e) Tj (s) Tj ET"),
}


@pytest.mark.parametrize("page", QUIET)
def test_agreement_is_quiet_and_is_said(page):
    assert verdict(read_bytes(QUIET[page], "a.pdf", verify=True)) == AGREES


def test_a_file_on_which_the_parsers_really_differ():
    """PDFium believes the text that the file gives for copying, and pdfminer the glyphs."""
    data = pdf(line("Pay") + "/Span << /ActualText (7) >> BDC " + line("2", left=96) + "EMC")
    document = read_bytes(data, "a.pdf", verify=True)
    (finding,) = filter(is_from_verifying, document.findings)
    assert finding.message == "The first reading has “7” where the second has “2”."
    assert (finding.page, finding.box) == (1, (96, 92, 102, 102))
    assert verdict(document) == "a.pdf: the second reading differs in 1 place."
    assert not any(map(is_from_verifying, read_bytes(data, "a.pdf").findings))


@pytest.mark.parametrize(
    ("first", "message"),
    [
        ("Do pay", "The first reading has nothing where the second has “not”."),
        ("Do not pay it all", "The first reading has “it all” where the second has nothing."),
    ],
)
def test_lost_and_invented_words(first, message):
    (finding,) = against(line("Do not pay"), first)
    assert (finding.kind, finding.message) == (FindingKind.UNREADABLE, message)


def test_a_lost_line():
    (finding,) = against(line("Pay") + line("by noon", top=130), "Pay")
    assert ([evidence.text for evidence in finding.evidence], finding.box) == (
        ["", "by noon"],
        (72, 122, 114, 132),
    )


def test_neighbours_with_a_missed_strike_are_one_finding():
    (finding,) = against(line("Do not ever pay") + bar(3, 11, 97.5), "Do not ever pay")
    assert finding.message == "The first reading has “not ever” unmarked, and the second has it struck."
    assert (finding.kind, finding.box) == (FindingKind.DOUBTFUL_MARK, (90, 92, 138, 102))


def test_an_underline_that_runs_one_digit_too_far():
    (finding,) = against(line("75") + bar(0, 1, 102), "75", Style.UNDERLINE)
    assert finding.message == "The first reading has “5” underlined, and the second has it unmarked."


def test_a_struck_subscript_is_not_underlined():
    page = "BT /F 10 Tf 72 692 Td (P) Tj /F 6 Tf -2.5 Ts (1) Tj ET " + bar(1, 1.6, 101)
    (finding,) = against(page, "P1")
    assert finding.message == "The first reading has “1” unmarked, and the second has it struck."


def test_a_box_is_given_as_a_viewer_shows_it():
    file = File("a.pdf", pdf(line("Pay"), page="/Rotate 90"))
    (finding,) = verify_sheet(file, replace(read_sheet(file.pdf, 0), runs=()))
    assert finding.box == (690, 72, 700, 90)


def test_a_file_that_is_no_pdf_gets_a_note():
    document = read_bytes(b"Text.", "a.md", verify=True)
    (note,) = document.findings
    assert (note.severity, note.message) == (
        Severity.NOTE,
        "a.md cannot be verified: only a PDF has a second parser.",
    )
    assert verdict(document) == "a.md was not verified."


def test_scanned_pages_share_one_note(tesseract):
    data, calls = io.BytesIO(), []
    with pypdfium2.PdfDocument(pdf(REDLINE)) as mixed:
        scanned = pypdfium2.PdfDocument(scan(typeset("The Exchange shall publish each fee."), dpi=200))
        mixed.import_pages(scanned, [0, 0])
        mixed.save(data)
    document = read_bytes(data.getvalue(), "a.pdf", verify=True, progress=lambda *call: calls.append(call[1]))
    (note,) = filter(is_from_verifying, document.findings)
    assert note.message == "Pages 2-3 of a.pdf cannot be verified: a scan has no text to parse."
    assert verdict(document).startswith("a.pdf was not verified in full")
    assert (document.medium, calls) == (Medium.SCAN, [0, 1, 2, 3])


def test_a_page_that_only_pdfium_can_read_gets_a_note():
    data = pdf(REDLINE).replace(b"/Type /Pages", b"/Type /Twigs").replace(b"/Type /Page ", b" " * 12)
    (note,) = filter(is_from_verifying, read_bytes(data, "a.pdf", verify=True).findings)
    assert note.message == "Page 1 of a.pdf cannot be verified: the second parser failed."


@pytest.mark.parametrize(
    ("restored", "messages"),
    [("ten", []), ("two", ["The first reading has “two” where the second has “ten”."])],
)
def test_a_balloons_deletion_is_compared_and_its_leader_and_comments_are_not(restored, messages):
    leader = "90 690 m 400 690 l 420 700 l S "
    page = line("Pay it") + leader + line("Deleted: ten", left=420) + line("Commented [A1]: Why?", 120, 420)
    runs = Run("Pay it", 72, 108, 100, 10), Run(restored, 90, 90, 100, 10, mark=Mark.DELETED)
    found = verify_sheet(File("a.pdf", pdf(page)), Sheet(1, 612, 792, runs))
    assert [finding.message for finding in found] == messages
