"""Keeping each word's source as a rule is reprinted and amended."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ruletrail.model.compare.align import align
from ruletrail.model.compare.words import word_edits
from ruletrail.model.text.blocks import Block, Cell, Mark, Origin, Span, slice_spans, text_of


def stamp(blocks: Iterable[Block], source: str, file: str) -> tuple[Block, ...]:
    """The blocks with their source on every span. Inserted text is that source's own writing."""
    shown, added = Origin(source, file, False), Origin(source, file, True)

    def stamped(spans: tuple[Span, ...]) -> list[Span]:
        return [
            Span(s.text, s.mark, s.style, s.page, s.box, 0, added if s.mark is Mark.INSERTED else shown)
            for s in spans
        ]

    return tuple(block.map_spans(stamped) for block in blocks)


def credit(earlier: Sequence[Block], printed: Sequence[Block]) -> tuple[Block, ...]:
    """The printed text, in which words that the earlier text held keep their earlier source."""
    credited = list(printed)
    for pair in align(earlier, printed, reflow=False):
        credited[pair.new.start] = credit_block(earlier[pair.old.start], printed[pair.new.start])
    return tuple(credited)


def credit_block(earlier: Block, printed: Block) -> Block:
    if len(earlier.cells) != len(printed.cells):
        return printed
    if not printed.cells:
        return replace(printed, spans=_credit_spans(earlier.spans, printed.spans))
    cells = zip(earlier.cells, printed.cells, strict=True)
    return replace(printed, cells=tuple(Cell(_credit_spans(a.spans, b.spans), b.columns) for a, b in cells))


def _credit_spans(earlier: tuple[Span, ...], printed: tuple[Span, ...]) -> tuple[Span, ...]:
    old, new = text_of(earlier), text_of(printed)
    cuts = [(e.old_start, e.old_end, e.new_start, e.new_end) for e in word_edits(old, new, exact=True)]
    spans: list[Span] = []
    old_at = new_at = 0
    for old_start, old_end, new_start, new_end in [*cuts, (len(old), 0, len(new), len(new))]:
        for span in slice_spans(printed, new_at, new_start):
            written_now = span.origin is not None and span.origin.added
            spans += [span] if written_now else slice_spans(earlier, old_at, old_at + len(span.text))
            old_at += len(span.text)
        assert old_at == old_start
        # A word is the work of whoever changed any letter of it.
        word = slice_spans(printed, new_start, new_end)
        author = next((span.origin for span in word if span.origin and span.origin.added), None)
        in_word = author and " " not in text_of(word)
        spans += [replace(span, origin=author) for span in word] if in_word else word
        old_at, new_at = old_end, new_end
    return tuple(spans)


def sources(blocks: Iterable[Block]) -> list[str]:
    """The names of the sources behind the text, in order of appearance."""
    return list(dict.fromkeys(s.origin.source for b in blocks for s in b.all_spans if s.origin))
