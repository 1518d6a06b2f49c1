"""Matrices and boxes."""

from collections.abc import Iterable
from typing import TypeVar

from ruletrail.model.text.blocks import Box

Edge = TypeVar("Edge", int, float)  # pixels or points
Matrix = tuple[float, float, float, float, float, float]


def upright(bounds: Box, turn: int) -> tuple[Matrix, float, float]:
    """From PDF space to points from the top left of the page turned clockwise; and its width and height."""
    left, bottom, right, top = bounds
    matrix = (
        (1.0, 0.0, 0.0, -1.0, -left, top),
        (0.0, 1.0, 1.0, 0.0, -bottom, -left),
        (-1.0, 0.0, 0.0, 1.0, right, -bottom),
        (0.0, -1.0, -1.0, 0.0, top, right),
    )[turn]
    width, height = right - left, top - bottom
    return (matrix, height, width) if turn % 2 else (matrix, width, height)


def then(first: Matrix, second: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    p, q, r, s, t, u = second
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u


def moved(box: Box, matrix: Matrix) -> Box:
    """The smallest box that holds the box once the matrix has moved it."""
    a, b, c, d, e, f = matrix
    x0, y0, x1, y1 = box
    if not b and not c and a > 0 > d and x0 <= x1 and y0 <= y1:  # as on any upright page
        return a * x0 + e, d * y1 + f, a * x1 + e, d * y0 + f
    return (
        min(a * x0, a * x1) + min(c * y0, c * y1) + e,
        min(b * x0, b * x1) + min(d * y0, d * y1) + f,
        max(a * x0, a * x1) + max(c * y0, c * y1) + e,
        max(b * x0, b * x1) + max(d * y0, d * y1) + f,
    )


def around(boxes: Iterable[tuple[Edge, Edge, Edge, Edge]]) -> tuple[Edge, Edge, Edge, Edge]:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def holds(box: Box, x: float, y: float) -> bool:
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def area(box: Box) -> float:
    return max(box[2] - box[0], 0) * max(box[3] - box[1], 0)


def overlap(first: Box, second: Box) -> Box:
    """What two boxes share, which has no area if they lie apart."""
    return (
        max(first[0], second[0]),
        max(first[1], second[1]),
        min(first[2], second[2]),
        min(first[3], second[3]),
    )
