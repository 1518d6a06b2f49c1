"""Putting the app together."""

import gc
from collections.abc import Collection
from contextlib import suppress
from pathlib import PurePosixPath

from flask import Flask, Response, send_from_directory
from jinja2 import StrictUndefined
from markupsafe import Markup

from ruletrail.library.library import Library
from ruletrail.model.errors import RuletrailError
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.phrasing import capital, count
from ruletrail.render.html import stylesheet
from ruletrail.render.reports import current_through, phrases
from ruletrail.render.reports.comparison import is_of_rules, no_changes, tally
from ruletrail.render.reports.evidence import evidence_spans
from ruletrail.render.reports.rule import STATUS, source, warnings
from ruletrail.render.unsafe_characters import printable
from ruletrail.web import addresses, errors, text
from ruletrail.web.guards import Guards
from ruletrail.web.shared_state import MOST_TYPED, MOST_UPLOADED, Site
from ruletrail.web.timeline import short_date
from ruletrail.web.views import (
    compare,
    corrections,
    docket,
    drafts,
    filing,
    home,
    redline,
    rule,
    rulebook,
    search,
    sources,
    uploads,
)

_VIEWS = (
    home,
    uploads,
    rulebook,
    rule,
    redline,
    search,
    filing,
    corrections,
    sources,
    drafts,
    compare,
    docket,
)
# Left to itself, Flask asks the system, and the Windows registry often gives a type that browsers refuse.
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".txt": "text/plain"}


class _App(Flask):
    def send_static_file(self, filename: str) -> Response:
        kind = _STATIC_TYPES.get(PurePosixPath(filename).suffix, "application/octet-stream")
        return send_from_directory(str(self.static_folder), filename, mimetype=kind)


def create_app(
    library: Library, *, token: str | None = None, hosts: Collection[str] = (), read_only: bool = False
) -> Flask:
    """The review app, as a WSGI application for one process.

    It answers to localhost, to numeric addresses and to the names in `hosts`. With `token`, a visitor must
    give that first. With `read_only`, it takes no uploads and no corrections.
    """
    app = _App(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOADED, MAX_FORM_MEMORY_SIZE=MOST_TYPED)
    site = app.extensions["ruletrail"] = Site(library, read_only, shared=bool(token))
    guards = Guards(app, token, hosts, read_only)
    errors.explain_errors(app)
    for view in _VIEWS:
        app.register_blueprint(view.pages)
    legal = stylesheet()
    app.add_url_rule("/static/legal.css", "legal_css", lambda: Response(legal, mimetype="text/css"))

    app.jinja_options = {
        "trim_blocks": True,
        "lstrip_blocks": True,
        "undefined": StrictUndefined,
        "finalize": _shown,
    }
    app.jinja_env.filters.update(
        long_date=long_date,
        short_date=short_date,
        plural=count,
        capital=capital,
        spans=text.spans,
        plain=errors.plain,
    )
    app.jinja_env.globals.update(
        site=site,
        form_key=guards.form_key,
        most_uploaded=MOST_UPLOADED,
        to=addresses,
        say=phrases,
        text=text,
        STATUS=STATUS,
        is_number=is_number,
        source_of=source,
        warnings_of=warnings,
        tally=tally,
        no_changes=no_changes,
        is_of_rules=is_of_rules,
        currency=current_through,
        evidence_spans=evidence_spans,
    )
    return app


def warm_up(app: Flask) -> None:
    """Do now what the first visitor would wait for. If anything is wrong, that visitor's page will say so."""
    # A chapter is a great many records and no cycles, so frequent collection only costs time.
    gc.set_threshold(100_000)
    for name in app.jinja_env.list_templates():
        app.jinja_env.get_template(name)
    with app.test_request_context(), suppress(RuletrailError):
        home.show()


def _shown(value: object) -> object:
    """Beyond escaping: no character of a filing or a file's name may reorder the words around it."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
