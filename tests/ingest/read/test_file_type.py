import io
import random
import zipfile

import pytest
from PIL import Image

from ruletrail.ingest.read.file_type import sniff
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.document import Medium
from ruletrail.model.errors import InputError
from tests.helpers.raw_pdfs import REDLINE, pdf


def zipped(*names, content=b"<a/>"):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in names:
            archive.writestr(name, content)
    return data.getvalue()


def picture(kind):
    data = io.BytesIO()
    Image.new("RGB", (8, 8)).save(data, kind)
    return data.getvalue()


def office_97(stream):
    return b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504) + stream.encode("utf-16-le")


WORD = zipped("[Content_Types].xml", "word/document.xml")
READABLE = {
    "PDF": (pdf(REDLINE), Medium.PDF),
    "PDF after a server's header": (b"Content-Type: application/pdf\r\n\r\n" + pdf(REDLINE), Medium.PDF),
    "Word": (WORD, Medium.WORD),
    "text about PDFs": (b"Each file starts with %PDF-1.7.", Medium.TEXT),
    "text that starts like a picture": (b"BM Futures Exchange, Rule 1", Medium.TEXT),
    "text with page breaks": (b"1\f2\f3\x1a", Medium.TEXT),
    "UTF-16": ("Rule 1 “¥”".encode("utf-16"), Medium.TEXT),
    "UTF-16 without its mark": ("Rule 1".encode("utf-16-be"), Medium.TEXT),
    "Windows-1252": ("§ 1 “fee”".encode("cp1252"), Medium.TEXT),
}
REFUSED = {
    "no bytes": (b"", "is empty"),
    "white space": (b"\xef\xbb\xbf \r\n", "is empty"),
    "doc": (office_97("WordDocument"), r"is an old Word file \(.doc\).*--convert-to docx"),
    "locked docx": (office_97("EncryptedPackage"), "is password-protected"),
    "RTF": (rb"{\rtf1\ansi Rule 1}", "is an RTF file.*save it as .docx"),
    "cut-off docx": (WORD[:-30], "is a Word or zip file that is cut off"),
    "zip of PDFs": (zipped("a.pdf", content=pdf(REDLINE)), "is a zip archive, not a Word file"),
    "xlsx": (zipped("[Content_Types].xml", "xl/workbook.xml"), "is an Excel workbook"),
    "odt": (zipped("mimetype", "content.xml"), "is an OpenDocument file"),
    "zeros": (bytes(4096), "is a binary file"),
    "noise": (random.Random(1).randbytes(4096), "is a binary file"),
    **{kind: (picture(kind), f"is a {kind} picture") for kind in ("PNG", "JPEG", "GIF", "TIFF", "BMP")},
}


@pytest.mark.parametrize("kind", READABLE)
def test_the_content_tells_the_type(kind):
    data, medium = READABLE[kind]
    assert sniff(data, "filing.xyz") is medium


@pytest.mark.parametrize("kind", REFUSED)
def test_any_other_file_is_refused_by_name_and_cause(kind):
    data, cause = REFUSED[kind]
    with pytest.raises(InputError, match=f"^filing.pdf {cause}"):
        read_bytes(data, "filing.pdf")
