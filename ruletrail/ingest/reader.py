"""Any file to a Document."""

from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from pathlib import Path

from ruletrail.model.document import Document
from ruletrail.model.errors import InputError

Progress = Callable[[str, int, int], None]
"""Called with a file's name, its pages done and its pages in all."""


def load(path: str | PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def read(
    path: str | PathLike[str],
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Document:
    return read_bytes(load(path), Path(path).name, convention=convention, verify=verify, progress=progress)


def read_bytes(
    data: bytes,
    name: str,
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Document:
    from ruletrail.ingest.convention import apply_convention

    if b"%PDF-" in data[:1024]:
        import pypdfium2

        from ruletrail.ingest.pdf.assemble import assemble
        from ruletrail.ingest.pdf.page import read_sheet

        with pypdfium2.PdfDocument(data) as pdf:
            sheets = [read_sheet(pdf, index) for index in range(len(pdf))]
            for index, sheet in enumerate(sheets):
                if sheet.scanned:
                    from ruletrail.ingest.scan.page import recognise_sheet

                    sheets[index] = recognise_sheet(pdf, index, name)
        document = assemble(sheets, name)
    elif data.startswith(b"PK\x03\x04"):
        from ruletrail.ingest.word.reader import read_word

        document = read_word(data, name)
    else:
        from ruletrail.ingest.text.reader import read_text

        document = read_text(data, name)
    return apply_convention(document, convention)


def read_many(
    files: Iterable[tuple[str, bytes]],
    *,
    convention: str | None = None,
    verify: bool = False,
    progress: Progress | None = None,
) -> Iterator[Document | InputError]:
    for name, data in files:
        try:
            yield read_bytes(data, name, convention=convention, verify=verify, progress=progress)
        except InputError as error:
            yield error
