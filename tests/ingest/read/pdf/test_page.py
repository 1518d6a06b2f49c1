"""One page: its fonts, its geometry, and how far its text layer can be trusted."""

import io
import pickle
import re

import pypdfium2
import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ruletrail.model.findings import Severity
from ruletrail.model.text.blocks import Style
from tests.helpers.pdfs import PROSE, Pdf, drawn, read, sheets, styled, text

EDIT = "The fee is $0.{--2--}{++7++}5 a lot."
pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))


def changed(pdf, change):
    document = pypdfium2.PdfDocument(pdf.data)
    change(document[0])
    document.save(file := io.BytesIO())
    return file.getvalue()


def ink_box(data):
    picture = pypdfium2.PdfDocument(data)[0].render().to_pil().convert("L")
    return picture.point(lambda grey: 255 * (grey < 200)).getbbox()


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_turned_and_cropped_pages_read_upright_with_boxes_as_shown(rotation, angle):
    pdf = Pdf(size=(600, 600))
    pdf.canvas.translate(300, 300)
    pdf.canvas.rotate(angle)
    pdf.canvas.translate(-300, -300)
    pdf.write(EDIT, 100, 200)
    pdf.write("It is due monthly.", 100, 230)
    data = changed(pdf, lambda page: (page.set_rotation(rotation), page.set_cropbox(20, 30, 590, 560)))
    assert text(data) == [EDIT, "It is due monthly."]
    lefts, tops, rights, bottoms = zip(*(s.box for b in read(data).blocks for s in b.spans), strict=True)
    assert (min(lefts), min(tops), max(rights), max(bottoms)) == pytest.approx(ink_box(data), abs=3.5)


def test_a_shrunken_page_in_a_form_gives_sizes_as_they_appear():
    pdf = Pdf()
    pdf.canvas.beginForm("page")
    pdf.write(EDIT)
    pdf.canvas.endForm()
    pdf.canvas.scale(0.5, 0.5)
    pdf.canvas.doForm("page")
    assert (text(pdf), read(pdf).blocks[0].size) == ([EDIT], 6)


def test_emphasis_and_scripts():
    pdf = Pdf()
    x = pdf.write("Bold ", y=100, font="Times-Bold")
    x = pdf.write("slanted ", x, 100, "Helvetica-Oblique")
    x = pdf.write("2", pdf.write("CO", x, 100), 102, points=8)
    pdf.write("st", pdf.write(" on the 1", x, 100), 96, points=8)
    assert text(pdf) == ["Bold slanted CO₂ on the 1st"]
    styles = Style.BOLD, Style.ITALIC, Style.SUBSCRIPT, Style.SUPERSCRIPT
    assert [styled(pdf, style) for style in styles] == [["Bold "], ["slanted "], ["2"], ["st"]]


def test_a_font_without_a_name_is_bold_if_its_own_header_says_so():
    pdfmetrics.registerFont(TTFont("VeraBold", "VeraBd.ttf"))
    pdf = Pdf(font="VeraBold")
    pdf.write("Delivery")
    name = b"BitstreamVeraSans-Bold"
    data = re.sub(rb"/Flags \d{6}", b"/Flags 000004", pdf.data.replace(name, b"F1".ljust(len(name))))
    assert styled(data, Style.BOLD) == ["Delivery"]


def test_a_ligature_is_its_letters():
    pdf = Pdf(font="Vera")
    pdf.write("The {--ﬁrst--} {++ﬂoor++} o{++ﬁ++}ce")
    assert text(pdf) == ["The {--first--} {++floor++} o{++fi++}ce"]


@pytest.mark.parametrize("between", [0, 8])
def test_text_printed_twice_is_bold_and_read_once(between):
    pdf = Pdf()
    pdf.write("Delivery", y=100)
    for index in range(between):
        pdf.write(f"Line {index}.", y=200 + 30 * index)
    pdf.write("Delivery", 72.3, 100)
    assert (text(pdf)[0], styled(pdf, Style.BOLD)) == ("Delivery", ["Delivery"])


@pytest.mark.parametrize("how", [{"mode": 3}, {"colour": (1, 1, 1)}, {"x": 700}, {"y": 500}])
def test_text_that_cannot_be_seen_is_left_out_with_a_note(how):
    pdf = Pdf()
    pdf.clip(0, 0, 900, 400)
    pdf.write("The fee is due.")
    pdf.write("Or it is not.", **how)
    assert text(pdf) == ["The fee is due."]
    assert [(f.severity, f.evidence[0].text) for f in read(pdf).findings] == [
        (Severity.NOTE, "Or it is not.")
    ]


def test_white_text_on_a_dark_ground_is_read():
    pdf = Pdf()
    pdf.box(70, 88, 200, 104, grey=0.2)
    pdf.write("Fee schedule", y=100, colour=(1, 1, 1))
    assert text(pdf) == ["Fee schedule"]


