"""Which paragraphs and rows of one text answer to which of another."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ruletrail.model.compare.sequences import best_chain, unique_matches
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import readings
from ruletrail.model.text.typography import plain, wording

ALIKE = 0.5  # share of words in common from which two blocks are one, reworded
SAME_PLACE = 0.3  # what the same label, or the same first cell, adds to that share
BAND = 60  # blocks; in a long stretch with nothing in common, look only this far from the diagonal
_WORD = re.compile(r"\d[\d.,:]*\d|\w+")


class Pair(NamedTuple):
    """Blocks that answer to each other: one and one, unless their paragraph breaks differ."""

    old: range
    new: range


def same_wording(old: Sequence[Block], new: Sequence[Block]) -> bool:
    """Whether two runs of blocks differ only in typography and layout."""
    if len(old) == len(new) == 1 and len(old[0].cells) == len(new[0].cells) > 0:
        # A figure that moves to another column is a change.
        return all(
            wording(a.text) == wording(b.text) for a, b in zip(old[0].cells, new[0].cells, strict=True)
        )
    return wording(" ".join(b.text for b in old)) == wording(" ".join(b.text for b in new))


def align(
    old: Sequence[Block],
    new: Sequence[Block],
    *,
    reflow: bool = True,
    allowed: Callable[[Block, Block], bool] | None = None,
) -> list[Pair]:
    """Pairs in order. Gaps pair with nothing, and `allowed` can rule a pair out.

    With `reflow`, a paragraph pairs with the several that another layout split it into.
    """
    aligner = _Aligner(old, new, allowed or (lambda a, b: True))
    stages = (
        [aligner.identical, aligner.reflowed, aligner.alike] if reflow else [aligner.identical, aligner.alike]
    )
    pairs: list[Pair] = []
    for stage in stages:
        found = [
            pair for region in between(pairs, len(old), len(new)) if all(region) for pair in stage(region)
        ]
        pairs = sorted(pairs + found, key=lambda pair: pair.old.start)
    return aligner.widened(pairs) if reflow else pairs


def between(pairs: Sequence[Pair], old_size: int, new_size: int) -> Iterator[Pair]:
    """The unpaired stretch before each pair, and after the last."""
    i = j = 0
    for pair in pairs:
        yield Pair(range(i, pair.old.start), range(j, pair.new.start))
        i, j = pair.old.stop, pair.new.stop
    yield Pair(range(i, old_size), range(j, new_size))


def words_of(text: str) -> frozenset[str]:
    return frozenset(_WORD.findall(plain(text).casefold()))


def overlap(a: frozenset[str], b: frozenset[str]) -> float:
    return 2 * len(a & b) / (len(a) + len(b)) if a or b else 0.0


class _Side:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        self.keys = [None if block.kind is Kind.GAP else wording(block.text) for block in blocks]
        self._words: dict[int, frozenset[str]] = {}

    def words(self, index: int) -> frozenset[str]:
        if index not in self._words:
            self._words[index] = words_of(self.blocks[index].text)
        return self._words[index]

    def words_in(self, indexes: range) -> frozenset[str]:
        return frozenset().union(*map(self.words, indexes))

    def row_names(self) -> list[str | None]:
        return [wording(block.cells[0].text) if block.cells else None for block in self.blocks]

    def is_prose(self, index: int) -> bool:
        return self.blocks[index].kind in (Kind.PARAGRAPH, Kind.HEADING)


class _Aligner:
    def __init__(self, old: Sequence[Block], new: Sequence[Block], allowed: Callable[[Block, Block], bool]):
        self.old, self.new, self.allowed = _Side(old), _Side(new), allowed

    def identical(self, region: Pair) -> list[Pair]:
        """Blocks whose wording occurs once on each side."""
        if self.old.keys == self.new.keys:
            matches = [(index, index) for index in region.old]
        else:
            matches = unique_matches(self.old.keys, self.new.keys)
        same = {
            (i, j): 1 + min(len(key), 100) / 100
            for i, j in matches
            if (key := self.old.keys[i]) is not None and self.allowed(self.old.blocks[i], self.new.blocks[j])
        }
        # Where a row has moved, the amended rows around it have a say in which ones stayed in place.
        named = unique_matches(self.old.row_names(), self.new.row_names())
        amended = {(i, j): 0.9 for i, j in named if self.old.blocks[i].cells and self._score(i, j)}
        chain = best_chain((i, j, score) for (i, j), score in (amended | same).items())
        return _pairs([match for match in chain if match in same])

    def reflowed(self, region: Pair) -> list[Pair]:
        """Runs of blocks with the same wording and other breaks."""
        starts = defaultdict(list)
        for j in region.new:
            if key := self.new.keys[j]:
                starts[key[:3]].append(j)
        found, next_i, next_j = [], region.old.start, region.new.start
        for i in region.old:
            if i < next_i or not (key := self.old.keys[i]):
                continue
            nearby = [j for j in starts[key[:3]][: BAND * 4] if j >= next_j]
            runs = (self._run_from(i, j, region) for j in nearby if key != self.new.keys[j])
            if pair := next(filter(None, runs), None):
                found.append(pair)
                next_i, next_j = pair.old.stop, pair.new.stop
        return found

    def _run_from(self, i: int, j: int, region: Pair) -> Pair | None:
        i_end, j_end = i + 1, j + 1
        a, b = (self.old.keys[i] or "").replace(" ", ""), (self.new.keys[j] or "").replace(" ", "")
        while a != b:
            if b.startswith(a) and i_end < region.old.stop and (key := self.old.keys[i_end]) is not None:
                a, b, i_end = key.replace(" ", ""), b[len(a) :], i_end + 1
            elif a.startswith(b) and j_end < region.new.stop and (key := self.new.keys[j_end]) is not None:
                a, b, j_end = a[len(b) :], key.replace(" ", ""), j_end + 1
            else:
                return None
        if not self.allowed(self.old.blocks[i], self.new.blocks[j]):
            return None
        return Pair(range(i, i_end), range(j, j_end))

    def alike(self, region: Pair) -> list[Pair]:
        """Blocks that are reworded, or identical but repeated."""
        gaps = [j for j in region.new if self.new.keys[j] is None]
        candidates = []
        for i, j in _near_diagonal(region):
            if score := self._score(i, j):
                # Among equals, take the one as far from a paired neighbour on both sides.
                from_start = abs(i - region.old.start - j + region.new.start)
                from_end = abs(region.old.stop - i - region.new.stop + j)
                if gaps:
                    from_start, from_end = from_start + BAND * (j > gaps[0]), from_end + BAND * (j < gaps[-1])
                candidates.append((i, j, score - min(from_start, from_end, 999) / 100_000))
        return _pairs(best_chain(candidates))

    def _score(self, i: int, j: int) -> float:
        old, new = self.old.blocks[i], self.new.blocks[j]
        if self.old.keys[i] is None or self.new.keys[j] is None:
            return 0.0
        if self.old.keys[i] == self.new.keys[j]:
            score = 1.5
        elif bool(old.cells) != bool(new.cells):
            return 0.0
        else:
            a, b = self.old.words(i), self.new.words(j)
            if old.label != new.label and readings(old.label):  # relettering is no sign that the text differs
                a, b = a - words_of(old.label), b - words_of(new.label)
            score = overlap(a, b)
            if min(len(a), len(b)) >= 5 and len(a & b) >= 0.85 * min(len(a), len(b)):
                score = max(score, ALIKE)  # one holds the other, with much added
            if old.cells and wording(old.cells[0].text) == wording(new.cells[0].text):
                score += SAME_PLACE
            elif old.label and old.label == new.label and old.path == new.path:
                score = max(score + SAME_PLACE / 3, ALIKE if score >= ALIKE - SAME_PLACE else 0)
        if score < ALIKE or not self.allowed(old, new):
            return 0.0
        return score**2 + 0.01 * (old.path == new.path)

    def widened(self, pairs: list[Pair]) -> list[Pair]:
        """Reworded pairs with the neighbours that a page break or another layout split off."""
        for index, pair in enumerate(pairs):
            before = pairs[index - 1] if index else Pair(range(0), range(0))
            ends = Pair(range(len(self.old.keys), 0), range(len(self.new.keys), 0))
            after = pairs[index + 1] if index + 1 < len(pairs) else ends
            old = _widen(self.old, pair.old, before.old.stop, after.old.start, self.new, pair.new)
            new = _widen(self.new, pair.new, before.new.stop, after.new.start, self.old, old)
            pairs[index] = Pair(old, new)
        return pairs


def _widen(side: _Side, run: range, first: int, end: int, other: _Side, other_run: range) -> range:
    """The run, with each free neighbour whose words the other side holds and the run lacks."""
    if not (side.is_prose(run.start) and other.is_prose(other_run.start)):
        return run
    while True:
        for index in (run.stop, run.start - 1):
            if first <= index < end and side.is_prose(index) and len(run) < BAND:
                theirs, extra = other.words_in(other_run), side.words(index)
                lacking = theirs - side.words_in(run)
                if len(extra & lacking) >= max(2, len(extra) / 3) and len(extra & theirs) >= 0.8 * len(extra):
                    run = range(min(index, run.start), max(index + 1, run.stop))
                    break
        else:
            return run


def _near_diagonal(region: Pair) -> Iterator[tuple[int, int]]:
    slope = len(region.new) / len(region.old)
    small = len(region.old) * len(region.new) <= (2 * BAND) ** 2
    reach = len(region.new) if small else BAND + int(slope)
    for offset, i in enumerate(region.old):
        middle = int(offset * slope)
        for j in region.new[max(middle - reach, 0) : middle + reach + 1]:
            yield i, j


def _pairs(matches: list[tuple[int, int]]) -> list[Pair]:
    return [Pair(range(i, i + 1), range(j, j + 1)) for i, j in matches]
