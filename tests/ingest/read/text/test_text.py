import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruletrail.ingest.read.text.reader import read_text
from ruletrail.ingest.steps import with_marks
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style
from ruletrail.model.text.views import accept, reject
from ruletrail.render.markdown import to_markdown
from tests.helpers.blocks import marked
from tests.helpers.drawn import AMENDS, LEGEND, LETTER

LONG = "Each member shall keep a record of every order that it receives from a customer and shall"


def read(text):
    return with_marks(read_text(text if isinstance(text, bytes) else text.encode(), "filing.txt"))


def lines(text):
    return marked(read(text).blocks)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    data = "The “Fee” is €5 – see § 2.\n\nIt is due.\n".replace("\n", end).encode(encoding)
    assert lines(data) == ["The “Fee” is €5 – see § 2.", "It is due."]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(bytes(range(256)) * 9, "binary"), (b" \n", "no text"), ("Fee".encode("utf-16")[:-1], "damaged")],
)
def test_what_is_no_text_is_refused(data, cause):
    with pytest.raises(InputError, match=f"filing.txt .*{cause}"):
        read(data)


@pytest.mark.parametrize(
    "data",
    [
        "The “Fee”".encode("gbk"),
        "Сбор".encode("cp1251"),
        "Fee 手数料".encode("cp932"),
        "Fee 교환".encode("cp949"),
        "The â€œFee".encode(),
    ],
)
def test_another_code_page_is_a_finding(data):
    assert [finding.kind for finding in read(data).findings] == ["unreadable"]


def test_text_pasted_from_a_web_page_or_a_terminal():
    assert lines("#\xa0Rule\xa0402\n\n\x1b[32mPay now.\x1b[0m") == ["Rule 402", "Pay now."]


@pytest.mark.parametrize(
    "edit",
    [
        "{--2--}{++7++}",
        "{~~2~>7~~}",
        "{--2--}{>>Is {++this++} right?<<}{++7++}",
        "<del>2</del><ins>7</ins>",
        "~~2~~<u>7</u>",
        "<S>2</S><U>7</U>",
        "<del>2</del><u>7</u>",
        "~~2~~[7]{.underline}",
    ],
)
def test_ways_to_mark(edit):
    document = read(f"Pay \\$0.{edit}5 now.")
    assert (marked(document.blocks), document.marks_lost, document.findings) == (
        ["Pay $0.{--2--}{++7++}5 now."],
        False,
        (),
    )


@pytest.mark.parametrize(
    "text",
    [
        "* * *",
        "***",
        "1. Fees are due.",
        "7) Fees are due.",
        "(a) Fees are due.",
        "* A holiday session ends at 10:30 a.m.*",
        "The value is 5*3*2, where a < b & c > d.",
        "Send <Member name> a <script>alert(1)</script> notice.",
        "Signed: ________ on `Friday`.",
        "> 500 lots are reportable.",
    ],
)
def test_text_stays_as_typed(text):
    assert [(block.kind, block.text) for block in read(text).blocks] == [(Kind.PARAGRAPH, text)]


def test_emphasis_tags_and_links():
    (block,) = read("*Fees.* Due **now**<br>on the 21<sup>st</sup> &amp; see [it](http://x.example).").blocks
    assert block.text == "Fees. Due now\non the 21st & see it."
    styled = [(span.text, span.style) for span in block.spans if span.style]
    assert styled == [
        ("Fees.", Style.ITALIC),
        ("now", Style.BOLD),
        ("st", Style.SUPERSCRIPT),
        ("it", Style.LINK),
    ]


def test_bullets():
    assert lines("- (a) Fees.\n- Dues.\n\n* One.\n* Two.") == ["(a) Fees.", "• Dues.", "• One.", "• Two."]


def test_marks_cross_paragraphs():
    found = read("Pay {--now.\n\nPay --}later.").blocks
    assert (marked(reject(found)), marked(accept(found))) == (["Pay now.", "Pay later."], ["Pay later."])


@pytest.mark.parametrize("text", ["Pay {++ten.", "Pay ~~ten.", "Pay <del>ten."])
def test_a_mark_left_open_is_a_finding_and_ends_with_its_paragraph(text):
    document = read(f"{text}\n\nKeep records.")
    assert marked(document.blocks)[1] == "Keep records."
    assert "lacks its opening or closing mark" in document.findings[0].message


def test_pipe_and_tab_tables():
    found = read(
        "| Item | Fee |\n|---|--:|\n| a \\| b | {++5++} |\n\nGold\t\t5\nTin\t1\t6\n\n(a)\tFees are due."
    ).blocks
    assert marked(found) == ["Item\tFee", "a | b\t{++5++}", "Gold\t\t5", "Tin\t1\t6", "(a) Fees are due."]
    assert [block.starts_table for block in found] == [True, False, True, False, False]
    assert found[0].header


def test_hard_wrapped_text():
    text = (
        "402. Position Limits\n"
        "(a) No member may hold more than the limit that is set in paragraph\n"
        "(b) of this Rule, unless the Exchange has exempted it under Rule\n"
        "403.\n"
        "(b) The limit is 5,000 contracts, net long or short, in all months.\n"
        "(c) It applies daily.\n"
    )
    assert [line[:20] for line in lines(text)] == [
        "402. Position Limits",
        "(a) No member may ho",
        "(b) The limit is 5,0",
        "(c) It applies daily",
    ]


def test_a_paragraph_split_at_a_page_break_is_joined_around_its_footnote():
    found = read(f"{LONG}\n\n² See the notice.\n\nfile it daily.\n\n{LONG} sign; and\n\n(b) pay.").blocks
    assert marked(found) == [f"{LONG} file it daily.", "² See the notice.", f"{LONG} sign; and", "(b) pay."]
    assert found[1].kind is Kind.FOOTNOTE


