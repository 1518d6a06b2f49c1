"""A person's corrections: making one, the log, and undoing one."""

import os
import re
from urllib.parse import quote, unquote

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ruletrail.library.update.corrections import STATUSES
from ruletrail.model.answers import Correction, CorrectionLog
from ruletrail.model.errors import RuletrailError, UsageError
from ruletrail.web.addresses import address
from ruletrail.web.errors import status_of
from ruletrail.web.request_values import download, given, given_number, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("corrections", __name__)
pages.add_app_template_global(lambda: STATUSES, "statuses")

_AUTHOR = "ruletrail-author"  # a cookie, so that a name is typed once
_OWN_PAGE = re.compile(r"/(?:filings|findings)/[\w%/(),.~-]+", re.ASCII)


@pages.app_template_global()
def known_author() -> str:
    return unquote(request.cookies.get(_AUTHOR, ""))


@pages.app_template_global()
def just_logged() -> Correction | None:
    """The correction that led to this page."""
    number = given_number("logged")
    log = current_site().library.corrections() if number else []
    return next((correction for correction in log if correction.id == number), None)


@pages.get("/corrections")
def log() -> ResponseReturnValue:
    corrections = current_site().library.corrections()
    if wanted_format():
        return download(CorrectionLog(tuple(corrections)), "Corrections")
    return render_template("corrections.html", corrections=corrections[::-1])


@pages.post("/corrections")
def make() -> ResponseReturnValue:
    kind, back = given("kind") or "", given("back") or ""
    # After these two, the filing is no longer at its address.
    back = back if _OWN_PAGE.fullmatch(back) and kind not in ("remove", "exchange") else "/corrections"
    try:
        correction = _apply(kind, _author())
    except RuletrailError as error:
        return render_template("correction.html", error=error, back=back), status_of(error)
    response = redirect(back + address(show=given("show"), logged=correction.id).removeprefix("/"), 303)
    if author := given("author"):
        response.set_cookie(_AUTHOR, quote(author), httponly=True, samesite="Lax")
    return response


def _author() -> str | None:
    """Where others can visit, the account that runs the app says nothing of who is correcting."""
    if current_site().shared and not given("author"):
        raise UsageError("Give your name, for the log.")
    return given("author") or os.environ.get("RULETRAIL_AUTHOR")


def _apply(kind: str, author: str | None) -> Correction:
    library, exchange = current_site().library, given("exchange")
    filing, value, reason = (given(name) or "" for name in ("filing", "value", "reason"))
    if kind == "dismiss":
        return library.dismiss(value, reason=reason, author=author)
    if kind == "undo":
        return library.undo(given_number("value") or 0, reason=reason, author=author)
    if kind == "remove":
        return library.remove(filing, reason=reason, author=author, exchange=exchange)
    rule, passage = given("rule"), given("passage")
    value = value.replace("\r\n", "\n")  # as a browser sends a line break
    return library.correct(
        filing, kind, value, reason=reason, author=author, rule=rule, passage=passage, exchange=exchange
    )
