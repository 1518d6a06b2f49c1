"""`review`: the change list and the findings."""

import gc
from datetime import date
from pathlib import Path

import click

from ruletrail.cli.common import (
    DAY,
    busy,
    convention_option,
    emit,
    exchange_option,
    open_library,
    output_options,
    progress_bar,
)
from ruletrail.cli.windows import files_named, place_named
from ruletrail.model.errors import UsageError
from ruletrail.model.findings import Severity


@click.command()
@click.argument("what", nargs=-1, metavar="[FILING | FILE...]")
@click.option("--strict", is_flag=True, help="Exit with status 3 if there is an error or a warning.")
@exchange_option
@click.option(
    "--effective", type=DAY, help="For a FILE: the effective date, if its letter does not state it."
)
@convention_option
@output_options("csv")
def review(
    what: tuple[str, ...],
    strict: bool,
    exchange: str | None,
    effective: date | None,
    convention: str | None,
    format: str | None,
    output: Path | None,
) -> None:
    """Tell what a filing changes, and what is off in it.

    A FILE is checked against the library without being stored. With neither, the whole library is reviewed.
    """
    files = [file for name in what for file in files_named(place_named(name))]
    if any(file.exists() or file.suffix[1:].isalpha() for file in files):
        with progress_bar() as progress:
            found = open_library(must_exist=False).review_file(
                *files, exchange=exchange, effective=effective, convention=convention, progress=progress
            )
    elif len(what) > 1 or effective or convention:
        raise UsageError("Give one filing's number, or files. --effective and --convention are for files.")
    else:
        gc.set_threshold(500_000)  # as for `ingest`
        with busy("Reviewing"):
            found = open_library().review(what[0] if what else None, exchange=exchange)
    emit(found, format, output, inputs=files)
    if strict and any(finding.severity is not Severity.NOTE for finding in found.findings):
        click.get_current_context().exit(3)
