"""Provisions, sub-rules and supplementary material: asked for, dated and amended like rules."""

from dataclasses import replace
from datetime import date

import pytest

from ruletrail import NotFoundError
from ruletrail.model.replay.merging.merge import merge
from ruletrail.model.text.outline import outline
from tests.helpers.blocks import blocks

BOOK, MARCH, JUNE = date(2024, 1, 1), date(2024, 3, 1), date(2024, 6, 1)

OATS = """
# 7702. TRADING TERMS

# 7702.A. Unit

The unit is 1,000 bushels.

# 7702.B. Daily Limit

The daily limit is 20 cents.
"""
WATCH = """
# 410. Surveillance

(a) Each Member shall watch its own trading.

(b) The limit is 100 lots.

(b-1) The spread limit is 200 lots.

(c) Each Member shall name an officer.

# Supplementary Material

.01 Yearly Test. The watch is tested once a year.

.02 Records. Results are kept for five years.
"""
MARGIN = """
# 4.1 Margin

Margin is due daily.

# 4.1.1 Cash

Cash is due by 10:00.

# 4.1.2 Bonds

Bonds count at 95 percent of their value.

# 4.2 Interest

No interest is paid.
"""


def amend(shelf, exhibit, day=MARCH, number="24-2", **letter):
    return shelf.file(number, "2024-02-01", exhibit, effective=day.isoformat(), **letter)


def test_a_sub_rule_has_its_own_title_dates_and_source(shelf):
    shelf.publish("2024-01-01", OATS)
    amend(shelf, OATS.replace("1,000", "{--1,000--}{++2,000++}"))
    amend(shelf, OATS.replace("1,000", "2,000").replace("20 c", "{--20--}{++30++} c"), JUNE, "24-3")
    library = shelf.library
    for version in (
        library.show("7702.B", MARCH),
        library.show("7702.b", MARCH, known_on=JUNE),
        library.blame("7702.B", MARCH).version,
        library.history("7702.B")[0],
        library.diff("7702.B", MARCH, JUNE).redlines[0].old,
    ):
        facts = version.citation, version.title, version.start, version.end, version.source
        assert facts == ("Rule 7702.B", "Daily Limit", BOOK, JUNE, "rulebook of 2024-01-01")
    unit = library.show("7702.A")
    assert (unit.title, unit.start, unit.end, unit.filing) == ("Unit", MARCH, None, "24-2")


def test_a_provision_that_a_filing_omits_is_traced_to_the_source_that_shows_it(shelf):
    amend(
        shelf,
        "# Rule 410. Surveillance\n\n(a) No change.\n\n(b) The limit is {--50--}{++100++} lots.\n\n* * *",
    )
    shelf.publish("2024-09-01", WATCH + "\nAmended March 1, 2024 (24-2).")
    assert [shelf.library.show(f"410({label})").source for label in "ab"] == [
        "rulebook of 2024-09-01",
        "filing 24-2",
    ]


@pytest.mark.parametrize("before", ["* * *", "(a)-(b) No change.", "(b) No change."])
def test_a_label_that_was_put_in_can_be_asked_for_and_amended(shelf, before):
    shelf.publish("2024-01-01", WATCH)
    changes = "(b-1) The spread limit is {--200--}{++300++} lots.\n\n{++(b-2) Options count by delta.++}"
    assert amend(shelf, f"# Rule 410. Surveillance\n\n{before}\n\n{changes}\n\n* * *").findings == ()
    assert shelf.lines("410(b‑1)") == ["(b-1) The spread limit is 300 lots."]
    assert shelf.lines("410(b)") == ["(b) The limit is 100 lots."]
    assert [line.split()[0] for line in shelf.lines("410")[:5]] == ["(a)", "(b)", "(b-1)", "(b-2)", "(c)"]


def test_a_range_that_is_left_alone_keeps_the_labels_put_in_within_it(shelf):
    shelf.publish("2024-01-01", WATCH)
    change = "(a)-(c) No change.\n\n{++(d) Breaches are reported.++}\n\n* * *"
    assert amend(shelf, f"# Rule 410. Surveillance\n\n{change}").findings == ()
    assert [line.split()[0] for line in shelf.lines("410")[:5]] == ["(a)", "(b)", "(b-1)", "(c)", "(d)"]


