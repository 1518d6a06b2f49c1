"""The parts of a .docx file, opened within the limits and with no entity resolved."""

import io
import lzma
import posixpath
import re
import zipfile
import zlib
from urllib.parse import unquote

from lxml import etree

from ruletrail.ingest.read import limits
from ruletrail.model.errors import InputError

Element = etree._Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"  # the same vocabulary under another name
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


def local(element: Element) -> str:
    """An element's name without its namespace."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def value(parent: Element | None, name: str, attribute: str = "val") -> str | None:
    """An attribute of a child: None without the child, and empty without the attribute."""
    child = None if parent is None else parent.find(W + name)
    return None if child is None else child.get(W + attribute, "")


def integer(text: str | None, default: int = 0) -> int:
    return int(text) if text and re.fullmatch(r"-?[0-9]{1,9}", text) else default


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise InputError(f"{name} is not a Word file, or is cut off or damaged.") from None
        self._entries = {e.filename.replace("\\", "/").lstrip("/").lower(): e for e in self._zip.infolist()}
        # zipfile stops at the size that an entry declares, so the declared sizes bound the work.
        if sum(entry.file_size for entry in self._entries.values()) > limits.MAX_UNZIPPED_BYTES:
            limit = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(f"{name} unzips to more than the limit of {limit} MB.")
        main = next((path for kind, path in self._links("") if kind == "officeDocument"), "word/document.xml")
        body = self._part(main).find(W + "body")
        if body is None:
            raise InputError(f"{name} is not a Word document: it has no body.")
        self.body = body
        self._related = self._links(main)

    def parts(self, kind: str) -> list[Element]:
        """The document's "styles", "numbering", "header" or other parts of one kind."""
        return [self._part(path) for path in dict.fromkeys(p for k, p in self._related if k == kind)]

    def properties(self) -> dict[str, str]:
        """The custom ones, by name."""
        path = "docProps/custom.xml"
        items = self._part(path) if path.lower() in self._entries else ()
        return {item.get("name", ""): item.findtext("*") or "" for item in items}

    def _links(self, path: str) -> list[tuple[str, str]]:
        folder, file = posixpath.split(path)
        links = posixpath.join(folder, "_rels", file + ".rels")
        return [
            (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in (self._part(links) if links.lower() in self._entries else ())
            if link.get("TargetMode") != "External"
        ]

    def _part(self, path: str) -> Element:
        if path.lower() not in self._entries:
            raise InputError(f"{self.name} is damaged or is not a Word file: it lacks its part {path}.")
        try:
            with self._zip.open(self._entries[path.lower()]) as file:
                data = file.read(limits.MAX_UNZIPPED_BYTES)
        except _ZIP_ERRORS:
            raise InputError(f"{self.name} is damaged: its part {path} cannot be unzipped.") from None
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            root = etree.fromstring(data.replace(_STRICT, W[1:-1].encode()), parser)
        except etree.XMLSyntaxError as error:
            if "depth" in error.msg:
                raise self._too_deep() from None
            raise InputError(f"{self.name} is damaged: its part {path} is not well-formed XML.") from None
        if getattr(root.getroottree().docinfo, "doctype", ""):
            raise InputError(f"{self.name} declares XML entities in {path}, which no Word file does.")
        if root.xpath(f"boolean({'/*' * (limits.MAX_NESTING + 1)})"):
            raise self._too_deep()
        return root

    def _too_deep(self) -> InputError:
        return InputError(f"{self.name} nests its contents more than {limits.MAX_NESTING} deep.")
