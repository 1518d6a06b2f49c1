"""A page that helps, for whatever went wrong."""

import re
from collections.abc import Callable

from flask import Flask, render_template, request
from werkzeug.exceptions import HTTPException

from ruletrail.ingest.read.limits import MEGABYTE
from ruletrail.model.errors import InputError, NotFoundError, RuletrailError, UsageError
from ruletrail.web import addresses
from ruletrail.web.shared_state import MOST_TYPED, MOST_UPLOADED

_STATUSES = {UsageError: 400, NotFoundError: 404, InputError: 422}
_TITLES = {
    403: "That is not allowed",
    404: "Not found",
    413: "That is too large",
    500: "Something went wrong",
}
_OWN_WORDS = {
    404: "The app has no page at this address.",
    405: "This address cannot be opened by itself. It only takes a form.",
    413: f"The app takes {MOST_UPLOADED // MEGABYTE} MB of files, or {MOST_TYPED // MEGABYTE} MB of text, at "
    "a time. Send fewer files at once, or add a larger one with the ruletrail command.",
    500: "This is a fault in ruletrail. The terminal in which it was started has the details.",
}
# The library's messages name the command's options. Here each is a field.
_FIELDS = {
    "use --rulebook": "choose “Published rulebooks”",
    "with --as-of": "in the field “Date”",
    "--effective": "the field “Date”",
    "--convention": "the field “Marks”",
    "--exchange": "the field “Exchange”",
    "--submission": "the field “Submission”",
}
_DAYS = ("as-of", "from", "to")
_NEAREST = re.compile(r"(.*) The nearest: (.*)\.", re.DOTALL)
_ADDRESSES: dict[str, Callable[[str, str], str]] = {
    "rule.show": addresses.rule,
    "filing.show": addresses.filing,
}


def explain_errors(app: Flask) -> None:
    app.register_error_handler(RuletrailError, lambda error: _page(status_of(error), str(error)))
    app.register_error_handler(HTTPException, _http_page)


def status_of(error: RuletrailError) -> int:
    return _STATUSES.get(type(error), 503)


def plain(message: object) -> str:
    """A message for someone who has a form, and no command line."""
    text = str(message)
    for option, field in _FIELDS.items():
        text = text.replace(option, field)
    return text


def _http_page(error: HTTPException) -> tuple[str, int]:
    status = error.code or 500
    return _page(status, _OWN_WORDS.get(status) or error.description or "")


def _page(status: int, message: str) -> tuple[str, int]:
    nearest = []
    if (match := _NEAREST.fullmatch(message)) and (address := _ADDRESSES.get(request.endpoint or "")):
        exchange = (request.view_args or {})["exchange"]
        message, nearest = match[1], [(name, address(exchange, name)) for name in match[2].split(", ")]
    title = _TITLES.get(status, "That cannot be done")
    days = {name: None for name in _DAYS if name in request.args}
    today = addresses.here(**days) if days and status == 400 else None
    return render_template("error.html", title=title, message=message, nearest=nearest, today=today), status
