"""Running heads and feet, page numbers and line numbers; and text that only looks like them."""

import pytest

from tests.helpers.pdfs import PROSE, Pdf, drawn, read, text

BODIES = [f"{who} {PROSE[9:]}" for who in ("A member", "A broker", "A dealer", "A trader")]


def pages(draw, count=4):
    pdf = Pdf()
    for number in range(1, count + 1):
        draw(pdf, number)
        pdf.paragraph(BODIES[number - 1]).new_page()
    return pdf


@pytest.mark.parametrize("form", ["{}", "- {} -", "Page {} of 4", "A-{}", "Example Exchange | Page {}"])
def test_page_numbers_are_dropped(form):
    assert text(pages(lambda pdf, number: pdf.write(form.format(number), 280, 750))) == BODIES


def test_a_running_head_is_furniture_once_with_its_marks():
    pdf = pages(lambda pdf, _: pdf.write("Additions are {++underlined++}", y=45))
    assert (text(pdf), drawn(read(pdf).furniture)) == (BODIES, ["Additions are {++underlined++}"])


def test_a_letter_keeps_its_date_and_loses_the_head_of_its_second_page():
    def head(pdf, number):
        pdf.y = 50 if number > 1 else 84
        for line in ("The Secretary", "May 1, 2030", "Page 2") if number > 1 else ("May 1, 2030",):
            pdf.write(line)
        pdf.y += 20

    assert text(pages(head, 2)) == ["May 1, 2030", *BODIES[:2]]


@pytest.mark.parametrize("font", ["Times-Bold", "Times-Roman"])
@pytest.mark.parametrize(
    "form", ["Rule {}", "CHAPTER {}", "{}. Fees", "Contract Terms", "(a) No changes.", "* * *"]
)
def test_what_opens_each_page_of_the_body_is_kept(form, font):
    def head(pdf, number):
        pdf.write(form.format(number), font=font)
        pdf.y += 12

    assert text(pages(head))[::2] == [form.format(number) for number in (1, 2, 3, 4)]


def test_a_head_inside_a_sentence_is_furniture_wherever_it_stands():
    pdf = Pdf()
    for line in pdf.wrap(PROSE, 468, 468):
        pdf.write("Example Rulebook", y=100, font="Times-Bold")
        pdf.write(line, y=124)
        pdf.new_page()
    assert text(pdf) == [PROSE]


def test_a_figure_that_ends_a_page_is_no_page_number():
    pdf = Pdf().paragraph(PROSE)
    pdf.write("The limit is:", y=690)
    pdf.write("500", y=715)
    assert text(pdf)[-1] == "500"


@pytest.mark.parametrize("gap", [5, 24])
def test_line_numbers_are_dropped(gap):
    pdf = Pdf()
    lines = [line for body in BODIES for line in pdf.wrap(body, 468, 468)]
    for number, line in enumerate(lines, 1):
        pdf.write(str(number), 72 - gap - pdf.measure(str(number)), pdf.y)
        pdf.write(line)
        pdf.y += 10 * line.endswith(".")
    assert text(pdf) == BODIES


def test_the_numbers_of_rows_are_kept():
    rows = [[str(tier), f"up to {tier}00 lots", f"${tier}"] for tier in range(1, 9)]
    assert text(Pdf().table(rows, across=False, down=False)) == ["\t".join(row) for row in rows]


@pytest.mark.parametrize(
    ("head", "points", "kept"),
    [("Example Exchange, No. 30-1", 9, False), ("Exhibit A", 9, True), ("Trading Hours", 12, True)],
)
def test_a_head_on_the_second_of_two_pages(head, points, kept):
    pdf = pages(lambda pdf, number: number > 1 and pdf.write(head, y=48, points=points), count=2)
    assert text(pdf) == [BODIES[0], *[head] * kept, BODIES[1]]
