from dataclasses import replace

import pypdfium2
import pytest

from ruletrail.ingest.reader import read_bytes
from ruletrail.model.text.blocks import Block, Cell, Kind
from ruletrail.render.output import render
from ruletrail.render.pdf.writer import write_pdf
from ruletrail.render.report import Marks, words
from tests.helpers.answers import BOOK, FEES, HOSTILE, plain_report, provision, table
from tests.helpers.blocks import blocks, marked


def pages(data):
    """The words that lie on each page."""
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(data)]


def set_alone(found):
    return " ".join(page.rpartition(" ")[0] for page in pages(write_pdf(plain_report(found))))


@pytest.mark.parametrize(
    "text",
    [
        "¥90 ® § 40.6 ™ “curly” ‘quotes’ Zürich São ½ ≤ ± € £",
        "\"straight\" 'quotes' -- --- ... office fluffy",
        HOSTILE,
    ],
)
def test_every_character_is_printed_as_it_is(text):
    assert set_alone(blocks(text)) == text


def test_a_character_without_a_font_is_named_not_dropped():
    assert set_alone(blocks("a \U00010fff b \uf0b7")) == (
        "a [U+10FFF] b [U+F0B7] "
        "Caveat: No font on this computer has these characters, shown by number: [U+F0B7], [U+10FFF]."
    )


def test_a_line_never_breaks_inside_a_word():
    text = "9:00-4:00 and/or (b)(ii) non-member internationalisation " * 40
    assert set_alone(blocks(text)) == text.strip()


def test_a_word_longer_than_the_line_stays_on_the_page():
    assert set_alone(blocks("x" * 300)).replace(" ", "") == "x" * 300


def test_a_table_of_many_columns_stays_on_the_page():
    rows = table("\n".join(["\t".join(["Settlement"] * 30)] * 2))
    assert sorted(set_alone(rows).replace(" ", "")) == sorted("Settlement" * 60)


def test_a_row_of_many_short_lines_loses_nothing():
    row = Block(Kind.ROW, cells=(Cell(words("x\n" * 150)),))
    assert set_alone([row]).count("x") == 150


def test_a_row_longer_than_a_page_loses_nothing():
    assert set_alone(table("A\tB\nOne\t" + "word " * 3000)).count("word") == 3000


@pytest.mark.parametrize("marks", [Marks(), Marks("double", colour=False)])
def test_our_reader_finds_the_same_marks(marks):
    redline = (
        provision("(a) The fee is $0.{--2--}{++7++}5 for {++paying, qualifying++} members.", "(a)"),
        provision("{++(b) " + "A new paragraph runs over several lines. " * 6 + "It ends.++}", "(b)"),
        provision("({--b--}{++c++}) Relettered from {--9:00-4:00--} to {++8:30++} daily.", "(c)"),
        *table("Product\tFee\n{--Oats--}\t{--$1--}\nWheat\t{--$2--}{++$3++}"),
    )
    read = read_bytes(write_pdf(plain_report(redline, marks=marks)), "redline.pdf")
    assert marked(read.blocks) == marked(redline)


def test_a_book_has_its_date_contents_bookmarks_and_links():
    data = render(BOOK, "pdf")
    first = pages(data)[0]
    assert "Rulebook as of April 1, 2026 Exchange LAKE Current through Not established." in first
    assert "Coverage 2 numbered rules in 1 chapter" in first
    assert "[(b) to (c) not shown in any source]" in first
    pdf = pypdfium2.PdfDocument(data)
    assert [(mark.level, mark.get_title()) for mark in pdf.get_toc()] == [
        (0, "Rulebook as of April 1, 2026"),
        (0, "Contents"),
        (0, "Chapter 4. Trading"),
        (1, "Rule 401. Fees"),
        (1, "Rule 402. Waivers"),
    ]
    assert pypdfium2.raw.FPDFPage_GetAnnotCount(pdf[0]) == 5


def test_later_pages_repeat_the_head_and_the_table_header():
    long = table("Product\tFee\n" + "\n".join(f"Wheat {number}\t$1" for number in range(50)))
    second = pages(render(replace(FEES, blocks=long), "pdf"))[1]
    assert second.startswith("LAKE Rule 401 Product Fee Wheat")
    assert second.endswith(" 2")


def test_an_empty_paragraph_or_report_is_no_error():
    assert set_alone([Block(), Block(spans=words("Text."))]) == "Text."
    assert pages(write_pdf(plain_report([]))) == ["1"]


def test_a_lead_in_stays_with_what_it_opens():
    found = pages(write_pdf(plain_report(blocks("Filler.\n\nThe fees are:\n\nGold\t5\nTin\t6\n\n" * 40))))
    assert len(found) > 3
    assert not [page for page in found if page.rpartition(" ")[0].endswith(":")]


def test_a_footnote_is_not_parted_by_the_end_of_a_page():
    note = Block(Kind.FOOTNOTE, words("First " + "and so on " * 150 + "last."))
    found = pages(write_pdf(plain_report((*blocks("Line.\n\n" * 28), note))))
    assert ["First" in page and "last." in page for page in found] == [False, True]