@pytest.mark.parametrize("heading", ["", "# Supplementary Material\n\n"])
def test_supplementary_material_can_be_asked_for_and_amended(shelf, heading):
    shelf.publish("2024-01-01", WATCH)
    change = ".01 Yearly Test. The watch is tested {--once--}{++twice++} a year.\n\n.02 No change."
    assert amend(shelf, f"# Rule 410. Surveillance\n\n* * *\n\n{heading}{change}").findings == ()
    for citation in ("410.01", "Rule 410, Supplementary Material .01"):
        version = shelf.library.show(citation)
        assert (version.citation, version.title, version.start) == ("Rule 410.01", "Yearly Test", MARCH)
        assert version.text == ".01 Yearly Test. The watch is tested twice a year."
    assert shelf.library.show("410.02").start == BOOK
    with pytest.raises(NotFoundError, match=r"no provision \.03"):
        shelf.library.show("410.03")


def test_a_label_that_stands_twice_is_said_to(shelf):
    shelf.publish("2024-01-01", "# 401. Fees\n\n(a) Members pay.\n\n(a) Guests pay too.")
    assert "has 2 provisions labelled (a)" in shelf.library.show("401(a)").caveats[-1]


@pytest.mark.parametrize("book", [MARGIN, MARGIN.replace("# 4.1 Margin\n\nMargin is due daily.\n", "")])
def test_history_blame_and_diff_take_in_the_rules_numbered_under_a_rule(shelf, book):
    shelf.publish("2024-01-01", book)
    amend(shelf, "# 4.1.1 Cash\n\nCash is due by {--10:00--}{++11:00++}.")
    amend(shelf, "# {++4.1.3 Gold++}\n\n{++Gold is not accepted.++}", JUNE, "24-3")
    library = shelf.library
    history = library.history("4.1")
    assert [(v.start, v.end, v.filing) for v in history] == [
        (BOOK, MARCH, None),
        (MARCH, JUNE, "24-2"),
        (JUNE, None, "24-3"),
    ]
    assert [v.text for v in history] == [library.show("4.1", day).text for day in (BOOK, MARCH, JUNE)]
    passages = library.blame("4.1").passages
    assert ("11:00", "24-2", MARCH) in [(p.text, p.filing, p.effective) for p in passages]
    assert [p.filing for p in passages if p.text.startswith("4.1.")] == ["rulebook of 2024-01-01"] * 2 + [
        "24-3"
    ]
    assert [(c.old, c.new) for c in library.diff("4.1", BOOK, MARCH).changes] == [("10:00", "11:00")]
    assert [redline.new.rule for redline in library.diff("4.1", filing="24-2").redlines] == ["4.1.1"]


def test_a_rule_takes_its_sub_rules_through_a_renumbering(shelf):
    shelf.publish("2024-01-01", MARGIN)
    scope = "# 4.1 Scope\n\nThis part is on collateral.\n\n# 4.1.1 Members\n\nIt binds every Member.\n"
    shelf.publish("2024-06-01", scope + MARGIN.replace("4.2", "4.3").replace("4.1", "4.2"))
    before, after = shelf.library.history("4.2")
    assert (before.rule, after.rule, before.text.replace("4.1", "4.2")) == ("4.1", "4.2", after.text)
    assert [version.start for version in shelf.library.history("4.1") if version.text] == [JUNE]


@pytest.mark.parametrize(
    ("held", "title"),
    [(".01 Yearly Test. ", " Yearly Test"), (".01 Yearly Test\n\n", " Yearly Test"), (".01 ", "")],
)
def test_an_exhibit_may_head_supplementary_material_as_a_rule(shelf, held, title):
    shelf.publish("2024-01-01", WATCH.replace(".01 Yearly Test. ", held))
    before = shelf.library.show("410").text
    change = f"# Rule 410.01{title}\n\nThe watch is tested {{--once--}}{{++twice++}} a year."
    assert amend(shelf, f"{change}\n\n# {{++Rule 410.03++}}\n\n{{++Guests are exempt.++}}").findings == ()
    assert shelf.library.show("410").text == before.replace("once", "twice") + "\n\n.03 Guests are exempt."
    assert [version.rule for version in shelf.library.rules()] == ["410"]


def test_a_closing_paragraph_stays_one_when_a_filing_without_indents_amends_it():
    text = "(a) A report gives:\n\n(i) the price; and\n\n(ii) the time.\n\nA report is due in {} minutes."
    paragraphs = zip(blocks(text.format("five")), (0, 36, 36, 36), strict=True)
    held = outline(replace(block, indent=indent) for block, indent in paragraphs)
    merged = merge(held, blocks(text.format("{--five--}{++ten++}")))
    assert (held[-1].path, merged.after[-1].path) == (("(a)",), ("(a)",))
