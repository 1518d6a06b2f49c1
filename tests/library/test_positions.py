"""Where in a rule a change lands, when the exhibit prints too little to say so plainly."""

from dataclasses import replace

import pytest

from ruletrail.model.replay.merging.fitting import fitted
from ruletrail.model.text.blocks import Block, Mark, Span

COMMITTEES = """
## Rule 101. Committees

### Audit Committee

It meets twice a year.

### Nominating Committee

It meets twice a year.

The Board fixes the pay of each member of a committee.
"""
OFTENER = "It meets {--twice--}{++four times++} a year."
PAY = "The Board fixes the pay of each member of a committee."


def amend(shelf, book, *paragraphs, number="24-1", day="2024-03-01"):
    if book:
        shelf.publish("2024-01-02", book)
    shelf.file(number, day, "\n\n".join(paragraphs))
    return [finding.message for finding in shelf.findings("unplaced-text", number)]


def table(*names):
    return "| Kind | Fee |\n|---|---|\n" + "\n".join(f"| {name} | $1 |" for name in names)


@pytest.mark.parametrize(
    "held, new, position, sure",
    [
        (["Barley", "Canola", "Rye"], "Flax", 2, True),
        (["Tier 1", "Tier 2"], "Tier 3", 2, True),
        (["Tier 7", "Tier 8", "Tier 9"], "Tier 10", 3, True),
        (["March", "June"], "December", 2, False),
    ],
)
def test_a_row_under_a_bare_header_is_not_therefore_the_first(shelf, held, new, position, sure):
    book = f"## Rule 101. Fees\n\nThe fees are these.\n\n{table(*held)}"
    row = f"{table()}| {{++{new}++}} | {{++$1++}} |"
    doubts = amend(shelf, book, "## Rule 101. Fees", "* * *", row, "* * *")
    names = [block.cells[0].text for block in shelf.library.show("101").blocks if block.cells]
    assert names[1:] == [*held[:position], new, *held[position:]]
    assert bool(doubts) is not sure


def test_a_line_that_the_rule_has_twice_is_a_doubt_until_the_rule_is_printed_whole(shelf):
    [doubt] = amend(shelf, COMMITTEES, "## Rule 101. Committees", "* * *", OFTENER, "* * *")
    assert "“It meets twice a year.” more than once" in doubt
    pay = PAY.replace("pay", "{--pay--}{++fee++}")
    amend(shelf, None, "## Rule 101. Committees", "* * *", pay, number="24-2", day="2024-05-01")
    assert doubt in shelf.library.show("101").caveats
    whole = "\n\n".join([*shelf.lines("101"), "{++Minutes are kept.++}"])
    amend(shelf, None, "## Rule 101. Committees", whole, number="24-3", day="2024-07-01")
    assert doubt not in shelf.library.show("101").caveats


@pytest.mark.parametrize("heading, line", [("Audit Committee", 1), ("Nominating Committee", 3)])
@pytest.mark.parametrize("between", [(), ("* * *",)])
def test_a_subheading_says_which_is_meant(shelf, heading, line, between):
    printed = ["## Rule 101. Committees", "* * *", f"### {heading}", *between, OFTENER, "* * *"]
    assert amend(shelf, COMMITTEES, *printed) == []
    assert shelf.lines("101").index("It meets four times a year.") == line


def test_text_that_a_filing_prints_in_another_order_is_moved_and_not_doubled(shelf):
    first, second = "Orders are matched by price.", "Trades are final once they are reported."
    book = f"## Rule 101. Trading\n\n{first}\n\n{second}\n\n{PAY}"
    amend(shelf, book, "## Rule 101. Trading", second, PAY, first, "{++Bids are firm.++}")
    assert shelf.lines("101") == [second, PAY, first, "Bids are firm."]
    assert shelf.lines("101", "2024-02-01") == [first, second, PAY]
    [finding] = shelf.findings("unmarked-change")
    assert f"“{first}” in another place" in finding.message


def test_an_excerpt_is_one_throughout(shelf):
    terms = [f"“{term}” is what the Board says." for term in ("Bid", "Day", "Fee", "Lot", "Pit", "Tick")]
    changed = [term.replace("Board", "{--Board--}{++Exchange++}") for term in (terms[1], terms[5])]
    amend(shelf, "\n\n".join(["## Rule 101. Terms", *terms]), "## Rule 101. Terms", *changed)
    assert shelf.findings("unmarked-change") == []
    assert any("prints only part" in caveat for caveat in shelf.library.show("101").caveats)


def test_a_run_in_heading_with_its_own_title_and_text_outweighs_a_like_sentence(shelf):
    like = "Each Member shall keep a current list of its {} and give the list to the Exchange on request."
    notices, traders = like.format("contacts"), like.format("traders")
    book = f"**1.2 Notices.** They go by post.\n\n{notices}\n\n**2.3 Traders.** {traders}"
    post = "**1.2 Notices.** They go by {--post--}{++email++}."
    amend(shelf, book, post, ". . .", f"**2.3 Traders.** {traders}", "{++Lists are renewed yearly.++}")
    assert shelf.lines("1.2") == ["They go by email.", notices]
    assert shelf.lines("2.3") == [traders, "Lists are renewed yearly."]


