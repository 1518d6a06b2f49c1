import lxml.html

from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.render.html import blocks_html
from ruletrail.render.output import render
from tests.helpers.answers import BOOK, COMPARISON, HOSTILE, moved, provision, table, version
from tests.helpers.blocks import blocks


def page(answer):
    return lxml.html.fromstring(render(answer, "html"))


def test_marks_are_ins_and_del():
    assert blocks_html(blocks("$0.{--2--}{++7++}5")) == '<p class="changed">$0.<del>2</del><ins>7</ins>5</p>'


def test_a_move_says_so():
    assert '<ins class="moved" title="Moved here">Here.</ins>' in blocks_html([moved("{++Here.++}")])


def test_renumbering_shows_in_the_heading():
    (heading,) = page(COMPARISON).xpath("//h2")
    assert (heading.findtext("del"), heading.findtext("ins")) == ("400", "401")


def test_in_a_redline_only_additions_are_underlined():
    house_style = Block(spans=(Span("Fees", style=Style.UNDERLINE),))
    assert "<u>" in blocks_html([house_style])
    assert "<u>" not in blocks_html([house_style, *blocks("{++New.++}")])


def test_a_fragment_takes_links_and_gives_provisions_ids():
    found = [provision("(a) See 402.", "(a)"), provision("(a) Again.", "(a)")]
    html = blocks_html(
        found, links=lambda text: [(4, 7, '/r?a="1"')] if "402" in text else [], anchor="rule-1"
    )
    assert html.splitlines() == [
        '<p id="rule-1--a" class="depth-1 labelled"><span class="label">(a) </span>'
        'See <a href="/r?a=&quot;1&quot;">402</a>.</p>',
        '<p id="rule-1--a_2" class="depth-1 labelled"><span class="label">(a) </span>Again.</p>',
    ]


def test_a_table_has_its_header_and_whole_rows_marked():
    fragment = lxml.html.fromstring(blocks_html(table("Product\tFee\n{++Rye++}\t{++$4++}")))
    assert fragment.xpath("//thead//th/text()") == ["Product", "Fee"]
    assert fragment.xpath("//tbody/tr/@class") == ["inserted"]


def test_a_book_links_only_the_rules_that_it_has():
    book = page(BOOK)
    links = [(link.text, link.get("href")) for link in book.xpath("//section//a")]
    assert links == [("402(b)", "#rule-402--b"), ("401", "#rule-401")]
    assert {href[1:] for href in book.xpath("//@href")} <= set(book.xpath("//@id"))


def test_a_page_needs_nothing_else_and_runs_nothing():
    hostile = page(version(title=HOSTILE, found=blocks(HOSTILE), caveats=(HOSTILE,), source=HOSTILE))
    assert not hostile.xpath("//script | //link | //@src | //@style")
    assert hostile.text_content().count(HOSTILE) == 5


def test_doubtful_words_are_highlighted_and_named():
    rule = page(version(found=[Block(spans=(Span("Fee "), Span("$8", style=Style.OCR | Style.DOUBTFUL)))]))
    assert rule.xpath("//mark/text()") == ["$8"]
    assert "OCR was not sure of “$8”." in rule.text_content()
