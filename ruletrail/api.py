"""The public functions that need no library."""

import os
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from ruletrail.ingest import reader
from ruletrail.library.store.output_files import write_whole
from ruletrail.model.answers import Blame, Book, Comparison, Review
from ruletrail.model.document import Document
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.views import accept, reject
from ruletrail.render.output import format_for, render

Answer = Document | RuleVersion | Book | Comparison | Review | Blame
VIEWS = {"marked": tuple, "before": reject, "after": accept}


def read(
    path: str | os.PathLike[str],
    *,
    view: str = "marked",
    convention: str | None = None,
    verify: bool = False,
    progress: Callable[[str, int, int], None] | None = None,
) -> Document:
    """Read a PDF, Word, HTML, Markdown or text file, with each character's mark, page and box.

    `view` is "marked", or "before" or "after" for the text with the marks rejected or accepted.
    `convention` overrides the file's legend. With `verify`, a second parser reads a PDF too. What could
    not be read for certain is in the document's `findings`.
    """
    if view not in VIEWS:
        raise UsageError(f"There is no view “{view}”. Choose from {', '.join(VIEWS)}.")
    return in_view(reader.read(path, convention=convention, verify=verify, progress=progress), view)


def in_view(document: Document, view: str) -> Document:
    return replace(document, blocks=VIEWS[view](document.blocks))  # type: ignore[operator]


def compare(
    old: str | os.PathLike[str],
    new: str | os.PathLike[str],
    *,
    progress: Callable[[str, int, int], None] | None = None,
) -> Comparison:
    """The redline of any two documents that `read` takes. Layout and typography are no change."""
    from ruletrail.model.compare.comparison import compare_documents

    names = [Path(path).name for path in (old, new)]
    names = [str(old), str(new)] if names[0] == names[1] else names
    documents = []
    for outcome in reader.read_many(zip(names, map(reader.load, (old, new)), strict=True), progress=progress):
        if isinstance(outcome, InputError):
            raise outcome
        documents.append(outcome)
    return compare_documents(*documents)


def to_bytes(answer: Answer, format: str, *, tracked: bool = True) -> bytes:
    """An answer as "text", "markdown", "json", "html", "docx" or "pdf"; where it fits, "akn" or "csv".

    A Word redline is tracked changes, or underline and strike if not `tracked`.
    """
    if not isinstance(answer, Answer):
        raise UsageError(
            f"A {type(answer).__name__} cannot be written. Give one answer, such as a RuleVersion."
        )
    return render(answer, format, tracked=tracked, today=date.today())


def save(answer: Answer, path: str | os.PathLike[str], *, tracked: bool = True) -> None:
    """Write an answer to a file, whole or not at all, in the format that the name's ending asks for."""
    write_whole(Path(path), to_bytes(answer, format_for(path), tracked=tracked))
