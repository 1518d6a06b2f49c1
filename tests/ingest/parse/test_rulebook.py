from dataclasses import replace
from datetime import date

import pytest

from ruletrail.ingest.parse.book.rulebook import read_rulebook
from ruletrail.ingest.parse.outline.forms.history_notes import read_note
from ruletrail.ingest.reader import read
from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.model.text.numbers import is_number
from tests.helpers.blocks import blocks, document, marked

BOOK = """
# Harbor Grain Exchange, LLC

# Rulebook

Revised as of March 2, 2026

# TABLE OF CONTENTS

CHAPTER 1 DEFINITIONS ........ 1

CHAPTER 2 TRADING ........ 2

201. Hours ........ 2

202. Reserved ........ 2

203. Fraud and

Deceit ........ 3

204. Pits ........ 3

# CHAPTER 1

# DEFINITIONS

# Business Day

The term “Business Day” means a weekday.

“Weekday” means Monday to Friday.

Amended May 4, 2020 (20-002).

# CHAPTER 2

# TRADING

# 201. Hours

(a) Trading opens at nine.

Amended June 1, 2021 (21-004).

(b) Trading closes at four.

Adopted May 4, 2020 (20-002). Amended July 1, 2022

(22-010); July 5, 2023 (23-001).

# 202. Reserved

Deleted June 1, 2021 (21-004).

# Conduct

# 203. Fraud and Deceit

No member shall defraud another.

205.-206. [RESERVED]

# CHAPTER 3

# RESERVED

Deleted June 1, 2021 (21-004).
"""


def steps(entries):
    return [f"{entry.action} {entry.day} {' '.join(entry.submissions)}".strip() for entry in entries]


def test_a_whole_rulebook():
    book = read_rulebook(document(BOOK))
    assert (book.exchange.name, book.as_of) == ("Harbor Grain Exchange, LLC", date(2026, 3, 2))
    assert [(rule.rule, rule.chapter, marked(rule.blocks)) for rule in book.rules] == [
        (
            "Business Day",
            "1",
            ["The term “Business Day” means a weekday.", "“Weekday” means Monday to Friday."],
        ),
        ("201", "2", ["(a) Trading opens at nine.", "(b) Trading closes at four."]),
        ("202", "2", []),
        ("203", "2", ["No member shall defraud another."]),
        ("205", "2", []),
        ("206", "2", []),
    ]
    assert steps(book.rules[1].history) == [
        "amended 2021-06-01 21-004",
        "adopted 2020-05-04 20-002",
        "amended 2022-07-01 22-010",
        "amended 2023-07-05 23-001",
    ]
    assert [(c.number, c.title, steps(c.history)) for c in book.chapters] == [
        ("1", "DEFINITIONS", []), ("2", "TRADING", []), ("3", "RESERVED", ["deleted 2021-06-01 21-004"]),
    ]  # fmt: skip
    assert [entry.title for entry in book.contents] == ["Hours", "Reserved", "Fraud and Deceit", "Pits"]
    assert [f.message for f in book.findings] == [
        "The table of contents lists Rule 204, but no such text was found."
    ]


def test_a_single_chapter_dated_by_its_running_head():
    chapter = document(
        "Chapter 358 Oat Futures\n\n35800. SCOPE\n\nIt governs oats.\n\n35801. TERMS\n\n"
        "35801.A. Unit\n\nA ton."
    )
    book = read_rulebook(replace(chapter, furniture=blocks("Harbor Grain Exchange Rulebook, 2 March 2026")))
    assert (book.as_of, [rule.rule for rule in book.rules]) == (date(2026, 3, 2), ["35800", "35801"])
    assert [block.path for block in book.rules[1].blocks] == [("A.",), ("A.",)]


def test_a_rule_s_history_is_not_the_date_of_the_book():
    assert (
        read_rulebook(document("# 201. Hours\n\nTrading opens at nine.\n\nAmended June 1, 2021.")).as_of
        is None
    )


def test_run_in_definitions():
    source = document(
        "# CHAPTER 1 DEFINITIONS\n\n“Clerk” means an employee who:\n\n(a) wears a badge.\n\n"
        "Pit: A ring for trading."
    )
    bold = Block(spans=(Span("Seat", style=Style.BOLD), Span(" a right to trade.")))
    book = read_rulebook(replace(source, blocks=(*source.blocks, bold)))
    assert [(rule.rule, len(rule.blocks)) for rule in book.rules] == [("Clerk", 2), ("Pit", 1), ("Seat", 1)]


