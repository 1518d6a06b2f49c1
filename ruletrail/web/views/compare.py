"""The redline of any two documents. Neither goes into the library."""

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue

from ruletrail.ingest.reader import read_bytes
from ruletrail.model.answers import Comparison
from ruletrail.model.compare.comparison import compare_documents
from ruletrail.model.errors import RuletrailError, UsageError
from ruletrail.web.addresses import address
from ruletrail.web.errors import status_of
from ruletrail.web.request_values import given_files, name_of
from ruletrail.web.shared_state import current_site
from ruletrail.web.views.redline import instead_of_page

pages = Blueprint("compare", __name__)


@pages.get("/compare")
def start() -> ResponseReturnValue:
    return render_template("compare_start.html", error=None)


@pages.post("/compare")
def add() -> ResponseReturnValue:
    try:
        comparison = _compare()
    except RuletrailError as error:
        return render_template("compare_start.html", error=error), status_of(error)
    return redirect(address("compare", current_site().hold(comparison)), 303)


@pages.get("/compare/<key>")
def show(key: str) -> ResponseReturnValue:
    comparison = current_site().held(key, Comparison)
    return instead_of_page(comparison) or render_template("compare.html", comparison=comparison)


def _compare() -> Comparison:
    files = given_files("old")[:1] + given_files("new")[:1]
    if len(files) < 2:
        raise UsageError("Choose both documents: the earlier and the later.")
    old, new = map(name_of, files)
    names = (f"{old} (earlier)", f"{new} (later)") if old == new else (old, new)
    return compare_documents(
        *(read_bytes(file.read(), name) for file, name in zip(files, names, strict=True))
    )
