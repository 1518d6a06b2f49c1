"""Tables, ruled or not: their cells' text, and their joining across pages."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ruletrail.ingest.read.layout.lines import Line
from ruletrail.ingest.read.layout.margins import AIRY, ends_sentence, is_full, runs_on
from ruletrail.ingest.read.layout.sheet import Sheet
from ruletrail.ingest.read.layout.spans import Words, spans_of
from ruletrail.model.text.blocks import Block, Cell, Kind

# "25", "$0.50", "(1,000)", "1/8", "5 lots", or a dash for none.
_FIGURE = re.compile(r"[^\w\s]{0,3} ?\d[\d\W]*(?:[A-Za-z]{1,8}\.?)?|[-–—]|[Nn]/[Aa]")


@dataclass(slots=True)
class Slot:
    """A cell as it stands on the page."""

    lines: list[Line] = field(default_factory=list)
    columns: int = 1

    @property
    def text(self) -> str:
        return " ".join([line.text for line in self.lines])


Row = list[Slot]


@dataclass(slots=True)
class Table:
    sheet: Sheet  # on which it ends
    top: float
    bottom: float
    columns: list[tuple[float, float]]  # the left and right of each
    rows: list[Row]
    ruled: bool = False
    headers: int = 0  # rows that a later page repeated


def join_tables(first: Table, second: Table, room: float, words: Words) -> bool:
    """Adds a table at the top of a page to the one that ended the page before, if it is the same table.

    `room` is the points left unused at the foot of that page.
    """
    if first.ruled != second.ruled or not _same_columns(first, second):
        return False
    repeated = 0
    while repeated < min(len(first.rows), len(second.rows), 4):
        if _look(first.rows[repeated]) != _look(second.rows[repeated]):
            break
        repeated += 1
    rows = second.rows[repeated:]
    if not rows:  # a header repeated over nothing
        return len(first.rows) > repeated and _is_header(second.rows[0])
    lines = [line for slot in rows[0] for line in slot.lines]
    size = max((line.size for line in lines), default=10.0)
    height = max((line.baseline for line in lines), default=0) - min(
        (line.baseline for line in lines), default=0
    )
    # Ems. Rows kept with the next leave some room; more means that the page was broken on purpose,
    # unless the header is repeated.
    if room > height + 9 * size and not (repeated and _is_header(second.rows[0])):
        return False
    if (
        not repeated
        and _is_header(first.rows[0])
        and _is_header(rows[0])
        and all(slot.lines for slot in rows[0])
    ):
        return False
    if room < 4 * size and _is_rest_of_row(first, rows, words):
        for slot, rest in zip(first.rows[-1], rows[0], strict=True):
            slot.lines += rest.lines
        rows = rows[1:]
    first.rows += rows
    first.headers = max(first.headers, repeated)
    first.sheet, first.bottom = second.sheet, second.bottom
    return True


def take_rest_of_cell(table: Table, items: list[Line | Table], room: float) -> None:
    """Moves to an unruled table's last row the lines of one of its cells with which the next page opens."""
    row = table.rows[-1]
    if table.ruled or len(row) != len(table.columns) or not items or not isinstance(first := items[0], Line):
        return
    for slot, (left, right) in zip(row[1:], table.columns[1:], strict=True):
        # Ems. The row reached the foot of its page, and the text goes on at the same place.
        if (
            not slot.lines
            or room > 4 * first.size
            or abs(first.left - slot.lines[-1].left) > 0.5 * first.size
        ):
            continue
        rest: list[Line] = []
        for item in items:
            if (
                not isinstance(item, Line)
                or item.left < left - item.size
                or item.right > right + 2 * item.size
            ):
                break
            rest.append(item)
        following = items[len(rest)] if len(rest) < len(items) else None
        goes_on = isinstance(following, Table) and _same_columns(table, following)
        if rest and (goes_on or runs_on(slot.lines[-1], first)):
            for line in rest:
                line.margin, line.edge = left, right
            slot.lines += rest
            del items[: len(rest)]
            return


