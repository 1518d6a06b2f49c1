"""Searching rules and letters: prefixes, submission numbers and pages."""

import json
from datetime import date

import pytest

from ruletrail.library.query.search import search_page
from ruletrail.model.text.blocks import Style
from tests.helpers.commands import run
from tests.helpers.shelf import Shelf

BOOK = """
    ## Rule 101. Payments

    An application for clearing needs a fee¹ of 2½ points.

    Amended June 3, 2023 (23-9).

    ## Rule 102. Applicants

    Each applicant shall pay a clear fee.

    ## Rule 103. Dues

    The fee is <b>yearly.
    """


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    shelf = Shelf(tmp_path_factory.mktemp("search"))
    shelf.publish("2024-01-02", BOOK)
    exhibit = "## Rule 103. Dues\n\nThe fee is <b>{--yearly--}{++monthly++}."
    shelf.file("QFX-2024-007", "2024-03-01", exhibit, says="a change to Rule 103 for the new billing system")
    return shelf


def found(books, words, day=None, size=10, page=1):
    return search_page(books.library.path, words, day, None, size, page)


@pytest.mark.parametrize(
    ("words", "rules"),
    [
        ("applicat*", ["101"]),
        ("APPLICA*", ["102", "101"]),
        ("cleari*", ["101"]),
        ("pay*", ["101", "102"]),
        ("plicat*", []),
        ('"for clea*" points', ["101"]),
        ("1/2", ["101"]),
        ("%* _*  fe*", ["101", "102", "103"]),
    ],
)
def test_a_prefix_finds_the_words_that_start_with_it(books, words, rules):
    assert [hit.version.rule for hit in books.library.search(words)] == rules


def test_the_whole_word_is_picked_out(books):
    [hit] = books.library.search("applicat* needs")
    assert [span.text for span in hit.passage if Style.BOLD in span.style] == ["application", "needs"]


@pytest.mark.parametrize("words", ["QFX-2024-007", "24-7", "billing systems", "billi*"])
def test_a_filing_is_found_by_its_number_or_its_letter(books, words):
    assert [(hit.submission, hit.rules) for hit in found(books, words).filings] == [
        ("QFX-2024-007", ("103",))
    ]


def test_a_letter_is_not_found_before_it_was_filed_nor_after_it_is_removed(shelf):
    shelf.file("24-7", "2024-03-01", "## Rule 5. Dues\n\nPay {++now++}.", says="a new billing system")
    assert [len(found(shelf, "billing", date(2024, month, 1)).filings) for month in (2, 3)] == [0, 1]
    shelf.library.remove("24-7")
    assert found(shelf, "billing").filings == ()
    assert shelf.library.check() == []


def test_a_filing_that_only_a_history_note_cites_is_told_of(books):
    assert [(hit.submission, hit.rules, hit.held) for hit in found(books, "23-009").filings] == [
        ("23-9", ("101",), False)
    ]


def test_pages_hold_every_result_once(books):
    pages = [found(books, "fee", size=2, page=page) for page in (1, 2, 3)]
    assert [page.more for page in pages] == [True, False, False]
    assert [hit for page in pages for hit in page.hits] == books.library.search("fee")


def test_json_lists_rules_or_filings(books):
    rules, filings = (
        run(books.library.path, "search", "103", "--format", "json", *flag) for flag in ([], ["--filings"])
    )
    assert [hit["rule"] for hit in json.loads(rules.stdout)] == ["103"]
    assert "--filings" in rules.stderr
    assert [hit["filing"] for hit in json.loads(filings.stdout)] == ["QFX-2024-007"]
