"""Where the paragraphs of a text file really end: hard-wrapped lines, and splits at page breaks."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ruletrail.ingest.read.heading_style import LABEL, is_plain_heading, reads_as_heading
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.numbers import RULE_NUMBER

_ENDED = re.compile(r"""(?:[.:;?!]["”’')\]*_]*|[;,] (?:and|or|and/or)|[⁰¹²³⁴-⁹])$""")
_MID_CITATION = re.compile(r"\b[a-z]+ (?:[A-Z]+ )?(?:Rule|Chapter|Regulation|Section)s?$")
_NUMBER = re.compile(
    rf"(?:(?i:rule|chapter|section) {RULE_NUMBER}|(?=[\w-]+\.){RULE_NUMBER}|{RULE_NUMBER}(?=\s\s))"
    r"(?:\.\w{1,3}){0,3}\.?(?: [-–—])?(?P<gap>\s+)(?=\S)"
)
_HISTORY_NOTE = re.compile(rf"[\[(]?[A-Z][a-z]+(?:ed|ive):? (?:{DATE})")  # Amended May 5, 2025
_RUNNING_WORDS = re.compile(r"\b[a-z]+ [a-z]+ [a-z]+\b")
# Shares of the usual width from which a line is full. Letters differ in width, and indents are often lost.
_FULL_AFTER_SENTENCE, _FULL, _FULL_IF_INDENTED = 0.88, 0.8, 0.68
_WIDEST = 135  # characters: longer lines were not wrapped for a screen or a printer
_NARROWEST = 40  # characters: nobody wraps prose narrower
_PROSE = 80  # characters: a shorter paragraph with no full stop is a heading or an item


class Wrapping:
    def __init__(self, lines: list[str]) -> None:
        lengths = sorted(
            len(line.rstrip()) for line in lines if line.strip() and not re.search(r"[|\t]", line)
        )
        width = lengths[len(lengths) * 9 // 10] if lengths else 0
        self._width = width if _NARROWEST <= width <= _WIDEST else 0

    def runs_on(self, line: str, following: str) -> bool:
        """Whether the next line continues this one's paragraph."""
        line = line.rstrip()
        ended = _ENDED.search(line[-12:]) is not None
        # The next word would hardly have fitted. Marks take up room that is not counted here.
        reach = len(line) + len(following.split(" ", 1)[0])
        fill = reach / self._width if self._width and len(line) <= _WIDEST else 0
        is_full = fill > (_FULL_AFTER_SENTENCE if ended else _FULL)
        if len(line) > _NARROWEST and _MID_CITATION.search(line[-30:]):
            return True
        if _opens_provision(following, ended):
            return False
        if LABEL.match(following):
            return is_full and not ended and not reads_as_heading(line.strip())
        if following[:1].islower() and not ended:
            return True
        if fill > _FULL_IF_INDENTED and not ended and _is_prose(line) and _is_prose(following):
            return True
        return is_full and not (reads_as_heading(line.strip()) and not ended and line.isupper())


def _is_prose(line: str) -> bool:
    return _RUNNING_WORDS.search(line) is not None and not reads_as_heading(line.strip())


def _opens_provision(line: str, after_sentence: bool) -> bool:
    """Whether a line opens a rule or its history note, or is a heading, however full the line before it."""
    number = _NUMBER.match(line)
    if after_sentence and _HISTORY_NOTE.match(line):
        return True
    if not number:
        return after_sentence and len(line) < _PROSE // 2 and is_plain_heading(line.strip())
    rest = line[number.end() :].strip()
    is_title = reads_as_heading(rest) and not rest.endswith(".")
    if after_sentence:  # a sentence may begin "Rule 5 applies", but hardly "Rule 5 The"
        return rest[:1].isupper() or rest[:1] in "(["
    return is_title and (len(number["gap"]) > 1 or rest.isupper())


def join_split_paragraphs(blocks: Iterable[Block]) -> list[Block]:
    """Paragraphs that a converter cut at a page break made whole, with any footnotes after them."""
    found: list[Block] = []
    last = -1
    for block in blocks:
        if last >= 0 and _continues(found[last], block):
            first = found[last]
            shared = first.spans[-1].style & block.spans[0].style & (Style.UNDERLINE | Style.STRIKE)
            mark = first.spans[-1].mark if first.spans[-1].mark is block.spans[0].mark else Mark.KEPT
            spans = (*first.spans, Span(" ", mark, shared), *block.spans)
            found[last] = replace(first, spans=spans, break_mark=block.break_mark)
            continue
        if block.kind is not Kind.FOOTNOTE:
            last = len(found)
        found.append(block)
    return found


def _continues(first: Block, second: Block) -> bool:
    if first.kind is not Kind.PARAGRAPH or second.kind is not Kind.PARAGRAPH:
        return False
    tail, following = "".join(span.text for span in first.spans[-12:]), second.text
    if len(tail) < _PROSE or _ENDED.search(tail[-12:]) or "\n" in tail[-_PROSE:] or LABEL.match(following):
        return False
    if following[0].islower():
        return True
    # Before a capital, only a sentence that plainly has not ended runs on.
    ends_open = tail.rsplit(" ", 1)[-1].rstrip(",").islower() and tail[-1] not in ")]"
    return ends_open and following[0].isalnum() and not reads_as_heading(following) and len(tail) > 2 * _PROSE


def place_footnotes(blocks: list[Block]) -> list[Block]:
    """Notes that are gathered at the end, each moved up to the paragraph or table that cites it."""
    end = len(blocks)
    while end and blocks[end - 1].kind is Kind.FOOTNOTE:
        end -= 1
    notes = {block.spans[0].text: block for block in blocks[end:]}
    if len(notes) < len(blocks) - end:
        return blocks
    found: list[Block] = []
    cited: list[Block] = []
    for block in blocks[:end]:
        if not block.cells or block.starts_table:
            found += cited
            cited = []
        found.append(block)
        signs = (span.text for span in block.all_spans if Style.SUPERSCRIPT in span.style)
        cited += [notes.pop(sign) for sign in signs if sign in notes]
    return [*found, *cited, *notes.values()]
