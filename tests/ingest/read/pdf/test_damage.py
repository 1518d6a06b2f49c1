import io
import zlib

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from ruletrail.ingest.reader import read_bytes, read_many
from ruletrail.model.errors import InputError
from tests.helpers.blocks import marked
from tests.helpers.raw_pdfs import REDLINE, REDLINE_READ, line, outcomes, pdf

WHOLE = pdf(REDLINE)
CUT_OFF = "a.pdf is cut off: the end of the PDF is missing. Get a fresh copy."


def encrypted(password):
    data = io.BytesIO()
    canvas = Canvas(data, encrypt=StandardEncryption(password, "owner", canModify=0, canCopy=0))
    canvas.drawString(72, 700, "The fee is due.")
    canvas.save()
    return data.getvalue()


def messages(data):
    return [finding.message for finding in read_bytes(data, "a.pdf").findings]


def test_a_pdf_cut_off_anywhere_is_refused():
    cuts = [("a.pdf", WHOLE[:size]) for size in range(9, len(WHOLE) - len("\n%%EOF"), 7)]
    assert set(outcomes(read_many(cuts))) == {CUT_OFF}


def test_a_cut_off_revision_does_not_pass_for_the_one_before():
    data = WHOLE + b"5 0 obj\n<< /Length 90 >>\nstream\nBT /F 10 Tf"
    assert len(pypdfium2.PdfDocument(data)) == 1
    assert outcomes(read_many([("a.pdf", data)])) == [CUT_OFF]


def test_a_pdf_shorter_than_it_says_is_cut_off():
    assert outcomes(read_many([("a.pdf", pdf(REDLINE, more=["<< /Linearized 1 /L 90000 >>"]))])) == [CUT_OFF]


@pytest.mark.parametrize("data", [WHOLE + bytes(500), WHOLE + b"<html>Thank you</html>"])
def test_a_harmless_ending_is_no_damage(data):
    document = read_bytes(data, "a.pdf")
    assert (marked(document.blocks), document.findings) == ([REDLINE_READ], ())


def test_a_repair_is_a_warning():
    (message,) = messages(WHOLE.replace(b"1 0 obj", b"% moves every object\n1 0 obj"))
    assert message.startswith("a.pdf is damaged: its index had to be rebuilt")


def test_spoilt_content_is_a_warning():
    packed = zlib.compress(line("The fee is waived.").encode())
    found = messages(pdf(REDLINE, packed[:20] + bytes(8) + packed[28:]))
    assert any(message.startswith("a.pdf is damaged: some of its content cannot") for message in found)


def test_a_missing_page_is_refused():
    with pytest.raises(InputError, match=r"a\.pdf is damaged: page 2 is missing"):
        read_bytes(pdf(REDLINE, REDLINE).replace(b"6 0 R]", b"9 0 R]"), "a.pdf")


def test_a_pdf_without_pages_is_refused():
    with pytest.raises(InputError, match=r"a\.pdf is a damaged PDF, or one without pages"):
        read_bytes(pdf(), "a.pdf")


def test_a_password_is_refused_but_a_lock_on_editing_is_not():
    assert outcomes(read_many([("a.pdf", encrypted("secret")), ("b.pdf", encrypted(""))])) == [
        "a.pdf is password-protected. Open it with its password and save a copy without one.",
        "The fee is due.",
    ]
    assert messages(encrypted("")) == []


def test_an_attached_exhibit_is_not_passed_over_in_silence():
    data = io.BytesIO()
    with pypdfium2.PdfDocument(WHOLE) as letter:
        for name in ("Exhibit A.pdf", "print.joboptions"):
            letter.new_attachment(name).set_data(b"content")
        letter.save(data)
    assert messages(data.getvalue()) == [
        "a.pdf has attachments, which were not read: Exhibit A.pdf. To include them, save them as files."
    ]
