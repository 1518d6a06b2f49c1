"""What surrounds the text of a saved web page: the site's banner, menus, sidebars and footer."""

import re
from collections.abc import Iterator

from ruletrail.ingest.read.html.css import Element
from ruletrail.ingest.read.html.footnotes import sign_of

_ROLES = {"banner", "navigation", "contentinfo", "search", "menu", "menubar", "toolbar", "dialog"}
_SECTIONS = {"article", "aside", "main", "section", "blockquote", "figure", "table", "li"}
# What sites without landmarks call these parts, in an id or a class; LibreOffice uses a title.
_FOOTER = re.compile(r"(?:(?:site|page|global|main)[-_]*)?(?:footer|colophon)(?:[-_]*(?:wrap\w*|container))?")
_MENU = re.compile(
    r"(?:\w+[-_]+)*(?:header|masthead|nav|navbar|navigation|menu|breadcrumbs?|sidebar|skip-link)"
)
_LINKED_SHARE = 0.6  # of a menu's text; prose that cites other rules has far less in links


def site_furniture(root: Element) -> list[Element]:
    """The outermost such parts, in order. Nothing that holds the page's own text is among them."""
    main = _main(root)
    cited = {link.get("href", "")[1:] for link in root.iter("a") if sign_of(link)}
    notes = [e for e in root.iter("*") if (e.get("id") or e.get("name")) in cited] if cited else []
    titles = list(root.iter("h1"))
    has_own_title = main is not None and next(main.iter("h1"), None) is not None
    # A site's name may be a heading too, but then it is a link to the home page.
    title = [] if has_own_title else [e for e in titles if _linked(e) < _LINKED_SHARE][-1:]
    own = [*notes, *title, *([] if main is None else [main])]
    holders = {holder for element in own for holder in (element, *element.iterancestors())}
    around = set() if main is None else set(main.iterancestors())
    total = _length(root)

    def within(parent: Element, in_section: bool) -> Iterator[Element]:
        for child in parent.iterchildren("*"):
            if child not in holders and (parent in around or _is_furniture(child, in_section, total)):
                yield child
            elif len(child):
                yield from within(child, in_section or child.tag in _SECTIONS or child is main)

    return list(within(root, False))


def _main(root: Element) -> Element | None:
    """The part that the page names as its content, if that holds most of its prose."""
    found = [e for e in root.iter("*") if e.tag == "main" or e.get("role") == "main"]
    if len(found) != 1:
        return None
    named = {p for part in root.iter("footer", "header", "nav", "aside") for p in part.iter("p")}
    outside = set(root.iter("p")) - set(found[0].iter("p")) - named
    return found[0] if sum(map(_length, outside)) < _length(found[0]) else None


def _is_furniture(element: Element, in_section: bool, total: int) -> bool:
    if element.tag == "nav" or element.get("role") in _ROLES:
        return True
    if element.tag not in ("header", "footer", "aside", "div", "ul"):
        return False
    names = [element.tag, *f"{element.get('id', '')} {element.get('class', '')}".lower().split()]
    if element.get("title") in ("header", "footer"):
        return True
    if re.search(r"mso-element: ?(?:header|footer)\b", element.get("style", "")):
        return True
    if any(map(_FOOTER.fullmatch, names)) and not in_section:
        return _length(element) < total
    is_named = element.tag == "aside" or any(map(_MENU.fullmatch, names))
    return is_named and _linked(element) >= _LINKED_SHARE


def _text(element: Element) -> str:
    return "".join(str(element.xpath("string()")).split())


def _length(element: Element) -> int:
    return len(_text(element))


def _linked(element: Element) -> float:
    links = sum(_length(link) for link in element.iter("a") if link.get("href") is not None)
    return links / max(_length(element), 1)
