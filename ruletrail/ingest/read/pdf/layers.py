"""Layers that are switched off: what a page holds and no viewer shows.

PDFium obeys layers when it paints, and has no call that tells of them. So each thing that could be in a
layer is painted alone, and is off if it leaves no ink.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from ctypes import c_ulong, c_ushort

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ruletrail.ingest.read.pdf import native

# Pixels along the page's longer side. The thinnest line still tints a pixel.
PROOF_SIZE = 400
_LAYER_TAG = "OC\0".encode("utf-16-le")
_WHOLE_IN_LAYER = (raw.FPDF_PAGEOBJ_FORM, raw.FPDF_PAGEOBJ_IMAGE)


def find_switched_off(page: pdfium.PdfPage) -> set[int]:
    """The addresses of the page's objects that are in such layers, and of all that they contain."""
    return set(_switched_off(page, _objects(page)))


def switch(objects: Iterable[int], on: bool) -> None:
    """An object that is off is neither painted nor part of the page's text. The file is not changed."""
    for address in objects:
        native.set_active(native.handle(address), on)


def _switched_off(page: pdfium.PdfPage, objects: list[int]) -> Iterator[int]:
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for address in objects:
        if native.object_type(native.handle(address)) in _WHOLE_IN_LAYER:
            groups[address,].append(address)
        elif tags := _layer_tags(address):
            groups[tags].append(address)
    with _off(objects if groups else []):
        for group in groups.values():
            switch(group, on=True)
            if _leaves_ink(page):
                yield from _switched_off(page, _inside(group[0]))
            else:
                yield from _with_contents(group)
            switch(group, on=False)


@contextmanager
def _off(objects: list[int]) -> Iterator[None]:
    switch(objects, on=False)
    try:
        yield
    finally:
        switch(objects, on=True)


def _layer_tags(address: int) -> tuple[int, ...]:
    """The tags that put an object in a layer. The objects of one tagged stretch share them."""
    item = native.handle(address)
    name, length = (c_ushort * 3)(), (c_ulong * 1)()
    found = []
    for index in range(native.tag_count(item)):
        tag = native.object_tag(item, c_ulong(index))
        native.tag_name(native.handle(tag), name, c_ulong(len(_LAYER_TAG)), length)
        if length[0] == len(_LAYER_TAG) and bytes(name) == _LAYER_TAG:
            found.append(tag)
    return tuple(found)


def _objects(page: pdfium.PdfPage) -> list[int]:
    handle = native.handle_of(page.raw)
    return [native.page_object(handle, index) for index in range(raw.FPDFPage_CountObjects(page.raw))]


def _inside(address: int) -> list[int]:
    """The objects of a form; none for anything else."""
    item = native.handle(address)
    return [native.form_object(item, native.handle(index)) for index in range(native.form_count(item))]


def _with_contents(objects: list[int]) -> Iterator[int]:
    for address in objects:
        yield address
        yield from _with_contents(_inside(address))


def _leaves_ink(page: pdfium.PdfPage) -> bool:
    """Whether what is switched on shows when it is painted on a clear ground."""
    scale = PROOF_SIZE / max(page.get_size())
    with closing(
        page.render(scale, fill_color=(0, 0, 0, 0), draw_annots=False, may_draw_forms=False)
    ) as proof:
        pixels = bytes(proof.buffer)
    return pixels != bytes(len(pixels))
