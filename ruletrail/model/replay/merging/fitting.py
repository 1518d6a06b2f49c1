"""An exhibit's paragraphs fitted to the library's: made whole where stars shorten them, and parted alike."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ruletrail.model.text.blocks import Block, Kind, Mark, Span, slice_spans, strip_spans, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.typography import wording

INLINE_STARS = re.compile(r"(?<!\S)\*(?:\s?\*){2,9}(?!\S)")
_OMISSION = re.compile(rf"{INLINE_STARS.pattern}|…+|\.(?: ?\.){{2,}}")
_WORD = re.compile(r"[^\W_]+")
_SPACE = Span(" ", Mark.INSERTED)
_FEWEST_WORDS = 3  # of a shortened paragraph, to find it by
_OPENING_WORDS = 5  # by which the start of a paragraph is known inside another


def omits_words(block: Block) -> bool:
    """Whether stars stand in the middle of a paragraph's text."""
    text = block.text if block.kind is Kind.PARAGRAPH else ""
    return "*" in text and any(stars.start() for stars in INLINE_STARS.finditer(text))


def fitted(printed: Sequence[Block], held: Sequence[Block]) -> list[Block]:
    paragraphs = _Held([block for block in held if block.kind is Kind.PARAGRAPH])
    printed = _rejoined(printed, paragraphs)
    found: list[Block] = []
    for index, block in enumerate(printed):
        old = _old(block.spans) if block.kind is Kind.PARAGRAPH else ""
        if not old or old in paragraphs.texts:
            found.append(block)
            continue
        open_start = index > 0 and _is_stars(printed[index - 1])
        open_end = index + 1 < len(printed) and _is_stars(printed[index + 1])
        whole = _made_whole(block, paragraphs, open_start, open_end)
        found += [whole] if whole else _parted(block, paragraphs)
    return found


class _Held:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        self.texts = [text_of(block.spans) for block in blocks]


def _rejoined(printed: Sequence[Block], held: _Held) -> list[Block]:
    """Two paragraphs as one, where only a page turn parts them and the library has them as one."""
    found: list[Block] = []
    for block in printed:
        if found and _is_cut_by_page(last := found[-1], block, held):
            spans = (*last.spans, Span(" "), *block.spans)
            found[-1] = replace(last, spans=spans, break_mark=block.break_mark)
        else:
            found.append(block)
    return found


def _is_cut_by_page(first: Block, second: Block, held: _Held) -> bool:
    if not (first.kind is second.kind is Kind.PARAGRAPH and first.spans and second.spans):
        return False
    if first.break_mark is not Mark.KEPT or first.spans[-1].page == second.spans[0].page:
        return False
    start, rest = wording(_old(first.spans)), wording(_old(second.spans))
    whole = wording(f"{_old(first.spans)} {_old(second.spans)}")
    return bool(start and rest) and any(wording(text) == whole for text in held.texts)


def _is_stars(block: Block) -> bool:
    return block.kind is Kind.GAP and bool(block.spans) and not block.covers


def _old(spans: Sequence[Span]) -> str:
    return text_of([span for span in spans if span.mark in (Mark.KEPT, Mark.DELETED)])


def _cut(spans: Sequence[Span], offset: int, *, late: bool) -> int:
    """Where an offset in the old text is among all the characters: before an insertion there, or after."""
    at = 0
    for span in spans:
        in_old = span.mark in (Mark.KEPT, Mark.DELETED)
        if (in_old and offset < len(span.text)) or (not offset and not late):
            return at + offset
        offset -= len(span.text) * in_old
        at += len(span.text)
    return at


def _pattern(text: str) -> str:
    return r"[\W_]+".join(map(re.escape, _WORD.findall(text)))


