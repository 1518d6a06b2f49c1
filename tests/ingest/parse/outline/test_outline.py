"""The outline that is solved over a whole document, and its ledger."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.ingest.parse.book.rulebook import divide_rulebook, read_rulebook
from ruletrail.ingest.parse.filing import DividedFiling
from ruletrail.model.ledger import Role
from ruletrail.model.text.blocks import Style
from tests.helpers.blocks import document
from tests.helpers.exhibits import actions, filing, text

EDIT = "Orders close at {--3--}{++4++} p.m. on each day."


def texts(source):
    source = document(source) if isinstance(source, str) else source
    return {rule.rule: [block.text for block in rule.blocks] for rule in read_rulebook(source).rules}


def test_sections_their_openings_and_the_back_matter():
    assert texts(
        "# Member Agreement\n\nThis agreement binds each member.\n\n# 1. FEES\n\nFees are in dollars.\n\n"
        "# 1.1 Payment\n\nThey are paid in this order:\n\n1. Dues\n\n2. Fines\n\n"
        "# 2. NOTICES\n\n# 2.1 Form\n\n"
        "Notices are written.\n\n# 3. SOURCES\n\nWe used the Act.\n\n# 3.1 Others\n\nNone were used.\n\n"
        "# APPENDICES\n\n# 1. WAREHOUSES\n\nTwo are approved.\n\n# Appendix B: Grades\n\nThere is one grade."
    ) == {
        "Preamble": ["This agreement binds each member."],
        "1": ["Fees are in dollars."],
        "1.1": ["They are paid in this order:", "1. Dues", "2. Fines"],
        "2.1": ["Notices are written."],
        "3": ["We used the Act."],
        "3.1": ["None were used."],
        "APPENDICES": ["1. WAREHOUSES", "Two are approved."],
        "Appendix B: Grades": ["There is one grade."],
    }


def test_a_larger_heading_ends_a_chapters_last_rule_and_no_other():
    source = document(
        "# 101. Fees\n\nFees are low.\n\n# Waivers\n\nSome are waived.\n\n"
        "# 102. Hours\n\nHours are long.\n\n# Market Guide\n\nThis guide is no rule."
    )
    sizes = {"Waivers": 14.0, "Market Guide": 16.0}
    sized = [replace(block, size=sizes.get(block.text, 11.0)) for block in source.blocks]
    assert texts(replace(source, blocks=tuple(sized))) == {
        "101": ["Fees are low.", "Waivers", "Some are waived."],
        "102": ["Hours are long."],
        "Market Guide": ["This guide is no rule."],
    }
    # Set like a subheading elsewhere, it is one here too.
    alike = [replace(block, size=min(block.size, 14.0)) for block in sized]
    assert list(texts(replace(source, blocks=tuple(alike)))) == ["101", "102"]


def test_a_rules_own_numbered_sections_are_no_rules():
    own = [
        "# 1. Scope",
        "# 1.1 Members",
        "It binds them.",
        "# 1.2 Clerks",
        "And them.",
        "# 2. Fines",
        "None.",
    ]
    assert list(texts("\n\n".join(["# 402. Conduct", *own, "# 403. Pits", "Pits open."]))) == ["402", "403"]


def test_a_first_sentence_is_no_title():
    found = read_rulebook(
        document(
            "# 4.1 Cash\n\n4.1.1 Cash earns interest. It is paid monthly.\n\n"
            "4.1.2 A member shall give notice of a withdrawal.\n\n4.1.3 The notice shall be in writing."
        )
    ).rules[1]
    assert (found.title, found.blocks[0].text) == ("", "Cash earns interest. It is paid monthly.")


def test_subchapter_headings_stay_with_the_rules_under_them(shelf):
    shelf.publish(
        "2024-01-02",
        "# Chapter 4. Trading\n\n## General\n\n## 401. Hours\n\nHours are long.\n\n## 402. Days\n\n"
        "Days are many.\n\n## Special Trades\n\n## 403. Blocks\n\nBlocks are large.",
    )
    book = shelf.library.book()
    assert [rule.subchapter for rule in book.rules] == ["General", "General", "Special Trades"]


def test_a_fee_list_without_a_rule_is_one_document():
    assert texts("# Data Price List\n\nFeed\tPrice\nOrders\t$310") == {
        "Data Price List": ["Feed\tPrice", "Orders\t$310"]
    }


def test_a_redline_of_a_whole_document_needs_no_letter():
    found = filing(
        f"# Member Agreement\n\n# 1. Hours\n\n# 1.1 Close\n\n{EDIT}\n\n# 2. {{++Sanctions++}}\n\n"
        "{++No sanctioned person may trade.++}\n\n"
        "# {++3.++} Law\n\n# {--2--}{++3++}.1 Courts\n\nIowa's decide."
    )
    assert (actions(found), found.findings) == (["amend 1.1", "adopt 2", "amend 3.1 from 2.1"], ())


@pytest.mark.parametrize(
    ("cover", "trailer"),
    [
        ("", "# Estimated cost:\n\nNone"),
        ("# Sponsor:\n\nStaff\n\n# Summary:\n\nLater\n\n# Background:\n\nNone", "# Training:\n\nNone"),
    ],
)
def test_the_fields_of_a_form_end_the_last_rule(cover, trailer):
    assert text(filing(f"{cover}\n\n# 402. Closing\n\n{EDIT}\n\n{trailer}").amendments[0]) == [EDIT]


def test_a_rules_own_fields_do_not():
    assert len(filing(f"# 402. Closing\n\n{EDIT}\n\n# Symbol:\n\nIt is OT.").amendments[0].blocks) == 3


def test_a_list_of_rules_in_a_notice_prints_none():
    listed = "These rules will change:\n\nRule 101 – Fees\n\nRule 102 – Hours\n\nCall us with any question."
    assert filing(listed).amendments == ()


SCRAPS = [
    *("# 402. Closing @", "Rule 403 @", "524.A. Orders @", "# CHAPTER 4 @", "# EXHIBIT A", "# 4. FEES @"),
    *(
        "4.1 Dues @",
        "* * *",
        "(d) Some text of @ here.",
        "{--(b) It is gone, @ too.--}",
        "{++(i) New @ text.++}",
    ),
    *("# Fee Schedule @", "Oats\t@", "“Pit” means a ring of @.", "Amended May 4, 2020", "# Glossary"),
    *("(clean copy)", "# Definitions", "# Estimated cost: @", "Sincerely,", "TABLE OF CONTENTS"),
]


def jumble(scraps):
    return document("\n\n".join(scrap.replace("@", f"W{n}x") for n, scrap in enumerate(scraps)))


def words(spans):
    return Counter(word for span in spans for word in re.findall(r"W\d+x", span.text))


def in_blocks(blocks):
    return words(span for block in blocks for span in block.all_spans)


@given(st.lists(st.sampled_from(SCRAPS), max_size=12))
def test_no_word_of_an_exhibit_is_in_two_places_or_in_none(scraps):
    source = jumble(scraps)
    found, ledger = DividedFiling(source).as_printed
    assert in_blocks(block for stretch in ledger for block in stretch.blocks) == in_blocks(source.blocks)
    applied = in_blocks(block for amendment in found.amendments for block in amendment.blocks)
    other = in_blocks(b for s in ledger if s.role not in (Role.RULE, Role.CLEAN_COPY) for b in s.blocks)
    assert applied + other <= in_blocks(source.blocks)
    unreported = [s for s in ledger if s.role is Role.SET_ASIDE and any(b.marked for b in s.blocks)]
    assert not unreported or found.findings


@given(st.lists(st.sampled_from([scrap for scrap in SCRAPS if "{" not in scrap]), max_size=12))
def test_no_word_of_a_rulebook_is_in_two_places_or_in_none(scraps):
    source = jumble(scraps)
    book, ledger = divide_rulebook(source)
    text = in_blocks(block for rule in book.rules for block in rule.blocks)
    other = in_blocks(b for stretch in ledger if stretch.role is not Role.RULE for b in stretch.blocks)
    titles = Counter(word for rule in book.rules for word in re.findall(r"W\d+x", rule.title))
    assert text + other + titles == in_blocks(source.blocks)


def test_a_row_whose_number_is_set_large_is_no_heading():
    source = document(
        "# 517. Margin\n\nThe levels are:\n\n10\tLong\t20%\n11\tShort Future\tNone\n12\tFlat\t5%"
    )
    *before, large, last = source.blocks
    cells = tuple(replace(c, spans=tuple(replace(s, style=Style.BOLD) for s in c.spans)) for c in large.cells)
    source = replace(source, blocks=(*before, replace(large, cells=cells, size=11), replace(last, size=9)))
    assert texts(source)["517"][-2:] == ["11\tShort Future\tNone", "12\tFlat\t5%"]
