"""The memo on a filing, as someone who is forwarded it reads it."""

import pypdfium2

from ruletrail.render.output import render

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
    for words in (
        "to allow one halt",
        "April 1, 2024",
        "“5 minutes” becomes “8 minutes”",
        "Drafting note left in",
    ):
        assert words in pages[0]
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
