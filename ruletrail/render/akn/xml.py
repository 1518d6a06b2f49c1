"""Building Akoma Ntoso elements."""

from lxml import etree

from ruletrail.render.unsafe_characters import printable

Element = etree._Element

_AKN = "http://docs.oasis-open.org/legaldocml/ns/akn/3.0"
_MIXED = {f"{{{_AKN}}}{tag}" for tag in ("p", "num", "heading")}


def root() -> Element:
    return etree.Element(f"{{{_AKN}}}akomaNtoso", nsmap={None: _AKN})  # type: ignore[dict-item]


def add(parent: Element, tag: str, text: str = "", /, **attributes: str) -> Element:
    """A new last child, without the attributes that are empty."""
    values = {name: printable(value) for name, value in attributes.items() if value}
    element = etree.SubElement(parent, f"{{{_AKN}}}{tag}", values)
    element.text = printable(text) or None
    return element


def add_text(parent: Element, text: str) -> None:
    for index, line in enumerate(text.split("\n")):
        if index:
            add(parent, "br").tail = line
        elif len(parent):
            parent[-1].tail = (parent[-1].tail or "") + line
        else:
            parent.text = (parent.text or "") + line


def serialise(document: Element) -> bytes:
    _indent(document, "\n")
    return etree.tostring(document, xml_declaration=True, encoding="UTF-8") + b"\n"


def _indent(element: Element, margin: str) -> None:
    """lxml's own indenting would put white space between the words of a paragraph."""
    if len(element) and element.tag not in _MIXED:
        element.text = f"{margin}  "
        for child in element:
            _indent(child, f"{margin}  ")
            child.tail = f"{margin}  "
        element[-1].tail = margin
