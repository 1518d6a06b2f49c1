"""`draft` and `exhibit`: edit clean text, get the filing."""

from datetime import date
from itertools import count
from pathlib import Path

import click

from ruletrail.cli import common
from ruletrail.cli.common import DAY, PATH, open_library, tell, write_output
from ruletrail.library.store.output_files import write_whole
from ruletrail.model.errors import UsageError
from ruletrail.render.output import format_for


@click.command()
@click.argument("rules", metavar="RULE...", nargs=-1, required=True)
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="A .docx or .md file.")
@common.as_of_option
@common.exchange_option
def draft(rules: tuple[str, ...], output: Path, as_of: date | None, exchange: str | None) -> None:
    """Write rules as a Word or Markdown file to edit, for `exhibit`."""
    from ruletrail.drafting.draft.write import versions_to_draft, write_draft

    if output.suffix.lower() not in (".docx", ".md"):
        raise UsageError(f"A draft is Word or Markdown: end the name {output} with .docx or .md.")
    day = as_of or date.today()
    versions = versions_to_draft(open_library(), rules, day, exchange)
    data = write_draft(versions, day, format_for(output))
    if output.is_file() and (earlier := output.read_bytes()) != data:
        # It may hold counsel's edits.
        names = (output.with_stem(f"{output.stem}.{number}") for number in count(1))
        kept = next(name for name in names if not name.exists())
        write_whole(kept, earlier)
        tell(f"The file that was {output} is kept as {kept}")
    write_output(output, data)
    for version in versions:
        for remark in version.caveats + version.pending:
            tell(f"note: {version.citation}: {remark}")


@click.command()
@click.argument("file", metavar="DRAFT", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, metavar="FILE", help="A .pdf or .docx file.")
@click.option(
    "--style", default="ice", metavar="NAME|FILE", help="ice (default), cboe, cme, brackets, or a TOML file."
)
@click.option("--letter", type=PATH, metavar="FILE", help="Add the cover letter, from this TOML file.")
@click.option("--template", type=PATH, metavar="FILE", help="Your own Jinja template for the letter.")
@click.option("--show-unchanged", is_flag=True, help="Print each changed rule whole.")
@click.option("--as-of", type=DAY, help="Mark against the text of this day, not the one that was drafted.")
@click.option("--exchange", metavar="CODE", help="Needed only for a file that `draft` did not write.")
@click.option(
    "--starter",
    metavar="NAME",
    help="Instead, print a file to copy and change: letter, template, or a style.",
)
def exhibit(
    file: Path | None,
    output: Path | None,
    style: str,
    letter: Path | None,
    template: Path | None,
    show_unchanged: bool,
    as_of: date | None,
    exchange: str | None,
    starter: str | None,
) -> None:
    """Mark an edited draft against the library's text, and set the exhibit to file."""
    from ruletrail.drafting import api

    if starter and not file:
        data = api.starter(starter)
        if output and output.is_file():
            raise UsageError(f"{output} exists already, and may hold your own words. Choose another name.")
        return write_output(output, data) if output else click.echo(data, nl=False)
    if starter or not file or not output:
        raise UsageError("Give a draft and -o FILE; or --starter NAME with no draft.")
    made = api.exhibit(
        open_library(),
        file,
        style=style,
        format=format_for(output),
        letter=letter,
        template=template,
        show_unchanged=show_unchanged,
        as_of=as_of,
        exchange=exchange,
    )
    write_output(output, made.data, filter(None, [file, Path(style), letter, template]))
    for warning in made.warnings:
        tell(f"warning: {warning}")
    return None
