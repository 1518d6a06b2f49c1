"""How prose is set: margins and line spacing, and what they show of where a line wraps."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from ruletrail.ingest.read.layout.lines import Line, usual_size
from ruletrail.model.text.labels import BRACKETED_LABEL, distance

# Ems from baseline to baseline. Single spacing is no wider in any font, and double spacing no wider than
# the second; from the third on, a short line is followed by a blank one, not by a forced break.
SINGLE, DOUBLE, AIRY = 1.3, 2.9, 1.75
# Space between paragraphs is two or three points at least, which is this much more than the line spacing.
SPACED = 1.15

# A footnote's number may follow the stop, but "8:30" and "0.25" end nothing.
_STOP = re.compile(r"""(?:[.:;?!][\])”’"']{0,3}|\D[.:;?!][\])”’"']{0,3}\d\d?|[;,] (?:and|or|and/or)\]?)$""")
# "Rule 801(a)", "paragraph (b)(2)": typesetters may break a line before the next pair of parentheses.
_CITATION = re.compile(rf"(?:\d[A-Z]?[a-z]?|(?i:paragraph|section|clause|item)s? |\w\))({BRACKETED_LABEL})$")
_SUBDIVISION = re.compile(r"\((?:\d{1,3}|[A-Za-z]|[ivxl]{2,6}|[IVXL]{2,6}|([a-z])\1)\)")


def ends_sentence(line: Line) -> bool:
    text = line.text
    if text[-1:].isalpha() and not text.endswith((" and", "or")):  # most lines, and quickly told
        return False
    return bool(_STOP.search(text[-12:]))


def runs_on(above: Line, below: Line) -> bool:
    """Whether the words alone show that one sentence passes from the first line to the second."""
    return below.text[0].islower() and not ends_sentence(above) and not below.label


def cuts_citation(above: Line, below: Line) -> bool:
    """Whether the label that starts a line is the rest of a citation, as in "Rule 801(a)" and "(ii)"."""
    if below.text[0] != "(" or above.text[-1] != ")" or below.tab:
        return False
    cited, rest = _CITATION.search(above.text[-24:]), _SUBDIVISION.match(below.text)
    if not cited or not rest or above.text == above.label:
        return False
    steps = distance(cited[1], rest[0])
    return not steps or steps[1] != 1  # "(b)" after "(a)" is the next of a list


def is_full(above: Line, below: Line) -> bool:
    """Whether the next line's first word would not have fitted on this one."""
    room = above.edge - above.right
    if (
        room > 1.5 * above.size
        and is_centred(above)
        and (above.bold or not (ends_sentence(above) and hangs_left(above, below)))
    ):
        room += above.left - above.margin
    # Ems. A space, and the error in guessing the word's width and a ragged margin's place.
    return room < 1.5 * above.size or room < 1.1 * below.first_word + 0.7 * above.size


def hangs_left(above: Line, below: Line) -> bool:
    """Whether they look like an indented first line, which can happen to be centred, and its second."""
    return below.left < below.margin + below.size < above.left


def is_centred(line: Line) -> bool:
    middle = (line.left + line.right) / 2
    off = min(abs(middle - (line.margin + line.edge) / 2), abs(middle - line.sheet.width / 2))
    return off < (1.2 if line.sheet.scanned else 0.4) * line.size and line.left > line.margin + line.size


class Setting:
    """How a document's prose is set: its margins, its line spacing, and whether space parts its paragraphs.

    A page's own lines decide where they are enough, since a letter and its exhibits often differ.
    """

    def __init__(self, pages: Sequence[list[Line]]) -> None:
        self.size = usual_size(line for lines in pages for line in lines)
        wraps = [[(a, b) for a, b in pairwise(lines) if plainly_wraps(a, b)] for lines in pages]
        self._set_margins(pages, wraps)
        ratios = [[(b.baseline - a.baseline) / a.size for a, b in pairs] for pairs in wraps]
        everywhere = [ratio for page in ratios for ratio in page] or [
            (b.baseline - a.baseline) / a.size
            for lines in pages
            for a, b in pairwise(lines)
            if len(a.text) > 40
            and a.edge - a.right < 4 * a.size
            and a.text[-1] not in ".:"
            and b.baseline - a.baseline < DOUBLE * a.size
        ]
        self.pitch = median_low(everywhere or [1.15])
        self._pitches: dict[int, float] = {}
        votes: dict[int, int] = {}
        for lines, page in zip(pages, ratios, strict=True):
            if lines:
                number = lines[0].sheet.number
                self._pitches[number] = median_low(page) if len(page) > 1 else min([self.pitch, *page])
                votes[number] = self._vote_on_spacing(lines)
        overall = sum(votes.values())
        self._spaced = {number: vote > 0 if abs(vote) > 1 else overall >= 0 for number, vote in votes.items()}

    def _set_margins(self, pages: Sequence[list[Line]], wraps: list[list[tuple[Line, Line]]]) -> None:
        lefts: dict[int, Counter[int]] = defaultdict(Counter)
        rights: dict[int, list[float]] = defaultdict(list)
        for lines, pairs in zip(pages, wraps, strict=True):
            if lines:
                width = round(lines[0].sheet.width)
                lefts[width][round(min(line.left for line in lines))] += 1
                rights[width] += [max(above.right for above, _ in pairs)] if pairs else []
        # Some pages hold only indented text, and a few hold something out in the margin.
        margins = {width: sorted(found.elements())[found.total() // 5] for width, found in lefts.items()}
        edges = {width: median_low(found or [width - margins[width]]) for width, found in rights.items()}
        for lines, pairs in zip(pages, wraps, strict=True):
            if lines:
                width = round(lines[0].sheet.width)
                own = [above.right for above, _ in pairs]
                edge = max(own) if len(own) > 3 else max([edges[width], *own])
                for line in lines:
                    line.margin, line.edge = margins[width], edge

    def _vote_on_spacing(self, lines: list[Line]) -> int:
        """Above 0 if more of the page's paragraphs are followed by space than are not."""
        ends = [(a, b) for a, b in pairwise(lines) if a.edge - a.right > 6 * a.size and ends_sentence(a)]
        return sum(-1 if self.is_close(a, b) else 1 for a, b in ends)

    def is_close(self, above: Line, below: Line, pitch: float = 0.0) -> bool:
        """Whether no space has been added between two lines on a page."""
        size = above.size if above.size > below.size else below.size
        if above.sheet.scanned and abs(size - self.size) < 0.2 * self.size:  # sizes from OCR are rough
            size = self.size
        usual = pitch or self._pitches.get(above.sheet.number, 1.15) * size
        gap = below.baseline - above.baseline
        return gap <= SINGLE * size or gap <= SPACED * usual

    def is_spaced(self, line: Line) -> bool:
        return self._spaced.get(line.sheet.number, True)


def plainly_wraps(above: Line, below: Line) -> bool:
    long = len(above.text) > 30 and below.left < above.right
    return long and below.baseline - above.baseline < DOUBLE * above.size and runs_on(above, below)
