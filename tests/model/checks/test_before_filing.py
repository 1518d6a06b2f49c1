"""The checks that `review` and `exhibit` share, each raised and narrowly missed."""

from datetime import date

import pytest

from ruletrail.ingest.parse.letter.annexed import annexed_statements
from ruletrail.model.checks.incomplete_letter import statement_findings
from ruletrail.model.checks.label_sequence import label_findings
from ruletrail.model.checks.placeholders import letter_placeholders, placeholder_findings
from ruletrail.model.filing import Action, Amendment, Filing, Letter
from ruletrail.model.text.outline import outline
from tests.helpers.blocks import blocks

SAID = {
    "40.6(a)(7)(iv)": "Quillon certifies that the change complies with the Act.",
    "40.6(a)(7)(v)": "It accords with Core Principle 2.",
    "40.6(a)(7)(vi)": "Nobody has voiced an opposing view.",
    "40.6(a)(2)": "This filing is being posted today on Quillon's Web site.",
}


def letter(*sentences, route="40.6(a)", filed=date(2024, 3, 1)):
    return Letter(filed=filed, regulations=(route,), text="\n\n".join(("Rule 5 is amended.", *sentences)))


def amended(text, action=Action.AMEND):
    return Amendment(action, "5", blocks=outline(blocks(text.replace(" | ", "\n\n"))))


@pytest.mark.parametrize("paragraph", SAID)
def test_each_missing_statement_is_named_with_its_paragraph(paragraph):
    [finding] = statement_findings(Filing(letter(*(said for p, said in SAID.items() if p != paragraph))))
    assert [p for p in SAID if f"CFR {p})" in finding.message] == [paragraph]


def test_what_is_required_goes_by_route_and_date():
    no_views = [said for said in SAID.values() if "opposing" not in said]
    assert statement_findings(Filing(letter(*SAID.values()))) == []
    assert statement_findings(Filing(letter(*no_views, route="40.2"))) == []
    assert statement_findings(Filing(letter(route="40.6(d)"))) == []
    assert statement_findings(Filing(letter(filed=date(2010, 3, 1)))) == []
    assert len(statement_findings(Filing(letter(*no_views, route="40.6(a)(6)")))) == 1


def test_a_statement_may_stand_in_an_attachment():
    bare = letter()
    annexed = annexed_statements(bare, blocks("\n\n".join(["# Appendix B", *SAID.values()])))
    assert (
        statement_findings(Filing(Letter(regulations=bare.regulations, text=bare.text, annexed=annexed)))
        == []
    )


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("(a) Pay. | (b) Bid. | {++(b) Ask.++}", "Rule 5 is left with two paragraphs labelled (b)."),
        ("(a) Pay. | {--(b) Bid.--} | (c) Ask.", "Rule 5 goes from (a) to (c), with no (b)."),
        ("{--(a) Pay.--} | (b) Bid. | (c) Ask.", "Rule 5 starts at (b), with no (a)."),
        ("(a) Pay. | {++(c) Ask.++} | (b) Bid.", "In Rule 5, paragraph (b) comes after (c)."),
        (
            "(a) Pay: | (i) cash; | (ii) bills; | {++(iv) gold.++} | (b) Bid.",
            "Rule 5(a) goes from (ii) to (iv)",
        ),
    ],
)
def test_a_break_in_the_labels_is_told(text, told):
    [finding] = label_findings(amended(text))
    assert finding.message.startswith(told)


@pytest.mark.parametrize(
    "text",
    [
        "(a) Pay. | {++(b) Ask.++} | ({--b--}{++c++}) Bid.",
        "(a) Pay {--one--}{++two++}. | (c) Ask.",
        "(a) Pay. | {++(b) New.++} | ({--b--}{++c++}) Bid. | ({--d--}{++e++}) Ask.",
        "Buyers owe: | (a) fees; | (b) dues. | {++Sellers owe:++} | {++(a) fees;++} | {++(b) goods.++}",
        "(a) Pay. | {++(a-1) Lend.++} | (b) Ask.",
        "(a)(1) Pay. | {++(a)(2) Bid.++} | (b) Ask.",
    ],
    ids=[
        "relettered",
        "skipped before",
        "skipped before and relettered",
        "a second list",
        "put in",
        "labels in full",
    ],
)
def test_sound_labels_and_old_breaks_are_not(text):
    assert label_findings(amended(text)) == []


@pytest.mark.parametrize(
    "left", ["[NTD: ask Sam]", "[●]", "[insert fee]", "TBD", "____", "[Risk to confirm]"]
)
def test_a_note_or_blank_in_new_text_is_quoted(left):
    [finding] = placeholder_findings([amended(f"(a) Pay within {{++{left}++}} days.")])
    assert finding.message.startswith(
        f"The new text of Rule 5(a) still contains a drafting note or placeholder: “{left}”"
    )
    assert placeholder_findings([amended(f"(a) {{++Pay++}} within {left} days.")]) == []


@pytest.mark.parametrize(
    "text", ["[Reserved]", "TBA futures [sic] under Article XX", "Name: ______", "[ ] I agree"]
)
def test_ordinary_brackets_and_forms_are_no_placeholders(text):
    assert placeholder_findings([amended(text, Action.ADOPT)]) == letter_placeholders(text) == []


BOOK = """
    ## Chapter 1. Members

    ## Rule 101. Dues

    (a) Dues are yearly.

    (b) They are paid in (i) cash or (ii) kind.

    ## Chapter 2. Trading

    ## Rule 201. Bids

    Bids are firm.
    """


@pytest.mark.parametrize(
    ("cited", "told"),
    [
        ("Rule 209", "cites Rule 209, but the rulebook of January 2, 2024 has no such rule"),
        ("Rule 905", "cites Rule 905, but the rulebook of January 2, 2024 has no such rule"),
        ("Rule 101(c)", "cites Rule 101(c), but that rule has no paragraph (c)"),
        ("the Midland Rules 77 and 78, and Rules 400 through 406 under the Exchange Act", None),
        ("Rule 101(b)(ii) and SEC Rule 613", None),
    ],
)
def test_a_new_citation_must_lead_somewhere(shelf, cited, told):
    shelf.publish("2024-01-02", BOOK)
    shelf.file("24-2", "2024-03-01", f"## Rule 201. Bids\n\nBids are firm{{++, subject to {cited}++}}.")
    assert [told in finding.message for finding in shelf.findings("stale-reference")] == [True] * bool(told)


def test_one_chapter_says_nothing_of_the_rules_of_another(shelf):
    shelf.publish("2024-01-02", BOOK[BOOK.index("    ## Chapter 2") :])
    shelf.file("24-2", "2024-03-01", "## Rule 201. Bids\n\nBids are firm{++, subject to Rule 905++}.")
    assert shelf.findings("stale-reference") == []


def test_labels_are_judged_in_the_whole_rule(shelf):
    shelf.publish("2024-01-02", BOOK)
    shelf.file("24-2", "2024-03-01", "## Rule 101. Dues\n\n* * *\n\n{++(d) Dues may be waived.++}")
    [finding] = shelf.findings("label-sequence")
    assert finding.message.startswith("Rule 101 goes from (b) to (d), with no (c).")
