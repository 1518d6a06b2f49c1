"""`filings`, `rules` and `search`."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import click

from ruletrail.cli.common import (
    DAY,
    as_of_option,
    chapter_option,
    emit,
    only_exchange,
    open_library,
    output_options,
    tell,
)
from ruletrail.model.answers import FilingList, RuleList
from ruletrail.render.output import format_for


@click.command()
@only_exchange
@output_options("csv")
def filings(exchange: str | None, format: str | None, output: Path | None) -> None:
    """List the filings, with their dates and status."""
    emit(FilingList(tuple(open_library().filings(exchange=exchange)), date.today()), format, output)


@click.command()
@as_of_option
@chapter_option
@only_exchange
@output_options("csv")
def rules(
    as_of: date | None, chapter: str | None, exchange: str | None, format: str | None, output: Path | None
) -> None:
    """List the rules in force on a day."""
    versions = open_library().rules(as_of, exchange=exchange, chapter=chapter)
    emit(RuleList(tuple(versions), as_of or date.today()), format, output)


@click.command()
@click.argument("words", nargs=-1, required=True)
@click.option("--as-of", type=DAY, help="Only text in force on this day. Default: any version.")
@click.option("--limit", type=click.IntRange(1), default=50, help="Results on a page. Default: 50.")
@click.option("--page", type=click.IntRange(1), default=1, help="Which page of results. Default: 1.")
@click.option("--filings", is_flag=True, help="Only the filings. JSON and CSV list them only with this.")
@only_exchange
@output_options("csv")
def search(
    words: tuple[str, ...],
    as_of: date | None,
    limit: int,
    page: int,
    filings: bool,
    exchange: str | None,
    format: str | None,
    output: Path | None,
) -> None:
    """Find the rules and cover letters that hold all the WORDS, a "quoted phrase" or a submission number."""
    from ruletrail.library.query.search import search_page

    found = search_page(open_library().path, " ".join(words), as_of, exchange, limit, page)
    as_data = (format or (output and format_for(output))) in ("json", "csv")
    shown = found
    if filings:
        shown = replace(found, hits=(), caveat="")
    elif as_data:
        shown = replace(found, filings=())
    emit(shown, format, output)
    if shown.caveat and (output or as_data):
        tell(f"caveat: {found.caveat}")
    if found.filings and not shown.filings:
        tell("note: Some filings match too. List them with --filings.")
    if found.more:
        tell(f"note: more than {page * limit} match. See the next with --page {page + 1}, or raise --limit.")
