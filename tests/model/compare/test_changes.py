"""The change list: table rows in their context, repeats, and text that moves between rules."""

import pytest

from ruletrail.model.compare.changes import figures_in, list_changes
from ruletrail.model.compare.moves import find_moves
from ruletrail.model.compare.repeated_edits import group_repeats
from ruletrail.model.text.outline import outline
from tests.helpers.blocks import blocks, marked

LATER = "{--2:00 p.m.--}{++2:30 p.m.++}"
HOURS = "(a) Hours.\n\nLEAD\n\nSession\tCloses\nNight\t6:00 a.m.\nDay\t" + LATER


def changes(rule, text):
    return list_changes(rule, (), outline(blocks(text)))


def test_a_row_comes_with_its_lead_in_and_headers():
    [change] = changes("1", HOURS.replace("LEAD", "On a holiday:"))
    assert marked(change.blocks) == ["On a holiday:", "Session\tCloses", f"Day\t{LATER}"]
    assert (change.part, change.kind, change.new) == ("table row", "changed", "2:30 p.m.")


def test_a_row_without_a_name_comes_with_the_row_that_has_it():
    rows = ["Day\tSession\tCloses", "Monday\tAny\tNever", "Friday\tNight\t6:00 a.m.", f"\tDay\t{LATER}"]
    [change] = changes("1", "\n".join(rows))
    assert marked(change.blocks) == [rows[0], *rows[2:]]
    assert [(row.starts_table, row.header) for row in change.blocks] == [(True, True), *[(False, False)] * 2]


@pytest.mark.parametrize(
    ("added", "part"),
    [
        ("Grade\tFee\nFine\t$1\n{++Coarse++}\t{++$2++}", "table row"),
        ("{++Grade++}\t{++Fee++}\n{++Fine++}\t{++$1++}", "table"),
        ("{++Fees are due monthly.++}", "text"),
        ("{++(b) Fees are due monthly.++}", ""),
    ],
)
def test_only_a_new_provision_is_simply_added(added, part):
    [change] = changes("1", f"(a) Fees are these.\n\n{added}")
    assert (change.part, change.kind) == (part, "added")


@pytest.mark.parametrize(
    ("first", "second", "joined"),
    [
        (
            f"(a) Oats differ. Trading ends at {LATER} daily.",
            f"(c) Rye is dear. Trading ends at {LATER} daily.",
            True,
        ),
        (f"(a) Trading ends at {LATER} daily.", f"(a) Prices settle at {LATER} daily.", False),
        (HOURS.replace("LEAD", "On a holiday:"), f"(a) Trading ends at {LATER} daily.", False),
        (HOURS.replace("LEAD", "On a holiday:"), HOURS.replace("LEAD", "On a holiday:"), True),
        (HOURS.replace("LEAD", "On a holiday:"), HOURS.replace("LEAD", "On any other day:"), False),
    ],
)
def test_a_repeat_is_the_same_edit_to_the_same_sentence(first, second, joined):
    assert len(group_repeats(changes("1", first) + changes("2", second), {})) == 2 - joined


def test_a_day_with_a_name_is_told_by_it():
    assert figures_in("Easter Monday and the first Friday") == [
        ("date", "Easter Monday"),
        ("number", "first"),
        ("date", "Friday"),
    ]


HALT = (
    "If the cash market closes under Rule {}, trading in the contract stops for {} minutes and then resumes."
)


def moves(**rules):
    return find_moves([(rule[1:], outline(blocks(text))) for rule, text in rules.items()], {})


def test_text_that_leaves_rules_for_another_is_compared():
    old, new = f"{{--(c) {HALT.format(7, 5)}--}}", f"{{++(a) {HALT.format(9, 8)}++}}"
    [move] = moves(r101=old, r102=old, r150=new)
    assert (move.sources, move.rule, move.provision) == (("101", "102"), "150", "(a)")
    assert marked(move.blocks) == [HALT.format("{--7--}{++9++}", "{--5--}{++8++}")]
    assert move.figures == (("Rule 7", "Rule 9"), ("5 minutes", "8 minutes"))


def test_a_rule_with_other_figures_is_compared_on_its_own():
    found = moves(
        r101=f"{{--{HALT.format(7, 5)}--}}",
        r102=f"{{--{HALT.format(7, 30)}--}}",
        r150=f"{{++{HALT.format(7, 5)}++}}",
    )
    assert [(move.sources, move.figures) for move in found] == [
        (("101",), ()),
        (("102",), (("30 minutes", "5 minutes"),)),
    ]


def test_unlike_text_and_a_rule_that_rewrites_itself_move_nothing():
    other = (
        "{++Each Member shall keep its records for five years and show them to the Exchange on request.++}"
    )
    rewritten = f"{{--{HALT.format(7, 5)}--}}\n\n{{++{HALT.format(7, 8)}++}}"
    assert moves(r101=f"{{--{HALT.format(7, 5)}--}}", r150=other) == ()
    assert moves(r101=rewritten, r102=rewritten) == ()


def test_a_deleted_section_does_not_pass_for_its_rule():
    [change] = changes("1", "# Unit\n\nA lot is 10 tons.\n\n# {--Halts--}\n\n{--Trading stops at noon.--}")
    assert (change.provision, change.part, change.kind) == ("Halts", "section", "deleted")
