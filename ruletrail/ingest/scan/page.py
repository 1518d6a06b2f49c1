"""One scanned page, read into a Sheet."""

import pypdfium2

from ruletrail.ingest.pdf.sheet import Run, Sheet
from ruletrail.ingest.scan.picture import render
from ruletrail.ingest.scan.reading import read_again, read_rows
from ruletrail.ingest.scan.rows import lay_out
from ruletrail.ingest.scan.runs import runs_of
from ruletrail.ingest.scan.tesseract import Tesseract


def recognise_sheet(pdf: pypdfium2.PdfDocument, index: int, name: str) -> Sheet:
    tesseract = Tesseract(name, index + 1)
    picture = render(pdf[index]).turned(0)
    layout = lay_out(picture)
    lines = read_rows(tesseract, layout.rows)
    read_again(tesseract, lines)
    height, width = picture.grey.shape
    return Sheet(index + 1, width / picture.scale, height / picture.scale, tuple(runs_of(lines, picture, layout.em)), scanned=True)
