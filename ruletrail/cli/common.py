"""What the commands share: options, the library, output and messages."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ruletrail.cli import windows
from ruletrail.model.errors import NotFoundError, UsageError
from ruletrail.render.output import format_for, render
from ruletrail.render.unsafe_characters import printable

if TYPE_CHECKING:
    from ruletrail.library.library import Library
    from ruletrail.model.findings import Finding
    from ruletrail.render.output import Answer

F = TypeVar("F", bound=Callable[..., Any])
_ALIASES = {"md": "markdown", "txt": "text", "word": "docx", "xml": "akn", "akoma-ntoso": "akn"}
WIDEST = 110  # columns; longer lines of prose are hard to read


class _Day(click.ParamType):  # type: ignore[type-arg]
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        if len(value) == len("2021-03-10") and value[4] == value[7] == "-" and value[:2] in ("19", "20"):
            try:
                return date.fromisoformat(value)  # spares the usual call the start-up cost of the parser
            except ValueError:
                pass
        from ruletrail.model.text.dates import parse_date

        try:
            return date.today() if value.lower() == "today" else parse_date(value)
        except UsageError as error:
            self.fail(printable(str(error)), param, ctx)


class _Path(click.Path):
    """On Windows, an argument for one file may have wildcards that match one. An option's are left alone."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        path = windows.place_named(os.fspath(value))
        if isinstance(param, click.Argument) and param.nargs == 1:
            path, *others = windows.files_named(path)
            if others:
                self.fail(printable(f"{value} matches {len(others) + 1} files. Name one."), param, ctx)
        return super().convert(path, param, ctx)


def every_file(ctx: click.Context, param: click.Parameter, paths: Iterable[Path]) -> tuple[Path, ...]:
    """The callback of an argument that takes any number of files."""
    return tuple(file for path in paths for file in windows.files_named(path))


DAY = _Day()
PATH = _Path(path_type=Path)
as_of_option = click.option("--as-of", type=DAY, help="The day to answer for. Default: today.")
exchange_option = click.option("--exchange", metavar="CODE", help="Needed only if a number is ambiguous.")
only_exchange = click.option("--exchange", metavar="CODE", help="Only this exchange.")
file_option = click.option(
    "-o", "--output", type=PATH, metavar="FILE", help="Write here; the ending picks the format."
)
chapter_option = click.option("--chapter", metavar="N", help="Only this chapter.")
convention_option = click.option(
    "--convention",
    metavar="NAMES",
    help="How changes are marked, if not as the legend says: underline-strike, brackets, colour, none.",
)
verify_option = click.option(
    "--verify", is_flag=True, help="Read a PDF a second time with another parser, and report each difference."
)
marks_option = click.option(
    "--marks",
    type=click.Choice(["tracked", "underline"]),
    default="tracked",
    help="In Word: tracked changes (default), or underline and strike.",
)


def output_options(*extra: str) -> Callable[[F], F]:
    """`--format` and `-o`, which reach the command as `format` and `output`."""
    formats = ("text", "markdown", "json", "html", "docx", "pdf", *extra)

    def chosen(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
        name = value and _ALIASES.get(value.lower(), value.lower())
        if name is not None and name not in formats:
            raise click.BadParameter(f"choose from {', '.join(formats)}.")
        return name

    def decorate(command: F) -> F:
        return click.option(
            "--format", callback=chosen, metavar="NAME", help=f"One of {', '.join(formats)}."
        )(file_option(command))

    return decorate


def library_path() -> Path:
    path: Path = click.get_current_context().find_root().obj
    return path


def open_library(*, must_exist: bool = True) -> Library:
    from ruletrail.library.library import Library

    path = library_path()
    if must_exist and not path.exists():
        raise NotFoundError(
            f"There is no library at {path}. Start one with `ruletrail ingest FILE`, "
            "or name another with --library."
        )
    return Library(path)


def emit(
    answer: Answer,
    format: str | None,
    output: Path | None,
    *,
    marks: str = "tracked",
    inputs: Iterable[Path] = (),
) -> None:
    """Print an answer, or write it to a file."""
    output = None if str(output) == "-" else output
    format = format or (format_for(output) if output else "text")
    terminal = not output and sys.stdout.isatty()
    if terminal and format in ("docx", "pdf"):
        raise UsageError(f"A {format} file cannot be shown in a terminal. Name a file with -o.")
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    colour = terminal and not plain and windows.shows_colour()
    width = _width() if terminal else None
    with busy("Setting the pages") if format in ("docx", "pdf") else nullcontext():
        data = render(
            answer, format, colour=colour, width=width, tracked=marks == "tracked", today=date.today()
        )
    if output:
        write_output(output, data, inputs)
    elif terminal:
        click.echo(data.decode(), nl=False, color=colour)
    else:
        click.echo(data, nl=False)


def _width() -> int:
    try:
        return min(os.get_terminal_size().columns or WIDEST, WIDEST)
    except OSError:  # on Windows, NUL passes for a terminal and has no size
        return WIDEST


def write_output(output: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    from ruletrail.library.store.output_files import refuse_inputs, write_whole

    refuse_inputs(output, [library_path(), *inputs])
    write_whole(output, data)
    tell(f"Wrote {output}")


def say(text: str) -> None:
    click.echo(_harmless(text).encode(errors="replace") if not sys.stdout.isatty() else _harmless(text))


def tell(text: str) -> None:
    """A message beside the answer, on standard error."""
    click.echo(_harmless(text), err=True)


def _harmless(text: str) -> str:
    return "\n".join(printable(line) for line in text.split("\n"))


def tell_findings(name: str, findings: Iterable[Finding]) -> None:
    for finding in findings:
        page = f", page {finding.page}" if finding.page else ""
        tell(f"{finding.severity}: {name}{page}: {finding.message} [{finding.kind}]")


@contextmanager
def busy(doing: str) -> Iterator[None]:
    """On a terminal, a spinner for work whose length is not known beforehand."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console

    with Console(stderr=True).status(doing):
        yield


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """On a terminal, a bar for the pages of the file in hand. It is gone once the file is read."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
    )
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
    ) as bar:
        task = bar.add_task("Reading", total=None)

        def advance(name: str, done: int, total: int) -> None:
            bar.update(task, description=f"Reading {printable(name)}", completed=done, total=total)
            # Stopped between files, so that their messages do not run into it.
            (bar.start if done < total else bar.stop)()

        bar.stop()
        yield advance
