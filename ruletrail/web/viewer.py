"""A place in an ingested file: its page with boxes drawn on it, or the text of a file without pages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ruletrail.ingest.read.file_type import is_pdf
from ruletrail.ingest.read.layout.geometry import around
from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.job import run
from ruletrail.library import overview
from ruletrail.library.library import Library
from ruletrail.model.errors import NotFoundError
from ruletrail.model.text.blocks import Block, Box
from ruletrail.model.text.views import accept

_AROUND = 1.5  # points between the marked words and the frame around them
_WORD = re.compile(r"\w+")


@dataclass(frozen=True, slots=True)
class Original:
    file: str
    name: str
    sizes: tuple[tuple[float, float], ...] = ()  # of each page, in points
    blocks: tuple[Block, ...] = ()  # only where there are no pages


@dataclass(frozen=True, slots=True)
class Place:
    original: Original
    page: int = 0
    boxes: tuple[Box, ...] = ()
    paragraph: int | None = None  # the closest block, in a file without pages

    @property
    def frame(self) -> Box:
        left, top, right, bottom = around(self.boxes)
        return left - _AROUND, top - _AROUND, right + _AROUND, bottom + _AROUND


def original(library: Library, file: str) -> Original:
    name, data = library.source(file)
    if is_pdf(data):
        return Original(file, name, sizes=run(name, data, _page_sizes))
    return Original(file, name, blocks=overview.reading(library, file).blocks)


def _page_sizes(file: File) -> tuple[tuple[float, float], ...]:
    """Runs in a worker, as all that opens a PDF does."""
    return tuple(file.pdf.get_page_size(index) for index in range(len(file.pdf)))


def place_in(source: Original, page: int | None, boxes: Sequence[Box], words: str) -> Place:
    if not source.sizes:
        return Place(source, paragraph=_closest(source.blocks, words))
    if page and page > len(source.sizes):
        raise NotFoundError(f"{source.name} has no page {page}: its last is page {len(source.sizes)}.")
    return Place(source, page or 1, tuple(boxes))


def _closest(blocks: Sequence[Block], words: str) -> int | None:
    """The block that has most of the words; of those, the one with the fewest others."""
    wanted = set(_WORD.findall(words))

    def likeness(index: int) -> tuple[int, int]:
        block = blocks[index]
        own = set(_WORD.findall(" ".join(view.text for view in (block, *accept([block])))))
        return len(own & wanted), -len(own - wanted)

    best = max(range(len(blocks)), key=likeness, default=None) if wanted else None
    return best if best is not None and 2 * likeness(best)[0] > len(wanted) else None
