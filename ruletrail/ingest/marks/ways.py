"""The ways of showing a change, and their names in `--convention`."""

import re
from enum import Flag, auto

from ruletrail.model.errors import UsageError


class Way(Flag):
    NONE = 0
    UNDERLINE = auto()
    DOUBLE_UNDERLINE = auto()
    ITALIC = auto()
    BOLD = auto()
    COLOUR = auto()
    STRIKE = auto()
    BRACKETS = auto()
    HIGHLIGHT = auto()
    CAPITALS = auto()


UNDERLINES = Way.UNDERLINE | Way.DOUBLE_UNDERLINE
ADDING = UNDERLINES | Way.ITALIC | Way.BOLD | Way.COLOUR | Way.HIGHLIGHT | Way.CAPITALS

# In the order in which they are spelt out.
_NAMES = {
    "underline-strike": Way.UNDERLINE | Way.STRIKE,
    "underline": Way.UNDERLINE,
    "double-underline": Way.DOUBLE_UNDERLINE,
    "italic": Way.ITALIC,
    "bold": Way.BOLD,
    "highlight": Way.HIGHLIGHT,
    "capitals": Way.CAPITALS,
    "colour": Way.COLOUR,
    "color": Way.COLOUR,
    "strike": Way.STRIKE,
    "brackets": Way.BRACKETS,
    "markup": Way.NONE,
    "none": Way.NONE,
}
NAMES = ("auto", *_NAMES)


def parse_convention(given: str | None) -> Way | None:
    """The ways that `--convention` names, or None to find them out."""
    names = [name.strip() for name in re.split(r"[,+]", (given or "auto").lower())]
    if names == ["auto"]:
        return None
    ways = Way.NONE
    for name in names:
        if name not in _NAMES or (len(names) > 1 and name == "none"):
            raise UsageError(
                f"{given!r} is not a convention. Use one of {', '.join(NAMES)}; "
                'all but auto and none can be joined with "+" or a comma.'
            )
        ways |= _NAMES[name]
    # Whoever brackets deletions also shows additions.
    return ways | Way.UNDERLINE if Way.BRACKETS in ways and not ways & ADDING else ways


def spell_convention(ways: Way) -> str:
    names = []
    for name, named in _NAMES.items():
        if named and named in ways:
            names.append(name)
            ways &= ~named
    return "+".join(names) or "none"
