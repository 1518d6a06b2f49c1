"""Ruled tables: cells from the lines that enclose them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise

from ruletrail.ingest.read.layout.drawing import Bar, merged
from ruletrail.ingest.read.layout.lines import Line, gather
from ruletrail.ingest.read.layout.sheet import Run, Sheet
from ruletrail.ingest.read.layout.tables.bands import rows_in
from ruletrail.ingest.read.layout.tables.cell_text import Row, Slot, Table

# Points. Borders this close are one, as a double border is, and borders this close meet.
SNAP = 3.5
# More lines than this on a page are a chart or a map.
MOST_RULINGS = 1500


def take_grids(lines: list[Line], sheet: Sheet) -> list[Table]:
    """The page's ruled tables. Their text is removed from `lines`."""
    if len(sheet.rulings) < 3:
        return []
    rails = _snapped(
        [
            ((r.top + r.bottom) / 2, r.left, r.right)
            for r in sheet.rulings
            if r.right - r.left > r.bottom - r.top
        ]
    )
    posts = _snapped(
        [
            ((r.left + r.right) / 2, r.top, r.bottom)
            for r in sheet.rulings
            if r.right - r.left <= r.bottom - r.top
        ]
    )
    if len(rails) + len(posts) > MOST_RULINGS:
        return []
    tables = []
    runs = [run for line in lines for run in line.runs]
    # Outermost first, so that a table inside a cell becomes that cell's text.
    for own_rails, own_posts in sorted(_networks(rails, posts), key=lambda found: found[0][0].at):
        if table := _table(own_rails, own_posts, runs, sheet):
            tables.append(table)
            taken = {
                id(run) for row in table.rows for slot in row for line in slot.lines for run in line.runs
            }
            runs = [run for run in runs if id(run) not in taken]
    if tables:
        lines[:] = gather(runs, sheet)
    return tables


def _snapped(found: list[tuple[float, float, float]]) -> list[Bar]:
    bars, track = [], -1e9
    for at, start, end in sorted(found):
        track = at if at - track > SNAP else track
        bars.append(Bar(track, start, end, 0.0, 0))
    return [bar for bar in merged(bars, reach=SNAP) if bar.end - bar.start > 1.5 * SNAP]


def _networks(rails: list[Bar], posts: list[Bar]) -> list[tuple[list[Bar], list[Bar]]]:
    """The lines in groups that touch one another."""
    heights = [rail.at for rail in rails]
    group = list(range(len(rails)))

    def root(index: int) -> int:
        while group[index] != index:
            group[index] = index = group[group[index]]
        return index

    anchored = []
    for post in posts:
        near = range(bisect_left(heights, post.start - SNAP), bisect_right(heights, post.end + SNAP))
        met = [i for i in near if rails[i].start - SNAP <= post.at <= rails[i].end + SNAP]
        for index in met:
            group[root(index)] = root(met[0])
        if met:
            anchored.append((post, met[0]))
    found: dict[int, tuple[list[Bar], list[Bar]]] = defaultdict(lambda: ([], []))
    for index, rail in enumerate(rails):
        found[root(index)][0].append(rail)
    for post, index in anchored:
        found[root(index)][1].append(post)
    return [network for network in found.values() if network[1]]


def _table(rails: list[Bar], posts: list[Bar], runs: list[Run], sheet: Sheet) -> Table | None:
    ys = sorted({rail.at for rail in rails})
    left, right = min(rail.start for rail in rails), max(rail.end for rail in rails)
    # Where a page break cuts a row, its side borders may stop with nothing across them.
    inner = [post for post in posts if left + SNAP < post.at < right - SNAP]
    if not inner:
        return None
    starts, ends = sorted(post.start for post in posts), sorted(post.end for post in posts)
    second = min(1, len(posts) - 1)
    open_ended = ends[-1 - second] > ys[-1] + 2 * SNAP
    ys = [starts[second]] * (starts[second] < ys[0] - 2 * SNAP) + ys + [ends[-1 - second]] * open_ended
    inside = [
        run for run in runs if ys[0] < _height(run) < ys[-1] and left < (run.left + run.right) / 2 < right
    ]
    walls = [
        [p.at for p in inner if p.start - SNAP <= top and bottom <= p.end + SNAP]
        for top, bottom in pairwise(ys)
    ]
    xs = _columns(sorted({left, right, *(x for band in walls for x in band)}), inside)
    if len(xs) < 3 or not inside:
        return None

    # Each cell's runs, under the band and column in which it starts.
    place = {x: index for index, x in enumerate(xs)}
    bounds = [sorted({0, len(xs) - 1, *(place[x] for x in band if x in place)}) for band in walls]
    across: dict[float, list[Bar]] = defaultdict(list)
    for rail in rails:
        across[rail.at].append(rail)
    owners: dict[tuple[int, int], tuple[int, int]] = {}
    for band, cuts in enumerate(bounds):
        for start, end in pairwise(cuts):
            middle = (xs[start] + xs[end]) / 2
            closed = not band or any(rail.start < middle < rail.end for rail in across[ys[band]])
            owners[band, start] = (band, start) if closed else owners.get((band - 1, start), (band, start))
    contents: dict[tuple[int, int], list[Run]] = defaultdict(list)
    for run in inside:
        band = bisect_right(ys, _height(run)) - 1
        column = min(max(bisect_right(xs, (run.left + run.right) / 2) - 1, 0), len(xs) - 2)
        contents[owners[band, bounds[band][bisect_right(bounds[band], column) - 1]]].append(run)

    rows: list[Row] = []
    padding = max(min(min(run.left for run in held) - xs[start] for (_, start), held in contents.items()), 0)
    for band, cuts in enumerate(bounds):
        row = [
            Slot(gather(contents.get((band, start), ()), sheet), end - start) for start, end in pairwise(cuts)
        ]
        for slot, (start, end) in zip(row, pairwise(cuts), strict=True):
            for line in slot.lines:
                line.margin, line.edge = xs[start] + padding, xs[end] - padding
        if any(slot.lines for slot in row):
            rows.append(row)
    if not rows:
        return None
    return Table(sheet, ys[0], ys[-1], list(pairwise(xs)), rows_in(rows), ruled=True)


def _height(run: Run) -> float:
    return run.baseline - 0.3 * run.size  # the middle of its small letters


def _columns(xs: list[float], runs: list[Run]) -> list[float]:
    """The borders, without those of empty slivers such as a change bar makes."""
    kept = xs[:1]
    for x in xs[1:]:
        # Points. No column meant for text is narrower.
        if x - kept[-1] > 9 or any(kept[-1] < (run.left + run.right) / 2 < x for run in runs):
            kept.append(x)
    kept[-1] = xs[-1]
    return kept
