"""The white channels between columns, and the lines that keep to them."""

import re
from functools import cached_property, lru_cache

from ruletrail.ingest.read.layout.lines import LABEL, Line, is_label
from ruletrail.ingest.read.layout.margins import AIRY, ends_sentence, runs_on
from ruletrail.ingest.read.layout.sheet import Sheet
from ruletrail.ingest.read.layout.tables.cell_text import Row, Slot

# Ems from baseline to baseline. Rows stand closer than this, even with a blank line between them.
ROW_GAP = 3.6
# Ems from baseline to baseline. The lines of one cell stand closer than this.
TIGHT = 1.45
# "(b)", "4.", a bullet; and what a redline makes of them, such as "(1(a)" or "4.5.".
_ITEM = re.compile(r"[\w()\[\]. ]{1,12}[.)]\]?|\W")
_LABELLED = re.compile(rf"(?<![a-z]{{2}})(?:{LABEL.pattern})")  # the last letter of "heard." is no label

Column = tuple[float, float]
Cells = list[Line]


def cells_of(line: Line) -> Cells:
    """The line cut at the gaps that are not just wide spaces."""
    runs = line.runs
    parts = line.parts(line.gaps)
    if len(parts) == 2 and parts[1].text and is_label(parts[0].text):
        return parts
    widths = [(runs[index].left - runs[index - 1].right) / line.size for index in line.gaps]
    # Justifying stretches every space alike, and two after a stop twice as much.
    if len(parts) > 2 and not any(" " in part.text for part in parts):
        even = sum(width < min(widths) + 0.15 for width in widths) >= 0.7 * len(widths)
        if even and sum(part.text[:1].islower() for part in parts) >= 0.3 * len(parts):
            return [line]
    # Ems. Two spaces after a stop, stretched or in a typewriter face, stay under this.
    cuts = [
        index
        for index, width, before, after in zip(line.gaps, widths, parts, parts[1:], strict=False)
        if before.text and after.text and (width > 1.9 or not ends_sentence(before) or is_label(before.text))
    ]
    return parts if cuts == line.gaps else line.parts(cuts)


def is_item(cells: Cells) -> bool:
    """Whether the line opens a labelled paragraph."""
    return len(cells) > 1 and all(_is_item_label(cell.text) for cell in cells[:-1])


@lru_cache(maxsize=1024)
def _is_item_label(text: str) -> bool:
    return bool(_ITEM.fullmatch(text) and (_LABELLED.search(text) or "(" in text[:2] or len(text) == 1))


def widened(columns: list[Column], cells: Cells) -> list[Column]:
    joined: list[Column] = []
    for left, right in sorted([*columns, *((cell.left, cell.right) for cell in cells)]):
        # Ems. Cells' padding leaves at least this between columns.
        if joined and left < joined[-1][1] + 0.4 * cells[0].size:
            joined[-1] = joined[-1][0], max(joined[-1][1], right)
        else:
            joined.append((left, right))
    return joined


class Painting:
    """The order in which a page's text was painted. A table is painted cell by cell."""

    def __init__(self, sheet: Sheet) -> None:
        self._runs = () if sheet.scanned else sheet.runs

    @cached_property
    def _order(self) -> dict[int, int]:
        return {id(run): index for index, run in enumerate(self._runs)}

    def is_beside(self, line: Line, cell: Line) -> bool:
        """Whether a line was painted before a cell that starts higher up, to its right."""
        first, second = (self._order.get(id(own.runs[0])) for own in (line, cell))
        return first is not None and second is not None and first < second and line.right < cell.left


def reach_down(rows: list[Cells], start: int, stop: int, painting: Painting) -> int:
    """The index after the last line that keeps to the columns which this one starts."""
    columns = widened([], rows[start])
    items = is_item(rows[start])
    end, last = start + 1, rows[start]
    for index in range(start + 1, stop):
        row, above = rows[index], rows[index - 1][0]
        pitch = (row[0].baseline - above.baseline) / above.size
        if pitch > ROW_GAP:
            break
        wider = widened(columns, row)
        if len(row) > 1:
            # A list of paragraphs may hold a table, or follow one.
            beyond = row[0].left > columns[0][1] or len(row) > len(columns)
            if (items and beyond and not is_item(row)) or (
                not items and is_item(row) and row[1].left < columns[-1][0] - row[0].size
            ):
                break
        if len(wider) >= len(columns):
            columns = wider
        elif len(row) < 2 or len(wider) < 2:  # only a cell that spans some of the columns may bridge them
            break
        # A line alone is part of the table if it hangs from the one above, or more rows follow.
        hangs = pitch < AIRY and _hangs(above, row[0], columns)
        if len(row) > 1 or (end == index and (hangs or painting.is_beside(row[0], last[-1]))):
            last = row if len(row) > 1 else last
            end = index + 1
        elif index > end + 1 and row[0].left < columns[0][1] and pitch > AIRY:
            break
    return end


def _hangs(above: Line, line: Line, columns: list[Column]) -> bool:
    if (
        line.left > columns[0][1]
        or line.left > above.left + 0.5 * line.size
        or line.baseline - above.baseline < line.size
    ):
        return True
    return runs_on(above, line) or (line.text[0] == "(" and not line.label)


def stands_on(line: Line, below: Line, cells: Cells) -> bool:
    """Whether a line is the upper part of one of these cells, as in a header that wraps upwards."""
    columns = widened([], cells)
    if below.baseline - line.baseline > TIGHT * line.size or len(widened(columns, [line])) != len(columns):
        return False
    cell = next(cell for cell in reversed(cells) if cell.left < line.right or cell is cells[0])
    styled = cell.runs[0].style == line.runs[0].style and bool(line.runs[0].style)
    return not ends_sentence(line) and (styled or cell is not cells[0] or runs_on(line, cell))


def place(cells: Cells, columns: list[Column]) -> Row:
    """One line's cells in their columns, with blanks between."""
    row: Row = []
    at = 0
    for cell in cells:
        covered = [i for i, (left, right) in enumerate(columns) if cell.left < right and left < cell.right]
        covered = covered or [min(range(len(columns)), key=lambda i: abs(columns[i][0] - cell.left))]
        runs = cell.runs
        if covered[0] < at:
            before = row.pop()
            at -= before.columns
            runs, covered = (
                before.lines[0].runs + runs,
                list(range(at, max(covered[-1] + 1, at + before.columns))),
            )
        line = Line(runs, cell.sheet)
        line.margin, line.edge = columns[covered[0]][0], columns[covered[-1]][1]
        row += [*(Slot() for _ in range(covered[0] - at)), Slot([line], len(covered))]
        at = covered[-1] + 1
    return row + [Slot() for _ in range(len(columns) - at)]
