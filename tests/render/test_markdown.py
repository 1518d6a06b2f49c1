import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from ruletrail.ingest.reader import read_bytes
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style, text_of
from ruletrail.render.markdown import to_markdown, write_markdown
from ruletrail.render.output import render
from ruletrail.render.report import words
from tests.helpers.answers import FEES, plain_report
from tests.helpers.blocks import blocks, document


def paragraph(*spans):
    return to_markdown([Block(spans=spans)]).rstrip("\n")


def test_a_document_is_its_own_words_and_nothing_else():
    source = document("# Fees\n\nIt is $0.{--2--}{++7++}5.\n\nProduct\tFee\nWheat\t{++$1++}")
    expected = (
        "## Fees\n\nIt is $0.{--2--}{++7++}5.\n\n| Product | Fee |\n| --- | --- |\n| Wheat | {++$1++} |\n"
    )
    assert render(source, "text").decode() == render(source, "markdown").decode() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. First", r"1\. First"),
        ("23.5 Halts", "23.5 Halts"),
        ("# of lots, lot #2", r"\# of lots, lot #2"),
        ("* * *", r"\* \* \*"),
        ("- or -", r"\- or -"),
        ("{++not new++}", r"{\++not new++\}"),
        ("<b> if a < 5", r"\<b> if a < 5"),
        ("[Reserved] [a](b)", r"[Reserved] [a\](b)"),
        ("S&P &amp; file_name _x_", r"S&P \&amp; file_name \_x\_"),
        ("a | b ~ c \\ d", r"a \| b \~ c \\ d"),
        ("one\n2. two", "one\\\n2\\. two"),
        ("\x1b[31mred", "\ufffd[31mred"),
    ],
)
def test_only_what_would_read_as_markup_is_escaped(text, expected):
    assert paragraph(Span(text)) == expected


def test_bold_goes_round_an_edit_and_inside_an_addition():
    bold, new = Style.BOLD, Mark.INSERTED
    edit = (
        Span("$0.", style=bold),
        Span("2", Mark.DELETED, bold),
        Span("7", new, bold),
        Span("5", style=bold),
    )
    assert paragraph(*edit) == "**$0.{--2--}{++7++}5**"
    assert paragraph(Span("Fees. ", new, bold), Span("None.", new)) == "{++**Fees.** None.++}"


def test_a_raised_digit_does_not_join_the_number_before_it():
    assert paragraph(Span("$500"), Span("1", style=Style.SUPERSCRIPT)) == "$500¹"


def test_a_marked_paragraph_break_reads_back():
    split = (Block(spans=words("One. "), break_mark=Mark.INSERTED), *blocks("Two."))
    assert to_markdown(split) == "One. {++\n\n++}Two.\n"
    read = read_bytes(to_markdown(split).encode(), "split.md").blocks
    assert [block.break_mark for block in read] == [Mark.INSERTED, Mark.KEPT]


def test_a_rule_has_its_facts_and_gaps():
    text = render(FEES, "markdown").decode()
    assert text.startswith("# Rule 401. Fees\n")
    assert "- **From:** March 2, 2026\n" in text
    assert "> **Caveat:** Filing 26-02 is not in the library.\n" in text
    assert "*[(b) to (c) not shown in any source]*\n" in text


def test_a_plain_report_has_no_title():
    assert write_markdown(plain_report(blocks("Only this."))) == b"Only this.\n"


PIECES = [
    *"*_|<>#~\\`[]()&;{}+-=!:^$.",
    "{++",
    "++}",
    "{--",
    "--}",
    "1.",
    "a",
    "b c",
    " ",
    "<u>",
    "&lt;",
    "é",
]
TEXTS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)
STYLES = st.sampled_from([Style.PLAIN, Style.BOLD, Style.ITALIC, Style.BOLD | Style.ITALIC])
MARKS = st.sampled_from([Mark.KEPT, Mark.INSERTED, Mark.DELETED])


def letters(spans):
    return [(letter, span.mark) for span in spans for letter in span.text if not letter.isspace()]


@settings(max_examples=300)
@given(st.lists(st.builds(Span, TEXTS, MARKS, STYLES), min_size=1, max_size=4), st.booleans())
def test_any_text_reads_back_with_its_marks(spans, in_cell):
    row = Block(Kind.ROW, cells=(Cell(words("x")), Cell(tuple(spans))))
    written = to_markdown([*blocks("{++Start.++}"), row if in_cell else Block(spans=tuple(spans))])
    read = read_bytes(written.encode(), "any.md").blocks[1:]
    assert letters(span for block in read for span in block.all_spans) == letters(
        [*words("x" * in_cell), *spans]
    )


@settings(max_examples=300)
@given(st.lists(st.builds(Span, TEXTS, style=STYLES), min_size=1, max_size=4))
def test_commonmark_shows_the_same_text(spans):
    tokens = MarkdownIt("commonmark").enable("strikethrough").parse(paragraph(*spans))
    shown = "".join(
        child.content for token in tokens for child in token.children or () if child.type == "text"
    )
    assert shown == text_of(spans).strip()
