"""Scans of our own making: marked text set in type, then spoilt as a scanner would."""

import io
from itertools import groupby

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.pdfgen.canvas import Canvas

from ruletrail.model.text.blocks import Mark, Span, Style
from ruletrail.model.text.critic_markup import from_critic, to_critic

LEFT, TOP = 54, 60  # points to the start of the first baseline


def typeset(text, font="Times-Roman", size=11, *, double=False, strike=0.26, under=0.12, draw=None):
    """A one-page PDF of CriticMarkup, line for line. "# " makes a line bold; `draw` gets the canvas."""
    lines = text.strip("\n").split("\n")
    height = 2 * TOP + 1.25 * size * len(lines)
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(612, height))
    if draw:
        canvas.saveState()
        draw(canvas, height)
        canvas.restoreState()
    for number, line in enumerate(lines):
        face = font.removesuffix("-Roman") + "-Bold" if line.startswith("# ") else font
        canvas.setFont(face, size)
        x, y = LEFT, height - TOP - 1.25 * size * number
        for span in from_critic(line.removeprefix("# ")):
            width = canvas.stringWidth(span.text, face, size)
            canvas.drawString(x, y, span.text)
            if span.mark is not Mark.KEPT:
                rise = strike if span.mark is Mark.DELETED else -under - 0.05 * double
                for offset in (-0.055, 0.055) if double else (0,):
                    thickness = (0.04 if double else 0.05) * size
                    canvas.rect(x, y + (rise + offset) * size - thickness / 2, width, thickness, 0, 1)
            x += width
    canvas.save()
    return file.getvalue()


def scan(pdf, index=0, *, dpi=300, mode="1", skew=0.0, turn=0, speckle=0.0, blur=0.5, cut=150):
    """A page as a PDF that holds only its picture: bilevel ("1"), grey ("L") or in colour ("RGB")."""
    image = pypdfium2.PdfDocument(pdf)[index].render(scale=2 * dpi / 72).to_pil()
    image = image.convert("RGB" if mode == "RGB" else "L").reduce(2)
    image = image.rotate(skew, Image.Resampling.BICUBIC, fillcolor="white").rotate(turn, expand=True)
    random = np.random.default_rng(1)
    pixels = np.asarray(image.filter(ImageFilter.GaussianBlur(blur)), float)
    pixels = 0.93 * pixels + 8 + random.normal(0, 5, pixels.shape)
    for y, x in random.integers(0, pixels.shape[:2], (round(speckle * image.width * image.height), 2)):
        pixels[y : y + random.integers(1, 4), x : x + random.integers(1, 4)] = 0
    image = Image.fromarray(pixels >= cut if mode == "1" else pixels.clip(0, 255).astype(np.uint8))
    file = io.BytesIO()
    image.save(file, "PDF", resolution=dpi)
    return file.getvalue()


def marked_lines(sheet):
    """Each row of a sheet as CriticMarkup, taking underline for added and strike for deleted."""
    lines = []
    for _, row in groupby(
        sorted(sheet.runs, key=lambda run: (run.baseline, run.left)), lambda run: run.baseline
    ):
        spans, end = [], None
        for run in row:
            if end is not None and run.left - end > 0.5 * run.size and not spans[-1].text.endswith(" "):
                spans.append(Span(" "))
            mark = Mark.DELETED if Style.STRIKE in run.style else Mark.KEPT
            spans.append(Span(run.text, Mark.INSERTED if Style.UNDERLINE in run.style else mark))
            end = run.right
        lines.append(to_critic(spans))
    return lines
