"""Marks and characters that a scan all but hides: each is read rightly, or is a finding."""

import pypdfium2
import pytest

from ruletrail.ingest.read.layout.document import assemble
from ruletrail.ingest.read.scan.ink.picture import render
from ruletrail.ingest.read.scan.ocr.shapes import reshape
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.page import recognise_sheet
from ruletrail.ingest.read.scan.page_ink import lay_out
from ruletrail.model.text.blocks import Style
from tests.helpers.scans import LEFT, TOP, marked_lines, scan, typeset

pytestmark = pytest.mark.usefixtures("tesseract")

PLAIN = "The Exchange shall publish each settlement price by noon."
STRUCK = "{--The Board may cancel any trade that was made in error.--}"


def read(pdf):
    return recognise_sheet(pypdfium2.PdfDocument(pdf), 0, "notice.pdf")


def doubtful(sheet):
    return "".join(run.text for run in sheet.runs if Style.DOUBTFUL in run.style)


@pytest.mark.parametrize(
    ("setting", "scanner"),
    [({"font": "Times-Roman"}, {}), ({"font": "Helvetica", "strike": 0.29}, {"dpi": 200, "mode": "L"})],
)
def test_a_line_that_merges_with_its_one_character_is_found(setting, scanner):
    lines = [
        STRUCK,
        "Give 2{--4--} or [{--4--}] or {--8--} or {--6--} or {--1--} days under ({++g++}) above.",
        "It gives the time of execution{--.--}{++; and++} the price.",
        "# Rule 4468 keeps 38,640 lots under (g) at 4:44.",
    ]
    sheet = read(scan(typeset("\n".join(lines), **setting), skew=0.6, **scanner))
    assert marked_lines(sheet) == [line.removeprefix("# ") for line in lines]


def test_a_strike_that_the_bar_of_an_e_may_be_is_a_finding():
    sheet = read(scan(typeset(f"{STRUCK}\nThe fe{{--es--}} under ({{--e--}}{{++d++}}) shall be paid.")))
    assert doubtful(sheet) == "fees(ed)"


def test_an_underlined_letter_that_may_be_a_1_or_a_g_is_a_finding():
    sheet = read(scan(typeset(f"{PLAIN}\nSee Part {{++I++}} and paragraph ({{++q++}}) of the Annex.")))
    assert doubtful(sheet) == "I(q)"


def test_a_close_underline_keeps_points_and_commas_apart():
    text = "{++Rule 7.12 sets 4.000, 2.500 or 8,000 points, from 8 a.m. on Monday.++}"
    sheet = read(scan(typeset(f"{PLAIN}\n{text}", under=0.09), dpi=200, mode="L", skew=1))
    assert marked_lines(sheet) == [PLAIN, text]


def test_a_point_that_is_blurred_into_its_underline_is_a_finding():
    text = "{++Rule 7.12 sets 4.000, 2.500 or 8,000 points, from 8 a.m. on Monday.++}"
    sheet = read(scan(typeset(f"{PLAIN}\n{text}", under=0.075), dpi=200, mode="L", skew=1))
    assert doubtful(sheet).replace(",", ".") == "4.000.8.000"


def test_an_underline_that_is_blurred_into_its_letters_is_kept():
    text = "{++Each member shall settle all of its accounts in cash at once++}"
    sheet = read(scan(typeset(f"{PLAIN}\n{text}", under=0.075), dpi=200, mode="L", skew=1))
    assert marked_lines(sheet) == [PLAIN, text]


def table(rows, size, pitch, drop, *, added=(), dashes=()):
    """Two ruled columns, with each border `drop` points below a baseline."""

    def draw(canvas, height):
        canvas.setFont("Helvetica", size)
        for number, row in enumerate(rows):
            for x, text in zip((60, 210), row, strict=True):
                y = height - 80 - pitch * number
                canvas.drawString(x, y, text)
                if text in added:
                    canvas.rect(x, y - 1.2, canvas.stringWidth(text, "Helvetica", size), 0.45, 0, 1)
        canvas.setLineWidth(0.4 if dashes else 0.5)
        canvas.setDash(list(dashes))
        canvas.grid([54, 204, 354], [height - 80 - drop - pitch * n for n in range(-1, len(rows))])

    return typeset(PLAIN, "Helvetica", 10, draw=draw)