def _same_columns(first: Table, second: Table) -> bool:
    if not first.ruled:
        pairs = zip(first.columns, second.columns, strict=False)
        return len(first.columns) == len(second.columns) and all(
            a[0] < b[1] and b[0] < a[1] for a, b in pairs
        )
    # From the table's own left, since facing pages have different margins. A merged cell hides a border.
    few, many = sorted(
        ([right - t.columns[0][0] for _, right in t.columns] for t in (first, second)), key=len
    )
    slack = 6  # points: Word fits the columns of a table to its text anew on each page
    return (
        abs(few[-1] - many[-1]) < slack
        and all(any(abs(a - b) < slack for b in many) for a in few)
        and (len(few) == len(many) or any(len(row) == len(second.rows[0]) for row in first.rows[-1:]))
    )


def _look(row: Row) -> list[str]:
    return [slot.text.replace(" ", "") for slot in row]


def _is_header(row: Row) -> bool:
    lines = [line for slot in row for line in slot.lines]
    return sum(bool(slot.lines) for slot in row) > 1 and all(line.bold for line in lines)


def _is_rest_of_row(table: Table, rows: list[Row], words: Words) -> bool:
    """Whether the first of the rows is what the page break cut from the table's last one."""
    last, rest = table.rows[-1], rows[0]
    if [slot.columns for slot in last] != [slot.columns for slot in rest]:
        return False
    going = [
        (index, a.lines, b.lines) for index, (a, b) in enumerate(zip(last, rest, strict=True)) if b.lines
    ]
    if not going or not all(above for _, above, _ in going):
        return False
    # Text passes to the next page only from cells that reach the foot of the row.
    lines = [line for slot in last for line in slot.lines if line.sheet is table.sheet]
    foot = max((line.baseline for line in lines), default=0.0)
    if any(foot - above[-1].baseline > 2.2 * above[-1].size for _, above, _ in going):
        return False
    others = [row for row in (*(table.rows[1:] or table.rows)[-30:], *rows[1:30]) if len(row) == len(rest)]
    wrapped = [(index, a[-1], b[0]) for index, a, b in going if is_full(a[-1], b[0])]
    for index, above, below in wrapped:
        if words.joint(above, below) != " " and above.text[-1] not in "–—/":
            return True
        alone = len(going) == 1 and len(last[index].lines) > 2
        if runs_on(above, below) and (alone or not any(row[index].text[:1].islower() for row in others)):
            return True
    # A blank where every other row has text.
    blanks = [i for i, slot in enumerate(rest) if not slot.lines and all(row[i].lines for row in others)]
    if not blanks or any(a[-1].bold != b[0].bold and len(b[0].runs) == 1 and i == 0 for i, a, b in going):
        return False
    tall = any(len(above) > 1 for _, above, _ in going)
    wordy = all(any(map(str.isalpha, below[0].text)) for _, _, below in going)
    # Unless the first cell is merged downwards, which is likelier beside rows of figures.
    if 0 in blanks:
        return tall or (wordy and (table.ruled or len(wrapped) == len(going) or len(others) > 7))
    return (
        any(not ends_sentence(above) for _, above, _ in wrapped)
        or (tall and len(going) > 1)
        or len(going[0][1]) > 3
    )


def rows_of(table: Table, words: Words) -> list[Block]:
    headers = table.headers or int(len(table.rows) > 1 and _is_header(table.rows[0]))
    blocks: list[Block] = []
    for index, row in enumerate(table.rows):
        cells = tuple(
            Cell(spans_of(slot.lines, _forced(slot.lines, words), words), slot.columns) for slot in row
        )
        size = next((round(slot.lines[0].size, 1) for slot in row if slot.lines), 0.0)
        blocks.append(Block(Kind.ROW, cells=cells, starts_table=not index, header=index < headers, size=size))
    return blocks


def is_figure(line: Line) -> bool:
    return _FIGURE.fullmatch(line.text) is not None


def _forced(lines: list[Line], words: Words) -> list[bool]:
    """Whether each line of a cell, after the first, starts afresh."""
    pitch = min((b.baseline - a.baseline for a, b in pairwise(lines) if a.sheet is b.sheet), default=0.0)
    return [
        not runs_on(above, below)
        and (
            not is_full(above, below)
            or below.baseline - above.baseline > min(1.25 * pitch, AIRY * below.size)
            or bool(below.label and (below.tab or ends_sentence(above)))
            or (is_figure(above) and is_figure(below) and _are_two(above, below, words))
        )
        for above, below in pairwise(lines)
    ]


def _are_two(above: Line, below: Line, words: Words) -> bool:
    """Whether figures on two lines are not one that has wrapped, as "10 -" and "20" are."""
    return above.text[-1] not in "-–,&" and words.joint(above, below) == " "
