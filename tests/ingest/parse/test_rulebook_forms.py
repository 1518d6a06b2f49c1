"""Other exchanges' covers, chapter headings and history notes."""

from datetime import date

import pytest

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from tests.helpers.blocks import document


@pytest.mark.parametrize(
    ("ending", "submissions"),
    [
        ("\n\nEffective May 4, 2020.", ()),
        (" (Amended May 4, 2020.)", ()),
        ("\n\n(5/4/20)", ()),
        ("\n\nHistorical note: Adopted May 4, 2020.", ()),
        ("\n\nSource: Submission 20-02, effective May 4, 2020.", ("20-02",)),
        ("\n\nRule History: 20-02 (effective 5/4/2020)", ("20-02",)),
        ("\n\nFormerly Rule 104; renumbered May 4, 2020 (20-02).", ("20-02",)),
    ],
)
def test_other_places_and_wordings_of_a_note(ending, submissions):
    [rule] = read_rulebook(document(f"101. Fees\n\nThe fee is $1.{ending}")).rules
    assert [block.text for block in rule.blocks] == ["The fee is $1."]
    assert [(entry.day, entry.submissions) for entry in rule.history] == [(date(2020, 5, 4), submissions)]


def test_chapters_may_be_bare_numbers():
    lines = [
        "Polar Derivatives Market",
        "1. GENERAL",
        "1.1 Scope",
        "All are bound.",
        "2. TRADING",
        "2.1 Hours",
    ]
    book = read_rulebook(document("\n\n".join([*lines, "It never closes."])))
    assert [(rule.chapter, rule.rule, len(rule.blocks)) for rule in book.rules] == [
        ("1", "1.1", 1),
        ("2", "2.1", 1),
    ]
    assert book.exchange.name == "Polar Derivatives Market"


def test_terms_in_plain_type_head_their_definitions():
    lines = [
        "CHAPTER 1. DEFINITIONS",
        "Business Day",
        "A day when it is open.",
        "Member",
        "A person who is admitted.",
    ]
    assert [rule.rule for rule in read_rulebook(document("\n\n".join(lines))).rules] == [
        "Business Day",
        "Member",
    ]


@pytest.mark.parametrize(
    "note",
    [
        "History:\n\nAmended May 4, 2020 (20-02)",
        "Amended May 4, 2020 (20-02) to correct a typographical error in the second sentence.",
        "Amended effective May 4, 2020, for trade date May 5, 2020 (20-02).",
    ],
)
def test_a_note_may_say_more_than_its_date(note):
    [rule] = read_rulebook(document(f"101. Fees\n\nThe fee is $1.\n\n{note}")).rules
    assert (len(rule.blocks), [entry.day for entry in rule.history]) == (1, [date(2020, 5, 4)])


@pytest.mark.parametrize(("cover", "chapters"), [("Rulebook", ["1"]), ("Extracts from the Rulebook", [])])
def test_a_book_without_chapter_headings_speaks_for_its_numbers(cover, chapters):
    book = read_rulebook(document(f"{cover}\n\n101. Fees\n\nThey are due.\n\n103. Dues\n\nThey are paid."))
    assert [chapter.number for chapter in book.chapters] == chapters


def test_the_date_of_a_copy_is_not_its_chapters_history():
    book = read_rulebook(
        document("Chapter 1 Money\n\nLast updated May 4, 2020\n\n101. Fees\n\nThey are due.")
    )
    assert (book.as_of, book.chapters[0].history, book.rules[0].history) == (date(2020, 5, 4), (), ())


@pytest.mark.parametrize("dateline", ["Effective May 4, 2020", "Revised: May 4, 2020", "May 4, 2020"])
def test_a_chapter_is_dated_under_its_title(dateline):
    text = f"Chapter 1 Money\n\n{dateline}\n\n101. Fees\n\nThey are due.\n\n© 2020 Harbor Grain Exchange."
    book = read_rulebook(document(text))
    assert (book.as_of, [(r.rule, len(r.blocks)) for r in book.rules]) == (date(2020, 5, 4), [("101", 1)])


def test_outside_a_chapter_the_last_rules_note_is_its_own():
    book = read_rulebook(
        document("3.1 Fees\n\nThey are due.\n\n3.2 Dues\n\nThey are paid.\n\nAdded May 4, 2020.")
    )
    assert [len(rule.history) for rule in book.rules] == [0, 1]
