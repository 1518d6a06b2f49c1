"""A long book is set in volumes, and reads as if it had been set at once."""

import io

import pypdfium2
from pypdf import PdfReader

from ruletrail import to_bytes
from ruletrail.render.pdf import writer


def chapter(number):
    cites = f"(a) See Rule {number % 3 + 1}07(b).\n\n(b) The fee is due monthly."
    rules = (f"# Rule {number}{rule:02} Fees\n\n{cites}" for rule in range(1, 16))
    return "\n\n".join([f"# CHAPTER {number} FEES", *rules])


def tags_by_page(reader):
    """The kinds of tag that each page's text is under, and whether each tag knows that page."""
    numbered = reader.root_object["/StructTreeRoot"]["/ParentTree"]["/Nums"]
    tags = dict(zip(numbered[::2], numbered[1::2], strict=True))
    return [
        [
            (tag["/S"], tag.get("/Pg") == page.indirect_reference)
            for tag in tags[page["/StructParents"]].get_object()
        ]
        for page in reader.pages
    ]


def as_read(data):
    """Each page's text and the pages that its links lead to, the bookmarks, the title and the tags."""
    pdf, reader = pypdfium2.PdfDocument(data), PdfReader(io.BytesIO(data))
    numbers = {page.indirect_reference.idnum: number for number, page in enumerate(reader.pages)}
    aims = ([link.get_object()["/Dest"] for link in page.annotations or ()] for page in reader.pages)
    return (
        [page.get_textpage().get_text_range() for page in pdf],
        [[numbers[aim[0].idnum] for aim in own] for own in aims],
        [(mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in pdf.get_toc()],
        reader.metadata.title,
        tags_by_page(reader),
    )


def test_volumes_have_the_same_pages_links_bookmarks_and_tags(shelf, monkeypatch):
    shelf.publish("2024-01-02", "\n\n".join(map(chapter, (1, 2, 3))))
    book = shelf.library.book()
    at_once = to_bytes(book, "pdf")
    monkeypatch.setattr(writer, "LONGEST_AT_ONCE", 0)
    monkeypatch.setattr(writer, "VOLUME", 1)
    in_volumes = to_bytes(book, "pdf")
    assert in_volumes != at_once
    assert as_read(in_volumes) == as_read(at_once)
    assert sum(map(len, as_read(in_volumes)[1])) >= 2 * 45  # from the contents, and from each rule
