"""Paragraphs, headings and footnotes."""

import random
from dataclasses import replace

import pytest

from ruletrail.ingest.read.layout.document import assemble
from ruletrail.model.document import Medium
from ruletrail.model.text.blocks import Kind
from tests.helpers.pdfs import PROSE, Pdf, drawn, read, sheets, text

OTHER = (
    "The exchange may {++at any time ++}suspend a member that has failed to pay a fee when it fell due, "
    "and may publish the name of that member, with the reason."
)
SETTINGS = {
    "spaced": {},
    "justified": {"justify": True},
    "first-line indents": {"first": 36, "after": 0},
    "solid": {"after": 0},
    "double spaced": {"leading": 2.3, "first": 36, "after": 0},
    "quotation": {"left": 144, "right": 430, "justify": True},
    "ragged quotation": {"left": 144, "right": 430},
}


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("start", [84, 690])
def test_paragraphs_are_whole_on_a_page_and_across_two(setting, start):
    pdf = Pdf()
    pdf.y = start
    for paragraph in (PROSE, OTHER, PROSE):
        pdf.paragraph(paragraph, **SETTINGS[setting])
    assert text(pdf) == [PROSE, OTHER, PROSE]


def test_each_span_keeps_its_own_page():
    pdf = Pdf()
    pdf.y = 700
    assert [span.page for span in read(pdf.paragraph(PROSE)).blocks[0].spans] == [1, 1, 2]


def test_a_paragraph_that_ends_with_its_page_is_not_joined_to_the_next():
    pdf = Pdf().paragraph(PROSE + " It is due.").new_page().paragraph(OTHER)
    assert text(pdf) == [PROSE + " It is due.", OTHER]


@pytest.mark.parametrize("after", [0, 10])
def test_a_label_and_a_tab_open_a_paragraph(after):
    pdf = Pdf()
    items = [
        ("(a)", PROSE),
        ("(b)", "Fees."),
        ("{--(c)--}", OTHER),
        ("1202.", "Hours"),
        ("1203.", "Reserved"),
    ]
    for label, words in items:
        pdf.paragraph(words, left=120, label=label, after=after)
    assert text(pdf) == [f"{label} {words}" for label, words in items]


def test_a_reference_at_the_start_of_a_line_opens_none():
    pdf = Pdf()
    pdf.write(
        "(a) A member that has been suspended may apply to be reinstated in the way set out in paragraph"
    )
    pdf.write("(b) of this Rule.")
    assert len(text(pdf)) == 1


def test_forced_breaks_are_kept():
    pdf = Pdf()
    address = ["The Secretary", "Example Exchange, Inc.", "1 Harbour Street"]
    for line in address:
        pdf.write(line)
    pdf.y += 12
    assert text(pdf.paragraph(PROSE)) == ["\n".join(address), PROSE]


@pytest.mark.parametrize(
    ("end", "start", "joined"),
    [
        ("cash-", "settled", "cash-settled"),
        ("pre-", "and post-trade", "pre- and post-trade"),
        ("2030-", "2031", "2030-2031"),
        ("and/", "or", "and/or"),
        ("fee -", "if any", "fee - if any"),
        ("ex-", "change", "exchange"),  # which the page has whole elsewhere
    ],
)
def test_a_word_cut_at_the_end_of_a_line(end, start, joined):
    pdf = Pdf().paragraph(PROSE)
    opening = "A member shall keep every record that these rules require it to keep concerning each "
    pdf.write(opening + end)
    pdf.write(start + " trade.")
    assert text(pdf)[1] == f"{opening}{joined} trade."


def test_headings_and_how_blocks_are_set():
    pdf = Pdf()
    pdf.write("CHAPTER 4", 306 - pdf.measure("CHAPTER 4") / 2, 84)
    pdf.write("Fees", y=110, points=16)
    pdf.y = 136
    pdf.write("401. Block Trades", font="Times-Bold")
    pdf.paragraph(PROSE, first=36)
    assert [(b.kind, b.centered, b.size) for b in read(pdf).blocks] == [
        (Kind.HEADING, True, 12),
        (Kind.HEADING, False, 16),
        (Kind.HEADING, False, 12),
        (Kind.PARAGRAPH, False, 12),
    ]
    assert read(pdf).blocks[3].indent == 36