def test_a_footnote_follows_the_paragraph_that_cites_it():
    assert lines("Pay.[^1]\n\nSign.\n\n[^1]: In cash.") == ["Pay.¹", "¹ In cash.", "Sign."]


def test_short_lines_are_headings_where_none_is_marked_as_one():
    found = read("Trading Unit\n\nThe unit is one ton.\n\nNo Changes\n\nMarch 3, 2025").blocks
    assert [block.kind for block in found] == [Kind.HEADING] + [Kind.PARAGRAPH] * 3


def test_html_with_a_style_sheet():
    page = """<!DOCTYPE html><html><head><title>Draft</title><style>/* c */ .c1 {text-decoration: underline}
        span.c2 {text-decoration: line-through}</style></head><body><h2>402. Fees</h2><script>x()</script>
        <p>Pay <span class="c2">five</span>
        <span class="c1">ten</span>&nbsp;dollars.<span hidden>no</span></p>
        <ol type="a" start="2"><li><p>First.</p></li><li>Second.</li></ol></body></html>"""
    document = read(page)
    assert marked(document.blocks) == [
        "402. Fees",
        "Pay {--five--} {++ten++} dollars.",
        "b. First.",
        "c. Second.",
    ]
    assert document.blocks[0].kind is Kind.HEADING


def test_html_list_numbers_follow_inserted_items():
    found = read("<ol><li>One.</li><li><ins>New.</ins></li><li>Two.</li></ol>").blocks
    assert marked(found) == ["1. One.", "{++2. New.++}", "{--2.--}{++3.++} Two."]


def test_html_tables_with_merged_cells_also_inside_markdown():
    table = "<table><tr><th colspan=2>Fees<tr><td rowspan=2>Gold<td>5<tr><td><ins>6</ins></table>"
    found = read(f"# Fees\n\n{table}\n\nPay *now*.").blocks
    assert marked(found) == ["Fees", "Fees", "Gold\t5", "\t{++6++}", "Pay now."]
    assert found[1].cells[0].columns == 2


@pytest.mark.parametrize(
    "text", ["<html>" + "<div>" * 150 + "x", "<html>" + "<div>" * 5000 + "x", "<b>" * 500]
)
def test_nesting_is_limited(text):
    with pytest.raises(InputError, match=r"filing\.txt.*nest"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Trading stops. ~~Once~~ If the market opens, it resumes.",
        "Additions are underlined and deletions are ~~struck~~.\n\nPay <u>ten</u>.",
        f"{LEGEND}Pay [five] ten dollars.",
        f"{AMENDS}Pay ten dollars.",
    ],
)
def test_lost_marks_are_noticed_once(text):
    document = read(text)
    (finding,) = document.findings
    assert document.marks_lost
    assert "new text is usable, but its old text is not" in finding.message


@pytest.mark.parametrize(
    "text",
    [
        f"{AMENDS}{LEGEND}Pay {{--five--}} dollars.",
        f"{AMENDS}{LEGEND}Pay <del>five</del> dollars.",
        f"{AMENDS}{LEGEND}Pay ~~five~~ <u>ten</u> dollars.",
        "Pay ~~all~~ fees.",
        LETTER.format("new Rule 402.") + "Pay ten dollars.",
    ],
)
def test_intact_marks_are_not_lost(text):
    assert not read(text).marks_lost


def test_leftovers_are_grouped_and_brackets_still_delete():
    document = read("~~Once~~ If it rains and if If it snows, pay $5 $6.\n\n[4.1] 4.2 Fees")
    assert marked(document.blocks)[1] == "{--4.1--} 4.2 Fees"
    assert len(document.findings) == 2
    assert "2 places" in document.findings[1].message
    assert "and if If" in document.findings[1].message


WORDS = st.lists(
    st.sampled_from(
        [*"ab1*_~`|\\<>&#[](){}+-=.:!^", "<u>", "{++", "--}", "~~", "&amp;", "<!--", "-->", "• "]
    ),
    min_size=1,
    max_size=5,
).map(lambda parts: "".join(parts).strip())
SPANS = st.lists(
    st.builds(
        Span,
        st.one_of(WORDS, WORDS.map("{} ".format)),
        st.sampled_from([Mark.KEPT, Mark.INSERTED, Mark.DELETED]),
        st.sampled_from([Style.PLAIN, Style.PLAIN, Style.BOLD, Style.ITALIC]),
    ),
    max_size=4,
).map(lambda spans: (*spans, Span("z")))
BLOCKS = st.one_of(
    st.builds(Block, st.sampled_from([Kind.PARAGRAPH, Kind.HEADING]), SPANS),
    st.builds(Block, st.just(Kind.ROW), cells=st.tuples(*[st.builds(Cell, SPANS)] * 2)),
)


@given(st.lists(BLOCKS, min_size=1, max_size=3))
def test_what_is_written_as_markdown_reads_back(blocks):
    assert lines(to_markdown(blocks)) == marked(blocks)


PIECES = ["<u>", "</u>", "<table>", "<tr><td>", "</table>", "<li>", "{++", "++}", "{~~", "~>", "~~}", "~~"]


@given(st.lists(st.sampled_from([*PIECES, *"[]|\t\n*#-a1 \\", "\n\n", "[^1]:", LEGEND]), max_size=25))
def test_any_text_gives_sound_blocks_or_an_input_error(pieces):
    with contextlib.suppress(InputError):
        spans = [span for block in read("".join(pieces)).blocks for span in block.all_spans]
        assert all(span.text and "\t" not in span.text for span in spans)
