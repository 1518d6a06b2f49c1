"""One rule: its timeline, and its text on a day with the sources in the margin, or two days compared."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library import overview
from ruletrail.library.library import Library
from ruletrail.library.query import cross_references
from ruletrail.library.query.search import unsearched
from ruletrail.model.answers import Comparison, History
from ruletrail.model.compare.comparison import comparison_of, version_redline
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import version_of_day
from ruletrail.model.text.numbers import rule_key
from ruletrail.web import rule_aids, text, timeline
from ruletrail.web.request_values import download, given, given_day, wanted_format
from ruletrail.web.shared_state import current_site
from ruletrail.web.trace import source_of_word
from ruletrail.web.views.redline import given_days, instead_of_page

pages = Blueprint("rule", __name__)


@pages.get("/rules/<exchange>/<path:rule>")
def show(exchange: str, rule: str) -> ResponseReturnValue:
    site, asked = current_site(), given_day()
    library, day = site.library, asked or date.today()
    version = site.ask(library.show, rule, day, exchange=exchange)
    versions = site.ask(library.history, rule, day, exchange=exchange)
    comparison, days, reading = None, [day], None
    if given("from"):
        days = list(given_days())
        comparison = site.ask(_compare, library, exchange, rule, day, days[0], days[1])
        if other := instead_of_page(comparison):
            return other
    elif place := given("word"):
        return redirect(source_of_word(library, version.blocks, place))
    elif wanted_format():
        title = f"{version.exchange} {version.citation}"
        if given("part") == "history":
            return download(History(tuple(versions)), f"{title} history")
        if given("part") == "sources":
            return download(library.blame(rule, day, exchange=exchange), f"{title} sources {day}")
        return download(version, f"{title} {day}")
    else:
        reading = site.ask(_reading, library, exchange, rule, day, asked)
    periods = timeline.periods(versions)
    lacking = site.ask(_lacking, library, exchange, rule, day) if not version.provision else []
    return render_template(
        "rule.html",
        version=version,
        periods=periods,
        timeline=timeline.draw(periods, days, [amendment.day for amendment in lacking]),
        lacking=lacking,
        then=_under_another_number(version, versions, day),
        chosen=_chosen(periods, days),
        reading=reading,
        comparison=comparison,
        days=days,
        day=day,
        today=date.today(),
        asked=asked,
    )


def _under_another_number(
    version: RuleVersion, versions: Sequence[RuleVersion], day: date
) -> RuleVersion | None:
    """The same rule on the day, if it then stood under an earlier or a later number."""
    then = version_of_day(versions, day)
    if version.status is not Status.NOT_IN_FORCE or not then or then.status is Status.NOT_IN_FORCE:
        return None
    return then if rule_key(then.rule) != rule_key(version.rule) else None


class Reading(NamedTuple):
    """A rule's text on a day, with the ways around it."""

    paragraphs: list[text.Paragraph]
    source: str  # of its first words, to close its citation
    outline: list[rule_aids.Entry]
    neighbours: tuple[RuleVersion | None, RuleVersion | None]
    citing: list[cross_references.Citing]
    unread: str  # a caveat on `citing`


def _reading(library: Library, exchange: str, rule: str, day: date, asked: date | None) -> Reading:
    site, blame = current_site(), library.blame(rule, day, exchange=exchange)
    version, contents = blame.version, site.ask(overview.contents, library, day, exchange)
    definitions = site.ask(cross_references.definitions_on, library.path, version.exchange, day)
    terms = cross_references.definitions_for(version, definitions)
    links = rule_aids.TermLinks(version, terms, text.citations(contents, asked), asked)
    return Reading(
        list(text.with_margin(blame, links, day)),
        rule_aids.source_words(blame),
        rule_aids.outline_of(version),
        rule_aids.neighbours(version, contents),
        cross_references.rules_citing(library.path, version.exchange, version.rule, version.provision, day),
        site.ask(unsearched, library.path, day, version.exchange),
    )


def _lacking(library: Library, exchange: str, rule: str, day: date) -> list[cross_references.Lacking]:
    versions = current_site().ask(library.history, rule, day, exchange=exchange)
    return cross_references.amendments_lacking(library.path, versions[0].exchange, versions)


def _compare(library: Library, exchange: str, rule: str, day: date, start: date, end: date) -> Comparison:
    """Of the rule that has the number on `day`, whatever its numbers were on the other two."""
    versions = current_site().ask(library.history, rule, day, exchange=exchange)
    old, new = version_of_day(versions, start) or versions[0], version_of_day(versions, end) or versions[0]
    comparison = library.diff(new.rule + new.provision, start, end, exchange=exchange)
    if all(marked.new and marked.new.identity == new.identity for marked in comparison.redlines):
        return comparison
    # It was repealed, and its number went to another rule.
    own = comparison_of(comparison.title, str(start), str(end), [version_redline(old, new)])
    return replace(own, current_through=new.current_through, as_of=end)


def _chosen(periods: Sequence[timeline.Period], days: Sequence[date]) -> tuple[int, int]:
    """The numbers of the two periods that are compared, or else of the two that the form offers first."""
    numbers = [next((period.number for period in periods if day in period), 1) for day in days]
    return (numbers[0], numbers[1]) if len(days) > 1 else (max(numbers[0] - 1, 1), max(numbers[0], 2))
