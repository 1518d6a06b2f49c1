"""Setting a long report in volumes, and binding those into one file.

Typst holds about a megabyte for each page until the whole is set. A volume does not know the others' labels,
so its links name their anchors, and it reports where its own anchors fall.
"""

import io
import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, NullObject, NumberObject

Item = dict[str, Any]
Place = tuple[int, float]
"""A page's number, and points from its top."""

_SCHEME = "anchor:"  # as in report.typ


def set_in_volumes(report: Item, volumes: Sequence[list[Item]], compile_: Callable[[Item], bytes]) -> bytes:
    """The first volume has the title and the contents."""
    wanted = {entry["anchor"] for entry in report["contents"]} | set(_values(list(volumes), "link"))
    places: dict[str, Place] = {}

    def set_volume(body: list[Item], first_page: int) -> PdfReader:
        own = sorted(wanted.intersection(_values(body, "anchor")))
        pages = {name: page for name, (page, _) in places.items()} if first_page == 1 else {}
        volume = {"first-page": first_page, "anchors": own, "pages": pages}
        contents = report["contents"] if first_page == 1 else []
        reader = PdfReader(
            io.BytesIO(compile_(report | {"body": body, "contents": contents, "volume": volume}))
        )
        found = json.loads(reader.attachments["places.json"][0])
        places.update({name: (page + first_page - 1, y) for name, (page, y) in zip(own, found, strict=True)})
        return reader

    readers: list[PdfReader] = []
    for body in volumes:
        readers.append(set_volume(body, 1 + sum(len(reader.pages) for reader in readers)))
    # The contents' page numbers are known only now. They have a column of their own, so nothing moves.
    readers[0] = set_volume(volumes[0], 1)
    return _bound(readers, places)


def _values(data: object, key: str) -> Iterator[str]:
    if isinstance(data, dict) and data.get(key):
        yield data[key]
    for inner in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        if isinstance(inner, dict | list):
            yield from _values(inner, key)


def _bound(readers: list[PdfReader], places: dict[str, Place]) -> bytes:
    writer = PdfWriter()
    writer.pdf_header = readers[0].pdf_header
    writer.metadata = readers[0].metadata
    for key in ("/Lang", "/MarkInfo", "/ViewerPreferences"):
        if key in readers[0].root_object:
            writer.root_object[NameObject(key)] = readers[0].root_object[key].clone(writer)
    while readers:
        reader, before = readers.pop(0), len(writer.pages)
        writer.append(reader)
        _add_tags(writer, reader, writer.pages[before:])
        writer.reset_translation(reader)  # which would keep the reader, and all that it has parsed
        reader.close()
    for page in writer.pages:
        for link in page.annotations or ():
            _aim(link.get_object(), writer, places)
    bound = io.BytesIO()
    writer.write(bound)
    return bound.getvalue()


def _add_tags(writer: PdfWriter, reader: Any, pages: Sequence[Any]) -> None:
    """The structure that screen readers follow. Each volume numbers its tagged pages and links from 0."""
    own: Any = reader.root_object["/StructTreeRoot"].clone(writer)
    whole: Any = writer.root_object.setdefault(
        NameObject("/StructTreeRoot"), own.indirect_reference
    ).get_object()
    first = 0 if own is whole else whole["/ParentTreeNextKey"]
    for page, original in zip(pages, reader.pages, strict=True):
        if "/StructParents" in original:
            page[NameObject("/StructParents")] = NumberObject(original["/StructParents"] + first)
        for link in (annotation.get_object() for annotation in page.annotations or ()):
            if "/StructParent" in link:
                link[NameObject("/StructParent")] = NumberObject(link["/StructParent"] + first)
    if own is whole:
        return
    numbered = own["/ParentTree"]["/Nums"]
    for number, tags in zip(numbered[::2], numbered[1::2], strict=True):
        whole["/ParentTree"]["/Nums"].extend((NumberObject(number + first), tags))
    whole[NameObject("/ParentTreeNextKey")] = NumberObject(first + own["/ParentTreeNextKey"])
    for part in own["/K"]:
        part.get_object()[NameObject("/P")] = whole.indirect_reference
        whole["/K"].append(part)
    own.clear()


def _aim(link: DictionaryObject, writer: PdfWriter, places: dict[str, Place]) -> None:
    action = link.get("/A")
    address = str(action.get_object().get("/URI", "")) if action else ""
    if address.startswith(_SCHEME):
        number, y = places[address.removeprefix(_SCHEME)]
        page = writer.pages[number - 1]
        where = (NameObject("/XYZ"), NullObject(), FloatObject(page.mediabox.top - y), NullObject())
        link[NameObject("/Dest")] = ArrayObject([page.indirect_reference, *where])
        del link["/A"]
        link.pop("/Contents", None)
