"""Where a second reading of a page differs from the first, character by character."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import chain, groupby, zip_longest

from ruletrail.ingest.read.layout.sheet import Run, Sheet
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.verify.second_reading import Glyph, read_glyphs
from ruletrail.ingest.read.verify.summary import FIRST, SECOND
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Mark, Style

Pair = tuple[Glyph | None, Glyph | None]
"""One character in the first reading and in the second."""

LINES = {
    Style.PLAIN: "unmarked",
    Style.UNDERLINE: "underlined",
    Style.STRIKE: "struck",
    Style.UNDERLINE | Style.STRIKE: "underlined and struck",
}
SAME_LINE = 0.3  # ems between the baselines of runs on one line
REACH = 0.65  # ems from a run to a glyph of its own: a superscript is raised less than this
WORD_GAP = 0.15  # ems between characters that are quoted with a space between them
QUOTED_LETTERS = 60  # in a message; the evidence has them all
# Without spaces: "Deleted:", "Movedup[2]:", "Commented[AB1]:", "Formatted:".
_BALLOON = re.compile(
    r"(?P<gone>(?:Deleted|Moved(?:up|down)\[\d+\]):)|Comment(?:ed)?\[|Formatted|Moved\(insertion\)|FieldCodeChanged"
)
# What Word prints for a paragraph break or a tab, and after a deletion that it cuts short: "...[3]".
_BALLOON_SIGNS = re.compile(r"[¶↵→\ue000-\uf8ff]|\[\d+\]$")
# The two parsers name these glyphs differently.
_ALIKE = str.maketrans({"\u00ad": "-", "\u2010": "-", "\u2011": "-"})


def verify_sheet(file: File, sheet: Sheet) -> tuple[Finding, ...] | None:
    """None if the second parser cannot read the page."""
    try:
        if len(file.second_pdf.pages) != len(file.pdf):
            return None
        bars = [((fraction.left + fraction.right) / 2, fraction.bar) for fraction in sheet.fractions]
        glyphs, askew = read_glyphs(file.second_pdf, sheet.number - 1, sheet.turn, bars)
    except MemoryError:
        raise
    except Exception:  # pdfminer has no one error for a file that it cannot parse
        return None
    return _compare(sheet, glyphs, askew)


def _compare(sheet: Sheet, glyphs: Sequence[Glyph], askew: str) -> tuple[Finding, ...]:
    """A finding for each stretch of characters that differ in the same way."""
    # Text that the first reading moved or set aside has no place to compare, but must be accounted for.
    placed = [run for run in sheet.runs if run.right > run.left]
    placed += [run for fraction in sheet.fractions for run in fraction.above + fraction.below]
    moved = [run for run in sheet.runs if run.right <= run.left]
    texts = [block.text for block in sheet.asides] + [run.text for run in moved if run.mark is Mark.KEPT]
    aside, sideways = Counter(_letters("".join(texts))), Counter(_letters(askew))
    aside, unread = aside - sideways, sideways - aside
    body, balloons = _take_balloons(glyphs, max((run.right for run in placed), default=0))
    restored = [run for run in moved if run.mark is Mark.DELETED]
    findings = []
    for difference, group in groupby(
        chain(_pairs(placed, body), _unmatched(restored, balloons)), _difference
    ):
        pairs = list(group)
        only_second = Counter(second.text for first, second in pairs if second and not first)
        if only_second.total() == len(pairs) and only_second <= aside:
            aside -= only_second
        elif difference:
            findings.append(_finding(sheet, pairs, difference))
    if unread:
        message = f"The second reading has more slanted or sideways text than the first: {_quoted(askew)}."
        evidence = (Evidence(SECOND, askew),)
        findings.append(
            Finding(FindingKind.UNREADABLE, Severity.WARNING, message, sheet.number, evidence=evidence)
        )
    return tuple(findings)


def _take_balloons(glyphs: Sequence[Glyph], edge: float) -> tuple[Sequence[Glyph], list[list[Glyph]]]:
    """The glyphs but for Word's balloons, to the right of `edge`, and the deleted text in each of those."""
    margin = [character for glyph in glyphs if glyph.left > edge for character in _characters(glyph)]
    titles = list(_BALLOON.finditer("".join(glyph.text for glyph in margin)))
    if not titles or titles[0].start():
        return glyphs, []
    ends = [*(title.start() for title in titles[1:]), len(margin)]
    deleted = [margin[title.end() : end] for title, end in zip(titles, ends, strict=True) if title["gone"]]
    return [glyph for glyph in glyphs if glyph.left <= edge], deleted


def _unmatched(restored: Sequence[Run], balloons: Sequence[Sequence[Glyph]]) -> Iterator[Pair]:
    """The characters of deletions that only one reading has."""
    firsts = [(_wording(run.text), run) for run in restored]
    for balloon in balloons:
        wording = _wording("".join(glyph.text for glyph in balloon))
        if match := next((first for first in firsts if first[0] == wording), None):
            firsts.remove(match)
        elif wording:
            yield from ((None, glyph) for glyph in balloon)
    yield from ((glyph, None) for wording, run in firsts if wording for glyph in _characters(run))


