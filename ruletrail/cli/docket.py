"""`docket` and `fetch`: what the CFTC has received, and the filings themselves."""

import gc
from collections import Counter
from dataclasses import replace
from datetime import date
from pathlib import Path

import click

from ruletrail.cli.common import (
    DAY,
    PATH,
    emit,
    every_file,
    only_exchange,
    open_library,
    output_options,
    progress_bar,
    say,
    tell,
)
from ruletrail.library import overview
from ruletrail.library.library import Library
from ruletrail.model.docket.missing import OPEN
from ruletrail.model.docket.records import Docket, Fetched
from ruletrail.model.text.phrasing import count
from ruletrail.render.reports.current_through import currency_line
from ruletrail.render.reports.docket import summary


@click.group()
def docket() -> None:
    """The CFTC's record of filings: their status, and which the library lacks."""


@docket.command()
@click.argument("pages", nargs=-1, required=True, type=PATH, callback=every_file)
@click.option("--seen", type=DAY, help="The day on which they were saved. Default: each file's own date.")
def add(pages: tuple[Path, ...], seen: date | None) -> None:
    """Add list and record PAGES that a browser saved from the CFTC's site, or folders of them."""
    library, kinds = open_library(must_exist=False), Counter[str]()

    def report(outcome: Fetched) -> None:
        kinds[outcome.status] += 1
        _report(outcome)

    library.add_docket(*pages, seen=seen, report=report)
    if kinds["failed"] < kinds.total():
        _sum_up(library, None)
    click.get_current_context().exit(1 if kinds["failed"] else 0)


@docket.command("list")
@only_exchange
@click.option("--missing", is_flag=True, help="Only the records whose filing the library lacks, or may lack.")
@output_options("csv")
def list_records(exchange: str | None, missing: bool, format: str | None, output: Path | None) -> None:
    """List the records, with the filing that each one is."""
    found = open_library().docket(exchange=exchange)
    if missing:
        found = replace(found, entries=tuple(entry for entry in found.entries if entry.holding in OPEN))
    emit(found, format, output)


@click.command()
@click.argument("exchange")
@click.option("--since", type=DAY, help="Only what the CFTC received on or after this day.")
@click.option("--base-url", metavar="URL", help="A mirror of the CFTC's site, to use in its place.")
def fetch(exchange: str, since: date | None, base_url: str | None) -> None:
    """Read an EXCHANGE's docket on cftc.gov, and ingest the filings that the library lacks.

    Run again, it takes only what is new or changed. No other command uses the network.
    """
    gc.set_threshold(500_000)  # as for `ingest`
    library, kinds = open_library(must_exist=False), Counter[str]()

    def report(outcome: Fetched) -> None:
        kinds[outcome.status] += 1
        _report(outcome)

    with progress_bar() as progress:
        library.fetch(exchange, since=since, base_url=base_url, progress=progress, report=report)
    added = f"{count(kinds['added'], 'record')} fetched." if kinds["added"] else "There are no new filings."
    say(added if kinds["changed"] else f"{added} No rule changed.")
    _sum_up(library, exchange)
    if kinds["failed"]:
        tell(f"{count(kinds['failed'], 'download')} failed. The next run tries again.")
        click.get_current_context().exit(1)


def _report(outcome: Fetched) -> None:
    prefix = {"progress": "", "failed": "Error: ", "noted": "note: "}.get(outcome.status)
    if prefix is None:
        say(outcome.message)
    else:
        tell(prefix + outcome.message)


def _sum_up(library: Library, exchange: str | None) -> None:
    found, held = library.docket(), library.exchanges()
    asked = " ".join((exchange or "").upper().split())
    codes = {e.exchange for e in found.entries if asked in (e.exchange, e.record.organization)} or {asked}
    if not exchange:
        codes = set(held) or {entry.exchange for entry in found.entries}
    entries = tuple(entry for entry in found.entries if entry.exchange in codes)
    for sentence in summary(Docket(entries, tuple(c for c in found.coverage if c.exchange in codes))):
        say(sentence)
    for code in sorted(codes & set(held)):
        through = overview.contents(library, date.today(), code).current_through
        say(f"{code}: {currency_line(through)}")
    if not exchange and (
        others := sorted({e.record.organization for e in found.entries if e.exchange not in codes})
    ):
        say(
            f"`ruletrail docket list` also has records of {', '.join(others)}, but the library holds none "
            "of their filings."
        )
