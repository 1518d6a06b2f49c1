import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ruletrail.model.compare.changes import list_changes
from ruletrail.model.compare.redline import redline
from ruletrail.model.compare.repeated_edits import group_repeats
from ruletrail.model.text.blocks import Block, Cell, Kind, Span, Style
from ruletrail.model.text.outline import outline
from ruletrail.model.text.typography import wording
from ruletrail.model.text.views import accept, reject
from tests.helpers.blocks import blocks, marked


def compared(old, new, **options):
    return marked(redline(outline(blocks(old)), outline(blocks(new)), **options))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("The fee is $0.25 a side.", "The fee is $0.75 a side.", "The fee is {--$0.25--}{++$0.75++} a side."),
        (
            "The limit is 10,000 lots.",
            "The limit is 12,000 lots.",
            "The limit is {--10,000--}{++12,000++} lots.",
        ),
        (
            "It ends on March 10, 2021 at the close.",
            "It ends on March 11, 2021 at the close.",
            "It ends on {--March 10, 2021--}{++March 11, 2021++} at the close.",
        ),
        (
            "It closes at 4:15 p.m. each day.",
            "It closes at 4:15 a.m. each day.",
            "It closes at {--4:15 p.m.--}{++4:15 a.m.++} each day.",
        ),
        ("A Member shall report it.", "A Member shall not report it.", "A Member shall {++not ++}report it."),
        (
            "The band is $5 to $10 wide.",
            "The band is $6 to $12 wide.",
            "The band is {--$5--}{++$6++} to {--$10--}{++$12++} wide.",
        ),
        (
            "It opens. The Board decides.",
            "It opens. The Chair calls. The Board decides.",
            "It opens. {++The Chair calls. ++}The Board decides.",
        ),
    ],
)
def test_whole_words_numbers_and_dates_are_compared(old, new, expected):
    assert compared(old, new) == [expected]


def test_a_chance_word_between_two_rewordings_makes_no_confetti():
    old = "(a) Each Member shall, before the open, post margin cash in dollars with it."
    new = "(a) Each Member shall, before the open, lodge eligible securities in good order with it."
    assert compared(old, new) == [
        "(a) Each Member shall, before the open, "
        "{--post margin cash in dollars--}{++lodge eligible securities in good order++} with it."
    ]


def test_typography_and_paragraph_breaks_are_no_change():
    old = 'The "Member\'s" duty - as agreed - runs\n\nto the close of business.'
    assert compared(old, "The “Member’s” duty – as agreed – runs to the close of business.") == [
        "The “Member’s” duty – as agreed – runs to the close of business."
    ]


def test_a_space_between_digits_is_a_change():
    assert compared("The levels are 10 50 in all.", "The levels are 1050 in all.") == [
        "The levels are {--10 50--}{++1050++} in all."
    ]


def test_an_edit_in_a_paragraph_that_a_page_break_split_stays_small():
    old = "The Exchange may halt trading in any Contract\n\nfor five minutes after a limit move occurs."
    new = "The Exchange may halt trading in any Contract for ten minutes after a limit move occurs."
    assert compared(old, new) == [
        "The Exchange may halt trading in any Contract for "
        "{--five--}{++ten++} minutes after a limit move occurs."
    ]


def test_relettering_shows_as_the_label_alone():
    old = "(a) Orders are firm.\n\n(b) Quotes are binding on the maker."
    new = "(a) Orders are firm.\n\n(b) Stops rest off the book.\n\n(c) Quotes are binding on the maker."
    assert compared(old, new) == [
        "(a) Orders are firm.",
        "{++(b) Stops rest off the book.++}",
        "{--(b)--}{++(c)++} Quotes are binding on the maker.",
    ]


def test_tables_are_compared_by_row_and_cell():
    assert compared("Product\tFee\nWheat\t$1\nRye\t$2", "Product\tFee\nOats\t$9\nWheat\t$1\nRye\t$3") == [
        "Product\tFee",
        "{++Oats++}\t{++$9++}",
        "Wheat\t$1",
        "Rye\t{--$2--}{++$3++}",
    ]


def test_a_figure_that_moves_to_another_column_is_a_change():
    assert compared("Rye\t5\t\tlots", "Rye\t\t5\tlots") == ["Rye\t{--5--}\t{++5++}\tlots"]


