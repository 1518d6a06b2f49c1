from dataclasses import replace
from datetime import date

from ruletrail import Library
from ruletrail.library import overview


def test_the_contents_are_the_book_without_its_text(samples):
    library, day = Library(samples), date(2026, 9, 10)
    book = library.book(day, exchange="LFX")
    bare = replace(book, rules=tuple(replace(rule, blocks=()) for rule in book.rules))
    assert overview.contents(library, day, "lfx") == bare


def test_the_contents_still_tell_of_a_gap(shelf):
    shelf.file("24-1", "2024-01-02", "# Rule 4.01 Fees\n\n* * *\n\n(b) The fee is {--$1--}{++$2++}.")
    assert [rule.complete for rule in overview.contents(shelf.library, date(2025, 1, 1), "QFX").rules] == [
        False
    ]


def test_a_file_leads_to_its_filing_or_rulebook(samples):
    library = Library(samples)
    (book,) = overview.published(library)
    assert (book.exchange, book.as_of, overview.filing_of(library, book.file)) == (
        "LFX",
        date(2026, 10, 15),
        None,
    )
    assert overview.filing_of(library, library.filing("26-09").files[0].sha256) == ("LFX", "26-09")
