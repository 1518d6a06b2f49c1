"""Tables, ruled or not, on one page and across two."""

import pytest

from tests.pdfs import PROSE, Pdf, read, text

HEAD = ["Product", "Hours", "Fee"]
OATS = ["Oats", "Day session", "$0.{--2--}{++7++}5"]
RYE = ["Rye", "Night session", "$1.00"]
RULINGS = {"grid": {}, "across": {"down": False}, "none": {"across": False, "down": False}}


def rows(*cells):
    return ["\t".join(row).replace("\n", " ") for row in cells]


def starts(pdf):
    return [block.starts_table for block in read(pdf).blocks]


def broken(before, after, **options):
    """A table that reaches the foot of a page, and one at the top of the next."""
    pdf = Pdf()
    pdf.y = 716 - sum(14.4 * max(cell.count("\n") + 1 for cell in row) + 3 for row in before)
    pdf.table(before, **options).new_page().y = 72
    return pdf.table(after, **options)


@pytest.mark.parametrize("ruling", RULINGS)
def test_a_table_among_prose(ruling):
    wrapped = ["Wheat for delivery at any of\nthe listed ports", "Day session", "$2.00"]
    blank = ["Barley", "", "$3.00"]
    pdf = Pdf().paragraph(PROSE).table([HEAD, OATS, wrapped, blank, RYE], bold=True, **RULINGS[ruling])
    assert text(pdf.paragraph(PROSE)) == [PROSE, *rows(HEAD, OATS, wrapped, blank, RYE), PROSE]
    assert [block.header for block in read(pdf).blocks[1:3]] == [True, False]


def test_a_cell_merged_across():
    blocks = read(Pdf().table([["Grains", None, "Fee"], OATS])).blocks
    assert [(cell.text, cell.columns) for cell in blocks[0].cells] == [("Grains", 2), ("Fee", 1)]


def test_a_cell_merged_downwards_holds_its_text_in_the_top_row():
    pdf = Pdf()
    for x in (72, 200, 300):
        pdf.line(x, 100, x, 140)
    for left, y in ((72, 100), (200, 120), (72, 140)):
        pdf.stroke(left, 300, y)
    for words, x, y in (("Oats", 77, 128), ("Day", 205, 114), ("Night", 205, 134)):
        pdf.write(words, x, y)
    assert text(pdf) == ["Oats\tDay", "\tNight"]


def test_ruled_columns_without_ruled_rows():
    pdf = Pdf().table([HEAD, OATS, RYE], across=False)
    pdf.stroke(72, 540, 84)
    assert text(pdf) == rows(HEAD, OATS, RYE)


def test_a_cell_keeps_its_forced_breaks():
    assert text(Pdf().table([["Oats", "Day\nNight", "$1"], RYE]))[0] == "Oats\tDay\nNight\t$1"


def test_text_that_runs_through_a_border_is_cut_there():
    pdf = Pdf().table([["", ""], ["Rye", "6"]], (72, 100, 130), padding=1)
    pdf.write("Oats  5", 73, 96)
    assert text(pdf) == ["Oats\t5", "Rye\t6"]


@pytest.mark.parametrize("ruling", RULINGS)
def test_a_table_goes_on_across_pages_without_its_repeated_header(ruling):
    pdf = broken([HEAD, OATS], [HEAD, RYE], **RULINGS[ruling])
    assert (text(pdf), starts(pdf)) == (rows(HEAD, OATS, RYE), [True, False, False])


def test_a_row_cut_by_the_page_is_made_whole():
    pdf = broken(
        [HEAD, ["Wheat for delivery at any of", "Day session", "$2.00"]], [["the listed ports", "", ""], RYE]
    )
    assert text(pdf) == rows(
        HEAD, ["Wheat for delivery at any of the listed ports", "Day session", "$2.00"], RYE
    )


@pytest.mark.parametrize("row", [RYE, ["Metals", "", ""], ["", "Night session", "$1.00"]])
def test_two_rows_either_side_of_a_page_break_stay_two(row):
    assert text(broken([HEAD, OATS], [row, RYE])) == rows(HEAD, OATS, row, RYE)


def test_a_table_with_another_header_is_another_table():
    pdf = broken([HEAD, OATS], [["Product", "Limit", "Level"], RYE], bold=True)
    assert starts(pdf) == [True, False, True, False]


def test_a_table_after_a_half_empty_page_is_another_table():
    pdf = Pdf().table([HEAD, OATS]).new_page().table([HEAD, RYE])
    assert (text(pdf), starts(pdf)) == (rows(HEAD, OATS, HEAD, RYE), [True, False, True, False])


def test_two_tables_on_a_page_stay_two():
    assert starts(Pdf().table([HEAD, OATS]).table([HEAD, RYE])) == [True, False, True, False]


def test_contents_with_leaders():
    pdf = Pdf()
    for title, page in (("401. Fees", 3), ("402. {++Hours++}", 12)):
        pdf.write(f"{title} {'.' * 120} {page}")
    assert text(pdf) == ["401. Fees\t3", "402. {++Hours++}\t12"]


def test_contents_without_leaders():
    entries = [["4.01", "Scope"], ["4.02", "Fees"], ["{++4.03++}", "{++Hours++}"]]
    assert text(Pdf().table(entries, (72, 150, 400), across=False, down=False, foot=2)) == rows(*entries)


def test_a_table_under_a_labelled_paragraph():
    pdf = Pdf().paragraph("The fees are:", left=108, label="(a)", after=0)
    pdf.table([HEAD, OATS, RYE], (130, 250, 380, 540), across=False, down=False)
    pdf.paragraph("They are due monthly.", left=108, label="(b)")
    assert text(pdf) == ["(a) The fees are:", *rows(HEAD, OATS, RYE), "(b) They are due monthly."]


def test_redlined_prose_in_a_box_with_change_bars_is_no_table():
    words = "{--" + PROSE + "--} {++" + PROSE + "++}"
    pdf = Pdf().paragraph(words, justify=True)
    pdf.canvas.rect(66, 792 - 180, 480, 110)
    pdf.line(50, 70, 50, 180)
    assert text(pdf) == [words]
