"""A draft's cover letter: a form with the Part 40 clock, or counsel's own file; checked, and downloaded."""

from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ruletrail.drafting import api
from ruletrail.drafting.letter.own_letter import is_own_letter, read_own_letter
from ruletrail.drafting.letter.statements import (
    ENTITIES,
    FIELDS,
    KEYS,
    Statements,
    date_passed,
    safe_effective_date,
    short_notice,
    statements_from,
)
from ruletrail.drafting.saved_work import NamedFile, SavedDraft
from ruletrail.ingest.read.file_type import is_pdf
from ruletrail.model.errors import InputError, RuletrailError
from ruletrail.model.part40.deadlines import earliest_effective
from ruletrail.model.part40.routes import PRODUCT, RULE
from ruletrail.model.text.dates import long_date
from ruletrail.render.layout import slug
from ruletrail.web.addresses import address
from ruletrail.web.errors import status_of
from ruletrail.web.open_draft import given_style, preview_of, saved_work, style_choices
from ruletrail.web.request_values import attachment, given, given_files, name_of, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("letter", __name__)

_FORM = "the form"  # its name in messages
_ROUTES = {RULE: "a rule", PRODUCT: "a product"}


class Clock(NamedTuple):
    sentences: tuple[str, ...] = ()
    warning: str = ""


@pages.get("/draft/clock")
def clock() -> ResponseReturnValue:
    facts = {key: given(key) or "" for key in ("date", "effective", "route")}
    try:
        return render_template("draft_clock.html", clock=_clock(statements_from(_FORM, facts)))
    except RuletrailError as error:
        return render_template("draft_clock.html", clock=Clock(warning=str(error))), status_of(error)


def _clock(statements: Statements) -> Clock:
    deadline = earliest_effective(statements.date, statements.route)
    earliest = (
        f"Filed on {long_date(statements.date)} under {deadline.route}, it can take effect on "
        f"{long_date(deadline.effective)} at the earliest."
    )
    return Clock(
        (earliest, *deadline.sentences), " ".join([*date_passed(statements), *short_notice(statements)])
    )


@pages.get("/drafts/<key>/letter")
def show(key: str) -> ResponseReturnValue:
    saved = saved_work().load(key)
    if not wanted_format():
        return _page(saved, None)
    data = api.cover_letter(
        current_site().library, saved.draft, _statements(saved), as_of=saved.as_of, exchange=saved.exchange
    )
    return attachment(data, "cover-letter.docx", "docx")


@pages.get("/drafts/<key>/filing")
def filing(key: str) -> ResponseReturnValue:
    saved, format = saved_work().load(key), wanted_format() or "pdf"
    try:
        made = _filing(saved, format, show_unchanged=bool(given("unchanged")))
    except RuletrailError as error:
        return _page(saved, error)
    number = "" if saved.own_letter else saved.statements.get("submission", "")
    return attachment(made.data, f"{slug(f'filing {number}')[:80]}.{format}", format)


def save() -> ResponseReturnValue:
    """What was typed is kept even if the uploaded letter is refused."""
    work, style, refusal = saved_work(), given_style(), None
    with work.alone():
        saved = work.load(given("draft") or "")
        if "route" in request.form:
            typed = {key: request.form.get(key, "").replace("\r\n", "\n") for key in KEYS}
            saved = replace(saved, statements=typed)
        try:
            saved = replace(
                saved, own_letter=_sent_letter() or (None if given("use-form") else saved.own_letter)
            )
        except InputError as error:
            refusal = error
        saved = work.save(saved)
    exchange = preview_of(saved).exchange
    if style:
        work.remember_style(exchange, style)
    details = {field.key: saved.statements.get(field.key, "").strip() for field in FIELDS if field.standing}
    if any(details.values()):
        work.remember_letter_details(exchange, details)
    return _page(saved, refusal) if refusal else redirect(address("drafts", saved.key, "letter"), 303)


def _sent_letter() -> NamedFile | None:
    if not (files := given_files("file")):
        return None
    name, data = name_of(files[0]), files[0].read()
    if not is_own_letter(name, data):
        raise InputError(f"{name} is not a Word or PDF file.")
    read_own_letter(name, data)
    return name, data


def _statements(saved: SavedDraft) -> Statements:
    return statements_from(_FORM, saved.statements)


def _filing(saved: SavedDraft, format: str, *, show_unchanged: bool = False) -> api.Exhibit:
    return api.exhibit(
        current_site().library,
        saved.draft,
        style=None,
        format=format,
        letter=saved.own_letter or _statements(saved),
        show_unchanged=show_unchanged,
        as_of=saved.as_of,
        exchange=saved.exchange,
    )


def _formats(saved: SavedDraft) -> tuple[str, ...]:
    """First the one that does the letter most justice."""
    if not saved.own_letter:
        return "pdf", "docx"
    return ("pdf",) if is_pdf(saved.own_letter[1]) else ("docx", "pdf")


def _warnings(key: str, when_saved: datetime | None, style: object) -> tuple[str, ...]:
    """A download cannot show them, so the page sets the filing once for itself."""
    saved = saved_work().load(key)
    made = _filing(saved, _formats(saved)[0])
    warnings = made.warnings + made.doubts
    for field in FIELDS:
        warnings = tuple(warning.replace(f"“{field.key}”", f"“{field.label}”") for warning in warnings)
    return warnings


def _page(saved: SavedDraft, error: RuletrailError | None) -> ResponseReturnValue:
    site, work = current_site(), saved_work()
    try:
        preview = preview_of(saved)
    except RuletrailError:
        return redirect(address("drafts", saved.key), 303)  # which says what is wrong, over the editor
    values = {
        "date": date.today().isoformat(),
        "effective": safe_effective_date(Statements(date.today())).isoformat(),
        "organization": site.exchanges().get(preview.exchange, ""),
        **work.letter_details(preview.exchange),
        **saved.statements,
    }
    timing, warnings, checked = Clock(), preview.warnings + preview.doubts, False
    try:
        own = saved.own_letter and read_own_letter(*saved.own_letter)
        timing = _clock(own.statements if own else statements_from(_FORM, values))
        if saved.own_letter or saved.statements:
            warnings, checked = (
                site.ask(_warnings, saved.key, saved.saved, work.style(preview.exchange)),
                True,
            )
    except RuletrailError as wrong:
        error = error or wrong
    page = render_template(
        "draft_letter.html",
        saved=saved,
        preview=preview,
        error=error,
        warnings=warnings,
        checked=checked,
        values=values,
        clock=timing,
        fields={field.key: field for field in FIELDS},
        entities=ENTITIES,
        routes=_ROUTES,
        styles=style_choices(preview.exchange),
        formats=_formats(saved),
    )
    return page, status_of(error) if error else 200
