"""The rulebook on a day: its title page, and one chapter at a time."""

from dataclasses import replace
from datetime import date

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from ruletrail.library import overview
from ruletrail.library.library import Library
from ruletrail.model.answers import Book
from ruletrail.model.rules import RuleVersion
from ruletrail.render.reports.book import Chapter, book_facts, chapters, rule_anchors, subchapter_starts
from ruletrail.render.reports.rule import chapter_heading
from ruletrail.web import addresses, text
from ruletrail.web.request_values import download, given_day, wanted_format
from ruletrail.web.shared_state import current_site

pages = Blueprint("rulebook", __name__)
pages.add_app_template_global(subchapter_starts)


@pages.app_template_global()
def chapter_name(number: str, title: str = "") -> str:
    return chapter_heading(number, title) if number else "Other texts"


@pages.get("/rulebook")
def choose() -> ResponseReturnValue:
    codes = list(current_site().exchanges())
    if len(codes) == 1:
        return redirect(addresses.rulebook(codes[0], given_day()))
    return render_template("rulebooks.html")


@pages.get("/rulebook/<exchange>")
def show(exchange: str) -> ResponseReturnValue:
    site, asked = current_site(), given_day()
    day = asked or date.today()
    if wanted_format():
        return download(site.library.book(day, exchange=exchange), f"{exchange} rulebook {day}")
    book = site.ask(overview.contents, site.library, day, exchange)
    facts = book_facts(replace(book, sources=())).items
    return render_template("rulebook.html", book=book, chapters=_chapters(book), facts=facts, asked=asked)


@pages.get("/rulebook/<exchange>/<number>")
def chapter(exchange: str, number: str) -> ResponseReturnValue:
    site, asked = current_site(), given_day()
    day = asked or date.today()
    if wanted_format():
        return download(_book(site.library, exchange, number, day), f"{exchange} chapter {number} {day}")
    book = site.ask(overview.contents, site.library, day, exchange)
    own, rules = site.ask(_set, site.library, exchange, number, day, asked)
    number = own.chapter or ""
    listed = _chapters(book)
    at = next((index for index, other in enumerate(listed) if other.number == number), None)
    return render_template(
        "chapter.html",
        book=book,
        chapters=listed,
        number=number,
        title="" if at is None else listed[at].title,
        own=own,
        rules=rules,
        before=listed[at - 1] if at else None,
        after=listed[at + 1] if at is not None and at + 1 < len(listed) else None,
        asked=asked,
    )


def _chapters(book: Book) -> list[Chapter]:
    return list(chapters(book.rules, rule_anchors(book.rules)))


def _book(library: Library, exchange: str, number: str, day: date) -> Book:
    if number != addresses.NO_CHAPTER:
        return library.book(day, exchange=exchange, chapter=number)
    book = current_site().ask(overview.contents, library, day, exchange)
    rules = (
        library.show(version.rule, day, exchange=exchange) for version in book.rules if not version.chapter
    )
    return replace(book, rules=tuple(rules))


def _set(
    library: Library, exchange: str, number: str, day: date, asked: date | None
) -> tuple[Book, list[tuple[RuleVersion, str, Markup]]]:
    """The chapter, and each of its rules with its anchor and its text."""
    book = _book(library, exchange, number, day)
    links = text.citations(current_site().ask(overview.contents, library, day, exchange), asked)
    anchored = zip(book.rules, rule_anchors(book.rules), strict=True)
    return book, [(v, anchor, text.blocks(v.blocks, links, anchor)) for v, anchor in anchored]
