"""`deadline`: the Part 40 clock, forwards and backwards."""

import json
from datetime import date, datetime
from pathlib import Path

import click

from ruletrail.cli.common import DAY, PATH, say, write_output
from ruletrail.model.clock import Deadline, earliest_effective, latest_filing
from ruletrail.model.dates import long_date
from ruletrail.model.errors import UsageError


@click.command()
@click.argument("day", type=DAY, required=False, metavar="[DATE]")
@click.option("--filed", type=DAY, help="The day on which the CFTC receives it. A bare DATE means this.")
@click.option("--effective", type=DAY, help="The day on which it is to take effect.")
@click.option(
    "--route", default="40.6(a)", help="The Part 40 route, such as 40.2, 40.5 or 40.6(d). Default: 40.6(a)."
)
@click.option(
    "--time",
    "hour",
    type=click.DateTime(["%H:%M"]),
    metavar="HH:MM",
    help="The time of receipt in Washington.",
)
@click.option("--format", type=click.Choice(["text", "json"]))
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Write here; the ending picks the format.")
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
    if effective:
        found = latest_filing(effective, route)
        answer = f"To take effect on {_day(effective)} under {found.route}, file by {_day(found.filed)}."
    else:
        found = earliest_effective(day or filed or date.today(), route, hour.time() if hour else None)
        answer = f"Filed on {_day(found.filed)} under {found.route}, "
        answer += f"it can take effect on {_day(found.effective)}."
    as_json = format == "json" or (not format and output and output.suffix.lower() == ".json")
    text = _as_json(found) if as_json else "\n".join([answer, *found.sentences])
    if output:
        write_output(output, f"{text}\n".encode())
    else:
        say(text)


def _day(day: date) -> str:
    return f"{day:%A}, {long_date(day)} ({day})"


def _as_json(found: Deadline) -> str:
    facts = {
        "route": found.route,
        "filed": found.filed,
        "effective": found.effective,
        "cautious": found.cautious,
    }
    return json.dumps({**facts, "notes": found.sentences}, indent=2, default=str)
