"""Scans of our own making, read page by page."""

import io

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw

from ruletrail.ingest.read.scan.page import recognise_sheet
from ruletrail.model.findings import FindingKind, Severity
from ruletrail.model.text.blocks import Style
from tests.helpers.scans import LEFT, TOP, marked_lines, scan, typeset

pytestmark = pytest.mark.usefixtures("tesseract")

PLAIN = "The Exchange shall publish each settlement price by noon."
REDLINE = """\
A Member {--shall--} {++may++} hold up to {--1,000--} {++2,500++} contracts.
{--The Board may, in its discretion, cancel any trade that was--}
{++Every clearing member shall pay the margin by the following day.++}
The fee is $0.{--2--}{++7++}5 for each trade under Rule 412."""


def read(pdf):
    return recognise_sheet(pypdfium2.PdfDocument(pdf), 0, "notice.pdf")


def texts(sheet, style):
    return [run.text.strip() for run in sheet.runs if style in run.style]


def picture_page(draw):
    image = Image.new("L", (1275, 600), 245)
    draw(ImageDraw.Draw(image))
    file = io.BytesIO()
    image.save(file, "PDF", resolution=150)
    return file.getvalue()


@pytest.mark.parametrize(
    ("setting", "scanner"),
    [
        ({"font": "Times-Roman"}, {"skew": 0.7}),
        ({"font": "Times-Roman", "size": 12}, {"dpi": 200, "mode": "L", "skew": 2}),
        ({"font": "Helvetica", "strike": 0.29}, {"skew": -2, "speckle": 2e-5}),
        ({"font": "Courier", "under": 0.22}, {"skew": 1, "cut": 170}),
    ],
)
def test_marks_are_read_character_by_character(setting, scanner):
    sheet = read(scan(typeset(REDLINE, **setting), **scanner))
    assert marked_lines(sheet) == REDLINE.splitlines()
    assert sheet.scanned
    assert all(Style.OCR in run.style for run in sheet.runs)
    assert sheet.rulings == ()


def test_bars_and_tails_of_letters_are_no_marks():
    text = "HEAVY HAULAGE of 44 + 14 lots, a non-member fee—see Annex A-4.\nEgg and piggy apply; they agree."
    sheet = read(scan(typeset(text), skew=0.5))
    assert marked_lines(sheet) == text.splitlines()


def test_double_lines_are_told_from_single():
    sheet = read(
        scan(typeset("The {--notice period--} runs for {++three whole days++} only.", size=12, double=True))
    )
    assert texts(sheet, Style.DOUBLE | Style.STRIKE) == ["notice period"]
    assert texts(sheet, Style.DOUBLE | Style.UNDERLINE) == ["three whole days"]


def test_brackets_around_struck_text_stay_square_and_unmarked():
    text = "Notice is due in [{--thirty--}] {++ten++} days of the term[{--.--}]{++; and++}"
    assert marked_lines(read(scan(typeset(text, "Courier", under=0.22), cut=170))) == [text]


@pytest.mark.parametrize(("degrees", "turn"), [(90, 1), (180, 2), (270, 3)])
def test_a_turned_page_is_read_upright_and_knows_how_it_is_shown(degrees, turn):
    sheet = read(scan(typeset(f"{PLAIN}\nIt {{++shall++}} keep a record of them."), turn=-degrees))
    assert marked_lines(sheet) == [PLAIN, "It {++shall++} keep a record of them."]
    assert (sheet.turn, round(sheet.width)) == (turn, 612)


def test_runs_have_their_place_size_and_weight():
    sheet = read(scan(typeset(f"# Rule 7.01 Daily Settlement\n{PLAIN}\n{PLAIN}", size=12)))
    heading, first, second = sheet.runs
    assert texts(sheet, Style.BOLD) == ["Rule 7.01 Daily Settlement"]
    assert [run.baseline for run in sheet.runs] == pytest.approx([TOP, TOP + 15, TOP + 30], abs=0.6)
    assert first.left == pytest.approx(LEFT, abs=1)
    assert heading.size == first.size == second.size == pytest.approx(12, abs=0.5)
    assert sheet.findings == ()


def test_omissions_labels_and_footnote_numbers_are_read():
    def footnote(canvas, height):
        canvas.setFont("Times-Roman", 7)
        left = LEFT + canvas.stringWidth("(iii) The fee is 250", "Times-Roman", 11)
        canvas.drawString(left, height - TOP + 3.7, "3")

    sheet = read(scan(typeset(f"(iii) The fee is 250\n* * *\n{PLAIN}\n. . .\n{PLAIN}", draw=footnote)))
    assert marked_lines(sheet) == ["(iii) The fee is 2503", "* * *", PLAIN, ". . .", PLAIN]
    assert texts(sheet, Style.SUPERSCRIPT) == ["3"]


