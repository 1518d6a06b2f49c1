"""The file that a worker holds while it runs steps on it."""

from __future__ import annotations

import io
from contextlib import ExitStack
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pdfplumber.pdf
    import pypdfium2


class File:
    """A name and bytes. Each parser opens the file once, when a step first asks for it."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.data = data
        self._opened = ExitStack()

    @cached_property
    def pdf(self) -> pypdfium2.PdfDocument:
        from ruletrail.ingest.read.pdf.damage import open_pdf

        return self._opened.enter_context(open_pdf(self.data, self.name))

    @cached_property
    def second_pdf(self) -> pdfplumber.pdf.PDF:
        import pdfplumber

        return pdfplumber.open(io.BytesIO(self.data))  # holds nothing that needs closing

    @cached_property
    def most_forms(self) -> int:
        """A PDF has no more form objects than this, since their dictionaries are never compressed."""
        return self.data.count(b"/Form")

    @cached_property
    def may_have_layers(self) -> bool:
        from ruletrail.ingest.read.pdf.damage import may_have_layers

        return may_have_layers(self.data)

    def close(self) -> None:
        self._opened.close()