def test_a_note_that_closes_a_chapter_dates_the_rules_that_have_none():
    text = "# CHAPTER 9 OATS\n\n# 901. Scope\n\nIt governs oats.\n\n{}# 902. Unit\n\nIt is a ton.\n\n{}"
    group = read_rulebook(document(text.format("", "Adopted May 4, 2020 (20-002).")))
    assert steps(group.rules[0].history) == ["amended 2020-05-04 20-002"]
    stated = read_rulebook(document(text.format("", "Chapter adopted May 4, 2020 (20-002).")))
    assert [steps(rule.history) for rule in stated.rules] == [["adopted 2020-05-04 20-002"]] * 2
    older = "# 901A. Hours\n\nNine to four.\n\nAmended May 4, 2010.\n\n"
    assert read_rulebook(document(text.format(older, "Adopted May 4, 2020."))).rules[0].history == ()


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Amended May 4, 2020 (20-002) and (20-008).", ["amended 2020-05-04 20-002 20-008"]),
        ("Deleted and Readopted May 4, 2020 (20- 002).", ["adopted 2020-05-04 20-002"]),
        ("Amended by the Board April 11, 2007; effective April 13, 2007 [¶ (a)].", ["amended 2007-04-13"]),
        ("[Added 5/4/2020; revised 6/1/2021]", ["adopted 2020-05-04", "amended 2021-06-01"]),
        ("(Amended effective 4 May 2020, Submission No. 20-02)", ["amended 2020-05-04 20-02"]),
        ("History: Adopted May 4, 2020 (HGX-2020-002)", ["adopted 2020-05-04 HGX-2020-002"]),
        ("Amended July 20 (11-18).", ["amended 2011-07-20 11-18"]),
    ],
)
def test_wordings_of_a_note(note, expected):
    assert steps(read_note(note).entries) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Amended orders entered after May 4, 2020 shall be void.",
        "Effective May 4, 2020, fees are waived.",
        "Deleted.",
    ],
)
def test_a_sentence_with_a_date_is_no_note(text):
    assert read_note(text) is None


def test_the_real_rulebook(corpus):
    book = read_rulebook(read(corpus / "real" / "cfe-rulebook-2022-10-02.pdf"))
    rules = {rule.rule: rule for rule in book.rules}
    assert (book.exchange.code, book.as_of) == ("CFE", date(2022, 10, 2))
    assert [rule for rule in rules if is_number(rule)] == [entry.rule for entry in book.contents]
    assert (len(book.contents), len(rules) - 173) == (173, 103)
    assert (rules["Business Day"].chapter, rules["210"].blocks) == ("1", ())
    assert "amended 2021-03-10 21-006" in steps(rules["1202"].history)
    assert steps(rules["2503"].history) == ["adopted 2019-08-16 19-011"]
    assert steps(book.chapters[23].history)[-1] == "deleted 2021-09-03 21-023"

    def opened(rule, *pages):
        return " ".join("".join(b.path) for b in rules[rule].blocks if b.label and b.page in pages)

    assert opened("404", 62, 63) == " ".join(
        "(b)(ii)" + path
        for path in (
            "(G)(1)", "(G)(2)", "(H)", "(H)(1)", "(H)(1)(aa)", "(H)(1)(bb)", "(H)(1)(cc)",
            "(H)(2)", "(H)(2)(aa)", "(H)(2)(bb)", "(I)", "(J)",
        )
    )  # fmt: skip
    assert opened("404A", 63) == "(a) (b) (c) (d)"
    assert opened("518", 159) == "(a) (b) (c) (d) (e)"
    assert "(h)(viii) (i) (i)(i) (i)(ii) (j)" in opened("513A", *range(129, 141))


def test_a_chapter_that_opens_with_untitled_contents():
    listed = [
        "FLOOR",
        "500. ACCESS",
        "501. CLERKS",
        "502.-503. [RESERVED]",
        "524. SETTLEMENT",
        "524.A. Orders",
    ]
    text = ["FLOOR", "500. ACCESS", "Only members may enter.", "501. CLERKS", "Members may employ clerks."]
    text += ["PRICES", "524. SETTLEMENT", "524.A. Orders", "Orders may be entered."]
    book = read_rulebook(document("\n\n".join(["Chapter 5 Trading", *listed, "Chapter 5 Trading", *text])))
    assert [entry.rule for entry in book.contents] == ["500", "501", "524"]
    assert [(rule.rule, len(rule.blocks)) for rule in book.rules] == [("500", 1), ("501", 1), ("524", 2)]
    assert book.findings == ()


@pytest.mark.parametrize("title", ["APPENDIX A\n\nFee Schedule (March 2026)", "Appendix A – Fee Schedule"])
def test_a_document_in_a_rulebook_has_the_name_that_filings_give_it(title):
    book = read_rulebook(document(f"# 201. Hours\n\nTrading opens at nine.\n\n{title}\n\nOats\t$1\nRye\t$2"))
    assert [rule.rule for rule in book.rules] == ["201", "Fee Schedule"]


def test_a_letter_has_no_rules():
    assert (
        read_rulebook(document("# Comments on a Proposal\n\nWe welcome the chance to comment.")).rules == ()
    )