@pytest.mark.parametrize("rule", [True, False])
def test_a_footnote_follows_the_paragraph_that_cites_it(rule):
    pdf = Pdf()
    pdf.write("1", pdf.write("Fees are due monthly.", y=640), 636, points=8)
    lines = pdf.wrap(PROSE, 468, 468)
    pdf.write(lines[0], y=664)
    pdf.write(lines[1], y=678)
    if rule:
        pdf.rectangle(72, 216, 696)
    pdf.write("See the fee schedule.", pdf.write("1", y=707, points=6.5), 710, points=10)
    pdf.new_page().write(lines[2])
    assert text(pdf) == ["Fees are due monthly.¹", "¹ See the fee schedule.", PROSE]
    assert read(pdf).blocks[1].kind is Kind.FOOTNOTE


def test_a_footnote_goes_on_at_the_foot_of_the_next_page():
    pdf = Pdf().paragraph(PROSE)
    pdf.write("1", pdf.write("Fees are due.", y=640), 636, points=8)
    pdf.rectangle(72, 216, 696)
    pdf.write(" See the schedule of", pdf.write("1", y=707, points=6.5), 710, points=10)
    pdf.new_page().paragraph(OTHER).rectangle(72, 540, 696)
    pdf.write("fees and charges.", y=710, points=10)
    assert text(pdf)[2:] == ["¹ See the schedule of fees and charges.", OTHER]


def test_rules_after_a_note_in_the_middle_of_a_page_are_not_part_of_it():
    pdf = Pdf()
    pdf.write("1", pdf.write("Fees are due.", y=84), 80, points=8)
    pdf.rectangle(72, 216, 100)
    pdf.write(" Monthly.", pdf.write("1", y=111, points=6.5), 114, points=10)
    pdf.y = 150
    assert text(pdf.paragraph(PROSE)) == ["Fees are due.¹", "¹ Monthly.", PROSE]


def test_two_columns_of_prose_are_read_one_after_the_other():
    pdf = Pdf().paragraph(PROSE, right=290)
    pdf.y = 84
    pdf.paragraph(PROSE.replace("A member", "A broker"), left=322)
    assert text(pdf) == [PROSE, PROSE.replace("A member", "A broker")]


def test_words_from_ocr_are_laid_out_alike():
    pdf = Pdf()
    for paragraph in (PROSE, PROSE):
        for line in pdf.wrap(paragraph, 468, 468):
            x = 72
            for word in line.split():
                x = pdf.write(word, x, pdf.y, colour=(0, 0, x % 1 / 10)) + 3
            pdf.y += 14.4
        pdf.y += 12
    (sheet,) = sheets(pdf)
    noise = random.Random(1).uniform
    runs = [
        run._replace(
            text=run.text.strip(),
            right=run.right - 3,
            baseline=run.baseline + noise(-0.5, 0.5),
            size=noise(11, 13),
            colour=0,
        )
        for run in sheet.runs
    ]
    document = assemble([replace(sheet, runs=tuple(reversed(runs)), scanned=True)], "scan.pdf")
    assert (drawn(document.blocks), document.medium) == ([PROSE, PROSE], Medium.SCAN)


@pytest.mark.parametrize(("stop", "kinds"), [(":", 3), (".", 5)])
def test_the_list_that_a_note_promises_may_open_the_next_page(stop, kinds):
    pdf = Pdf().paragraph(PROSE)
    pdf.write("1", pdf.write("Fees are due.", y=640), 636, points=8)
    pdf.rectangle(72, 216, 696)
    pdf.write(f" They are these{stop}", pdf.write("1", y=707, points=6.5), 710, points=10)
    pdf.new_page()
    for item in ("(1) the exchange fee; and", "(2) the clearing fee."):
        pdf.write(item, points=10)
    pdf.y += 20
    found = text(pdf.paragraph(OTHER))
    assert (len(found), found[-1]) == (kinds + 1, OTHER)
    assert found[2].endswith("(2) the clearing fee.") == (stop == ":")


