"""Streaks and blots of ink: the little image processing that the scan reader needs, in numpy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Grey = NDArray[np.uint8]
Ints = NDArray[np.intp]
Floats = NDArray[np.float64]
PixelBox = tuple[int, int, int, int]
"""Left, top, right, bottom. Right and bottom lie just outside."""


def streaks(mask: Mask) -> tuple[Ints, Ints, Ints]:
    """Row, start and end of each unbroken level streak of ink, in reading order."""
    padded = np.zeros((mask.shape[0], mask.shape[1] + 2), bool)
    padded[:, 1:-1] = mask
    flat = padded.ravel()
    rows, columns = np.divmod(np.flatnonzero(flat[1:] != flat[:-1]), padded.shape[1])
    return rows[::2], columns[::2], columns[1::2]


def stretches(flags: Mask, shortest: int = 1) -> list[tuple[int, int]]:
    """Start and end of each unbroken stretch of a single row."""
    padded = np.concatenate(([False], flags, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1]).tolist()
    return [
        (start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if end - start >= shortest
    ]


def inked(mask: Mask) -> Mask:
    """The columns that have any ink."""
    return np.asarray(mask.any(axis=0))


def _ranges(starts: Ints, lengths: Ints) -> Ints:
    """Each start and the numbers that follow it, one range after another."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def _paint(shape: tuple[int, ...], found: tuple[Ints, Ints, Ints], values: Ints) -> NDArray[np.int32]:
    rows, starts, ends = found
    canvas = np.zeros(shape, np.int32)
    canvas.ravel()[_ranges(rows * shape[1] + starts, ends - starts)] = np.repeat(values, ends - starts)
    return canvas


def widths(mask: Mask) -> NDArray[np.int32]:
    """For each pixel, the length of the level streak that it is in."""
    found = streaks(mask)
    return _paint(mask.shape, found, found[2] - found[1])


def grow(mask: Mask, across: int = 1, down: int = 1) -> Mask:
    """The ink spread by so many pixels to either side, and up and down."""
    grown = mask.copy()
    for _ in range(across):
        grown[:, 1:] |= grown[:, :-1]
        grown[:, :-1] |= grown[:, 1:]
    for _ in range(down):
        grown[1:] |= grown[:-1]
        grown[:-1] |= grown[1:]
    return grown


@dataclass(frozen=True, slots=True)
class Blots:
    """The connected pieces of ink. Blot n has the label n + 1, and paper has 0."""

    labels: NDArray[np.int32]
    left: Ints
    top: Ints
    right: Ints
    bottom: Ints
    area: Ints

    @property
    def width(self) -> Ints:
        return self.right - self.left

    @property
    def height(self) -> Ints:
        return self.bottom - self.top

    def box(self, chosen: Ints | Mask | int) -> PixelBox:
        """The box around the chosen blots."""
        left, top = int(self.left[chosen].min()), int(self.top[chosen].min())
        return left, top, int(self.right[chosen].max()), int(self.bottom[chosen].max())

    def boxes(self, chosen: Ints | Mask) -> list[PixelBox]:
        """The box of each chosen blot."""
        sides = (side[chosen].tolist() for side in (self.left, self.top, self.right, self.bottom))
        return list(zip(*sides, strict=True))

    def within(self, box: PixelBox) -> Mask:
        left, top, right, bottom = box
        return (self.left >= left) & (self.top >= top) & (self.right <= right) & (self.bottom <= bottom)

    def touching(self, pixels: Mask) -> Mask:
        """The blots that have any of these pixels."""
        return np.bincount(self.labels[pixels], minlength=len(self.area) + 1)[1:] > 0

    def mask(self, chosen: Mask) -> Mask:
        return np.concatenate(([False], chosen))[self.labels]


def find_blots(mask: Mask) -> Blots:
    rows, starts, ends = found = streaks(mask)
    stride = mask.shape[1] + 2
    # Each streak touches a range of the streaks in the next row, if only at a corner.
    first = np.searchsorted(rows * stride + ends, (rows + 1) * stride + starts)
    count = np.searchsorted(rows * stride + starts, (rows + 1) * stride + ends, side="right") - first
    roots = _roots(len(rows), np.repeat(np.arange(len(rows)), count), _ranges(first, count))
    heads, blot = np.unique(roots, return_inverse=True)
    left, right, bottom = starts[heads], ends[heads], rows[heads]
    np.minimum.at(left, blot, starts)
    np.maximum.at(right, blot, ends)
    np.maximum.at(bottom, blot, rows + 1)
    area = np.bincount(blot, ends - starts).astype(np.intp)
    return Blots(_paint(mask.shape, found, blot + 1), left, rows[heads], right, bottom, area)


def _roots(count: int, one: Ints, other: Ints) -> Ints:
    """For each item, the lowest item to which a chain of these pairs joins it."""
    roots = np.arange(count)
    while len(one):
        np.minimum.at(roots, np.maximum(one, other), np.minimum(one, other))
        while (roots != (higher := roots[roots])).any():
            roots = higher
        apart = roots[one] != roots[other]
        one, other = roots[one[apart]], roots[other[apart]]
    return roots
