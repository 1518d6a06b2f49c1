"""Footnotes: lifted from the foot of each page, and put after the block that cites them."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from ruletrail.ingest.read.layout.lines import Line, has
from ruletrail.ingest.read.layout.margins import ends_sentence, is_full, runs_on
from ruletrail.ingest.read.layout.spans import Words, spans_of
from ruletrail.model.text.blocks import Block, Kind, Span, Style

_SIGN = re.compile(r"\d{1,3}(?!\d)|[*†‡]{1,3}(?! ?\*)|[¹²³⁰⁴-⁹]{1,3}")
# As a ratio of the body's size. Notes are set a point smaller, at least.
SMALL = 0.94


@dataclass(slots=True)
class Note:
    sign: str
    lines: list[Line] = field(default_factory=list)


def take_notes(lines: list[Line], size: float, notes: list[Note]) -> None:
    """Moves a page's footnotes from its lines to `notes`, where the last may be continued."""
    if lines and notes and notes[-1].lines[-1].size < SMALL * size:
        _take_overflow(lines, notes)
    if len(lines) < 2:
        return
    sheet = lines[0].sheet
    margin = min(line.left for line in lines)
    rules = [
        ruling.top
        for ruling in sheet.rulings
        # Points. Word's separator is two inches long, and LibreOffice's a quarter of the line.
        if ruling.right - ruling.left > 50 and ruling.left < margin + size and ruling.top > lines[0].baseline
    ]
    start = len(lines)
    while start > 1 and lines[start - 1].size < SMALL * size and not _is_in_table(lines[start - 1]):
        start -= 1
    if not rules and start == len(lines):
        return
    cited = {
        sign
        for line in lines
        for run in line.runs[1:]
        if has(run.style, Style.SUPERSCRIPT)
        for sign in re.split(r"[ ,]+", run.text)
    }
    rule = max((top for top in rules if top < lines[-1].baseline), default=None)
    below = [line for line in lines if rule and line.baseline > rule]
    if below and rule and _is_separator(rule, below[0]):
        at = len(lines) - len(below)
        # Notes typed by hand under a table may have the text go on after them.
        below = list(takewhile(lambda line: line.size * SMALL < lines[at].size, below))
        small, low = (
            below[0].size < SMALL * size,
            lines[-1] is below[-1] and below[-1].baseline > 0.7 * sheet.height,
        )
        signs = [_sign(line, cited) for line in below]
        # Where figures are not raised, as after OCR, the rule and the small type have to do.
        if small and low and not any(signs):
            signs = _counted_signs(below)
        continued = small and low and notes and notes[-1].lines[-1].sheet.number == sheet.number - 1
        if signs[0] or continued:
            _take(lines, at, signs, notes)
            return
    signs = [_sign(line, cited) for line in lines[start:]]
    first = next((index for index, sign in enumerate(signs) if sign in cited and sign), None)
    if first is not None and lines[-1].baseline > 0.7 * sheet.height:
        _take(lines, start + first, signs[first:], notes)


def _take_overflow(lines: list[Line], notes: list[Note]) -> None:
    """Notes typed by hand stand in the flow of the text, so the rest of them may open the next page."""
    last, first, sheet = notes[-1].lines[-1], lines[0], lines[0].sheet
    promises_list = last.text[-1] == ":" and first.label
    is_cut = not ends_sentence(last) and is_full(last, first) and not first.gaps
    if last.sheet.number != sheet.number - 1 or not (
        promises_list or is_cut or _sign(first, set()).isdecimal()
    ):
        return
    rule = min((r.top for r in sheet.rulings if r.bottom > first.baseline), default=sheet.height)
    # As a ratio. The same type, give or take rounding.
    rest = list(takewhile(lambda line: abs(line.size / last.size - 1) < 0.02 and line.baseline < rule, lines))
    if len(rest) < len(lines):
        _take(lines, 0, [_sign(line, set()) for line in rest], notes)


def _is_in_table(line: Line) -> bool:
    """Whether a border parts it. Tables are often set as small as notes, and their rows are numbered too."""
    return any(
        r.top < line.baseline < r.bottom and line.left < r.left < line.right for r in line.sheet.rulings
    )


def _is_separator(rule: float, below: Line) -> bool:
    """Whether the rule stands just over the line, and is no table's border."""
    posts = (r for r in below.sheet.rulings if r.bottom - r.top > 5 and r.left > below.left - below.size)
    return below.baseline - rule < 3 * below.size and not any(r.top - 2 < rule < r.bottom + 2 for r in posts)


def _sign(line: Line, cited: set[str]) -> str:
    run = line.runs[0]
    if has(run.style, Style.SUPERSCRIPT) and len(run.text) < 8:
        return run.text.strip()
    match = _SIGN.match(line.text)
    if not match or not (match[0] in cited or not match[0].isdecimal()):
        return ""
    # "5 days" may start a line in the middle of note 5.
    return "" if line.text[match.end() :].lstrip(". ")[:1].islower() else match[0]


def _counted_signs(lines: list[Line]) -> list[str]:
    signs, last = [], None
    for line in lines:
        match = re.match(r"(\d{1,3})\.? ?[A-Z“\"]", line.text)
        follows = match and (int(match[1]) == last + 1 if last else line is lines[0])
        signs.append(match[1] if match and follows else "")
        last = int(signs[-1]) if signs[-1] else last
    return signs


def _take(lines: list[Line], at: int, signs: list[str], notes: list[Note]) -> None:
    edge = max(line.right for line in lines)
    for line, sign in zip(lines[at:], signs, strict=False):
        line.edge = edge
        if sign:
            notes.append(Note(sign))
        notes[-1].lines.append(line)
    del lines[at : at + len(signs)]


def place_notes(blocks: list[Block], notes: list[Note], words: Words) -> list[Block]:
    """The blocks with each note after the one that cites it, or failing that the last on its page."""
    if not notes:
        return blocks
    citing: dict[tuple[int | None, str], int] = {}
    last_on: dict[int | None, int] = {}
    for index, block in enumerate(blocks):
        for place, span in enumerate(block.all_spans):
            last_on[span.page] = index
            if place and has(span.style, Style.SUPERSCRIPT):
                for sign in re.split(r"[ ,]+", span.text):
                    citing.setdefault((span.page, sign), index)
    after: dict[int, list[Block]] = defaultdict(list)
    index = 0
    for note in notes:
        page = note.lines[0].sheet.number
        # A note typed in the flow may have been pushed onto the page after the one that cites it.
        cited = (citing[own, note.sign] for own in (page, page - 1) if (own, note.sign) in citing)
        index = next(cited, last_on.get(page, index))
        # A table is its consecutive rows.
        while index + 1 < len(blocks) and blocks[index + 1].cells and not blocks[index + 1].starts_table:
            index += 1
        after[index].append(_block(note, words))
    return [placed for index, block in enumerate(blocks) for placed in (block, *after.get(index, ()))]


def note_spans(lines: list[Line], words: Words) -> tuple[Span, ...]:
    """The text of a note, with a forced break between its paragraphs."""
    forced = [
        not runs_on(a, b) and (not is_full(a, b) or bool(b.label and b.gaps)) for a, b in pairwise(lines)
    ]
    return spans_of(lines, forced, words)


def _block(note: Note, words: Words) -> Block:
    lines = note.lines
    spans = note_spans(lines, words)
    if spans[0].text == note.sign and spans[1:] and not spans[1].text[0].isspace():
        spans = (spans[0], replace(spans[1], text=" " + spans[1].text), *spans[2:])
    return Block(Kind.FOOTNOTE, spans, size=round(lines[0].size, 1))
