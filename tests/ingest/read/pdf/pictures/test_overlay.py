import io
from dataclasses import replace

import pdfplumber
import pytest
from pdfminer.pdftypes import resolve_all
from pdfminer.utils import decode_text
from PIL import Image, ImageChops

from ruletrail.ingest.read.pdf.pictures.overlay import overlay
from ruletrail.ingest.read.pdf.pictures.page_picture import MAX_PIXELS, page_image
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import InputError, NotFoundError, UsageError
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style
from tests.helpers.raw_pdfs import REDLINE, line, pdf

BLANK = Document("a.pdf", Medium.PDF, ())


def picture(data, scale=1):
    return Image.open(io.BytesIO(page_image(data, 1, scale)[0])).convert("RGB")


def words(data, above=770):
    with pdfplumber.open(io.BytesIO(data)) as drawn:
        return [
            [word["text"] for word in page.extract_words() if word["top"] < above] for page in drawn.pages
        ]


def span(top, mark=Mark.KEPT, style=Style.PLAIN, page=1):
    return Span("Fee", mark, style, page, (100, top, 160, top + 10))


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_mark_is_drawn_over_its_text_on_a_rotated_and_cropped_page(rotation):
    # The content also leaves a scale in force, which must not reach what is drawn after it.
    data = pdf(line("Fee") + "2 0 0 2 0 0 cm", page=f"/Rotate {rotation} /CropBox [30 200 500 750]")
    document = read_bytes(data, "a.pdf")
    ink = ImageChops.invert(picture(data)).getbbox()
    drawn = ImageChops.difference(picture(overlay(data, document)), picture(overlay(data, BLANK))).getbbox()
    assert all(0 < abs(edge - inked) < 12 for edge, inked in zip(drawn, ink, strict=True))
    assert drawn[0] < ink[0] < ink[2] < drawn[2] and drawn[1] < ink[1] < ink[3] < drawn[3]


def test_each_conclusion_has_a_sign_as_well_as_a_colour():
    marks = span(100), span(120, Mark.INSERTED), span(140, Mark.DELETED), span(160, style=Style.DOUBTFUL)
    blocks = Block(Kind.HEADING, (span(60),)), Block(spans=(*marks, span(60, page=2)))
    document = replace(BLANK, blocks=blocks, furniture=(Block(spans=(span(20),)),))
    assert words(overlay(pdf("", ""), document)) == [["X", "H", "P", "+", "–", "?"], ["…P"]]


def test_the_page_keeps_its_text_and_gains_a_key():
    (page,) = words(overlay(pdf(REDLINE), BLANK), above=792)
    assert " ".join(page).startswith("The fee is $0.275 a lot. + inserted – deleted ± added, then deleted")


def test_a_finding_has_a_label_and_a_comment_with_its_message():
    boxed = Finding(FindingKind.DOUBTFUL_MARK, Severity.WARNING, "Is “¥” new?", 1, (100, 100, 160, 110))
    whole = Finding(FindingKind.UNREADABLE, Severity.NOTE, "No legend.")
    data = overlay(pdf(""), replace(BLANK, findings=(boxed, whole)))
    assert words(data) == [["!", "unreadable:", "No", "legend.", "!", "doubtful-mark"]]
    with pdfplumber.open(io.BytesIO(data)) as drawn:
        comments = [decode_text(note["Contents"]) for note in resolve_all(drawn.pages[0].page_obj.annots)]
    assert comments == ["warning: Is “¥” new?", "note: No legend."]


def test_only_a_pdf_has_an_overlay():
    with pytest.raises(UsageError, match=r"a\.md is not a PDF"):
        overlay(b"Text.", replace(BLANK, name="a.md"))


def test_a_page_image_is_the_page_as_a_viewer_shows_it():
    png, width, height = page_image(pdf(REDLINE, page="/Rotate 90 /CropBox [0 0 300 400]"), 1, 2)
    assert (Image.open(io.BytesIO(png)).size, width, height) == ((800, 600), 400, 300)


def test_a_huge_page_image_is_scaled_down():
    png, *_ = page_image(pdf("", box="0 0 14000 14000"), 1, 2)
    assert Image.open(io.BytesIO(png)).width ** 2 == pytest.approx(MAX_PIXELS, rel=0.001)


@pytest.mark.parametrize(
    ("data", "page", "scale", "error"),
    [
        (pdf(""), 0, 1, NotFoundError),
        (pdf(""), 2, 1, NotFoundError),
        (pdf(""), 1, float("nan"), UsageError),
        (b"Text.", 1, 1, InputError),
    ],
    ids=["page 0", "past the end", "no scale", "no PDF"],
)
def test_a_page_image_that_cannot_be_had(data, page, scale, error):
    with pytest.raises(error, match=r"page|not a PDF"):
        page_image(data, page, scale)
