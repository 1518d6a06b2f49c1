"""Drafting: edit rules here or in Word, accept relettering, see the redline, and download the exhibit."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from flask import Blueprint, jsonify, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ruletrail.drafting import api
from ruletrail.drafting.draft.read import Draft, read_draft
from ruletrail.drafting.draft.rich_text import from_rich_text, to_rich_text
from ruletrail.drafting.draft.starting_note import note_in
from ruletrail.drafting.draft.write import currency_of, new_draft, versions_to_draft, with_rules, write_draft
from ruletrail.drafting.saved_work import SavedDraft, new_key
from ruletrail.model.document import Medium
from ruletrail.model.errors import InputError, LibraryError, RuletrailError, UsageError
from ruletrail.model.text.citations import split_citation
from ruletrail.model.text.numbers import is_number
from ruletrail.render.layout import slug
from ruletrail.web.addresses import address
from ruletrail.web.errors import status_of
from ruletrail.web.open_draft import given_style, preview_of, saved_work, style_choices
from ruletrail.web.request_values import attachment, given, given_day, given_files, name_of, wanted_format
from ruletrail.web.shared_state import current_site
from ruletrail.web.views import draft_letter
from ruletrail.web.views.redline import instead_of_page

pages = Blueprint("drafts", __name__)
pages.register_blueprint(draft_letter.pages)

_TYPED = "Your draft"  # its name in messages


class TextToEdit(NamedTuple):
    formatted: dict[str, Any]
    plain: str  # Markdown, for a browser that runs no script
    currency: str


@pages.get("/draft")
def start() -> ResponseReturnValue:
    rules = [rule for listed in request.args.getlist("rule") for rule in _rules_in(listed)]
    if not rules:
        return _start_page(None)
    day = given_day() or date.today()
    try:
        versions = versions_to_draft(current_site().library, rules, day, given("exchange"))
        unsaved = SavedDraft(new_key(), new_draft(versions, day, _TYPED))
        if format := wanted_format():
            return _word_draft(unsaved, format, " ".join(rules[:3]))
    except RuletrailError as error:
        return _start_page(error)
    return render_template(
        "draft_edit.html", saved=unsaved, versions=versions, text_to_edit=_to_edit(unsaved)
    )


def _word_draft(saved: SavedDraft, format: str, name: str) -> ResponseReturnValue:
    data = write_draft(saved.draft, format, currency_of(current_site().library, saved.draft))
    return attachment(data, f"draft-{slug(name)}.docx", "docx")


def _start_page(error: RuletrailError | None) -> ResponseReturnValue:
    drafts, damaged = [], []
    for key in () if current_site().read_only else saved_work().draft_keys():
        try:
            drafts.append(saved_work().load(key))
        except LibraryError as fault:
            damaged.append(fault)
    drafts.sort(key=lambda saved: saved.saved.timestamp() if saved.saved else 0, reverse=True)
    page = render_template("draft_start.html", error=error, drafts=drafts, damaged=damaged)
    return page, status_of(error) if error else 200


@pages.get("/drafts/<key>/edit")
def edit(key: str) -> ResponseReturnValue:
    saved = saved_work().load(key)
    if format := wanted_format():
        return _word_draft(saved, format, saved.title)
    return render_template("draft_edit.html", saved=saved, versions=(), text_to_edit=_to_edit(saved))


@pages.get("/drafts/<key>")
def show(key: str) -> ResponseReturnValue:
    return _redline_page(saved_work().load(key), None)


@pages.get("/drafts/<key>/exhibit")
def exhibit(key: str) -> ResponseReturnValue:
    saved, style, format = saved_work().load(key), given_style(), wanted_format() or "pdf"
    try:
        made = api.exhibit(
            current_site().library,
            saved.draft,
            style=style,
            format=format,
            show_unchanged=bool(given("unchanged")),
            as_of=saved.as_of,
            exchange=saved.exchange,
        )
    except RuletrailError as error:
        return _redline_page(saved, error)
    if style:
        saved_work().remember_style(made.exchange, style)
    chosen = next(choice.value for choice in style_choices(made.exchange) if choice.chosen)
    return attachment(made.data, f"exhibit-{chosen}.{format}", format)


def _redline_page(saved: SavedDraft, error: RuletrailError | None) -> ResponseReturnValue:
    """Whatever is wrong with a draft, its text stays on the page."""
    preview = None
    try:
        preview = preview_of(saved)
    except RuletrailError as wrong:
        error = wrong
    if preview and not error and (other := instead_of_page(preview.comparison)):
        return other
    page = render_template(
        "draft.html",
        saved=saved,
        preview=preview,
        error=error,
        text_to_edit=None if preview else _to_edit(saved),
        styles=style_choices(preview.exchange) if preview else (),
    )
    return page, status_of(error) if error else 200


@pages.post("/drafts")
def add() -> ResponseReturnValue:
    if not (action := _ACTIONS.get(given("do") or "text")):
        raise UsageError("That form asks for something that the app does not do with a draft.")
    return action()


def _save_text() -> ResponseReturnValue:
    """If the draft was changed meanwhile, as in another window, both texts are kept."""
    work, draft = saved_work(), _sent_draft()
    key, is_file = given("draft") or new_key(), bool(given_files("file"))
    with work.alone():
        saved = work.load(key) if work.has(key) else SavedDraft(key, draft)
        if saved.saved and given("version") != saved.version:
            saved = replace(saved, key=new_key())
        if is_file:
            saved = replace(saved, draft=draft, as_of=given_day("date"), exchange=given("exchange"))
        else:
            saved = replace(saved, draft=replace(saved.draft, blocks=draft.blocks, note=draft.note))
        saved = work.save(saved)
    if request.accept_mimetypes.best == "application/json":
        return jsonify(draft=saved.key, version=saved.version)
    return redirect(address("drafts", saved.key), 303)


def _sent_draft() -> Draft:
    if files := given_files("file"):
        return read_draft((name_of(files[0]), files[0].read()))
    note = note_in((given("memory") or "").replace("\r\n", "\n").encode(), _TYPED, Medium.TEXT)
    if document := given("document"):
        try:
            return Draft(_TYPED, from_rich_text(json.loads(document)), note)
        except (ValueError, RecursionError):
            raise InputError("The editor sent text that cannot be read, so nothing was saved.") from None
    if "text" not in request.form:
        raise UsageError("Choose the edited draft to send.")
    return replace(read_draft((_TYPED, f"{request.form['text']}\n".encode())), note=note)


def _conform() -> ResponseReturnValue:
    work, accepted = saved_work(), set(request.form.getlist("accept"))
    with work.alone():
        saved = work.load(given("draft") or "")
        if given("version") != saved.version:
            stale = UsageError(
                "The draft has changed since those changes were proposed, so none was made. See below."
            )
            return _redline_page(saved, stale)
        offer = api.conform(
            current_site().library,
            saved.draft,
            accepts=lambda proposal: proposal.key in accepted,
            as_of=saved.as_of,
            exchange=saved.exchange,
        )
        work.save(replace(saved, draft=replace(offer.draft, doubts=saved.draft.doubts), as_of=None))
    return redirect(address("drafts", saved.key), 303)


def _add_rules() -> ResponseReturnValue:
    work = saved_work()
    with work.alone():
        saved = work.load(given("draft") or "")
        if not (note := saved.draft.note):
            raise UsageError(
                "This draft does not say which text it started from. Add the rule to its Word file."
            )
        rules = _rules_in(given("rule") or "")
        versions = versions_to_draft(current_site().library, rules, note.as_of, note.exchange)
        work.save(replace(saved, draft=with_rules(saved.draft, versions)))
    return redirect(address("drafts", saved.key, "edit"), 303)


def _delete() -> ResponseReturnValue:
    saved_work().delete(given("draft") or "")
    return redirect("/draft", 303)


_ACTIONS: dict[str, Callable[[], ResponseReturnValue]] = {
    "text": _save_text,
    "conform": _conform,
    "add": _add_rules,
    "letter": draft_letter.save,
    "delete": _delete,
}


def _rules_in(listed: str) -> list[str]:
    """Numbers between commas or spaces; or names, which may hold either, between semicolons."""
    numbers = [
        word for word in re.split(r"[,;\s]+", listed) if word.lower() not in ("", "rule", "rules", "and")
    ]
    if all(is_number(split_citation(number)[0]) for number in numbers):
        return numbers
    return [name.strip() for name in listed.split(";") if name.strip()]


def _to_edit(saved: SavedDraft) -> TextToEdit:
    plain = write_draft(replace(saved.draft, note=None), "markdown").decode()
    return TextToEdit(
        to_rich_text(saved.draft.blocks), plain, currency_of(current_site().library, saved.draft)
    )
