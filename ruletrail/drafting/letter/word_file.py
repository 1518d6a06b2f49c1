"""Counsel's own Word file, with the exhibit added as a last section. Nothing of theirs is rewritten.

These are steps for a worker, since they parse a file that anyone may have made.
"""

import io
import posixpath
import zipfile
from copy import deepcopy
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.word.package import Package
from ruletrail.model.errors import InputError
from ruletrail.render.word.xml import Element, R, add, root, serialise, w

_PREFIX = "Exhibit"  # of the exhibit's styles and parts, so that none of the letter's is replaced
_TYPES = "[Content_Types].xml"
_STYLE_NAMES = {w(tag) for tag in ("pStyle", "rStyle", "tblStyle", "basedOn", "next", "link")}
_PICTURES = {w("drawing"), w("pict"), w("object")}


class Letterhead(NamedTuple):
    lines: tuple[str, ...]  # of the first page's header
    designed: bool  # it has a header, a footer or a picture
    commented: bool
    highlighted: bool


class _Parts:
    """A Word file whose parts can be changed and added to."""

    def __init__(self, data: bytes, name: str) -> None:
        Package(data, name)  # refuses a file that is damaged or too large
        self.name = name
        self.changed: dict[str, Element] = {}
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self.entries = {entry.filename: archive.read(entry) for entry in archive.infolist()}
        self.main = next(
            self._target(link, "") for link in self.part("_rels/.rels") if _kind(link) == "officeDocument"
        )
        folder, file = posixpath.split(self.main)
        path = posixpath.join(folder, "_rels", f"{file}.rels")
        if path not in self.entries:
            self.changed[path] = deepcopy(self.part("_rels/.rels"))
            self.changed[path].clear()
        self.links = self.part(path)
        body = self.part(self.main).find(w("body"))
        if body is None:
            raise InputError(f"{name} is a Strict Open XML file. Save it as an ordinary Word document.")
        self.body = body

    def part(self, path: str) -> Element:
        if path not in self.changed:
            parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
            self.changed[path] = etree.fromstring(self.entries[path], parser)
        return self.changed[path]

    def linked(self, kind: str, identity: str | None = None) -> Element | None:
        links = (link for link in self.links if _kind(link) == kind and identity in (None, link.get("Id")))
        return next((self.part(self._target(link, self.main)) for link in links), None)

    def add_part(self, kind: str, element: Element) -> str:
        """Returns the name by which the document refers to it."""
        name, folder = f"{_PREFIX}-{kind}", posixpath.dirname(self.main)
        while (path := posixpath.join(folder, f"{name}.xml")) in self.entries:
            name += "+"
        self.changed[path] = element
        link = {"Id": name.replace("+", "_"), "Type": f"{R}/{kind}", "Target": f"{name}.xml"}
        content = f"application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"
        _add_to(self.links, "Relationship", link)
        _add_to(self.part(_TYPES), "Override", {"PartName": f"/{path}", "ContentType": content})
        return link["Id"]

    def to_bytes(self) -> bytes:
        entries = self.entries | {path: serialise(element) for path, element in self.changed.items()}
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for path, data in entries.items():
                archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def _target(self, link: Element, source: str) -> str:
        path = posixpath.join("/", posixpath.dirname(source), unquote(link.get("Target", "")))
        return posixpath.normpath(path).lstrip("/")


def _kind(link: Element) -> str:
    return link.get("Type", "").rpartition("/")[2]


def _add_to(listing: Element, tag: str, attributes: dict[str, str]) -> None:
    etree.SubElement(listing, f"{{{etree.QName(listing).namespace}}}{tag}", attributes)


def _opened(file: File) -> _Parts:
    try:
        return _Parts(file.data, file.name)
    except (KeyError, StopIteration, etree.XMLSyntaxError, zipfile.BadZipFile):
        raise InputError(f"{file.name} is damaged. Open it in Word and save it again.") from None


