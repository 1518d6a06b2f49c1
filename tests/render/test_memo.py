"""The memo on a filing, as someone who is forwarded it reads it."""

import pypdfium2

from ruletrail.render.output import render
from ruletrail.render.pdf.writer import write_pdf
from ruletrail.render.report import Note, Report, Section, words

HALT = "Trading in the contract stops for {} minutes whenever the cash market closes, and then it resumes."
BOOK = f"""
    ## Rule 101. Oats

    (a) A lot is 10 tons.

    (b) {HALT.format(5)}

    Amended April 1, 2024 (24-2); June 3, 2024 (24-9).
    """
EXHIBIT = f"""
    ## Rule 101. Oats

    (a) A lot is 10 tons.

    {{--(b) {HALT.format(5)}--}}

    ## {{++Rule 150. Halts++}}

    {{++{HALT.format(8)} [NTD: check]++}}
    """


def test_page_1_says_what_when_and_what_is_wrong_in_words(shelf):
    shelf.file(
        "24-2",
        "2024-03-01",
        EXHIBIT,
        effective="2024-04-01",
        says="Rules 101 and 150, amending them to allow one halt",
    )
    review = shelf.library.review("24-2")
    pages = [
        " ".join(p.get_textpage().get_text_range().split())
        for p in pypdfium2.PdfDocument(render(review, "pdf"))
    ]
    for said in (
        "to allow one halt",
        "April 1, 2024",
        "“5 minutes” becomes “8 minutes”",
        "Drafting note left in",
    ):
        assert said in pages[0]
    [finding] = review.findings
    assert not any(code in page for page in pages for code in (finding.id, finding.kind))
    assert finding.id in render(review, "text").decode()


def test_findings_about_later_filings_stay_out(shelf):
    shelf.publish("2024-09-02", BOOK)
    shelf.file(
        "24-2",
        "2024-03-01",
        "## Rule 101. Oats\n\n(a) A lot is {--9--}{++10++} tons.\n\n* * *",
        effective="2024-04-01",
    )
    assert [finding.filing for finding in shelf.findings("missing-filing")] == ["24-9"]
    assert shelf.findings("missing-filing", "24-2") == []


def memo(shelf, number):
    return " ".join(render(shelf.library.review(number), "text").decode().split())


def test_the_memo_says_which_rules_it_had_nothing_to_check_against(shelf):
    exhibit = (
        "## Rule 101. Oats\n\nA lot is {--9--}{++10++} tons.\n\n## Rule 102. Rye\n\nIt is {++not ++}sold."
    )
    shelf.file("24-2", "2024-03-01", exhibit, says="Rules 101 and 102")
    assert "The library has no earlier text of Rules 101 and 102, so" in memo(shelf, "24-2")
    shelf.publish("2024-09-02", "## Rule 102. Rye\n\nIt is not sold.")
    shelf.file("24-1", "2024-01-02", "## {++Rule 101. Oats++}\n\n{++A lot is 9 tons.++}", says="Rule 101")
    assert "no earlier text of Rule 102, so" in memo(shelf, "24-2")
    shelf.publish("2024-02-01", "## Rule 102. Rye\n\nIt is sold.")
    assert "no earlier text" not in memo(shelf, "24-2") + memo(shelf, "24-1")


def test_provisions_that_only_take_new_letters_are_told_by_their_opening_words(shelf):
    text = f"{HALT.format(5)} It resumes with an auction, in which the last price is the reference."
    moved = "\n\n".join(f"{{--({old})--}}{{++({new})++}} {text}" for old, new in ("ab", "bc", "cd"))
    shelf.file("24-2", "2024-03-01", f"## Rule 101. Oats\n\n{{++(a) A lot is 10 tons.++}}\n\n{moved}")
    told = memo(shelf, "24-2")
    assert "Rule 101(b) to (d): relettered, formerly (a) to (c)" in told
    assert told.count("whenever the cash market closes") == 3 and "last price" not in told


def test_no_page_ends_between_a_findings_heading_and_its_message():
    finding = Section(words("Heading"), (Note("Place", "aside"), Note("Message")), 2)
    sections = (Section(parts=(Note("Line"),) * lines, new_page=True) for lines in range(26, 36))
    report = Report("Memo", tuple(s for filler in sections for s in (filler, finding)), plain=True)
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(write_pdf(report))]
    assert len(pages) > 10 and all(("Heading" in page) == ("Message" in page) for page in pages)
