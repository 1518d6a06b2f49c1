"""A filing's old text says where its changes go, whatever its headings look like."""

import pytest

BOOK = """
# Chapter 1. General

These rules bind every member, and every person whom a member employs.

## Rule 101. Fees

Each member pays a fee of $1 for each contract that it buys or sells.

Fees are due on the fifth business day of the following month.

## Rule 102. Reports

A member reports each large position within five business days.

The report names the account and every person who controls it.

## Rule 103. Notices

Notices are given in writing. They take effect on the day after they are sent.

# Appendix A: Glossary

| Term | Meaning |
|---|---|
| Bid | An offer to buy at a stated price. |
| Clerk | An employee of a member. |
| Lot | One contract. |
| Tick | The least change in price. |
"""
FEE = "Each member pays a fee of {--$1--}{++$2++} for each contract that it buys or sells."
DUE = "Fees are due on the fifth business day of the following month."
REPORT = "A member reports each large position within {--five--}{++two++} business days."
NAMES = "The report names the account and every person who controls it."


@pytest.fixture(params=["rulebook first", "filing first"])
def amend(request, shelf):
    """Files an exhibit against the rulebook, in either order."""

    def file(exhibit, **letter):
        steps = [
            lambda: shelf.publish("2024-01-02", BOOK),
            lambda: shelf.file("24-1", "2024-03-01", exhibit, effective="2024-04-01", **letter),
        ]
        for step in steps[:: 1 if request.param == "rulebook first" else -1]:
            step()
        assert shelf.library.check() == []
        return shelf

    return file


def warnings(shelf):
    return [(f.kind, f.rule) for f in shelf.library.review("24-1").findings if f.severity != "note"]


@pytest.mark.parametrize("heading", ["102 Reports", "102", "Reports", "* * *", ""])
def test_text_goes_to_the_rule_that_has_it(amend, heading):
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n{DUE}\n\n{heading}\n\n{REPORT}\n\n{NAMES}")
    assert shelf.lines("101") == [FEE.replace("{--$1--}{++$2++}", "$2"), DUE]
    assert shelf.lines("102") == ["A member reports each large position within two business days.", NAMES]
    assert warnings(shelf) == []


def test_a_title_that_runs_into_its_text(amend):
    shelf = amend(f"102. Reports {REPORT}\n\n{NAMES}")
    assert (shelf.library.show("102").title, len(shelf.lines("102")), warnings(shelf)) == ("Reports", 2, [])


def test_a_title_and_text_outweigh_a_wrong_number(amend):
    shelf = amend(f"## Rule 103. Reports\n\n{REPORT}\n\n{NAMES}")
    assert "two business days" in shelf.lines("102")[0]
    assert shelf.lines("103")[0].startswith("Notices are given")
    assert warnings(shelf) == [("unplaced-text", "102")]


def test_unmarked_text_past_the_end_is_set_aside_and_reported(amend):
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n{DUE}\n\nThe committee met twice about this change.")
    assert (shelf.lines("101")[1:], warnings(shelf)) == ([DUE], [("unplaced-text", "101")])
    assert "The committee met twice" in shelf.library.show("101").caveats[0]

    shelf.library.correct("24-1", "assign", "101", passage="The committee met", reason="It is rule text.")
    assert shelf.lines("101")[2] == "The committee met twice about this change."


def test_a_person_sets_text_aside(amend):
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n{DUE}\n\n{{++Approved by the board.++}}")
    assert len(shelf.lines("101")) == 3
    shelf.library.correct("24-1", "aside", "", passage="Approved by the board", reason="A stamp.")
    assert (shelf.lines("101")[1:], warnings(shelf)) == ([DUE], [])
    assert shelf.library.rebuild() == []


def test_rows_go_to_the_glossary_each_in_its_place(amend):
    rows = "| {++Ask++} | {++An offer to sell.++} |\n|---|---|\n| {++Pit++} | {++A ring.++} |"
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n{DUE}\n\nGlossary\n\n{rows}")
    terms = [line.split("\t")[0] for line in shelf.lines("Appendix A: Glossary")[1:]]
    assert (terms, len(shelf.lines("101"))) == (["Ask", "Bid", "Clerk", "Lot", "Pit", "Tick"], 2)


