"""Rows that share a band: in a table that is ruled only down its columns, or only at every few rows."""

from bisect import bisect_right
from itertools import pairwise

from ruletrail.ingest.read.layout.lines import Line
from ruletrail.ingest.read.layout.margins import is_full, runs_on
from ruletrail.ingest.read.layout.tables.cell_text import Row, Slot, is_figure

# Ems. Cells of one row stand on one baseline, give or take a scan's wobble.
LEVEL = 0.25
# Bands. A table with no more than a head, a body and a foot has no rules between its rows.
FEW_BANDS = 3


def rows_in(bands: list[Row]) -> list[Row]:
    """The rows of a table, from what lies between its level rules."""
    split = [_split(band, len(bands) <= FEW_BANDS) for band in bands]
    # Where most bands are single rows, the rules do part the rows, and a cell may hold a list.
    if len(bands) > FEW_BANDS and 2 * sum(len(rows) > 1 for rows in split) < len(bands) - 1:
        return bands
    return [row for rows in split for row in rows]


def _split(band: Row, is_unruled: bool) -> list[Row]:
    first, *others = (slot.lines for slot in band if slot.lines)
    if len(first) < 2 or not others:
        return [band]
    is_grid = all(len(lines) == len(first) and all(map(_is_level, first, lines)) for lines in others)
    if is_grid and is_unruled and len(first) > 2:
        starts = first[1:]
    else:
        starts = [below for above, below in pairwise(first) if _opens_row(above, below, others)]
    tops = [line.baseline - LEVEL * line.size for line in starts]
    rows = [[Slot([], slot.columns) for slot in band] for _ in range(len(tops) + 1)]
    for column, slot in enumerate(band):
        for line in slot.lines:
            rows[bisect_right(tops, line.baseline)][column].lines.append(line)
    cells = (pair for above, below in pairwise(rows) for pair in zip(above, below, strict=True))
    cuts_sentence = any(a.lines and b.lines and runs_on(a.lines[-1], b.lines[0]) for a, b in cells)
    return [band] if cuts_sentence else rows


def _opens_row(above: Line, below: Line, others: list[list[Line]]) -> bool:
    """Whether a line of the first column is a new label, with a figure of its own under another."""
    beside = [(a, b) for lines in others for a, b in pairwise(lines) if _is_level(b, below)]
    if runs_on(above, below) or not any(is_figure(a) and is_figure(b) for a, b in beside):
        return False
    return len(beside) == len(others) or not is_full(above, below)


def _is_level(first: Line, second: Line) -> bool:
    return abs(first.baseline - second.baseline) < LEVEL * first.size
