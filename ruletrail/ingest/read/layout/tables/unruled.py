"""Text set in columns with no upright borders: unruled tables and contents lists."""

import re
from itertools import pairwise

from ruletrail.ingest.read.layout.lines import Line, is_label
from ruletrail.ingest.read.layout.margins import AIRY, SPACED, ends_sentence, is_full, runs_on
from ruletrail.ingest.read.layout.prose_columns import split_prose_columns
from ruletrail.ingest.read.layout.tables.cell_text import Row, Slot, Table
from ruletrail.ingest.read.layout.tables.gutters import (
    TIGHT,
    Cells,
    Column,
    Painting,
    cells_of,
    is_item,
    place,
    reach_down,
    stands_on,
    widened,
)
from ruletrail.ingest.read.layout.tables.leaders import cut_at_leader, with_wrapped_leaders

_RULE_NUMBER = re.compile(r"(?=.*\d)[\[\] .\w-]{4,30}")


def find_columns(lines: list[Line], painting: Painting) -> list[Line | Table]:
    """The lines in reading order, with those that make up tables gathered."""
    return [item for stack in split_prose_columns(lines) for item in _find_tables(stack, painting)]


def _find_tables(lines: list[Line], painting: Painting) -> list[Line | Table]:
    found: list[Line | Table] = []
    lines = with_wrapped_leaders(lines)
    rows = [cells_of(line) if line.gaps else [line] for line in lines]
    entries = list(map(cut_at_leader, lines))
    at = stop = 0
    while at < len(lines):
        if entry := entries[at]:
            _add_entry(found, *entry)
            at += 1
        elif len(rows[at]) == 1:
            found.append(lines[at])
            at += 1
        else:
            if stop <= at:
                stop = next((index for index in range(at, len(lines)) if entries[index]), len(lines))
            start, end = at, reach_down(rows, at, stop, painting)
            while at - start < min(3, len(found)) and found[start - at - 1] is lines[start - 1]:
                if (
                    len(rows[start - 1]) > 1
                    or is_item(rows[at])
                    or not stands_on(lines[start - 1], lines[start], rows[at])
                ):
                    break
                start -= 1
            del found[len(found) - (at - start) :]
            found += _read_region(lines[start:end], rows[start:end], painting)
            at = end
    return found


def _add_entry(found: list[Line | Table], title: Line, page: Line) -> None:
    """Adds a line with a leader as a row: to the table before it, if it lines up with that."""
    lines = [title]
    # A long title wraps before its dots start.
    while found and isinstance(above := found[-1], Line) and len(lines) < 3 and not lines[0].tab:
        close = lines[0].baseline - above.baseline < TIGHT * title.size and above.left <= lines[0].left + 1
        long = above.right + lines[0].first_word > page.left - 10 * title.size
        if not (
            close and long and (above.tab or not above.gaps) and above.runs[-1].style == title.runs[0].style
        ):
            break
        lines.insert(0, above)
        found.pop()
    for line in lines:
        line.edge = line.right
    columns = [(title.left, page.left - title.size), (page.left - title.size, page.right + title.size)]
    last = found[-1] if found else None
    if (
        isinstance(last, Line)
        and last.gaps
        and len(head := cells_of(last)) == 2
        and head[1].left > title.right
    ):
        found.pop()
        row = [Slot([cell]) for cell in head]
        if (
            found
            and isinstance(over := found[-1], Line)
            and over.right < head[1].left
            and stands_on(over, last, head)
        ):
            row[0].lines.insert(0, over)
            over.edge = over.right
            found.pop()
        found.append(last := Table(title.sheet, last.baseline, last.baseline, columns, [row]))
    if (
        isinstance(last, Table)
        and len(last.columns) == 2
        and page.left < last.columns[1][1]
        and last.columns[1][0] < page.right
    ):
        last.rows.append([Slot(lines), Slot([page])])
        last.bottom = title.baseline
    else:
        found.append(
            Table(title.sheet, lines[0].baseline, title.baseline, columns, [[Slot(lines), Slot([page])]])
        )


def _read_region(lines: list[Line], cells: list[Cells], painting: Painting) -> list[Line] | list[Table]:
    split = [row for row in cells if len(row) > 1]
    labelled = sum(is_item(row) or all(is_label(cell.text) for cell in row[:-1]) for row in split)
    if len(lines) < 2 or (labelled > 0.75 * len(split) and not _is_list(split, cells)):
        return lines
    # Ems. One gap, with nothing to line up with, must be wider than any stretched space.
    if len(split) == 1 and all(b.left - a.right < 2.5 * a.size for a, b in pairwise(split[0])):
        return lines
    if _has_holes(lines, split):
        return lines
    columns: list[Column] = []
    for row in sorted(cells, key=len, reverse=True):
        if len(wider := widened(columns, row)) >= len(columns):
            columns = wider
    placed = [place(row, columns) for row in cells]
    whole = [row for row in placed if len(row) == len(columns)]
    stacks = [[line for row in whole for line in row[index].lines] for index in range(len(columns))]
    if not _is_aligned(stacks):
        return lines
    rows = _rows(placed, lines, painting)
    return [Table(lines[0].sheet, lines[0].baseline, lines[-1].baseline, columns, rows)]


