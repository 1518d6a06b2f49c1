"""Which underlines are additions, and which are links, headings or emphasis."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ruletrail.ingest.marks.colours import hue, marked
from ruletrail.ingest.marks.headings import Heading, heading_at, is_body, is_title
from ruletrail.model.text import Block, Cell, Kind, Mark, Span, Style, text_of

_ADDRESS = re.compile(
    r"[<(]?(?:https?://|www\.|mailto:|[\w.+-]{1,64}@[\w-]+\.)\S+|\S+\.(?:com|gov|org|net)\b\S*"
)
# Underlined by the custom of legal typing.
_CITATION = re.compile(
    r"(?:but )?see(?:,? (?:also|generally|e\.g))?|e\.g|i\.e|id|ibid|cf|supra|infra|et (?:seq|al)|available at"
    r"|provided(?:,? (?:however|further|that))*|however|inter alia|(?:in re|ex parte) .{1,80}|.{1,80} v\.? .{1,80}"
    r"|(?:exhibit|appendix|annex|schedule|attachment|table|section) [\w.()-]{1,12}|federal register",
    re.IGNORECASE,
)
_SENTENCE_WORDS = 8  # nobody underlines this many words of a sentence for emphasis
_HOUSE_COUNT = 3  # underlined headings of one kind that make a house style
_DELETED = (Mark.DELETED, Mark.CANCELLED)


class Role(Enum):
    TEXT = auto()
    LINK = auto()
    HEADING = auto()
    CITATION = auto()


@dataclass(slots=True)
class Passage:
    """Underlined spans side by side in one paragraph or cell, with any deletions among them."""

    block: int
    cell: int
    first: int
    end: int
    spans: tuple[Span, ...]
    role: Role = Role.TEXT
    heading: Heading | None = None
    added: bool = False
    doubtful: bool = False

    @property
    def text(self) -> str:
        return text_of(self.spans).strip()

    @property
    def ink(self) -> tuple[str, bool]:
        """Its hue, and whether its line is double."""
        span = next((s for s in self.spans if s.mark is Mark.KEPT and s.text.strip()), self.spans[0])
        return hue(span.colour), Style.DOUBLE in span.style and span.mark is Mark.KEPT


class Underlines:
    """Every underlined passage of some blocks. `line` may instead be the italics or bold of a legend."""

    def __init__(self, blocks: Sequence[Block], line: Style = Style.UNDERLINE) -> None:
        self._blocks, self._line = blocks, line
        self.passages = [
            passage
            for index, block in enumerate(blocks)
            if any(span.style & line for span in block.all_spans)
            for passage in self._find(index)
        ]

    def in_text(self) -> list[Passage]:
        """The passages that nothing but an addition or emphasis explains."""
        return [p for p in self.passages if p.role is Role.TEXT and p.text]

    def look_added(self) -> bool:
        """Whether, with no legend or deletion to say so, these underlines are a redline's."""
        passages = self.in_text()
        size = sum(len(block.text) for block in self._blocks) if passages else 0
        telling = [p for p in passages if p.ink[0] or p.ink[1] or len(p.text.split()) >= _SENTENCE_WORDS]
        # A redline marks at least a word in a few hundred, and a clean text stresses far fewer.
        return (
            sum(len(p.text) for p in telling) * 300 > size or sum(len(p.text) for p in passages) * 60 > size
        )

    def judge(self, double: bool = False, every: bool = False) -> None:
        """Decide each passage of a redline. `double`: its legend says so. `every`: none is house style."""
        inks: Counter[tuple[str, bool]] = Counter()
        for passage in self.in_text():
            inks[passage.ink] += len(passage.text)
        plain = inks["", False]
        # Where additions have a colour or a double line, a plain black underline is something else.
        inked = (double and any(ink[1] for ink in inks)) or inks.total() > 3 * plain + len(self._blocks) // 20
        for passage in self.passages:
            has_ink = passage.ink != ("", False)
            if every or passage.ink[1]:
                passage.added = every or passage.role is not Role.HEADING or passage.ink in inks
            elif passage.role is Role.LINK:
                passage.added = passage.ink in inks and passage.ink[0] not in ("", "blue")
            elif inked and not has_ink:
                passage.doubtful = passage.role is Role.TEXT and not double and bool(passage.text)
            elif passage.role is Role.HEADING:
                passage.added = has_ink and passage.ink in inks
            else:
                passage.added = True
                passage.doubtful = (
                    passage.role is Role.CITATION and not has_ink and not self._by_deletion(passage)
                )
        if not every:
            self._judge_headings([p for p in self.passages if p.heading and not p.added], inked)
            self._judge_links()

    def blocks(self) -> list[Block]:
        """The blocks with each passage marked as it was judged."""
        units: dict[tuple[int, int], list[Span]] = {}
        for passage in self.passages:
            if passage.added or passage.doubtful:
                spans = units.setdefault((passage.block, passage.cell), list(self._unit(passage)))
                spans[passage.first : passage.end] = [self._decided(s, passage) for s in passage.spans]
        found = list(self._blocks)
        for (index, cell), spans in units.items():
            block = found[index]
            if block.cells:
                cells = list(block.cells)
                cells[cell] = Cell(tuple(spans), cells[cell].columns)
                found[index] = replace(block, cells=tuple(cells))
            else:
                found[index] = replace(block, spans=tuple(spans))
        return found

    def _decided(self, span: Span, passage: Passage) -> Span:
        if not span.style & self._line or span.mark is Mark.INSERTED:
            return span
        if passage.doubtful and span.mark is Mark.KEPT:
            span = replace(span, style=span.style | Style.DOUBTFUL)
        if not passage.added or (span.mark in _DELETED and self._line is not Style.UNDERLINE):
            return span
        if span.mark in _DELETED and passage.role is Role.LINK:
            return span
        return marked(span, Mark.CANCELLED if span.mark in _DELETED else Mark.INSERTED, self._line)

    def _unit(self, passage: Passage) -> tuple[Span, ...]:
        block = self._blocks[passage.block]
        return block.cells[passage.cell].spans if block.cells else block.spans

    def _find(self, index: int) -> Iterator[Passage]:
        block = self._blocks[index]
        for cell, spans in enumerate([cell.spans for cell in block.cells] or [block.spans]):
            # One letter a span: underlined, link, space or other.
            letters = "".join(self._letter(span) for span in spans)
            for found in re.finditer(r"u(?:[u ]*u)?|l(?:[l ]*l)?", letters):
                passage = Passage(index, cell, *found.span(), spans[found.start() : found.end()])
                text = passage.text
                if found[0][0] == "l" or _ADDRESS.fullmatch(text):
                    passage.role = Role.LINK
                elif heading := heading_at(block, spans, passage.first, passage.end):
                    passage.role, passage.heading = Role.HEADING, heading
                elif len(text) < 170 and _CITATION.fullmatch(text.strip(" .,;:")):
                    passage.role = Role.CITATION
                elif _is_defined_term(spans, passage):
                    passage.role = Role.CITATION
                yield passage

    def _letter(self, span: Span) -> str:
        if not span.style & self._line or span.mark is Mark.INSERTED:
            return " " if span.text.isspace() else "-"
        is_link = Style.LINK in span.style or (
            hue(span.colour) == "blue" and _ADDRESS.fullmatch(span.text.strip())
        )
        return "l" if is_link else "u"

    def _by_deletion(self, passage: Passage) -> bool:
        return any(span.mark in _DELETED for span in self._neighbours(passage))

    def _neighbours(self, passage: Passage) -> list[Span]:
        spans = self._unit(passage)
        sides = (range(passage.first - 1, -1, -1), range(passage.end, len(spans)))
        found = (next((spans[at] for at in side if spans[at].text.strip()), None) for side in sides)
        return [span for span in found if span]

    def _judge_headings(self, passages: list[Passage], inked: bool) -> None:
        if not passages:
            return
        bodies = _Bodies(self.blocks(), self._line)
        fates = [bodies.fate(p.block, p.heading) for p in passages]
        over_kept = Counter(p.heading for p, fate in zip(passages, fates, strict=True) if fate is Mark.KEPT)
        bare = bodies.bare_headings()
        new = {_words(p.text) for p, fate in zip(passages, fates, strict=True) if fate is Mark.INSERTED}
        for passage, fate in zip(passages, fates, strict=True):
            lined, unlined = over_kept[passage.heading], bare[passage.heading]
            is_house = lined >= _HOUSE_COUNT and lined > unlined
            if fate is Mark.INSERTED:
                passage.added = True
            elif fate is Mark.DELETED or inked or is_title(passage.text):
                continue
            elif all(span.mark in _DELETED for span in passage.spans if span.text.strip()):
                passage.added = fate is Mark.CANCELLED
            elif _words(passage.text) in new and not is_house:
                passage.added = True  # a line of the contents
            elif bodies.replaces(passage.block, passage.spans):
                passage.added, passage.doubtful = True, is_house
            elif not is_house:
                passage.added = unlined >= max(lined, 1) or (fate is None and not lined)
                passage.doubtful = True

    def _judge_links(self) -> None:
        """A link is new when all the words around it are."""
        links = [p for p in self.passages if p.role is Role.LINK and not p.added]
        if not any(p.added for p in self.passages):
            return
        judged = Underlines(self.blocks() if links else (), self._line)
        bodies = _Bodies(judged._blocks, self._line)
        for link in links:
            beside = judged._neighbours(link)
            new = [span.mark is Mark.INSERTED for span in beside if span.mark not in _DELETED]
            if not beside:
                link.added = bodies.is_amid_new(link.block)
            elif any(new):
                old = [span.text for span in beside if span.mark is Mark.KEPT]
                link.added = not old or not re.match(r"\s*\w", old[0]) and beside[0].mark is Mark.INSERTED
                link.doubtful = bool(old)
            elif any(span.mark in _DELETED and self._letter(span) == "l" for span in beside):
                link.doubtful = all(span.mark is Mark.KEPT for span in link.spans)


