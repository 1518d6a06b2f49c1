"""Text set in columns with no upright borders: unruled tables, contents lists, and prose in two columns."""

import re
from itertools import pairwise

from ruletrail.ingest.pdf.lines import LABEL, Line, is_label
from ruletrail.ingest.pdf.paragraphs import AIRY, SPACED, ends_sentence, is_full, runs_on
from ruletrail.ingest.pdf.sheet import Run
from ruletrail.ingest.pdf.tables import Row, Slot, Table

# Ems from baseline to baseline. Rows stand closer than this, even with a blank line between them.
ROW_GAP = 3.6
_LEADER = re.compile(r"(?:[.…·] ?){5,}+")
_RULE_NUMBER = re.compile(r"[\[\] .\w-]*\d[\[\] .\w-]*")

Column = tuple[float, float]


def find_columns(lines: list[Line]) -> list[Line | Table]:
    """The lines in reading order, with those that make up tables gathered."""
    found: list[Line | Table] = []
    cells = [_cells(line) if line.gaps else [line] for line in lines]
    at = 0
    while at < len(lines):
        if entry := _entry(lines[at]):
            _add_entry(found, entry)
            at += 1
            continue
        end = _reach(cells, at) if len(cells[at]) > 1 else at + 1
        found += _read_region(lines[at:end], cells[at:end]) if end > at + 1 else lines[at:end]
        at = end
    return found


def _cells(line: Line) -> list[Line]:
    """The line cut at the gaps that are not just wide spaces."""
    runs = line.runs
    widths = [(runs[index].left - runs[index - 1].right) / line.size for index in line.gaps]
    parts = line.parts(line.gaps)
    # Justifying stretches every space alike, and two after a stop twice as much.
    words = [part for part in parts if " " not in part.text]
    even = sum(abs(width - min(widths)) < 0.15 for width in widths) >= 0.7 * len(widths)
    if (
        len(parts) > 2
        and len(words) == len(parts)
        and even
        and sum(p.text[0].islower() for p in words) >= 0.3 * len(words)
    ):
        return [line]
    # Ems. Two spaces after a stop, stretched or in a typewriter face, stay under the first.
    cuts = [
        index
        for index, width, before in zip(line.gaps, widths, parts, strict=False)
        if width > (1.9 if ends_sentence(before) and not is_label(before.text) else 1.0)
    ]
    return parts if cuts == line.gaps else line.parts(cuts)


def _entry(line: Line) -> tuple[Line, Line] | None:
    """What stands before and after a row of dots, as in a table of contents."""
    leader = (
        _LEADER.search(line.text) if ".." in line.text or ". ." in line.text or "……" in line.text else None
    )
    if not leader or not leader.start() or not 0 < len(line.text) - leader.end() < 30:
        return None
    before: list[Run] = []
    after: list[Run] = []
    wanted = (
        len(line.text[: leader.start()].replace(" ", "")),
        len(line.text[: leader.end()].replace(" ", "")),
    )
    seen = 0
    for run in line.runs:
        places = [index for index, letter in enumerate(run.text) if letter != " "]
        start, end = (places[max(n - seen, 0)] if n - seen < len(places) else len(run.text) for n in wanted)
        seen += len(places)
        step = (run.right - run.left) / max(len(run.text), 1)
        if run.text[:start].strip():
            right = min(run.left + start * max(step, 0.5 * run.size), run.right)
            before.append(run._replace(text=run.text[:start], right=right))
        if run.text[end:].strip():
            left = max(run.right - (len(run.text) - end) * max(step, 0.5 * run.size), run.left)
            after.append(run._replace(text=run.text[end:], left=left))
    return (Line(before, line.sheet), Line(after, line.sheet)) if before and after else None


