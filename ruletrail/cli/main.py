"""The entry point. A command's module loads only when that command runs."""

import gc
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from ruletrail import __version__
from ruletrail.cli import windows
from ruletrail.model.errors import RuletrailError, UsageError

# In the order of the help page, each with its module.
COMMANDS = {
    "read": "documents", "ingest": "ingest", "filings": "lists", "rules": "lists", "show": "rules",
    "history": "rules", "blame": "rules", "diff": "rules", "book": "rules", "search": "lists",
    "review": "review", "correct": "correct", "remove": "correct", "deadline": "deadline",
    "compare": "documents", "draft": "drafting", "conform": "drafting", "letter": "drafting",
    "exhibit": "drafting",
    "docket": "docket", "fetch": "docket",
    "serve": "serve", "check": "upkeep", "rebuild": "upkeep", "export": "upkeep",
}  # fmt: skip


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"ruletrail.cli.{COMMANDS[cmd_name]}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            if error.option_name == "--library":
                raise click.UsageError(
                    "--library goes before the command: ruletrail --library PATH ..."
                ) from None
            raise
        except RuletrailError as error:
            from ruletrail.cli.common import tell

            tell(f"Error: {error}")
            ctx.exit(2 if isinstance(error, UsageError) else 1)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.option(
    "--library",
    type=click.Path(path_type=Path),
    envvar="RULETRAIL_LIBRARY",
    default="ruletrail.db",
    metavar="PATH",
    help="The library file. Default: $RULETRAIL_LIBRARY, else ./ruletrail.db.",
)
@click.version_option(__version__, prog_name="ruletrail")
@click.pass_context
def cli(ctx: click.Context, library: Path) -> None:
    """From marked-up CFTC rule filings to dated rules, redlines and exhibits.

    Start with `ruletrail ingest FILE`, then ask `ruletrail show RULE --as-of DATE`.
    """
    ctx.obj = windows.place_named(str(library))


def main() -> None:
    windows.write_utf8()
    try:
        # click would expand the wildcards in every argument, a search's words among them.
        cli(prog_name="ruletrail", windows_expand_args=False)
    except OSError as error:  # standard output on a full disk, say
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(f"Error: {error.filename or 'The output'} cannot be used: {error.strerror or error}.")
    finally:
        gc.freeze()  # spares a last collection of all that the command made
