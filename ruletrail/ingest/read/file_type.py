"""What a file is, told from its content and never from its name."""

import io
import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE

from ruletrail.model.document import Medium
from ruletrail.model.errors import InputError

_ZIP = b"PK\x03\x04"
_OFFICE_97 = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

PASSWORD = "password-protected. Open it with its password and save a copy without one."
_SAVE_AS = "Open it in Word and save it as .docx, or run: soffice --headless --convert-to docx FILE"
_READS = "ruletrail reads PDF, Word (.docx), HTML, Markdown and plain text."
_PICTURE = "Save or print it as a PDF, which is read as a scan."
_UNPACK = "Unpack it and give the files inside."

# How a file starts, and what to say of it.
_FOREIGN = (
    (rb"\s*\{\\rtf", f"an RTF file. {_SAVE_AS}"),
    (rb"<\?xml[^>]*>\s*<\?mso-application progid=.Word", f"a Word XML file. {_SAVE_AS}"),
    (rb"\xffWPC", f"a WordPerfect file. {_SAVE_AS}"),
    (rb"%!PS", "a PostScript file. Convert it to PDF first."),
    (rb"\x89PNG", f"a PNG picture. {_PICTURE}"),
    (rb"\xff\xd8\xff", f"a JPEG picture. {_PICTURE}"),
    (rb"GIF8[79]a", f"a GIF picture. {_PICTURE}"),
    (rb"II\*\0|MM\0\*", f"a TIFF picture. {_PICTURE}"),
    (rb"BM....\0\0\0\0", f"a BMP picture. {_PICTURE}"),
    (rb"RIFF....WEBP", f"a WebP picture. {_PICTURE}"),
    (rb"....ftyp(?:heic|heix|mif1|avif)", f"a photograph. {_PICTURE}"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|PK\x05\x06", f"a compressed archive. {_UNPACK}"),
    (rb"SQLite format 3\0", f"a database, perhaps a ruletrail library. {_READS}"),
)
# A stream that an Office 97 container names. Word also puts an encrypted .docx into one.
_OFFICE_STREAMS = (
    ("EncryptedPackage", PASSWORD),
    ("__substg1.0_", "an Outlook message. Save its attachments and give those."),
    ("WordDocument", f"an old Word file (.doc). {_SAVE_AS}"),
    ("Workbook", "an Excel workbook. Save it as a PDF first."),
)
# How the name of a part starts, in a zip file that is no Word file.
_ZIP_PARTS = (
    ("xl/", "an Excel workbook. Save it as a PDF first."),
    ("ppt/", "a PowerPoint file. Save it as a PDF first."),
    ("content.xml", f"an OpenDocument file. {_SAVE_AS}"),
)

HEADER_BYTES = 1024  # PDFium looks this far for the header, past what a mail or web server put before it
SAMPLE_BYTES = 65_536
MAX_CONTROL_SHARE = 0.02  # of the characters of a text; in compressed or random bytes it is 0.1
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def is_pdf(data: bytes) -> bool:
    start = data.find(b"%PDF-", 0, HEADER_BYTES + len(b"%PDF-"))
    if start < 0 or data.startswith((_ZIP, _OFFICE_97)):
        return False
    # A text may mention the header, but no object follows it there.
    return start == 0 or bool(re.search(rb"\d\s+obj\b", data[start : start + HEADER_BYTES]))


def sniff(data: bytes, name: str) -> Medium:
    """PDF, WORD or TEXT. Any other file raises an InputError that says what it is and what to do."""
    if is_pdf(data):
        return Medium.PDF
    if complaint := _complaint(data):
        raise InputError(f"{name} is {complaint}")
    return Medium.WORD if data.startswith(_ZIP) else Medium.TEXT


def _complaint(data: bytes) -> str | None:
    if data.startswith(_ZIP):
        return _zip_complaint(data)
    if data.startswith(_OFFICE_97):
        named = (what for stream, what in _OFFICE_STREAMS if stream.encode("utf-16-le") in data)
        return next(named, f"an old Office file, such as a .doc. {_SAVE_AS}")
    sample = data[:SAMPLE_BYTES].removeprefix(BOM_UTF8)
    for start, what in _FOREIGN:
        if re.match(start, sample, re.DOTALL):
            return what
    text = _rough_text(sample)
    if not text.strip() and len(data) <= SAMPLE_BYTES:
        return "empty."
    if len(_CONTROL.findall(text)) > MAX_CONTROL_SHARE * len(text):
        return f"a binary file of an unknown kind. {_READS}"
    return None


def _rough_text(sample: bytes) -> str:
    """Decoded well enough to count control characters."""
    if sample.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return sample.decode("utf-16", "replace")
    for high, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if high.count(0) > 0.8 * len(high):  # Latin letters in UTF-16 without its mark
            return sample.decode(encoding, "replace")
    return sample.decode("latin-1")


def _zip_complaint(data: bytes) -> str | None:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return "a Word or zip file that is cut off or damaged. Get a fresh copy."
    if any(part.flag_bits & 1 for part in parts):
        return f"a password-protected zip file. {_UNPACK}"
    names = [part.filename.replace("\\", "/").lower() for part in parts]
    if any(name.startswith("word/") and name.endswith(".xml") for name in names):
        return None
    for start, what in _ZIP_PARTS:
        if any(name.startswith(start) for name in names):
            return what
    return None if "[content_types].xml" in names else f"a zip archive, not a Word file. {_UNPACK}"
