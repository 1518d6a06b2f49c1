"""`serve`: the review app."""

import click

from ruletrail.cli.common import open_library, say, tell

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
def serve(port: int, host: str, token: str | None, allow_host: tuple[str, ...], read_only: bool) -> None:
    """Start the review app, and print its address. Ctrl-C stops it."""
    from ruletrail.web.server import Server

    library = open_library(must_exist=False)
    server = Server(library, host, port, token=token, names=allow_host, read_only=read_only)

    def announce() -> None:
        say(f"The review app for {library.path} is at {server.address}")
        if server.shared:
            tell("note: Other machines can reach it, with the token. The connection is not encrypted.")
        if server.shared and token and len(token) < SHORTEST_SAFE_TOKEN:
            tell(f"warning: A token of under {SHORTEST_SAFE_TOKEN} characters can be guessed.")
        tell("Press Ctrl-C to stop.")

    server.run(announce)
