"""The upright lines that a word processor draws in the margin beside changed text."""

from collections.abc import Iterator

from ruletrail.ingest.read.layout.lines import Line
from ruletrail.ingest.read.layout.sheet import Ruling, Sheet
from ruletrail.model.text.blocks import Box

# Points. A bar stands clear of the text, and of any border or frame.
CLEAR = 3
# Of the page's height. A longer line rules the margin, as on pleading paper.
LONGEST = 0.9


def find_change_bars(lines: list[Line], sheet: Sheet) -> Iterator[tuple[int, Box]]:
    """For each bar, its page and the band across that page which it points at."""
    if not lines or not sheet.rulings:
        return
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    rails = [ruling for ruling in sheet.rulings if ruling.right > ruling.left]
    for post in sheet.rulings:
        is_in_margin = post.right < left - CLEAR or post.left > right + CLEAR
        is_bar = is_in_margin and 0 < post.bottom - post.top < LONGEST * sheet.height
        if is_bar and not any(_meet(post, rail) for rail in rails):
            yield sheet.number, sheet.shown((left, post.top, right, post.bottom))


def _meet(post: Ruling, rail: Ruling) -> bool:
    return (
        rail.left - CLEAR < post.left < rail.right + CLEAR
        and post.top - CLEAR < rail.top < post.bottom + CLEAR
    )
