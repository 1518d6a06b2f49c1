"""Which underlines are additions, and which are links, house style or emphasis."""

import re
from collections import Counter
from collections.abc import Sequence

from ruletrail.ingest.marks.colours import hue
from ruletrail.ingest.marks.passages import GONE, Ink, Passage, Passages, Role, Sign, neighbours
from ruletrail.ingest.read.heading_style import Heading, heading_at, is_body, is_title
from ruletrail.model.text.blocks import Block, Kind, Mark, Style

_SENTENCE_WORDS = 8  # nobody underlines this many words of a sentence for emphasis
_TELLING_SHARE = 1 / 300  # of the text in coloured, double or sentence-long underlines: a redline's least
_ANY_SHARE = 1 / 60  # of the text in any underline inside a sentence: more than a clean text stresses
_INKED_SHARE = 0.75  # of the underlined text in colour or double lines, for plain ones to be something else
_HOUSE_COUNT = 3  # underlined headings of one kind that make a house style
_HEADINGS_IN_A_ROW = 6  # chapter, part, rule and a few more
_LINK_BLUES = (0x0000FF, 0x0000EE, 0x0563C1, 0x1155CC, 0x467886, 0x000080)  # of browsers and word processors
_BLACK = Ink()
_WORD = re.compile(r"\w")


def look_added(passages: Passages) -> bool:
    """Whether, with no legend, letter or deletion to say so, these underlines are a redline's."""
    links = _link_inks(passages)
    found = [passage for passage in passages.in_text() if passage.ink not in links]
    size = sum(len(block.text) for block in passages.blocks) if found else 0
    telling = [passage for passage in found if passage.ink != _BLACK or _is_long(passage)]
    return _size(telling) > _TELLING_SHARE * size or _size(found) > _ANY_SHARE * size


def judge(passages: Passages, *, double: bool, every: bool) -> None:
    """Decide each passage of a redline. Its legend may call for `double` lines, or count `every` line."""
    links = _link_inks(passages)
    inks: Counter[Ink] = Counter()
    for passage in passages.in_text():
        if passage.ink in links:
            passage.role, passage.doubtful = Role.LINK, not every
        else:
            inks[passage.ink] += len(passage.text)
    citations = [p for p in passages.all if p.role is Role.CITATION and not passages.is_by_deletion(p)]
    double = double and any(ink.double for ink in inks)
    inked = double or inks.total() - inks[_BLACK] > _INKED_SHARE * inks.total()
    for passage in passages.all:
        ink, role = passage.ink, passage.role
        if every or (ink.double and (ink in inks or role is not Role.HEADING)):
            passage.added = True
        elif role is Role.LINK:
            passage.added = ink in inks and hue(ink.colour) not in ("", "blue")
        elif role is Role.HEADING:
            passage.added = ink != _BLACK and ink in inks
        elif ink != _BLACK or (passages.is_by_deletion(passage) and not double):
            passage.added = True
        elif role is Role.CITATION:
            passage.doubtful = not inked and len(citations) < _HOUSE_COUNT
        elif inked:
            passage.added, passage.doubtful = not double and _is_long(passage), not double
        else:
            passage.added = True
    _judge_headings(passages, inked)
    _judge_links(passages, inked)


def _link_inks(passages: Passages) -> set[Ink]:
    """The blues that are on links alone. Printing to PDF can leave a link nothing but its look."""
    found = passages.in_text()
    is_mixed = len({passage.ink for passage in found}) > 1
    linked = {passage.ink for passage in passages.all if passage.role is Role.LINK}
    blues = {Ink(colour) for colour in _LINK_BLUES if is_mixed or Ink(colour) in linked}
    return blues - {
        p.ink for p in found if p.ink in blues and (_is_long(p) or _is_scrap(p) or passages.is_by_deletion(p))
    }


def _judge_headings(passages: Passages, inked: bool) -> None:
    headings = [passage for passage in passages.all if passage.heading and not passage.added]
    if not headings:
        return
    text = _Text(passages.marked_blocks(), passages.sign)
    fates = [(passage, text.fate(passage)) for passage in headings]
    lined = Counter(passage.heading for passage, fate in fates if fate is Mark.KEPT)
    unlined = text.unlined_headings()
    new = {_letters(p.text) for p, fate in fates if fate is Mark.INSERTED}
    for passage, fate in fates:
        alike, unlike = lined[passage.heading], unlined[passage.heading]
        is_house = alike >= _HOUSE_COUNT and alike > unlike
        if is_title(passage.text):
            continue
        if all(span.mark in GONE for span in passage.spans if span.text.strip()):
            passage.added = fate is Mark.CANCELLED
        elif fate is Mark.INSERTED:
            passage.added, passage.doubtful = True, is_house and text.keeps_later(passage)
        elif inked or fate is Mark.DELETED:
            continue
        elif text.replaces(passage):
            passage.added, passage.doubtful = True, is_house
        elif not is_house:
            is_listed = _letters(passage.text) in new  # a line of the contents
            passage.added = is_listed or unlike >= max(alike, 1) or (fate is None and not alike)
            passage.doubtful = not is_listed


