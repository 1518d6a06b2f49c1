import pytest

from tests.helpers.pdfs import PROSE, Pdf, read, text


def in_columns(count, drop=0.0, label=""):
    """Two paragraphs that run through the columns, each of which starts `drop` points lower."""
    page = Pdf(points=10)
    page.write("Rule 7. Records of block trades that members agree away from the screen", font="Times-Bold")
    width, indent = (468 - 18 * (count - 1)) / count, 20 * bool(label)
    lines = [*page.wrap(f"{PROSE} {PROSE}", width - indent, width - indent)]
    height = -(-len(lines) // count)
    for at, line in enumerate(lines):
        column, row = divmod(at, height)
        x, y = 72 + column * (width + 18), 120 + 12 * row + drop * column
        if label and not at:
            page.write(label, x, y)
        page.write(line, x + indent, y)
    page.write("Rule 8. Fees", y=150 + 12 * height + drop * count, font="Times-Bold")
    return page


@pytest.mark.parametrize(("count", "drop"), [(2, 0), (3, 0), (4, 0), (2, 6), (3, 3)])
def test_columns_are_read_one_after_another_though_their_lines_are_not_level(count, drop):
    _, body, after = text(in_columns(count, drop))
    assert (body, after) == (f"{PROSE} {PROSE}", "Rule 8. Fees")


def test_a_hanging_label_belongs_to_its_column():
    assert text(in_columns(3, label="(a)"))[1] == f"(a) {PROSE} {PROSE}"


def test_prose_side_by_side_in_rows_is_a_table():
    page = Pdf(points=10)
    for top in (100, 200):
        for left in (72, 320):
            page.y = top
            page.paragraph(PROSE, left, left + 190)
    assert [block.text for block in read(page).blocks] == [f"{PROSE}\t{PROSE}"] * 2
