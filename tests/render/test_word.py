import io
import zipfile
from dataclasses import replace

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from ruletrail.ingest.reader import read_bytes
from ruletrail.model.text.blocks import Block, Cell, Kind, Mark, Span, Style
from ruletrail.model.text.critic_markup import from_critic
from ruletrail.model.text.views import accept, reject
from ruletrail.render.output import render
from ruletrail.render.report import Marks, Report, Section, Text, words
from ruletrail.render.word.writer import write_word
from ruletrail.render.word.xml import W
from tests.helpers.answers import (
    ANSWERS,
    BOOK,
    COMPARISON,
    HOSTILE,
    REVIEW,
    moved,
    plain_report,
    provision,
    table,
)
from tests.helpers.blocks import blocks, marked
from tests.helpers.libreoffice import rejected_and_accepted

NOTED = (
    Block(spans=(Span("The fee is $500"), Span("7", style=Style.SUPERSCRIPT), Span(" a year."))),
    Block(Kind.FOOTNOTE, (Span("7", style=Style.SUPERSCRIPT), *from_critic(" Paid {--late--}{++early++}."))),
)
REDLINE = (
    provision("(a) The fee is $0.{--2--}{++7++}5.", "(a)"),
    provision("{++(b) A new paragraph.++}", "(b)"),
    provision("({--b--}{++c++}) Relettered.", "(c)"),
    *blocks("{--An old paragraph.--}"),
    Block(spans=words("Split here. "), break_mark=Mark.INSERTED),
    Block(spans=words("Joined here. "), break_mark=Mark.DELETED),
    *blocks("The end of it."),
    moved("{--This moves down.--}"),
    Block(spans=(Span("Never "), Span("ever ", Mark.CANCELLED), Span("there."))),
    moved("{++This moves down.++}"),
    *blocks("Before the table."),
    *table("Product\tFee\n{--Oats--}\t{--$1--}\nWheat\t{--$2--}{++$3++}\n{++Rye++}\t{++$4++}"),
    *blocks("Between tables."),
    *table("{++All++}\t{++new++}\n{++1++}\t{++2++}"),
    *blocks("Last."),
)


def part(data, name="word/document.xml"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read(name))


def found(data, path, name="word/document.xml"):
    return part(data, name).xpath(path, namespaces={"w": W})


def lines(view):
    return ["\t".join(" ".join(cell.split()) for cell in block.text.split("\t")) for block in view]


def test_libreoffice_rejects_to_the_old_text_and_accepts_to_the_new(libreoffice, tmp_path):
    data = write_word(plain_report(REDLINE))
    old, new = rejected_and_accepted(libreoffice, data, tmp_path)
    assert old == lines(reject(REDLINE))
    assert new == lines(accept(REDLINE))


@pytest.mark.parametrize("tracked", [True, False])
def test_our_reader_finds_the_same_marks(tracked):
    redline = [block for block in REDLINE if "Never" not in block.text]
    read = read_bytes(write_word(plain_report(redline), tracked), "redline.docx")
    assert [line.strip() for line in marked(read.blocks)] == [line.strip() for line in marked(redline)]


def test_a_move_is_two_ends_with_one_name():
    data = write_word(plain_report(REDLINE))
    assert (
        found(data, "//w:moveFrom//w:t/text()")
        == found(data, "//w:moveTo//w:t/text()")
        == ["This moves down."]
    )
    assert found(data, "//w:moveFromRangeStart/@w:name") == found(data, "//w:moveToRangeStart/@w:name")


def test_half_a_move_is_a_deletion():
    data = write_word(plain_report([moved("{--Gone to another rule.--}")]))
    assert found(data, "//w:del//w:delText/text()") == ["Gone to another rule."]
    assert not found(data, "//w:moveFrom")


def test_drawn_marks_are_no_revisions():
    data = render(COMPARISON, "docx", tracked=False)
    assert not found(data, "//w:ins | //w:del")
    assert found(data, "//w:r[w:rPr/w:strike]/w:t/text()") == ["400", "$0.25"]
    assert found(data, "//w:r[w:rPr/w:u]/w:t/text()") == ["401", "$0.75"]


def test_a_house_style_chooses_the_lines():
    marks = Marks(inserted="double", deleted="plain", colour=False)
    data = write_word(plain_report(blocks("{--[old]--} {++new++}"), marks=marks), tracked=False)
    assert found(data, "//w:u/@w:val") == ["double"]
    assert not found(data, "//w:strike | //w:color")


def test_a_memo_has_nothing_to_accept():
    assert not found(render(REVIEW, "docx"), "//w:ins | //w:del")


def test_a_footnote_is_real_and_keeps_its_number():
    data = write_word(plain_report(NOTED))
    assert found(data, "//w:r[w:footnoteReference]/w:t/text()") == ["7"]
    assert "Paid" not in "".join(found(data, "//w:t/text()"))
    assert marked(read_bytes(data, "noted.docx").blocks) == marked(NOTED)


def test_a_footnote_that_nothing_cites_stays_in_the_text():
    data = write_word(plain_report([*blocks("No citation."), NOTED[1]]))
    assert "".join(found(data, "//w:t/text()")) == "No citation.7 Paid early."