def _add_entry(found: list[Line | Table], entry: tuple[Line, Line]) -> None:
    title, page = entry
    lines = [title]
    # A long title wraps before its dots start.
    while found and isinstance(above := found[-1], Line) and len(lines) < 3 and not lines[0].tab:
        close = lines[0].baseline - above.baseline < 1.4 * title.size and above.left <= lines[0].left + 1
        if not close or above.right + lines[0].first_word < page.left - 8 * title.size:
            break
        lines.insert(0, above)
        found.pop()
    for line in lines:
        line.edge = line.right
    row = [Slot(lines), Slot([page])]
    last = found[-1] if found else None
    if (
        isinstance(last, Table)
        and len(last.columns) == 2
        and last.columns[1][0] < page.right < last.columns[1][1] + title.size
    ):
        last.rows.append(row)
        last.bottom = title.baseline
    else:
        columns = [(title.left, page.left - title.size), (page.left - title.size, page.right)]
        found.append(Table(title.sheet, lines[0].baseline, title.baseline, columns, [row]))


def _reach(cells: list[list[Line]], start: int) -> int:
    """The index after the last line that keeps to the columns which this one starts."""
    columns = [(cell.left, cell.right) for cell in cells[start]]
    end = start + 1
    for index in range(start + 1, len(cells)):
        row, above = cells[index], cells[index - 1][0]
        pitch = (row[0].baseline - above.baseline) / above.size
        if pitch > ROW_GAP or _LEADER.search(row[-1].text):
            break
        wider = _widened(columns, row)
        if len(wider) < len(columns):
            # Only a heading over several columns may bridge them, and the first row cannot show that.
            if len(row) < 2 or len(wider) < 2:
                break
        elif len(row) > 1 and len(wider) > len(columns) and len(wider) > len(row) + 1:
            break
        else:
            columns = wider
        # A line alone is part of the table if it hangs from the one above, or more rows follow.
        if len(row) > 1 or (
            end == index
            and pitch < AIRY
            and (row[0].left > columns[0][1] or _hangs(cells[index - 1][0], row[0]))
        ):
            end = index + 1
        elif index - end > 1 and row[0].left < columns[0][1] and pitch > AIRY:
            break
    return end


def _hangs(above: Line, line: Line) -> bool:
    return (
        runs_on(above, line)
        or line.text[0] == "("
        and not LABEL.match(line.text)
        or line.left > above.left + 0.5 * line.size
    )


def _widened(columns: list[Column], cells: list[Line]) -> list[Column]:
    joined: list[Column] = []
    for left, right in sorted([*columns, *((cell.left, cell.right) for cell in cells)]):
        # Ems. Cells' padding leaves at least this between columns.
        if joined and left < joined[-1][1] + 0.4 * cells[0].size:
            joined[-1] = joined[-1][0], max(joined[-1][1], right)
        else:
            joined.append((left, right))
    return joined


def _read_region(lines: list[Line], cells: list[list[Line]]) -> list[Line] | list[Table]:
    split = [row for row in cells if len(row) > 1]
    if len(split) < 2:
        return lines
    columns: list[Column] = []
    for row in sorted(cells, key=len, reverse=True):
        if len(wider := _widened(columns, row)) >= len(columns):
            columns = wider
    if all(is_label(cell.text) for row in split for cell in row[:-1]) and not _is_list(split, cells):
        return lines
    placed = [_place(row, columns) for row in cells]
    stacks = [
        [row[index].lines[0] for row in placed if len(row) == len(columns) and row[index].lines]
        for index in range(len(columns))
    ]
    for stack, (left, right) in zip(stacks, columns, strict=True):
        for line in stack:
            line.margin, line.edge = left, right
    if all(len(row) == len(columns) for row in placed) and _is_prose(stacks, columns):
        return [line for stack in stacks for line in stack]
    if not _is_aligned(stacks):
        return lines
    rows = _rows(placed, lines)
    return (
        [Table(lines[0].sheet, lines[0].baseline, lines[-1].baseline, columns, rows)]
        if len(rows) > 1
        else lines
    )


def _is_list(split: list[list[Line]], cells: list[list[Line]]) -> bool:
    """Whether lines that each start like a labelled paragraph are a table all the same."""
    if all(len(row) > 2 and not row[0].text.endswith((")", ":")) for row in split):
        return True  # figures such as 0.25 look like rule numbers
    if all(not any(map(str.isalpha, row[-1].text)) and row[0].text[-1].isdigit() for row in split):
        return True
    # Contents: numbers and titles, line under line. Headings in the text are bold, or have text between.
    close = sum(b[0].baseline - a[0].baseline < AIRY * b[0].size for a, b in pairwise(cells))
    numbered = all(_RULE_NUMBER.fullmatch(row[0].text) and len(row[0].text) > 3 for row in split)
    titles = not any(row[-1].bold or row[-1].text[-1] in ";:" for row in split)
    stops = sum(ends_sentence(row[-1]) for row in cells)
    return (
        numbered and titles and len(split) > 2 and min(close + 1, len(split)) >= 0.7 * len(cells) > 3 * stops
    )


