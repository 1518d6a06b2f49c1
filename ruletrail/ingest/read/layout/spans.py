"""Lines joined into spans: the spaces between them, and the words that a line's end has cut."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise

from ruletrail.ingest.read.layout.lines import Line, has
from ruletrail.ingest.read.layout.margins import cuts_citation
from ruletrail.ingest.read.layout.sheet import WORD_GAP, Run, Sheet
from ruletrail.model.text.blocks import Block, Mark, Span, Style

_SOFT_HYPHEN = "\u00ad"
_WORD = re.compile(r"\w+(?:-\w+)*")
_ADDRESS = re.compile(r"(?:https?://|www\.)\S*$")
# "pre- and post-trade" keeps its space.
_AFTER_HANGING_HYPHEN = ("and", "or", "and/or", "to", "through", "nor")
_SHORT_WORD = re.compile(r"a[mnst]?|b[ey]|[dgnst]o|i[fnst]|o[fnr]|pm|u[ps]|vs|we")
_CUT_THOUSANDS = re.compile(r"\d,(?:\d\|\d\d|\d\d\|\d)$")  # 1,00|0
_LINES = Style.UNDERLINE | Style.STRIKE | Style.DOUBLE
_MOST_SEARCHES = 100


class Words:
    """The document's own words, which tell whether two pieces at a line's end are one."""

    def __init__(self, pages: Sequence[Sequence[Line]]) -> None:
        self._pages = [list(lines) for lines in pages]
        self._asked = 0

    @cached_property
    def _text(self) -> str:
        return "\n".join([line.text for lines in self._pages for line in lines]).lower()

    @cached_property
    def _counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for token, count in Counter(self._text.split()).items():
            for word in (token,) if token.isalpha() else _WORD.findall(token):
                counts[word] = counts.get(word, 0) + count
        return counts

    @cached_property
    def _hyphenates(self) -> bool:
        """Whether the typesetter broke words. Word does not unless told to."""
        cuts = [
            (_last_word(above.text), _first_word(below.text))
            for lines in self._pages
            for above, below in pairwise(lines)
            if above.text[-1] == "-" and below.text[0].islower()
        ]
        whole = sum(self._knows(start + end) and not self._knows(f"{start}-{end}") for start, end in cuts)
        return whole > 0 and whole >= 0.25 * len(cuts)

    def _knows(self, word: str, times: int = 1) -> bool:
        word = word.lower()
        self._asked += 1
        # A few searches cost less than counting all the words, and most documents need only a few.
        if self._asked <= _MOST_SEARCHES and word not in self._text:
            return False
        return self._counts[word] >= times

    def joint(self, above: Line, below: Line) -> str | None:
        """What stands between a line and the next when it merely wraps; None if its hyphen goes too."""
        last = above.text[-1]
        if last == _SOFT_HYPHEN:
            return None
        if last in "-‐–—/" and above.text[-2:-1].strip():
            start, end = _last_word(above.text), _first_word(below.text)
            if last == "-" and end in _AFTER_HANGING_HYPHEN and not self._knows(f"{start}-{end}"):
                return "" if below.text[len(end) : len(end) + 1] == "-" else " "
            return None if last in "-‐" and self._is_broken(start, end) else ""
        if (below.text[0] == "—" and below.text[1:2].strip()) or cuts_citation(above, below):
            return ""
        # Ems. With less room than a wide letter takes, a word too long for any line is cut anywhere.
        if (
            " " not in above.text
            and above.edge - above.right < 0.8 * above.size
            and self._is_cut(above, below)
        ):
            return ""
        return " "

    def _is_broken(self, start: str, end: str) -> bool:
        if not (start.isalpha() and end[:1].islower() and self._hyphenates) or self._knows(f"{start}-{end}"):
            return False
        # Each half counts once where it stands.
        return self._knows(start + end) or not (self._knows(start, 2) and self._knows(end, 2))

    def _is_cut(self, above: Line, below: Line) -> bool:
        start, end = above.text, _first_word(below.text)
        if _ADDRESS.search(start) or len(start) > 40:
            return start[-1] not in ",;" and (len(start) > 40 or not end.isalpha() or end.islower())
        if not start[-1].isalnum() or not below.text[0].isalnum():
            return False
        if start[-1].isdigit() and end[0].isdigit():
            # Any two figures could make a third, so only a broken group of thousands shows a cut.
            return _CUT_THOUSANDS.search(f"{start}|{end}") is not None
        stub = len(end) < 3 and end.islower() and not _SHORT_WORD.fullmatch(end) and start[-1].islower()
        return stub or self._knows(start + end)


def _last_word(text: str) -> str:
    words = re.findall(r"\w+", text[-60:])
    return words[-1] if words else ""


def _first_word(text: str) -> str:
    match = re.match(r"and/or|\w*", text)
    return match[0] if match else ""


def spans_of(lines: Sequence[Line], forced: Sequence[bool], words: Words) -> tuple[Span, ...]:
    """The lines' text. `forced` says of each line but the first whether a forced break comes before it."""
    spans: list[Span] = []
    rows = [line_runs(line) for line in lines]
    for line, runs, below, after, breaks in zip(lines, rows, lines[1:], rows[1:], forced, strict=False):
        sheet, last = line.sheet, runs[-1]
        if len(runs) > 1:
            spans += [_span(run, sheet) for run in runs[:-1]]
        joint = "\n" if breaks else words.joint(line, below)
        if joint is None:
            spans.append(_span(last._replace(text=last.text[:-1]), sheet))
        elif not joint or (space := _space_between(joint, last, after))[5:] == last[5:]:
            spans.append(_span(last, sheet, joint))
        else:
            spans += _span(last, sheet), _span(space._replace(right=space.left), sheet)
    if rows:
        spans += [_span(run, lines[-1].sheet) for run in rows[-1]]
    return tuple([span for span in spans if span.text])


