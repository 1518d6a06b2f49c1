from dataclasses import replace

import pytest

from ruletrail.ingest.file import File
from ruletrail.ingest.pdf.page import read_sheet
from ruletrail.ingest.pdf.sheet import Run, Sheet
from ruletrail.ingest.pdf.verify import verify_sheet
from ruletrail.ingest.reader import read_bytes
from ruletrail.ingest.verdict import is_from_verifying, unverified, verdict
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text import Style
from tests.files import REDLINE, bar, line, pdf, stream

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


def test_scanned_pages_share_one_note():
    message = "Pages 1-3, 7 of a.pdf cannot be verified: a scan has no text to parse."
    assert unverified("a.pdf", [1, 2, 3, 7]).message == message
