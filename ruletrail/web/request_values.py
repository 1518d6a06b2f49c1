"""Reading a request's dates, numbers and files; and answering it with a file."""

from __future__ import annotations

from datetime import date
from io import BytesIO
from typing import TYPE_CHECKING

from flask import request, send_file
from werkzeug import Response
from werkzeug.datastructures import FileStorage

from ruletrail.library.store.output_files import portable_name
from ruletrail.model.errors import UsageError
from ruletrail.model.text.dates import parse_date
from ruletrail.render.layout import slug
from ruletrail.render.output import render
from ruletrail.render.unsafe_characters import printable

if TYPE_CHECKING:
    from ruletrail.render.output import Answer

_TYPES = {
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "pdf": "application/pdf",
}
_LONGEST_NAME = 200  # characters of a file's name
_MOST_DIGITS = 9


def given(name: str) -> str | None:
    """A parameter of the address, or a field of the form that was sent. Empty is not given."""
    return (request.form if request.method == "POST" else request.args).get(name, "").strip() or None


def given_day(name: str = "as-of") -> date | None:
    return parse_date(text) if (text := given(name)) else None


def given_number(name: str) -> int | None:
    text = given(name)
    if text and not (text.isdecimal() and len(text) <= _MOST_DIGITS and int(text)):
        raise UsageError(f"The {name} must be a whole number from 1 up, not “{text}”.")
    return int(text) if text else None


def given_files(name: str) -> list[FileStorage]:
    return [file for file in request.files.getlist(name) if file.filename]


def name_of(file: FileStorage) -> str:
    """What its sender calls it, without any folder. It is text to show, and never a place on disk."""
    name = (file.filename or "").replace("\\", "/").rpartition("/")[2]
    return " ".join(printable(name).split())[-_LONGEST_NAME:] or "upload"


def wanted_format() -> str | None:
    """The format that the address asks for in place of the page."""
    format = given("format")
    if format and format not in _TYPES:
        raise UsageError(f"A page cannot be downloaded as “{format}”. Choose from {', '.join(_TYPES)}.")
    return format


def download(answer: Answer, title: str) -> Response:
    format = wanted_format() or "pdf"
    data = render(answer, format, tracked=given("marks") != "underline", today=date.today())
    return attachment(data, f"{slug(title)[:_LONGEST_NAME]}.{format}", format)


def attachment(data: bytes, name: str, format: str | None) -> Response:
    """Always saved and never shown, so that no file that was sent here runs as one of the app's pages."""
    kind = _TYPES.get(format or "", "application/octet-stream")
    name = portable_name(" ".join(printable(name).split()))
    return send_file(BytesIO(data), kind, as_attachment=True, download_name=name)
