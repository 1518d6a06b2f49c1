"""Which elements of a page are text, which show nothing, and which are fields. Any other is unread."""

import re

from ruletrail.ingest.read.html.css import Css, Element
from ruletrail.ingest.read.html.tags import MARK_TAGS, STYLE_TAGS, points
from ruletrail.ingest.read.unread import HAIRLINE, LARGE_PICTURE


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


HEADINGS = _names("h1 h2 h3 h4 h5 h6")
LISTS = _names("ol ul menu dir")
_BLOCKS = _names(
    "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure "
    "footer form head header hgroup hr html legend li main nav p pre section summary td th tr"
).union(HEADINGS, LISTS)
_TEXT = _names(
    "abbr acronym bdi bdo br button data dfn kbd label nobr output picture q rb ruby samp sdfield table "
    "tbody textarea tfoot thead time tt var wbr"
).union(_BLOCKS, MARK_TAGS, STYLE_TAGS)
_UNSEEN = _names(
    "area base basefont col colgroup datalist link map meta noscript rp rt script source "
    "style template title xml"
)
PICTURES = _names("img svg")
_ICON = 0.3  # inches: about the height of a line
_COMMENT_LINK = re.compile(r"#(?:_msocom_|_msoanchor_|cmnt(?:_ref)?)\d+")  # Word's and Google's


def text_in(element: Element) -> str:
    return str(element.xpath("string()")).strip()


def is_block(element: Element, css: Css) -> bool:
    display = css.get("display", "")
    if display.startswith(("inline", "contents", "table-cell")):
        return element.tag in ("td", "th", "li")
    return element.tag in _BLOCKS or display in ("block", "flex", "grid", "list-item", "table", "table-row")


def stands_apart(css: Css, parent: Css) -> bool:
    """Whether an inline element is a box of its own, which its neighbours do not touch."""
    if parent.get("display", "").endswith(("flex", "grid")) or css.get("display") == "table-cell":
        return True
    sides = ("margin-left", "margin-right", "padding-left", "padding-right", "width", "min-width")
    return any(points(css[side]) > 2 for side in sides if side in css)


def is_hidden(css: Css) -> bool:
    is_clipped = css.get("position") == "absolute" and (
        "clip" in css or "clip-path" in css
    )  # for screen readers
    return is_clipped or css.get("display") == "none" or css.get("visibility") in ("hidden", "collapse")


def is_unseen(element: Element, css: Css) -> bool:
    """Whether it adds nothing to the text: it is hidden, or a comment or a control."""
    if element.tag in _UNSEEN:
        return not element.get("type", "").startswith("math/")
    if is_hidden(css) or element.get("hidden") is not None:
        return not element.xpath("self::del | self::span[del]")  # Word can hide what it shows as deleted
    if element.tag == "button":  # one that unfolds a section bears its title
        return not element.xpath("@aria-expanded | @aria-controls | parent::*[starts-with(name(), 'h')]")
    return _is_comment(element, css)


def formula_twins(root: Element) -> dict[Element, bool]:
    """Whether to read each half of a formula that stands twice: as hidden MathML, and as drawn."""
    twins: dict[Element, bool] = {}
    for formula in root.iter("math"):
        for holder in (formula, formula.getparent()):
            beside = () if holder is None else (holder.getprevious(), holder.getnext())
            drawn = [other for other in beside if other is not None and other.get("aria-hidden") == "true"]
            if holder is not None and drawn and holder.tag not in _BLOCKS:
                twins |= {holder: True, drawn[-1]: False}
    return twins


def _is_comment(element: Element, css: Css) -> bool:
    if css.get("mso-element") == "comment-list":
        return True
    if element.tag == "div":  # a comment's own text opens with the link back
        links = element.xpath("*[1][self::p]/node()[1][self::a]/@href")
        return isinstance(links, list) and any(_COMMENT_LINK.fullmatch(str(link)) for link in links)
    return element.tag == "a" and _COMMENT_LINK.fullmatch(element.get("href", "")) is not None


def field_text(element: Element) -> str | None:
    """What a form's field shows; None for any other element."""
    if element.tag == "select":
        options = list(element.iter("option"))
        chosen = [option for option in options if option.get("selected") is not None]
        return ", ".join(map(text_in, chosen or options[:1]))
    if element.tag != "input":
        return None
    kind = element.get("type", "").lower()
    if kind in ("checkbox", "radio"):
        return "☐" if element.get("checked") is None else "☒"
    is_control = kind in ("hidden", "submit", "reset", "button", "image", "search", "password", "file")
    return "" if is_control else element.get("value", "")


def unread(element: Element, css: Css) -> str:
    """What to report of an element; nothing if all that it shows is its text."""
    tag = str(element.tag)
    if tag in PICTURES:
        size = _size(element, css)
        is_decoration = (
            element.get("role") in ("presentation", "none") or element.get("aria-hidden") == "true"
        )
        is_icon = tag == "svg" and not text_in(element) and (not size or max(size) < _ICON)
        return "" if is_decoration or is_icon or (size and min(size) < HAIRLINE) else "a picture"
    # Word's own tags and a site's custom ones are plain wrappers, but a script draws an empty custom one.
    if tag in _TEXT or (":" in tag and not tag.startswith("v:")) or ("-" in tag and text_in(element)):
        return ""
    return "an equation" if tag == "script" else f"an element of the kind <{tag[:30]}>"


def could_be_logo(element: Element, css: Css) -> bool:
    size = _size(element, css)
    return element.tag in PICTURES and (not size or size[0] * size[1] <= LARGE_PICTURE)


def _size(element: Element, css: Css) -> tuple[float, float] | None:
    """In inches, if the page gives it."""
    width, height = (
        points(css.get(side, "")) or points(element.get(side, "").removesuffix("px") + "px")
        for side in ("width", "height")
    )
    return (width / 72, height / 72) if width and height else None
