"""A page's own style sheets, cascaded onto its elements. No other file is fetched."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

import cssselect2
import tinycss2
from lxml import etree

from ruletrail.ingest.read.limits import MAX_NESTING

Element = etree._Element
Css = Mapping[str, str]
_Declarations = tuple[tuple[str, str, bool], ...]  # name, value, and whether it is !important

# The properties that bear on what the text says. Rules with none of them are not matched at all.
_READ = re.compile(
    r"text-(?:decoration|underline|align|indent)|font(?:$|-weight|-style|-family|-size)|color|background"
    r"|display|visibility|clip|float|position|top|bottom|vertical-align|border-bottom|(?:margin|padding)-"
    r"|(?:min-)?width|height|content|counter-|list-style|white-space|mso-element"
)
_CASED = re.compile(r"content|counter-|list-style")
_OTHER_MEDIA = re.compile(r"^\s*(?:only )?print\s*$|max-(?:device-)?width|prefers-|forced-colors|speech")


def declarations(css: str) -> dict[str, str]:
    """Those of a style attribute."""
    return {name: value for name, value, _ in _attribute(css)}


class Cascade:
    def __init__(self, root: Element) -> None:
        matcher = cssselect2.Matcher()
        for sheet in root.iter("style"):
            if not _OTHER_MEDIA.search(sheet.get("media", "")):
                for selector, found in _rules(tinycss2.parse_stylesheet(sheet.text or "", True, True)):
                    matcher.add_selector(selector, found)
        self._matched: dict[tuple[Element, str], list[_Declarations]] = {}
        self._known: dict[tuple[Element, str], Css] = {}
        for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree() if matcher.order else ():
            for _, _, pseudo, found in matcher.match(wrapper):
                self._matched.setdefault((wrapper.etree_element, pseudo or ""), []).append(found)

    def of(self, element: Element, pseudo: str = "") -> Css:
        """What is declared for an element, or for its "before", "after" or "marker". Nothing is inherited."""
        key = element, pseudo
        if key not in self._known:
            sources = [*self._matched.get(key, ()), _attribute("" if pseudo else element.get("style", ""))]
            ranked = sorted((found for source in sources for found in source), key=lambda found: found[2])
            if not ranked:
                return {}
            self._known[key] = {name: value for name, value, _ in ranked}
        return self._known[key]


def _rules(nodes: Iterable[Any], depth: int = 0) -> Iterator[tuple[Any, _Declarations]]:
    for node in nodes:
        if node.type == "qualified-rule" and (found := _parsed(node.content)):
            try:
                yield from ((selector, found) for selector in cssselect2.compile_selector_list(node.prelude))
            except (cssselect2.SelectorError, SyntaxError, RecursionError):
                continue  # invalid, or too deep to compile: a browser skips it too
        elif node.type == "at-rule" and node.content and depth < MAX_NESTING:
            is_group = node.lower_at_keyword in ("media", "supports", "layer")
            if is_group and not _OTHER_MEDIA.search(tinycss2.serialize(node.prelude).lower()):
                yield from _rules(tinycss2.parse_rule_list(node.content, True, True), depth + 1)


@lru_cache(maxsize=1024)
def _attribute(css: str) -> _Declarations:
    return _parsed(css) if css else ()


def _parsed(css: object) -> _Declarations:
    found = []
    for node in tinycss2.parse_blocks_contents(css, True, True):
        if node.type == "declaration" and _READ.match(node.lower_name):
            value = tinycss2.serialize(node.value).strip()
            found.append(
                (node.lower_name, value if _CASED.match(node.lower_name) else value.lower(), node.important)
            )
    return tuple(found)
