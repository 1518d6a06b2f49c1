import re

from ruletrail.render.output import render
from ruletrail.render.terminal import write_text
from tests.helpers.answers import ANSWERS, FEES, moved, plain_report, provision, table, version
from tests.helpers.blocks import blocks


def text(found, **options):
    return write_text(plain_report(found), **options).decode()


def test_a_rule_in_a_pipe():
    assert render(FEES, "text").decode().split("\n\n") == [
        "LAKE · Chapter 4. Trading\nRule 401. Fees\n==============",
        "Status:          In force\n"
        "Current through: Not established. No rulebook or docket confirms that the library has "
        "every filing.\n"
        "From:            March 2, 2026\n"
        "Source:          Filing 26-04, page 3",
        "Caveat: Filing 26-02 is not in the library.",
        "Pending: Filing 26-09 changes this rule on June 1, 2026.",
        "(a) Each Member pays $0.75 for each contract, except as Rule 402(b) provides.",
        "(i) The fee is due monthly.",
        "[(b) to (c) not shown in any source]",
        "Product  Fee\n-------  -----\nWheat    $0.75\nBarley   ¥90",
        "Adopted March 2, 2026 (26-04).\n",
    ]


def test_marks_are_criticmarkup_in_a_pipe_and_lines_on_a_terminal():
    edit = blocks("$0.{--2--}{++7++}5")
    assert text(edit) == "$0.{--2--}{++7++}5\n"
    assert text(edit, colour=True) == "$0.\x1b[9;31m2\x1b[0m\x1b[4;32m7\x1b[0m5\n"
    assert text([moved("{++Here++}")], colour=True) == "\x1b[4;36mHere\x1b[0m\n"


def test_a_terminal_wraps_and_indents_by_nesting():
    nested = [provision("(i) The fee is due monthly, in arrears.", "(a)", "(i)")]
    assert text(nested, width=30) == "    (i) The fee is due\n        monthly, in arrears.\n"


def test_a_paragraph_with_two_labels_stands_at_the_outer_one():
    nested = [provision("(c) (i) One.", "(c)", "(i)"), provision("(ii) Two.", "(c)", "(ii)")]
    assert text(nested, width=30) == "(c) (i) One.\n\n    (ii) Two.\n"


def test_a_pipe_never_wraps():
    assert text(blocks("word " * 100)).count("\n") == 1


def test_cells_wrap_in_their_columns():
    rows = table("Day\tHours\nMonday\tFrom the open until the close")
    assert text(rows, width=26).splitlines() == [
        "Day     Hours",
        "------  -----------------",
        "Monday  From the open",
        "        until the close",
    ]


def test_wide_characters_keep_columns_aligned():
    assert text(table("A\tB\n日本\tx")).splitlines() == ["A     B", "----  -", "日本  x"]


def test_no_line_is_wider_than_the_terminal():
    for answer in ANSWERS[1:]:
        shown = re.sub(r"\x1b\[[\d;]*m", "", render(answer, "text", colour=True, width=40).decode())
        assert max(map(len, shown.splitlines())) <= 40


def test_a_filing_cannot_drive_the_terminal():
    attack = "a\x1b]0;title\x07\x9b2J\u202e\rb"
    shown = render(
        version(title=attack, found=blocks(attack), caveats=(attack,), source=attack), "text"
    ).decode()
    assert shown.count("\ufffd]0;title\ufffd\ufffd2J\ufffd b") == 4
