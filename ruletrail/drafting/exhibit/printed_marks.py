"""Marks as paper can show them: never on a space alone, and in brackets where the style says so."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, islice

from ruletrail.drafting.exhibit.house_style import HouseStyle
from ruletrail.ingest.marks.brackets import double_brackets
from ruletrail.ingest.read.spacing import settle_spaces
from ruletrail.model.text.blocks import (
    Mark,
    Span,
    Style,
    is_marked,
    slice_spans,
    strip_spans,
    text_of,
    with_mark,
)
from ruletrail.model.text.views import accept_spans, reject_spans

_SPACE = re.compile(r"([ \n]+)")
_CLOSES = re.compile(r"[,;:!?)”]|\.(?![\d.])")


def drawn(spans: Iterable[Span], style: HouseStyle) -> tuple[Span, ...]:
    found = [replace(span, style=span.style & ~Style.UNDERLINE) for span in spans]
    if any(span.mark is not Mark.KEPT for span in found):
        words = _legible(_words(found))
        found = [span for word in words for span in (_parted(word) if style.deletions == "strike" else word)]
    return with_brackets(found, style)


def with_brackets(spans: Iterable[Span], style: HouseStyle) -> tuple[Span, ...]:
    """Brackets that are marks come back as kept text, since no line is drawn on them."""
    if style.deletions == "brackets":
        spans = [replace(span, text=double_brackets(span.text)) for span in spans]
    return tuple(_bracketed(spans) if "brackets" in style.deletions else spans)


def _words(spans: Iterable[Span]) -> list[list[Span]]:
    """By turns, a stretch between kept spaces and such a space."""
    words: list[list[Span]] = [[]]
    for span in spans:
        first, *rest = _SPACE.split(span.text) if span.mark is Mark.KEPT else [span.text]
        words[-1] += [replace(span, text=first)] if first else []
        words += [[replace(span, text=text)] if text else [] for text in rest]
    return words


def _legible(words: list[list[Span]]) -> list[list[Span]]:
    """Where a mark would be in doubt, the whole word is replaced, and if need be its neighbours too."""
    found: list[list[Span]] = []
    ahead = deque(word if _is_legible(word) else _replaced(word) for word in words)
    while ahead:
        word = ahead.popleft()
        around = [*chain(*found[-2:]), *word, *chain(*islice(ahead, 2))]
        if is_marked(word) and _texts(settle_spaces(tuple(around))) != _texts(around):
            word = _replaced(around)  # a reader would close up the space in "(see {++]++}"
            del found[-2:]
            ahead = deque(islice(ahead, 2, None))
        found.append(word)
    return found


def _texts(spans: Sequence[Span]) -> list[list[str]]:
    return [text_of(view(spans)).split() for view in (reject_spans, accept_spans)]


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


def _parted(word: Sequence[Span]) -> Sequence[Span]:
    """A space between a word and the one that replaces it, or 15 and 10 would look like 1510."""
    runs = [(mark, list(run)) for mark, run in groupby(word, lambda span: span.mark)]
    if [mark for mark, _ in runs[:2]] != [Mark.DELETED, Mark.INSERTED] or len(runs) > 3:
        return word
    old, new, *rest = (text_of(run) for _, run in runs)
    if (
        not (old[-1].isalnum() or old[-1] in "%.")
        or new[0].isspace()
        or (rest and not _CLOSES.match(rest[0]))
    ):
        return word
    return [*runs[0][1], Span(" "), *word[len(runs[0][1]) :]]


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
