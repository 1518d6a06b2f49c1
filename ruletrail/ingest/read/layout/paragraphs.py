"""Where one paragraph ends and the next begins, on a page or between two."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ruletrail.ingest.read.layout.lines import Line, has
from ruletrail.ingest.read.layout.margins import (
    AIRY,
    DOUBLE,
    Setting,
    cuts_citation,
    ends_sentence,
    hangs_left,
    is_centred,
    is_full,
    plainly_wraps,
    runs_on,
)
from ruletrail.ingest.read.layout.spans import Words, spans_of
from ruletrail.model.text.blocks import Block, Kind, Style
from ruletrail.model.text.labels import distance

# Ems. Lines that start closer together than this start at the same place.
ALIGNED = 0.5

# After one of these, "(b)" at the start of a line is a reference.
_CITES = re.compile(r"(?:paragraphs?|sections?|clauses?|items?|\) (?:and|or|through|to)|\),)$")
# "under paragraph" calls for a label, where "this paragraph" does not.
_NAMES_PART = re.compile(
    r"\b(?:under|to|of|in|by|with|and|or) "
    r"(?i:(?:sub-?)?(?:paragraph|section|clause|item|rule|regulation)s?|§+)$"
)
# "under U.S.C.", "17 C.F.R.": the stop ends no sentence if a number follows.
_CODE = re.compile(r"\b(?:under|to|of|in|by|\d+) (?:[A-Z]\.){2,4}$")
# Stars or dots for an omission, or a rule typed across the page.
_DIVIDER = re.compile(r"[*.…][\s*.…]{2,}|[-=–—]{20,}")
# "Sec. 3. ", "Rule 414. "
_NAMED = re.compile(r"(?:Sec\.|Section|Rule|§) \d[\w.-]{0,12}\. [A-Z\d]")


@dataclass(slots=True)
class Paragraph:
    lines: list[Line]
    forced: list[bool] = field(
        default_factory=list
    )  # whether each line after the first follows a forced break
    pitch: float = 0.0  # points between its baselines, once it has wrapped


def split_paragraphs(lines: list[Line], setting: Setting) -> list[Paragraph]:
    """The paragraphs in a stretch of prose, which may run over many pages."""
    _narrow_edges(lines, setting)
    paragraphs: list[Paragraph] = []
    for index, line in enumerate(lines):
        after = lines[index + 1] if index + 1 < len(lines) else None
        forced = _joins(paragraphs[-1], line, after, setting) if paragraphs else None
        if forced is None:
            paragraphs.append(Paragraph([line]))
            continue
        paragraph = paragraphs[-1]
        if not forced and not paragraph.pitch and not _turns(paragraph.lines[-1], line):
            paragraph.pitch = line.baseline - paragraph.lines[-1].baseline
        paragraph.lines.append(line)
        paragraph.forced.append(forced)
    return paragraphs


def _turns(above: Line, below: Line) -> bool:
    """Whether a new page or column starts between them."""
    return above.sheet is not below.sheet or below.baseline < above.baseline


def _narrow_edges(lines: list[Line], setting: Setting) -> None:
    """Gives a passage that is indented on the right, such as a quotation, its own right edge."""
    stacks: list[list[Line]] = [lines[:1]]
    for above, below in pairwise(lines):
        if _turns(above, below) or not setting.is_close(above, below):
            stacks.append([])
        stacks[-1].append(below)
    for stack in stacks:
        if len(stack) < 2:
            continue
        edge = max([line.right for line in stack])
        if edge > stack[0].edge - stack[0].size:
            continue
        flush = [line for line in stack[:-1] if edge - line.right < 0.05 * line.size and len(line.text) > 30]
        # The items of a list may be equally long, but each ends its sentence.
        if (len({line.text[:-4] for line in flush}) > 1 and not all(map(ends_sentence, flush))) or any(
            plainly_wraps(a, b) and edge - a.right < 4 * a.size for a, b in pairwise(stack)
        ):
            for line in stack:
                line.edge = edge


def _joins(paragraph: Paragraph, line: Line, after: Line | None, setting: Setting) -> bool | None:
    """None if the line opens a paragraph; or else whether it follows a forced break."""
    above = paragraph.lines[-1]
    if (
        (line.gaps and _has_tab(above, line))
        or _is_next_item(paragraph, line)
        or _is_divider(above)
        or _is_divider(line)
    ):
        return None
    continues = runs_on(above, line) or _goes_on_citing(paragraph, line)
    # As a ratio. Headings and notes differ from the body by a point or more; OCR's sizes are rougher.
    resized = abs(above.size - line.size) > (0.25 if line.sheet.scanned else 0.07) * line.size
    if resized and not continues:
        return None
    turns = _turns(above, line)
    if not turns and not _is_close(paragraph, line, after, setting):
        return None
    # A word tied to the next, as in "Rule 414", can leave a wrapped line short.
    nearly = above.edge - above.right < (0.35 if continues else 0.15) * (above.edge - above.left)
    # A block set to the right, such as an address, is near the edge without having wrapped there.
    aside = (
        above.left > (above.margin + above.edge) / 2
        and abs(above.left - line.left) < 1 < above.edge - above.right
    )
    wraps = is_full(above, line) or (nearly and (continues or not (ends_sentence(above) or above.bold)))
    if not wraps or (aside and not continues):
        listed = (
            paragraph.forced[-1:] == [True]
            and after
            and not ends_sentence(above)
            and len(paragraph.lines) > 2
        )
        return True if (listed or not turns) and _is_forced(paragraph, line, setting) else None
    if continues:
        return False
    if not _lines_up(paragraph, line, after) or (
        above.bold and not has(line.runs[0].style, Style.BOLD) and _is_title(paragraph, line)
    ):
        return None
    if turns or not setting.is_spaced(line):
        return None if _opens(paragraph, line, after, turns) else False
    return False


def _goes_on_citing(paragraph: Paragraph, line: Line) -> bool:
    """Whether the number or label that starts the line is cited by the words before it."""
    above = paragraph.lines[-1]
    is_number, end = line.text[0].isdigit(), above.text[-24:]
    if not is_number and line.text[0] != "(":
        return False
    if _NAMES_PART.search(end) or (is_number and _CODE.search(end)):
        return True
    return cuts_citation(above, line) and is_full(above, line)


def _is_divider(line: Line) -> bool:
    return line.text[0] in "*.…-=–—" and bool(_DIVIDER.fullmatch(line.text))


def _has_tab(above: Line, line: Line) -> bool:
    """Whether the line starts with a label and a tab, and not with a stretched space in a sentence."""
    gaps = [(line.runs[index].left - line.runs[index - 1].right) / line.size for index in line.gaps[:3]]
    if not line.tab or (len(gaps) > 2 and max(gaps) - min(gaps) < 0.25):
        return False
    # Ems. Two spaces after a stop or a colon stay under this.
    stretched = gaps[0] < 1.9 and not ends_sentence(above) and abs(above.edge - line.right) < 0.15 * line.size
    return not (stretched and abs(above.right - line.right) < 0.15 * line.size)


def _is_close(paragraph: Paragraph, line: Line, after: Line | None, setting: Setting) -> bool:
    above = paragraph.lines[-1]
    if setting.is_close(above, line, paragraph.pitch):
        return True
    pitch = line.baseline - above.baseline
    if paragraph.pitch:  # a superscript or a symbol can push a line down
        return pitch < 1.4 * paragraph.pitch and runs_on(above, line)
    # A paragraph may be spaced more widely than the rest of its page.
    if pitch > DOUBLE * line.size or not is_full(above, line):
        return False
    steady = (
        after
        and abs(after.baseline - line.baseline - pitch) < 0.05 * pitch
        and is_full(line, after)
        and not ends_sentence(line)
    )
    unfinished = not ends_sentence(above) or (line.text[0].islower() and not line.label)
    usual = abs(pitch / line.size - setting.pitch) < 0.03
    return runs_on(above, line) or bool((steady or usual) and unfinished and above.bold == line.bold)


def _is_forced(paragraph: Paragraph, line: Line, setting: Setting) -> bool:
    """Whether a short line and the next, with no space between them, are one block, as in an address."""
    above = paragraph.lines[-1]
    if line.baseline - above.baseline > AIRY * line.size or line.label or above.bold != line.bold:
        return False
    if is_centred(above) and is_centred(line):
        return True
    if abs(above.right - line.right) < 0.2 * line.size and above.left > above.sheet.width / 2:
        return True
    starts = (above.left, above.tab or above.left)
    aligned = any(abs(line.left - start) < ALIGNED * line.size for start in starts)
    if not ends_sentence(above):
        return aligned or runs_on(above, line)
    # "Example Exchange, Inc." in an address ends no sentence.
    return aligned and (
        setting.is_spaced(line) or (len(above.text) < 45 and above.text[-5:] in (" Inc.", " N.W."))
    )


def _lines_up(paragraph: Paragraph, line: Line, after: Line | None) -> bool:
    """Whether the line starts where the paragraph's next line would."""
    first, above = paragraph.lines[0], paragraph.lines[-1]
    shift = (line.left - line.margin if line.margin != above.margin else line.left - above.margin) - (
        above.left - above.margin
    )
    if (
        abs(shift) < ALIGNED * line.size
        or abs(line.left - above.left) < ALIGNED * line.size
        or (is_centred(line) and not (after and runs_on(line, after) and hangs_left(line, after)))
    ):
        return not (above is first and ends_sentence(above) and line.label and first.label)
    if above is not first and not paragraph.forced[-1]:
        indented = shift > 0 and abs(line.left - first.left) < ALIGNED * line.size  # as the first line was
        return not (indented or ends_sentence(above) or line.label)
    if line.label and above.text.isupper() and not line.text.isupper():  # a title in capitals
        return False
    # The second line: to the left after a first-line indent, to the right under a hanging label.
    return not (ends_sentence(above) and line.label) or (
        above.text[-1] == ";" and _hangs_from_label(first, line)
    )


