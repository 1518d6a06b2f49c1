import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.ingest.marks.brackets import double_brackets
from ruletrail.ingest.marks.legend import DOUBLED_BRACKETS, LITERAL_BRACKETS
from ruletrail.ingest.steps import with_marks
from ruletrail.model.document import Document, Medium
from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.model.text.views import accept, reject
from tests.helpers.blocks import marked
from tests.helpers.drawn import AMENDS, BRACKET_LEGEND, LEGEND, LETTER, lines, read

BOTH = "Additions are underlined and deletions are bracketed and struck through.\n\n"
DOUBLED = f"{BRACKET_LEGEND.strip()} {DOUBLED_BRACKETS}\n\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Pay [<s>five</s>] now.", "Pay {--five--} now."),
        ("Pay <s>[five]</s> now.", "Pay {--five--} now."),
        ("Pay [<s>five]</s> now.", "Pay {--five--} now."),
        ("Pay <s>[five] [six]</s> now.", "Pay {--five six--} now."),
        ("It resume[<s>s</s>] now.", "It resume{--s--} now."),
        ("Pay [<s>[five]</s>] now.", "Pay {--[five]--} now."),
        ("Pay <s>[[five]]</s> now.", "Pay {--[five]--} now."),
        ("Pay [[<s>five</s>]] now.", "Pay [{--five--}] now."),
        ("Pay [five] or [<s>six</s>] now.", "Pay [five] or {--six--} now."),
    ],
)
def test_only_the_pair_around_struck_text_is_dropped(text, expected):
    assert lines(BOTH + text)[1] == expected


@pytest.mark.parametrize("text", ["[<s>One.</s>\n\n<s>Two.</s>]", "<s>[One.</s>\n\n<s>Two.]</s>"])
def test_brackets_around_struck_paragraphs(text):
    assert lines(text) == ["{--One.--}", "{--Two.--}"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Pay [five] <u>ten</u> now.", ["Pay {--five--} {++ten++} now."]),
        ("Pay [five [or six] dollars] now.", ["Pay {--five [or six] dollars--} now."]),
        ("Pay. [Keep it.\n\nFile it.] Sign.", ["Pay. {--Keep it.--}", "{--File it.--} Sign."]),
        ("| [Gold | 5] |\n| Tin | 6 |", ["{--Gold--}\t{--5--}", "Tin\t6"]),
        ("Add <u>[new]</u> words.", ["Add {++[new]++} words."]),
        ("404. [Reserved] <u>Levies</u>", ["404. {--Reserved--} {++Levies++}"]),
        ("Pay it<u>; and</u>[.]", ["Pay it{++; and++}{--.--}"]),
        ("[[Reserved]]", ["{--[Reserved]--}"]),
    ],
)
def test_brackets_alone(text, expected):
    assert lines(BRACKET_LEGEND + text)[1:] == expected


@pytest.mark.parametrize(
    "remark",
    [
        "[Reserved]",
        "[RESERVED.]",
        "[sic]",
        "[Remainder unchanged]",
        "[(a) - (c) No changes.]",
        "[®]",
        "[...]",
        "[email protected]",
        "[The rest of Rule 6.5 is not being amended.]",
    ],
)
def test_remarks_are_text(remark):
    assert (
        lines(f"{BRACKET_LEGEND}Rule 5 {remark} and [old] words.")[1]
        == f"Rule 5 {remark} and {{--old--}} words."
    )


def test_a_deletion_from_one_sentence_into_the_next_paragraph_joins_them():
    found = read(BRACKET_LEGEND + "Members pay [fees.\n\nThey also pay] dues.").blocks[1:]
    assert marked(accept(found)) == ["Members pay dues."]
    assert marked(reject(found)) == ["Members pay fees.", "They also pay dues."]


def test_an_unclosed_bracket_is_a_finding_and_swallows_nothing():
    document = read(BRACKET_LEGEND + "Pay [five dollars.\n\nKeep [all] records.")
    assert marked(document.blocks)[1:] == ["Pay [five dollars.", "Keep {--all--} records."]
    (finding,) = document.findings
    assert "is unmatched" in finding.message
    assert "Pay [five" in finding.message


