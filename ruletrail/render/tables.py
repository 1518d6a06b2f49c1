"""Gathers a flat run of rows into tables."""

from collections.abc import Iterable, Iterator

from ruletrail.model.text import Block

Table = list[Block]


def with_tables(blocks: Iterable[Block]) -> Iterator[Block | Table]:
    """Each block that is no row, and each table as the list of its rows."""
    rows: Table = []
    for block in blocks:
        if rows and (block.starts_table or not block.cells):
            yield rows
            rows = []
        if block.cells:
            rows.append(block)
        else:
            yield block
    if rows:
        yield rows


def column_count(rows: Table) -> int:
    return max(sum(cell.columns for cell in row.cells) for row in rows)
