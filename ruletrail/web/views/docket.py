"""The CFTC's docket for an exchange, with what the library holds and what it lacks."""

from dataclasses import replace

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from ruletrail.model.docket.missing import OPEN
from ruletrail.model.docket.records import FOLDER
from ruletrail.render.reports import docket as words
from ruletrail.web.request_values import download, given, given_number, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("docket", __name__)

A_PAGE = 50


@pages.get("/docket")
@pages.get("/docket/<exchange>")
def show(exchange: str | None = None) -> ResponseReturnValue:
    site = current_site()
    whole = site.ask(site.library.docket, exchange=exchange)
    lacking = tuple(entry for entry in whole.entries if entry.holding in OPEN)
    shown = replace(whole, entries=lacking) if given("only") == "missing" else whole
    if wanted_format():
        return download(shown, f"{exchange or 'CFTC'} docket")
    last = max(1, -(-len(shown.entries) // A_PAGE))
    page = min(given_number("page") or 1, last)
    return render_template(
        "docket.html",
        exchange=exchange and exchange.strip().upper(),
        codes=sorted({entry.exchange for entry in site.ask(site.library.docket).entries}),
        whole=whole,
        lacking=len(lacking),
        entries=shown.entries[(page - 1) * A_PAGE : page * A_PAGE],
        page=page,
        last=last,
        words=words,
        folder=FOLDER,
    )