def raw_pdf(words):
    """A page in a font that numbers its glyphs and says nothing of them, after a line in a good font."""
    font = (
        b"/Subtype/Type0/BaseFont/X/Encoding/Identity-H/DescendantFonts[<</Subtype/CIDFontType2/BaseFont/X>>]"
    )
    content = b"BT/A 12 Tf 72 700 Td(The fee for each lot is )Tj/B 12 Tf<%s>Tj ET" % (b"0037" * words)
    return (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<<"
        b"/A<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>/B<</Type/Font%s>>>>>>>>endobj\n"
        b"4 0 obj<</Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>"
    ) % (font, len(content), content)


def test_a_glyph_without_a_character_is_not_passed_off_as_one():
    document = read(raw_pdf(1))
    assert drawn(document.blocks) == ["The fee for each lot is \ufffd"]
    assert [(finding.severity, finding.page) for finding in document.findings] == [(Severity.WARNING, 1)]


def test_a_page_of_such_glyphs_needs_ocr():
    assert sheets(raw_pdf(25))[0].scanned


def test_a_page_in_a_scrambled_font_needs_ocr():
    scrambled = "".join(chr(ord(letter) - 29) if letter.islower() else letter for letter in PROSE)
    assert sheets(Pdf().paragraph(scrambled))[0].scanned


@pytest.mark.parametrize(
    ("words", "mode", "scanned"), [("", 0, True), ("EX-000123", 0, True), (PROSE, 3, True), (PROSE, 0, False)]
)
def test_a_page_size_picture_needs_ocr_unless_real_text_is_printed_on_it(words, mode, scanned):
    pdf = Pdf()
    pdf.picture(0, 0, 612, 792)
    for line in pdf.wrap(words, 468, 468):
        pdf.write(line, mode=mode)
    assert sheets(pdf)[0].scanned is scanned


def test_letters_drawn_as_outlines_need_ocr():
    pdf = Pdf()
    for index in range(60):
        pdf.canvas.circle(72 + 7 * index, 700, 3, stroke=0, fill=1)
    assert sheets(pdf)[0].scanned


def test_a_blank_page_needs_none():
    assert not sheets(Pdf().new_page())[0].scanned


@pytest.mark.parametrize("cover", ["picture", "box", "line"])
def test_what_is_laid_over_text_is_one_warning_for_all_its_pages(cover):
    pdf = Pdf()
    for _ in range(3):
        getattr(pdf.paragraph(PROSE), cover)(72, 70, 540, 120)
        pdf.new_page()
    (finding,) = read(pdf).findings
    assert finding.message.startswith("A picture or drawing lies over text")
    assert finding.page == 1
    assert finding.message.endswith("This also applies to pages 2, 3.")


def test_a_signature_over_the_closing_and_a_picture_under_text_are_no_warning():
    pdf = Pdf()
    pdf.picture(72, 70, 300, 120)
    pdf.paragraph(PROSE).write("Sincerely,", y=200)
    pdf.picture(72, 190, 200, 230)
    assert read(pdf).findings == ()


def test_a_large_picture_among_text_is_a_warning():
    pdf = Pdf().paragraph(PROSE)
    pdf.picture(72, 400, 540, 520)
    assert [finding.box for finding in read(pdf).findings] == [(72, 400, 540, 520)]


@pytest.mark.parametrize("angle", [0, 45])
def test_a_watermark_is_furniture(angle):
    pdf = Pdf().paragraph(PROSE)
    pdf.canvas.translate(200, 660)
    pdf.canvas.rotate(angle)
    pdf.write("DRAFT", 0, 792, points=60, colour=(0.8, 0.8, 0.8))
    assert (text(pdf), drawn(read(pdf).furniture)) == ([PROSE], ["DRAFT"])


def test_a_sideways_legend_is_furniture_with_its_marks():
    pdf = Pdf().paragraph(PROSE)
    pdf.canvas.rotate(90)
    pdf.write("{++underlined++} is new; {--struck--} is gone", 100, 792 + 40)
    assert (text(pdf), drawn(read(pdf).furniture)) == (
        [PROSE],
        ["{++underlined++} is new; {--struck--} is gone"],
    )


def test_sideways_text_in_a_cell_stays_there():
    pdf = Pdf().table([["Product\n\n\n", ""], ["Oats for delivery", "5"]], (72, 200, 240))
    pdf.canvas.rotate(90)
    pdf.write("Limit", 792 - 135, 792 + 225)
    assert text(pdf) == ["Product\tLimit", "Oats for delivery\t5"]


def test_a_filled_in_field_is_read_in_its_place():
    pdf = Pdf()
    pdf.write("Filing date:", y=100)
    pdf.canvas.acroForm.textfield("May 1, 2030", x=140, y=689, width=100, height=14, borderWidth=0)
    assert text(pdf) == ["Filing date: May 1, 2030"]


def test_a_sheet_can_pass_between_processes():
    found = sheets(Pdf().table([["{++Oats++}", "5"], ["Rye", "6"]]))
    assert pickle.loads(pickle.dumps(found)) == found