def _hangs_from_label(first: Line, line: Line) -> bool:
    """Whether a line starts under the text that follows a label and a tab, with no such label of its own."""
    return first.tab is not None and abs(line.left - first.tab) < ALIGNED * line.size and not line.tab


def _is_set_centred(line: Line, *neighbours: Line | None) -> bool:
    """An indented, ragged line may be in the middle by chance. It starts where its neighbours do."""
    starts = (start for other in neighbours if other for start in (other.left, other.tab or other.left))
    return is_centred(line) and all(abs(line.left - start) > 0.1 * line.size for start in starts)


def _is_title(paragraph: Paragraph, line: Line) -> bool:
    """Whether bold lines, of which the last happens to be full, are a heading over plain text."""
    above = paragraph.lines[-1]
    return (
        not line.text[0].islower()
        and all(own.bold for own in paragraph.lines)
        and above.edge - above.right > 0.3 * above.size
    )


def _is_next_item(paragraph: Paragraph, line: Line) -> bool:
    """Whether the line starts with the label after the paragraph's own, straight under it."""
    first, above = paragraph.lines[0], paragraph.lines[-1]
    if abs(line.left - first.left) > ALIGNED * line.size or not (label := line.label):
        return False
    own = first.label
    if not own or _CITES.search(above.text[-14:]):
        return False
    if any(own in earlier.text[1:] for earlier in paragraph.lines[-8:]):  # a list inside a sentence
        return False
    steps = distance(own.strip(), label.strip())
    return steps[1] == 1 if steps else own == label and len(own) == 2  # one bullet under another


