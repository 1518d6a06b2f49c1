"""A page as a picture."""

import io
import math

from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.job import run
from ruletrail.model.errors import NotFoundError, UsageError

MAX_PIXELS = 25_000_000  # a letter page at 500 dots an inch


def page_image(data: bytes, page: int, scale: float, *, name: str = "The file") -> tuple[bytes, float, float]:
    """A PNG of the page (counted from 1) as a viewer shows it, and its width and height in points.

    `scale` is pixels a point. It is lowered where the picture would be huge.
    """
    if not 0 < scale < math.inf:
        raise UsageError(f"The scale of a page must be above 0, not {scale}.")
    return run(name, data, _render, page, scale)


def _render(file: File, number: int, scale: float) -> tuple[bytes, float, float]:
    from ruletrail.ingest.read.pdf.damage import check_page

    if not 1 <= number <= len(file.pdf):
        raise NotFoundError(f"{file.name} has no page {number}: its last is page {len(file.pdf)}.")
    check_page(file.pdf, number - 1, file.name)
    page = file.pdf[number - 1]
    width, height = page.get_size()
    picture = page.render(scale=min(scale, math.sqrt(MAX_PIXELS / (width * height)))).to_pil()
    png = io.BytesIO()
    picture.save(png, "PNG", compress_level=1)  # someone is waiting, on the same machine
    return png.getvalue(), width, height