@pytest.mark.parametrize("head", ["Rule {}.", "30.{}"])
def test_an_attachment_keeps_its_own_numbered_headings(shelf, head):
    rules = [f"**{head.format(n)} {title}**\n\n{PAY}" for n, title in enumerate(("Scope", "Fees"), 1)]
    title, purpose = "# ATTACHMENT A Credit Policy", "**1. Purpose**\n\nThis policy limits what is owed."
    ceiling = "**2. Ceiling**\n\nNo member may owe more than {}."
    book = "\n\n".join([*rules, title, purpose, ceiling.format("$5")])
    amend(shelf, book, title, purpose, ceiling.format("{--$5--}{++$2++}"))
    *numbered, attachment = shelf.library.book().rules
    assert [(rule.title, rule.text) for rule in numbered] == [("Scope", PAY), ("Fees", PAY)]
    assert attachment.text.endswith("2. Ceiling\n\nNo member may owe more than $2.")


@pytest.mark.parametrize(
    "line, title, text",
    [
        ("**2. Disclaimer.** THE DATA IS PROVIDED AS IS.", "Disclaimer", "THE DATA IS PROVIDED AS IS."),
        ("**2. Disclaimer. THE DATA IS PROVIDED AS IS.**", "Disclaimer", "THE DATA IS PROVIDED AS IS."),
        ("**2. Refunds.** None.", "Refunds", "None."),
        ("**2. Terms.** **Data Feed** means the prices.", "Terms", "Data Feed means the prices."),
    ],
)
def test_text_that_is_run_in_stays_out_of_the_title(shelf, line, title, text):
    shelf.publish("2024-01-02", f"**1. Scope.** {PAY}\n\n{line}\n\n**3. Law.** {PAY}")
    rule = shelf.library.show("2")
    assert (rule.title, rule.text) == (title, text)


def test_a_paragraph_that_a_page_turn_cuts_stays_one():
    held = [Block(spans=(Span("A fee is due; provided that none is due in May."),))]
    first = Block(spans=(Span("A fee is due;", page=1),))
    rest = [Span("provided that none is due in May.", page=2), Span(" Nor in June.", Mark.INSERTED, page=2)]
    [whole] = fitted([first, Block(spans=tuple(rest))], held)
    assert whole.text == "A fee is due; provided that none is due in May. Nor in June."
    on_one_page = Block(spans=tuple(replace(span, page=1) for span in rest))
    assert fitted([first, on_one_page], held) == [first, on_one_page]


@pytest.mark.parametrize(
    "printed, text",
    [
        ("(b) * * * {++Late ones are fined.++}", "(b) Reports are due at noon. Late ones are fined."),
        ("(b) Reports are due * * * {++Or sooner.++}", "(b) Reports are due at noon. Or sooner."),
    ],
)
def test_words_added_after_stars_end_the_paragraph(shelf, printed, text):
    amend(
        shelf,
        "## Rule 101. Blocks\n\n(a) The least is 5.\n\n(b) Reports are due at noon.",
        "## Rule 101. Blocks",
        printed,
    )
    assert shelf.lines("101") == ["(a) The least is 5.", text]


def test_one_instruction_renumbers_several_rules(shelf):
    book = "## Rule 101. Fees\n\nFees are due.\n\n## Rule 102. Bids\n\nBids are firm."
    amend(shelf, book, "[Rules 101 and 102 are renumbered as Rules 102 and 103.]")
    assert [(rule.rule, rule.title) for rule in shelf.library.book().rules] == [
        ("102", "Fees"),
        ("103", "Bids"),
    ]


LIMIT = "The position limit is {} for each member."
SISTERS = "\n\n".join(
    f"## Rule 100.{n} {name}\n\n{LIMIT.format('$5')}" for n, name in ((1, "RAIN"), (2, "SNOW"))
)


def test_a_title_that_names_a_rule_settles_which_sister_is_amended(shelf):
    assert amend(shelf, SISTERS, "# Contract: SNOW", LIMIT.format("{--$5--}{++$9++}")) == []
    assert [rule.text for rule in shelf.library.book().rules] == [LIMIT.format("$5"), LIMIT.format("$9")]


@pytest.mark.parametrize(
    "says, doubts, fee", [("the limits in Appendix C", 0, "$9"), ("new limits", 1, "$1")]
)
def test_a_known_table_under_another_title_needs_the_letter_to_name_it(shelf, says, doubts, fee):
    shelf.publish(
        "2024-01-02", f"## Rule 101. Pay\n\n{PAY}\n\n# Appendix C: Levels\n\n{table('Oats', 'Rye')}"
    )
    changed = table("Oats", "Rye").replace("Rye | $1", "Rye | {--$1--}{++$9++}")
    shelf.file("24-1", "2024-03-01", f"# Position Limit Table\n\n{changed}", says=says)
    assert sum("Appendix C" in finding.message for finding in shelf.findings("unplaced-text")) == doubts
    assert shelf.library.show("Appendix C").text.endswith(fee)
