"""Colour as a mark, and as evidence about underlines."""

import colorsys
from dataclasses import replace
from functools import lru_cache

from ruletrail.model.text.blocks import Mark, Span, Style

# Degrees of hue at which each name ends.
_HUES = (("red", 20), ("orange", 65), ("green", 170), ("blue", 260), ("purple", 335), ("red", 361))
_GREY = 0.2  # of full scale between the strongest and weakest channel: below it, the eye sees no hue


@lru_cache(maxsize=1024)
def hue(colour: int) -> str:
    """The name that a legend would give the colour; empty for black and grey."""
    channels = [(colour >> shift & 255) / 255 for shift in (16, 8, 0)]
    if max(channels) - min(channels) < _GREY:
        return ""
    degrees = colorsys.rgb_to_hsv(*channels)[0] * 360
    return next(name for name, end in _HUES if degrees < end)


def marked(span: Span, mark: Mark, line: Style) -> Span:
    """The span with a drawn line turned into a mark. Green double lines show a move."""
    style = span.style & ~line
    if Style.DOUBLE in style and hue(span.colour) == "green":
        style |= Style.MOVED
    if not style & (Style.UNDERLINE | Style.STRIKE):
        style &= ~Style.DOUBLE
    return replace(span, mark=mark, style=style)
