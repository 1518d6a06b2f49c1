"""Marks as paper can show them: never on a space alone, and in brackets where the style says so."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ruletrail.drafting.style import HouseStyle
from ruletrail.ingest.marks.brackets import double_brackets
from ruletrail.model.text import Mark, Span, Style, slice_spans, strip_spans, text_of, with_mark

_CLOSES = re.compile(r"[,;:!?)”]|\.(?![\d.])")


def drawn(spans: Iterable[Span], style: HouseStyle) -> tuple[Span, ...]:
    """Brackets that are marks come back as kept text, since no line is drawn on them."""
    plain = (replace(span, style=span.style & ~Style.UNDERLINE) for span in spans)
    found = [span for word in _words(plain) for span in (word if _is_legible(word) else _replaced(word))]
    if style.deletions == "brackets":
        found = [replace(span, text=double_brackets(span.text)) for span in found]
    return tuple(_bracketed(found) if "brackets" in style.deletions else found)


def _words(spans: Iterable[Span]) -> Iterator[list[Span]]:
    """The stretches between kept spaces, and those spaces. Kept text far from any mark stays in one piece."""
    word: list[Span] = []
    for span in spans:
        spaces = (
            [at for at, letter in enumerate(span.text) if letter in " \n"] if span.mark is Mark.KEPT else []
        )
        if not spaces:
            word.append(span)
            continue
        yield [*word, *slice_spans([span], 0, spaces[0])]
        yield list(slice_spans([span], spaces[0], spaces[-1] + 1))
        word = list(slice_spans([span], spaces[-1] + 1))
    yield word


def _is_legible(word: Sequence[Span]) -> bool:
    """Whether both texts can be told although a line on a space is not seen, as at the end of a line."""
    runs = [(mark, text_of(run)) for mark, run in groupby(word, lambda span: span.mark)]
    edge = (Mark.KEPT, "")
    for (left, before), (mark, text), (right, after) in zip(
        [edge, *runs], runs, [*runs[1:], edge], strict=False
    ):
        if mark is Mark.KEPT:
            continue
        opens, closes = text[0].isspace(), text[-1].isspace()
        if (opens or closes) and (left is not Mark.KEPT or right is not Mark.KEPT or (opens and closes)):
            return False
        if (opens and after and not _CLOSES.match(after)) or (closes and before not in ("", "(", "“")):
            return False
        if mark is Mark.DELETED and (before.endswith("[") or after.startswith("]")):
            return False  # the text's own bracket would pass for the mark
    return True


def _replaced(word: Sequence[Span]) -> list[Span]:
    old = with_mark((span for span in word if span.mark is not Mark.INSERTED), Mark.DELETED)
    return [*old, *with_mark((span for span in word if span.mark is not Mark.DELETED), Mark.INSERTED)]


def _bracketed(spans: Iterable[Span]) -> Iterator[Span]:
    for mark, group in groupby(spans, lambda span: span.mark):
        run = tuple(group)
        gone = strip_spans(run)
        if mark is not Mark.DELETED or not gone:
            yield from run
            continue
        start = len(text_of(run)) - len(text_of(run).lstrip())
        yield from with_mark(slice_spans(run, 0, start), Mark.KEPT)
        yield from (
            Span("[", style=gone[0].style & Style.BOLD),
            *gone,
            Span("]", style=gone[-1].style & Style.BOLD),
        )
        yield from with_mark(slice_spans(run, start + len(text_of(gone))), Mark.KEPT)
