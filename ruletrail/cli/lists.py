"""`filings`, `rules` and `search`."""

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
from ruletrail.model.answers import FilingList, Hits, RuleList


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
@click.option("--limit", type=click.IntRange(1), default=50, help="At most this many rules. Default: 50.")
@only_exchange
@output_options("csv")
def search(
    words: tuple[str, ...],
    as_of: date | None,
    limit: int,
    exchange: str | None,
    format: str | None,
    output: Path | None,
) -> None:
    """Find the rules that hold all the WORDS, or a "quoted phrase"."""
    query = " ".join(words)
    from ruletrail.library.query.search import unsearched

    library = open_library()
    hits = library.search(query, as_of, exchange=exchange, limit=limit + 1)
    caveat = unsearched(library.path, as_of, exchange)
    emit(Hits(query, tuple(hits[:limit]), caveat), format, output)
    if caveat and (output or format in ("json", "csv")):
        tell(f"caveat: {caveat}")
    if hits[limit:]:
        tell(f"note: more than {limit} rules match. Raise --limit to see the rest.")
