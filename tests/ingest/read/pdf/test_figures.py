"""Figures that stand apart on the page stay apart."""

import pytest
import typst

from ruletrail.ingest.read.pdf.page_findings import Doubt
from ruletrail.model.text.blocks import Style
from tests.helpers.pdfs import Pdf, read, styled, text
from tests.helpers.raw_pdfs import line, pdf


def stack(page, x, above, below, y=100, points=8):
    """Draws a fraction in the line whose baseline is `y`, and gives the place where it ends."""
    width = max(page.measure(term, points=points) for term in (above, below)) + 1
    for term, baseline in ((above, y - 5.5), (below, y + 4)):
        page.write(term, x + (width - page.measure(term, points=points)) / 2, baseline, points=points)
    page.stroke(x, x + width, y - 3.5)
    return x + width


def sentence(before, above, below, after):
    page = Pdf()
    page.write(after, stack(page, page.write(before, y=100), above, below), 100)
    return page


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (("The tick is 2", "1", "8", " cents."), "The tick is 2 1/8 cents."),
        (("The tick is ", "1", "32", "."), "The tick is 1/32."),
        (("Price = ", "Bid + Offer", "2", " points"), "Price = (Bid + Offer)/2 points"),
        (("The tick is ", "{++1++}", "{++4++}", " cent."), "The tick is {++1/4++} cent."),
    ],
)
def test_a_stacked_fraction_is_written_out(parts, expected):
    page = sentence(*parts)
    assert text(page) == [expected]
    assert not read(page).findings


@pytest.mark.parametrize(("height", "marked"), [(96.5, "{--2 1/8 cents--}"), (101.5, "{++2 1/8 cents++}")])
def test_a_line_through_the_words_around_a_fraction_marks_all_of_it(height, marked):
    page = Pdf()
    start = page.write("The tick is ", y=100)
    end = page.write(" cents", stack(page, page.write("2", start, 100), "1", "8"), 100)
    page.rectangle(start, end, height)
    assert text(page) == [f"The tick is {marked}"]


def test_a_partly_marked_fraction_is_to_be_checked():
    page = sentence("The tick is ", "1", "{--4--}{++8++}", " cent.")
    assert text(page) == ["The tick is 1/{--4--}{++8++} cent."]
    assert [finding.message for finding in read(page).findings] == [Doubt.PART_OF_FRACTION.value]


def test_a_fraction_alone_in_a_cell():
    page = Pdf().table([["Product", "Tick", "Unit"], ["Oats\n", "", "cent"]])
    stack(page, 230, "1", "4", y=116)
    assert read(page).blocks[-1].text == "Oats\t1/4\tcent"


def test_an_underlined_figure_over_another_is_no_fraction():
    page = Pdf().table([["Product", "Limit", "Unit"], ["Oats", "{++20++}\n{--40--}", "lots"]])
    assert [cell.text for cell in read(page).blocks[-1].cells] == ["Oats", "20\n40", "lots"]
    assert styled(page, Style.UNDERLINE) == ["20"]


def test_fractions_as_a_typesetter_draws_them():
    page = typst.compile(b"A tick is 2$1/4$ cents. $ P = (B + O^2) / 2 $")
    assert [" ".join(block.split()) for block in text(page)] == ["A tick is 2 1/4 cents.", "𝑃 = (𝐵 + 𝑂²)/2"]


@pytest.mark.parametrize("points", [8, 12])
def test_a_raised_figure_is_a_superscript_whatever_its_size(points):
    page = Pdf()
    page.write(" a month.", page.write("1", page.write("The fee is $500", y=100), 96, points=points), 100)
    assert styled(page, Style.SUPERSCRIPT) == ["1"]


def test_a_fraction_in_smaller_type_is_apart_from_its_whole_number():
    page = Pdf()
    page.write("1/2", page.write("The tick is 5", y=100), 100, points=8)
    assert text(page) == ["The tick is 5 1/2"]


def test_a_root_is_to_be_checked():
    findings = read(typst.compile(b"The variance is $sqrt(a + b) + c$ points.")).findings
    assert Doubt.FORMULA.value in [finding.message for finding in findings]


def test_a_power_that_is_painted_after_the_rest_of_the_page():
    page = Pdf()
    end = page.write("A lot is 10", y=100)
    page.write(" tonnes.", end + 4, 100)
    page.write("It is delivered whole.", y=130)
    page.write("3", end, 96, points=8)
    assert styled(page, Style.SUPERSCRIPT) == ["3"]


def test_digits_that_letter_spacing_carries_into_columns():
    rows = "".join(f"q 60 Tc {line(digits, top)} Q " for digits, top in (("125", 100), ("348", 112)))
    assert [block.text for block in read(pdf(rows)).blocks] == ["1\t2\t5", "3\t4\t8"]


def test_a_title_that_is_spaced_out_stays_one_word():
    assert text(pdf("3 Tc " + line("NOTICE 2025"))) == ["NOTICE 2025"]


def right_aligned(rows):
    """A table whose second column ends at its border, so that any line of it looks full."""
    page = Pdf()
    page.table([[label, "\n" * figures.count("\n")] for label, figures in rows], xs=(72, 200, 300))
    y = 84
    for label, figures in rows:
        for number, figure in enumerate(figures.splitlines(), 1):
            page.write(figure, 295 - page.measure(figure), y + 14.4 * number - 2)
        y += 14.4 * (max(label.count("\n"), figures.count("\n")) + 1) + 3
    return [tuple(cell.text for cell in block.cells) for block in read(page).blocks]


def test_the_lines_of_a_cell_are_two_figures_though_the_document_knows_their_sum():
    rows = [("Product", "Months"), ("Oats", "3\n6"), ("Rye", "36")]
    assert right_aligned(rows) == rows


def test_rows_that_share_a_band_are_parted():
    bands = [("Product", "Tick"), *((f"Oats {n}\nRye {n}", f"{n}\n{n}5") for n in "1234")]
    rows = [row for n in "1234" for row in ((f"Oats {n}", n), (f"Rye {n}", f"{n}5"))]
    assert right_aligned(bands) == [bands[0], *rows]


def test_one_cell_with_a_list_is_no_band():
    rows = [("Product", "Fee"), ("Oats", "1"), ("Member\nOther", "2\n5"), ("Rye", "3"), ("Corn", "4")]
    assert right_aligned(rows) == rows
