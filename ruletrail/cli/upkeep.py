"""`check`, `rebuild` and `export`: looking after the library file."""

from pathlib import Path

import click

from ruletrail.cli.common import PATH, busy, open_library, progress_bar, say
from ruletrail.model.errors import UsageError


@click.command()
def check() -> None:
    """Test each source's hash, then derive every version anew and compare."""
    with busy("Checking and replaying"):
        problems = open_library().check()
    say("\n".join(problems) or "The library is sound: every source is intact, and a fresh replay agrees.")
    click.get_current_context().exit(1 if problems else 0)


@click.command()
def rebuild() -> None:
    """Read the stored files again with today's reader. Corrections are kept."""
    with progress_bar() as progress:
        changes = open_library().rebuild(progress=progress)
    say("\n".join(changes) or "Nothing changed.")


@click.command()
@click.argument("folder", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, metavar="FOLDER", help="The same as FOLDER.")
def export(folder: Path | None, output: Path | None) -> None:
    """Write the sources, corrections and versions as plain files in a new FOLDER."""
    target = folder or output
    if not target or (folder and output):
        raise UsageError("Name one folder to export to.")
    with busy("Exporting"):
        count = open_library().export(target)
    say(f"Wrote {count} files to {target}")