def test_a_book_has_styles_repeated_headers_and_links_that_lead_somewhere():
    data = render(BOOK, "docx")
    styles = {
        paragraph.text: paragraph.style.name for paragraph in docx.Document(io.BytesIO(data)).paragraphs
    }
    assert styles["Rulebook as of April 1, 2026"] == "Title"
    assert styles["Chapter 4. Trading"] == "Heading 1"
    assert styles["Rule 401. Fees"] == "Heading 2"
    assert styles["(i) \tThe fee is due monthly."] == "Provision 2"
    assert found(data, "//w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Product", "Fee"]
    targets = found(data, "//w:hyperlink/@w:anchor")
    assert len(targets) == 5
    assert set(targets) <= set(found(data, "//w:bookmarkStart/@w:name"))
    assert found(data, "//w:t/text()", "word/header.xml") == ["LAKE rulebook as of April 1, 2026"]
    assert found(data, "//w:instrText/text()", "word/footer.xml") == [" PAGE "]


def test_a_plain_report_has_only_its_sections_and_its_properties():
    sections = (Section(parts=(Text(blocks("Dear Secretary:")),)), Section(words("Exhibit A"), new_page=True))
    data = write_word(Report("Filing", sections, plain=True, properties=(("draft", "a<b"),)))
    assert found(data, "//w:t/text()") == ["Dear Secretary:", "Exhibit A"]
    assert found(data, "//w:p[w:pPr/w:pageBreakBefore]//w:t/text()") == ["Exhibit A"]
    assert [(p.get("name"), p[0].text) for p in part(data, "docProps/custom.xml")] == [("draft", "a<b")]


def test_markup_and_control_characters_stay_text():
    data = write_word(plain_report(blocks(HOSTILE + "\x00")))
    assert found(data, "//w:t/text()") == [HOSTILE + "\ufffd"]


def test_a_merged_cell_spans_and_a_short_row_is_filled():
    rows = (Block(Kind.ROW, cells=(Cell(words("Both"), 2),)), Block(Kind.ROW, cells=(Cell(words("One")),)))
    data = write_word(plain_report(rows))
    assert found(data, "//w:gridSpan/@w:val") == ["2"]
    assert [len(row.findall(f"{{{W}}}tc")) for row in found(data, "//w:tr")] == [1, 2]


# The order of children in ECMA-376, for the elements that ruletrail writes. Word refuses any other.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl "
    "pBdr shd tabs spacing ind jc outlineLvl rPr",
    "rPr": "ins del rStyle rFonts b i caps strike dstrike color spacing sz highlight u vertAlign lang",
    "tblPr": "tblStyle tblW tblInd tblBorders tblLayout tblCellMar",
    "trPr": "cantSplit tblHeader ins del",
    "tcPr": "tcW gridSpan",
    "tbl": "tblPr tblGrid tr",
    "tr": "trPr tc",
    "tc": "tcPr p",
    "style": "name basedOn next qFormat pPr rPr tblPr",
    "sectPr": "headerReference footerReference pgSz pgMar titlePg",
    "settings": "trackRevisions updateFields footnotePr compat",
}


@pytest.mark.parametrize("answer", [*ANSWERS, replace(ANSWERS[0], blocks=REDLINE + NOTED)])
@pytest.mark.parametrize("tracked", [True, False])
def test_the_xml_is_as_word_demands(answer, tracked):
    data = render(answer, "docx", tracked=tracked)
    for name in ("document", "footnotes", "styles", "settings"):
        for element in part(data, f"word/{name}.xml").iter():
            if order := ORDER.get(etree.QName(element).localname):
                places = [order.split().index(etree.QName(child).localname) for child in element]
                assert places == sorted(places)
    ids = found(data, "//*[@w:author]/@w:id | //w:bookmarkStart/@w:id")
    assert len(ids) == len(set(ids))
    assert not found(data, "//w:del//w:t | //w:delText[not(ancestor::w:del)] | //w:pPr[preceding-sibling::*]")
    used = found(data, "//w:pStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= set(found(data, "//w:style/@w:styleId", "word/styles.xml"))


MARKS = st.sampled_from([Mark.KEPT, Mark.INSERTED, Mark.DELETED])
SPANS = st.lists(st.builds(Span, st.sampled_from(["fee", "a b", "<&>"]), MARKS), min_size=1, max_size=3).map(
    tuple
)
ROWS = st.builds(Block, st.just(Kind.ROW), cells=st.tuples(st.builds(Cell, SPANS), st.builds(Cell, SPANS)))


@settings(max_examples=150)
@given(st.lists(st.builds(Block, spans=SPANS, break_mark=MARKS) | ROWS, min_size=1, max_size=5))
def test_any_tracked_redline_reads_back_to_the_same_two_texts(redline):
    read = read_bytes(write_word(plain_report(redline)), "any.docx").blocks
    assert lines(reject(read)) == lines(reject(redline))
    assert lines(accept(read)) == lines(accept(redline))


def test_a_table_too_wide_for_word_is_set_in_bands():
    row = Block(Kind.ROW, cells=tuple(Cell((Span(f"c{number}"),)) for number in range(70)))
    data = write_word(Report("Wide", (Section(parts=(Text((row,)),)),), plain=True))
    bands = [[cell.text for cell in table.rows[0].cells] for table in docx.Document(io.BytesIO(data)).tables]
    assert bands == [[f"c{number}" for number in numbers] for numbers in (range(63), range(63, 70))]


def test_the_first_row_of_a_long_table_stays_with_the_second():
    data = write_word(plain_report(blocks("Month\tLimit\n" + "May\t500\n" * 40)))
    assert [bool(row.findall(f".//{{{W}}}keepNext")) for row in found(data, "//w:tr")[:2]] == [True, False]