def test_an_underline_that_runs_into_a_border_is_kept():
    rows = [("March", "500"), ("June", "1,250"), ("All months", "75")]
    sheet = read(scan(table(rows, 8, 11, 1.6, added=("500", "All months")), skew=0.5))
    assert marked_lines(sheet)[1:] == ["March {++500++}", "June 1,250", "{++All months++} 75"]


def test_borders_that_break_up_still_make_a_table():
    rows = [("Month", "Limit"), ("March", "500"), ("June", "1,250")]
    sheet = read(scan(table(rows, 10, 17, 6, dashes=(13, 1.5, 3, 1.5)), skew=0.5))
    assert [block.text for block in assemble([sheet], "notice.pdf").blocks][1:] == [
        "\t".join(r) for r in rows
    ]
    assert sheet.findings == ()


def test_stems_above_each_other_are_no_broken_border():
    lines = ["The limit is 11 [lots] in all."] * 5
    assert marked_lines(read(scan(typeset("\n".join(lines)), cut=130))) == lines


def test_grey_type_keeps_its_commas_and_numbers():
    def head(canvas, height):
        canvas.setFillGray(0.45)
        canvas.setFont("Times-Roman", 8.5)
        canvas.drawString(LEFT, height - 30, "400 Harbor Quay, Suite 2,600, Duluth")

    sheet = read(scan(typeset(f"{PLAIN}\n{PLAIN}", draw=head), dpi=200, mode="L", skew=0.5))
    assert (marked_lines(sheet)[0], sheet.findings) == ("400 Harbor Quay, Suite 2,600, Duluth", ())


def test_small_asterisks_far_apart_and_a_small_footnote_number_are_read():
    def small(canvas, height):
        canvas.setFont("Times-Roman", 7.3)
        for x in 200, 240, 280:
            canvas.drawString(x, height - TOP - 14, "*")
        canvas.setFont("Courier", 5.5)
        canvas.drawString(LEFT + canvas.stringWidth(PLAIN, "Times-Roman", 11) + 0.5, height - TOP + 4, "1")

    sheet = read(scan(typeset(f"{PLAIN}\n\n{PLAIN}", draw=small), mode="L"))
    assert marked_lines(sheet) == [PLAIN + "1", "* * *", PLAIN]


@pytest.mark.parametrize(("printed", "misread"), [("NAVI", "NAV)"), ("(NAV)", "(NAV)"), ("U.S.", "US.")])
def test_capitals_are_settled_by_their_ink(printed, misread):
    page = pypdfium2.PdfDocument(typeset(f"{printed}\n{PLAIN}", "Helvetica"))[0]
    row = lay_out(render(page)).rows[0]
    columns = row.ink.any(axis=0).nonzero()[0]
    assert reshape(Word(misread, columns[0], columns[-1] + 1, 95), row, row.ink).text == printed


def test_a_box_lies_on_its_word_in_the_crooked_page():
    def far(canvas, height):
        canvas.setFont("Times-Roman", 11)
        canvas.drawString(520, height - TOP - 40, "Annex")

    pdf = scan(typeset(PLAIN, draw=far), skew=2)
    box = assemble([read(pdf)], "notice.pdf").blocks[-1].spans[-1].box
    scanned = render(pypdfium2.PdfDocument(pdf)[0])
    down, across = scanned.ink[:, 2000:].nonzero()
    ink = scanned.points((2000 + across.min(), down.min(), 2000 + across.max(), down.max()))
    assert box == pytest.approx(ink, abs=3.5)