def read_letterhead(file: File) -> Letterhead:
    letter = _opened(file)
    section = next(letter.body.iter(w("sectPr")), root("sectPr"))
    own_first_page = section.find(w("titlePg"))
    is_first = own_first_page is not None and own_first_page.get(w("val")) not in ("0", "false", "off")
    head, foot = (
        [
            paragraph
            for reference in section.iter(w(f"{kind}Reference"))
            if reference.get(w("type")) == ("first" if is_first else "default")
            and (part := letter.linked(kind, reference.get(f"{{{R}}}id"))) is not None
            for paragraph in part.iter(w("p"))
        ]
        for kind in ("header", "footer")
    )
    lines = tuple(dict.fromkeys(filter(None, map(_words_in, head))))
    pictured = any(e.tag in _PICTURES for holder in (letter.body, *head, *foot) for e in holder.iter())
    designed = bool(lines) or pictured or any(_words_in(line).strip("0123456789") for line in foot)
    commented = letter.body.find(f".//{w('commentReference')}") is not None
    highlights = letter.body.iterfind(f".//{w('r')}/{w('rPr')}/{w('highlight')}")
    return Letterhead(lines, designed, commented, any(mark.get(w("val")) != "none" for mark in highlights))


def _words_in(paragraph: Element) -> str:
    own = (e for e in paragraph.iter(w("t"), w("tab"), w("br")) if next(e.iterancestors(w("p"))) is paragraph)
    return " ".join("".join(element.text or " " for element in own).split())


def with_word_exhibit(file: File, exhibit: bytes) -> bytes:
    letter, ours = _opened(file), _Parts(exhibit, "The exhibit")
    styles, notes, header, footer = (
        ours.linked(kind) for kind in ("styles", "footnotes", "header", "footer")
    )
    assert styles is not None and notes is not None and header is not None and footer is not None
    for part in (ours.body, styles, notes, header, footer):
        for element in part.iter(*_STYLE_NAMES):
            element.set(w("val"), _PREFIX + element.get(w("val"), ""))
    _add_styles(letter, styles)
    _add_footnotes(letter, notes, ours.body)

    section = ours.body[-1]
    for reference in list(section.iter(w("headerReference"), w("footerReference"))):
        section.remove(reference)
    for kind, part in (("footer", footer), ("header", header)):
        identity = letter.add_part(kind, part)
        for pages in ("default", "even"):  # or the section would carry on the letter's
            section.insert(0, reference := add(section, f"{kind}Reference", type=pages))
            reference.set(f"{{{R}}}id", identity)
    _end_section(letter.body)
    letter.body.extend(list(ours.body))
    return letter.to_bytes()


def _end_section(body: Element) -> None:
    """The last section's settings go into its last paragraph, where those of any other stand."""
    section = body.find(w("sectPr"))
    section = add(body, "sectPr") if section is None else section
    last = section.getprevious()
    if last is None or last.tag != w("p") or last.find(f"{w('pPr')}/{w('sectPr')}") is not None:
        last = add(body, "p")
    if (properties := last.find(w("pPr"))) is None:
        last.insert(0, properties := add(last, "pPr"))
    properties.append(section)


def _add_styles(letter: _Parts, ours: Element) -> None:
    if (theirs := letter.linked("styles")) is None:
        letter.add_part("styles", theirs := root("styles"))
    taken = {style.get(w("styleId")) for style in theirs}
    for style in list(ours.iter(w("style"))):
        if style.attrib.pop(w("default"), ""):
            # The letter's defaults would show through wherever ours say nothing.
            add(paragraph := add(style, "pPr"), "widowControl")
            add(paragraph, "spacing", before=0, after=0, line=240, lineRule="auto")
            add(paragraph, "jc", val="left")
            style.extend(list(ours.iterfind(f".//{w('rPrDefault')}/{w('rPr')}")))
        style.set(w("customStyle"), "1")
        style.set(w("styleId"), _PREFIX + style.get(w("styleId"), ""))
        style[0].set(w("val"), f"{_PREFIX} {style[0].get(w('val'))}")
        if style.get(w("styleId")) not in taken:
            theirs.append(style)


def _add_footnotes(letter: _Parts, ours: Element, body: Element) -> None:
    references = list(body.iter(w("footnoteReference")))
    if not references:
        return
    if (theirs := letter.linked("footnotes")) is None:
        letter.add_part("footnotes", ours)
        return
    last = max((int(number) for note in theirs if (number := note.get(w("id"), "")).isdecimal()), default=0)
    notes = [note for note in ours if not note.get(w("type"))]
    for element in (*notes, *references):
        element.set(w("id"), str(int(element.get(w("id"), "0")) + last))
    theirs.extend(notes)
