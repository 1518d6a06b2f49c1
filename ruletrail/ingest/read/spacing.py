"""White space around marks, so that the old text and the new both read cleanly."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from ruletrail.model.text.blocks import Mark, Span, Style, slice_spans, strip_spans, text_of, with_mark
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL

_PIECE = re.compile(r"\s+|\S(?:.*\S)?", re.DOTALL)
_CLOSES = re.compile(r"[,;:!?)\]”]|\.(?!\d| ?\.)")  # but not ".5" or an ellipsis
_LABEL = re.compile(rf"{BRACKETED_LABEL}|{OPEN_LABEL}|[A-Z-]{{0,3}}\d[\dA-Z.-]{{0,12}}")  # or "D-1.2"
_GLUED = re.compile(r"\)[A-Za-z“]|.(?:[A-Z][a-z]|“)")  # a label's last character, and the words after it
_OPENS = ("(", "[", "“")
_BULLETS = "•●▪◦■ "
_SPACES = re.compile(r"[^\S\n]+")


def single_spaced(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Without tabs, runs of spaces, or spaces at either end. A space in each view is left to each."""
    found: list[Span] = []
    for span in spans:
        text = _SPACES.sub(" ", span.text).replace(" \n", "\n").replace("\n ", "\n")
        if found and found[-1].mark is span.mark and found[-1].text[-1] in " \n":
            text = text.lstrip(" ")
        if found and text[:1] == "\n" and found[-1].text[-1] == " " and found[-1].mark is span.mark:
            last = found.pop()
            found += [replace(last, text=last.text[:-1])] if last.text != " " else []
        if text:
            found.append(span if text == span.text else replace(span, text=text))
    return strip_spans(tuple(found))


def settle_spaces(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """Each space beside a drawn mark given to the view that needs it. A line shows little on a space."""
    spans = _with_bullet(spans)
    pieces = [(n, piece) for n, span in enumerate(spans) for piece in _PIECE.findall(span.text)]
    texts = [text for _, text in pieces]
    marks = [spans[n].mark for n, _ in pieces]
    words = [at for at, text in enumerate(texts) if not text.isspace()]
    _bridge(marks, words)
    for stays, goes in ((Mark.INSERTED, Mark.DELETED), (Mark.DELETED, Mark.INSERTED)):
        shown = [at for at in words if marks[at] in (Mark.KEPT, stays)]
        for before, after in zip([-1, *shown], [*shown, len(texts)], strict=True):
            if after - before > 1:
                _close_up(texts, marks, range(before + 1, after), stays, goes)
    settled: list[Span] = []
    for n, own in groupby(range(len(pieces)), lambda at: pieces[at][0]):
        span, start = spans[n], 0
        for mark, run in groupby(own, marks.__getitem__):
            end = start + sum(len(texts[at]) for at in run)
            (part,) = slice_spans([span], start, end)
            settled.append(
                part if mark is span.mark else replace(part, mark=mark, style=part.style & ~Style.MOVED)
            )
            start = end
    return _with_tab(single_spaced(settled) if "  " in text_of(settled) else strip_spans(tuple(settled)))


def _bridge(marks: list[Mark], words: list[int]) -> None:
    """A space between two words with one mark has that mark, and no space has a mark that neither has."""
    for before, after in pairwise(words):
        for at in range(before + 1, after):
            if marks[before] is marks[after] and marks[before] is not Mark.KEPT:
                marks[at] = marks[before] if marks[at] is Mark.KEPT else marks[at]
            elif marks[before] is not marks[after] and marks[at] not in (marks[before], marks[after]):
                marks[at] = Mark.KEPT


def _close_up(texts: list[str], marks: list[Mark], gap: range, stays: Mark, goes: Mark) -> None:
    """Mend one view where the words in the gap have gone from it."""
    spaces = [at for at in gap if texts[at].isspace()]
    if len(spaces) == len(gap) or gap.start == 0 or gap.stop == len(texts):
        return
    left = [at for at in spaces if marks[at] in (Mark.KEPT, stays)]
    if _CLOSES.match(texts[gap.stop]) or texts[gap.start - 1].endswith(_OPENS):
        # The other view can take the space only if it has one there already.
        shown = [at for at in gap if marks[at] is not Mark.CANCELLED and not texts[at].isspace()]
        is_spaced = _follows_space(texts, marks, gap.start, goes)
        for at in left:
            if "\n" not in texts[at]:
                is_free = marks[at] is Mark.KEPT or (is_spaced and shown and at < shown[0])
                marks[at] = goes if is_free else Mark.CANCELLED
    elif not left and spaces[:1] == [gap[0]] and spaces[-1] == gap[-1]:
        marks[gap[0]] = Mark.KEPT  # the line was drawn over the spaces on both sides


def _follows_space(texts: list[str], marks: list[Mark], at: int, stays: Mark) -> bool:
    """Whether in one view a space, or nothing, comes before this place."""
    shown = (texts[n] for n in range(at - 1, max(at - 50, -1), -1) if marks[n] in (Mark.KEPT, stays))
    return next(shown, " ").isspace()


def _with_tab(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """A space after each of an old and a new label. Word underlines the tab, or leaves it no width."""
    if tuple(span.mark for span in spans[:2]) != (Mark.DELETED, Mark.INSERTED):
        return spans
    old, new, *rest = spans
    follows = text_of(span for span in rest if span.mark in (Mark.KEPT, Mark.DELETED))
    label, tab, _ = text_of(takewhile(lambda span: span.mark is Mark.INSERTED, spans[1:])).partition(" ")
    if not (_LABEL.fullmatch(old.text) and _LABEL.fullmatch(label) and _GLUED.match(old.text[-1] + follows)):
        return spans
    if tab or label != new.text:
        return replace(old, text=old.text + " "), new, *rest
    return old, new, replace(new, text=" ", mark=Mark.KEPT, box=None), *rest


def _with_bullet(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """A bullet comes and goes with its item, though no line may be drawn on it."""
    marks = {span.mark for span in spans if span.text.strip(_BULLETS)}
    starts_with_bullet = bool(spans) and spans[0].text[:1] in _BULLETS
    return with_mark(spans, marks.pop()) if starts_with_bullet and len(marks) == 1 else spans
