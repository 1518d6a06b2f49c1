"""A Word letter to fill in, and counsel's own letter joined to the exhibit."""

import io
import zipfile
from datetime import date

import docx
import pypdfium2
import pytest
from PIL import Image

import ruletrail
from ruletrail import Block, InputError, Span, UsageError
from ruletrail.drafting.api import cover_letter
from ruletrail.drafting.letter.statements import Statements
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.text.blocks import Kind, Style
from ruletrail.render.pdf.writer import write_pdf
from ruletrail.render.report import Report, Section, Text
from ruletrail.render.word.writer import write_word
from tests.helpers.draft_book import EFFECTIVE, LETTER, edited, letter, printed

SAID = [
    "March 3, 2025",
    "Secretary\nCommodity Futures Trading Commission",
    "Re: Submission No. 25-07",
    "Dear Secretary:",
    "Heron Grain Exchange, Inc. (“HGX”) certifies under Commission Regulation 40.6(a) an amendment to "
    "Rule 504, shown in Exhibit A. It will become effective on March 24, 2025.",
    *(LETTER[key] for key in ("analysis", "certification", "website_posting", "opposing_views")),
]
NOTE = "The cost study is on file."


@pytest.fixture
def fee(library):
    return edited(library, "504", "$0.50", "$0.75")


def report(said):
    cited = (
        Span("The fee is "),
        Span("not", style=Style.ITALIC),
        Span(" a tax."),
        Span("1", style=Style.SUPERSCRIPT),
    )
    note = Block(Kind.FOOTNOTE, (Span("1", style=Style.SUPERSCRIPT), Span(f" {NOTE}")))
    blocks = (*(Block(spans=(Span(text),)) for text in said), Block(spans=cited), note)
    return Report("Letter", (Section(parts=(Text(blocks),)),), plain=True)


def on_letterhead(*edits):
    said = "\0".join(SAID)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        said = said.replace(old, new)
    document = docx.Document(io.BytesIO(write_word(report(said.split("\0")))))
    head = document.sections[0].header.paragraphs[0]
    Image.new("RGB", (40, 20), "navy").save(logo := io.BytesIO(), "PNG")
    head.add_run("Heron Grain Exchange, One Quay Street").add_picture(logo)
    document.add_paragraph("• It covers the cost of inspection.")
    document.add_paragraph("Sincerely,")
    document.save(buffer := io.BytesIO())
    return "letter.docx", buffer.getvalue()


def joined(library, draft, own_letter, format="docx"):
    return ruletrail.exhibit(library, draft, letter=own_letter, format=format)


def check_ingests(own, made, tmp_path):
    (tmp_path / "filing").write_bytes(made.data)
    own.ingest(tmp_path / "filing")
    assert own.filing("25-07").effective.day == date(2025, 3, 24)
    assert "fee of $0.75" in own.show("504", EFFECTIVE).text
    assert own.review("25-07").findings == ()


def test_a_word_letter_is_kept_whole_and_the_exhibit_has_its_own_section(own, fee, tmp_path):
    name, data = on_letterhead()
    made = joined(own, fee, (name, data))
    assert made.warnings == ()
    before, after = (zipfile.ZipFile(io.BytesIO(file)) for file in (data, made.data))
    touched = {part for part in before.namelist() if before.read(part) != after.read(part)}
    assert {part for part in touched if "rels" not in part} == {
        "[Content_Types].xml",
        "word/document.xml",
        "word/styles.xml",
    }
    first, second = docx.Document(io.BytesIO(made.data)).sections
    assert [s.header.paragraphs[0].text for s in (first, second)] == [
        "Heron Grain Exchange, One Quay Street",
        "",
    ]
    check_ingests(own, made, tmp_path)


def test_a_word_letter_in_a_pdf_keeps_its_words_and_says_what_it_loses(own, fee, tmp_path):
    made = joined(own, fee, on_letterhead(), "pdf")
    (warning,) = made.warnings
    assert "not the design of its letterhead" in warning
    blocks = read_bytes(made.data, "filing").blocks
    texts = [block.text for block in blocks]
    assert {"Heron Grain Exchange, One Quay Street", "• It covers the cost of inspection."} <= set(texts)
    assert any(NOTE in text for text in texts)
    assert [s.text.strip() for b in blocks for s in b.spans if Style.ITALIC in s.style] == ["not"]
    check_ingests(own, made, tmp_path)


