"""Which rules an exhibit prints, and what it does to each."""

import pytest

from ruletrail.ingest.parse.exhibit.amendments import ONLY_IN_LETTER
from ruletrail.model.text.critic_markup import to_critic
from tests.helpers.exhibits import actions, filing, text

EDIT = "Orders close at {--3--}{++4++} p.m. on each day."


@pytest.mark.parametrize(
    ("heading", "rule", "title"),
    [
        ("# 1202. Contract Terms", "1202", "Contract Terms"),
        ("1202. Contract Terms", "1202", "Contract Terms"),
        ("303A. Operator identifiers", "303A", "Operator identifiers"),
        ("RULE 1148. OAT FUTURES", "1148", "OAT FUTURES"),
        ("Rule 6.25. Limits for U.S. Contracts.", "6.25", "Limits for U.S. Contracts"),
        ("Rule 10.17A – Closing", "10.17A", "Closing"),
        ("Rule 7: Closing", "7", "Closing"),
        ("23.A.003 OAT FUTURES", "23.A.003", "OAT FUTURES"),
        ("# 2C.2.2.1 Closing", "2C.2.2.1", "Closing"),
        ("§ 4.02 Closing", "4.02", "Closing"),
        ("# 402.\n\n# Closing", "402", "Closing"),
        ("Rule 402\nClosing", "402", "Closing"),
        ("402.\tClosing", "402", "Closing"),
        ("# Rule 402", "402", ""),
        ("# 402. {--Close--}{++Closing++}", "402", "{--Close--}{++Closing++}"),
    ],
)
def test_forms_of_heading(heading, rule, title):
    (amendment,) = filing(f"{heading}\n\n{EDIT}").amendments
    assert (amendment.rule, to_critic(amendment.title), text(amendment)) == (rule, title, [EDIT])


@pytest.mark.parametrize(
    ("start", "title"),
    [
        ("Rule 4.02. Closing Time. ", "Closing Time"),
        ("402. CLOSING TIME ", "CLOSING TIME"),
        ("2C.2.2.1 ", ""),
    ],
)
def test_a_heading_run_into_its_first_paragraph(start, title):
    body = "An order shall close at {--3--}{++4++} p.m."
    (amendment,) = filing(start + body).amendments
    assert (amendment.new_title, text(amendment)) == (title, [body])


@pytest.mark.parametrize(
    "line",
    [
        "Rule 420 applies to these orders.",
        "Rule 420(b) applies to these orders.",
        "2026 Holiday Calendar",
        "100 Troy Ounces",
        "0.25 Index Points",
        "10.00 Index Points",
        "Rule 601 Fraudulent Acts",
        "Chapter 7 of the Bankruptcy Code applies.",
        "Exhibit A lists the warehouses.",
        "2. Members",
    ],
)
def test_text_that_only_looks_like_a_heading(line):
    (amendment,) = filing(f"# 402. Closing\n\n1. {EDIT}\n\n{line}\n\nThat is all there is.").amendments
    assert text(amendment)[1:] == [line, "That is all there is."]


def test_each_action():
    found = filing(f"""
# 401. Scope

This chapter governs trading.

# 402. Closing

{EDIT}

# {{++403. Opening++}}

{{++Orders open at 8 a.m. {{--debris--}}++}}

# {{--404. Pits--}}

{{--Members trade in pits.--}}

# 405. {{--Clerks--}} {{++[Reserved]++}}

{{--Clerks wear badges.--}}

# 406. Runners

{{--Runners carry cards.--}} {{++Deleted.++}}

# 407. {{--[Reserved]--}} {{++Screens++}}

{{++Members trade on screens.++}}

# 408. [Reserved]
""")
    assert actions(found) == [
        "show 401", "amend 402", "adopt 403", "repeal 404", "repeal 405", "repeal 406", "adopt 407",
    ]  # fmt: skip
    assert text(found.amendments[5]) == ["{--Runners carry cards.--}"]
    assert to_critic(found.amendments[6].title) == "{++Screens++}"
    assert found.findings == ()


def test_struck_debris_in_a_new_rule_is_dropped():
    (amendment,) = filing("# {++403. Opening++}\n\n{++Orders open at 8 a.m.++}{--daily--}").amendments
    assert (amendment.action, text(amendment)) == ("adopt", ["{++Orders open at 8 a.m.++}"])


