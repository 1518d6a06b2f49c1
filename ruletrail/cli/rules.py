"""`show`, `history`, `blame`, `diff` and `book`: what the rules said, and when."""

from datetime import date
from pathlib import Path

import click

from ruletrail.cli.common import (
    DAY,
    as_of_option,
    chapter_option,
    emit,
    exchange_option,
    marks_option,
    only_exchange,
    open_library,
    output_options,
    tell,
)


@click.command()
@click.argument("rule", nargs=-1, required=True)
@as_of_option
@click.option("--known-on", type=DAY, help="Ignore what was filed after this day.")
@exchange_option
@output_options("akn")
def show(
    rule: tuple[str, ...],
    as_of: date | None,
    known_on: date | None,
    exchange: str | None,
    format: str | None,
    output: Path | None,
) -> None:
    """Print a RULE, or a part such as 1202(b), as it stood on a day."""
    emit(open_library().show(" ".join(rule), as_of, known_on=known_on, exchange=exchange), format, output)


@click.command()
@click.argument("rule", nargs=-1, required=True)
@click.option("--as-of", type=DAY, help="Mean the rule that had the number on this day. Default: today.")
@exchange_option
@output_options("csv")
def history(
    rule: tuple[str, ...], as_of: date | None, exchange: str | None, format: str | None, output: Path | None
) -> None:
    """List each version of a RULE with its dates and filing."""
    from ruletrail.model.answers import History

    emit(History(tuple(open_library().history(" ".join(rule), as_of, exchange=exchange))), format, output)


@click.command()
@click.argument("rule", nargs=-1, required=True)
@as_of_option
@exchange_option
@output_options("csv")
def blame(
    rule: tuple[str, ...], as_of: date | None, exchange: str | None, format: str | None, output: Path | None
) -> None:
    """Print a RULE with the filing and page behind each passage."""
    emit(open_library().blame(" ".join(rule), as_of, exchange=exchange), format, output)


@click.command()
@click.argument("rule", nargs=-1)
@click.option("--from", "start", type=DAY, help="The day of the old text.")
@click.option("--to", "end", type=DAY, help="The day of the new text. Default: today.")
@click.option("--filing", metavar="NUMBER", help="What this filing changes, in place of two days.")
@chapter_option
@exchange_option
@marks_option
@output_options("csv")
def diff(
    rule: tuple[str, ...],
    start: date | None,
    end: date | None,
    filing: str | None,
    chapter: str | None,
    exchange: str | None,
    marks: str,
    format: str | None,
    output: Path | None,
) -> None:
    """Redline a RULE, a chapter or the whole book between two days, or across a filing."""
    comparison = open_library().diff(
        " ".join(rule) or None, start, end, chapter=chapter, filing=filing, exchange=exchange
    )
    emit(comparison, format, output, marks=marks)
    if format == "csv" or (not format and output and output.suffix.lower() == ".csv"):
        from ruletrail.render.reports.current_through import currency_line

        # A table of changes has no place for what could not be compared.
        tell(currency_line(comparison.current_through, comparison.as_of))
        for caveat in dict.fromkeys(
            [*comparison.caveats, *(c for r in comparison.redlines for c in r.caveats)]
        ):
            tell(f"caveat: {caveat}")


@click.command()
@as_of_option
@chapter_option
@only_exchange
@output_options("akn")
def book(
    as_of: date | None, chapter: str | None, exchange: str | None, format: str | None, output: Path | None
) -> None:
    """Print the rulebook as it stood on a day."""
    emit(open_library().book(as_of, exchange=exchange, chapter=chapter), format, output)
