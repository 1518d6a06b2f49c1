"""A table fitted to a page, for Word and PDF."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from ruletrail.model.text.blocks import Block, Cell
from ruletrail.render.tables import Table, column_count, column_needs, full_rows, header_count, share

# Widths are in average letters of the table's type.
_LONGEST_WORD = 24  # that a column makes room for; a longer word may break
_WIDE_WORD = 1.2  # a word in capitals or bold, against the average
_PADDING = 2.5  # white space in a cell
_SMALLEST_SCALE = 0.6  # of the table's type: about 6 points, the least that can be read
_TALL = 12  # lines; a taller row or table may split over two pages


class FittedCell(NamedTuple):
    cell: Cell
    column: int  # the first that it spans
    letters: int  # the longest word that fits in it


class FittedRow(NamedTuple):
    block: Block
    cells: list[FittedCell]
    lines: int

    @property
    def tall(self) -> bool:
        return self.lines > _TALL


class Grid(NamedTuple):
    shares: list[float]  # of the table's width, for each column
    scale: float  # how far the type must shrink for the words to fit
    rows: list[FittedRow]
    headers: int  # rows at the top that repeat on each page

    @property
    def tall(self) -> bool:
        return sum(row.lines for row in self.rows) > _TALL


def fit(rows: Table, room: float, even: bool = False) -> Grid:
    """Fits a table into `room` letters; with `even`, in columns of one width."""
    count, filled = column_count(rows), full_rows(rows)
    longest, lines = column_needs(([(cell.text, cell.columns) for cell in cells] for cells in filled), count)
    least = [min(word, _LONGEST_WORD) * _WIDE_WORD + _PADDING for word in longest]
    most = [max(line + _PADDING, low) for line, low in zip(lines, least, strict=True)]
    scale = max(min(room / sum(least), 1), _SMALLEST_SCALE)
    needs = [1.0] * count if even else share(least, most, room / scale)
    shares = [need / sum(needs) for need in needs]
    widths = [part * room / scale for part in shares]
    fitted = []
    for block, cells in zip(rows, filled, strict=True):
        placed = list(_placed(cells, widths))
        fitted.append(FittedRow(block, placed, max(map(_height, placed))))
    headers = header_count(rows)
    return Grid(shares, scale, fitted, 0 if any(row.tall for row in fitted[:headers]) else headers)


def _placed(cells: Sequence[Cell], widths: Sequence[float]) -> Iterator[FittedCell]:
    column = 0
    for cell in cells:
        letters = (sum(widths[column : column + cell.columns]) - _PADDING) / _WIDE_WORD
        yield FittedCell(cell, column, max(round(letters), 1))
        column += cell.columns


def _height(fitted: FittedCell) -> int:
    return sum(ceil(len(line) / fitted.letters) or 1 for line in fitted.cell.text.split("\n"))
