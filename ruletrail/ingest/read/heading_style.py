"""Whether some words are set as a heading, on a line of their own or run in."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ruletrail.model.text.blocks import Block, Kind, Span, Style, text_of
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL, SUPPLEMENT_LABEL

# (a), (iv), 1., B., a), .01, 1202. or 2.1, with the space after it
LABEL = re.compile(
    rf"(?:(?:{BRACKETED_LABEL}){{1,5}}|{OPEN_LABEL}|{SUPPLEMENT_LABEL}(?= [A-Z])"
    r"|\d{4}[.)]|\d{1,4}(?:\.\w{1,4}){1,5}\.?)\s"
)
# A letter's date, subject, greeting or signature, a clause, or an omission.
_NO_HEADING = re.compile(r"[;,]$|, (?:19|20)\d\d$|^/s/|^(?:Re|RE|Dear)\b|(?i:no changes?)\.?$")
_LABEL = rf"(?:(?:rule|section|chapter|article|part|§) ?)?(?:{BRACKETED_LABEL}|\d[\w.-]{{0,14}}|{OPEN_LABEL})"
_LABELS = re.compile(rf"(?:{_LABEL}\s*){{0,2}}", re.IGNORECASE)
_LEADING_LABEL = re.compile(rf"{_LABEL}(?:\s+|$)", re.IGNORECASE)
_TITLE = re.compile(r"(?:exhibit|appendix|annex|attachment|schedule) [\w-]{1,4}\b.{0,80}", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_][\w’'-]*")
_MINOR = re.compile(  # what a title leaves in lower case
    r"an?|and|as|at|but|by|for|from|in|into|n?or|not|of|on|over|per|than|that|the|to|under|upon|v|vs|with|without"
)
HEADING_SIZES = (24.0, 18.0, 14.0, 12.0, 10.0, 8.0)  # points; as a browser sets levels 1 to 6
_LONGEST = 16  # words
_WIDEST = 63  # columns


class Heading(NamedTuple):
    """A kind of heading. A house style underlines every heading of a kind, or none."""

    run_in: bool = False
    label: str = ""  # "(" for (a), "1" for a rule number, "." for A.
    bold: bool = False
    capitals: bool = False
    in_table: bool = False


def reads_as_heading(text: str) -> bool:
    """Short, and capitalised as a title is."""
    if len(text) > 12 * _LONGEST or text.rstrip().endswith((";", ",", " and", " or")):
        return False
    words = _WORD.findall(_without_label(text))
    major = [word for word in words if not _MINOR.fullmatch(word)] or words[:1]
    capitals = sum(not word.islower() for word in major)
    return 0 < len(words) <= _LONGEST and words[0][0].isupper() and 4 * capitals >= 3 * len(major)


def is_plain_heading(text: str) -> bool:
    """Whether a line that is set like any other is a heading by its words alone."""
    return reads_as_heading(text) and not text.endswith((".", ":")) and not _NO_HEADING.search(text)


def is_bold_heading(spans: Sequence[Span]) -> bool:
    """Whether a paragraph is wholly bold, short, and no sentence."""
    if not all(Style.BOLD in span.style for span in spans if span.text.strip()):
        return False
    text = " ".join(text_of(spans).split())
    is_short = len(text) <= 10 * _LONGEST and any(map(str.isalnum, text))
    return is_short and not _NO_HEADING.search(text) and (text[-1] != "." or reads_as_heading(text))


def is_title(text: str) -> bool:
    """The name of a part of the filing, such as "Exhibit A", which is no rule text."""
    return _TITLE.fullmatch(text) is not None


def is_body(block: Block) -> bool:
    return block.kind is not Kind.HEADING and (bool(block.cells) or not reads_as_heading(block.text))


def heading_at(block: Block, spans: tuple[Span, ...], first: int, end: int) -> Heading | None:
    """The kind of heading that spans[first:end] make in their paragraph or cell, if any."""
    if first > 6:  # no label has so many spans
        return None
    before, text = text_of(spans[:first]).strip(), text_of(spans[first:end]).strip()
    if (
        not _WORD.search(text)
        or LABEL.fullmatch(text + " ")
        or len(before) > 40
        or not _LABELS.fullmatch(before)
    ):
        return None
    after = text_of(spans[end : end + 8])
    bold = all(Style.BOLD in span.style for span in spans[first:end] if span.text.strip())
    run_in = bool(after.strip(" .:\n"))
    words = _without_label(text)
    # Sentence case will do for a few words that are set apart: "Position limits."
    is_short = len(words.split()) <= (2 * _LONGEST if bold else 5) and words[:1].isupper()
    if block.cells:
        is_header = (block.header or block.starts_table) and len(block.cells) <= _WIDEST
        found = is_header and not run_in and all(_is_lined(cell.spans, spans[first]) for cell in block.cells)
    elif run_in:
        is_closed = text[-1] in ".:" or re.match(r"[.:](?!\S)|\s?[-–—]\s|\n", after)
        found = bool(is_closed) and (reads_as_heading(text) or is_short)
    else:
        is_sentence = (text + after).rstrip().endswith((".", ";", ",", " and", " or"))
        found = (
            block.kind is Kind.HEADING or reads_as_heading(text) or (is_short and (bold or not is_sentence))
        )
    if not found:
        return None
    label = _LEADING_LABEL.match(f"{before} {text}".lstrip())
    shape = "" if not label else "(" if label[0][0] == "(" else "1" if re.search(r"\d", label[0]) else "."
    return Heading(run_in, shape, bold, words.isupper(), bool(block.cells))


def _without_label(text: str) -> str:
    label = _LEADING_LABEL.match(text)
    return text[label.end() :] or text if label else text


def _is_lined(spans: tuple[Span, ...], like: Span) -> bool:
    line = like.style & Style.UNDERLINE
    return all(span.style & Style.UNDERLINE == line for span in spans if span.text.strip())
