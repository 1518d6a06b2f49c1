"""Search of the rules, in every version or on one day, and of the filings' letters."""

from datetime import date

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library.query.search import search_page
from ruletrail.model.answers import Hits
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.rules import RuleVersion
from ruletrail.model.stored_version import holds
from ruletrail.model.text.citations import split_citation
from ruletrail.model.text.numbers import is_number
from ruletrail.render.reports.search import about_filing
from ruletrail.web.request_values import download, given, given_day, given_number, wanted_format
from ruletrail.web.shared_state import current_site
from ruletrail.web.timeline import day_in

pages = Blueprint("search", __name__)

ON_A_PAGE = 30  # rules, and as many filings


@pages.get("/search")
def show() -> ResponseReturnValue:
    site, words, day, exchange = current_site(), given("q") or "", given_day(), given("exchange")
    page = given_number("page") or 1
    found, error = Hits(words, ()), None
    try:
        if words:
            found = site.ask(search_page, site.library.path, words, day, exchange, ON_A_PAGE, page)
    except UsageError as wrong:
        error = wrong
    if wanted_format():
        return download(found, f"Search {words}")
    return render_template(
        "search.html",
        words=words,
        found=found,
        hits=[(hit, day or _day_for(hit.version)) for hit in found.hits],
        cited=_cited(words, day, exchange) if page == 1 else [],
        page=page,
        first=(page - 1) * ON_A_PAGE + 1,
        about_filing=about_filing,
        asked=day,
        exchange=exchange,
        error=error,
    )


def _day_for(version: RuleVersion) -> date | None:
    """A day on which a link leads to this version; none if that is today."""
    return None if holds(version.start, version.end, date.today()) else day_in(version)


def _cited(words: str, day: date | None, exchange: str | None) -> list[RuleVersion]:
    """The rules of which the words are the number."""
    site, found = current_site(), []
    for code in ([exchange] if exchange else site.exchanges()) if is_number(split_citation(words)[0]) else ():
        try:
            found.append(site.library.show(words, day, exchange=code))
        except NotFoundError:
            continue
    return found
