"""What an HTML tag and its CSS do to the text inside it."""

import re
from collections.abc import Mapping

from ruletrail.ingest.read.run_style import Look
from ruletrail.model.text.blocks import Mark, Style

MARK_TAGS = {"ins": Mark.INSERTED, "del": Mark.DELETED}
STYLE_TAGS = {
    **dict.fromkeys(("b", "strong"), Style.BOLD),
    **dict.fromkeys(("i", "em", "cite"), Style.ITALIC),
    **dict.fromkeys(("s", "strike"), Style.STRIKE),
    **dict.fromkeys(("span", "font", "mark", "small", "big", "code", "a"), Style.PLAIN),
    "u": Style.UNDERLINE,
    "sup": Style.SUPERSCRIPT,
    "sub": Style.SUBSCRIPT,
}
# A property, a pattern for its value, and the style that they give.
_CSS = (
    ("text-decoration", "underline", Style.UNDERLINE),
    ("text-decoration", "line-through", Style.STRIKE),
    ("text-decoration", "double", Style.DOUBLE),
    ("text-underline", "double", Style.DOUBLE),  # as Word writes it
    ("font-weight", "bold|[6-9]00", Style.BOLD),
    ("font-style", "italic|oblique", Style.ITALIC),
    ("vertical-align", "super", Style.SUPERSCRIPT),
    ("vertical-align", "sub", Style.SUBSCRIPT),
)
_COLOURS = {"red": 0xFF0000, "maroon": 0x800000, "blue": 0xFF, "navy": 0x80, "green": 0x8000, "teal": 0x8080}


def declarations(css: str) -> dict[str, str]:
    pairs = (part.partition(":") for part in css.lower().split(";"))
    return {name.strip(): value.strip() for name, _, value in pairs}


def look_inside(look: Look, tag: str, attributes: Mapping[str, str], css: Mapping[str, str]) -> Look:
    look = look.marked(MARK_TAGS.get(tag, Mark.KEPT)).styled(STYLE_TAGS.get(tag, Style.PLAIN))
    if tag == "a" and "href" in attributes:
        look = look.styled(Style.LINK)
    if tag in ("u", "span") and "underline" in attributes.get("class", "").split():  # as pandoc writes it
        look = look.styled(Style.UNDERLINE)
    for name, value in css.items():
        for start, pattern, style in _CSS:
            if name.startswith(start) and re.search(pattern, value):
                look = look.styled(style)
    if css.get("font-weight") in ("normal", "400"):
        look = look._replace(style=look.style & ~Style.BOLD)
    if colour := css.get("color") or attributes.get("color"):
        look = look._replace(colour=_colour(colour.lower()))
    return look


def _colour(value: str) -> int:
    if found := re.match(r"#([0-9a-f]{6}|[0-9a-f]{3})\b", value):
        return int(found[1] if len(found[1]) == 6 else "".join(2 * digit for digit in found[1]), 16)
    if found := re.match(r"rgba?\( ?(\d{1,3})[, ]+(\d{1,3})[, ]+(\d{1,3})", value):
        return int.from_bytes(bytes(min(int(part), 255) for part in found.groups()))
    return _COLOURS.get(value, 0)
