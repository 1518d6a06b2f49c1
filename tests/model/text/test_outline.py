from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.model.text.blocks import Block, Kind, Span
from ruletrail.model.text.labels import distance, label_at, label_range, leading_labels, readings
from ruletrail.model.text.numbers import is_next, rule_range
from ruletrail.model.text.outline import outline, split_label
from tests.helpers.blocks import blocks


def run(labels):
    """A paragraph for each label. "*" and "(a)-(c)" are omissions, "#X" is a heading, "_" plain text."""
    found = []
    for word in labels.split():
        if word == "*" or ")-(" in word:
            found.append(Block(Kind.GAP, covers=label_range(*word.split("-")) if word != "*" else ()))
        else:
            found += blocks(f"# {word[1:]}" if word[0] == "#" else f"{word.strip('_')} Some text here.")
    return found


def paths(found):
    return " ".join("".join(block.path) or "-" for block in outline(found))


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (
            "(a) (b) (i) (ii) (A) (1) (2) (c)",
            "(a) (b) (b)(i) (b)(ii) (b)(ii)(A) (b)(ii)(A)(1) (b)(ii)(A)(2) (c)",
        ),
        ("(a)-(g) (h) (i) (j)", "- (h) (i) (j)"),
        ("(a)-(g) (h) (i)", "- (h) (i)"),
        ("(a)-(g) (h) (i) (ii) (i) (i) (ii) (j)", "- (h) (h)(i) (h)(ii) (i) (i)(i) (i)(ii) (j)"),
        ("(a)-(h) (i) (j)-(r)", "- (i) -"),
        ("(a) (i)-(iii) (iv) (b)", "(a) (a) (a)(iv) (b)"),
        ("* (b) * (v) * (x) *", "- (b) (b) (b)(v) (b)(v) (b)(x) (b)(x)"),
        ("* (u) (v) (w)", "- (u) (v) (w)"),
        ("(a)-(y) (z) (aa) (bb)", "- (z) (aa) (bb)"),
        ("(a) (1) (aa) (bb) (2)", "(a) (a)(1) (a)(1)(aa) (a)(1)(bb) (a)(2)"),
        ("A. 1. a. b. 2. B.", "A. A.1. A.1.a. A.1.b. A.2. B."),
        ("524.A. 1. 2. 524.B. 524.B.1. 524.B.2.", "A. A.1. A.2. B. B.1. B.2."),
        ("(a)(1) (2) (b)(1) (b)(2)", "(a)(1) (a)(2) (b)(1) (b)(2)"),
        ("(a) (b) (b) (c)", "(a) (b) (b) (c)"),
        ("(a) (a-1) (a-2) (b) (1) (1A) (2) (b-1) (c)", "(a) (a-1) (a-2) (b) (b)(1) (b)(1A) (b)(2) (b-1) (c)"),
        ("(a) {++(a.1)++} (i) (ii) (b)", "(a) (a.1) (a.1)(i) (a.1)(ii) (b)"),
        ("(a) (a-c) (1-3) (b)", "(a) (a) (a) (b)"),
        ("524.B. 524.I. 1. 1.a. 1.b. 2.", "B. I. I.1. I.1.a. I.1.b. I.2."),
        ("(a) (b) .01 .02", "(a) (b) .01 .02"),
        ("_ #Unit _ #Hours (a) (b) #Price (a)", "- Unit Unit Hours Hours(a) Hours(b) Price Price(a)"),
        (
            "(a) (b) #Holidays _ #Weekends _ (c)",
            "(a) (b) (b)Holidays (b)Holidays (b)Weekends (b)Weekends (c)",
        ),
        ("(a) {--(b)--} ({--c--}{++b++}) {++(c)++} (d)", "(a) (a) (b) (c) (d)"),
    ],
)
def test_depth_comes_from_the_whole_run(labels, expected):
    assert paths(run(labels)) == expected


def test_a_deleted_provision_goes_by_its_old_label():
    found = outline(blocks("(a) One.\n\n{--(b) Two.--}\n\n({--c--}{++b++}) Three."))
    assert [block.label for block in found] == ["(a)", "(b)", "(b)"]


def test_a_gap_has_no_label_and_keeps_what_it_covers():
    gap = outline(run("(a) (1) (2)-(3) (b)"))[2]
    assert (gap.label, gap.path, gap.covers) == ("", ("(a)",), ("(2)", "(3)"))


def indented(labels, indents):
    return [replace(block, indent=indent) for block, indent in zip(run(labels), indents, strict=True)]


def test_flush_text_after_a_list_returns_to_the_parent():
    assert paths(indented("(a) (i) (ii) _ (b)", [0, 36, 36, 0, 0])) == "(a) (a)(i) (a)(ii) (a) (b)"
    assert paths(indented("(a) (i) _ (ii)", [0, 36, 0, 36])) == "(a) (a)(i) (a)(i) (a)(ii)"
    assert paths(indented("_ (a) (b) _", [0, 36, 36, 0])) == "- (a) (b) -"


def test_a_paragraph_that_opens_a_second_list_is_no_part_of_the_first():
    found = paths(indented("(a) (i) (ii) _ (i) (ii)", [0, 36, 36, 0, 36, 36]))
    assert found == "(a) (a)(i) (a)(ii) (a) (a)(i) (a)(ii)"


