"""Runs gathered into lines, and what can be told from one line alone."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from operator import attrgetter

from ruletrail.ingest.read.layout.sheet import WIDE_GAP, WORD_GAP, Run, Sheet
from ruletrail.model.text.blocks import Style
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL, SUPPLEMENT_LABEL

_LABELS = (
    rf"{BRACKETED_LABEL}\.?",
    rf"{OPEN_LABEL}(?:(?<=\))|(?!\w))",
    rf"{SUPPLEMENT_LABEL}(?= [A-Z])",
    r"\d{1,6}[A-Z]?\.(?!\w)",  # 1202., 303A.
    r"(?:\d{1,6}[A-Z]?|[A-Z](?=.\d))(?:[.-]\w{1,6}){1,6}+\.?(?![,%])",  # 23.A.003, 6.25.
    r"[•●○◦▪■□❑❖➢✓·‣\ue000-\uf8ff]",
)
_LABEL = "|".join(_LABELS)
# Several may stand together, as in "(a)(1)" or the renumbering "[(b)] (c)".
LABEL = re.compile(rf"(?:[\[“\"]?(?:{_LABEL})\]? ?){{1,4}}(?:(?<= )|$)")
# Before a tab, more things are labels: "Rule 5.", "Re:", a dash.
_NAMED = r"\[?(?:rule|section|sec\.|article|chapter|part|§) ?[\w.\[\] -]{1,14}"
_TAB_LABEL = re.compile(rf"(?i:{_NAMED})|[^:]{{1,40}}:|[-–—*o§]|{LABEL.pattern}")
_WIDTHS = dict.fromkeys("iljtfrI.,;:'’!()[]- ", 0.6) | dict.fromkeys("mwMW%&@—", 1.7)


class Line:
    """Runs that share a baseline, from left to right."""

    __slots__ = ("baseline", "edge", "gaps", "left", "margin", "right", "runs", "sheet", "size", "text")

    def __init__(self, runs: list[Run], sheet: Sheet) -> None:
        self.runs, self.sheet = runs, sheet
        self.gaps: list[int] = []  # each run that follows a wide gap
        self.margin, self.edge = 0.0, sheet.width  # the left and right of the room that it was set in
        main = last = runs[0]
        text, right = last.text, last.right
        if len(runs) > 1:
            for index, run in enumerate(runs[1:], 1):
                gap = (run.left - right) / (run.size if run.size > last.size else last.size)
                if gap >= WIDE_GAP:
                    self.gaps.append(index)
                spaced = gap >= WORD_GAP and not text.endswith(" ") and not run.text.startswith(" ")
                text += " " + run.text if spaced else run.text
                last, right = run, run.right if run.right > right else right
                if run.right - run.left > main.right - main.left and not has(run.style, _SCRIPT):
                    main = run

        self.text, self.left, self.right = text.strip(), runs[0].left, right
        self.baseline, self.size = main.baseline, main.size

    @property
    def label(self) -> str:
        """The label that it starts with, if any."""
        text = self.text
        if text[:2].isalpha() and text[0] not in "ivxlIVXL" + text[1:2]:  # a word, and quickly told
            return ""
        match = LABEL.match(text)
        return match[0] if match else ""

    @property
    def bold(self) -> bool:
        """Whether all its words are, a label aside."""
        if len(self.runs) == 1:
            return has(self.runs[0].style, Style.BOLD)
        words = [run for run in self.runs if any(map(str.isalpha, run.text))]
        if len(words) > 1 and LABEL.fullmatch(words[0].text):
            del words[0]
        return all(has(run.style, Style.BOLD) for run in words or self.runs)

    @property
    def tab(self) -> float | None:
        """Where its text starts, if a label and a tab come first."""
        if self.gaps:
            cut = self.gaps[0]
            if is_label(self.runs[0].text.strip() if cut == 1 else Line(self.runs[:cut], self.sheet).text):
                return self.runs[cut].left
        return None

    @property
    def first_word(self) -> float:
        """Roughly the width of what would have had to fit on the line before."""
        run = self.runs[0]
        word = self.text.split(" ", 1)[0]
        if run.right <= run.left:
            return 0.0
        return (run.right - run.left) * _weight(word) / _weight(run.text)

    def parts(self, cuts: Iterable[int]) -> list["Line"]:
        bounds = [0, *cuts, len(self.runs)]
        return [Line(self.runs[start:end], self.sheet) for start, end in pairwise(bounds)]


_SCRIPT = Style.SUPERSCRIPT | Style.SUBSCRIPT


@cache
def has(style: Style, flags: Style) -> bool:
    """`style & flags`, several times faster."""
    return bool(style & flags)


@lru_cache(maxsize=1024)
def is_label(text: str) -> bool:
    return bool(_TAB_LABEL.fullmatch(text))


def _weight(text: str) -> float:
    return sum([_WIDTHS.get(letter) or (1.4 if letter.isupper() else 1.0) for letter in text]) or 1.0


def gather(runs: Iterable[Run], sheet: Sheet) -> list[Line]:
    """The lines, from top to bottom."""
    groups: list[list[Run]] = []
    baseline, size = -1e9, 0.0
    for run in sorted(runs, key=attrgetter("baseline")):
        # Ems. More than a scan's wobble or a raised figure, less than half the closest line spacing.
        if run.baseline - baseline > 0.45 * (run.size if size < run.size <= 2 * size else size):
            groups.append([run])
            baseline, size = run.baseline, run.size
        else:
            groups[-1].append(run)
            if run.size > size:
                baseline, size = run.baseline, run.size
    place = attrgetter("left", "right")
    lines = [Line(sorted(group, key=place) if len(group) > 1 else group, sheet) for group in groups]
    return [line for line in lines if line.text]


def usual_size(lines: Iterable[Line]) -> float:
    """The size in which most of the text is set."""
    sizes: dict[float, int] = defaultdict(int)
    for line in lines:
        sizes[line.size] += len(line.text)
    half = sum(sizes.values()) / 2
    for size in sorted(sizes):
        half -= sizes[size]
        if half <= 0:
            return size
    return 0.0
