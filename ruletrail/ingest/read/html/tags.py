"""What an HTML tag and its CSS do to the text inside it."""

import re
from collections.abc import Mapping

from tinycss2.color3 import parse_color

from ruletrail.ingest.read.run_style import Look
from ruletrail.model.text.blocks import Mark, Style

MARK_TAGS = {"ins": Mark.INSERTED, "del": Mark.DELETED}
STYLE_TAGS = {
    **dict.fromkeys(("b", "strong"), Style.BOLD),
    **dict.fromkeys(("i", "em", "cite"), Style.ITALIC),
    **dict.fromkeys(("s", "strike"), Style.STRIKE),
    **dict.fromkeys(("span", "font", "small", "big", "code", "a"), Style.PLAIN),
    "mark": Style.HIGHLIGHT,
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
)
# These mean something else on a paragraph or a cell.
_INLINE_CSS = (
    ("border-bottom", "solid|double", Style.UNDERLINE),
    ("border-bottom", "double", Style.DOUBLE),
    ("vertical-align", "super", Style.SUPERSCRIPT),
    ("vertical-align", "sub", Style.SUBSCRIPT),
)
_POINTS = {"pt": 1.0, "px": 0.75, "in": 72.0, "cm": 28.35, "mm": 2.835, "em": 12.0, "rem": 12.0}
_SHIFT = 2.0  # points off the line, from which a few characters are a power or a subscript
_WHITE = 0xFFFFFF


def look_inside(look: Look, tag: str, attributes: Mapping[str, str], css: Mapping[str, str]) -> Look:
    own = STYLE_TAGS.get(tag, Style.PLAIN)
    if "none" in (css.get("text-decoration"), css.get("text-decoration-line")):
        own &= ~(Style.UNDERLINE | Style.STRIKE)
    look = look.marked(MARK_TAGS.get(tag, Mark.KEPT)).styled(own)
    if tag == "a" and "href" in attributes:
        look = look.styled(Style.LINK)
    if tag in ("u", "span") and "underline" in attributes.get("class", "").split():  # as pandoc writes it
        look = look.styled(Style.UNDERLINE)
    is_inline = tag in STYLE_TAGS and css.get("display", "inline") == "inline"
    rows = _CSS + _INLINE_CSS if is_inline else _CSS
    for name, value in css.items():
        for start, pattern, style in rows:
            if name.startswith(start) and re.search(pattern, value):
                look = look.styled(style)
    if is_inline and _colour(css.get("background-color") or css.get("background", "")) not in (None, _WHITE):
        look = look.styled(Style.HIGHLIGHT)
    if css.get("font-weight") in ("normal", "400"):
        look = look._replace(style=look.style & ~Style.BOLD)
    if (colour := _colour(css.get("color") or attributes.get("color", ""))) is not None:
        look = look._replace(colour=colour)
    return look


def shift(css: Mapping[str, str]) -> Style:
    """Whether a few characters with these properties are raised or lowered by their position."""
    align = css.get("vertical-align", "")
    rise = points(align)
    if css.get("position") == "relative":
        rise += points(css.get("bottom", "")) - points(css.get("top", ""))
    is_at_top = align in ("top", "text-top") and "font-size" in css
    if rise >= _SHIFT or is_at_top or re.fullmatch(r"[2-9]\d%", align):
        return Style.SUPERSCRIPT
    return Style.SUBSCRIPT if rise <= -_SHIFT else Style.PLAIN


def points(length: str) -> float:
    found = re.fullmatch(r"(-?\d{0,5}\.?\d{1,9})([a-z]+)", length)
    return float(found[1]) * _POINTS.get(found[2], 0.0) if found else 0.0


def _colour(value: str) -> int | None:
    if value == "windowtext":  # as Word writes black
        return 0
    found = parse_color(value) if value else None
    if found is None or isinstance(found, str) or not found.alpha:
        return None
    return int.from_bytes(bytes(round(255 * min(max(part, 0), 1)) for part in found[:3]))
