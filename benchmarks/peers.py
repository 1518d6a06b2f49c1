"""What a programmer would otherwise use to read a redline. Each peer turns a PDF into CriticMarkup.

python benchmarks/peers.py pdfplumber|PyMuPDF FILE.pdf
"""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ruletrail.model.text.blocks import Mark, Span
from ruletrail.model.text.critic_markup import to_critic

MAX_THICKNESS = 2.0  # points; a thicker rectangle is shading
# Ems below the baseline.
STRIKE_BAND = (-0.5, -0.1)
UNDERLINE_BAND = (-0.05, 0.2)  # any lower, and cell borders are taken for underlines


def with_pdfplumber(path: Path) -> str:
    """A character is marked if a thin rectangle or a line passes through or just below its middle."""
    import pdfplumber

    spans = []
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            bars = [bar for bar in page.rects + page.lines if bar["height"] <= MAX_THICKNESS < bar["width"]]
            for letter, char in page.get_textmap().tuples:
                spans.append(Span(letter, _mark_by_geometry(char, bars) if char else Mark.KEPT))
            spans.append(Span("\n"))
            page.close()
    return to_critic(spans)


def _mark_by_geometry(char: dict[str, Any], bars: Iterable[dict[str, Any]]) -> Mark:
    middle, baseline, size = (char["x0"] + char["x1"]) / 2, char["matrix"][5], char["size"] or 1
    depths = [
        (baseline - (bar["y0"] + bar["y1"]) / 2) / size for bar in bars if bar["x0"] <= middle <= bar["x1"]
    ]
    return _mark(
        *(any(high <= depth <= low for depth in depths) for high, low in (STRIKE_BAND, UNDERLINE_BAND))
    )


def with_pymupdf(path: Path) -> str:
    """PyMuPDF's own strike and underline flags."""
    import pymupdf

    flags = pymupdf.TEXTFLAGS_TEXT | pymupdf.TEXT_COLLECT_STYLES
    lines = (pymupdf.mupdf.FZ_STEXT_STRIKEOUT, pymupdf.mupdf.FZ_STEXT_UNDERLINE)
    spans = []
    with pymupdf.open(path) as pdf:
        for page in pdf:
            for block in page.get_text("dict", flags=flags, sort=True)["blocks"]:
                for line in block.get("lines", ()):
                    spans += [
                        Span(s["text"], _mark(*(s["char_flags"] & f for f in lines))) for s in line["spans"]
                    ]
                    spans.append(Span("\n"))
    return to_critic(spans)


def _mark(struck: object, underlined: object) -> Mark:
    return Mark.DELETED if struck else Mark.INSERTED if underlined else Mark.KEPT


PEERS = {"pdfplumber": with_pdfplumber, "PyMuPDF": with_pymupdf}

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in PEERS:
        sys.exit(__doc__)
    print(PEERS[sys.argv[1]](Path(sys.argv[2])))