class _Bodies:
    """What becomes of the text under each heading, once the underlines in sentences are marks."""

    _REACH = 6  # headings in a row: chapter, part, rule and a few more

    def __init__(self, blocks: Sequence[Block], line: Style) -> None:
        self._blocks, self._line = blocks, line

    def fate(self, index: int, heading: Heading | None) -> Mark | None:
        """The mark of the text that a heading opens; KEPT if any of it stays, None if there is none."""
        if heading and heading.run_in:
            return self._mark(self._blocks[index])
        for block in self._blocks[index + 1 : index + 1 + self._REACH]:
            if block.kind is Kind.GAP or not re.search(r"\w", block.text):
                return None
            mark = self._mark(block)
            if mark and (mark is Mark.KEPT or is_body(block)):
                return mark
        # Nothing but underlined lines follows: a list of new items, or a new table.
        following = self._blocks[index + 1 : index + 3]
        return Mark.INSERTED if len(following) == 2 else None

    def replaces(self, index: int, own: tuple[Span, ...]) -> bool:
        """Whether a deleted heading stands beside this one, in its line or the one before."""
        block = self._blocks[index]
        if any(span.mark in _DELETED and not span.style & self._line for span in block.all_spans):
            return block.kind is Kind.HEADING or not is_body(block) or own[0] is not block.all_spans[0]
        before = self._blocks[index - 1]
        return index > 0 and not is_body(before) and self._mark(before) is Mark.DELETED

    def is_amid_new(self, index: int) -> bool:
        marks = [self._mark(block) for block in self._blocks[max(index - 1, 0) : index + 2]]
        return Mark.INSERTED in marks and Mark.KEPT not in marks

    def bare_headings(self) -> Counter[Heading | None]:
        """How many headings of each kind have no underline."""
        found: Counter[Heading | None] = Counter()
        for block in self._blocks:
            spans = block.all_spans
            if spans and not any(span.style & self._line or span.mark is Mark.INSERTED for span in spans):
                found[heading_at(block, spans, 0, len(spans))] += 1
        return found

    def _mark(self, block: Block) -> Mark | None:
        """The mark of a block's words, leaving out those that are underlined and still undecided."""
        marks = {
            span.mark
            for span in block.all_spans
            if (span.mark is not Mark.KEPT or not span.style & self._line) and re.search(r"\w", span.text)
        }
        return next((mark for mark in Mark if mark in marks), None)


def _is_defined_term(spans: tuple[Span, ...], passage: Passage) -> bool:
    """As in: (the "Exchange")."""
    before = spans[passage.first - 1].text[-1:] if passage.first else ""
    after = spans[passage.end].text[:1] if passage.end < len(spans) else ""
    return before in ('"', "“") and after in ('"', "”")


def _words(text: str) -> str:
    return "".join(re.findall(r"\w", text.casefold()))