def test_a_chapters_opening_text_is_amended(amend):
    opening = "These rules bind every member, and every {--person--}{++firm++} whom a member employs."
    shelf = amend(f"# Chapter 1. General\n\n{opening}")
    first = shelf.library.book().rules[0]
    assert (first.rule, "every firm" in first.text, warnings(shelf)) == ("Chapter 1", True, [])


def test_a_new_heading_over_old_text_moves_that_text(amend):
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n## {{++Rule 101A. Payment++}}\n\n{DUE}")
    assert (len(shelf.lines("101")), shelf.lines("101A"), warnings(shelf)) == (1, [DUE], [])


@pytest.mark.parametrize(
    "printed",
    [
        "Notices are given {--in writing--}{++by email++}. * * *",
        "Notices are given {--in writing--}{++by email++}. They take * * * they are sent.",
    ],
)
def test_stars_stand_for_words_of_a_paragraph(amend, printed):
    shelf = amend(f"## Rule 103. Notices\n\n{printed}")
    assert shelf.lines("103") == [
        "Notices are given by email. They take effect on the day after they are sent."
    ]
    assert (shelf.library.show("103").caveats, warnings(shelf)) == ((), [])


def test_an_insertion_above_stars_opens_the_rule(amend):
    shelf = amend("* * *\n\n## Rule 102. Reports\n\n{++Reports are public.++}\n\n* * *")
    assert (shelf.lines("102")[0], shelf.library.show("102").caveats) == ("Reports are public.", ())


def test_stars_cast_doubt_only_while_no_rulebook_shows_the_rule(shelf):
    shelf.file("24-1", "2024-03-01", f"* * *\n\n## Rule 101. Fees\n\n{FEE}\n\n* * *", effective="2024-04-01")
    assert "may be incomplete" in shelf.library.show("101").caveats[0]
    shelf.publish("2024-01-02", BOOK)
    assert (shelf.lines("101")[1], shelf.library.show("101").caveats) == (DUE, ())


def test_words_left_out_are_a_caveat_without_a_rulebook(shelf):
    shelf.file(
        "24-1", "2024-03-01", f"## Rule 101. Fees\n\nMembers * * * agree. {FEE}", effective="2024-04-01"
    )
    assert "Words are missing" in shelf.library.show("101").caveats[0]


def test_a_rule_that_only_the_letter_changes_is_in_doubt_until_that_is_dismissed(amend):
    shelf = amend(f"## Rule 101. Fees\n\n{FEE}\n\n{DUE}", says="amendments to Rules 101 and 102")
    assert "Filing 24-1 says that it changes this rule" in shelf.library.show("102").caveats[0]
    assert shelf.library.show("102", "2024-03-31").caveats == ()
    shelf.library.dismiss(shelf.findings("missing-rule")[0].id, reason="A slip in the letter.")
    assert shelf.library.show("102").caveats == ()


def test_removing_the_rulebook_takes_the_anchors_away(amend):
    shelf = amend(REPORT)
    assert "two business days" in shelf.lines("102")[0]
    shelf.library.remove("2024-01-02")
    assert (warnings(shelf), shelf.library.check()) == ([("unplaced-text", None)], [])


def test_a_sister_rules_words_do_not_take_a_paragraph_from_its_own_heading(amend):
    shelf = amend(f"## Rule 103. Notices\n\n{REPORT}", says="amendments to Rule 103")
    assert "five business days" in shelf.lines("102")[0]
    assert ("unmarked-change", "103") in warnings(shelf)


PROCEDURES = """
# Clearing Procedures

## 1. MEMBERS

### 1.1 Capital

A member must hold net capital of $50 million.

## 2. MARGIN

### 2.1 Calls

Margin is called each morning by nine.

## SCHEDULE 1 - COLLATERAL

1. Cash

1.1 Cash must be in dollars or in euro.

2. Bonds

2.1 Bonds bear a haircut of 2 per cent.

## APPENDIX I - GRADES

| Grade | Premium |
|---|---|
| First | 160 |
| Second | 80 |
"""
SCHEDULE = PROCEDURES[PROCEDURES.index("SCHEDULE 1") : PROCEDURES.index("## APPENDIX")].strip().split("\n\n")


