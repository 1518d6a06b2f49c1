"""The corpus scans, scored as `ruletrail read` would print them."""

import runpy
from datetime import date

import pypdfium2
import pytest

from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.read.layout.document import assemble
from ruletrail.ingest.read.scan.page import recognise_sheet
from ruletrail.ingest.reader import read
from ruletrail.ingest.steps import with_marks
from ruletrail.model.document import Medium
from tests.helpers.blocks import marked

pytestmark = pytest.mark.usefixtures("tesseract")


def pages(path, indexes):
    """A document of some pages only, as OCR is slow."""
    pdf = pypdfium2.PdfDocument(path)
    return with_marks(assemble([recognise_sheet(pdf, index, path.name) for index in indexes], path.name))


def score(corpus, truth, document):
    scorer = runpy.run_path(str(corpus.parent / "tools" / "score_marks.py"))["score"]
    return scorer((corpus / truth).read_text(encoding="utf-8"), "\n\n".join(marked(document.blocks)))[0]


def test_a_simulated_scan_keeps_its_marks(corpus):
    document = pages(corpus / "scans" / "ifus-19-379.pdf", range(1, 8))  # page 1 has no marks
    scores = score(corpus, "typeset/ifus-19-379.marked.txt", document)
    assert document.medium is Medium.SCAN
    assert min(scores["inserted_f1"], scores["deleted_f1"]) >= 0.97
    assert scores["extra"] < 0.001 * scores["characters"]
    assert len(document.findings) <= 4


def test_a_real_scan_keeps_its_marks(corpus):
    scores = score(
        corpus, "real/hi-act25-scan.marked.txt", pages(corpus / "real" / "hi-act25-scan.pdf", [1, 2])
    )
    assert scores["inserted_f1"] >= 0.95
    assert scores["deleted_f1"] >= 0.85


def test_a_typewritten_scan_keeps_its_underlines_and_drops_its_line_numbers(corpus):
    document = pages(corpus / "real" / "hi-act37-scan.pdf", [1, 2, 3])
    assert score(corpus, "real/hi-act37-scan.marked.txt", document)["inserted_f1"] >= 0.97
    assert not any(block.cells for block in document.blocks if block.page > 2)


def test_letters_drawn_as_outlines_are_read(corpus):
    document = read(corpus / "real" / "nm-hb0101-msprint-outlines.pdf")
    text = " ".join(marked(document.blocks))
    assert "HOUSE BILL 101" in text
    assert "{--Two hundred million" in text


def test_the_scanned_2009_filing_gives_its_number_dates_and_rules(corpus):
    # The letter, and the appendix as far as its first new rules.
    filing = read_filing(pages(corpus / "scans" / "nyse-liffe-2009-115.pdf", [0, 4, 5]))
    assert (filing.submission, filing.letter.filed) == ("2009-115", date(2009, 8, 28))
    assert filing.effective.day == date(2009, 9, 7)
    assert [change.rule for change in filing.changes][:3] == ["122", "3001", "3002"]
