"""Underlines that break for descenders, as Typst, TeX and some word processors draw them.

Such a break ends where a glyph's tail comes near. A line that stops because its text does ends at the
edge of a glyph.
"""

import re
from bisect import bisect_left

Extent = tuple[float, float]

_TAILS = re.compile(r"(?:[gjpqyQJf,;()\[\]/@$§] ?)+(?<! )")
# Ems. Producers put the end of a line this close to the edge of its glyph.
EXACT = 0.035
# Ems. A break leaves no more room than this beside the glyph that causes it.
CLEARANCE = 0.2


def breaks(
    text: str, glyphs: list[Extent], lines: list[Extent], size: float
) -> tuple[list[Extent], list[Extent]]:
    """The gaps in an underline that are surely breaks, and those that are if the page has others."""
    edges = [*(left for left, _ in glyphs), glyphs[-1][1]]

    def off_edge(x: float, slack: float) -> bool:
        at = bisect_left(edges, x)
        return all(abs(edge - x) > slack * size for edge in edges[max(at - 1, 0) : at + 1])

    sure, likely = [], []
    for tails in _TAILS.finditer(text):
        first, last = tails.start(), tails.end() - 1
        left, right = glyphs[first][0], glyphs[last][1]
        ends = [end for _, end in lines if left - CLEARANCE * size < end < right]
        starts = [start for start, _ in lines if left < start < right + CLEARANCE * size]
        if ends and starts and min(ends) < max(starts):
            gap = min(ends), max(starts)
            if any(off_edge(x, EXACT) for x in gap):
                sure.append(gap)
            elif any(off_edge(x, EXACT / 3) for x in gap):
                likely.append(gap)
            continue
        # Only the glyph in which the line stops, or the next one: a comma after that may be unmarked.
        for x, onwards in [*((end, True) for end in ends), *((start, False) for start in starts)]:
            if off_edge(x, EXACT / 3):
                index = min(max(bisect_left(edges, x) - 1, first), last)
                likely.append((x, glyphs[index][1]) if onwards else (glyphs[index][0], x))
    return sure, likely
