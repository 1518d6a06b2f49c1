"""The parts of a filing: clean copies, documents, definitions, notices, and text in the letter."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.errors import UsageError
from ruletrail.model.text.outline import outline
from tests.helpers.exhibits import LETTER, actions, filing, text

EDIT = "Orders close at {--3--}{++4++} p.m. on each business day."
CLEAN = "Orders close at 4 p.m. on each business day."

CHAPTER = """
# HGX Rulebook

# Chapter 358
Oat Futures

(additions {{++underscored++}}; deletions {{--overstruck--}})

# 35800. SCOPE OF CHAPTER

This chapter is limited in application to oat futures.

* * *

# 35802. TRADING SPECIFICATIONS

* * *

# 35802.C. Price Increments

{close}

# 35802.D. Position Limits

Limits are in the table at the end of Chapter 5.

[Remainder of Rule Unchanged]

(End Chapter 358)
"""


@pytest.mark.parametrize("title", ["# Exhibit B (clean copy)", "# Exhibit B", "(Clean Version)", ""])
def test_a_blackline_and_then_its_clean_copy(title):
    found = filing(
        f"# Exhibit A\n{CHAPTER.format(close=EDIT)}\n{title}\n{CHAPTER.format(close=CLEAN)}",
        "amends Rule 35802.C.",
    )
    assert (actions(found), found.findings) == (["show 35800", "amend 35802"], ())
    amendment = found.amendments[1]
    assert (amendment.chapter, amendment.chapter_title) == ("358", "Oat Futures")
    assert [block.label for block in amendment.blocks] == ["", "C.", "", "D.", "", ""]
    assert [copy.rule for copy in found.clean_copies] == ["35800", "35802"]
    assert text(found.clean_copies[1])[:3] == ["<>", "35802.C. Price Increments", CLEAN]


def test_a_clean_copy_that_differs_is_still_a_copy():
    found = filing(f"# 402. Closing\n\n{EDIT}\n\n# 402. Closing\n\nOrders close at 5 p.m. each day.")
    assert (text(found.amendments[0]), text(found.clean_copies[0])) == (
        [EDIT],
        ["Orders close at 5 p.m. each day."],
    )


def test_a_file_that_is_only_a_clean_copy():
    found = filing(f"# Exhibit B\n\n# Clean Copy\n\n# 402. Closing\n\n{CLEAN}")
    assert (found.amendments, [copy.rule for copy in found.clean_copies]) == ((), ["402"])


def test_a_rule_marked_twice():
    once = f"# 402. Closing\n\n{EDIT}\n\n"
    same, other = filing(once * 2), filing(once + once.replace("4++", "5++"))
    assert (text(same.amendments[0]), same.findings) == ([EDIT], ())
    assert (text(other.amendments[0]), [f.kind for f in other.findings]) == ([EDIT], ["conflict"])


def test_brackets_alone():
    source = LETTER.format(says="amends Rules 4.1 and 4.2.") + (
        "EXHIBIT A\n\nAdditions are underlined and deletions are in brackets.\n\n"
        "RULE 4.1 CLOSING\n\n(a) Orders close at [3]<u>4</u> p.m.\n\n(b) [Reserved]\n\n"
        "[RULE 4.2 PITS\n\nMembers trade in pits.]\n\nRULE 4.[3]<u>2</u> CLERKS\n\nClerks wear badges.\n"
    )
    found = read_filing(read_bytes(source.encode(), "filing.md"))
    assert actions(found) == ["amend 4.1", "repeal 4.2", "amend 4.2 from 4.3"]
    assert text(found.amendments[0]) == ["(a) Orders close at {--3--}{++4++} p.m.", "(b) [Reserved]"]


def test_contents_without_a_title():
    found = filing(f"401. Scope\n\n402. Closing\n\n403. Pits\n\n# 402. Closing\n\n{EDIT}")
    assert (actions(found), [entry.rule for entry in found.contents]) == (
        ["amend 402"],
        ["401", "402", "403"],
    )


FEES = "Product\tFee\nOats\t$0.{--2--}{++7++}5"


@pytest.mark.parametrize(
    "top",
    [
        "# Fee Schedule",
        "# Exhibit B – Fee Schedule",
        "# Fee Schedule (effective {--May 1, 2025--}{++March 16, 2026++})",
        "# Fee Schedule - As of March 2026",
        "# {--2025--}{++2026++} Fee Schedule",
        "# Harbor Grain Exchange, LLC\n\n# Fee Schedule\n\nEffective March 16, 2026",
        "# Amendments to the Fee Schedule",
    ],
)
def test_a_document_has_one_name_whatever_its_date(top):
    assert actions(filing(f"{top}\n\n{FEES}")) == ["amend Fee Schedule"]


def test_documents_after_a_rule_and_after_each_other():
    found = filing(
        f"# EXHIBIT A\n\n# 402. Closing\n\n# Trading Schedule\n\n{EDIT}\n\n# FEE SCHEDULE\n\n"
        f"# Trading Fees\n\n{FEES}\n\n"
        f"# Clearing Fees\n\n{FEES}\n\n# Price Band Levels\n\n{FEES}\n\n# Block Trade FAQs\n\n1. {EDIT}",
        "amends Rule 402, the Fee Schedule, the price band table and the block trade FAQ.",
    )
    assert actions(found) == [
        "amend 402",
        "amend FEE SCHEDULE",
        "amend Price Band Levels",
        "amend Block Trade FAQs",
    ]
    assert [block.label for block in found.amendments[1].blocks if block.label] == [
        "Trading Fees",
        "Clearing Fees",
    ]


def test_a_summary_sheet_and_a_notice_are_not_rules():
    found = filing(
        "# EXHIBIT A\n\n# Oat Futures\n\n"
        "Contract Size\t5 tons\nTick Size\t$1\nSymbol\tOT\nTrading Hours\t9 to 4\n\n"
        "# NOTICE No. 4/2026\n\n# 1. Launch\n\n1.1 Oat futures will be listed.\n\n"
        "# 1.2 Trading Hours\n\nThey are nine to four.\n\n"
        f"# Appendix to Notice 4/2026\n\n# 402. Closing\n\n{EDIT}",
        "amends Rule 402.",
    )
    assert (actions(found), found.findings) == (["amend 402"], ())


def test_definitions_go_by_their_terms():
    found = filing(
        "# CHAPTER 1\n\n# DEFINITIONS\n\n* * *\n\n# Business Day\n\n"
        "The term “Business Day” means a {++week++}day.\n\n"
        "* * *\n\n{++“Clerk” means an employee of a member.++}\n\n{--“Pit” means a ring.--}\n\n"
        "“{--Seat--}{++Permit++}” means a right to trade."
    )
    assert actions(found) == ["amend Business Day", "adopt Clerk", "repeal Pit", "amend Permit from Seat"]
    assert text(found.amendments[1]) == ["{++“Clerk” means an employee of a member.++}"]


def test_definitions_within_a_numbered_rule_stay_in_it():
    found = filing("# RULE 101. Definitions\n\n* * *\n\n{++“Clerk” means an employee.++}\n\n* * *")
    assert (actions(found), text(found.amendments[0])) == (
        ["amend 101"],
        ["<>", "{++“Clerk” means an employee.++}", "<>"],
    )


def test_rule_text_in_the_letter():
    found = filing("", f"amends Rule 402 as follows:\n\n# 402. Closing\n\n(a) {EDIT}\n\n(b) Pits close too.")
    assert (actions(found), text(found.amendments[0])) == (
        ["amend 402"],
        [f"(a) {EDIT}", "(b) Pits close too."],
    )
    found = filing("", f"amends Rule 402(b) as follows:\n\n(b) {EDIT}")
    assert (actions(found), text(found.amendments[0])) == (["amend 402"], ["<(a)>", f"(b) {EDIT}", "<>"])


def test_the_letter_s_own_account_of_a_rule_is_not_the_rule():
    says = "amends one rule.\n\n{++Rule 402 – Closing++}\n\nOrders will now close an hour later."
    found = filing(f"# EXHIBIT A\n\n# 402. Closing\n\n{EDIT}", says)
    assert (text(found.amendments[0]), found.findings) == ([EDIT], ())


STRAY = (
    f"# EXHIBIT A\n\n(b) {EDIT}\n\n(c) Pits {{--open--}}{{++shut++}}.\n\n# 403. Clerks\n\n"
    f"Clerks {{++must++}} sign."
)


def test_marks_that_belong_to_no_rule_are_one_finding():
    found = filing(STRAY)
    (finding,) = found.findings
    assert (actions(found), finding.kind, finding.severity) == (["amend 403"], "unplaced-text", "warning")
    assert [evidence.text for evidence in finding.evidence] == [
        f"(b) {EDIT}",
        "(c) Pits {--open--}{++shut++}.",
    ]


def test_a_person_says_where_they_belong():
    found = filing(STRAY, assignments=[("close at 4 p.m.", "402")])
    assert (actions(found), found.findings) == (["amend 402", "amend 403"], ())
    assert text(found.amendments[0]) == ["<(a)>", f"(b) {EDIT}", "(c) Pits {--open--}{++shut++}.", "<>"]
    assert actions(filing(STRAY, assignments=[("403. Clerks", "408")])) == ["amend 408"]


@pytest.mark.parametrize(("passage", "message"), [("Rye", "no paragraph or row"), ("Clerks", "in 2 places")])
def test_an_assignment_must_name_one_place(passage, message):
    with pytest.raises(UsageError, match=message):
        filing(STRAY, assignments=[(passage, "402")])


def test_a_section_that_the_letter_speaks_of_is_no_document():
    exhibit = f"# EXHIBIT A\n\n# 402. Closing\n\n* * *\n\n# TRADING SCHEDULE\n\n{EDIT}"
    assert actions(filing(exhibit, "amends the trading schedule of Rule 402.")) == ["amend 402"]


def test_a_rule_goes_on_under_a_repeated_heading_and_into_its_appendix():
    found = filing(
        f"# 402. Closing\n\n{EDIT}\n\n# 402. Closing (continued)\n\n# Appendix A to Rule 402\n\n{FEES}"
    )
    assert text(found.amendments[0]) == [EDIT, "Appendix A to Rule 402", *FEES.split("\n")]


def test_the_end_of_a_letter_after_its_rule_text():
    found = filing(
        f"# 402. Closing\n\n{EDIT}\n\nIf you have any questions, please call.\n\nSincerely,\n\nCounsel"
    )
    assert text(found.amendments[0]) == [EDIT]


SCRAPS = [
    *("# 402. Closing", "Rule 403", "524.A. Orders", "# CHAPTER 4", "# EXHIBIT A", "TABLE OF CONTENTS"),
    *("* * *", "(a) - (c) No changes.", "(d) Text.", "{--(b) Gone.--}", "{++(i) New.++}", "[Reserved]"),
    *("# {--402. Closing--}", "# {++402. Closing++}", "# Fee Schedule", FEES, "“Pit” means a ring.", EDIT),
    *("Amended May 4, 2020", "Rule 402 is deleted.", "101. through 121.", "(clean copy)", "# Definitions"),
]


@given(st.lists(st.sampled_from(SCRAPS), max_size=12))
def test_any_jumble_gives_outlined_amendments_one_for_each_rule(scraps):
    found = filing("\n\n".join(scraps))
    assert len({(a.rule, a.action == "repeal") for a in found.amendments}) == len(found.amendments)
    assert all(a.rule and outline(a.blocks) == a.blocks for a in found.amendments + found.clean_copies)
