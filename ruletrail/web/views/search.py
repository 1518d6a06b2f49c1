"""Search, in every version or on one day."""

from datetime import date

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library.query.search import unsearched
from ruletrail.model.answers import Hits
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.model.rules import RuleVersion
from ruletrail.model.stored_version import holds
from ruletrail.model.text.citations import split_citation
from ruletrail.model.text.numbers import is_number
from ruletrail.web.asking import download, given, given_day, wanted_format
from ruletrail.web.site import current_site
from ruletrail.web.timeline import day_in

pages = Blueprint("search", __name__)

MOST_HITS = 30


@pages.get("/search")
def show() -> ResponseReturnValue:
    site, words, day, exchange = current_site(), given("q") or "", given_day(), given("exchange")
    hits, error = [], None
    try:
        hits = site.ask(site.library.search, words, day, exchange=exchange, limit=MOST_HITS) if words else []
    except UsageError as wrong:
        error = wrong
    caveat = site.ask(unsearched, site.library.path, day, exchange) if words and not error else ""
    if wanted_format():
        return download(Hits(words, tuple(hits), caveat), f"Search {words}")
    return render_template(
        "search.html",
        words=words,
        hits=[(hit, day or _day_for(hit.version)) for hit in hits],
        cited=_cited(words, day, exchange),
        more=len(hits) == MOST_HITS,
        caveat=caveat,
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
