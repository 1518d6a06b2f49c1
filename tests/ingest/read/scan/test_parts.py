"""The scan reader's parts that need no page read: its failures, limits and pixel work."""

import sys

import numpy as np
import pypdfium2
import pytest

from ruletrail.ingest.read.scan.ink.picture import MAX_PIXELS, render
from ruletrail.ingest.read.scan.ink.pixels import find_blots
from ruletrail.ingest.read.scan.ocr import tesseract as program
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.spelling import respell
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.ingest.read.scan.page import recognise_sheet
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Style
from tests.helpers.scans import typeset


def failure(monkeypatch, folder, script=None):
    """The error from reading a scan when `tesseract` is this Python script, or is missing."""
    if script:
        (folder / "tesseract").write_text(f"#!{sys.executable}\n{script}\n")
        (folder / "tesseract").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))
    with pytest.raises(InputError) as raised:
        recognise_sheet(pypdfium2.PdfDocument(typeset("Trading hours")), 0, "notice.pdf")
    return str(raised.value)


def test_without_tesseract_the_message_says_what_to_install(monkeypatch, tmp_path):
    message = failure(monkeypatch, tmp_path)
    assert message.startswith(
        "notice.pdf: page 1 is a scan, and Tesseract, which reads scans, was not found."
    )
    for command in "apt install tesseract-ocr", "brew install tesseract", "winget install":
        assert command in message


@pytest.mark.parametrize(("variable", "within"), [("PROGRAMFILES", ""), ("LOCALAPPDATA", "Programs")])
def test_tesseract_is_found_where_its_windows_installer_puts_it(monkeypatch, tmp_path, variable, within):
    folder = tmp_path / within / "Tesseract-OCR"
    folder.mkdir(parents=True)
    (folder / "tesseract").write_text(f"#!{sys.executable}\nraise SystemExit('Off the path')\n")
    (folder / "tesseract").chmod(0o755)
    monkeypatch.setenv(variable, str(tmp_path))
    assert "Tesseract failed on it (Off the path)" in failure(monkeypatch, tmp_path)


def test_a_failing_tesseract_is_quoted(monkeypatch, tmp_path):
    message = failure(monkeypatch, tmp_path, "raise SystemExit('Failed loading language eng')")
    assert "notice.pdf: page 1 is a scan, and Tesseract failed on it (Failed loading language eng)" in message


def test_a_hanging_tesseract_is_stopped(monkeypatch, tmp_path):
    monkeypatch.setattr(program, "TIME_LIMIT", 0.2)
    message = failure(monkeypatch, tmp_path, "import time; time.sleep(60)")
    assert message.endswith("did not finish it in 0.2 seconds.")


def test_a_huge_page_is_rendered_coarsely():
    pdf = pypdfium2.PdfDocument.new()
    assert render(pdf.new_page(14_400, 14_400)).grey.size == pytest.approx(MAX_PIXELS, rel=0.01)


def test_blots_join_at_corners_and_around_bends():
    rows = ["#.#..#", "#.#.#.", "###...", "....##"]
    blots = find_blots(np.array([[pixel == "#" for pixel in row] for row in rows]))
    assert blots.boxes(blots.area > 0) == [(0, 0, 3, 3), (4, 0, 6, 2), (4, 3, 6, 4)]
    assert blots.area.tolist() == [7, 2, 2]


@pytest.mark.parametrize(
    ("read", "lines", "mended"),
    [
        ("exeeutcd,", Style.STRIKE, "executed,"),
        ("weck", Style.STRIKE, "week"),
        ("marqin", Style.UNDERLINE, "margin"),
        ("case", Style.STRIKE, "case"),  # a word already, though "ease" is one too
        ("CFE", Style.STRIKE, "CFE"),
        ("exeeutcd", Style.PLAIN, "exeeutcd"),  # no line hid anything, so it may be printed so
    ],
)
def test_only_what_a_line_can_have_hidden_is_respelt(tesseract, read, lines, mended):
    lexicon = program.Tesseract("notice.pdf", 1).lexicon
    assert respell(Word(read, 0, 1, 50), lines, lexicon).text == mended


@pytest.mark.parametrize("data", [b"", b"\xff" * 400, bytes(400)])
def test_an_unreadable_word_list_knows_no_words(data):
    assert Lexicon(data).standing("the") == 0