def _opens(paragraph: Paragraph, line: Line, after: Line | None, turns: bool) -> bool:
    """Whether a paragraph starts after a full line, where no space could show it."""
    above = paragraph.lines[-1]
    if line.bold and not above.bold and not has(above.runs[-1].style, Style.BOLD):
        return True
    if not ends_sentence(above):
        before = paragraph.lines[-2] if paragraph.lines[1:] else None
        return turns and (_is_set_centred(above, before, line) or _is_set_centred(line, above, after))
    if line.text[0].islower() and not line.label:
        return False
    # The page was ended on purpose, or the next opens with a section.
    if turns and (above.baseline < 0.5 * above.sheet.height or _NAMED.match(line.text)):
        return True
    earlier = paragraph.lines[-3:-1]
    justified = bool(earlier) and all(abs(own.right - own.edge) < 0.15 * own.size for own in earlier)
    if justified:  # only a last line stops short
        return abs(above.right - earlier[-1].right) > 0.15 * above.size
    if line.label:
        return above.text[-1] in ".:" or bool(paragraph.lines[0].label) or not turns
    if above.text[-1] == ";":
        return False
    first = paragraph.lines[0]
    is_indented = (
        earlier and abs(first.left - above.left) > ALIGNED * above.size and first.sheet is above.sheet
    )
    if is_indented or _hangs_from_label(first, line):
        return False  # a new paragraph would be indented or labelled as this one was
    if (
        after
        and not _turns(line, after)
        and line.left - after.left > ALIGNED * line.size
        and runs_on(line, after)
    ):
        return True
    # A last line fills the measure more often than a sentence ends with a line, but more lines are not last.
    return turns


def block_of(paragraph: Paragraph, setting: Setting, words: Words) -> Block:
    lines = paragraph.lines
    first = lines[0]
    centred = is_centred(lines[-1]) and all(
        is_centred(line) or line.left < line.margin + line.size for line in lines
    )
    # A quotation indented on both sides has centred lines too, but they all start at one place.
    if centred and (len(first.text) > 50 or first.tab):
        centred = not ends_sentence(lines[-1]) if len(lines) == 1 else abs(first.left - lines[1].left) > 1
    kind = Kind.HEADING if _is_heading(lines, centred, setting) else Kind.PARAGRAPH
    spans = spans_of(lines, paragraph.forced, words)
    indent = round(max(first.left - first.margin, 0), 1)
    return Block(
        kind, spans, indent=indent if indent > 1 else 0.0, size=round(first.size, 1), centered=centred
    )


def _is_heading(lines: list[Line], centred: bool, setting: Setting) -> bool:
    # As a ratio: 14 points over a body of 12. OCR's sizes are rougher.
    large = lines[0].size > (1.3 if lines[0].sheet.scanned else 1.15) * setting.size
    if len(lines) > 4 or not (large or centred or lines[0].bold):
        return False
    text = " ".join([line.text for line in lines])
    if len(text) > 320 or text.endswith((",", ";", "; and", "; or")) or not any(map(str.isalpha, text)):
        return False
    if text[-1] == "." and sum(word.islower() for word in text.split()) > 5:  # a sentence
        return False
    return large or (centred and text.isupper()) or all(line.bold for line in lines)