def test_a_rule_typed_with_hyphens_stands_alone():
    lines = ["Date: May 1, 2030", "-" * 116, "Title: Fees"]
    pdf = Pdf()
    for line in lines:
        pdf.write(line)
    assert text(pdf) == lines


def test_a_first_line_indent_opens_a_paragraph_after_a_full_line_without_a_stop():
    first = " ".join(Pdf().wrap(PROSE, 432, 468)[:2])
    pdf = Pdf().paragraph(first, first=36, after=0).paragraph(PROSE, first=36)
    assert text(pdf) == [first, PROSE]


def test_a_title_in_capitals_that_fills_its_line_does_not_take_in_the_first_provision():
    title = "RULE 7. REPORTS OF BLOCK TRADES; RECORDS; INSPECTION OF THE RECORDS"
    pdf = Pdf().paragraph(title, after=0).paragraph(f"(a) {PROSE}", first=18)
    assert text(pdf) == [title, f"(a) {PROSE}"]


def test_the_abbreviation_of_a_code_ends_no_paragraph():
    lines = [
        "(c) This rule does not apply to any claim that a member has made or may make under 17 C.F.R.",
        "1.35 as amended.",
    ]
    pdf = Pdf()
    pdf.write(lines[0], 90)
    pdf.write(lines[1])
    assert text(pdf) == [" ".join(lines)]


def test_equally_long_items_keep_their_lines():
    items = [f"In year {year}, {share}0% of the full exchange fee." for year, share in ("15", "27", "39")]
    pdf = Pdf().paragraph(PROSE).paragraph(PROSE)
    for item in items:
        pdf.write(item, 108)
    assert "\n".join(text(pdf)[2:]) == "\n".join(items)


def test_text_after_a_small_figure_has_a_box_of_its_own_height():
    pdf = Pdf()
    pdf.write("1", y=84, points=7)
    pdf.write("See the schedule.", 108, 84)
    (span,) = read(pdf).blocks[0].spans
    assert span.box[3] - span.box[1] == pytest.approx(13.2, abs=0.2)


@pytest.mark.parametrize("turns_page", [False, True])
@pytest.mark.parametrize(
    ("end", "start", "joint"),
    [
        ("Rule 534(b)", "(iii) shall apply.", ""),
        ("paragraph (c)(2)", "(A) shall apply.", ""),
        ("Rule 534(b)", "(as amended) shall apply.", " "),
        ("the terms of paragraph", "(b) shall apply.", " "),
    ],
)
def test_a_citation_that_a_line_or_page_cuts_is_whole(end, start, joint, turns_page):
    page = Pdf()
    page.y = 640
    page.paragraph(PROSE)
    first = f"(a) If a member fails to report a trade within the time that is allowed, {end}"
    page.write(first, stretch=(468 - page.measure(first)) / first.count(" "))
    (page.new_page() if turns_page else page).write(start)
    assert text(page)[1:] == [first + joint + start]


def test_an_indented_line_that_is_in_the_middle_by_chance_goes_on_over_the_page():
    page = Pdf()
    page.y = 600
    page.paragraph(PROSE)
    first, last = (
        "A member shall report each block trade to the exchange within five minutes, and shall",
        "send a copy of the report, with the time of the trade and its price, to its own Clearing",
    )
    page.write("(a)", 72, page.y)
    page.write(first, 100, stretch=(440 - page.measure(first)) / first.count(" "))
    page.write(last, 100, stretch=(412 - page.measure(last)) / last.count(" "))
    page.new_page().write("Member by the close.", 100)
    assert text(page)[1:] == [f"(a) {first} {last} Member by the close."]


def test_a_note_typed_in_the_flow_goes_on_at_the_top_of_the_next_page():
    page = Pdf()
    page.paragraph(PROSE).paragraph(PROSE)
    page.write("1", page.write("Fees are due.", y=690), 686, points=8)
    cut = "The fee is set each year by the board, which gives notice of it to each member "
    cut += "and publishes it in the Fee"
    page.write(f" {cut}", page.write("1", y=712, points=6), 715, points=10)
    page.new_page().write("Schedule.", points=10)
    page.y += 10
    assert text(page.paragraph(PROSE))[2:] == ["Fees are due.¹", f"¹ {cut} Schedule.", PROSE]
