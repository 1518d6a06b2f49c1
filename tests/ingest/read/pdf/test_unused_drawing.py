"""What shows on a page is read, or reported."""

import pytest
from reportlab.pdfbase.pdfdoc import PDFName, PDFString

from ruletrail.ingest.read.pdf.page_findings import Doubt
from ruletrail.model.text.blocks import Style
from tests.helpers.pdfs import Pdf, read, styled, text


def doubts(page):
    return [(Doubt(f.message), *(e.text for e in f.evidence)) for f in read(page).findings]


@pytest.mark.parametrize("order", ["before", "after", "last"])
@pytest.mark.parametrize(("accent", "letter", "joined"), [("´", "e", "é"), ("¨", "U", "Ü"), ("¸", "c", "ç")])
def test_an_accent_drawn_on_a_letter_joins_it(order, accent, letter, joined):
    page = Pdf()
    left = page.write("Port of L", y=100)
    place = left + (page.measure(letter) - page.measure(accent)) / 2, 100 - 2.5 * letter.isupper()
    steps = [(letter, left, 100), ("on is open.", left + page.measure(letter), 100)]
    steps.insert(("before", "after", "last").index(order), (accent, *place))
    for step in steps:
        page.write(*step)
    assert text(page) == [f"Port of L{joined}on is open."]


def test_an_accent_beside_a_letter_stays():
    page = Pdf()
    page.write("Take e^a, or ~a tonne, at a member´s option.")
    assert text(page) == ["Take e^a, or ~a tonne, at a member´s option."]


@pytest.mark.parametrize("kind", ["picture", "shape"])
def test_a_symbol_drawn_between_words_is_reported(kind):
    page = Pdf()
    x = page.write("The price is", y=100)
    page.write("5 points.", x + 16, 100)
    if kind == "picture":
        page.picture(x + 3, 91, x + 13, 101)
    else:
        page.canvas.circle(x + 8, 792 - 96, 4)
    assert doubts(page) == [(Doubt.SYMBOL, "The price is")]


def test_a_drawn_bullet_is_not():
    page = Pdf()
    page.canvas.circle(64, 792 - 96, 2, fill=1)
    page.write("Orders are firm.", y=100)
    assert doubts(page) == []


@pytest.mark.parametrize("kind", ["wavy", "strip", "crooked", "heavy"])
def test_a_line_that_is_read_as_no_mark_is_reported(kind):
    page = Pdf()
    end = page.write("Orders are firm.", y=100)
    if kind == "wavy":
        path = page.canvas.beginPath()
        path.moveTo(72, 690)
        for step in range(1, 40):
            path.lineTo(72 + 2 * step, 690 + step % 2)
        page.canvas.drawPath(path)
    elif kind == "strip":
        page.picture(72, 101, end, 105)
    elif kind == "crooked":
        page.line(72, 98, 120, 95)
    else:
        page.line(72, 96.5, end, 96.5, width=3)
    assert doubts(page) == [(Doubt.ODD_LINE, "Orders are firm.")]


def test_an_annotation_with_no_reader_is_reported():
    page = Pdf()
    page.write("Orders are firm.", y=100)
    page.annotate("Text", 200, 90, 215, 105, Contents=PDFString("Not after the close"))
    assert doubts(page) == [(Doubt.ANNOTATION, "Not after the close")]


def test_check_boxes_show_which_is_ticked():
    page = Pdf()
    for x, state, label in ((72, "Off", "Cash"), (130, "Yes", "Physical")):
        page.annotate("Widget", x, 90, x + 10, 101, AS=PDFName(state))
        page.write(label, x + 12, 100)
    assert text(page) == ["☐ Cash ☒ Physical"]


@pytest.mark.parametrize("kind", ["fill", "annotation"])
def test_a_highlight_is_reported_as_drawn(kind):
    page = Pdf()
    box = 72 + page.measure("Orders are "), 90, 72 + page.measure("Orders are firm"), 103
    page.box(*box) if kind == "fill" else page.annotate("Highlight", *box)
    page.write("Orders are firm all day.", y=100)
    assert styled(page, Style.HIGHLIGHT) == ["firm"]


def test_shading_is_no_highlight():
    page = Pdf()
    page.box(72, 90, 540, 103)
    page.write("Orders are firm all day.", y=100)
    page.y = 200
    page.box(72, 200, 98, 217)
    page.table([["Fee", "Due"]], xs=(72, 98, 130))
    assert styled(page, Style.HIGHLIGHT) == []
