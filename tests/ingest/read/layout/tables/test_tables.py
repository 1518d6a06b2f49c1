"""Tables, ruled or not, on one page and across two."""

import pytest

from tests.helpers.pdfs import PROSE, Pdf, read, text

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


def test_a_bold_header_that_is_repeated_joins_even_those():
    pdf = Pdf().table([HEAD, OATS], bold=True).new_page().table([HEAD, RYE], bold=True)
    assert text(pdf) == rows(HEAD, OATS, RYE)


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


def test_a_row_cut_between_two_lines_of_its_cells_is_made_whole():
    pdf = broken([HEAD, ["Oats", "Day", "Full"]], [["", "Night", "Half"], RYE])
    assert text(pdf)[1:] == ["Oats\tDay\nNight\tFull\nHalf", *rows(RYE)]


def test_a_long_cell_goes_on_though_other_rows_have_blanks_too():
    long = "The fee is due on each trade\nthat a member makes for its\nown account, and on every"
    pdf = broken([HEAD, ["Oats", "", long]], [["", "", "other trade."], ["", "Night", "none"]])
    assert text(pdf)[1:] == rows(["Oats", "", f"{long} other trade."], ["", "Night", "none"])


def test_a_contents_entry_whose_dots_start_on_the_next_line():
    title = "CHAPTER 16 FUTURES ON THE VOLATILITY OF SINGLE STOCKS AND OF FUNDS"
    pdf = Pdf()
    for line in (title, "." * 148 + "219", "1601. Scope" + "." * 128 + "220"):
        pdf.write(line)
    assert text(pdf) == [f"{title}\t219", "1601. Scope\t220"]


def test_a_label_wraps_in_a_double_spaced_table():
    pdf = Pdf()
    cells = [("Seat", "$9"), ("Any second or later seat", ""), ("(each month)", "$5"), ("Badge", "$1")]
    for number, (label, fee) in enumerate(cells):
        pdf.write(label, y=84 + 24 * number)
        pdf.write(fee, 300, 84 + 24 * number)
    assert text(pdf)[1] == "Any second or later seat\n(each month)\t$5"


def test_symbols_drawn_between_the_words_of_prose_make_no_table():
    pdf = Pdf(font="Courier", points=10)
    halves = [
        ("A member shall report each block", "trade to the exchange within five minutes of"),
        ("its execution, and shall keep an", "exact record of the time of its agreement."),
    ]
    for left, right in halves:
        pdf.write(right, pdf.write(left, y=pdf.y) + 10)
    assert text(pdf) == [" ".join(half for line in halves for half in line)]


def test_the_last_line_of_an_unruled_cell_may_open_the_next_page():
    page = Pdf()
    page.y = 620
    rows = [["Block", "A large trade."], ["Close", "The end of a session."], ["Lot", "One contract."]]
    page.table(
        [*rows, ["Member", "A firm that the Exchange has\nadmitted to trade and which"]],
        (72, 220, 540),
        False,
        False,
    )
    page.new_page().table([["", "pays its dues."], *rows[::-1]], (72, 220, 540), False, False, foot=12)
    found = [block.text for block in read(page).blocks]
    assert found[3:5] == [
        "Member\tA firm that the Exchange has admitted to trade and which pays its dues.",
        "Lot\tOne contract.",
    ]


def test_a_numbered_row_in_small_type_over_the_notes_is_no_note():
    page = Pdf()
    page.paragraph(PROSE).paragraph(PROSE)
    page.write("1", page.write("Margins are these.", y=560), 556, points=8)
    page.y, page.points = 600, 9
    page.table([["No.", "Position", "Margin"], ["1", "Long future", "Twenty per cent"]])
    page.write(" As of the close.", page.write("1", y=677, points=6), 680)
    assert text(page)[-3:] == [
        "¹ As of the close.",
        "No.\tPosition\tMargin",
        "1\tLong future\tTwenty per cent",
    ]
