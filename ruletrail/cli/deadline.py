"""`deadline`: the Part 40 clock, forwards and backwards."""

import json
from datetime import date, datetime
from pathlib import Path

import click

from ruletrail.cli.common import DAY, file_option, say, write_output
from ruletrail.model.errors import UsageError
from ruletrail.model.part40.deadlines import Deadline, earliest_effective, latest_filing
from ruletrail.model.part40.routes import ROUTES
from ruletrail.model.text.dates import long_date


@click.command()
@click.argument("day", type=DAY, required=False, metavar="[DATE]")
@click.option("--filed", type=DAY, help="The day on which the CFTC receives it. A bare DATE means this.")
@click.option("--effective", type=DAY, help="The day on which it is to take effect.")
@click.option(
    "--route", default="40.6(a)", help="The Part 40 route, such as 40.2 or 40.5, or all. Default: 40.6(a)."
)
@click.option(
    "--time",
    "hour",
    type=click.DateTime(["%H:%M"]),
    metavar="HH:MM",
    help="The time of receipt in Washington.",
)
@click.option("--format", type=click.Choice(["text", "json"]))
@file_option
def deadline(
    day: date | None,
    filed: date | None,
    effective: date | None,
    route: str,
    hour: datetime | None,
    format: str | None,
    output: Path | None,
) -> None:
    """Filed on this day, effective when? Or the reverse."""
    if len(list(filter(None, (day, filed, effective)))) != 1 or (effective and hour):
        raise UsageError("Give either --filed, with --time if you know it, or --effective.")
    received = hour.time() if hour else None
    found = [
        latest_filing(effective, name)
        if effective
        else earliest_effective(day or filed or date.today(), name, received)
        for name in (ROUTES if route == "all" else [route])
    ]
    if format == "json" or (not format and output and output.suffix.lower() == ".json"):
        records = list(map(_record, found))
        text = json.dumps(records if route == "all" else records[0], indent=2, default=str)
    else:
        text = "\n\n".join(_told(one, backwards=bool(effective)) for one in found)
    if output:
        write_output(output, f"{text}\n".encode())
    else:
        say(text)


def _day(day: date) -> str:
    return f"{day:%A}, {long_date(day)} ({day})"


def _told(found: Deadline, *, backwards: bool) -> str:
    filed, effective = _day(found.filed), _day(found.effective)
    if backwards:
        answer = f"To take effect on {effective} under {found.route}, file by {filed}."
    else:
        answer = f"Filed on {filed} under {found.route}, it can take effect on {effective}."
    return "\n".join([answer, *found.sentences])


def _record(found: Deadline) -> dict[str, object]:
    return {key: getattr(found, key) for key in ("route", "filed", "effective", "cautious")} | {
        "notes": found.sentences
    }
