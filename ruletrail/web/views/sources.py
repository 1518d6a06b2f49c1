"""The ingested files themselves: a place in one, the picture of a page, and the file as it came."""

import re

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue
from werkzeug import Response

from ruletrail.ingest.read.file_type import is_pdf
from ruletrail.ingest.read.pdf.pictures.page_picture import page_image
from ruletrail.library import overview
from ruletrail.library.library import Library
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.text.blocks import Box
from ruletrail.web import viewer
from ruletrail.web.request_values import attachment, given, given_number
from ruletrail.web.shared_state import current_site

pages = Blueprint("sources", __name__)

SCALE = 2.0  # pixels a point: sharp on a laptop, and an underline stays clear of its letters
_BOX = re.compile(",".join([r"(-?\d{1,5}(?:\.\d{1,6})?)"] * 4))


@pages.get("/sources/<file>")
def show(file: str) -> ResponseReturnValue:
    site = current_site()
    source = site.ask(viewer.original, site.library, file)
    place = viewer.place_in(source, given_number("page"), _given_boxes(), given("quote") or "")
    book = next((book for book in site.ask(overview.published, site.library) if book.file == file), None)
    return render_template(
        "source.html", place=place, book=book, filing=overview.filing_of(site.library, file)
    )


@pages.get("/sources/<file>/<int:page>.png")
def picture(file: str, page: int) -> Response:
    site = current_site()
    return Response(site.ask(_picture, site.library, file, page), mimetype="image/png")


@pages.get("/sources/<file>/original")
def original(file: str) -> Response:
    name, data = current_site().library.source(file)
    return attachment(data, name, "pdf" if is_pdf(data) else None)


def _picture(library: Library, file: str, page: int) -> bytes:
    name, data = library.source(file)
    if not is_pdf(data):
        raise NotFoundError(f"{name} has no pages.")
    return page_image(data, page, SCALE, name=name)[0]


def _given_boxes() -> list[Box]:
    if not (box := given("box")):
        return []
    if not (match := _BOX.fullmatch(box)):
        raise UsageError(f"“{box}” is not a box. Give left, top, right and bottom in points: 72,100,300,112.")
    left, top, right, bottom = map(float, match.groups())
    return [(left, top, right, bottom)]
