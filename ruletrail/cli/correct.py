"""`correct` and `remove`: a person's decisions, logged and reversible."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click

from ruletrail.cli.common import DAY, emit, exchange_option, open_library, output_options, say, tell_findings
from ruletrail.library.library import Library
from ruletrail.library.update.acceptance import summary
from ruletrail.model.answers import Correction, CorrectionLog, Review
from ruletrail.model.errors import NotFoundError, UsageError

author_option = click.option(
    "--author", envvar="RULETRAIL_AUTHOR", help="Default: $RULETRAIL_AUTHOR, else your login name."
)
reason_option = click.option("--reason", required=True, help="Why, for the log.")
rule_option = click.option("--rule", metavar="RULE", help="Only for this rule.")


@click.group()
def correct() -> None:
    """Overrule what was read, with a reason. It is logged, can be undone, and survives a rebuild."""


def _correction(name: str) -> Callable[[Callable[..., None]], click.Command]:
    def decorate(command: Callable[..., None]) -> click.Command:
        command = reason_option(author_option(exchange_option(command)))
        return correct.command(name)(click.argument("filing")(command))

    return decorate


def _apply(filing: str, kind: str, value: str | date, **options: Any) -> None:
    """Correct, and tell what came of it, so that a slip shows at once."""
    library = open_library()
    earlier = _review(library, filing, options["exchange"])
    correction = library.correct(filing, kind, value, **options)
    now = _review(
        library, filing, correction.value.split(",")[0] if kind == "exchange" else options["exchange"]
    )
    if earlier and now:
        if _state(earlier) != _state(now):
            say(f"Was: {_state(earlier)}\nNow: {_state(now)}")
        remaining = {finding.id for finding in now.findings}
        if settled := sum(finding.id not in remaining for finding in earlier.findings):
            say(f"{settled} of the filing's findings no longer {'stands' if settled == 1 else 'stand'}.")
        known = {finding.id for finding in earlier.findings}
        tell_findings(correction.filing, (finding for finding in now.findings if finding.id not in known))
    _confirm(correction)


def _review(library: Library, filing: str, exchange: str | None) -> Review | None:
    try:
        return library.review(filing, exchange=exchange)
    except (NotFoundError, UsageError):  # a rulebook; or a mistake, which the correction itself reports
        return None


def _state(review: Review) -> str:
    filing = review.filings[0].filing
    return f"{summary(filing)}; {filing.standing(date.today())}"


def _confirm(correction: Correction) -> None:
    say(f"Correction {correction.id} is logged. To reverse it: ruletrail correct undo {correction.id}")


@_correction("date")
@click.argument("day", type=DAY, metavar="DATE")
@rule_option
def set_date(filing: str, day: date, **options: Any) -> None:
    """Set the effective date of a FILING, or of one of its rules. This lifts a stay."""
    _apply(filing, "date", day, **options)


@_correction("end")
@click.argument("day", type=DAY, metavar="DATE")
@rule_option
def set_end(filing: str, day: date, **options: Any) -> None:
    """Make a FILING temporary: DATE is its last day in force."""
    _apply(filing, "end", day, **options)


@_correction("status")
@click.argument("status")
@rule_option
def set_status(filing: str, status: str, **options: Any) -> None:
    """Mark a FILING withdrawn, stayed, postponed, replaced, or certified again.

    One rule of it can be withdrawn or postponed.
    """
    _apply(filing, "status", status, **options)


@_correction("exchange")
@click.argument("codes")
def set_exchange(filing: str, codes: str, **options: Any) -> None:
    """Say whose FILING it is: a code, or several between commas."""
    _apply(filing, "exchange", codes, **options)


@_correction("record")
@click.argument("record")
def set_record(filing: str, record: str, **options: Any) -> None:
    """Say which RECORD of the CFTC's docket a FILING is, by its number, or that it is "none" of them."""
    _apply(filing, "record", record, **options)


@_correction("text")
@click.option("--old", required=True, metavar="PASSAGE", help="The words as they were read.")
@click.option(
    "--new", required=True, metavar="PASSAGE", help="What the page shows, with {++new++} and {--old--} marks."
)
@click.option("--rule", metavar="RULE", help="Look for the passage only in this rule.")
def set_text(filing: str, old: str, new: str, **options: Any) -> None:
    """Fix a misread passage or mark in a FILING."""
    _apply(filing, "text", new, passage=old, **options)


@_correction("assign")
@click.argument("rule")
@click.option("--passage", required=True, help="Words from the first paragraph that belongs to the rule.")
def assign(filing: str, rule: str, **options: Any) -> None:
    """Say that text in a FILING, up to the next rule heading, belongs to RULE."""
    _apply(filing, "assign", rule, **options)


@_correction("aside")
@click.option("--passage", required=True, help="Words from the first paragraph that is no rule text.")
def set_aside(filing: str, **options: Any) -> None:
    """Say that text in a FILING, up to the next rule heading, is no part of any rule."""
    _apply(filing, "aside", "", **options)


@correct.command()
@click.argument("finding")
@reason_option
@author_option
def dismiss(finding: str, reason: str, author: str | None) -> None:
    """Set aside a FINDING, by the id that review shows."""
    _confirm(open_library().dismiss(finding, reason=reason, author=author))


@correct.command()
@output_options("csv")
def log(format: str | None, output: Path | None) -> None:
    """List every correction and removal."""
    emit(CorrectionLog(tuple(open_library().corrections())), format, output)


@correct.command()
@click.argument("number", type=click.IntRange(1))
@click.option("--reason", default="", help="Why, for the log.")
@author_option
def undo(number: int, reason: str, author: str | None) -> None:
    """Reverse a correction or removal, by its NUMBER in the log."""
    open_library().undo(number, reason=reason, author=author)
    say(f"Correction {number} is undone.")


@click.command()
@click.argument("filing")
@click.option("--reason", default="Removed.", help="Why, for the log.")
@author_option
@exchange_option
def remove(filing: str, reason: str, author: str | None, exchange: str | None) -> None:
    """Take a FILING, or a rulebook by its date, out of every answer.

    Its files stay in the library file, so that this can be undone.
    """
    correction = open_library().remove(filing, reason=reason, author=author, exchange=exchange)
    say(f"Removed {correction.filing}.")
    _confirm(correction)
