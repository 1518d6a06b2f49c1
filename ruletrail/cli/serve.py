"""`serve`: the review app."""

import threading

import click
from click.core import ParameterSource

from ruletrail.cli.common import busy, open_library, say, tell
from ruletrail.model.errors import UsageError

SHORTEST_SAFE_TOKEN = 16  # characters


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8040,
    metavar="N",
    help="Default: 8040. 0 picks a free one.",
)
@click.option("--host", default="127.0.0.1", help="The address to listen on. Default: this machine alone.")
@click.option(
    "--token",
    envvar="RULETRAIL_TOKEN",
    help="What visitors must know. Default: $RULETRAIL_TOKEN; beyond this machine, else a random one.",
)
@click.option("--allow-host", metavar="NAME", multiple=True, help="A further name that visitors use for it.")
@click.option("--read-only", is_flag=True, help="Take no uploads and no corrections.")
@click.option("--open", "browse", is_flag=True, help="Open the app in your browser.")
@click.option("--samples", is_flag=True, help="Try it on the sample filings, in a temporary library.")
def serve(
    port: int,
    host: str,
    token: str | None,
    allow_host: tuple[str, ...],
    read_only: bool,
    browse: bool = False,
    samples: bool = False,
) -> None:
    """Start the review app, and print its address. Ctrl-C stops it."""
    from ruletrail.cli.samples import sample_library
    from ruletrail.web.server import Server

    context = click.get_current_context()
    if not samples:
        library = open_library(must_exist=False)
    elif context.find_root().get_parameter_source("library") is ParameterSource.COMMANDLINE:
        raise UsageError("The samples have a library of their own. Give --library or --samples, not both.")
    else:
        with busy("Reading the sample filings"):
            library = context.with_resource(sample_library())
    server = Server(library, host, port, token=token, names=allow_host, read_only=read_only)

    def announce() -> None:
        say(f"The review app for {'the samples' if samples else library.path} is at {server.address}")
        if samples:
            tell("note: Files, corrections and drafts that you add to the samples are deleted when it stops.")
        if server.shared:
            tell("note: Other machines can reach it, with the token. The connection is not encrypted.")
        if server.shared and token and len(token) < SHORTEST_SAFE_TOKEN:
            tell(f"warning: A token of under {SHORTEST_SAFE_TOKEN} characters can be guessed.")
        tell("Press Ctrl-C to stop.")
        if browse:  # in a thread, since starting a browser may not return until it is closed
            threading.Thread(target=_open_browser, args=(server.address,), daemon=True).start()

    server.run(announce)


def _open_browser(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        tell("note: No browser could be started. Open the address above yourself.")
