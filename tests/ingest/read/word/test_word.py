import pytest

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.word.numbering import spell_number
from ruletrail.ingest.read.word.reader import read_word
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Kind, Mark, Style
from tests.helpers.blocks import marked
from tests.helpers.word_files import NUMBERING, PAGE, docx, field, item, lines, p, read, row, run, views, w


def test_tracked_changes():
    document = read(p("Pay $0.", w("del", w("r", w("delText", "2"))), w("ins", run("7")), "5."))
    assert marked(document.blocks) == ["Pay $0.{--2--}{++7++}5."]
    assert (document.convention, document.convention_basis) == ("markup", "explicit")


def test_moves_and_deleted_insertions():
    (block,) = read(p(w("moveFrom", run("a")), w("ins", w("del", run("b"))), w("moveTo", run("a")))).blocks
    assert [(span.mark, span.style) for span in block.spans] == [
        (Mark.DELETED, Style.MOVED),
        (Mark.CANCELLED, Style.PLAIN),
        (Mark.INSERTED, Style.MOVED),
    ]


def test_beside_tracked_changes_an_underline_is_formatting():
    assert lines(p("Do ", run("not", '<w:u w:val="single"/>'), " pay", w("ins", run(" late")))) == [
        "Do not pay{++ late++}"
    ]


def test_tracked_paragraph_breaks():
    assert views(p("Pay ", end="<w:del/>"), p("now.")) == (["Pay", "now."], ["Pay now."])
    assert views(p("Pay.", end="<w:ins/>"), p(" Sign.")) == (["Pay. Sign."], ["Pay.", "Sign."])
    assert views(p("Pay.", end="<w:del/>"), p(), p("Sign.")) == (["Pay.", "Sign."], ["Pay.", "Sign."])


def test_tracked_rows():
    table = w(
        "tbl", row("Gold", "5"), row("Tin", "6", settings="<w:del/>"), row("Zinc", "7", settings="<w:ins/>")
    )
    assert views(table) == (["Gold\t5", "Tin\t6"], ["Gold\t5", "Zinc\t7"])


def test_formatting_through_styles():
    styles = (
        w('style w:styleId="Lined"', w("rPr", '<w:u w:val="double"/>'))
        + w('style w:styleId="New"', '<w:basedOn w:val="Lined"/>')
        + w('style w:styleId="Old"', '<w:basedOn w:val="Old"/>', w("rPr", "<w:strike/>"))
    )
    new, off = '<w:rStyle w:val="New"/>', '<w:strike w:val="0"/>'
    body = p(
        run("Pay ", off), "five", run("ten", new + off), run(".", off), settings='<w:pStyle w:val="Old"/>'
    )
    assert lines(body, styles=styles) == ["Pay {--five--}{++ten++}."]


def test_automatic_numbers():
    body = [item("A."), item("B.", level=1), item("C.", level=1), item("D."), item("E.", level=1)]
    found = lines(*body, item("F.", number=2), item("G.", number=2), numbering=NUMBERING)
    assert found == ["(a) A.", "(a)(i) B.", "(a)(ii) C.", "(b) D.", "(b)(i) E.", "(a) F.", "(b) G."]


def test_numbers_that_differ_between_the_views_are_marked():
    found = lines(item("A."), item(w("ins", run("New.")), end="<w:ins/>"), item("B."), numbering=NUMBERING)
    assert found == ["(a) A.", "{++(b) New.++}", "{--(b)--}{++(c)++} B."]


def test_an_item_typed_after_pressing_enter_at_the_end_of_another():
    found = views(item("A.", end="<w:ins/>"), item(w("ins", run("New."))), item("B."), numbering=NUMBERING)
    assert found == (["(a) A.", "(b) B."], ["(a) A.", "(b) New.", "(c) B."])


def test_a_hidden_paragraph_uses_up_its_number():
    assert lines(item(end="<w:vanish/>"), item("Pay."), numbering=NUMBERING) == ["(b) Pay."]


def test_a_tracked_change_of_numbering():
    settings = w("numPr", w('numId w:val="1"')) + w("pPrChange", w("pPr"))
    assert lines(p("Pay.", settings=settings), numbering=NUMBERING) == ["{++(a) ++}Pay."]


def test_a_number_comes_and_goes_with_its_struck_paragraph():
    assert lines(item(run("Pay now.", "<w:strike/>")), numbering=NUMBERING) == ["{--(a) Pay now.--}"]


@pytest.mark.parametrize(
    ("number", "form", "expected"),
    [
        (28, "lowerLetter", "bb"),
        (194, "upperRoman", "CXCIV"),
        (3, "decimalZero", "03"),
        (22, "ordinal", "22nd"),
    ],
)
def test_number_formats(number, form, expected):
    assert spell_number(number, form) == expected


def test_a_footnote_follows_its_paragraph_and_shares_its_mark():
    cite = w("ins", w("r", w('footnoteReference w:id="7"')))
    document = read(p("Pay.", cite), p("Sign."), footnotes=w('footnote w:id="7"', p(" In cash.")))
    assert marked(document.blocks) == ["Pay.{++¹++}", "{++¹ In cash.++}", "Sign."]
    assert document.blocks[1].kind is Kind.FOOTNOTE


