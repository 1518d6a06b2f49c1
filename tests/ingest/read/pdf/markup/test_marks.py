"""Every way of drawing a mark, and everything that only looks like one."""

import pytest
from reportlab.pdfbase.pdfdoc import PDFArray, PDFString

from ruletrail.model.findings import FindingKind
from ruletrail.model.text.blocks import Style
from tests.helpers.pdfs import PROSE, Pdf, read, styled, text

EDITS = "The fee is $0.{--2--}{++7++}5 {++for each ++}lot{--s--}{++,++} in full{-- and on time--}."
PENS = [
    "rectangle",
    "stroke",
    "hairline",
    "flat_rectangle",
    "pieces",
    "double",
    "clipped",
    "image",
    "form",
    "annotation",
]


@pytest.mark.parametrize("pen", PENS)
def test_marks_fall_on_single_glyphs_and_spaces(pen):
    pdf = Pdf(pen=pen)
    pdf.write(EDITS)
    assert text(pdf) == [EDITS]


@pytest.mark.parametrize(("pen", "doubled"), [("double", ["old", "new"]), ("pieces", [])])
def test_two_lines_are_double(pen, doubled):
    pdf = Pdf(pen=pen)
    pdf.write("The {--old--} and the {++new++} fee")
    assert styled(pdf, Style.DOUBLE) == doubled


def test_a_dotted_underline_is_one_line():
    pdf = Pdf(pen="dots")
    pdf.write("The {++initial listing++} fee")
    assert text(pdf) == ["The {++initial listing++} fee"]


def test_text_may_be_struck_and_underlined_at_once():
    pdf = Pdf()
    pdf.rectangle(72, pdf.write("{--withdrawn--}", y=100), 101.4)
    assert styled(pdf, Style.STRIKE) == styled(pdf, Style.UNDERLINE) == ["withdrawn"]


def test_a_mark_takes_in_the_tab_after_a_label():
    pdf = Pdf()
    pdf.write("(c)", y=100)
    pdf.rectangle(72, pdf.write("A new duty.", 108, 100), 101.4)
    assert text(pdf) == ["{++(c) A new duty.++}"]


@pytest.mark.parametrize(("at", "is_mark"), [(104.2, False), (101.4, True)])
def test_a_low_line_under_text_at_both_margins_is_a_rule(at, is_mark):
    pdf = Pdf()
    pdf.write("Quay Exchange", y=100)
    pdf.rectangle(72, pdf.write("1 Harbor Road", 440, 100), at)
    assert bool(styled(pdf, Style.UNDERLINE)) is is_mark


def test_a_mark_takes_in_a_leading_tab():
    pdf = Pdf()
    pdf.rectangle(72, pdf.write("A new duty.", 108, 100), 101.4)
    assert text(pdf) == ["{++A new duty.++}"]


def test_a_strike_through_a_superscript_is_no_underline():
    pdf = Pdf()
    end = pdf.write("2", pdf.write("per m", y=100), 95.5, points=8)
    pdf.rectangle(72, end, 96.8)
    assert text(pdf) == ["{--per m²--}"]


def test_a_subscript_is_struck_at_its_own_height():
    pdf = Pdf()
    start = pdf.write("half", y=100, font="Times-Italic")
    pdf.rectangle(start, pdf.write("n", start, 101.5, points=8), 99.4)
    assert text(pdf) == ["half{--ₙ--}"]


def test_a_superscript_alone_is_underlined_on_the_line_below_it():
    pdf = Pdf()
    start = pdf.write("Index", y=100)
    pdf.rectangle(start, pdf.write("12", start, 95.5, points=8), 101.4)
    assert text(pdf) == ["Index{++¹²++}"]


def test_the_space_at_a_wrap_goes_with_words_that_end_at_a_stop():
    pdf = Pdf()
    pdf.write(first := pdf.wrap(PROSE, 468, 468)[0])
    pdf.write("{++in writing++}.")
    assert text(pdf) == [first + "{++ in writing++}."]


