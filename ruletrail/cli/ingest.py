"""`ingest`: files into the library."""

from __future__ import annotations

import gc
import json
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ruletrail.cli import common
from ruletrail.cli.common import DAY, PATH, open_library, progress_bar, say, tell

if TYPE_CHECKING:
    from ruletrail.model.answers import Ingested

MOST_TOLD = 5  # findings for one file; review has them all


@click.command()
@click.argument("paths", nargs=-1, required=True, type=PATH, callback=common.every_file)
@click.option("--rulebook", is_flag=True, help="The files are published rulebooks or chapters.")
@click.option("--as-of", type=DAY, help="A rulebook's date, if its cover gives none.")
@click.option("--exchange", metavar="CODE", help="The exchange, if a file does not give it.")
@click.option("--effective", type=DAY, help="The effective date, if a letter does not state it.")
@click.option(
    "--submission",
    metavar="NUMBER",
    help="The filing that the files belong to, if they do not say or say it wrongly.",
)
@common.convention_option
@common.verify_option
@click.option(
    "--format", type=click.Choice(["text", "json"]), default="text", help="How to list the outcomes."
)
def ingest(
    paths: tuple[Path, ...],
    rulebook: bool,
    as_of: date | None,
    exchange: str | None,
    effective: date | None,
    submission: str | None,
    convention: str | None,
    verify: bool,
    format: str,
) -> None:
    """Add filings, or folders of them, to the library.

    A file that fails is named with the cause, the others go in, and the exit status is 1.
    """
    # Reading makes a great many records and no cycles, so frequent collection only costs time.
    gc.set_threshold(500_000)
    with progress_bar() as progress:
        outcomes = open_library(must_exist=False).ingest(
            *paths,
            rulebook=rulebook,
            exchange=exchange,
            submission=submission,
            effective=effective,
            as_of=as_of,
            convention=convention,
            verify=verify,
            progress=progress,
            report=lambda outcome: _report(outcome, quiet=format == "json"),
        )
    if format == "json":
        keys = ("path", "status", "message", "exchange", "filing")
        say(json.dumps([{key: getattr(outcome, key) for key in keys} for outcome in outcomes], indent=2))
    if failed := sum(outcome.status == "failed" for outcome in outcomes):
        if len(outcomes) > 1:
            tell(f"{failed} of {len(outcomes)} files failed.")
        click.get_current_context().exit(1)


def _report(outcome: Ingested, *, quiet: bool) -> None:
    if outcome.status == "failed":
        tell(f"Error: {outcome.message}")
        return
    name = Path(outcome.path).name
    if not quiet:
        say(f"{name}: {outcome.status}: {outcome.message}")
    for note in outcome.notes:
        tell(f"note: {note}" if note.startswith(name) else f"note: {name}: {note}")
    common.tell_findings(name, outcome.findings[:MOST_TOLD])
    if more := len(outcome.findings[MOST_TOLD:]):
        tell(f"{name}: {more} more findings. See `ruletrail review`.")