def _space_between(joint: str, last: Run, after: list[Run]) -> Run:
    """A run that looks as the white space at the end of a line should."""
    if last[5:] == after[0][5:] and not has(last.style, Style.DOUBTFUL):
        return last
    space = _space(joint, last, after[0])
    return _with_its_words(space, last, after[:2]) if joint == " " else space


def line_block(line: Line) -> Block:
    return Block(spans=tuple(_span(run, line.sheet) for run in line_runs(line)))


def _span(run: Run, sheet: Sheet, joint: str = "") -> Span:
    text, _, _, _, _, style, colour, mark = run
    box = sheet.shown(run.box)
    return Span(text.replace(_SOFT_HYPHEN, "") + joint, mark, style, sheet.number, box, colour)


def line_runs(line: Line) -> list[Run]:
    """Its runs with a space in each gap and none at the ends, joined where they look alike."""
    runs = line.runs
    if len(runs) == 1 and runs[0].text == line.text:
        return runs
    joined: list[Run] = []
    for run in runs:
        if joined:
            last = joined[-1]
            apart = run.left - last.right >= WORD_GAP * max(run.size, last.size)
            apart = apart or (run.size < 0.9 * last.size and _is_small_fraction(last, run))
            if apart and not last.text[-1].isspace() and not run.text[:1].isspace():
                _add(joined, _space(" ", last, run))
        if joined or run.text.strip():
            _add(joined, run if joined else run._replace(text=run.text.lstrip()))
    while not joined[-1].text.strip():
        joined.pop()
    if joined[-1].text[-1].isspace():
        joined[-1] = joined[-1]._replace(text=joined[-1].text.rstrip())
    return joined


def _is_small_fraction(whole: Run, small: Run) -> bool:
    """Whether smaller type is all that parts "5" from "1/2"."""
    return whole.text[-1].isdecimal() and re.match(r"\d+[/⁄]\d", small.text) is not None


def _add(runs: list[Run], run: Run) -> None:
    if runs and runs[-1][5:] == run[5:]:
        last = runs[-1]
        main = run if run.size > last.size and run.right > run.left else last
        runs[-1] = Run(last.text + run.text, last.left, max(last.right, run.right), *main[3:])
    elif run.text:
        runs.append(run)


@cache
def _shared(first: Style, second: Style) -> Style:
    return first & second & ~Style.DOUBTFUL


def _space(text: str, before: Run, after: Run) -> Run:
    """White space that was not drawn. It has what the text on both sides has."""
    colour = before.colour if before.colour == after.colour else 0
    mark = before.mark if before.mark is after.mark else Mark.KEPT
    style = _shared(before.style, after.style)
    return Run(text, before.right, after.left, before.baseline, before.size, style, colour, mark)


def _with_its_words(space: Run, before: Run, after: list[Run]) -> Run:
    """The space at a line's end, marked like the words beside it if without them it would precede a stop.

    No line is drawn under that space, but "fee{++ in full++}." must not leave "fee ." behind.
    """
    for marked, rest in ((after[0], after[1:]), (before, after[:1])):
        stop = rest and re.match(r"[.,;:)](?: |$)", rest[0].text) and not rest[0].style & _LINES
        if stop and marked.style & _LINES and not (marked is after[0] and before.style & _LINES):
            return space._replace(style=marked.style, colour=marked.colour)
    return space
