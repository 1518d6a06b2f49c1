"""How a block is set, as far as that is the same in every format."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ruletrail.model.text.blocks import EMPHASIS, Block, Kind, Mark, Span, Style, slice_spans, text_of
from ruletrail.model.text.views import accept_spans, reject_spans
from ruletrail.render.report import Links, Marks, Spans
from ruletrail.render.unsafe_characters import printable

_DEEPEST = 6  # levels of indent; any deeper, and a line would have no room for words
_VISIBLE = EMPHASIS | Style.MOVED | Style.DOUBTFUL
_BULLETS = tuple(f"{bullet} " for bullet in "•●○◦▪■")
_LONGEST_LEAD_IN = 200  # characters: two lines
_LONGEST_WHOLE_NOTE = 2000  # characters: a third of a page of small type
_LONGEST_LABEL = 14  # characters: room for a relettering such as "[(vii)](viii)"


_INKS = {Mark.INSERTED: "0B4FA8", Mark.DELETED: "B01C1C", Mark.CANCELLED: "B01C1C"}
_MOVED_INK, _LINK_INK = "14622F", "1F3A5F"


class Run(NamedTuple):
    text: str
    mark: Mark = Mark.KEPT
    style: Style = Style.PLAIN
    link: str = ""


def runs(spans: Spans, links: Links | None = None, redline: bool = False) -> list[Run]:
    """The longest stretches that look alike. In a redline only an addition may be underlined."""
    visible = _VISIBLE & ~Style.UNDERLINE if redline else _VISIBLE
    pieces: list[tuple[Iterable[Span], str]] = []
    at = 0
    for start, end, target in links(text_of(spans)) if links else ():
        pieces += [(slice_spans(spans, at, start), ""), (slice_spans(spans, start, end), target)]
        at = end
    pieces.append((slice_spans(spans, at) if at else spans, ""))
    found: list[Run] = []
    for piece, target in pieces:
        for span in piece:
            run = Run(printable(span.text), span.mark, span.style & visible, target)
            if found and found[-1][1:] == run[1:]:
                found[-1] = run._replace(text=found[-1].text + run.text)
            elif run.text:
                found.append(run)
    return found


def is_label(name: str) -> bool:
    """Whether a step of a path is a label such as "(b)" or "2.", rather than a heading's words."""
    return len(name) <= 9 and " " not in name and (name[-1:] in ".)" or name[:1].isdigit())


def depth(block: Block) -> int:
    """Steps of indent: one for each label down to the first that the block prints. Headings take none."""
    steps = sum(map(is_label, block.path)) + _is_bulleted(block)
    return min(steps - len(outer_labels(block)), _DEEPEST)


def outer_labels(block: Block) -> tuple[str, ...]:
    """In "(c)(i) Any person", the labels before the block's own: it opens their provisions too."""
    if not block.label or len(block.path) < 2:
        return ()
    opening = block.text[: 2 * _LONGEST_LABEL].replace(" ", "")
    tails = (block.path[start:] for start in range(len(block.path) - 1))
    return next((t[:-1] for t in tails if all(map(is_label, t)) and opening.startswith("".join(t))), ())


def _is_bulleted(block: Block) -> bool:
    return block.kind is Kind.PARAGRAPH and text_of(block.spans[:2]).startswith(_BULLETS)


def split_label(block: Block) -> tuple[Spans, Spans]:
    """The label or bullet that hangs in the margin, with the space after it, and the rest."""
    if _is_bulleted(block) or (block.label and is_label(block.label) and depth(block)):
        end = block.text.find(" ", 1, _LONGEST_LABEL + 1) + 1
        if end and "\n" not in block.text[:end]:
            return slice_spans(block.spans, 0, end), slice_spans(block.spans, end)
    return (), block.spans


def leads_on(block: Block, following: Sequence[Block]) -> bool:
    """Whether it stays on the page of what follows: the lead-in of a list or table, or "Sincerely,"."""
    introduces = block.text.endswith((":", ",")) or any(other.cells for other in following[:1])
    return introduces and len(block.text) <= _LONGEST_LEAD_IN


def is_display(block: Block) -> bool:
    """Whether it is a few short lines, such as an address or a signature, that no page should part.

    So is a footnote, whose rest at the top of a page has no number to say what it is.
    """
    if block.kind is Kind.FOOTNOTE:
        return len(block.text) <= _LONGEST_WHOLE_NOTE
    return "\n" in block.text and len(block.text) <= _LONGEST_LEAD_IN


def lines(run: Run, marks: Marks) -> tuple[int, int]:
    """How many lines are drawn under a run, and how many through it."""
    moved = marks.colour and Style.MOVED in run.style
    under = 2 if moved or marks.inserted == "double" else 1
    through = 0 if marks.deleted == "plain" else 1 + moved
    return {
        Mark.KEPT: (int(Style.UNDERLINE in run.style), 0),
        Mark.INSERTED: (under, 0),
        Mark.DELETED: (0, through),
        Mark.CANCELLED: (under, through or 1),
    }[run.mark]


def ink(run: Run, marks: Marks) -> str:
    """The colour of a run as RRGGBB, or "" for the colour of the text."""
    if run.mark is Mark.KEPT:
        return _LINK_INK if run.link else ""
    if not marks.colour:
        return ""
    return _MOVED_INK if Style.MOVED in run.style else _INKS[run.mark]


def heading_level(block: Block, section_level: int) -> int:
    return min(section_level + max(len(block.path), 1), 6)


def listed_title(heading: Spans) -> str:
    """A heading for contents and bookmarks: its new words, or the old if it goes."""
    return " ".join(printable(text_of(accept_spans(heading) or reject_spans(heading))).split())


def slug(text: str) -> str:
    """Letters and digits joined by hyphens. Case stays, since (a) and (A) are different provisions."""
    return "-".join(re.findall(r"[A-Za-z0-9]+", text))


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken. It is then taken."""
    found, count = name, 1
    while found in taken:
        count += 1
        found = f"{name}_{count}"
    taken.add(found)
    return found


def provision_anchors(blocks: Sequence[Block], prefix: str) -> list[str]:
    """For each block that opens a provision an anchor such as "rule-1202--b-ii"; for others, ""."""
    taken: set[str] = set()
    return [
        unique(f"{prefix}--{slug(' '.join(block.path))}", taken)
        if prefix and block.label and block.kind in (Kind.PARAGRAPH, Kind.HEADING)
        else ""
        for block in blocks
    ]