@pytest.mark.parametrize(
    "number",
    [
        "23.{--5--}{++6++}",
        "[{--23.5--}] {++23.6++}",
        "{++23.6++} {--23.5--}",
        "[23.5] 23.6",
        "{--23.5]--}6",
        "23.5 23.6",
    ],
)
def test_renumbering_while_a_new_rule_takes_the_old_number(number):
    found = filing(
        f"# {{++23.5 Halts++}}\n\n{{++Trading may halt.++}}\n\n# {number} Notice\n\nNo index is sponsored."
    )
    assert actions(found) == ["adopt 23.5", "amend 23.6 from 23.5"]
    assert found.amendments[1].new_title == found.amendments[1].old_title == "Notice"


def test_a_rule_takes_the_number_of_one_repealed():
    found = filing(
        "# {--404. Pits--}\n\n{--Members use pits.--}\n\n# {--405--}{++404++}. Clerks\n\nNo changes."
    )
    assert actions(found) == ["repeal 404", "amend 404 from 405"]
    assert text(found.amendments[1]) == ["<>"]


def test_a_rule_struck_and_inserted_anew_is_one_amendment():
    found = filing(
        "# {--404. Pits--}\n\n{--Members use pits.--}\n\n# {++404. Screens++}\n\n{++Members use screens.++}"
    )
    (amendment,) = found.amendments
    assert (amendment.action, amendment.old_title, amendment.new_title) == ("amend", "Pits", "Screens")
    assert text(amendment) == ["{--Members use pits.--}", "{++Members use screens.++}"]


def test_striking_the_one_provision_printed_repeals_nothing():
    found = filing(
        "# 402. Closing\n\n{--(c) Clerks wear badges.--}\n\n# 409. Pits\n\n{--(a) Pits open.--}\n\n* * *"
    )
    assert actions(found) == ["amend 402", "amend 409"]


def test_a_paragraph_added_to_a_rule_whose_text_is_left_out_adopts_nothing():
    (amendment,) = filing("# 402. Closing\n\n{++Orders close early on holidays.++}").amendments
    assert (amendment.action, text(amendment)) == (
        "amend",
        ["<>", "{++Orders close early on holidays.++}", "<>"],
    )


@pytest.mark.parametrize(
    ("exhibit", "expected"),
    [
        ("Rule 512 is deleted in its entirety.", ["repeal 512"]),
        ("Delete Rules 512 and 513.", ["repeal 512", "repeal 513"]),
        ("# 512. Pits\n\n[Deleted in its entirety]", ["repeal 512"]),
        ("# 512. Pits [Rule deleted in its entirety]", ["repeal 512"]),
        ("Rule 512 is renumbered as Rule 514.", ["amend 514 from 512"]),
        ("Add new Rule 512 as follows:\n\n# 512. Pits\n\nPits open at nine.", ["adopt 512"]),
        ("# New Rule 512. Pits\n\nPits open at nine.", ["adopt 512"]),
        ("# Chapter 30 Oats\n\n(all new text)\n\n# 3001. Scope\n\nIt governs oats.", ["adopt 3001"]),
        (f"Rule 512(b) is amended to read as follows:\n\n(b) {EDIT}", ["amend 512"]),
    ],
)
def test_instructions(exhibit, expected):
    assert actions(filing(exhibit)) == expected


@pytest.mark.parametrize(
    "exhibit",
    [
        "Chapter 24 is deleted in its entirety.",
        "# {--CHAPTER 24--}\n\n# {--RYE FUTURES--}",
        "# CHAPTER 24\n\n# {--RYE FUTURES--} {++RESERVED++}",
        "# Chapter 24 Rye Futures\n\n[Chapter deleted in its entirety]",
    ],
)
def test_a_repealed_chapter_with_no_text(exhibit):
    found = filing(exhibit)
    assert (found.letter.repealed_chapters, found.amendments, found.findings) == (("24",), (), ())


UNMARKED = (
    "# EXHIBIT A\n\n# 122. Month\n\nA month is a calendar month.\n\n# CHAPTER 30\n\n# OATS\n\n"
    "# 3001. Scope\n\nIt governs oats."
)


def test_without_marks_the_letter_says_what_is_new_and_what_is_context():
    found = filing(UNMARKED, "adopts new Chapter 30.")
    assert actions(found) == ["restate 122", "adopt 3001"]
    assert text(found.amendments[1]) == ["{++It governs oats.++}"]
    assert [(a.chapter, a.chapter_title) for a in found.amendments] == [("", ""), ("30", "OATS")]
    assert actions(filing(UNMARKED, "amends Rule 3001.")) == ["show 122", "restate 3001"]
    assert actions(filing(UNMARKED)) == ["restate 122", "restate 3001"]