def printed(*paragraphs):
    """Each is its text, the indent of its first line and, if it has more lines, theirs."""
    return [
        Block(
            spans=tuple(
                Span(words, page=1, box=(left, 14 * line, 400, 14 * line + 12))
                for line, (words, left) in enumerate(zip((text, " more."), lefts, strict=False))
            ),
            indent=lefts[0],
        )
        for text, *lefts in paragraphs
    ]


@pytest.mark.parametrize(
    ("parent", "item", "closing", "expected"),
    [
        ((0, 36), (36, 72), (36, 36), "(a)"),  # hanging labels
        ((0, 36), (36,), (36,), "(a)"),
        ((0, 36), (36, 72), (72, 72), "(a)(ii)"),
        ((0, 36), (36, 72), (0, 0), "-"),
        ((0, 0), (36, 36), (36, 36), "(a)(ii)"),  # blocks
        ((0, 0), (72, 36), (36, 36), "(a)(ii)"),  # first lines set in
        ((36, 0), (36, 36), (36, 0), "(a)"),
        ((36, 0), (72, 0), (36, 0), "(a)"),  # every line runs back to the margin
        ((36, 0), (72, 0), (72, 0), "(a)(ii)"),
    ],
)
def test_a_closing_paragraph_belongs_where_its_lines_are_set(parent, item, closing, expected):
    found = printed(("(a) Terms", *parent), ("(i) One", *item), ("(ii) Two", *item), ("Last", *closing))
    assert paths(found).split()[-1] == expected


def test_where_only_first_lines_are_known_a_new_sentence_is_no_part_of_a_clause():
    text = blocks("(a) A report gives:\n\n(i) the price; and\n\n(ii) the time.\n\nA late report is void.")
    for closing, expected in ((36, "(a)"), (72, "(a)(ii)")):
        found = [replace(b, indent=indent) for b, indent in zip(text, (0, 36, 36, closing), strict=True)]
        assert paths(found).split()[-1] == expected


def test_a_list_that_starts_under_a_numbered_heading_is_that_headings_own():
    lines = [
        "1. The Sample",
        "Sales count.",
        "2. The Formula",
        "It has steps.",
        "1. Add them.",
        "2. Halve it.",
    ]
    assert paths(blocks("\n\n".join([*lines, "3. Payment"]))) == "1. 1. 2. 2. 2.1. 2.2. 3."


def test_labels_that_were_put_in_have_their_order_and_ranges():
    order = ["(b)", "(b-1)", "(b-2)", "(c)"]
    assert [distance(a, b)[1] for a, b in pairwise(order)] == [1, 1, 1]
    assert distance("(3B)", "(3)")[1] == -2
    assert label_range("(b-1)", "(c-2)") == ("(b-1)", "(c)", "(c-1)", "(c-2)")
    assert label_range("(3A)", "(3C)") == ("(3A)", "(3B)", "(3C)")


def test_an_indent_settles_what_the_labels_cannot():
    assert paths(indented("* (b) * (i) *", [0, 0, 0, 0, 0])) == "- (b) (b) (i) (i)"
    assert paths(indented("* (b) * (i) *", [0, 0, 0, 36, 0])) == "- (b) (b) (b)(i) (b)(i)"


def test_a_title_in_plain_type_is_a_heading_but_an_item_of_a_list_is_not():
    found = blocks(
        "Trading Unit\n\nThe unit is a ton.\n\nThese are listed:\n\nRye Futures\n\nNo more are listed."
    )
    assert [block.label for block in outline(found)] == ["Trading Unit", "", "", "", ""]


def test_rows_are_in_the_provision_above_them():
    assert paths(blocks("(a) Fees:\n\n(b)\t$1\n(c)\t$2")) == "(a) (a) (a)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(b) Hours.", ("(b)", "Hours.")),
        ("(b)", ("(b)", "")),
        ("(a)(1) Hours.", ("(1)", "Hours.")),
        ("35802.C. Price Increments", ("C.", "Price Increments")),
        ("(a) J. Doe is named.", ("(a)", "J. Doe is named.")),
        ("U.S. dollars are used.", ("", "U.S. dollars are used.")),
        ("(Reserved)", ("", "(Reserved)")),
        ("1.5 tons", ("", "1.5 tons")),
    ],
)
def test_split_label(text, expected):
    assert split_label(text) == expected


def test_series():
    assert leading_labels("35802.I.1.a. Limits") == (("I.", "1.", "a."), "Limits")
    assert readings("(bb)") == {"(a)": 28, "(aa)": 2}
    assert [label_at("(aa)", 3), label_at(".01", 3)] == ["(cc)", ".03"]
    assert rule_range("23.A.009", "23.A.011") == ("23.A.009", "23.A.010", "23.A.011")
    assert [is_next("402", other) for other in ("403", "402A", "402B", "404")] == [True, True, False, False]


WORDS = "(a) (b) (h) (i) (ii) (v) (x) (A) (I) (1) (2) (a)(1) 1. A. i. (aa) * (a)-(d) (i)-(v) #Unit #Hours _"


@given(st.lists(st.tuples(st.sampled_from(WORDS.split()), st.sampled_from([0, 18, 36])), max_size=25))
def test_any_order_is_outlined_one_for_one_and_idempotently(items):
    given_blocks = indented(" ".join(word for word, _ in items), [indent for _, indent in items])
    once = outline(given_blocks)
    assert [replace(block, label="", path=()) for block in once] == given_blocks
    assert outline(once) == once
