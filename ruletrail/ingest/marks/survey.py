"""What a document says and shows about its marks, before any is read."""

from dataclasses import dataclass
from functools import reduce
from operator import or_

from ruletrail.ingest.marks.colours import hue
from ruletrail.ingest.marks.legend import Legend, read_legend
from ruletrail.ingest.read.layout.geometry import holds
from ruletrail.model.document import Document
from ruletrail.model.filing import Letter
from ruletrail.model.text.blocks import Block, Box, Mark, Span, Style

_KEY_LINES = 3  # blocks: legends this close together are the lines of one key


@dataclass(frozen=True, slots=True)
class Drawn:
    """What is on the words of some blocks."""

    styles: Style
    marks: frozenset[Mark]
    hues: frozenset[str]
    brackets: bool

    @classmethod
    def on(cls, blocks: list[Block]) -> "Drawn":
        spans = [span for block in blocks for span in block.all_spans if not span.text.isspace()]
        return cls(
            reduce(or_, {span.style for span in spans}, Style.PLAIN),
            frozenset({span.mark for span in spans}) - {Mark.KEPT},
            frozenset(map(hue, {span.colour for span in spans})) - {""},
            any("[" in span.text or "]" in span.text for span in spans),
        )


class Survey:
    def __init__(self, document: Document, letter: Letter, letter_end: int) -> None:
        blocks = document.blocks
        self.legends = {at: found for at, block in enumerate(blocks) if (found := read_legend(block.text))}
        self._stamped = read_legend(" ".join(block.text for block in document.furniture)) or Legend()
        self.legend = reduce(or_, self.legends.values(), self._stamped)
        self.letter, self.letter_end = letter, letter_end
        self.drawn = Drawn.on([block for at, block in enumerate(blocks) if at not in self.legends])
        self.start = self._find_start(blocks)
        self._count = len(blocks)
        self.has_change_bars = bool(document.change_bars)
        self._barred: dict[int | None, list[Box]] = {}
        for page, box in document.change_bars:
            self._barred.setdefault(page, []).append(box)

    def is_barred(self, span: Span) -> bool:
        """Whether a change bar stands in the margin beside it."""
        if not span.box:
            return False
        x, y = (span.box[0] + span.box[2]) / 2, (span.box[1] + span.box[3]) / 2
        return any(holds(box, x, y) for box in self._barred.get(span.page, ()))

    @property
    def promises_marks(self) -> bool:
        """Whether there is a filing's letter, and it says that rules change."""
        letter = self.letter
        return bool(letter.named_rules or letter.named_chapters) or "amend" in _without_acts(letter)

    @property
    def says_new(self) -> bool:
        """Whether the letter speaks of wholly new rules, which need no marks."""
        letter = self.letter
        is_listing = bool(letter.regulations) and all(
            route.startswith("40.2") for route in letter.regulations
        )
        return bool(letter.new_rules or letter.new_chapters) or is_listing

    @property
    def says_only_new(self) -> bool:
        letter = self.letter
        amended = (
            {*letter.named_rules} - {*letter.new_rules},
            {*letter.named_chapters} - {*letter.new_chapters},
        )
        return self.says_new and not any(amended) and "amendment" not in _without_acts(letter)

    def governing(self) -> list[Legend]:
        """For each block, the last legend before it; each exhibit of a filing may have its own."""
        found, legend, last = [], self.legend, -_KEY_LINES - 1
        for at in range(self._count):
            if at in self.legends:
                is_new = at - last > _KEY_LINES and self.legends[at].ways
                legend, last = (self._stamped if is_new else legend) | self.legends[at], at
            found.append(legend)
        return found

    def _find_start(self, blocks: tuple[Block, ...]) -> int:
        """The first block that may hold amendments: after the letter, unless they are inside it."""
        end = self.letter_end
        if not end:
            return 0
        inside = [at for at in range(end) if at not in self.legends and _has_deletion(blocks[at])]
        after = Drawn.on([block for at, block in enumerate(blocks) if at >= end and at not in self.legends])
        if not inside and (after.styles & (Style.UNDERLINE | Style.STRIKE) or after.marks or after.brackets):
            return end
        legends = [at for at in self.legends if at < end]
        if legends and (not inside or legends[0] < inside[0]):
            return legends[0]
        return 0 if inside or end == len(blocks) else end


def _has_deletion(block: Block) -> bool:
    return any(
        (Style.STRIKE in s.style or s.mark is Mark.DELETED) and s.text.strip() for s in block.all_spans
    )


def _without_acts(letter: Letter) -> str:
    return f"{letter.subject} {letter.text}".lower().replace("as amended", "")