def test_a_line_drawn_by_hand_strikes():
    pdf = Pdf()
    start = pdf.write("Pay within ", y=100)
    end = pdf.write("ten", start, 100)
    pdf.annotate(
        "Ink", start, 90, end, 102, InkList=PDFArray([PDFArray([start, 695, start + 6, 696, end, 695])])
    )
    assert text(pdf) == ["Pay within {--ten--}"]


def test_text_typed_as_an_annotation_is_reported():
    pdf = Pdf()
    pdf.write("Pay within days.", y=100)
    pdf.annotate("Caret", 120, 95, 126, 103, Contents=PDFString("five"))
    (finding,) = read(pdf).findings
    assert (finding.page, finding.evidence[0].text) == (1, "five")


def test_a_link_is_flagged_with_its_underline():
    pdf = Pdf()
    start = pdf.write("See ", y=100)
    end = pdf.write("{++the notice++}", start, 100, colour=(0, 0, 1))
    pdf.write(" today.", end, 100)
    pdf.annotate("Link", start, 89, end, 103)
    spans = read(pdf).blocks[0].spans
    assert [(s.text, s.style, s.colour) for s in spans if s.style] == [
        ("the notice", Style.LINK | Style.UNDERLINE, 0xFF)
    ]


@pytest.mark.parametrize("down", [True, False])
def test_tight_cell_borders_are_no_underlines(down):
    pdf = Pdf().table(
        [["Product", "Fee"], ["{++Oats++}", "$1"], ["Rye", "$2"]], (72, 150, 230), down=down, foot=2
    )
    assert text(pdf) == ["Product\tFee", "{++Oats++}\t$1", "Rye\t$2"]


def test_a_signature_line_is_no_underline():
    pdf = Pdf()
    pdf.write("/s/ General Counsel", y=100)
    pdf.stroke(72, 280, 102)
    assert (text(pdf), read(pdf).findings) == (["/s/ General Counsel"], ())


def test_a_line_that_far_outruns_other_text_is_a_doubt():
    pdf = Pdf()
    pdf.write("Delivery fees", y=100)
    pdf.stroke(72, 540, 102)
    assert text(pdf) == ["Delivery fees"]
    assert [finding.kind for finding in read(pdf).findings] == [FindingKind.DOUBTFUL_MARK]


def test_a_long_line_like_the_pages_other_underlines_is_one():
    pdf = Pdf()
    pdf.write("The {++new++} fees are:", y=100)
    pdf.write("Delivery", y=130)
    pdf.rectangle(72, 200, 131.44)
    assert text(pdf) == ["The {++new++} fees are:", "{++Delivery++}"]


def test_shading_change_bars_and_rules_are_no_marks():
    pdf = Pdf()
    pdf.box(72, 89, 200, 103)
    pdf.write("Shaded words stay as they are.", y=100)
    pdf.line(50, 88, 50, 104)
    pdf.write("Words just above a footnote rule, which is two inches long.", y=130)
    pdf.rectangle(72, 216, 135.5)
    assert styled(pdf, Style.UNDERLINE | Style.STRIKE) == []
    assert read(pdf).findings == ()


def test_a_white_line_is_no_mark():
    pdf = Pdf()
    pdf.box(72, 101, pdf.write("Plain words", y=100), 101.6, grey=1)
    assert text(pdf) == ["Plain words"]


def test_a_speck_of_a_stamp_strikes_nothing():
    pdf = Pdf()
    x = 72 + pdf.measure("Da") + 0.7
    pdf.write("Date: May 1")
    pdf.box(x, 79, x + 2, 80.9)
    assert text(pdf) == ["Date: May 1"]


def test_the_strike_of_a_picture_does_not_underline_its_caption():
    pdf = Pdf()
    pdf.canvas.setStrokeColorRGB(1, 0, 0)
    end = pdf.write("{--Figure 1--}", 250, colour=(1, 0, 0))
    pdf.line(60, 83.7, end + 8, 83.7, width=1.2)
    assert (styled(pdf, Style.STRIKE), styled(pdf, Style.UNDERLINE)) == (["Figure 1"], [])
    assert read(pdf).findings == ()