def _has_holes(lines: list[Line], split: list[Cells]) -> bool:
    """Whether the gaps are those of prose, where symbols are drawn between the words."""
    # Ems. As wide as one symbol, and narrower than columns usually are apart.
    narrow = all(b.left - a.right < 1.3 * a.size for row in split for a, b in pairwise(row))
    return narrow and all(runs_on(a, b) and is_full(a, b) for a, b in pairwise(lines))


def _is_list(split: list[Cells], cells: list[Cells]) -> bool:
    """Whether lines that each start like a labelled paragraph are a table all the same."""
    if len(split) < 2:
        return False
    # Figures such as 0.25 look like rule numbers.
    if all(not any(map(str.isalpha, row[-1].text)) and row[0].text[-1].isdigit() for row in split[1:]):
        return True
    # Contents: numbers and titles, line under line. Headings in the text are bold, or have text between.
    close = sum(b[0].baseline - a[0].baseline < AIRY * b[0].size for a, b in pairwise(cells))
    numbered = sum(bool(_RULE_NUMBER.fullmatch(row[0].text)) for row in split) >= 0.65 * len(split)
    titles = not any(row[-1].bold or row[-1].text[-1] in ";:" for row in split[1:])
    stops = sum(ends_sentence(row[-1]) for row in cells)
    return (
        numbered and titles and len(split) > 2 and min(close + 1, len(split)) >= 0.7 * len(cells) > 3 * stops
    )


def _is_aligned(stacks: list[list[Line]]) -> bool:
    """Whether cells after the first column share a left, right or middle, as chance gaps do not."""
    return any(
        min(abs(a.left - b.left), abs(a.right - b.right), abs(a.left + a.right - b.left - b.right) / 2)
        < 0.3 * a.size
        for stack in stacks[1:]
        for a, b in pairwise(stack)
    )


def _rows(placed: list[Row], lines: list[Line], painting: Painting) -> list[Row]:
    """The lines gathered into rows: by the rules between them, or else by spacing and wording."""
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    rules = [
        r.top
        for r in lines[0].sheet.rulings
        if min(r.right, right) - max(r.left, left) > 0.6 * (right - left)
    ]
    size = lines[0].size
    pitches = [b.baseline - a.baseline for a, b in pairwise(lines)]
    widest = min(SPACED * max(min(pitches), size), TIGHT * size)
    apart = [
        b.baseline - a.baseline > widest or any(a.baseline < y < b.baseline for y in rules)
        for a, b in pairwise(lines)
    ]
    # If many rows are parted by a rule or by space, lines that are not belong together.
    parted = sum(apart) >= max(2, 0.25 * len(apart))
    # Some producers paint a whole column at a time. Then many lines with every cell filled seem one row.
    full = [row for row in placed if all(slot.lines for slot in row)]
    in_rows = len(full) < 3 or not _is_painted_within(full[0], full[-1], painting)
    rows = [placed[0]]
    for row, away, pitch in zip(placed[1:], apart, pitches, strict=True):
        last = rows[-1]
        fits = [slot.columns for slot in last] == [slot.columns for slot in row]
        # Less than a line apart, cells are centred on one another.
        close = fits and not away and (pitch < size or _continues(last, row, parted))
        if (
            close
            or (fits and _ends_label(last, row))
            or (fits and (in_rows and _is_painted_within(last, row, painting)))
        ):
            for slot, more in zip(last, row, strict=True):
                slot.lines += more.lines
        else:
            rows.append(row)
    return rows


def _ends_label(last: Row, row: Row) -> bool:
    """Whether a row ends a label that stood alone on the line before, however far apart the lines are."""
    if not (last[0].lines and row[0].lines) or any(slot.lines for slot in last[1:]):
        return False
    above, below = last[0].lines[-1], row[0].lines[0]
    goes_on = runs_on(above, below) or (below.text[0] == "(" and not below.label)
    return goes_on and is_full(above, below) and not ends_sentence(above) and above.bold == below.bold


def _is_painted_within(last: Row, row: Row, painting: Painting) -> bool:
    lines = [slot.lines[0] for slot in row if slot.lines]
    return any(painting.is_beside(lines[0], slot.lines[0]) for slot in last if slot.lines)


def _continues(last: Row, row: Row, parted: bool) -> bool:
    """Whether a line, with no space or rule above it, holds more of the row before."""
    pairs = [(a.lines[-1], b.lines[0]) for a, b in zip(last, row, strict=True) if a.lines and b.lines]
    if any(not any(map(str.isalpha, a.text + b.text)) for a, b in pairs):  # figure under figure
        return False
    wrapped = all(is_full(a, b) and a.bold == b.bold and a.text[-1] != ":" for a, b in pairs)
    if not row[0].lines:
        return parted or len(pairs) < 2 or any(runs_on(a, b) for a, b in pairs)
    if parted:
        return wrapped or not all(slot.lines for slot in row)
    if len(pairs) < sum(bool(slot.lines) for slot in row):
        # It fills a blank: the second line of a header, or of a label whose value stands at its foot.
        return (
            wrapped
            and sum(bool(slot.lines) for slot in last) == 1
            and all(a.runs[0].style == b.runs[0].style != 0 or runs_on(a, b) for a, b in pairs)
        )
    return wrapped and (len(pairs) == 1 or all(_wraps_in_cell(a, b) for a, b in pairs))


def _wraps_in_cell(above: Line, below: Line) -> bool:
    # Characters. Short entries in small letters may each be a cell.
    return runs_on(above, below) and (not above.text[0].islower() or len(above.text) > 30)