def _judge_links(passages: Passages, inked: bool) -> None:
    """A link is underlined anyway, so it is new when the words around it are."""
    links = [passage for passage in passages.all if passage.role is Role.LINK and not passage.added]
    if not links or not any(passage.added for passage in passages.all):
        return
    text = _Text(passages.marked_blocks(), passages.sign)
    for link in links:
        if all(span.mark in GONE for span in link.spans):
            continue
        beside = neighbours(text.blocks, link)
        kept = [span for span in beside if span.mark is Mark.KEPT]
        if not beside:
            link.added = text.is_amid_new(link.block)
        elif any(span.mark is Mark.INSERTED for span in beside):
            # New words that lead up to a link take it with them, if only a full stop stays after it.
            link.added = not kept or (
                beside[0].mark is Mark.INSERTED and not _WORD.match(kept[0].text.strip())
            )
            link.doubtful = bool(kept)
        elif not inked and link.ink == _BLACK and not any(Style.LINK in span.style for span in link.spans):
            link.added = any(span.mark in GONE for span in (*beside, *link.spans))
            link.doubtful = not link.added


class _Text:
    """Blocks in which the passages inside sentences are already marks, and the rest are undecided."""

    def __init__(self, blocks: Sequence[Block], sign: Sign) -> None:
        self.blocks, self._sign = blocks, sign
        self._marks: dict[int, Mark | None] = {}

    def fate(self, passage: Passage) -> Mark | None:
        """The mark of the text that a heading opens: KEPT if any of it stays, None if there is none."""
        if passage.heading and passage.heading.run_in:
            return self._mark(passage.block)
        following = range(passage.block + 1, min(passage.block + 1 + _HEADINGS_IN_A_ROW, len(self.blocks)))
        for at in following:
            if not _WORD.search(self.blocks[at].text):  # an omission
                return None
            mark = self._mark(at)
            if mark and (mark is Mark.KEPT or is_body(self.blocks[at])):
                return mark
        return Mark.INSERTED if len(following) > 1 else None  # a list of new items, or a new table

    def keeps_later(self, passage: Passage) -> bool:
        """Whether old text follows the new before the next heading, so that this one may be old."""
        for at in range(passage.block + 1, min(passage.block + 40, len(self.blocks))):
            block = self.blocks[at]
            if not is_body(block) or self._sign.is_on(block.all_spans[0]):
                return False
            if self._mark(at) is Mark.KEPT:
                return not (passage.heading and passage.heading.run_in)
        return False

    def replaces(self, passage: Passage) -> bool:
        """Whether a deleted heading with no such line stands beside this one, or on the line before."""
        if any(s.mark in GONE and not self._sign.is_on(s) for s in neighbours(self.blocks, passage)):
            return True
        before = passage.block - 1
        return before >= 0 and not is_body(self.blocks[before]) and self._mark(before) is Mark.DELETED

    def is_amid_new(self, index: int) -> bool:
        marks = [self._mark(at) for at in range(max(index - 1, 0), min(index + 2, len(self.blocks)))]
        return Mark.INSERTED in marks and Mark.KEPT not in marks

    def unlined_headings(self) -> Counter[Heading | None]:
        """How many headings of each kind lack the sign."""
        found: Counter[Heading | None] = Counter()
        for block in self.blocks:
            spans = block.cells[0].spans if block.cells else block.spans
            is_short = block.kind is not Kind.FOOTNOTE and len(spans) < 20
            if is_short and not any(self._sign.is_on(s) or s.mark is Mark.INSERTED for s in block.all_spans):
                found[heading_at(block, spans, 0, len(spans))] += 1
        return found

    def _mark(self, index: int) -> Mark | None:
        """The first of kept, inserted and deleted that any decided word of a block has."""
        if index not in self._marks:
            spans = (span for span in self.blocks[index].all_spans if _WORD.search(span.text))
            marks = {span.mark for span in spans if span.mark is not Mark.KEPT or not self._sign.is_on(span)}
            self._marks[index] = next((mark for mark in Mark if mark in marks), None)
        return self._marks[index]


def _is_long(passage: Passage) -> bool:
    return len(passage.text.split()) >= _SENTENCE_WORDS


def _is_scrap(passage: Passage) -> bool:
    """A label, a figure or a few words from the middle of a sentence, which name nothing to link to."""
    return not re.match(r"[A-Z]\w\w|\S+[./]\w", passage.text)


def _size(passages: list[Passage]) -> int:
    return sum(len(passage.text) for passage in passages)


def _letters(text: str) -> str:
    return "".join(_WORD.findall(text.casefold()))