def changed_by(shelf, book, exhibit, **letter):
    """The last line of each part whose text the filing changes; None for one that goes."""
    shelf.publish("2024-01-02", book)
    shelf.file("24-1", "2024-03-01", exhibit, effective="2024-04-01", **letter)
    old, new = (
        {r.rule: r.text for r in shelf.library.book(day).rules} for day in ("2024-02-01", "2024-05-01")
    )
    assert warnings(shelf) == []
    return {r: new[r].splitlines()[-1] if r in new else None for r in old | new if old.get(r) != new.get(r)}


@pytest.mark.parametrize(
    ("exhibit", "changes"),
    [
        ("## " + "\n\n".join(f"{{--{line}--}}" for line in SCHEDULE), {"SCHEDULE 1 - COLLATERAL": None}),
        (
            "## SCHEDULE 1 - COLLATERAL\n\n* * *\n\n2.1 Bonds bear a haircut of 2 per cent.\n\n"
            "{++2.2 Gold is taken.++}",
            {"SCHEDULE 1 - COLLATERAL": "2.2 Gold is taken."},
        ),
        (
            "## {++SCHEDULE 2 - LIMITS++}\n\n{++1. Issuers++}\n\n{++1.1 No issuer may exceed a tenth.++}",
            {"SCHEDULE 2 - LIMITS": "1.1 No issuer may exceed a tenth."},
        ),
        (
            "Appendix I\n\n| Grade | Premium |\n|---|---|\n| Second | {--80--}{++95++} |",
            {"APPENDIX I - GRADES": "Second\t95"},
        ),
    ],
)
def test_a_schedules_paragraphs_are_not_the_rules_with_their_numbers(shelf, exhibit, changes):
    assert changed_by(shelf, PROCEDURES, exhibit) == changes


def test_a_manuals_sections_are_rules_where_the_library_has_them_so(shelf):
    text = "# Operations Manual\n\n# 1 Hours\n\n## 1.1 Opening\n\nThe desk opens at {} on each business day."
    added = "\n\n## {++1.2 Closing++}\n\n{++It closes at four.++}"
    changes = changed_by(shelf, text.format("nine"), text.format("{--nine--}{++ten++}") + added)
    assert changes == {"1.1": "The desk opens at ten on each business day.", "1.2": "It closes at four."}


def test_sections_of_an_article(shelf):
    book = "\n\n".join(
        f"# ARTICLE {article} - Members\n\n## Dues\n\nSECTION 1. Class {article} pays dues each year."
        for article in ("V", "VI")
    )
    exhibit = "# ARTICLE VI - Members\n\n* * *\n\n## {++Exit++}\n\n{++SECTION 2. A member may resign.++}"
    assert changed_by(shelf, book, exhibit, says="a new Article VI, Section 2") == {
        "VI.2": "A member may resign."
    }
    assert shelf.library.show("Article VI, Section 2").title == "Exit"


def test_a_new_section_of_an_agreement_among_renumbered_ones(shelf):
    book = "**1. Data.** A member keeps data secret.\n\n**2. Term.** Either party may end it."
    exhibit = "{++**2. Privacy.** We protect names.++}\n\n**{--2--}{++3++}. Term.** Either party may end it."
    changes = changed_by(shelf, book, exhibit, says="a new Section 2, and renumbers Section 3")
    assert changes == {"2": "We protect names.", "3": "Either party may end it."}


def test_a_definition_after_a_rules_stars_is_no_part_of_that_rule(shelf):
    exhibit = f"## Rule 101. Fees\n\n{FEE}\n\n* * *\n\n{{++“Clerk” means an employee.++}}"
    assert changed_by(shelf, BOOK, exhibit) == {"101": DUE, "Clerk": "“Clerk” means an employee."}


def test_a_new_section_that_may_be_another_documents_is_reported(amend):
    exhibit = f"## Rule 101. Fees\n\n{FEE}\n\n* * *\n\n## {{++4. Cabinets++}}\n\n{{++Each costs $900.++}}"
    shelf = amend(exhibit, says="amendments to Rule 101 and to the Fee Schedule")
    assert warnings(shelf) == [("unplaced-text", "101")]


def test_a_miscounted_old_number_does_not_move_the_wrong_rule(shelf):
    exhibit = f"## Rule {{--101--}}{{++104++}}. Reports\n\n{REPORT}\n\n{NAMES}"
    assert changed_by(shelf, BOOK, exhibit, says="the renumbering of a rule") == {"102": None, "104": NAMES}