def test_brackets_in_the_letter_are_text():
    found = lines(LETTER.format("amendments to Rule 402 [as proposed].") + BRACKET_LEGEND + "Pay [five].")
    assert found[3].endswith("[as proposed].")
    assert found[-1] == "Pay{-- five--}."


def test_brackets_under_a_strike_convention_are_text():
    assert lines(LEGEND + "Index [A] and <s>[B]</s> apply.")[1] == "Index [A] and {--[B]--} apply."
    assert lines(f"{LEGEND}{LITERAL_BRACKETS}\n\nIndex [<s>A</s>] applies.")[2] == "Index [{--A--}] applies."


def test_brackets_beside_underlines_delete_without_a_legend():
    document = read(AMENDS + "Pay [5] <u>6</u>, [7] <u>8</u> or [9] <u>10</u> now.")
    assert marked(accept(document.blocks))[-1] == "Pay 6, 8 or 10 now."
    assert (document.convention, document.findings) == ("underline+brackets", ())


def test_brackets_that_the_legend_does_not_explain_are_a_finding():
    document = read(LEGEND + "Pay [five] <u>ten</u> now.")
    assert marked(document.blocks)[1] == "Pay [five] {++ten++} now."
    assert "bracketed text was kept" in document.findings[0].message


def test_in_a_scan_brackets_complete_a_broken_strike():
    document = read(BOTH + "Pay [<s>five do</s>ll<s>ars</s>] now.", medium=Medium.SCAN)
    assert marked(document.blocks)[1] == "Pay {--five dollars--} now."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Index [[A]] applies.", "Index [A] applies."),
        ("Index [[[A]]] applies.", "Index {--[A]--} applies."),
        ("Index [[[[A applies.", "Index [[A applies."),
        ("Index <u>[[A]]</u> applies.", "Index {++[A]++} applies."),
        ("Index [Reserved] applies.", "Index {--Reserved--} applies."),
    ],
)
def test_doubled_brackets(text, expected):
    assert lines(DOUBLED + text)[1] == expected


WORD = st.text("ab[]", min_size=1, max_size=4)
EDITS = st.lists(
    st.lists(st.tuples(st.sampled_from("=+-"), WORD), min_size=1, max_size=5), min_size=1, max_size=3
)
STYLES = {
    BOTH: lambda word: [Span("["), Span(word, style=Style.STRIKE), Span("]")],
    DOUBLED: lambda word: [Span(f"[{double_brackets(word)}]")],
    f"{LEGEND} {LITERAL_BRACKETS}": lambda word: [Span(word, style=Style.STRIKE)],
}


@given(EDITS, st.sampled_from(list(STYLES)))
def test_an_exhibit_with_brackets_in_its_text_reads_back(paragraphs, legend):
    # As `exhibit` does, say so when no bracket is a mark.
    is_literal = legend == BOTH and all(sign != "-" for edits in paragraphs for sign, _ in edits)
    exhibit = [Block(spans=(Span(legend + LITERAL_BRACKETS * is_literal),))]
    for edits in paragraphs:
        spans = [Span("pay ")]
        for sign, word in edits:
            shown = double_brackets(word) if legend == DOUBLED else word
            style = Style.UNDERLINE if sign == "+" else Style.PLAIN
            spans += [*(STYLES[legend](word) if sign == "-" else [Span(shown, style=style)]), Span(" ")]
        exhibit.append(Block(spans=(*spans, Span("now"))))
    found = with_marks(Document("exhibit.pdf", Medium.PDF, tuple(exhibit))).blocks[1:]
    for view, gone in ((accept, "-"), (reject, "+")):
        expected = [
            "".join(["pay", *(w for sign, w in edits if sign != gone), "now"]) for edits in paragraphs
        ]
        assert [block.text.replace(" ", "") for block in view(found)] == expected