def test_borders_are_rulings_and_a_shaded_or_dark_row_is_read():
    def table(canvas, height):
        rows = [("Contract month", "Limit"), ("March", "5"), ("June", "1,250")]
        canvas.setFont("Helvetica", 10)
        for number, (row, shade) in enumerate(zip(rows, (0.1, 0.8, 1), strict=True)):
            y = height - 90 - 15 * number
            canvas.setFillGray(shade)
            canvas.rect(54, y - 4, 300, 15, 0, 1)
            canvas.setFillGray(number == 0)
            canvas.drawString(60, y, row[0])
            canvas.drawString(210, y, row[1])
        canvas.setLineWidth(0.5)
        canvas.grid([54, 204, 354], [height - 94 - 15 * number for number in range(3)])

    sheet = read(scan(typeset(PLAIN, "Helvetica", 10, draw=table), mode="L", skew=0.6))
    assert marked_lines(sheet) == [PLAIN, "Contract month Limit", "March 5", "June 1,250"]
    upright = sorted(ruling.left for ruling in sheet.rulings if ruling.left == ruling.right)
    level = sorted(ruling.top for ruling in sheet.rulings if ruling.top == ruling.bottom)
    assert upright == pytest.approx([54, 204, 354], abs=1.5)
    assert level[-2:] == pytest.approx([109, 124], abs=1.5)


def test_a_rule_under_a_short_line_is_no_underline():
    def rule(canvas, height):
        canvas.setLineWidth(0.5)
        canvas.line(LEFT, height - TOP - 3.5, 500, height - TOP - 3.5)

    sheet = read(scan(typeset(f"Schedule of fees\n\n{PLAIN}", draw=rule)))
    assert marked_lines(sheet) == ["Schedule of fees", PLAIN]
    assert [round(ruling.right) for ruling in sheet.rulings] == [500]


def test_colour_and_a_pale_hairline_are_kept():
    def added(canvas, height):
        canvas.setFillColorRGB(0.8, 0.2, 0.2)
        canvas.setFont("Times-Roman", 11)
        canvas.drawString(LEFT, height - TOP - 14, "unless the market is closed")
        width = canvas.stringWidth("unless the market is closed", "Times-Roman", 11)
        canvas.rect(LEFT, height - TOP - 15.6, width, 0.2, 0, 1)

    sheet = read(scan(typeset(PLAIN, draw=added), mode="RGB", skew=0.3))
    assert marked_lines(sheet) == [PLAIN, "{++unless the market is closed++}"]
    assert {run.colour for run in sheet.runs if Style.UNDERLINE in run.style} == {0xC00000}
    assert sheet.runs[0].colour == 0


def test_a_sideways_stamp_is_set_aside():
    def stamp(canvas, _):
        canvas.rotate(90)
        canvas.setFont("Helvetica", 10)
        canvas.drawString(30, -30, "Received by the Secretariat")

    sheet = read(scan(typeset("\n".join([PLAIN] * 4), draw=stamp)))
    assert marked_lines(sheet) == [PLAIN] * 4
    assert [run.text for run in sheet.asides] == ["Received by the Secretariat"]


def test_amended_numbers_make_one_finding_with_their_box():
    sheet = read(
        scan(
            typeset(f"{PLAIN}\nThe limit is {{--1,000--}} {{++2,500++}} lots or $0.{{--2--}}{{++7++}}5 each.")
        )
    )
    (finding,) = sheet.findings
    assert (finding.kind, finding.severity, finding.page) == (FindingKind.DOUBTFUL_MARK, Severity.WARNING, 1)
    assert finding.message.endswith("need checking: “1,000”, “$0.275”.")
    assert finding.box == pytest.approx((108, TOP + 5, 226, TOP + 16), abs=4)
    assert texts(sheet, Style.DOUBTFUL) == ["1,000", "$0.", "2", "7", "5"]


def test_a_number_with_a_letter_like_a_digit_is_a_finding():
    sheet = read(scan(typeset(f"{PLAIN}\nSee form 7B2 for the details.", "Helvetica")))
    assert [f.message for f in sheet.findings] == ["Scanned page 1 has numbers that may be misread: “7B2”."]


def test_a_blacked_out_passage_is_reported():
    def redact(canvas, height):
        canvas.rect(LEFT, height - TOP - 30, 120, 12, 0, 1)

    sheet = read(scan(typeset(PLAIN, draw=redact)))
    assert marked_lines(sheet) == [PLAIN]
    (finding,) = sheet.findings
    assert finding.box == pytest.approx((LEFT, TOP + 18, LEFT + 120, TOP + 30), abs=2)


def test_a_page_with_ink_and_no_text_is_a_finding():
    sheet = read(picture_page(lambda draw: draw.ellipse((300, 100, 700, 500), outline=0, width=12)))
    assert sheet.runs == ()
    assert [(f.kind, f.message) for f in sheet.findings] == [
        (FindingKind.UNREADABLE, "Scanned page 1 is not blank, but no text could be read on it.")
    ]


def test_a_blank_page_with_dust_and_a_dark_edge_is_no_finding():
    def dirt(draw):
        draw.rectangle((0, 0, 14, 600), fill=20)
        for x, y in (200, 90), (900, 300), (640, 510):
            draw.rectangle((x, y, x + 1, y + 1), fill=30)

    sheet = read(picture_page(dirt))
    assert (sheet.runs, sheet.findings, sheet.scanned) == ((), (), True)


def test_a_page_of_noise_is_a_finding():
    noise = np.random.default_rng(1).random((600, 1275)) < 0.5
    sheet = read(picture_page(lambda draw: draw.bitmap((0, 0), Image.fromarray(noise), fill=0)))
    assert (sheet.runs, [finding.severity for finding in sheet.findings]) == ((), [Severity.WARNING])
