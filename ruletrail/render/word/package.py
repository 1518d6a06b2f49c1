"""The zip file around a Word document's parts."""

import io
import zipfile
from collections.abc import Iterable
from importlib.resources import files

from lxml import etree

from ruletrail.render.unsafe_characters import printable
from ruletrail.render.word.xml import Element, R, serialise

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"
_TYPE = "application/vnd.openxmlformats-"
_USER_PROPERTIES = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"


def package(parts: dict[str, Element], title: str, properties: Iterable[tuple[str, str]]) -> bytes:
    """`parts` are named for their kind: "document", "header", "settings" and so on."""
    word = {name: serialise(element) for name, element in parts.items()}
    word["styles"] = files("ruletrail.render.word").joinpath("styles.xml").read_bytes()
    entries = {
        "[Content_Types].xml": _content_types(word),
        "_rels/.rels": _relationships(
            ("document", f"{R}/officeDocument", "word/document.xml"),
            ("core", f"{_PACKAGE}/relationships/metadata/core-properties", "docProps/core.xml"),
            ("custom", f"{R}/custom-properties", "docProps/custom.xml"),
        ),
        "docProps/core.xml": _core(title),
        "docProps/custom.xml": _custom(properties),
        "word/_rels/document.xml.rels": _relationships(
            *((name, f"{R}/{name}", f"{name}.xml") for name in word if name != "document")
        ),
    } | {f"word/{name}.xml": data for name, data in word.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in entries.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, so that the bytes do not change
            entry.create_system = 0
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _list(namespace: str, tag: str, children: Iterable[tuple[str, dict[str, str]]]) -> Element:
    parent = etree.Element(f"{{{namespace}}}{tag}", nsmap={None: namespace})  # type: ignore[dict-item]
    for name, attributes in children:
        etree.SubElement(parent, f"{{{namespace}}}{name}", attributes)
    return parent


def _content_types(word: Iterable[str]) -> bytes:
    kinds = {
        f"/word/{name}.xml": f"officedocument.wordprocessingml.{name}{'.main' * (name == 'document')}"
        for name in word
    } | {
        "/docProps/core.xml": "package.core-properties",
        "/docProps/custom.xml": "officedocument.custom-properties",
    }
    children = [
        ("Default", {"Extension": "rels", "ContentType": f"{_TYPE}package.relationships+xml"}),
        ("Default", {"Extension": "xml", "ContentType": "application/xml"}),
        *(
            ("Override", {"PartName": name, "ContentType": f"{_TYPE}{kind}+xml"})
            for name, kind in kinds.items()
        ),
    ]
    return serialise(_list(f"{_PACKAGE}/content-types", "Types", children))


def _relationships(*targets: tuple[str, str, str]) -> bytes:
    children = (
        ("Relationship", {"Id": name, "Type": kind, "Target": target}) for name, kind, target in targets
    )
    return serialise(_list(f"{_PACKAGE}/relationships", "Relationships", children))


def _core(title: str) -> bytes:
    namespace = f"{_PACKAGE}/metadata/core-properties"
    core = etree.Element(f"{{{namespace}}}coreProperties", nsmap={"cp": namespace, "dc": _DUBLIN_CORE})
    etree.SubElement(core, f"{{{_DUBLIN_CORE}}}title").text = printable(title)
    return serialise(core)


def _custom(properties: Iterable[tuple[str, str]]) -> bytes:
    namespace, types = f"{_OFFICE}/custom-properties", f"{_OFFICE}/docPropsVTypes"
    custom = _list(namespace, "Properties", ())
    for number, (name, value) in enumerate(properties, 2):  # 0 and 1 are reserved
        attributes = {"fmtid": _USER_PROPERTIES, "pid": str(number), "name": printable(name)}
        holder = etree.SubElement(custom, f"{{{namespace}}}property", attributes)
        etree.SubElement(holder, f"{{{types}}}lpwstr", nsmap={"vt": types}).text = printable(value)
    return serialise(custom)
