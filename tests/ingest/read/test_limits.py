import io
import os
import re
import zipfile
import zlib
from pathlib import Path

import docx
import pytest

from ruletrail.ingest.read import limits
from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.ingest.reader import load, read_bytes, read_many
from ruletrail.model.errors import InputError
from tests.helpers.raw_pdfs import REDLINE, REDLINE_READ, line, outcomes, pdf, stream


@pytest.fixture(autouse=True)
def memory_cap(monkeypatch):
    """Less than any of these files would take if it were unpacked before it is refused."""
    monkeypatch.setattr(limits, "MAX_MEMORY_BYTES", 200 * MEGABYTE)


def refusal(data):
    """The message for a file, which must not stop the one after it."""
    message, after = outcomes(read_many([("big", data), ("next.pdf", pdf(REDLINE))]))
    assert after == REDLINE_READ
    return message


def test_too_many_bytes_are_refused_unread(tmp_path):
    (path := tmp_path / "big.pdf").touch()
    os.truncate(path, 1000 * limits.MAX_BYTES)
    with pytest.raises(InputError, match=r"big\.pdf is larger than the limit of 256 MB"):
        load(path)
    assert refusal(bytes(limits.MAX_BYTES + 1)) == "big is larger than the limit of 256 MB."


def test_too_many_pages():
    assert refusal(pdf(*[b""] * 10_001)) == "big has 10,001 pages; the limit is 10,000. Split it."


def test_too_large_a_page():
    message = "Page 1 of big measures 1,000 by 11 inches; the limit is 200 a side."
    assert refusal(pdf(REDLINE, box="0 0 72000 792")) == message


def test_a_pdf_that_unzips_to_too_much():
    packer = zlib.compressobj(1)
    spaces = b"".join(packer.compress(b" " * MEGABYTE) for _ in range(257)) + packer.flush()
    assert refusal(pdf(spaces)) == "big holds content that unzips to more than the limit of 256 MB."


def test_a_word_file_that_unzips_to_too_much():
    blank, data = io.BytesIO(), io.BytesIO()
    docx.Document().save(blank)
    with (
        zipfile.ZipFile(blank) as parts,
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, True, 1) as archive,
    ):
        for name in parts.namelist():
            with archive.open(name, "w") as part:
                part.write(parts.read(name))
                part.writelines([b" " * MEGABYTE] * 257 * (name == "word/document.xml"))
    assert re.match("big.* 256 MB", refusal(data.getvalue()))


def test_too_deep_a_nesting():
    assert re.match("big.* nest", refusal(b"<html><body>" + b"<table><tr><td>" * 5000 + b"The fee is due."))


def nested_forms(depth, calls=1):
    """A page that draws a form, which draws the next so many times, and the last has text."""
    form = "/Subtype /Form /BBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> /XObject << /X {} 0 R >> >>"
    contents = ["/X Do " * calls] * (depth - 1) + [line("Fee")]
    forms = [stream(content, form.format(number)) for number, content in enumerate(contents, 5)]
    return pdf("/X Do", resources="/XObject << /X 4 0 R >>", more=forms)


def test_forms_are_read_to_the_limit_and_refused_beyond_it():
    assert outcomes([read_bytes(nested_forms(32), "a.pdf")]) == ["Fee"]
    assert refusal(nested_forms(60)) == "Page 1 of big nests its contents more than 32 deep."


def test_a_small_pdf_that_fills_the_memory():
    data = nested_forms(11, calls=10)
    message = "big could not be read: it needs more memory than is available (the limit is 200 MB)."
    assert refusal(data) == message


def test_three_thousand_pages_are_read_within_the_cap():
    pages = (line(f"Rule {number} applies.", top=150 + number % 400) for number in range(3000))
    (text,) = outcomes([read_bytes(pdf(*pages), "long.pdf")])
    assert re.findall(r"\d+", text) == [str(number) for number in range(3000)]


def test_the_manual_states_the_limits(monkeypatch):
    monkeypatch.undo()
    manual = (Path(__file__).parents[3] / "docs/reference/limits.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"\| `(MAX_\w+)` \| ([\d,]+)", manual))
    assert stated == {
        name: f"{value / MEGABYTE if name.endswith('BYTES') else value:,g}"
        for name, value in vars(limits).items()
        if name.startswith("MAX_")
    }
