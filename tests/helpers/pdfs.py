"""PDFs of our own making. Places are in points from the top left, and text is CriticMarkup."""

import io
import re
from dataclasses import replace

import pypdfium2
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from ruletrail.ingest.read.layout.document import assemble
from ruletrail.ingest.read.pdf.page import read_sheet
from ruletrail.model.text.blocks import Mark, Style
from ruletrail.model.text.critic_markup import from_critic
from tests.helpers.blocks import marked

DEPTHS = {Mark.INSERTED: 0.12, Mark.DELETED: -0.27}  # ems below the baseline
PROSE = (
    "A member shall report each block trade to the exchange within five minutes of its execution, and "
    "shall keep a record of the time at which the parties agreed on its price and its quantity, in a form "
    "that the exchange can inspect on any business day in the five years after it."
)


class Pdf:
    """Draws marks with `pen`, which is the name of one of the methods that draw a level line."""

    def __init__(self, size=(612, 792), pen="rectangle", font="Times-Roman", points=12, **options):
        self.width, self.height = size
        self.pen, self.font, self.points = getattr(self, pen), font, points
        self.y = 84
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, size, invariant=True, **options)

    def new_page(self):
        self.canvas.showPage()
        self.y = 84
        return self

    def measure(self, text, font=None, points=None):
        plain = "".join(span.text for span in from_critic(text))
        return stringWidth(plain, font or self.font, points or self.points)

    def write(self, text, x=72, y=None, font=None, points=None, stretch=0, colour=(0, 0, 0), mode=0):
        """One line, as one text object whatever its marks. Gives the place where it ends."""
        font, points = font or self.font, points or self.points
        if y is None:
            y, self.y = self.y, self.y + 1.2 * points
        spans = from_critic(text)
        self.canvas.saveState()
        self.canvas.setFillColorRGB(*colour)
        line = self.canvas.beginText(x, self.height - y)
        line.setFont(font, points)
        line.setWordSpace(stretch)
        line.setTextRenderMode(mode)
        line.textOut("".join(span.text for span in spans))
        self.canvas.drawText(line)
        for span in spans:
            end = x + stringWidth(span.text, font, points) + stretch * span.text.count(" ")
            if span.mark in DEPTHS:
                self.pen(x, end, y + DEPTHS[span.mark] * points)
            x = end
        self.canvas.restoreState()
        return x

    def paragraph(self, text, left=72, right=540, first=0, label="", justify=False, leading=1.2, after=10):
        """Wrapped text, which goes on to a new page when this one is full."""
        lines = self.wrap(text, right - left - first, right - left)
        for index, line in enumerate(lines):
            if self.y > self.height - 72:
                self.new_page()
            x = left if index else left + first
            if label and not index:
                self.write(label, x - 3 * self.points, self.y)
            spare = right - x - self.measure(line) if justify and index < len(lines) - 1 else 0
            self.write(line, x, self.y, stretch=spare / max(line.count(" "), 1))
            self.y += leading * self.points
        self.y += after
        return self

    def wrap(self, text, first, rest):
        """Each line as CriticMarkup of its own."""
        letters = [(letter, span.mark) for span in from_critic(text) for letter in span.text]
        plain = "".join(letter for letter, _ in letters)
        cuts, start, end = [], 0, 0
        for word in re.finditer(r"\S+", plain):
            if end > start and self.measure(plain[start : word.end()]) > (rest if cuts else first):
                cuts.append((start, end))
                start = word.start()
            end = word.end()
        return [critic(letters[start:end]) for start, end in [*cuts, (start, end)]]

    def table(self, rows, xs=(72, 220, 380, 540), across=True, down=True, bold=False, padding=5, foot=5):
        """Cells hold their own line breaks. None merges a cell with the one to its left."""
        if across:
            self.stroke(xs[0], xs[-1], self.y)
        for index, row in enumerate(rows):
            top = self.y
            font = "Times-Bold" if bold and not index else None
            for x, cell in zip(xs, row, strict=False):
                for number, line in enumerate((cell or "").splitlines(), 1):
                    self.write(line, x + padding, top + 1.2 * self.points * number - 2, font)
            self.y += 1.2 * self.points * max((cell or "").count("\n") + 1 for cell in row) + foot - 2
            if across:
                self.stroke(xs[0], xs[-1], self.y)
            for x, cell in zip(xs, [*row, ""], strict=False):
                if down and cell is not None:
                    self.line(x, top, x, self.y)
        self.y += 24
        return self

    def line(self, x0, y0, x1, y1, width=0.5):
        self.canvas.setLineWidth(width)
        self.canvas.line(x0, self.height - y0, x1, self.height - y1)

    def box(self, left, top, right, bottom, grey=0.85):
        self.canvas.saveState()
        self.canvas.setFillGray(grey)
        self.canvas.rect(left, self.height - bottom, right - left, bottom - top, stroke=0, fill=1)
        self.canvas.restoreState()

    def clip(self, left, top, right, bottom):
        path = self.canvas.beginPath()
        path.rect(left, self.height - bottom, right - left, bottom - top)
        self.canvas.clipPath(path, stroke=0)

    def picture(self, left, top, right, bottom, grey=200):
        image = ImageReader(Image.new("L", (4, 4), grey))
        self.canvas.drawImage(image, left, self.height - bottom, right - left, bottom - top)

    def annotate(self, kind, left, top, right, bottom, **entries):
        rect = PDFArray([left, self.height - bottom, right, self.height - top])
        entries |= {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": rect}
        self.canvas._addAnnotation(PDFDictionary(entries))

    def rectangle(self, left, right, y):
        self.canvas.rect(left, self.height - y - 0.3, right - left, 0.6, stroke=0, fill=1)

    def stroke(self, left, right, y):
        self.line(left, y, right, y)

    def hairline(self, left, right, y):
        self.line(right, y, left, y, width=0)

    def flat_rectangle(self, left, right, y):
        self.canvas.setLineWidth(0.5)
        self.canvas.rect(left, self.height - y, right - left, 0, stroke=1, fill=0)

    def pieces(self, left, right, y):
        count = int((right - left) / 2) + 1
        step = (right - left) / count
        for index in range(count):
            self.rectangle(left + index * step, left + (index + 1) * step, y)

    def dots(self, left, right, y):
        count = max(round((right - left) / 2.4), 1)
        step = (right - left) / (count - 0.5)
        for index in range(count):
            self.rectangle(left + index * step, left + (index + 0.5) * step, y)

    def double(self, left, right, y):
        self.line(left, y - 0.5, right, y - 0.5, width=0.3)
        self.line(left, y + 0.7, right, y + 0.7, width=0.3)

    def clipped(self, left, right, y):
        """A line across the page, of which a clipping path shows a part."""
        self.canvas.saveState()
        self.clip(left, y - 5, right, y + 5)
        self.stroke(0, self.width, y)
        self.canvas.restoreState()

    def image(self, left, right, y):
        self.picture(left, y - 0.3, right, y + 0.3, grey=0)

    def form(self, left, right, y):
        """A line in a form within a form, each with a matrix of its own."""
        canvas = self.canvas
        if not canvas.hasForm("outer"):
            canvas.beginForm("inner", -1, -1, 101, 1)
            canvas.rect(0, -0.3, 100, 0.6, stroke=0, fill=1)
            canvas.endForm()
            canvas.beginForm("outer", -1, -1, 2, 1)
            canvas.scale(0.01, 1)
            canvas.doForm("inner")
            canvas.endForm()
        canvas.saveState()
        canvas.transform(right - left, 0, 0, 1, left, self.height - y)
        canvas.doForm("outer")
        canvas.restoreState()

    def annotation(self, left, right, y):
        below = y - self.y + 1.2 * self.points > 0
        baseline = y - DEPTHS[Mark.INSERTED if below else Mark.DELETED] * self.points
        self.annotate(
            "Underline" if below else "StrikeOut", left, baseline - self.points, right, baseline + 2
        )

    @property
    def data(self):
        if not self._file.getvalue():
            self.canvas.save()
        return self._file.getvalue()


def critic(letters):
    """CriticMarkup for pairs of a character and its mark."""
    braces = {Mark.KEPT: "{}", Mark.INSERTED: "{{++{}++}}", Mark.DELETED: "{{--{}--}}"}
    return (
        "".join(braces[mark].format(letter) for letter, mark in letters)
        .replace("++}{++", "")
        .replace("--}{--", "")
    )


def sheets(pdf):
    document = pypdfium2.PdfDocument(pdf.data if isinstance(pdf, Pdf) else pdf)
    return [read_sheet(document, index) for index in range(len(document))]


def read(pdf):
    return assemble(sheets(pdf), "sample.pdf")


def drawn(blocks):
    """Each block as CriticMarkup that shows every underline and strike, whatever it means."""

    def shown(span):
        if span.style & Style.STRIKE:
            return replace(span, mark=Mark.DELETED)
        return replace(span, mark=Mark.INSERTED) if span.style & Style.UNDERLINE else span

    return marked(block.map_spans(lambda spans: map(shown, spans)) for block in blocks)


def text(pdf):
    return drawn(read(pdf).blocks)


def styled(pdf, style):
    """The passages that have a style."""
    return [span.text for block in read(pdf).blocks for span in block.all_spans if span.style & style]
