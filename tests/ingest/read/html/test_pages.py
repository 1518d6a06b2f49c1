"""HTML is read as a browser shows it, and what cannot be is reported."""

import pytest

from ruletrail.ingest.read.text.reader import read_text
from ruletrail.ingest.steps import with_marks
from ruletrail.model.text.blocks import Kind, Style
from tests.helpers.blocks import marked

PROSE = "<p>The fees are as follows:</p>"


def read(body, css=""):
    return with_marks(read_text(f"<html><style>{css}</style>{body}".encode(), "page.html"))


def lines(body, css=""):
    return marked(read(body, css).blocks)


@pytest.mark.parametrize(
    "css",
    [
        "div p > .a {text-decoration: line-through} #b {text-decoration: underline}",
        "[data-x] {text-decoration-line: line-through} span + span {border-bottom: 1px solid}",
        "span {text-decoration: line-through} @media screen {span:last-child {text-decoration: underline}}",
        "p .a {text-decoration: line-through !important} p span[class] {text-decoration: underline}",
        "<!-- .a {text-decoration: line-through} .c {text-decoration: underline} p:nonsense {color: red} -->",
    ],
)
def test_css_cascades(css):
    body = '<div><p>Pay <span class="a" data-x>$5</span><span id="b" class="c">$6</span> now.</p></div>'
    assert lines(body, css) == ["Pay {--$5--}{++$6++} now."]


def test_counters_that_nest():
    css = """ol {list-style: none; counter-reset: n}
        li::before {counter-increment: n; content: counters(n, ".") ") "}"""
    body = "<ol><li>A.<ol><li>B.</li><li>C.</li></ol></li><li>D.</li></ol>"
    assert lines(body, css) == ["1) A.", "1.1) B.", "1.2) C.", "2) D."]


def test_a_list_that_goes_on_after_a_paragraph_as_google_docs_writes_it():
    css = """ol.k {list-style-type: none} ol.k.start {counter-reset: c-0 0} .k > li {counter-increment: c-0}
        .k > li:before {content: "(" counter(c-0, lower-latin) ")\\0000a0"}"""
    body = (
        '<ol class="k start"><li>A.</li></ol><p>Note.</p><ol class="k"><li><ins>B.</ins></li><li>C.</li></ol>'
    )
    assert lines(body, css) == ["(a) A.", "Note.", "{++(b) B.++}", "{--(b)--}{++(c)++} C."]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("3<math><mfrac><mn>1</mn><mn>8</mn></mfrac></math>", "3 1/8"),
        ("<math><msup><mn>10</mn><mn>4</mn></msup><mo>+</mo><msqrt><mn>2</mn></msqrt></math>", "10⁴+√2"),
        ("<math><mroot><mn>27</mn><mn>3</mn></mroot></math>", "∛27"),
        ("<math><mfenced open='|' close='|'><mi>x</mi></mfenced></math>", "|x|"),
        ("<math><munder><mo>∑</mo><mi>i</mi></munder><mi>p</mi></math>", "∑ᵢ p"),
        ("<math><mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable></math>", "1, 2"),
        ("<math><semantics><mn>5</mn><annotation>five</annotation></semantics></math>", "5"),
        ("<span hidden><math><mn>5</mn></math></span><span aria-hidden=true>5</span>", "5"),
        ("10<span style='position: relative; top: -4.0pt'>3</span>", "10³"),
        ("<span style='display: flex'><span>1</span><span>2</span></span>", "1 2"),
        ("<span style='font-family: Symbol'>³</span>5", "≥5"),
        ("<select><option>oats<option selected>rye</select> <input value=5>", "rye 5"),
        ("<input type=checkbox checked> yes <input type=radio> no", "☒ yes ☐ no"),
        ("<q>Lot</q><span style='position: absolute; clip: rect(0 0 0 0)'>unseen</span>", "“Lot”"),
        ("Pay<o:p></o:p><a href='#_msocom_1'>[A1]</a>", "Pay"),
        ("Pay</p><div><p><a href='#cmnt_ref1'>[a]</a>Why?</p></div>", "Pay"),
    ],
)
def test_what_shows(body, text):
    document = read(f"<p>{body}</p>")
    assert (marked(document.blocks), document.findings) == ([text], ())


def test_a_linked_footnote_follows_its_paragraph_and_is_no_deletion():
    found = read(
        "<p>Deletions are bracketed.</p><p>Pay $50<a href='#n' name='r'>[1]</a> [now].</p><p>Sign.</p>"
        "<div><p><a href='#r' name='n'>[1]</a>In cash.</p></div>"
    ).blocks
    assert marked(found[1:]) == ["Pay $50¹{-- now--}.", "¹ In cash.", "Sign."]
    assert found[2].kind is Kind.FOOTNOTE


def test_text_before_the_body_and_after_it():
    assert lines("<section><p>One.</p></section><p>Two.</p></body></html><p>Three.") == [
        "One.",
        "Two.",
        "Three.",
    ]


def test_a_hidden_row_is_left_out():
    assert lines("<table><tr><td>Oats<td>5<tr hidden><td>Rye<td>6</table>") == ["Oats\t5"]


def test_highlight():
    page = b"<p style='background: silver'>a<mark>b</mark><span style='background-color: #ff0'>c</span></p>"
    (block,) = read_text(page, "page.html").blocks
    assert [span.style for span in block.spans] == [Style.PLAIN, Style.HIGHLIGHT, Style.HIGHLIGHT]


@pytest.mark.parametrize(
    "body",
    [
        "<img src=x>",
        "<iframe src=x></iframe>",
        "<svg><text>5</text></svg>",
        "<fee-table></fee-table>",
        "<somethingnew>5</somethingnew>",
        "<math><menclose><mn>5</mn></menclose></math>",
        "<ol style='list-style-type: armenian'><li>One.</ol>",
    ],
)
def test_what_has_no_reader_is_reported(body):
    assert [finding.kind for finding in read(PROSE + body).findings] == ["unreadable"]


def test_a_logo_a_spacer_and_a_signature_are_not():
    assert not read(f"<img src=x>{PROSE}<img src=x width=600 height=1><p>Sincerely,</p><img src=x>").findings


def test_a_picture_in_markdown_is_reported():
    (finding,) = read_text(b"![Logo](a.png)\n\nThe fees are as follows:\n\n![](b.png)", "page.md").findings
    assert "a picture, near: The fees are as follows:" in finding.message


def test_words_that_a_missing_style_sheet_may_mark_are_reported():
    (finding,) = read("<link rel=stylesheet href=x.css><p>Pay <span class=a>$5</span> now.</p>").findings
    assert "another file" in finding.message
    assert not read("<link rel=stylesheet href=x.css><p>Pay $5 now.</p>").findings