def test_a_moved_paragraph_is_marked_as_moved():
    a, b, c = (
        "Orders are firm until cancelled.",
        "Quotes bind the maker at once.",
        "Fees fall due each month end.",
    )
    found = redline(blocks(f"{a}\n\n{b}\n\n{c}"), blocks(f"{b}\n\n{c}\n\n{a}"))
    assert marked(found) == [f"{{--{a}--}}", b, c, f"{{++{a}++}}"]
    assert [Style.MOVED in block.spans[0].style for block in found] == [True, False, False, True]


def test_two_long_unrelated_texts_are_wholly_replaced():
    old, new = (
        [Block(spans=(Span(f"{side}{n} {side}x{n} {side}y{n}"),)) for n in range(1500)] for side in "ab"
    )
    found = redline(old, new)
    assert len(found) == 3000
    assert (reject(found), accept(found)) == (tuple(old), tuple(new))


WORDS = st.sampled_from(
    re.findall(r"\S+", "the a fee $0.25 $0.75 shall may not (a) (b) 10 10,000 Member’s “lot” , . ; [x] {++")
)
LINE = st.lists(WORDS, min_size=1, max_size=9).map(" ".join)
PARAGRAPH = LINE.map(lambda text: Block(spans=(Span(text),)))
ROW = st.lists(LINE, min_size=2, max_size=3).map(
    lambda row: Block(Kind.ROW, cells=tuple(Cell((Span(t),)) for t in row))
)
TEXT = st.lists(PARAGRAPH | ROW, max_size=7)


@settings(max_examples=250)
@given(TEXT, TEXT)
def test_rejecting_gives_the_old_text_and_accepting_the_new(old, new):
    exact = redline(old, old[:2] + new, exact=True)
    assert [block.text for block in reject(exact)] == [block.text for block in old]
    assert [block.text for block in accept(exact)] == [block.text for block in old[:2] + new]
    loose = redline(old, new)
    assert wording(" ".join(b.text for b in reject(loose))) == wording(" ".join(b.text for b in old))
    # A column that only the old text has is left empty.
    assert [re.findall(r"[^\t]+", b.text) for b in accept(loose)] == [b.text.split("\t") for b in new]


def changes(rule, text):
    return list_changes(rule, (), outline(blocks(text)))


def test_the_change_list_picks_out_whole_figures():
    [change] = changes(
        "4.01",
        "(a) Due.\n\n(b) A Member {--may--}{++shall++} pay $0.{--2--}{++7++}5 by {--3--}{++4++}:00 p.m.",
    )
    assert (change.kind, change.provision, change.flags) == (
        "changed",
        "(b)",
        ("obligation", "money", "time"),
    )
    assert change.figures == (("may", "shall"), ("$0.25", "$0.75"), ("3:00 p.m.", "4:00 p.m."))


def test_one_edit_in_many_rules_is_told_once_unless_a_figure_differs():
    titles = {"1": "Red Wheat Index Futures", "2": "Pale Rye Index Futures", "3": "Blue Oat Index Futures"}
    edit = "(a) Halts. {{++Trading in {} resumes after {} minutes, at a time that the Exchange announces.++}}"
    made = [
        changes(rule, edit.format(titles[rule], minutes))[0]
        for rule, minutes in (("1", 5), ("2", 5), ("3", 9))
    ]
    assert [(c.rule, c.also) for c in group_repeats(made, titles)] == [("1", ("2(a)",)), ("3", ())]


def test_a_repeat_in_other_words_says_so():
    edit = "(a) Halts. {{++Trading resumes on the next Business Day, at a time that the {} sets for all.++}}"
    made = changes("1", edit.format("Exchange")) + changes("2", edit.format("Board"))
    assert group_repeats(made, {})[0].also == ("2(a) (with “Board” for “Exchange”)",)


def test_a_renumbered_heading_shows_only_its_number():
    assert compared("# 5.1 Governing Law", "# 6.1 Governing Law") == ["{--5.1--}{++6.1++} Governing Law"]


def test_numbers_in_words_are_picked_out():
    [change] = changes(
        "4.01", "List {--twelve--}{++eighteen++} months by the {--tenth--}{++thirtieth++} day."
    )
    assert change.figures == (("twelve", "eighteen"), ("tenth", "thirtieth"))


def test_a_run_of_reletterings_is_one_change():
    text = "\n\n".join(
        ["{--(a) Gone.--}", *(f"({{--{a}--}}{{++{b}++}}) Stays." for a, b in ("ba", "cb", "dc"))]
    )
    assert [(c.kind, c.old, c.new) for c in changes("1", text)][-1] == (
        "renumbered",
        "(b) to (d)",
        "(a) to (c)",
    )