def test_merged_and_nested_cells():
    wide, down = w("tcPr", w('gridSpan w:val="2"')), w("tcPr", w("vMerge"))
    inner = w("tbl", row("a", "b"), row("c", "d"))
    found = read(
        w("tbl", row(wide + p("Fees"), settings=w("tblHeader")), row("Gold", inner), row(down + p(), "6"))
    )
    assert marked(found.blocks) == ["Fees", "Gold\ta b\nc d", "\t6"]
    assert (found.blocks[0].cells[0].columns, found.blocks[0].header) == (2, True)


def test_tabs_make_rows_only_in_columns():
    tab = w("r", w("tab"))
    found = lines(
        p("(a)", tab, "Pay now."), p("(b)", tab, "Sign."), p("Gold", tab, "5"), p("Tin", tab, tab, "6")
    )
    assert found == ["(a) Pay now.", "(b) Sign.", "Gold\t5", "Tin\t6"]


def test_an_old_and_a_new_label_before_a_tab_make_no_row():
    def relettered(old, new):
        label = ("[", run(old, "<w:strike/>"), "]", run(new, '<w:u w:val="single"/>'))
        return p(*label, w("r", w("tab")), "Pay now.")

    assert lines(relettered("(a)", "(b)"), relettered("1.", "2.")) == [
        "{--(a)--}{++(b)++} Pay now.",
        "{--1.--}{++2.++} Pay now.",
    ]


def test_headings_and_setting():
    styles = w('style w:styleId="H"', '<w:name w:val="heading 2"/>', w("pPr", '<w:jc w:val="center"/>'))
    styled, indent = '<w:pStyle w:val="H"/>', '<w:ind w:left="1440" w:hanging="720"/>'
    found = read(
        p("Fees", settings=styled),
        p(run("Late fees", '<w:b/><w:sz w:val="23"/>'), settings=indent),
        p("Members shall pay all fees when due.", settings=styled),
        styles=styles,
    ).blocks
    assert [block.kind for block in found] == [Kind.HEADING, Kind.HEADING, Kind.PARAGRAPH]
    assert (found[0].centered, found[1].indent, found[1].size) == (True, 36, 11.5)


def test_fields_links_controls_and_what_stays_out():
    blue = '<w:u w:val="single"/><w:color w:val="0000FF"/>'
    body = p(
        run("Old ", "<w:strike/>"),
        field("REF x", run("Rule 4 ")),
        field('HYPERLINK "http://x.example"', run("here ", blue)),
        w('hyperlink r:id="a"', run("there ", blue)),
        w("sdt", w("sdtContent", run("applies"))),
        run("secret", "<w:vanish/>"),
        w("r", w('commentReference w:id="1"')),
    )
    assert lines(body, comments=w('comment w:id="1"', p("Why?"))) == ["{--Old --}Rule 4 here there applies"]


def test_symbols_and_equations():
    signs = w("r", w('sym w:font="Symbol" w:char="F0B3"'), w("t", "5"), w("noBreakHyphen"))
    top, bottom = (f"<m:{part}><m:r><m:t>{n}</m:t></m:r></m:{part}>" for part, n in (("num", 1), ("den", 32)))
    assert lines(p(signs, f"<m:oMath><m:f>{top}{bottom}</m:f></m:oMath>")) == ["≥5-1/32"]


def test_a_text_box_is_read_once():
    box = w("drawing", w("txbxContent", p("Boxed.")))
    both = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    either = f"<mc:AlternateContent>{both}</mc:AlternateContent>"
    assert lines(p("Pay.", w("r", either))) == ["Pay.", "Boxed."]


@pytest.mark.parametrize(
    "body", [p(w("r", w('sym w:font="Webdings" w:char="F021"'))), p(field("LISTNUM")), w("altChunk")]
)
def test_what_cannot_be_read_is_a_finding(body):
    assert [finding.kind for finding in read(p("Pay."), body).findings] == ["unreadable"]


def test_a_footer_is_furniture_and_may_hold_the_legend():
    document = read(p("Pay [five] now."), footer=p("Deletions are bracketed."))
    assert marked(document.furniture + document.blocks) == ["Deletions are bracketed.", "Pay {--five--} now."]


def test_pages_as_word_last_laid_them_out():
    forced = w("r", w('br w:type="page"'))
    table = w("tbl", row(p("a", PAGE, "b"), p("c", PAGE, "d")))
    document = read(p("One"), p(PAGE, "Two", forced), p(PAGE, "Three"), table, p("Four", forced), p("Five"))
    assert ([block.page for block in document.blocks], document.pages) == ([1, 2, 3, 3, 4, 5], 5)
    assert read(p("One")).blocks[0].page is None


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (docx(p("Pay."))[:-30], "cut off"),
        (docx("<w:p>"), "not well-formed"),
        (docx(p()), "no text"),
        (docx(p("&a;"), '<!DOCTYPE d [<!ENTITY a "text">]>'), "entities"),
        (docx("<w:sdt>" * 120 + "</w:sdt>" * 120), "nests"),
        (docx("<w:sdt>" * 900 + "</w:sdt>" * 900), "nests"),
    ],
    ids=["cut", "xml", "empty", "entity", "deep", "deeper"],
)
def test_broken_files(data, cause):
    with pytest.raises(InputError, match=f"filing.docx .*{cause}"):
        read_word(data, "filing.docx")


def test_unzipped_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", 10_000)
    with pytest.raises(InputError, match="unzips to more than"):
        read(p("a" * 20_000))