def _place(cells: list[Line], columns: list[Column]) -> Row:
    """One line's cells in their columns, with blanks between."""
    row: Row = []
    at = 0
    for cell in cells:
        covered = [i for i, (left, right) in enumerate(columns) if cell.left < right and left < cell.right]
        covered = covered or [min(range(len(columns)), key=lambda i: abs(columns[i][0] - cell.left))]
        if covered[0] < at:
            row[-1].lines = [Line(row[-1].lines[0].runs + cell.runs, cell.sheet)]
            continue
        row += [Slot() for _ in range(covered[0] - at)]
        row.append(Slot([cell], len(covered)))
        at = covered[-1] + 1
    return row + [Slot() for _ in range(len(columns) - at)]


def _is_prose(stacks: list[list[Line]], columns: list[Column]) -> bool:
    """Whether the columns are those of a newspaper: equally wide, and each full of running sentences."""
    widths = [right - left for left, right in columns]
    return min(widths) > 0.85 * max(widths) and all(
        len(stack) > 5
        and sum(runs_on(a, b) and len(a.text) > 20 for a, b in pairwise(stack)) > 0.45 * len(stack)
        for stack in stacks
    )


def _is_aligned(stacks: list[list[Line]]) -> bool:
    """Whether cells after the first column share a left, right or middle, as chance gaps do not."""
    return any(
        min(abs(a.left - b.left), abs(a.right - b.right), abs(a.left + a.right - b.left - b.right) / 2)
        < 0.3 * a.size
        for stack in stacks[1:]
        for a, b in pairwise(stack)
    )


def _rows(placed: list[Row], lines: list[Line]) -> list[Row]:
    """The lines gathered into rows: by the rules between them, or else by spacing and wording."""
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    rules = [
        r.top
        for r in lines[0].sheet.rulings
        if min(r.right, right) - max(r.left, left) > 0.6 * (right - left)
    ]
    ruled = [any(a.baseline < y < b.baseline for y in rules) for a, b in pairwise(lines)]
    pitches = [b.baseline - a.baseline for a, b in pairwise(lines)]
    closest = max(min(pitches), lines[0].size)
    apart = [
        rule or pitch > min(SPACED * closest, AIRY * lines[0].size)
        for rule, pitch in zip(ruled, pitches, strict=True)
    ]
    # If most rows are parted by a rule or by space, lines that are not belong together.
    parted = sum(apart) >= max(2, 0.25 * len(apart))
    rows = [placed[0]]
    for row, away, pitch in zip(placed[1:], apart, pitches, strict=True):
        last = rows[-1]
        fits = [slot.columns for slot in last] == [slot.columns for slot in row]
        if fits and not away and (pitch < lines[0].size or _continues(last, row, parted)):
            for slot, more in zip(last, row, strict=True):
                slot.lines += more.lines
        else:
            rows.append(row)
    return rows


def _continues(last: Row, row: Row, parted: bool) -> bool:
    pairs = [(a.lines[-1], b.lines[0]) for a, b in zip(last, row, strict=True) if a.lines and b.lines]
    if any(not any(map(str.isalpha, a.text + b.text)) for a, b in pairs):  # figure under figure
        return False
    if all(slot.lines for slot in row):
        return (
            parted
            and all(is_full(a, b) for a, b in pairs)
            or all(runs_on(a, b) and not a.text[0].islower() for a, b in pairs)
        )
    if row[0].lines and not parted:
        return (
            len(pairs) == sum(bool(slot.lines) for slot in row)
            and all(is_full(a, b) and a.bold == b.bold for a, b in pairs)
            and (len(pairs) == 1 or any(runs_on(a, b) for a, b in pairs))
        )
    return parted or len(pairs) < 2 or any(runs_on(a, b) for a, b in pairs)
