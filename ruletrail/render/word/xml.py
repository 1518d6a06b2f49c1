"""Building WordprocessingML."""

from lxml import etree

from ruletrail.render.unsafe_characters import printable

Element = etree._Element

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
R = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def w(name: str) -> str:
    return f"{{{W}}}{name}"


def root(tag: str) -> Element:
    return etree.Element(w(tag), nsmap={"w": W, "r": R})


def add(parent: Element, tag: str, /, **attributes: object) -> Element:
    """A new last child. Word insists on the schema's order, so callers add in that order."""
    return etree.SubElement(parent, w(tag), {w(name): str(value) for name, value in attributes.items()})


def last(parent: Element) -> Element | None:
    """The last child, found without counting them all as len() would."""
    return next(reversed(parent), None)


def ends_in_table(parent: Element) -> bool:
    return (child := last(parent)) is not None and child.tag == w("tbl")


def add_text(run: Element, text: str, tag: str = "t") -> None:
    for index, line in enumerate(printable(text).split("\n")):
        if index:
            add(run, "br")
        if line:
            element = add(run, tag)
            element.text = line
            element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")


def add_paragraph(parent: Element, style: str, text: str = "") -> Element:
    paragraph = add(parent, "p")
    add(add(paragraph, "pPr"), "pStyle", val=style)
    if text:
        add_text(add(paragraph, "r"), text)
    return paragraph


def add_field(paragraph: Element, instruction: str) -> None:
    add(add(paragraph, "r"), "fldChar", fldCharType="begin")
    add_text(add(paragraph, "r"), f" {instruction} ", "instrText")
    add(add(paragraph, "r"), "fldChar", fldCharType="separate")
    add(add(paragraph, "r"), "fldChar", fldCharType="end")


def serialise(element: Element) -> bytes:
    return etree.tostring(element, xml_declaration=True, encoding="UTF-8", standalone=True)
