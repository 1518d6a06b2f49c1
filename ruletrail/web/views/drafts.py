"""Drafting: edit rules here or in Word, see the redline, and download the exhibit."""

import re
from dataclasses import dataclass
from datetime import date

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ruletrail.drafting import api
from ruletrail.model.errors import RuletrailError, UsageError
from ruletrail.model.text.citations import split_citation
from ruletrail.model.text.numbers import is_number
from ruletrail.render.layout import slug
from ruletrail.web.addresses import address
from ruletrail.web.asking import attachment, given, given_day, given_files, name_of, wanted_format
from ruletrail.web.errors import status_of
from ruletrail.web.site import current_site
from ruletrail.web.views.redline import instead_of_page

pages = Blueprint("drafts", __name__)

_END_OF_MEMORY = "-->"


@dataclass(frozen=True, slots=True, eq=False)
class Draft:
    name: str
    data: bytes
    as_of: date | None = None  # with `exchange`, for a file that does not remember what it started from
    exchange: str | None = None
    typed: bool = False  # in the app's own editor


@pages.get("/draft")
def start() -> ResponseReturnValue:
    library, day, exchange = current_site().library, given_day(), given("exchange")
    rules = [rule for listed in request.args.getlist("rule") for rule in _rules_in(listed)]
    if not rules:
        return render_template("draft_start.html", error=None)
    try:
        if wanted_format():
            data = api.draft(library, *rules, as_of=day, exchange=exchange, format=wanted_format() or "")
            return attachment(data, f"draft-{slug(' '.join(rules[:3]))}.docx", "docx")
        data = api.draft(library, *rules, as_of=day, exchange=exchange, format="markdown")
    except RuletrailError as error:
        return render_template("draft_start.html", error=error), status_of(error)
    versions = [library.show(rule, day, exchange=exchange) for rule in rules]
    return render_template(
        "draft_edit.html", versions=versions, editor=_editor(data), day=day or date.today()
    )


@pages.post("/drafts")
def add() -> ResponseReturnValue:
    if files := given_files("file"):
        draft = Draft(name_of(files[0]), files[0].read(), given_day("date"), given("exchange"))
    elif memory := given("memory"):
        typed = f"{memory}\n\n{request.form.get('text', '')}".replace("\r\n", "\n")
        draft = Draft("Your draft", typed.encode(), typed=True)
    else:
        raise UsageError("Choose the edited draft to send.")
    return redirect(address("drafts", current_site().hold(draft)), 303)


@pages.get("/drafts/<key>")
def show(key: str) -> ResponseReturnValue:
    return _page(key, None)


@pages.get("/drafts/<key>/exhibit")
def exhibit(key: str) -> ResponseReturnValue:
    site, style, format = current_site(), given("style") or "ice", wanted_format() or "pdf"
    draft = site.held(key, Draft)
    if style not in api.style_names():  # any other name would be opened as a file
        raise UsageError(f"There is no style “{style}”. Choose from {', '.join(api.style_names())}.")
    try:
        made = api.exhibit(
            site.library,
            (draft.name, draft.data),
            style=style,
            format=format,
            show_unchanged=bool(given("unchanged")),
            as_of=draft.as_of,
            exchange=draft.exchange,
        )
    except RuletrailError as error:
        return _page(key, error)
    return attachment(made.data, f"exhibit-{style}.{format}", format)


def _page(key: str, error: RuletrailError | None) -> ResponseReturnValue:
    """Whatever is wrong with a draft, its text stays on the page."""
    site, preview = current_site(), None
    draft = site.held(key, Draft)
    try:
        preview = site.ask(_preview, draft)
    except RuletrailError as wrong:
        error = wrong
    if preview and not error and (other := instead_of_page(preview.comparison)):
        return other
    page = render_template(
        "draft.html",
        key=key,
        draft=draft,
        preview=preview,
        error=error,
        editor=_editor(draft.data) if draft.typed else None,
        styles=api.style_names(),
    )
    return page, status_of(error) if error else 200


def _preview(draft: Draft) -> api.Exhibit:
    library = current_site().library
    return api.preview(library, (draft.name, draft.data), as_of=draft.as_of, exchange=draft.exchange)


def _rules_in(listed: str) -> list[str]:
    """Numbers between commas or spaces; or names, which may hold either, between semicolons."""
    numbers = [
        word for word in re.split(r"[,;\s]+", listed) if word.lower() not in ("", "rule", "rules", "and")
    ]
    if all(is_number(split_citation(number)[0]) for number in numbers):
        return numbers
    return [name.strip() for name in listed.split(";") if name.strip()]


def _editor(markdown: bytes) -> tuple[str, str]:
    """What the draft remembers, which the form carries unseen, and the text to edit."""
    memory, end, text = markdown.decode().partition(_END_OF_MEMORY)
    return memory + end, text.lstrip("\n")
