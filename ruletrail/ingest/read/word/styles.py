"""Formatting, as it comes down from the defaults through styles to a paragraph or run."""

import re
from collections.abc import Mapping

from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.word.package import Element, Package, W, local, value
from ruletrail.model.text.blocks import Style

Properties = Mapping[str, str]
"""Each property's value by name, such as "u", and its other attributes by both, such as "ind.left"."""

_OFF = ("0", "false", "off", "none")
_TOGGLES = (
    "b",
    "i",
    "strike",
    "caps",
    "vanish",
)  # set in both a paragraph and a character style, they cancel
_STYLES = {"b": Style.BOLD, "i": Style.ITALIC, "u": Style.UNDERLINE, "strike": Style.STRIKE}
_STYLES["dstrike"] = Style.STRIKE | Style.DOUBLE
_NO_FILL = ("none", "auto", "white", "ffffff", "")
_RAISED = {"superscript": Style.SUPERSCRIPT, "subscript": Style.SUBSCRIPT}
_POINTS = {"pt": 1.0, "in": 72.0, "cm": 28.35, "mm": 2.835}


def properties(element: Element | None) -> dict[str, str]:
    """What a w:pPr or w:rPr sets directly."""
    found: dict[str, str] = {}
    for child in () if element is None else element:
        name = local(child)
        if name == "numPr":
            found |= properties(child)
        elif child.tag == W + name:
            found |= {f"{name}.{str(key).rpartition('}')[2]}": str(text) for key, text in child.items()}
            if name != "u" or "u.val" in found or not child.attrib:  # a colour alone draws no line
                found[name] = child.get(W + "val", "")
    if "ind.firstLine" in found:
        found.setdefault("ind.hanging", "0")
    return found


def is_on(found: Properties, name: str) -> bool:
    return found.get(name, "0") not in _OFF


def points(text: str | None, per_point: int) -> float:
    """A measure, which is a bare count of twentieths or halves of a point, or has a unit."""
    found = re.fullmatch(r"(-?[0-9]{1,9}(?:\.[0-9]{1,9})?)(pt|in|cm|mm)?", text or "")
    return float(found[1]) * _POINTS.get(found[2], 1 / per_point) if found else 0.0


def look_of(run: Properties, outer: Look) -> Look:
    style = outer.style | _RAISED.get(run.get("vertAlign", ""), Style.PLAIN)
    for name, flag in _STYLES.items():
        if is_on(run, name):
            style |= flag
    if run.get("u") in ("double", "wavyDouble"):
        style |= Style.DOUBLE
    if run.get("highlight", "none") not in _NO_FILL or run.get("shd.fill", "auto").lower() not in _NO_FILL:
        style |= Style.HIGHLIGHT
    if "hyperlink" in run.get("name", ""):
        style |= Style.LINK
    colour = run.get("color", "")
    return Look(outer.mark, style, int(colour, 16) if re.fullmatch(r"[0-9A-Fa-f]{6}", colour) else 0)


class Styles:
    def __init__(self, package: Package) -> None:
        self._styles: dict[str, Element] = {}
        self._resolved: dict[tuple[str, str], Properties] = {}
        self._defaults: dict[str, Properties] = {"pPr": {}, "rPr": {}}
        self._normal = ""
        for part in package.parts("styles"):
            for kind in self._defaults:
                self._defaults[kind] = properties(part.find(f"{W}docDefaults/{W}{kind}Default/{W}{kind}"))
            for style in part.iterfind(W + "style"):
                self._styles[style.get(W + "styleId", "")] = style
                if style.get(W + "type") == "paragraph" and style.get(W + "default", "0") not in _OFF:
                    self._normal = style.get(W + "styleId", "")

    def style_of(self, direct: Properties) -> str:
        return direct["pStyle"] if direct.get("pStyle") in self._styles else self._normal

    def paragraph(self, direct: Properties) -> Properties:
        style = self.style_of(direct)
        return {**self._defaults["pPr"], **self.resolve(style, "pPr"), **direct, "pStyle": style}

    def run(self, paragraph_style: str, direct: Properties) -> Properties:
        outer, inner = self.resolve(paragraph_style, "rPr"), self.resolve(direct.get("rStyle"), "rPr")
        cancelled = {name: "0" for name in _TOGGLES if inner and is_on(inner, name) and is_on(outer, name)}
        return {**self._defaults["rPr"], **outer, **inner, **cancelled, **direct}

    def resolve(self, style: str | None, kind: str) -> Properties:
        """A style's "pPr" or "rPr" over those of the styles that it is based on, and its "name"."""
        if style not in self._styles:
            return {}
        if (style, kind) not in self._resolved:
            chain: dict[str, Element] = {}
            base: str | None = style
            while base in self._styles and base not in chain:
                chain[base] = self._styles[base]
                base = value(chain[base], "basedOn")
            found: dict[str, str] = {}
            for element in reversed(chain.values()):
                found |= properties(element.find(W + kind))
            self._resolved[style, kind] = found | {"name": (value(chain[style], "name") or style).lower()}
        return self._resolved[style, kind]