def test_a_pdf_letter_is_joined_as_it_is(own, fee, tmp_path):
    pdf = "letter.pdf", write_pdf(report(SAID))
    made = joined(own, fee, pdf, "pdf")
    assert made.warnings == ()
    with pytest.raises(UsageError, match="is a PDF, so the filing must be one too"):
        joined(own, fee, pdf)
    check_ingests(own, made, tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (LETTER["opposing_views"], "That is all.", "The letter lacks an account of opposing views"),
        ("March 24", "March 10", "is too soon"),
        ("Rule 504", "Rule 503", "The exhibit changes Rule 504, which the letter does not name"),
        ("Exhibit A", "Appendix 2", "refers to Appendix 2, but the exhibit is headed “EXHIBIT A”"),
        ("No. 25-07", "No. [insert number]", "placeholder: “[insert number]”"),
        ("Re: Submission No. 25-07", "Re: Fees", "does not seem to give a submission number"),
    ],
)
def test_the_letter_is_checked(library, fee, old, new, said):
    assert said in " ".join(joined(library, fee, on_letterhead(old, new)).warnings)


def test_tracked_changes_are_not_filed(library, fee):
    marked = report(SAID)._replace(
        sections=(Section(parts=(Text((Block(spans=(Span("Hello", ruletrail.Mark.INSERTED),)),)),)),)
    )
    with pytest.raises(InputError, match=r"letter\.docx has tracked changes"):
        joined(library, fee, ("letter.docx", write_word(marked)))


def test_a_damaged_letter(library, fee):
    with pytest.raises(InputError, match=r"letter\.docx is"):
        joined(library, fee, ("letter.docx", on_letterhead()[1][:900]))


def test_the_letter_to_fill_in_has_the_facts_and_prompts_for_the_rest(own, fee, tmp_path):
    data = cover_letter(own, fee, Statements(date(2025, 3, 3), submission="25-07"))
    document = docx.Document(io.BytesIO(data))
    text = " ".join(paragraph.text for paragraph in document.paragraphs)
    assert "effective on March 18, 2025" in text and "amends Rule 504 (Fees)" in text
    said = " ".join(joined(own, fee, ("l.docx", data)).warnings)
    assert "still contains drafting notes or placeholders" in said and "still has highlighting" in said

    answers = {
        "core principles": "analysis",
        "with the Act": "certification",
        "website": "website_posting",
        "opposing": "opposing_views",
    }
    for run in (run for paragraph in document.paragraphs for run in paragraph.runs):
        if run.font.highlight_color:
            run.text = next((LETTER[key] for words, key in answers.items() if words in run.text), "Barley")
            run.font.highlight_color = None
        run.text = run.text.replace("March 18", "March 24")
    document.save(buffer := io.BytesIO())
    made = joined(own, fee, ("l.docx", buffer.getvalue()))
    assert made.warnings == ()
    check_ingests(own, made, tmp_path)


def test_a_product_filing_prints_its_terms_whole(own, tmp_path):
    draft = edited(own, "502, 504, Person", "(b) No fee", "(b) Delivery is under Rule 505.\n\n(c) No fee")
    facts = letter(route="40.2", referenced_contract="It is not a referenced contract.")
    lines = printed(own, draft, letter=facts)
    assert [line for line in lines if line.startswith("Rule 5")] == [
        "Rule 502 Position Limits", "Rule 504 Fees", "Rule 505 Delivery Points",
    ]  # fmt: skip
    assert "* * *" not in lines and "Person" not in lines
    (tmp_path / "filing").write_bytes(joined(own, draft, facts, "pdf").data)
    own.ingest(tmp_path / "filing")
    assert [amendment.rule for amendment in own.filing("25-07").changes] == ["504"]


def test_a_word_letter_in_a_pdf_leaves_room_to_sign(library, fee):
    closing = on_letterhead("Dear Secretary:", "Dear Secretary:\0Yours truly,\0\nBy: ____________")
    page = pypdfium2.PdfDocument(joined(library, fee, closing, "pdf").data)[0].get_textpage()
    dear, yours, by = (page.get_charbox(page.search(w).get_next()[0])[1] for w in ("Dear", "Yours", "By:"))
    assert yours - by > 1.5 * (dear - yours)
