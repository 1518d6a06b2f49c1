"""What changed in a rulebook or a chapter between two days, or across one filing."""

from datetime import date, timedelta

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue
from werkzeug import Response

from ruletrail.model.answers import Comparison
from ruletrail.web.request_values import download, given, given_day, given_number, wanted_format
from ruletrail.web.shared_state import current_site
from ruletrail.web.trace import source_of_word

pages = Blueprint("redline", __name__)


@pages.get("/redline/<exchange>")
def show(exchange: str) -> ResponseReturnValue:
    site, filing, chapter = current_site(), given("filing"), given("chapter")
    start, end = (None, None) if filing else given_days()
    comparison = site.ask(
        site.library.diff, None, start, end, chapter=chapter, filing=filing, exchange=exchange
    )
    return instead_of_page(comparison) or render_template(
        "redline.html",
        comparison=comparison,
        exchange=exchange.strip().upper(),
        filing=filing,
        chapter=chapter,
        start=start,
        end=end,
    )


def given_days() -> tuple[date, date]:
    """The earlier first. Unless they are given, a year ago and today."""
    end = given_day("to") or date.today()
    start = given_day("from") or end - timedelta(365)
    return min(start, end), max(start, end)


def instead_of_page(comparison: Comparison) -> Response | None:
    """The redline as a file, or the source of one of its words, if the address asks for either."""
    if place := given("word"):
        chosen = comparison.redlines[(given_number("section") or 1) - 1 :]
        return redirect(source_of_word(current_site().library, chosen[0].blocks if chosen else (), place))
    return download(comparison, f"{comparison.title} redline") if wanted_format() else None