def test_with_marks_lost_the_contents_and_the_letter_tell_the_new_rules():
    exhibit = """
        # EXHIBIT A

        TABLE OF CONTENTS

        9.1\tScope
        9.2\tHours
        {++9.3++}\t{++Halts++}

        9.1 Scope

        This chapter governs oats.

        9.2 Hours

        Trading ends at {--3--} 4 p.m.

        9.3 Halts

        Trading may halt.

        9.4 Limits

        Prices have limits.
    """
    found = filing(exhibit, "amends Chapter 9.", marks_lost=True)
    assert actions(found) == ["show 9.1", "restate 9.2", "adopt 9.3", "adopt 9.4"]
    assert text(found.amendments[1]) == ["Trading ends at {--3--} 4 p.m."]
    assert [(entry.rule, entry.title) for entry in found.contents] == [
        ("9.1", "Scope"),
        ("9.2", "Hours"),
        ("9.3", "Halts"),
    ]


def test_a_rule_from_another_chapter_does_not_take_the_heading_above():
    found = filing(f"# CHAPTER 23\n\n# OATS\n\n# 23.1 Close\n\n{EDIT}\n\n# Rule 6.25. Limits\n\n{EDIT}")
    assert [a.chapter for a in found.amendments] == ["23", ""]


def test_history_notes_and_group_headings_are_not_rule_text():
    found = filing(
        f"# 402. Closing\n\n{EDIT}\n\nAmended May 4, 2020 (20-002){{++; March 16, 2026 (26-14)++}}.\n\n"
        "# Conduct\n\n# 403. Fraud\n\nNo member shall defraud."
    )
    assert (text(found.amendments[0]), found.findings) == ([EDIT], ())


def test_a_heading_inserted_over_text_that_is_not():
    found = filing(f"# {{++402. Closing++}}\n\n{EDIT}")
    assert (actions(found), [f.kind for f in found.findings]) == (["amend 402"], ["doubtful-mark"])


def test_a_struck_heading_and_an_inserted_one_on_two_lines():
    found = filing(f"# {{--402. Close--}}\n\n# {{++403. Closing++}}\n\n{EDIT}")
    assert (actions(found), found.findings) == (["amend 403 from 402"], ())
    assert to_critic(found.amendments[0].title) == "{--Close--}{++Closing++}"


def test_a_section_struck_under_a_title_that_stays_repeals_nothing():
    (amendment,) = filing("# 402. Closing\n\n# {--Halts--}\n\n{--Trading may halt.--}").amendments
    assert (amendment.action, text(amendment)) == (
        "amend",
        ["<>", "{--Halts--}", "{--Trading may halt.--}", "<>"],
    )


def test_rules_that_a_rule_lists_are_its_text():
    listed = ["(a) These carry fines:", "Rule 601 Fraud", "{++Rule 603 Manipulation++}"]
    found = filing("\n\n".join(["Rule 514. Fines", *listed, "(b) Fines double.", "Rule 515. Warnings", EDIT]))
    assert (actions(found), text(found.amendments[0])[:3]) == (["amend 514", "amend 515"], listed)


def test_a_misprinted_number_is_mended_only_beside_its_neighbours():
    misprint = f"23A.024 RYE FUTURES\n\n{EDIT}"
    assert actions(filing(f"# 23.A.023 OATS\n\n{EDIT}\n\n{misprint}")) == ["amend 23.A.023", "amend 23.A.024"]
    assert actions(filing(misprint)) == ["amend 23A.024"]


def test_the_unmarked_rule_of_a_product_that_the_letter_lists_is_new():
    exhibit = (
        "APPENDIX A\n\nRULE 402. Closing\n\nOrders close.\n\nRULE 1148. Nano Oat Futures\n\n"
        "The unit is a ton."
    )
    found = filing(exhibit, "lists Nano Oat Futures under Regulation 40.2.")
    assert actions(found) == ["restate 402", "adopt 1148"]


def test_a_speck_in_a_new_chapter_is_not_an_amendment():
    found = filing(UNMARKED.replace("oats.", "oats{++.++}"), "adopts new Chapter 30.")
    assert actions(found) == ["restate 122", "adopt 3001"]


def test_a_repeal_that_only_the_letter_states():
    says = "amends Rule 402 and deletes Rule 512 in its entirety, as Exhibit A shows."
    found = filing(f"# EXHIBIT A\n\n# 402. Closing\n\n{EDIT}", says)
    assert (actions(found), found.amendments[1].caveats) == (["amend 402", "repeal 512"], (ONLY_IN_LETTER,))
    assert actions(filing("", says)) == []
