"""How deep each label lies: the cheapest reading of a whole run of labels, by a narrow beam search."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ruletrail.model.text.labels import insertion, readings

HEADINGS = "heading"  # the series of unnumbered headings
SAME_INDENT = 5.0  # points; first lines closer than this are set at one depth

# What each oddity costs a reading. Labels outweigh indents, so texts with and without them agree.
_SKIP = 3.5  # labels are missing, with no omission to account for them
_SKIP_IN_GAP = 0.3
_EACH_SKIPPED = 0.12  # so that (v) after "(b) * * *" is the fifth numeral, not the twenty-second letter
_MOST_SKIPPED = 25
_REPEAT = 3.0  # the same label twice
_BACKWARDS = 4.5
_RESTART = 2.0  # a second list in one provision
_SERIES_REUSED = 2.5  # (a)(1)(a)
_RESTART_UNDER_CAPTION = 1.0  # a list that starts under "2. The Formula" is that heading's own
_UNLIKE_NEIGHBOUR = 0.2  # of two items in one list, only one is a caption
_LONE = 1.2  # a list of one item
_IDLE_GAP = 0.8  # an omission just before a first item stands for no label
_NUMERALS_OUTERMOST = 1.0
_LIST_NOT_OPENED = 0.6  # "as follows:" and then no list
_WRONG_INDENT = 1.0
_EACH_CLOSED = 0.05  # a tie goes to the innermost list
_HEADING_NESTED = 0.4  # for each level above it
_HEADING_ENDS_RULE = 1.0  # a first heading that closes every labelled provision

_WIDTH = 6  # readings kept: bounds the work for each label
_MARGIN = 4.0  # a reading this far behind the best does not recover
_DEEPEST = 9


class Step(NamedTuple):
    """One label or unnumbered heading, with what its surroundings say."""

    label: str
    old: str  # its label before the amendment; empty if it is inserted
    last: str = ""  # in an omitted range, the label that ends it
    indent: float = 0.0
    heading: bool = False
    deleted: bool = False
    after_gap: bool = False
    introduced: bool = False  # the provision before it ends with a colon
    outer: bool = False  # another label follows on its line, as (a) in "(a)(2)"
    inner: bool = False  # it follows another label on its line
    closes: bool = False  # it is under no provision: supplementary material, or a part such as 524.I.
    caption: bool = False  # the label has only a title on its line


class Level(NamedTuple):
    series: str
    label: str
    new: int  # the place reached in the series, in the new text
    old: int  # and in the old
    indent: float
    lone: bool
    caption: bool = False


Stack = tuple[Level, ...]
_Trail = tuple[Stack, "_Trail | None"]


def nest(steps: Sequence[Step], ends_in_gap: bool) -> list[Stack]:
    """For each step, the provisions that are open after it, outermost first and its own last."""
    indented = len({step.indent for step in steps}) > 1
    beam: list[tuple[float, _Trail]] = [(0.0, ((), None))]
    for step in steps:
        found: dict[Stack, tuple[float, _Trail]] = {}
        moves = _heading_moves if step.heading else _label_moves
        for so_far, trail in beam:
            for cost, stack in moves(trail[0], step, indented):
                if stack not in found or so_far + cost < found[stack][0]:
                    found[stack] = (so_far + cost, (stack, trail))
        beam = sorted(found.values(), key=lambda reading: reading[0])[:_WIDTH]
        while beam[-1][0] > beam[0][0] + _MARGIN:
            beam.pop()
    link = min(beam, key=lambda reading: reading[0] + _closing(reading[1][0][1:], ends_in_gap))[1]
    stacks = []
    while link[1]:
        stacks.append(link[0])
        link = link[1]
    return stacks[::-1]


def _label_moves(stack: Stack, step: Step, indented: bool) -> Iterator[tuple[float, Stack]]:
    olds, lasts = readings(step.old), readings(step.last)
    places = readings(step.label)
    if lasts.keys() & places.keys():
        places = {series: place for series, place in places.items() if series in lasts}
    if step.closes and "A." in places:
        places = {"A.": places["A."]}
        stack = tuple(level for level in stack[:1] if level.series == "A.")
    indented = indented and not step.last and not step.inner
    for series, place in places.items():
        old = olds.get(series)
        end = lasts.get(series)
        reused = False
        for depth, level in enumerate(stack):
            if level.series != series:
                continue
            reused = True
            if step.inner:
                continue
            cost = _BACKWARDS
            if not step.deleted:
                cost = _advance(place - level.new or _is_put_in(step.label, level), place, step)
            if old and cost:
                cost = min(cost, _advance(old - level.old or _is_put_in(step.old, level), old, step))
            if level.caption and not step.caption and place == 1 and cost:
                cost += _RESTART_UNDER_CAPTION
            elif level.caption != step.caption and _is_reused(stack, series):
                cost += _UNLIKE_NEIGHBOUR
            if depth + 1 < len(stack):
                cost += _closing(stack[depth + 1 :], step.after_gap)
            if step.introduced:
                cost += _LIST_NOT_OPENED
            if indented and abs(step.indent - level.indent) > SAME_INDENT:
                cost += _WRONG_INDENT
            new = level.new if step.deleted else end or place
            indent = level.indent if step.last else step.indent
            sibling = Level(series, step.label, new, end or old or level.old, indent, False, step.caption)
            yield cost, (*stack[:depth], sibling)
        if step.closes and reused:
            continue
        first = min(place, old or place)
        cost = _advance(first, 0, step) + reused * _SERIES_REUSED
        if first == 1 and step.after_gap and not step.introduced:
            cost += _IDLE_GAP
        if not stack and series.strip("().") in "iI":
            cost += _NUMERALS_OUTERMOST
        if indented and stack and step.indent < stack[-1].indent + SAME_INDENT:
            cost += _WRONG_INDENT * (stack[-1].series != HEADINGS)
        new = 0 if step.deleted else end or place
        level = Level(
            series, step.label, new, end or old or 0, step.indent, place == 1 and not end, step.caption
        )
        yield cost, (*stack[: _DEEPEST - 1], level)
        if series == ".01" and stack and not reused and stack[-1].series != HEADINGS:
            yield cost - _EACH_CLOSED, (level,)


def _is_put_in(label: str, after: Level) -> bool:
    """Whether it follows a label with the same place, as (b-1) does (b)."""
    return insertion(label) > insertion(after.label)


def _is_reused(stack: Stack, series: str) -> bool:
    return sum(level.series == series for level in stack) > 1


def _advance(steps: int, place: int, step: Step) -> float:
    """The cost of moving so many places along a series."""
    if steps == 1 or (steps == 0 and step.outer):
        return 0.0
    if steps > 1:
        return (_SKIP_IN_GAP if step.after_gap else _SKIP) + _EACH_SKIPPED * min(steps - 1, _MOST_SKIPPED)
    if place == 1:
        return _RESTART
    return _REPEAT if steps == 0 else _BACKWARDS


def _closing(levels: Stack, after_gap: bool) -> float:
    cost = 0.0
    for level in levels:
        cost += _EACH_CLOSED + (_LONE / 2 if after_gap else _LONE) * level.lone
    return cost


def _heading_moves(stack: Stack, step: Step, indented: bool) -> Iterator[tuple[float, Stack]]:
    level = Level(HEADINGS, step.label, 0, 0, step.indent, False)
    for depth in range(1 if step.closes else min(len(stack), _DEEPEST - 1) + 1):
        if depth and stack[depth - 1].series == HEADINGS:
            continue
        if depth < len(stack) and stack[depth].series == HEADINGS:
            cost = 0.0
        elif depth:
            cost = _HEADING_NESTED * depth
        else:
            cost = _HEADING_ENDS_RULE * bool(stack)
        if indented and depth and step.indent < stack[depth - 1].indent - SAME_INDENT:
            cost += _WRONG_INDENT / 4
        yield cost + _closing(stack[max(depth, 1) :], step.after_gap), (*stack[:depth], level)
