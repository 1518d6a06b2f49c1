"""Any answer in any format that fits it. A format's module loads only when it is asked for."""

from __future__ import annotations

from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from ruletrail.model.errors import UsageError

if TYPE_CHECKING:
    from datetime import date
    from os import PathLike

    from ruletrail.model.answers import (
        Blame,
        Book,
        Comparison,
        CorrectionLog,
        FilingList,
        History,
        Hits,
        Review,
        RuleList,
    )
    from ruletrail.model.docket.records import Docket
    from ruletrail.model.document import Document
    from ruletrail.model.ledger import Outline
    from ruletrail.model.rules import RuleVersion
    from ruletrail.render.report import Report

    Listed = History | RuleList | FilingList | Hits | CorrectionLog | Docket
    Answer = Document | Outline | RuleVersion | Book | Comparison | Review | Blame | Listed

FORMATS = ("text", "markdown", "json", "html", "docx", "pdf", "akn", "csv")
_ENDINGS = {
    ".txt": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".json": "json",
    ".html": "html",
    ".htm": "html",
    ".docx": "docx",
    ".pdf": "pdf",
    ".xml": "akn",
    ".akn": "akn",
    ".csv": "csv",
}
_EVERYWHERE = FORMATS[:6]

# By class name, so that no answer loads the others: its name in messages, where its Report is
# built, and the format that it has beyond those that fit everything.
_ANSWERS = {
    "Document": ("A document", "document.document_report", ()),
    "Outline": ("An outline", "outline.outline_report", ()),
    "RuleVersion": ("A rule", "rule.rule_report", ("akn",)),
    "Book": ("A rulebook", "book.book_report", ("akn",)),
    "Comparison": ("A redline", "comparison.comparison_report", ("csv",)),
    "Review": ("A review", "review.review_report", ("csv",)),
    "Blame": ("A rule's sources", "lists.blame_report", ("csv",)),
    "History": ("A rule's history", "lists.history_report", ("csv",)),
    "RuleList": ("A list of rules", "lists.rules_report", ("csv",)),
    "FilingList": ("A list of filings", "lists.filings_report", ("csv",)),
    "Hits": ("A search", "lists.hits_report", ("csv",)),
    "Docket": ("The docket", "docket.docket_report", ("csv",)),
    "CorrectionLog": ("The log of corrections", "lists.corrections_report", ("csv",)),
}


def format_for(path: str | PathLike[str]) -> str:
    """The format that a file's ending asks for."""
    if found := _ENDINGS.get(PurePath(path).suffix.lower()):
        return found
    raise UsageError(f"Cannot tell a format from the name {path}. End it with one of {', '.join(_ENDINGS)}.")


def formats_for(answer: Answer) -> tuple[str, ...]:
    return _EVERYWHERE + _ANSWERS[type(answer).__name__][2]


def render(
    answer: Answer,
    format: str,
    *,
    colour: bool = False,
    width: int | None = None,
    tracked: bool = True,
    today: date | None = None,
) -> bytes:
    """The answer as a file's bytes.

    `colour` and `width` are for text on a terminal. `tracked` makes a Word redline tracked changes
    rather than underline and strike. With `today`, a review says whether each filing is pending.
    """
    kind = type(answer).__name__
    if format not in (fitting := formats_for(answer)):
        raise UsageError(
            f"{_ANSWERS[kind][0]} cannot be written as {format}. Choose from {', '.join(fitting)}."
        )
    if format == "json":
        return _call("records.write_json", answer, today)
    if format == "csv":
        return _call("spreadsheet.write_csv", answer, today)
    if format == "akn":
        return _call("akn.writer.write_akn", answer)
    if kind == "Document" and format in ("text", "markdown"):
        return _call("markdown.write_document", answer)
    # A memo quotes changes: there is nothing in it to accept or reject.
    tracked = tracked and format == "docx" and kind != "Review"
    report = _report(answer, today, tracked, format == "text")
    if format == "text":
        return _call("terminal.write_text", report, colour, width)
    if format == "docx":
        return _call("word.writer.write_word", report, tracked)
    if format == "pdf":
        return _call("pdf.writer.write_pdf", report)
    return _call(f"{format}.write_{format}", report)


def _report(answer: Answer, today: date | None, tracked: bool, on_terminal: bool) -> Report:
    kind = type(answer).__name__
    options = {"Review": (today, on_terminal), "History": (today,), "Comparison": (tracked,)}.get(kind, ())
    report: Report = _load(f"reports.{_ANSWERS[kind][1]}")(answer, *options)
    return report


def _call(writer: str, *arguments: object) -> bytes:
    data: bytes = _load(writer)(*arguments)
    return data


def _load(name: str) -> Any:
    module, _, function = name.rpartition(".")
    return getattr(import_module(f"ruletrail.render.{module}"), function)