def _made_whole(block: Block, held: _Held, open_start: bool, open_end: bool) -> Block | None:
    """The paragraph with the words that it leaves out, if only one of the library's can be meant."""
    old = _old(block.spans)
    omissions = [match.span() for match in _OMISSION.finditer(old)]
    by_label = bool(omissions and leading_labels(old)[0])
    if not (omissions or open_start or open_end) or (
        len(_WORD.findall(old)) < _FEWEST_WORDS and not by_label
    ):
        return None
    edges = [0, *(edge for omission in omissions for edge in omission), len(old)]
    stretches = list(zip(edges[::2], edges[1::2], strict=True))
    parts = [(start, end) for start, end in stretches if _WORD.search(old, start, end)]
    # New words with no old ones beside them have a place only at the very start or end.
    added = [() if stretch in parts else _added(block, *stretch) for stretch in stretches]
    lead, tail = added[0], added[-1]
    if any(added[1:-1]) or not parts:
        return None
    open_start, open_end = (
        (open_start and not by_label) or parts[0][0] > 0,
        open_end or parts[-1][1] < len(old),
    )
    groups = r"\b.+?\b".join(f"({_pattern(old[start:end])})" for start, end in parts)
    pattern = re.compile(
        (r"\b" if open_start else r"^\W*") + groups + (r"\b" if open_end else r"\W*$"), re.DOTALL
    )
    matches = [(n, match) for n, text in enumerate(held.texts) for match in pattern.finditer(text)]
    if len(_WORD.findall(old)) < _FEWEST_WORDS:
        matches = [(n, match) for n, match in matches if held.blocks[n].path == block.path]
    if len(matches) != 1:
        return None
    [(index, match)] = matches
    kept, at = held.blocks[index].spans, 0
    spans: list[Span] = [*lead, *[_SPACE] * bool(lead)]
    for number, (start, end) in enumerate(parts, 1):
        words = list(_WORD.finditer(old, start, end))
        first, last = _widened(
            old, match.string, words[0].start(), words[-1].end(), match.span(number), (start, end)
        )
        spans += slice_spans(kept, at, first)
        spans += _printed_at(block, start, end)
        at = last
    spans += [*slice_spans(kept, at), *[_SPACE] * bool(tail), *tail]
    restored = _WORD.findall(_old(spans))
    return (
        replace(block, spans=tuple(spans))
        if restored == _WORD.findall(match.string) != _WORD.findall(old)
        else None
    )


def _printed_at(block: Block, start: int, end: int) -> tuple[Span, ...]:
    """A stretch of the old text, with what is inserted in it and at its ends."""
    return strip_spans(
        slice_spans(block.spans, _cut(block.spans, start, late=False), _cut(block.spans, end, late=True))
    )


def _added(block: Block, start: int, end: int) -> tuple[Span, ...]:
    return tuple(span for span in _printed_at(block, start, end) if span.mark is Mark.INSERTED)


def _widened(
    old: str, held: str, first: int, last: int, found: tuple[int, int], part: tuple[int, int]
) -> tuple[int, int]:
    """The place in the library's text, with the brackets and stops that the printed words have round them."""
    before, after = old[part[0] : first].strip(), old[last : part[1]].strip()
    start, end = found
    while start and before and not held[start - 1].isalnum() and not held[start - 1].isspace():
        start, before = start - 1, before[:-1]
    while after and end < len(held) and not held[end].isalnum() and not held[end].isspace():
        end, after = end + 1, after[1:]
    return start, end


def _parted(block: Block, held: _Held) -> Iterator[Block]:
    """A paragraph that runs several of the library's together, as those."""
    old, cuts = _old(block.spans), [0]
    index = next((n for n, text in enumerate(held.texts) if _opening(text, old) == 0), len(held.texts))
    for last, text in pairwise(held.texts[index:]):
        start = _opening(text, old, cuts[-1] + 1)
        if start is None or not old[:start].rstrip().endswith(last.rstrip()[-12:]):
            break
        cuts.append(start)
    if not cuts[1:]:
        yield block
        return
    edges = [0, *(_cut(block.spans, cut, late=True) for cut in cuts[1:]), None]
    for start, end in pairwise(edges):
        spans = strip_spans(slice_spans(block.spans, start or 0, end))
        yield replace(block, spans=spans, break_mark=block.break_mark if end is None else Mark.KEPT)


def _opening(text: str, within: str, start: int = 0) -> int | None:
    """Where the text's first words stand."""
    words = text.split(None, _OPENING_WORDS)[:_OPENING_WORDS]
    at = within.find(" ".join(words), start) if len(words) == _OPENING_WORDS else -1
    return at if at >= 0 else None
