"""Prose set in columns, as in a newspaper: found by its gutters, and put in reading order."""

from bisect import bisect_right
from collections import Counter
from itertools import groupby, pairwise

from ruletrail.ingest.read.layout.lines import Line, gather
from ruletrail.ingest.read.layout.margins import runs_on
from ruletrail.ingest.read.layout.sheet import Run

# Ems. No gutter is narrower, and no word space is as wide on every line.
GUTTER = 0.7
# Ems. What is narrower than this is a stack of labels, and belongs to the column on its right.
NARROWEST = 7
# Ems from baseline to baseline, with a blank line between them.
BLANK_LINE = 2.2
# Of a column's lines, the share that must carry on a sentence. Rules have short paragraphs and headings.
RUNNING = 0.3
# Lines. Fewer, side by side, are likelier the cells of a row.
SHORTEST = 5
_MOST_TRIES = 6  # places on a page at which to look for a gutter


def split_prose_columns(lines: list[Line]) -> list[list[Line]]:
    """The lines as stacks in reading order: what is set across the page, and each column of what is not."""
    for x in _likely_lefts(lines):
        at = 0
        for is_crossed, group in groupby(lines, lambda line: _crosses(line, x)):  # noqa: B023
            stretch = list(group)
            own = [] if is_crossed else _without_rest_of_page(stretch, x)
            if columns := _columns(own):
                above, below = lines[:at], lines[at + len(own) :]
                return [*split_prose_columns(above), *columns, *split_prose_columns(below)]
            at += len(stretch)
    return [lines]


def _likely_lefts(lines: list[Line]) -> list[float]:
    """Where a later column may start. Most pages have no text that carries on so far to the right."""
    if len(lines) < SHORTEST:
        return []
    far = 0.25 * lines[0].sheet.width
    starts = [line.runs[at] for line in lines if line.gaps or line.left > far for at in (0, *line.gaps)]
    starts = [run for run in starts if run.left > far]
    if sum(run.text[:1].islower() for run in starts) < 2:
        return []
    lefts = Counter(round(run.left) for run in starts).most_common(_MOST_TRIES)
    # Deeply indented paragraphs start there too, but have no sentences on their left.
    carried = [line for line in lines if line.text[0].islower()]
    return [
        x
        for x, count in lefts
        if count > 1 and sum(line.left < x - 2 and not _crosses(line, x) for line in carried) > 1
    ]


def _crosses(line: Line, x: float) -> bool:
    return any(run.left < x - 2 and run.right > x - GUTTER * run.size for run in line.runs)


def _without_rest_of_page(lines: list[Line], x: float) -> list[Line]:
    """Short lines that follow level columns, after a space, are no part of the first column."""
    last = max((at for at, line in enumerate(lines) if line.right > x), default=0)
    for at in range(last + 1, min(last + 4, len(lines))):  # level columns differ by a line or two
        if lines[at].baseline - lines[at - 1].baseline > BLANK_LINE * lines[at].size:
            return lines[:at]
    return lines


def _columns(lines: list[Line]) -> list[list[Line]]:
    """The lines of each column, with its margins; nothing unless they are columns of prose."""
    if len(lines) < SHORTEST:
        return []
    runs = [run for line in lines for run in line.runs]
    extents = _extents(runs)
    widths = [right - left for left, right in extents]
    # As a ratio. Columns are equally wide, less what a ragged edge takes.
    if len(extents) < 2 or min(widths) < 0.8 * max(widths):
        return []
    lefts = [left for left, _ in extents]
    held: list[list[Run]] = [[] for _ in lefts]
    for run in runs:
        held[bisect_right(lefts, run.left) - 1].append(run)
    columns = [gather(own, lines[0].sheet) for own in held]
    if any(len(column) < SHORTEST for column in columns[:-1]) or not all(map(_is_running, columns)):
        return []
    if _is_in_rows(columns):
        return []
    for column, left in zip(columns, lefts, strict=True):
        for line in column:
            line.margin, line.edge = left, left + max(widths)
    return columns


def _extents(runs: list[Run]) -> list[tuple[float, float]]:
    """The left and right of the text between each two gutters."""
    found: list[tuple[float, float]] = []
    for run in sorted(runs, key=lambda run: run.left):
        if found and run.left < max(found[-1][1] + GUTTER * run.size, found[-1][0] + NARROWEST * run.size):
            found[-1] = found[-1][0], max(found[-1][1], run.right)
        else:
            found.append((run.left, run.right))
    return found


def _is_running(column: list[Line]) -> bool:
    running = sum(runs_on(above, below) and above.text.count(" ") > 1 for above, below in pairwise(column))
    return running >= RUNNING * len(column)


def _is_in_rows(columns: list[list[Line]]) -> bool:
    """Whether the columns start afresh together after every space, as the cells of a table do."""
    starts = [
        {round(b.baseline) for a, b in pairwise(column) if b.baseline - a.baseline > 1.6 * b.size}
        for column in columns
    ]
    carries_on = any(runs_on(left[-1], right[0]) for left, right in pairwise(columns))
    return bool(starts[0]) and all(own == starts[0] for own in starts) and not carries_on
