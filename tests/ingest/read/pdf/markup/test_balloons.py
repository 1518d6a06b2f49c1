"""Word's margin balloons."""

import pytest

from ruletrail.model.findings import FindingKind
from ruletrail.model.text.blocks import Mark, Style
from tests.helpers.pdfs import Pdf, read, styled, text

LINE = "The fee is {++seven++} cents a lot."


def page(*balloons, leaders=True):
    """Each balloon is the text before its place, its title, and its lines."""
    pdf = Pdf(points=9)
    pdf.box(420, 60, 600, 730, grey=0.95)
    pdf.write(LINE, y=100)
    top = 90
    for before, title, *lines in balloons:
        x, bottom = 72 + pdf.measure(before), top + 4 + 9 * len(lines)
        if leaders:
            pdf.line(x, 102.2, 410, 102.2, width=0.2)
            pdf.line(410, 102.2, 430, top + 5, width=0.2)
        pdf.canvas.roundRect(430, 792 - bottom, 165, bottom - top, 4)
        x = pdf.write(title + " ", 434, top + 9, "Times-Bold", 7)
        for index, line in enumerate(lines):
            pdf.write(line, 434 if index else x, top + 9 + 9 * index, points=7)
        top = bottom + 2
    return pdf


def test_deletions_go_back_to_their_places():
    pdf = page(("The ", "Deleted:", "clearing "), ("The fee is ", "Deleted:", "two and", "a half"))
    assert text(pdf) == ["The {--clearing --}fee is {--two and a half--}{++seven++} cents a lot."]
    assert read(pdf).findings == ()
    assert styled(pdf, Style.STRIKE) == []


def test_a_deletion_keeps_its_leading_space():
    pdf = page(("The fee is seven cents a lot", "Deleted:", " or part"))
    assert text(pdf) == ["The fee is {++seven++} cents a lot{-- or part--}."]


def test_comments_and_format_notes_stay_out():
    pdf = page(("The", "Commented [GC1]:", "Is this right?"), ("The fee", "Formatted:", "Font: Bold"))
    assert text(pdf) == [LINE]


def test_text_moved_away_is_deleted_there():
    spans = read(page(("", "Moved down [1]:", "No fee is due. "))).blocks[0].spans
    assert (spans[0].text, spans[0].mark, spans[0].style) == ("No fee is due. ", Mark.DELETED, Style.MOVED)


def test_a_cut_off_balloon_is_a_warning():
    (finding,) = read(page(("The ", "Deleted:", "clearing and ... [1]"))).findings
    assert (finding.kind, finding.page, finding.evidence[0].text) == (
        FindingKind.UNREADABLE,
        1,
        "clearing and ... [1]",
    )


def with_overflow(*entries):
    pdf = page(("The ", "Deleted:", "clearing and ... [1]")).new_page()
    for title, words in entries:
        pdf.write(f"Page 1: {title} Counsel 5/1/2030 9:00:00 AM", font="Times-Bold")
        pdf.write(words)
    return pdf


def test_the_rest_of_a_cut_off_balloon_comes_from_the_pages_after_the_last():
    pdf = with_overflow(("[1] Deleted", "clearing and delivery"), ("[2] Formatted", "Font: Bold"))
    assert text(pdf) == ["The {--clearing and delivery --}fee is {++seven++} cents a lot."]
    assert read(pdf).findings == ()


@pytest.mark.parametrize(
    "entries",
    [
        [("[1] Deleted", "clearing and"), ("[1] Deleted", "of each month")],
        [("[1] Deleted", "other words")],
        [("[2] Deleted", "clearing and delivery")],
    ],
)
def test_a_balloon_stays_cut_off_unless_one_entry_matches_it(entries):
    pdf = with_overflow(*entries)
    assert text(pdf) == ["The {--clearing and ...--}fee is {++seven++} cents a lot."]
    assert [finding.kind for finding in read(pdf).findings] == [FindingKind.UNREADABLE]
    assert entries[-1][1] in [block.text for block in read(pdf).furniture]


def test_a_comment_that_holds_a_picture_stays_out():
    pdf = page()
    pdf.canvas.roundRect(430, 792 - 104, 165, 40, 4)
    pdf.picture(520, 66, 590, 100)
    pdf.write("Commented [GC1]:", 434, 100, "Times-Bold", 7)
    assert text(pdf) == [LINE]


def test_the_bracket_that_ends_a_commented_passage_is_no_cell_border():
    pdf = Pdf(points=9).table([["Oats", "$1"], ["Rye", "$2"]], (72, 200, 400))
    pdf.canvas.setStrokeColorRGB(0.8, 0, 0)
    for line in ((260, 99, 260, 110), (260, 110.5, 410, 110.5), (410, 110.5, 430, 95)):
        pdf.line(*line, width=0.2)
    pdf.canvas.roundRect(430, 792 - 104, 165, 14, 4)
    pdf.write("Commented [GC1]: Why?", 434, 99, points=7)
    assert text(pdf) == ["Oats\t$1", "Rye\t$2"]


def test_a_deletion_without_a_leader_is_reported():
    pdf = page(("The ", "Deleted:", "clearing"), leaders=False)
    assert text(pdf) == [LINE]
    assert [(f.kind, f.evidence[0].text) for f in read(pdf).findings] == [
        (FindingKind.UNPLACED_TEXT, "clearing")
    ]


def test_a_shaded_cell_that_says_deleted_is_no_balloon():
    pdf = Pdf()
    pdf.box(380, 84, 540, 101)
    pdf.table([["Rule 7", "Fees", "Deleted: May 1"], ["Rule 8", "Hours", "In force"]])
    assert text(pdf)[0] == "Rule 7\tFees\tDeleted: May 1"