def _wording(text: str) -> str:
    return _BALLOON_SIGNS.sub("", _letters(text))


def _letters(text: str) -> str:
    """Without spaces, which are guessed from gaps, and with ligatures and accents taken apart."""
    spelt = unicodedata.normalize("NFKD", text).translate(_ALIKE)
    return "".join([letter for letter in spelt if unicodedata.category(letter) not in ("Zs", "Cc", "Cf")])


def _characters(run: Run | Glyph) -> Iterator[Glyph]:
    white = isinstance(run, Glyph) and run.white
    step = (run.right - run.left) / max(len(run.text), 1)
    style = run.style & (Style.UNDERLINE | Style.STRIKE)
    for at, character in enumerate(run.text):
        for letter in _letters(character):
            yield Glyph(
                letter, run.left + at * step, run.left + (at + 1) * step, run.baseline, run.size, style, white
            )


def _pairs(runs: Sequence[Run], glyphs: Sequence[Glyph]) -> Iterator[Pair]:
    """Line by line, down the page."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: run.baseline):
        if not lines or run.baseline - lines[-1][0].baseline > SAME_LINE * run.size:
            lines.append([])
        lines[-1].append(run)
    for line in lines:
        line.sort(key=lambda run: run.left)
    seconds: list[list[Glyph]] = [[] for _ in lines]
    strays = []
    for (baseline, size), row in groupby(glyphs, lambda glyph: (glyph.baseline, glyph.size)):
        near = [
            (number, run)
            for number, line in enumerate(lines)
            for run in line
            if abs(run.baseline - baseline) < REACH * max(run.size, size)
        ]
        for glyph in row:
            if near:
                seconds[min(near, key=lambda found: _distance(found[1], glyph))[0]].append(glyph)
            else:
                strays.append(glyph)
    for line, found in zip(lines, seconds, strict=True):
        first = [character for run in line for character in _characters(run)]
        found.sort(key=lambda glyph: glyph.left)
        yield from _aligned(first, [character for glyph in found for character in _characters(glyph)])
    yield from ((None, character) for glyph in strays for character in _characters(glyph))


def _distance(run: Run, glyph: Glyph) -> float:
    beside = max(run.left - glyph.middle, glyph.middle - run.right, 0)
    return beside + abs(run.baseline - glyph.baseline)


def _aligned(first: Sequence[Glyph], second: Sequence[Glyph]) -> Iterator[Pair]:
    one, other = ("".join([glyph.text for glyph in side]) for side in (first, second))
    if one == other:
        yield from zip(first, second, strict=True)
        return
    for _, start, end, other_start, other_end in SequenceMatcher(None, one, other, False).get_opcodes():
        yield from zip_longest(first[start:end], second[other_start:other_end])


def _difference(pair: Pair) -> str | tuple[Style, Style] | None:
    first, second = pair
    if not first and second and second.white:
        return None
    # A symbol font's private code names no character, so it cannot contradict one.
    if not first or not second or (first.text != second.text and unicodedata.category(second.text) != "Co"):
        return "text"
    return None if first.style == second.style else (first.style, second.style)


def _finding(sheet: Sheet, pairs: Sequence[Pair], difference: str | tuple[Style, Style]) -> Finding:
    first, second = (_words([glyph for glyph in side if glyph]) for side in zip(*pairs, strict=True))
    if isinstance(difference, tuple):
        kind = FindingKind.DOUBTFUL_MARK
        one, other = (LINES[style] for style in difference)
        message = f"The first reading has {_quoted(second)} {one}, and the second has it {other}."
        first, second = f"{second} ({one})", f"{second} ({other})"
    else:
        kind = FindingKind.UNREADABLE
        message = f"The first reading has {_quoted(first)} where the second has {_quoted(second)}."
    # The second reading knows where each glyph is, and the first only where each run is.
    glyphs = [glyph for pair in pairs if (glyph := pair[1] or pair[0])]
    box = (
        min(glyph.left for glyph in glyphs),
        min(glyph.baseline - 0.8 * glyph.size for glyph in glyphs),
        max(glyph.right for glyph in glyphs),
        max(glyph.baseline + 0.2 * glyph.size for glyph in glyphs),
    )
    evidence = Evidence(FIRST, first), Evidence(SECOND, second)
    return Finding(kind, Severity.WARNING, message, sheet.number, sheet.shown(box), evidence=evidence)


def _words(glyphs: Sequence[Glyph]) -> str:
    text = "".join(
        " " * (not -glyph.size < glyph.left - before.right < WORD_GAP * glyph.size) + glyph.text
        for before, glyph in zip([*glyphs[:1], *glyphs], glyphs, strict=False)
    )
    return unicodedata.normalize("NFC", text.strip())


def _quoted(text: str) -> str:
    return f"“{text[:QUOTED_LETTERS]}{'…' * (len(text) > QUOTED_LETTERS)}”" if text else "nothing"
